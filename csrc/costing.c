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

void aco_world_ask_costs(aco_world *world, aco_ant *solutions, int count) {
    const aco_functions *user = &world->costing.functions;
    const bool costed = aco_world_begin_call(world) &&
                        aco_world_end_call(world, user->cost(user->context, solutions, count));
    for (aco_ant *each = solutions; each < solutions + count; each++)
        each->cost =
            costed && isfinite(each->cost) ? aco_signed(world->problem, each->cost) : INFINITY;
}

bool aco_world_ask_allowed(aco_world *world, const int *so_far, int count, double *open) {
    const aco_functions *user = &world->costing.functions;
    return aco_world_begin_call(world) &&
           aco_world_end_call(world, user->allowed(user->context, so_far, count, open));
}

static aco_cost by_function(aco_world *world, aco_walk walk) {
    aco_ant ant = {0, aco_answer_size(world->problem, walk.length), vertices_of(world, walk)};
    aco_world_ask_costs(world, &ant, 1);
    return aco_cost_of(ant.cost, fabs(ant.cost), walk.length);
}

/* Noise multiplies such a cost as a whole. A user's own costs tie only if they are equal. */
static aco_cost of_choices(aco_world *world, aco_walk walk, aco_stream *stream) {
    const aco_problem *problem = world->problem;
    const aco_cost plain = world->costing.functions.cost ? (aco_cost){walk.sum, 0}
                                                         : problem->type->evaluate(problem, &walk);
    const aco_arc_noise *noise = aco_problem_noise(problem, -1, -1);
    if (!noise || isinf(plain.value)) return plain;
    const double factor = 1 + (stream ? aco_noise_draw(noise, stream) : noise->mean);
    return (aco_cost){aco_clamp(plain.value * factor, -DBL_MAX, DBL_MAX),
                      plain.error * fabs(factor)};
}

static aco_cost special_cost(aco_world *world, aco_walk walk, aco_stream *stream) {
    const aco_problem *problem = world->problem;
    if (problem->steps) return of_choices(world, walk, stream);
    if (isinf(problem->type->evaluate(problem, &walk).value)) return ACO_NO_COST;
    return world->costing.functions.cost ? by_function(world, walk)
                                         : with_noise(world, walk, stream);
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
