/* What outlives a colony: the problem with its current weights, the threads and the seed. */
#ifndef ACO_WORLD_H
#define ACO_WORLD_H

#include "base/pool.h"
#include "base/random.h"
#include "problems/problem.h"

/* Families of streams that no colony uses. Scripts have the last. */
#define ACO_NOISE_FAMILY (UINT32_MAX - 1)
#define ACO_ENVIRONMENT_FAMILY (UINT32_MAX - 2)

typedef struct {
    bool special; /* there is noise or a function, and so only the calling thread may cost a walk */
    aco_stream stream; /* the noise's */
    aco_functions functions;
    bool calling, failed;
    int *vertices; /* scratch space */
} aco_costing;

static inline bool aco_costing_calls_out(const aco_costing *costing) {
    return costing->functions.cost || costing->functions.allowed;
}

/* False without memory. */
bool aco_costing_reserve(aco_costing *costing, int vertices);

typedef struct {
    aco_problem *problem;
    aco_pool pool;
    uint64_t seed;
    uint32_t family; /* of streams; each colony that replaces another in mid-run gets a new one */
    aco_counters counters;
    aco_costing costing;
} aco_world;

static inline void aco_world_seed(const aco_world *world, aco_stream *stream, int index) {
    aco_stream_seed(stream, world->seed, world->family, (uint32_t)index);
}

/* These two go around each call of a user's function. The first is false if one has failed, and
 * then none is called. A failure cuts the iteration short. */
static inline bool aco_world_begin_call(aco_world *world) {
    return world->costing.calling = !world->costing.failed;
}

static inline bool aco_world_end_call(aco_world *world, bool succeeded) {
    world->costing.calling = false;
    world->costing.failed = !succeeded;
    if (!succeeded) aco_watch_abort(&world->pool.watch);
    return succeeded;
}

/* The costs come back as the core minimises them, and are infinite after a failure. */
void aco_world_ask_costs(aco_world *world, aco_ant *solutions, int count);
bool aco_world_ask_allowed(aco_world *world, const int *so_far, int count, double *open);

aco_cost aco_world_special_cost(aco_world *world, aco_walk walk);
aco_cost aco_world_expected_cost(aco_world *world, aco_walk walk); /* under noise */

/* The one place where a walk gets its cost, whether an ant has just made it or it is stored. */
static inline aco_cost aco_world_cost(aco_world *world, aco_walk walk) {
    const aco_problem *problem = world->problem;
    if (world->costing.special) return aco_world_special_cost(world, walk);
    /* Without negative weights, a sum is its own magnitude. */
    if (isnan(walk.sum) || problem->negative_arcs) return problem->type->evaluate(problem, &walk);
    return aco_cost_of(walk.sum, walk.sum, walk.length);
}

#endif
