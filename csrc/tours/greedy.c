/* A first tour of a symmetric problem, by the greedy edge rule (Bentley 1992): the shortest edges
 * that keep it a set of paths, each of which then goes on to the nearest end of another. */
#include "base/memory.h"
#include "tours.h"

enum { CITIES_PER_WATCH = 1024 };

typedef struct {
    double weight;
    int a, b;
} edge;

typedef struct {
    edge *edges;
    aco_links *links; /* -1 where there is none */
    int *far_end;     /* of a city at the end of a path */
    uint64_t *ends;
} fragments;

static int by_weight(const void *left, const void *right) {
    const edge *x = left, *y = right;
    if (x->weight != y->weight) return x->weight < y->weight ? -1 : 1;
    return x->a != y->a ? x->a - y->a : x->b - y->b;
}

static void join(fragments *f, int a, int b) {
    const int beyond_a = f->far_end[a], beyond_b = f->far_end[b];
    if (f->links[a][1] >= 0 || f->links[b][1] >= 0 || beyond_a == b) return;
    f->links[a][f->links[a][0] >= 0] = b;
    f->links[b][f->links[b][0] >= 0] = a;
    f->far_end[beyond_a] = beyond_b;
    f->far_end[beyond_b] = beyond_a;
}

static void join_shortest(fragments *f, const aco_neighbourhood *hood, bool cut_short) {
    const aco_tsp *tsp = &hood->cities->tsp;
    int count = 0;
    for (int city = 0; city < tsp->cities; city++) {
        const aco_neighbour *row = aco_neighbours_of(hood, city);
        f->far_end[city] = city;
        f->links[city][0] = f->links[city][1] = -1;
        for (int i = !tsp->closed; !cut_short && i < hood->width; i++)
            f->edges[count++] = (edge){row[i].distance, city, row[i].city};
    }
    if (tsp->start >= 0 && tsp->end >= 0) join(f, tsp->start, tsp->end);
    const aco_places *places = &hood->cities->places;
    for (int city = 0; aco_places_matter(places) && city < tsp->cities; city++)
        if (places->mates[city].next >= 0) join(f, city, places->mates[city].next);
    qsort(f->edges, (size_t)count, sizeof *f->edges, by_weight);
    for (int e = 0; e < count; e++) join(f, f->edges[e].a, f->edges[e].b);
}

/* Once the time is up, each path goes on to the next in the tree's order. */
static void string_together(fragments *f, const aco_cities *cities, int *order, aco_watch *watch) {
    const int n = cities->tsp.cities;
    const int *next = cities->tsp.metric == ACO_MATRIX ? cities->sorted : cities->tree.city;
    aco_cities_include_all(cities, f->ends);
    for (int city = 0; city < n; city++)
        if (f->links[city][1] >= 0) aco_cities_exclude(cities, f->ends, city);
    for (int i = 0, at = -1, previous = -1; i < n; i++) {
        if (i % CITIES_PER_WATCH == 0) aco_watch_check(watch, 0);
        if (at < 0 && i && !aco_watch_cut(watch))
            at = aco_cities_nearest_in(cities, order[i - 1], f->ends);
        for (; at < 0; next++)
            if (aco_cities_includes(cities, f->ends, *next)) at = *next;
        aco_cities_exclude(cities, f->ends, order[i] = at);
        at = aco_link_after(f->links[at], previous);
        previous = at < 0 ? -1 : order[i];
    }
}

/* An open tour is the closed one without an edge at its fixed ends. */
static void cut_open(const aco_tsp *tsp, const int *order, int *tour) {
    const int n = tsp->cities;
    int at = 0;
    for (int i = 0; i < n; i++)
        if (tsp->start >= 0 ? order[i] == tsp->start : order[i] == tsp->end)
            at = i + (tsp->start < 0);
    const bool backwards = tsp->start >= 0 && order[(at + 1) % n] == tsp->end;
    for (int i = 0; i < n; i++) tour[i] = order[(at + (backwards ? n - i : i)) % n];
}

bool aco_greedy_tour(const aco_neighbourhood *hood, int *tour, aco_watch *watch) {
    const aco_cities *cities = hood->cities;
    const int n = cities->tsp.cities;
    fragments f = {0};
    const bool enough_memory = ACO_NEW(f.edges, (size_t)n * hood->width) && ACO_NEW(f.links, n) &&
                               ACO_NEW(f.far_end, n) &&
                               ACO_NEW(f.ends, aco_cities_set_words(cities));
    if (enough_memory) {
        int *order = f.far_end; /* once the paths are made */
        join_shortest(&f, hood, aco_watch_cut(watch));
        string_together(&f, cities, order, watch);
        cut_open(&cities->tsp, order, tour);
    }
    free(f.edges);
    free(f.links);
    free(f.far_end);
    free(f.ends);
    return enough_memory;
}
