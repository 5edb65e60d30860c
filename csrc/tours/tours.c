#include "tours.h"

#include "base/memory.h"

/* ---- Setting up ---- */

/* Beyond this, as only coordinates give, a spanning tree would take too long. */
enum { MOST_SPANNED = 10000 };

/* The last steps of a nearest-neighbour tour take whatever is left, even a missing edge or a huge
 * one that stands for it. So no edge counts for more than a spanning tree, as none of a metric's
 * does. The tree is weighed only if that can matter. */
static bool walk_greedily(aco_search *search) {
    const aco_cities *cities = aco_tours_of(search)->cities;
    const int n = cities->tsp.cities;
    uint64_t *unvisited;
    if (!ACO_NEW(unvisited, aco_cities_set_words(cities))) return false;
    aco_cities_include_all(cities, unvisited);
    double most = cities->longest;
    bool spanned = n > MOST_SPANNED, enough_memory = true;
    for (int left = n - 1, at = 0; left >= 0; left--) {
        aco_cities_exclude(cities, unvisited, at);
        int next = left ? aco_cities_nearest_in(cities, at, unvisited) : 0;
        double distance = aco_cities_distance(cities, at, next);
        bool arbitrary = cities->tsp.metric == ACO_MATRIX || cities->edited[at];
        if (!spanned && arbitrary && distance > ACO_HEAVY * search->trails.unit) {
            spanned = true;
            enough_memory = aco_cities_span(cities, &most);
        }
        search->trails.greedy_cost += aco_min(distance, most);
        at = next;
    }
    free(unvisited);
    return enough_memory;
}

static bool find_greedy_cost(aco_search *search) {
    const aco_tours *tours = aco_tours_of(search);
    const int n = tours->cities->tsp.cities, *order = tours->cities->tree.city;
    if (!tours->provisional) return walk_greedily(search);
    for (int i = 0; i < n; i++)
        search->trails.greedy_cost +=
            aco_tsp_distance(&tours->cities->tsp, order[i], order[(i + 1) % n]);
    return true;
}

static bool lay_out(aco_search *search) {
    const aco_cities *cities = (const aco_cities *)search->colony.world->problem;
    const aco_local_search moves = search->colony.settings.local_search;
    const int n = cities->tsp.cities;
    aco_tours *tours;
    if (!ACO_NEW(tours, 1)) return false;
    search->own = tours;
    tours->cities = cities;
    search->most_arcs = n;
    search->trails.symmetric = cities->tsp.symmetric && !search->rule->traits.directed;
    search->trails.reserved = cities->tsp.end;
    const bool edits = search->rule->after_edit && search->colony.settings.focus &&
                       moves == ACO_CHAINS && cities->tsp.symmetric && n > 3;
    if (edits) search->iterating = &aco_editing_tours;
    tours->provisional = tours->any_stale = edits && cities->tsp.metric != ACO_MATRIX;
    return aco_candidates_lay_out(search) && ACO_NEW(tours->next, n) &&
           ACO_NEW(tours->previous, n) &&
           (!moves ||
            aco_neighbourhood_init(&tours->neighbourhood, cities, moves, tours->provisional)) &&
           (!cities->problem.points || aco_mending_init(&tours->mending, cities)) &&
           (!edits || aco_editing_init(&tours->editing, &cities->tsp));
}

static void clear(aco_search *search) {
    aco_tours *tours = aco_tours_of(search);
    aco_neighbourhood_clear(&tours->neighbourhood);
    aco_editing_clear(&tours->editing);
    aco_mending_clear(&tours->mending);
    free(tours->stale);
    free(tours->nearest);
    free(tours->next);
    free(tours->previous);
    free(tours);
}

static bool equip(const aco_search *search, aco_workspace *space) {
    const aco_tours *tours = aco_tours_of(search);
    aco_tour_space *own;
    if (!ACO_NEW(own, 1)) return false;
    space->own = own;
    return ACO_NEW(own->unvisited, aco_cities_set_words(tours->cities)) &&
           (!tours->neighbourhood.moves ||
            aco_improver_init(&own->improver, &tours->neighbourhood));
}

static void unequip(aco_workspace *space) {
    aco_tour_space *own = space->own;
    aco_improver_clear(&own->improver);
    free(own->unvisited);
    free(own);
}

void aco_tours_guide_by(aco_tours *tours, const int *tour) {
    for (int i = 0, n = tours->cities->tsp.cities; i < n; i++) {
        const int tail = tour[i], head = tour[i + 1 < n ? i + 1 : 0];
        tours->next[tail] = head;
        tours->previous[head] = tail;
    }
    tours->guided = true;
}

/* ---- After the walk ---- */

static void improve(const aco_search *search, aco_workspace *space, aco_solution *tour,
                    int worker) {
    const aco_tours *tours = aco_tours_of(search);
    aco_improve(aco_improver_of(space), tour->answer, tours->guided ? tours->next : NULL,
                &search->colony.world->pool.watch, worker);
}

/* The tour also becomes the guide for the next iteration. */
static void follow(aco_search *search, const aco_solution *tour) {
    aco_tours_guide_by(aco_tours_of(search), tour->answer);
    for (int i = 0; search->trails.spare && i < tour->length; i++) {
        const int tail = tour->answer[i], head = tour->answer[i + 1];
        const bool known = aco_trails_joins(&search->trails, tour->arc[i], tail, head);
        if (!known) aco_candidates_lend(search, tail, head);
        if (search->trails.symmetric && !(known && search->trails.twin[tour->arc[i]] >= 0))
            aco_candidates_lend(search, head, tail);
    }
}

/* ---- Reading and writing ---- */

static void reweigh(aco_search *search, int tail, int head) {
    aco_tours *tours = aco_tours_of(search);
    int arc = aco_trails_find(&search->trails, tail, head);
    tours->stale[tail] = tours->any_stale = true;
    if (arc < 0) return;
    search->trails.weight[arc] = aco_cities_distance(tours->cities, tail, head);
    aco_trails_reweigh(&search->trails, tail, arc);
}

static void weight_changed(aco_search *search, int tail, int head) {
    aco_tours *tours = aco_tours_of(search);
    reweigh(search, tail, head);
    if (tours->cities->tsp.symmetric) reweigh(search, head, tail);
    tours->guided = false; /* the guide need no longer be locally optimal */
}

static void all_weights_changed(aco_search *search) {
    aco_tours *tours = aco_tours_of(search);
    aco_trails *trails = &search->trails;
    for (int city = 0; city < trails->rows; city++) {
        tours->stale[city] = true;
        for (int a = trails->first[city]; a < trails->first[city + 1]; a++)
            if (trails->head[a] != city)
                aco_trails_set_weight(trails, city, a,
                                      aco_cities_distance(tours->cities, city, trails->head[a]));
    }
    tours->any_stale = search->overwritten = true;
    tours->guided = false;
}

static aco_status keep_trail(aco_search *search, int tail, int head) {
    aco_status status = aco_candidates_keep(search, tail, head);
    return status || !search->trails.symmetric ? status : aco_candidates_keep(search, head, tail);
}

/* A closed tour begins at city 0, and one that can be turned round goes to the lower city first.
 * But a cost function may care for the order, so under one a tour stays as it was walked. */
static int list(const aco_search *search, const aco_solution *tour, int *vertices, int capacity) {
    const aco_tsp *tsp = &aco_tours_of(search)->cities->tsp;
    const int n = tsp->cities, *city = tour->answer;
    const bool any_order = !search->colony.world->costing.functions.cost;
    int at = 0;
    while (any_order && capacity && tsp->closed && city[at] != 0) at++;
    const int before = (at + n - 1) % n, after = (at + tsp->closed) % n;
    const bool turned =
        any_order && tsp->symmetric && tsp->start < 0 && tsp->end < 0 && city[before] < city[after];
    if (turned && !tsp->closed) at = before;
    for (int i = 0; i < n && i < capacity; i++) vertices[i] = city[(at + (turned ? n - i : i)) % n];
    return n;
}

/* ---- Saving ---- */

/* Whether the first n cities are all different. */
static bool is_permutation(const int *cities, int n, double *open) {
    int different = 0;
    for (; different < n && open[cities[different]] > 0; different++) open[cities[different]] = 0;
    for (int city = 0; city < n; city++) open[city] = 1;
    return different == n;
}

static bool look_up(const aco_search *search, aco_workspace *space, aco_solution *tour) {
    const aco_tsp *tsp = &aco_tours_of(search)->cities->tsp;
    const int n = tsp->cities, end = tsp->closed ? tour->answer[0] : tsp->end;
    if (tour->length != (n > 1 ? n - !tsp->closed : 0) ||
        !is_permutation(tour->answer, n, space->open))
        return false;
    aco_tours_trace(search, tour);
    return (tsp->start < 0 || tour->answer[0] == tsp->start) &&
           (end < 0 || tour->answer[tour->length] == end);
}

static void transfer(aco_search *search, aco_archive *archive) {
    aco_tours *tours = aco_tours_of(search);
    const int n = search->trails.rows;
    aco_candidates_transfer(search, archive);
    if (tours->neighbourhood.moves) aco_neighbourhood_transfer(&tours->neighbourhood, archive);
    if (tours->editing.unsettled) aco_editing_transfer(search, archive);
    aco_archive_flag(archive, &tours->guided);
    for (int city = 0; tours->guided && city < n; city++) {
        aco_archive_int(archive, &tours->next[city], 0, n - 1);
        tours->previous[tours->next[city]] = city;
    }
    if (archive->loading && tours->guided)
        aco_archive_require(archive, is_permutation(tours->next, n, search->workspaces->open));
}

const aco_construction aco_tour_construction = {
    .lay_out = lay_out,
    .find_greedy_cost = find_greedy_cost,
    .walk = aco_tours_walk,
    .retrace = aco_retrace_walk,
    .list = list,
    .look_up = look_up,
    .arc_of = aco_arc_of_walk,
    .state = {clear, equip, unequip, transfer},
    .ants = {.improve = improve,
             .walk_pair = aco_tours_walk_pair,
             .amend_choices = aco_tours_amend_choices},
    .changes = {weight_changed, all_weights_changed, aco_tours_moved, NULL},
    .lending = {aco_candidates_renew, aco_tours_trace, follow, keep_trail},
};
