/* A search follows cities that have moved.
 *
 * A stored tour takes each new city in where that adds least, and of equal places at the first. The
 * k-d tree finds that place without trying them all. By the triangle inequality, putting c between
 * a and b adds at least 2 d(a, c) - 2 d(a, b), so only near edges and long ones need be tried.
 *
 * Meanwhile the tour is a ring of links, with one more link, the joint, before its first city. */
#include "base/memory.h"
#include "tours.h"

typedef struct aco_tour_link {
    uint64_t mark; /* rises along the tour from the joint's, modulo 2^64 */
    double reach;  /* the most that its edge takes off 2 d(a, c); -infinity if it has no edge */
    int next;
} tour_link;

/* The triangle inequality holds only up to rounding, to whole numbers or to the precision of a
 * double. The arcsine near a city's antipode loses the most. */
static const double WHOLE_SLACK = 2, RELATIVE_SLACK = 1.001, LEAST_SLACK = 1e-150;

typedef struct {
    const aco_cities *cities;
    tour_link *links;
    double *reach;
    int joint, last;
} ring;

typedef struct {
    int city, after;
    double added;
} insertion;

bool aco_mending_init(aco_mending *mending, const aco_cities *cities) {
    return ACO_NEW(mending->links, cities->tsp.cities + 1) &&
           ACO_NEW(mending->reach, cities->tree.node_count);
}

void aco_mending_clear(aco_mending *mending) {
    free(mending->links);
    free(mending->reach);
}

/* ---- The ring ---- */

/* The city that follows a link's, or -1 at the end of an open tour. */
static int city_after(const ring *r, int at) {
    int next = r->links[at].next;
    if (next == r->joint && r->cities->tsp.closed) next = r->links[next].next;
    return next == r->joint ? -1 : r->cities->tree.city[next];
}

/* The edge's distance may have been set, while those of a city that has moved are the metric's. */
static void measure_link(ring *r, int at) {
    const aco_cities *cities = r->cities;
    const int a = cities->tree.city[at], b = city_after(r, at);
    const bool whole =
        cities->tsp.metric != ACO_EUCLIDEAN && cities->tsp.metric != ACO_GREAT_CIRCLE;
    r->links[at].reach = -INFINITY;
    if (b < 0) return;
    const double length = aco_cities_distance(cities, a, b);
    const double by_metric = cities->edited[a] ? aco_tsp_distance(&cities->tsp, a, b) : length;
    r->links[at].reach =
        RELATIVE_SLACK * (length + by_metric) + (whole ? WHOLE_SLACK : LEAST_SLACK);
}

/* Returns whether its reach has changed. */
static bool measure_node(ring *r, int index) {
    const aco_node *node = &r->cities->tree.nodes[index];
    const double before = r->reach[index];
    double most = -INFINITY;
    if (!aco_is_leaf(node)) most = aco_max(r->reach[2 * index], r->reach[2 * index + 1]);
    else
        for (int at = node->begin; at < node->end; at++) most = aco_max(most, r->links[at].reach);
    r->reach[index] = most;
    return most != before;
}

static void remeasure(ring *r, int at) {
    if (at == r->joint) return;
    measure_link(r, at);
    int index = aco_tree_leaf(&r->cities->tree, r->cities->tree.city[at]);
    while (index && measure_node(r, index)) index /= 2;
}

/* A mark between that of a link and the next. Where there is no room, it spreads out as many of
 * the following marks as it must (Dietz and Sleator 1987). */
static uint64_t mark_after(tour_link *links, int at) {
    const uint64_t base = links[at].mark;
    uint64_t count = 1;
    int far = links[at].next;
    for (; far != at && links[far].mark - base <= count * count; count++) far = links[far].next;
    const uint64_t step = (far == at ? UINT64_MAX : links[far].mark - base) / count;
    uint64_t mark = base;
    for (int i = links[at].next; i != far; i = links[i].next) links[i].mark = mark += step;
    return base + step / 2;
}

static void insert(ring *r, insertion chosen) {
    const int at = r->cities->tree.place[chosen.city];
    r->links[at].mark = mark_after(r->links, chosen.after);
    r->links[at].next = r->links[chosen.after].next;
    r->links[chosen.after].next = at;
    if (chosen.after == r->last) r->last = at;
    remeasure(r, chosen.after);
    remeasure(r, at);
}

/* `loose` says by city whether it is to be left out. */
static void load(ring *r, const int *tour, const bool *loose) {
    const aco_tree *tree = &r->cities->tree;
    const uint64_t step = UINT64_MAX / (uint64_t)(r->joint + 1);
    for (int at = 0; at <= r->joint; at++) r->links[at] = (tour_link){0, -INFINITY, r->joint};
    r->last = r->joint;
    for (int i = 0; i < r->joint; i++) {
        if (loose[tour[i]]) continue;
        const int at = tree->place[tour[i]];
        r->links[at].mark = (uint64_t)(i + 1) * step;
        r->links[r->last].next = at;
        r->last = at;
    }
    for (int at = 0; at < r->joint; at++)
        if (!loose[tree->city[at]]) measure_link(r, at);
    for (int index = tree->node_count - 1; index > 0; index--) measure_node(r, index);
}

static void unload(const ring *r, int *tour) {
    for (int i = 0, at = r->joint; i < r->joint; i++)
        tour[i] = r->cities->tree.city[at = r->links[at].next];
    if (r->cities->tsp.closed) tour[r->joint] = tour[0];
}

/* ---- The cheapest place ---- */

static void try_after(const ring *r, int at, insertion *best) {
    const aco_cities *cities = r->cities;
    const int before = at == r->joint ? -1 : cities->tree.city[at], after = city_after(r, at);
    double added = before < 0 ? 0 : aco_cities_distance(cities, before, best->city);
    if (after >= 0) added += aco_cities_distance(cities, best->city, after);
    if (before >= 0 && after >= 0) added -= aco_cities_distance(cities, before, after);
    const uint64_t base = r->links[r->joint].mark;
    if (added < best->added ||
        (added == best->added && r->links[at].mark - base < r->links[best->after].mark - base))
        *best = (insertion){best->city, at, added};
}

static double least_added(const ring *r, int index, int city) {
    return 2 * aco_tree_gap(&r->cities->tree, index, city) / RELATIVE_SLACK - r->reach[index];
}

static void try_node(const ring *r, int index, insertion *best) {
    const aco_node *node = &r->cities->tree.nodes[index];
    if (aco_is_leaf(node)) {
        for (int at = node->begin; at < node->end; at++)
            if (r->links[at].reach > -INFINITY) try_after(r, at, best);
        return;
    }
    const double least[] = {least_added(r, 2 * index, best->city),
                            least_added(r, 2 * index + 1, best->city)};
    const bool right_first = r->cities->tree.place[best->city] >= node[index].end;
    for (int turn = 0; turn < 2; turn++) {
        const int side = turn != right_first;
        if (least[side] <= best->added && least[side] < INFINITY)
            try_node(r, 2 * index + side, best);
    }
}

static insertion cheapest(const ring *r, int city) {
    const aco_tsp *tsp = &r->cities->tsp;
    insertion best = {city, r->joint, INFINITY};
    if (r->last == r->joint) return best;
    if (!tsp->closed && tsp->start < 0) try_after(r, r->joint, &best);
    if (!tsp->closed && tsp->end < 0) try_after(r, r->last, &best);
    try_node(r, 1, &best);
    return best;
}

static void reinsert(const aco_tours *tours, aco_solution *tour, aco_moves moves,
                     const bool *loose) {
    ring r = {tours->cities, tours->mending.links, tours->mending.reach, tours->cities->tsp.cities,
              0};
    load(&r, tour->answer, loose);
    for (int i = 0; i < moves.count; i++)
        if (loose[moves.vertex[i]]) insert(&r, cheapest(&r, moves.vertex[i]));
    unload(&r, tour->answer);
}

void aco_tours_moved(aco_search *search, aco_moves moves) {
    aco_tours *tours = aco_tours_of(search);
    const aco_tsp *tsp = &tours->cities->tsp;
    bool *loose = tours->stale; /* borrowed, since all will be stale */
    if (!moves.replaced) return;
    memset(loose, 0, (size_t)tsp->cities * sizeof *loose);
    for (int i = 0; i < moves.count; i++)
        loose[moves.vertex[i]] = moves.vertex[i] != tsp->start && moves.vertex[i] != tsp->end;
    for (int i = 0; i < search->stored_count; i++)
        if (search->stored[i].length) reinsert(tours, &search->stored[i], moves, loose);
}
