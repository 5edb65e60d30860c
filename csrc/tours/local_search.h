/* 2-opt, Or-opt, 3-opt and chains, with neighbour lists and don't-look bits (Bentley 1992).
 *
 * An open tour is searched as a closed one through one more city, the joint, which is at no
 * distance from the others and draws fixed ends to itself with a large negative one. */
#ifndef ACO_LOCAL_SEARCH_H
#define ACO_LOCAL_SEARCH_H

#include "base/watch.h"
#include "draft.h"
#include "problems/cities.h"

/* What all threads share. */
typedef struct {
    const aco_cities *cities;
    aco_local_search moves;
    int width;
    aco_neighbour *neighbours; /* `width` for each city, nearest first */
} aco_neighbourhood;

static inline aco_neighbour *aco_neighbours_of(const aco_neighbourhood *hood, int city) {
    return hood->neighbours + (size_t)city * (size_t)hood->width;
}

/* If `provisional`, each list is a makeshift until it is updated. */
bool aco_neighbourhood_init(aco_neighbourhood *hood, const aco_cities *cities,
                            aco_local_search moves, bool provisional);
void aco_neighbourhood_clear(aco_neighbourhood *hood);
/* Due for a city whose distances have changed. */
void aco_neighbourhood_update(aco_neighbourhood *hood, int city);
/* The lists are saved, since the order of equally near cities depends on when they were made. */
void aco_neighbourhood_transfer(aco_neighbourhood *hood, aco_archive *archive);

/* One thread's scratch space. */
typedef struct {
    const aco_neighbourhood *hood;
    aco_ring ring;
    int *queue, front, waiting; /* the cities whose don't-look bit is off */
    bool *queued;
    int joint;
    double missing;          /* stands in for an infinite distance */
    aco_draft draft, before; /* for chains: of its own ring, or of a shared one */
} aco_improver;

bool aco_improver_init(aco_improver *improver, const aco_neighbourhood *hood);
void aco_improver_clear(aco_improver *improver);

/* Improves `tour` in place; a closed one keeps its first city. If `known_next` gives the
 * successors in a tour that was improved before, the search starts only where the two differ. */
void aco_improve(aco_improver *improver, int *tour, const int *known_next, aco_watch *watch,
                 int worker);

/* Likewise from the cities marked as `unsettled`. Those that it has no time for stay marked. */
void aco_improve_around(aco_improver *improver, int *tour, bool *unsettled, aco_watch *watch);

/* Between a tour and a ring, which has the joint too. */
void aco_improver_load(const aco_improver *improver, aco_ring *ring, const int *tour);
void aco_improver_unload(const aco_improver *improver, const aco_ring *ring, int *tour);
/* Starts its draft, and takes note of the distances as they are now. */
void aco_improver_start(aco_improver *improver, const aco_ring *ring);

/* ---- For the moves ---- */

enum { ACO_CHAIN_LINKS = 10, ACO_CHAIN_PIECES = 6 * ACO_CHAIN_LINKS }; /* at most, in one chain */

/* Both make the first improvement found at `city`, and wake the cities it touches. The first works
 * on the ring. The second works on the draft, and returns its gain. */
void aco_improve_at(aco_improver *improver, int city);
double aco_chain_at(aco_improver *improver, int city);

__attribute__((always_inline)) static inline double aco_improver_distance(const aco_improver *s,
                                                                          int from, int to) {
    const aco_cities *cities = s->hood->cities;
    if (from != s->joint && to != s->joint)
        return aco_min(aco_cities_distance(cities, from, to), s->missing);
    const aco_tsp *tsp = &cities->tsp;
    bool fixed = to == tsp->start || from == tsp->end ||
                 (tsp->symmetric && (from == tsp->start || to == tsp->end));
    return fixed ? -4 * s->missing : 0;
}

/* The neighbours of `city`, up to `end`. The joint has none. */
static inline const aco_neighbour *aco_improver_neighbours(const aco_improver *s, int city,
                                                           const aco_neighbour **end) {
    const aco_neighbour *row = aco_neighbours_of(s->hood, city);
    *end = city == s->joint ? row : row + s->hood->width;
    return row;
}

static inline int aco_improver_take(aco_improver *improver) {
    const int city = improver->queue[improver->front];
    improver->front = improver->front + 1 < improver->ring.size ? improver->front + 1 : 0;
    improver->waiting--;
    improver->queued[city] = false;
    return city;
}

static inline void aco_improver_wake(aco_improver *improver, int city) {
    if (improver->queued[city] || city == improver->joint) return;
    int at = improver->front + improver->waiting++;
    improver->queue[at < improver->ring.size ? at : at - improver->ring.size] = city;
    improver->queued[city] = true;
}

#endif
