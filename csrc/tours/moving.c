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
    int city, after;
    double added;
} insertion;

bool aco_mending_init(aco_mending *mending, const aco_cities *cities) {
    *mending = (aco_mending){.cities = cities, .joint = cities->tsp.cities};
    return ACO_NEW(mending->links, cities->tsp.cities + 1) &&
           ACO_NEW(mending->reach, cities->tree.node_count);
}

void aco_mending_clear(aco_mending *mending) {
    free(mending->links);
    free(mending->reach);
}

/* ---- The ring ---- */

/* The city that follows a link's, or -1 at the end of an open tour. */
static int city_after(const aco_mending *m, int at) {
    int next = m->links[at].next;
    if (next == m->joint && m->cities->tsp.closed) next = m->links[next].next;
    return next == m->joint ? -1 : m->cities->tree.city[next];
}

/* The edge's distance may have been set, while those of a city that has moved are the metric's. */
static void measure_link(aco_mending *m, int at) {
    const aco_cities *cities = m->cities;
    const int a = cities->tree.city[at], b = city_after(m, at);
    const bool whole =
        cities->tsp.metric != ACO_EUCLIDEAN && cities->tsp.metric != ACO_GREAT_CIRCLE;
    m->links[at].reach = -INFINITY;
    if (b < 0) return;
    const double length = aco_cities_distance(cities, a, b);
    const double by_metric = cities->edited[a] ? aco_tsp_distance(&cities->tsp, a, b) : length;
    m->links[at].reach =
        RELATIVE_SLACK * (length + by_metric) + (whole ? WHOLE_SLACK : LEAST_SLACK);
}

/* Returns whether its reach has changed. */
static bool measure_node(aco_mending *m, int index) {
    const aco_node *node = &m->cities->tree.nodes[index];
    const double before = m->reach[index];
    double most = -INFINITY;
    if (!aco_is_leaf(node)) most = aco_max(m->reach[2 * index], m->reach[2 * index + 1]);
    else
        for (int at = node->begin; at < node->end; at++) most = aco_max(most, m->links[at].reach);
    m->reach[index] = most;
    return most != before;
}

static void remeasure(aco_mending *m, int at) {
    if (at == m->joint) return;
    measure_link(m, at);
    int index = aco_tree_leaf(&m->cities->tree, m->cities->tree.city[at]);
    while (index && measure_node(m, index)) index /= 2;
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

static void insert(aco_mending *m, insertion chosen) {
    const int at = m->cities->tree.place[chosen.city];
    m->links[at].mark = mark_after(m->links, chosen.after);
    m->links[at].next = m->links[chosen.after].next;
    m->links[chosen.after].next = at;
    if (chosen.after == m->last) m->last = at;
    remeasure(m, chosen.after);
    remeasure(m, at);
}

/* `loose` says by city whether it is to be left out. */
static void load(aco_mending *m, const int *tour, const bool *loose) {
    const aco_tree *tree = &m->cities->tree;
    const uint64_t step = UINT64_MAX / (uint64_t)(m->joint + 1);
    for (int at = 0; at <= m->joint; at++) m->links[at] = (tour_link){0, -INFINITY, m->joint};
    m->last = m->joint;
    for (int i = 0; i < m->joint; i++) {
        if (loose[tour[i]]) continue;
        const int at = tree->place[tour[i]];
        m->links[at].mark = (uint64_t)(i + 1) * step;
        m->links[m->last].next = at;
        m->last = at;
    }
    for (int at = 0; at < m->joint; at++)
        if (!loose[tree->city[at]]) measure_link(m, at);
    for (int index = tree->node_count - 1; index > 0; index--) measure_node(m, index);
}

static void unload(const aco_mending *m, int *tour) {
    for (int i = 0, at = m->joint; i < m->joint; i++)
        tour[i] = m->cities->tree.city[at = m->links[at].next];
    if (m->cities->tsp.closed) tour[m->joint] = tour[0];
}

/* ---- The cheapest place ---- */

static void try_after(const aco_mending *m, int at, insertion *best) {
    const aco_cities *cities = m->cities;
    const int before = at == m->joint ? -1 : cities->tree.city[at], after = city_after(m, at);
    double added = before < 0 ? 0 : aco_cities_distance(cities, before, best->city);
    if (after >= 0) added += aco_cities_distance(cities, best->city, after);
    if (before >= 0 && after >= 0) added -= aco_cities_distance(cities, before, after);
    const uint64_t base = m->links[m->joint].mark;
    if (added < best->added ||
        (added == best->added && m->links[at].mark - base < m->links[best->after].mark - base))
        *best = (insertion){best->city, at, added};
}

static double least_added(const aco_mending *m, int index, int city) {
    return 2 * aco_tree_gap(&m->cities->tree, index, city) / RELATIVE_SLACK - m->reach[index];
}

static void try_node(const aco_mending *m, int index, insertion *best) {
    const aco_node *node = &m->cities->tree.nodes[index];
    if (aco_is_leaf(node)) {
        for (int at = node->begin; at < node->end; at++)
            if (m->links[at].reach > -INFINITY) try_after(m, at, best);
        return;
    }
    const double least[] = {least_added(m, 2 * index, best->city),
                            least_added(m, 2 * index + 1, best->city)};
    const bool right_first = m->cities->tree.place[best->city] >= node[index].end;
    for (int turn = 0; turn < 2; turn++) {
        const int side = turn != right_first;
        if (least[side] <= best->added && least[side] < INFINITY)
            try_node(m, 2 * index + side, best);
    }
}

static insertion cheapest(const aco_mending *m, int city) {
    const aco_tsp *tsp = &m->cities->tsp;
    insertion best = {city, m->joint, INFINITY};
    if (m->last == m->joint) return best;
    if (!tsp->closed && tsp->start < 0) try_after(m, m->joint, &best);
    if (!tsp->closed && tsp->end < 0) try_after(m, m->last, &best);
    try_node(m, 1, &best);
    return best;
}

static void reinsert(aco_mending *m, aco_solution *tour, aco_moves moves, const bool *loose) {
    load(m, tour->answer, loose);
    for (int i = 0; i < moves.count; i++)
        if (loose[moves.vertex[i]]) insert(m, cheapest(m, moves.vertex[i]));
    unload(m, tour->answer);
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
        if (search->stored[i].length) reinsert(&tours->mending, &search->stored[i], moves, loose);
}
