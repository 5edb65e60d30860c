#include "cities.h"

#include "base/cost.h"
#include "base/memory.h"

/* A matrix pays while it fits a cache, or for longer where a distance takes trigonometry. */
enum { MATRIX_CITIES = 360, GEO_MATRIX_CITIES = 1200 };
static const double LONGEST_GEO = 20040;

static bool fill_matrix(aco_cities *cities) {
    int n = cities->tsp.cities;
    if (!ACO_NEW(cities->matrix, (size_t)n * (size_t)n)) return false;
    double *entry = cities->matrix;
    for (int from = 0; from < n; from++)
        for (int to = 0; to < n; to++, entry++) {
            *entry = aco_cities_compute(cities, from, to);
            if (*entry < INFINITY) cities->longest = aco_max(cities->longest, *entry);
        }
    free(cities->edits.slots);
    cities->edits = (aco_edits){0};
    return true;
}

int aco_by_distance(const void *left, const void *right) {
    const aco_neighbour *a = left, *b = right;
    return a->distance != b->distance ? (a->distance < b->distance ? -1 : 1) : a->city - b->city;
}

/* Sorts along the widest axis; on the globe, only latitude bounds a distance. */
static void sort_along_axis(aco_cities *cities, aco_neighbour *keys) {
    const aco_tsp *tsp = &cities->tsp;
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < 3 * tsp->cities; i++) {
        low[i % 3] = aco_min(low[i % 3], tsp->values[i]);
        high[i % 3] = aco_max(high[i % 3], tsp->values[i]);
    }
    cities->axis = 0;
    for (int axis = 1; axis < 3 && tsp->metric != ACO_GEO; axis++)
        if (high[axis] - low[axis] > high[cities->axis] - low[cities->axis]) cities->axis = axis;
    const double across =
        tsp->metric == ACO_GEO ? LONGEST_GEO : aco_metric_distance(tsp->metric, low, high);
    cities->longest = aco_max(cities->longest, across);

    for (int i = 0; i < tsp->cities; i++)
        keys[i] = (aco_neighbour){tsp->values[3 * i + cities->axis], i};
    qsort(keys, (size_t)tsp->cities, sizeof *keys, aco_by_distance);
    for (int i = 0; i < tsp->cities; i++) {
        cities->sorted[i] = keys[i].city;
        cities->rank[keys[i].city] = i;
    }
    aco_tree_build(&cities->tree);
}

static bool lay_out(aco_cities *cities, aco_neighbour *keys) {
    const aco_tsp *tsp = &cities->tsp;
    const int n = tsp->cities;
    if (tsp->metric == ACO_MATRIX) {
        for (int i = 0; i < n; i++) cities->sorted[i] = cities->rank[i] = i;
        return fill_matrix(cities);
    }
    bool on_globe = tsp->metric == ACO_GEO || tsp->metric == ACO_GREAT_CIRCLE;
    bool small = n <= (on_globe ? GEO_MATRIX_CITIES : MATRIX_CITIES);
    if (!aco_tree_init(&cities->tree, tsp, cities->rank)) return false;
    sort_along_axis(cities, keys);
    cities->problem.points = tsp->values;
    return !small || fill_matrix(cities);
}

static bool init(aco_cities *cities) {
    const int n = cities->tsp.cities;
    aco_neighbour *keys = NULL;
    const bool enough_memory = ACO_NEW(cities->edited, n) && ACO_NEW(cities->sorted, n) &&
                               ACO_NEW(cities->rank, n) && ACO_NEW(cities->places.mates, n) &&
                               ACO_NEW(keys, n) && lay_out(cities, keys);
    if (enough_memory) aco_places_find(cities, keys);
    free(keys);
    return enough_memory;
}

static void free_cities(aco_problem *problem) {
    aco_cities *cities = (aco_cities *)problem;
    free(cities->edits.slots);
    free(cities->edited);
    free(cities->own_values);
    free(cities->matrix);
    free(cities->sorted);
    free(cities->rank);
    free(cities->places.mates);
    aco_tree_clear(&cities->tree);
    free(cities);
}

/* ---- Changed distances ---- */

double aco_cities_compute(const aco_cities *cities, int from, int to) {
    const aco_edit *edit = cities->edited[from] ? aco_edits_find(&cities->edits, from, to) : NULL;
    if (edit && edit->from != edit->to) return edit->distance;
    return aco_tsp_distance(&cities->tsp, from, to);
}

static bool make_room(aco_cities *cities) {
    const double n = cities->tsp.cities, table = (double)cities->edits.capacity * sizeof(aco_edit);
    if (cities->matrix) return true;
    return 2 * table < n * n * sizeof(double) ? aco_edits_reserve(&cities->edits)
                                              : fill_matrix(cities);
}

static void store_one_way(aco_cities *cities, aco_edit edit) {
    if (cities->matrix)
        cities->matrix[(size_t)edit.from * (size_t)cities->tsp.cities + edit.to] = edit.distance;
    else aco_edits_set(&cities->edits, edit);
    if (!cities->edited[edit.from]) aco_places_leave(cities, edit.from);
    cities->edited[edit.from] = true;
}

static void store(aco_cities *cities, aco_edit edit) {
    store_one_way(cities, edit);
    if (cities->tsp.symmetric) store_one_way(cities, (aco_edit){edit.to, edit.from, edit.distance});
}

static aco_status set_weight(aco_problem *problem, int tail, int head, double weight,
                             bool *changed) {
    aco_cities *cities = (aco_cities *)problem;
    if (tail == head) return ACO_NO_ARC;
    if (aco_cities_distance(cities, tail, head) == weight) return ACO_OK;
    if (!make_room(cities)) return ACO_NO_MEMORY;
    store(cities, (aco_edit){tail, head, weight});
    if (weight < INFINITY) cities->longest = aco_max(cities->longest, weight);
    *changed = true;
    return ACO_OK;
}

/* ---- Moving ---- */

static void place(aco_cities *cities, int city, const double *point) {
    const double radius = sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
    const bool off_globe =
        cities->tsp.metric == ACO_GREAT_CIRCLE && radius > 0 && fabs(radius - 1) > 1e-9;
    for (int i = 0; i < 3; i++)
        cities->own_values[3 * city + i] = off_globe ? point[i] / radius : point[i];
}

/* Any that were changed are the metric's again. */
static void renew_distances(aco_cities *cities, int city) {
    if (!cities->matrix && !(cities->edited[city] && cities->edits.count)) return;
    for (int other = 0; other < cities->tsp.cities; other++) {
        if (other == city) continue;
        const double distance = aco_tsp_distance(&cities->tsp, city, other);
        if (cities->matrix) {
            const size_t n = (size_t)cities->tsp.cities;
            cities->matrix[city * n + other] = cities->matrix[other * n + city] = distance;
        } else { /* an empty slot stays one */
            aco_edits_find(&cities->edits, city, other)->distance = distance;
            aco_edits_find(&cities->edits, other, city)->distance = distance;
        }
    }
}

static bool move(aco_problem *problem, aco_moves moves) {
    aco_cities *cities = (aco_cities *)problem;
    const int n = cities->tsp.cities;
    aco_neighbour *keys;
    if (!cities->own_values) {
        if (!ACO_NEW(cities->own_values, 3 * n)) return false;
        ACO_COPY(cities->own_values, cities->tsp.values, 3 * n);
        problem->points = cities->tsp.values = cities->own_values;
    }
    if (!ACO_NEW(keys, n)) return false;
    for (int i = 0; i < moves.count; i++) place(cities, moves.vertex[i], moves.points + 3 * i);
    for (int i = 0; i < moves.count; i++) renew_distances(cities, moves.vertex[i]);
    sort_along_axis(cities, keys);
    aco_places_find(cities, keys);
    free(keys);
    return true;
}

static bool tell_apart(aco_problem *problem, bool apart) {
    return aco_places_ignore((aco_cities *)problem, apart);
}

/* ---- Saving ----
 *
 * Ties between neighbours fall differently with a matrix and without, so a copy must get its
 * matrix just when the original does. */

static void transfer_edit(const aco_cities *cities, aco_edit *edit, aco_archive *archive) {
    aco_archive_int(archive, &edit->from, 0, cities->tsp.cities - 1);
    aco_archive_int(archive, &edit->to, 0, cities->tsp.cities - 1);
    aco_archive_weight(archive, &edit->distance, 0);
}

static void save_edit(const aco_cities *cities, aco_edit edit, aco_archive *archive) {
    if (edit.from < edit.to || (edit.from > edit.to && !cities->tsp.symmetric))
        transfer_edit(cities, &edit, archive);
}

/* The list ends with an edit from a city to itself. */
static void save_edits(const aco_cities *cities, aco_archive *archive) {
    for (size_t i = 0; i < cities->edits.capacity; i++)
        save_edit(cities, cities->edits.slots[i], archive);
    for (int from = 0; cities->matrix && from < cities->tsp.cities; from++)
        for (int to = 0; cities->edited[from] && to < cities->tsp.cities; to++) {
            const aco_edit edit = {from, to, aco_cities_distance(cities, from, to)};
            if (edit.distance != aco_tsp_distance(&cities->tsp, from, to))
                save_edit(cities, edit, archive);
        }
    transfer_edit(cities, &(aco_edit){0}, archive);
}

static void load_edits(aco_cities *cities, aco_archive *archive) {
    for (;;) {
        aco_edit edit = {0};
        transfer_edit(cities, &edit, archive);
        if (edit.from == edit.to ||
            !aco_archive_allocated(archive, cities->matrix || aco_edits_reserve(&cities->edits)))
            return;
        store(cities, edit);
    }
}

static void transfer(aco_problem *problem, aco_archive *archive) {
    aco_cities *cities = (aco_cities *)problem;
    bool has_matrix = cities->matrix;
    aco_archive_flag(archive, &has_matrix);
    if (has_matrix && !cities->matrix) aco_archive_allocated(archive, fill_matrix(cities));
    for (int city = 0; city < cities->tsp.cities; city++) {
        aco_archive_flag(archive, &cities->edited[city]);
        if (archive->loading && cities->edited[city]) aco_places_leave(cities, city);
    }
    aco_archive_real(archive, &cities->longest, 0, ACO_MOST_WEIGHT);
    if (archive->loading) load_edits(cities, archive);
    else save_edits(cities, archive);

    bool roomy = aco_edits_have_room(&cities->edits);
    aco_archive_flag(archive, &roomy);
    if (roomy && archive->loading)
        aco_archive_allocated(archive, aco_edits_reserve(&cities->edits));
}

/* ---- The problem ---- */

extern const struct aco_construction aco_tour_construction;

static int heads(const aco_problem *problem, int tail, int *found) {
    for (int i = 0; found && i < problem->vertices - 1; i++) found[i] = i + (i >= tail);
    return problem->vertices - 1;
}

static double weight_of(const aco_problem *problem, int tail, int head) {
    return tail == head ? NAN : aco_cities_distance((const aco_cities *)problem, tail, head);
}

static double original_weight(const aco_problem *problem, int tail, int head) {
    return aco_tsp_distance(&((const aco_cities *)problem)->tsp, tail, head);
}

static int64_t arc_id(const aco_problem *problem, int tail, int head) {
    return (int64_t)tail * (problem->vertices - 1) + head - (head > tail);
}

static aco_cost evaluate(const aco_problem *problem, const aco_walk *tour) {
    double sum = 0;
    for (int i = 0; i < tour->length; i++)
        sum +=
            aco_cities_distance((const aco_cities *)problem, tour->answer[i], tour->answer[i + 1]);
    return aco_cost_of(sum, sum, tour->length);
}

const aco_problem_type aco_cities_type = {
    .free = free_cities,
    .heads = heads,
    .weight = weight_of,
    .original_weight = original_weight,
    .arc_id = arc_id,
    .set_weight = set_weight,
    .evaluate = evaluate,
    .transfer = transfer,
    .move = move,
    .tell_apart = tell_apart,
    .construction = &aco_tour_construction,
};

bool aco_cities_init(aco_cities *cities, const aco_tsp *tsp) {
    cities->problem = (aco_problem){.type = &aco_cities_type,
                                    .vertices = tsp->cities,
                                    .arcs = (int64_t)tsp->cities * (tsp->cities - 1),
                                    .complete = true,
                                    .symmetric = tsp->symmetric,
                                    .closed = tsp->closed};
    cities->tsp = *tsp;
    return init(cities);
}

aco_problem *aco_tour_problem(const aco_tsp *tsp) {
    aco_cities *cities;
    if (!ACO_NEW(cities, 1)) return NULL;
    if (aco_cities_init(cities, tsp)) return &cities->problem;
    free_cities(&cities->problem);
    return NULL;
}
