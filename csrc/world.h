/* What outlives a colony: the problem with its current weights, the threads and the seed. */
#ifndef ACO_WORLD_H
#define ACO_WORLD_H

#include "distances.h"
#include "pool.h"
#include "random.h"
#include "tours/cities.h"

typedef struct {
    const aco_graph *graph; /* either these three... */
    double *weight;
    int negative_arcs;
    aco_cities *cities; /* ...or this */

    aco_pool pool;
    uint64_t seed;
    uint32_t family; /* of streams; each colony that replaces another in mid-run gets a new one */
    aco_counters counters;
    aco_statistics statistics;

    aco_distances *distances;
    enum { ACO_DISTANCES_STALE, ACO_DISTANCES_SOLVED, ACO_DISTANCES_UNDEFINED } distances_state;
} aco_world;

/* False without memory; aco_world_clear is due either way. */
bool aco_world_init(aco_world *world, const aco_graph *graph, const aco_tsp *tsp);
void aco_world_clear(aco_world *world);

/* Sets `changed` unless the arc had that weight already. */
aco_status aco_world_set_weight(aco_world *world, int tail, int head, double weight, bool *changed);
/* Brings world->distances up to date. */
aco_status aco_world_solve(aco_world *world);

static inline void aco_world_seed(const aco_world *world, aco_stream *stream, int index) {
    aco_stream_seed(stream, world->seed, world->family, (uint32_t)index);
}

#endif
