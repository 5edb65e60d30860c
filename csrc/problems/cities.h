/* The cities of a tour problem, with distances that can change. Large coordinate instances get no
 * matrix: distances are computed on demand, and changed ones are kept in a table until that
 * would outgrow the matrix. */
#ifndef ACO_CITIES_H
#define ACO_CITIES_H

#include "edits.h"
#include "metric.h"
#include "places.h"
#include "problem.h"
#include "tree.h"

typedef struct aco_cities {
    aco_problem problem;
    aco_tsp tsp;
    double *own_values; /* the tsp's, once a city has moved */
    double *matrix;     /* or NULL */
    aco_edits edits;    /* where there is no matrix */
    bool *edited;       /* by city: some distance from it is no longer the metric's */
    double longest;     /* no finite distance is greater */
    int axis;           /* the cities are sorted along this axis, if they have coordinates */
    int *sorted, *rank;
    aco_tree tree; /* likewise */
    aco_places places;
} aco_cities;

/* For a problem that begins with cities. If it is false, their type's `free` is due. */
bool aco_cities_init(aco_cities *cities, const aco_tsp *tsp);
extern const aco_problem_type aco_cities_type;

/* For qsort, of neighbours: the nearer first, and of equals the lower city. */
int aco_by_distance(const void *left, const void *right);

static inline bool aco_is_listed(const aco_neighbour *list, int count, int city) {
    for (int i = 0; i < count; i++)
        if (list[i].city == city) return true;
    return false;
}

/* Whether an end of its chain stands for `to`, seen from `from`. It cannot if `from` may have had
 * its distance to `to` alone set. */
static inline bool aco_cities_hide(const aco_cities *cities, int from, int to) {
    return aco_places_hide(&cities->places, to) && (cities->tsp.symmetric || !cities->edited[from]);
}

/* The `count` cities nearest to `from`, nearest first. That many others must be `within` reach.
 * Hidden cities come in only as its mates in a chain, or if there are too few others. */
void aco_cities_nearest(const aco_cities *cities, int from, int count, double within,
                        aco_neighbour *nearest);
/* Likewise, but up to a fifth of them in each quadrant are the nearest
 * there. So a city at the edge of a cluster has some in the next. */
void aco_cities_around(const aco_cities *cities, int from, int count, aco_neighbour *around);
/* At once, where there are coordinates: those that follow it in the tree's order. */
void aco_cities_nearby(const aco_cities *cities, int from, int count, aco_neighbour *nearby);
/* The weight of a minimum spanning forest, in time n squared. False without memory. */
bool aco_cities_span(const aco_cities *cities, double *weight);

/* A set of cities is one bit for each, in the order of their ranks. */
static inline int aco_cities_set_words(const aco_cities *cities) {
    return (cities->tsp.cities + 63) / 64;
}
void aco_cities_include_all(const aco_cities *cities, uint64_t *set);
static inline void aco_cities_exclude(const aco_cities *cities, uint64_t *set, int city) {
    unsigned rank = (unsigned)cities->rank[city];
    set[rank / 64] &= ~((uint64_t)1 << rank % 64);
}
static inline bool aco_cities_includes(const aco_cities *cities, const uint64_t *set, int city) {
    return set[cities->rank[city] / 64] >> cities->rank[city] % 64 & 1;
}
/* The nearest member of a set, which must have one, and not `from`. */
int aco_cities_nearest_in(const aco_cities *cities, int from, const uint64_t *set);

__attribute__((pure)) double aco_cities_compute(const aco_cities *cities, int from, int to);

static inline double aco_cities_distance(const aco_cities *cities, int from, int to) {
    if (cities->matrix) return cities->matrix[(size_t)from * (size_t)cities->tsp.cities + to];
    if (cities->edits.count || cities->tsp.metric == ACO_GEO)
        return aco_cities_compute(cities, from, to);
    const double *points = cities->tsp.values;
    return aco_metric_distance(cities->tsp.metric, points + 3 * from, points + 3 * to);
}

#endif
