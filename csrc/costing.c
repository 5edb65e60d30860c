/* Costs that are not the plain sums of weights: under noise, or by a user's function. */
#include "base/memory.h"
#include "world.h"

static const int *vertices_of(aco_world *world, aco_walk walk) {
    if (walk.answer) return walk.answer;
    world->problem->type->name_vertices(world->problem, walk, world->costing.vertices);
    return world->costing.vertices;
}

/* With each arc's noise drawn from `stream`, or without one at its mean. */
static aco_cost with_noise(aco_world *world, aco_walk walk, aco_stream *stream) {
    const aco_problem *problem = world->problem;
    const int *vertex = vertices_of(world, walk);
    double value = 0, magnitude = 0, shared = NAN;
    for (int i = 0; i < walk.length; i++) {
        const aco_arc_noise *noise = aco_problem_noise(problem, vertex[i], vertex[i + 1]);
        double eta = noise ? noise->mean : 0;
        if (noise && stream && !noise->correlated) eta = aco_noise_draw(noise, stream);
        else if (noise && stream)
            eta = shared = isnan(shared) ? aco_noise_draw(noise, stream) : shared;
        const double weight = problem->type->weight(problem, vertex[i], vertex[i + 1]) * (1 + eta);
        value += weight;
        magnitude += fabs(weight);
    }
    return magnitude < INFINITY ? aco_cost_of(value, magnitude, walk.length) : ACO_NO_COST;
}

static aco_cost by_function(aco_world *world, aco_walk walk) {
    aco_costing *costing = &world->costing;
    const int *vertex = vertices_of(world, walk);
    const int count = aco_answer_size(world->problem, walk.length);
    double cost = INFINITY;
    costing->calling = true;
    costing->failed = costing->failed || !costing->function(costing->context, vertex, count, &cost);
    costing->calling = false;
    if (costing->failed) aco_watch_abort(&world->pool.watch);
    if (costing->failed || isinf(cost)) return ACO_NO_COST;
    return aco_cost_of(aco_signed(world->problem, cost), fabs(cost), walk.length);
}

static aco_cost special_cost(aco_world *world, aco_walk walk, aco_stream *stream) {
    const aco_problem *problem = world->problem;
    const aco_cost plain = problem->type->evaluate(problem, &walk);
    if (isinf(plain.value)) return ACO_NO_COST;
    if (world->costing.function) return by_function(world, walk);
    if (problem->type->set_weight) return with_noise(world, walk, stream);
    /* A cost that is no sum of weights is multiplied as a whole. */
    const aco_arc_noise *noise = aco_problem_noise(problem, -1, -1);
    const double factor = 1 + (stream ? aco_noise_draw(noise, stream) : noise->mean);
    return (aco_cost){plain.value * factor, plain.error * fabs(factor)};
}

aco_cost aco_world_special_cost(aco_world *world, aco_walk walk) {
    return special_cost(world, walk, &world->costing.stream);
}

aco_cost aco_world_expected_cost(aco_world *world, aco_walk walk) {
    return special_cost(world, walk, NULL);
}

bool aco_costing_reserve(aco_costing *costing, int vertices) {
    return ACO_RESIZE(costing->vertices, vertices + 1);
}
