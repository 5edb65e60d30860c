#include "cities.h"

#include "../cost.h"
#include "../memory.h"
#include "metric.h"

/* A matrix pays while it fits a cache, or for longer where a distance takes trigonometry. */
enum { MATRIX_CITIES = 360, GEO_MATRIX_CITIES = 1200 };
static const double LONGEST_GEO = 20040;

static bool fill_matrix(aco_cities *cities) {
    int n = cities->tsp.cities;
    if (!ACO_NEW(cities->matrix, (size_t)n * (size_t)n)) return false;
    double *entry = cities->matrix;
    for (int from = 0; from < n; from++)
        for (int to = 0; to < n; to++, entry++) {
            *entry = aco_tsp_distance(&cities->tsp, from, to);
            if (*entry < INFINITY) cities->longest = aco_max(cities->longest, *entry);
        }
    return true;
}

static int by_distance(const void *left, const void *right) {
    const aco_neighbour *a = left, *b = right;
    return a->distance != b->distance ? (a->distance < b->distance ? -1 : 1) : a->city - b->city;
}

/* Sorts along the widest axis; on the globe, only latitude bounds a distance. */
static bool sort_along_axis(aco_cities *cities) {
    const aco_tsp *tsp = &cities->tsp;
    double low[3] = {INFINITY, INFINITY, INFINITY}, high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (int i = 0; i < 3 * tsp->cities; i++) {
        low[i % 3] = aco_min(low[i % 3], tsp->values[i]);
        high[i % 3] = aco_max(high[i % 3], tsp->values[i]);
    }
    for (int axis = 1; axis < 3 && tsp->metric != ACO_GEO; axis++)
        if (high[axis] - low[axis] > high[cities->axis] - low[cities->axis]) cities->axis = axis;
    cities->longest =
        tsp->metric == ACO_GEO ? LONGEST_GEO : aco_metric_distance(tsp->metric, low, high);

    aco_neighbour *keys;
    if (!(ACO_NEW(cities->sorted, tsp->cities) && ACO_NEW(cities->rank, tsp->cities) &&
          ACO_NEW(keys, tsp->cities)))
        return false;
    for (int i = 0; i < tsp->cities; i++)
        keys[i] = (aco_neighbour){tsp->values[3 * i + cities->axis], i};
    qsort(keys, (size_t)tsp->cities, sizeof *keys, by_distance);
    for (int i = 0; i < tsp->cities; i++) {
        cities->sorted[i] = keys[i].city;
        cities->rank[keys[i].city] = i;
    }
    free(keys);
    return true;
}

aco_cities *aco_cities_new(const aco_tsp *tsp) {
    aco_cities *cities;
    if (!ACO_NEW(cities, 1)) return NULL;
    cities->tsp = *tsp;
    bool small = tsp->cities <= (tsp->metric == ACO_GEO ? GEO_MATRIX_CITIES : MATRIX_CITIES);
    if (tsp->metric == ACO_MATRIX || small ? fill_matrix(cities) : sort_along_axis(cities))
        return cities;
    aco_cities_free(cities);
    return NULL;
}

void aco_cities_free(aco_cities *cities) {
    if (!cities) return;
    for (int i = 0; cities->edits && i < cities->tsp.cities; i++)
        for (aco_edit *edit = cities->edits[i], *next; edit; edit = next) {
            next = edit->next;
            free(edit);
        }
    free(cities->edits);
    free(cities->matrix);
    free(cities->sorted);
    free(cities->rank);
    free(cities);
}

/* ---- Changed distances ---- */

static aco_edit *find_edit(const aco_cities *cities, int from, int to) {
    aco_edit *edit = cities->edits ? cities->edits[from] : NULL;
    while (edit && edit->to != to) edit = edit->next;
    return edit;
}

double aco_cities_compute(const aco_cities *cities, int from, int to) {
    const aco_edit *edit = find_edit(cities, from, to);
    return edit ? edit->distance : aco_tsp_distance(&cities->tsp, from, to);
}

/* Where the distance is stored, holding its current value; NULL without memory. */
static double *slot(aco_cities *cities, int from, int to) {
    if (cities->matrix) return &cities->matrix[(size_t)from * (size_t)cities->tsp.cities + to];
    if (!cities->edits && !ACO_NEW(cities->edits, cities->tsp.cities)) return NULL;
    aco_edit *edit = find_edit(cities, from, to);
    if (!edit) {
        if (!ACO_NEW(edit, 1)) return NULL;
        *edit = (aco_edit){cities->edits[from], to, aco_tsp_distance(&cities->tsp, from, to)};
        cities->edits[from] = edit;
    }
    return &edit->distance;
}

bool aco_cities_set(aco_cities *cities, int from, int to, double distance) {
    double *there = slot(cities, from, to);
    double *back = cities->tsp.symmetric ? slot(cities, to, from) : there;
    if (!there || !back) return false;
    *there = *back = distance;
    if (distance < INFINITY) cities->longest = aco_max(cities->longest, distance);
    return true;
}

/* ---- Nearest neighbours ---- */

typedef struct {
    aco_neighbour *nearest;
    int found, count;
} shortlist;

static void consider(shortlist *list, int city, double distance) {
    if (list->found < list->count) list->found++;
    else if (distance >= list->nearest[list->count - 1].distance) return;
    int at = list->found - 1;
    for (; at > 0 && distance < list->nearest[at - 1].distance; at--)
        list->nearest[at] = list->nearest[at - 1];
    list->nearest[at] = (aco_neighbour){distance, city};
}

/* Considers the city of that rank, unless the gap along the axis alone rules it, and so all
 * beyond it, out. */
static bool sweep_to(const aco_cities *cities, int from, int rank, shortlist *list) {
    if (rank < 0 || rank >= cities->tsp.cities) return false;
    int city = cities->sorted[rank];
    const double *point = cities->tsp.values + 3 * from;
    double level[3] = {point[0], point[1], point[2]};
    level[cities->axis] = cities->tsp.values[3 * city + cities->axis];
    if (list->found == list->count && aco_metric_distance(cities->tsp.metric, point, level) >=
                                          list->nearest[list->count - 1].distance)
        return false;
    consider(list, city, aco_cities_distance(cities, from, city));
    return true;
}

void aco_cities_nearest(const aco_cities *cities, int from, int count, aco_neighbour *nearest) {
    shortlist list = {nearest, 0, count};
    if (!count) return;
    if (cities->matrix || (cities->edits && cities->edits[from])) {
        for (int city = 0; city < cities->tsp.cities; city++)
            if (city != from) consider(&list, city, aco_cities_distance(cities, from, city));
        return;
    }
    bool up = true, down = true;
    for (int gap = 1; up || down; gap++) {
        up = up && sweep_to(cities, from, cities->rank[from] + gap, &list);
        down = down && sweep_to(cities, from, cities->rank[from] - gap, &list);
    }
}
