/* Costs that are not the plain sums of weights: under noise, or by a user's function. */
#include "base/memory.h"
#include "sim.h"

static const int *vertices_of(aco_world *world, aco_walk walk) {
    if (walk.vertex) return walk.vertex;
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
    const bool returns = walk.length && vertex[walk.length] == vertex[0];
    double cost = INFINITY;
    costing->calling = true;
    costing->failed = costing->failed ||
                      !costing->function(costing->context, vertex, walk.length + !returns, &cost);
    costing->calling = false;
    if (costing->failed) aco_watch_abort(&world->pool.watch);
    return costing->failed ? ACO_NO_COST : aco_cost_of(cost, fabs(cost), walk.length);
}

aco_cost aco_world_special_cost(aco_world *world, aco_walk walk) {
    const aco_problem *problem = world->problem;
    if (isinf(problem->type->evaluate(problem, &walk).value)) return ACO_NO_COST;
    if (world->costing.function) return by_function(world, walk);
    return with_noise(world, walk, &world->costing.stream);
}

aco_cost aco_sim_expected_cost(aco_sim *sim, int vertex) {
    const aco_problem *problem = sim->world.problem;
    const aco_walk walk = sim->colony->type->stored_walk(sim->colony, vertex);
    if (!walk.length) return sim->colony->type->cost(sim->colony, vertex);
    if (isinf(problem->type->evaluate(problem, &walk).value)) return ACO_NO_COST;
    return with_noise(&sim->world, walk, NULL);
}

/* ---- Stored costs: see sim.h ---- */

/* If the cost function fails, the costs stay stale. */
static aco_status cost_again(aco_sim *sim) {
    aco_costing *costing = &sim->world.costing;
    sim->colony->type->reevaluate(sim->colony);
    sim->stale = sim->draws_due = costing->failed;
    costing->failed = false;
    return sim->stale ? ACO_CALLER_FAILED : ACO_OK;
}

aco_status aco_sim_settle_costs(aco_sim *sim) { return sim->draws_due ? cost_again(sim) : ACO_OK; }

aco_status aco_sim_update_costs(aco_sim *sim) {
    aco_costing *costing = &sim->world.costing;
    if (!sim->stale || costing->calling) return ACO_OK;
    aco_stream *stream = aco_sim_is_noisy(sim) ? &costing->stream : costing->function_stream;
    if (!stream) return cost_again(sim);
    const aco_stream unread = *stream;
    const aco_status status = cost_again(sim);
    sim->draws_due |=
        stream->next != unread.next || memcmp(stream->state, unread.state, sizeof unread.state);
    *stream = unread;
    return status;
}

bool aco_sim_awaits_cost_function(const aco_sim *sim) {
    return sim->stale && sim->world.costing.function && !sim->world.costing.calling;
}

/* ---- Setting ---- */

bool aco_costing_reserve(aco_costing *costing, int vertices) {
    return ACO_RESIZE(costing->vertices, vertices + 1);
}

void aco_sim_review_likeness(aco_sim *sim) {
    aco_problem *problem = sim->world.problem;
    const bool apart = sim->world.costing.function || problem->heuristic ||
                       aco_noises_single_out(&problem->noises);
    if (problem->type->tell_apart && problem->type->tell_apart(problem, apart) && sim->colony)
        sim->colony->type->all_weights_changed(sim->colony);
}

void aco_sim_costs_changed(aco_sim *sim) {
    aco_sim_review_likeness(sim);
    aco_world *world = &sim->world;
    world->costing.special = world->costing.function || world->problem->noises.count;
    world->problem->solved = false;
    aco_sim_note_change(sim);
}

aco_status aco_sim_set_noise(aco_sim *sim, int tail, int head, const aco_noise *noise) {
    aco_problem *problem = sim->world.problem;
    if (tail >= 0 && isnan(aco_sim_weight(sim, tail, head))) return ACO_NO_ARC;
    if (noise && aco_sim_traits(sim)->plain_costs) return ACO_PLAIN_COSTS;
    const bool turned = problem->symmetric && tail > head;
    if (!aco_costing_reserve(&sim->world.costing, problem->vertices)) return ACO_NO_MEMORY;
    aco_course_noise(sim, -1, tail, head);
    const bool set =
        aco_noises_set(&problem->noises, turned ? head : tail, turned ? tail : head, noise);
    aco_course_noise(sim, 1, tail, head);
    if (!set) return ACO_NO_MEMORY;
    aco_sim_costs_changed(sim);
    return ACO_OK;
}

aco_status aco_sim_set_cost_function(aco_sim *sim, aco_cost_function function, void *context,
                                     aco_stream *stream) {
    aco_costing *costing = &sim->world.costing;
    if (!function && !costing->function) return ACO_OK;
    if (sim->colony && aco_sim_traits(sim)->plain_costs) return ACO_PLAIN_COSTS;
    if (!aco_costing_reserve(costing, sim->world.problem->vertices)) return ACO_NO_MEMORY;
    costing->function = function;
    costing->context = context;
    costing->function_stream = stream;
    if (sim->colony) sim->colony->type->forget(sim->colony);
    aco_sim_costs_changed(sim);
    return ACO_OK;
}

bool aco_sim_is_noisy(const aco_sim *sim) { return sim->world.problem->noises.count > 0; }
bool aco_sim_is_costing(const aco_sim *sim) { return sim->world.costing.calling; }
