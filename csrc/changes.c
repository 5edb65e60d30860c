/* Every change of a simulation's problem. Each tells the colony and the environment. */
#include "problems/deliveries.h"
#include "search/search.h"
#include "sim.h"

/* ---- Noise and cost functions ---- */

void aco_sim_review_likeness(aco_sim *sim) {
    aco_problem *problem = sim->world.problem;
    const bool apart = sim->world.costing.functions.cost || problem->heuristic ||
                       aco_noises_single_out(&problem->noises);
    if (problem->type->tell_apart && problem->type->tell_apart(problem, apart) && sim->colony)
        sim->colony->type->all_weights_changed(sim->colony);
}

void aco_sim_costs_changed(aco_sim *sim) {
    aco_sim_review_likeness(sim);
    aco_world *world = &sim->world;
    world->costing.special = aco_costing_calls_out(&world->costing) || world->problem->noises.count;
    world->problem->solved = false;
    aco_sim_note_change(sim);
}

aco_status aco_sim_set_noise(aco_sim *sim, int tail, int head, const aco_noise *noise) {
    aco_problem *problem = sim->world.problem;
    if (tail >= 0 && isnan(aco_sim_weight(sim, tail, head))) return ACO_NO_ARC;
    if (tail >= 0 && !aco_sim_has_weights(sim)) return ACO_NO_WEIGHTS;
    if (noise && aco_sim_traits(sim)->plain_costs) return ACO_PLAIN_COSTS;
    const bool turned = problem->symmetric && tail > head;
    if (!aco_costing_reserve(&sim->world.costing, problem->vertices)) return ACO_NO_MEMORY;
    aco_fingerprint_noise(problem, -1, tail, head);
    const bool set =
        aco_noises_set(&problem->noises, turned ? head : tail, turned ? tail : head, noise);
    aco_fingerprint_noise(problem, 1, tail, head);
    if (!set) return ACO_NO_MEMORY;
    aco_sim_costs_changed(sim);
    return ACO_OK;
}

aco_status aco_sim_set_functions(aco_sim *sim, aco_functions functions) {
    aco_costing *costing = &sim->world.costing;
    if (!(functions.cost || functions.allowed || aco_costing_calls_out(costing))) return ACO_OK;
    if (sim->colony && aco_sim_traits(sim)->plain_costs) return ACO_PLAIN_COSTS;
    if (!aco_costing_reserve(costing, sim->world.problem->vertices)) return ACO_NO_MEMORY;
    costing->functions = functions;
    if (sim->colony) sim->colony->type->forget(sim->colony);
    aco_sim_costs_changed(sim);
    return ACO_OK;
}

void aco_sim_functions_changed(aco_sim *sim) {
    sim->world.problem->fingerprint.of_costs++;
    aco_sim_note_new_weights(sim);
}

/* ---- Weights ---- */

aco_status aco_sim_set_weight(aco_sim *sim, int tail, int head, double weight) {
    aco_problem *problem = sim->world.problem;
    aco_colony *colony = sim->colony;
    if (!problem->type->set_weight) return ACO_NO_WEIGHTS;
    if (weight < 0 && !aco_sim_traits(sim)->negative_weights) return ACO_NEGATIVE_WEIGHT;
    bool changed = false;
    aco_status status = aco_problem_set_weight(problem, tail, head, weight, &changed);
    if (!changed) return status;
    aco_environment_rebase(sim->environment, problem, tail, head);
    if (colony->type->weight_changed) colony->type->weight_changed(colony, tail, head);
    aco_sim_note_new_weights(sim);
    return status;
}

static aco_status follow_schedule(aco_sim *sim) {
    const aco_change *changes = NULL;
    int count = aco_schedule_due(&sim->schedule, sim->world.counters.iteration, &changes);
    if (count < 0) return ACO_OK;
    for (const aco_change *change = changes; change < changes + count; change++) {
        aco_status status = aco_sim_set_weight(sim, change->tail, change->head, change->weight);
        if (status) return status;
    }
    aco_schedule_advance(&sim->schedule);
    return ACO_OK;
}

aco_status aco_sim_schedule(aco_sim *sim, int64_t period, int sets, const int *ends,
                            aco_arcs arcs) {
    if (arcs.count && !aco_sim_has_weights(sim)) return ACO_NO_WEIGHTS;
    for (int a = 0; a < arcs.count; a++) {
        if (isnan(aco_sim_weight(sim, arcs.tail[a], arcs.head[a]))) return ACO_NO_ARC;
        if (arcs.weight[a] < 0 && !aco_sim_traits(sim)->negative_weights)
            return ACO_NEGATIVE_WEIGHT;
    }
    if (!aco_schedule_set(&sim->schedule, period, sets, ends, arcs, sim->world.counters.iteration))
        return ACO_NO_MEMORY;
    return follow_schedule(sim);
}

/* ---- Arcs, vertices and places ---- */

static aco_status reshape(aco_sim *sim, aco_reshaping change) {
    aco_problem *problem = sim->world.problem;
    aco_colony *colony = sim->colony;
    const int vertices = problem->vertices + !change.arcs, arcs = (int)problem->arcs + 1;
    if (!problem->type->reshape) return ACO_FIXED_SHAPE;
    if (!(colony->type->reserve(colony, vertices, arcs) &&
          aco_costing_reserve(&sim->world.costing, vertices) &&
          aco_environment_reserve(sim->environment, arcs)))
        return ACO_NO_MEMORY;
    aco_fingerprint_weight(problem, -1, change.tail, change.head);
    const bool reshaped = problem->type->reshape(problem, &change);
    aco_fingerprint_weight(problem, 1, change.tail, change.head);
    if (!reshaped) return ACO_NO_MEMORY;
    colony->type->reshaped(colony, change);
    aco_environment_reshaped(sim->environment, problem, change);
    problem->fingerprint.of_others += !change.arcs;
    problem->reshapings++;
    sim->rule_is_behind = true;
    aco_sim_costs_changed(sim);
    return ACO_OK;
}

aco_status aco_sim_add_arc(aco_sim *sim, int tail, int head, double weight) {
    if (weight < 0 && !aco_sim_traits(sim)->negative_weights) return ACO_NEGATIVE_WEIGHT;
    return reshape(sim, (aco_reshaping){.arcs = 1, .tail = tail, .head = head, .weight = weight});
}

bool aco_sim_is_scheduled(const aco_sim *sim, int tail, int head) {
    return aco_schedule_names(&sim->schedule, tail, head);
}

aco_status aco_sim_remove_arc(aco_sim *sim, int tail, int head) {
    if (isnan(aco_sim_weight(sim, tail, head))) return ACO_NO_ARC;
    if (aco_sim_is_scheduled(sim, tail, head)) return ACO_SCHEDULED_ARC;
    return reshape(sim, (aco_reshaping){.arcs = -1, .tail = tail, .head = head});
}

aco_status aco_sim_add_vertex(aco_sim *sim) { return reshape(sim, (aco_reshaping){0}); }

static aco_status move(aco_sim *sim, aco_moves moves) {
    aco_problem *problem = sim->world.problem;
    if (!aco_sim_points(sim)) return ACO_FIXED_SHAPE;
    aco_fingerprint_places(problem, -1, moves.vertex, moves.count);
    const bool moved = problem->type->move(problem, moves);
    aco_fingerprint_places(problem, 1, moves.vertex, moves.count);
    if (!moved) return ACO_NO_MEMORY;
    sim->colony->type->moved(sim->colony, moves);
    problem->reshapings++;
    aco_sim_note_new_weights(sim);
    return ACO_OK;
}

aco_status aco_sim_move_vertex(aco_sim *sim, int vertex, const double point[3]) {
    const aco_problem *problem = sim->world.problem;
    aco_status status = move(sim, (aco_moves){1, &vertex, point, false});
    for (int other = 0; !status && other < problem->vertices; other++)
        if (other != vertex) aco_environment_rebase(sim->environment, problem, vertex, other);
    return status;
}

const double *aco_sim_points(const aco_sim *sim) { return sim->world.problem->points; }

aco_shape aco_sim_shape(const aco_sim *sim) {
    const aco_problem *problem = sim->world.problem;
    return (aco_shape){problem->vertices, problem->arcs, problem->reshapings};
}

double aco_sim_original_weight(const aco_sim *sim, int tail, int head) {
    return sim->world.problem->type->original_weight(sim->world.problem, tail, head);
}

/* ---- Demands ---- */

double aco_sim_demand(const aco_sim *sim, int customer) {
    return aco_as_deliveries(sim->world.problem)->demand[customer];
}

void aco_sim_set_demand(aco_sim *sim, int customer, double demand) {
    aco_problem *problem = sim->world.problem;
    aco_search *search = aco_as_search(sim->colony);
    double *held = &aco_as_deliveries(problem)->demand[customer];
    if (*held == demand) return;
    aco_fingerprint_demand(problem, -1, customer, *held);
    aco_fingerprint_demand(problem, 1, customer, *held = demand);
    problem->reshapings++;
    search->construction->changes.demand_changed(search);
    aco_sim_note_new_weights(sim);
}

/* ---- Environments ---- */

static aco_status follow_environment(aco_sim *sim) {
    aco_environment *environment = sim->environment;
    aco_colony *colony = sim->colony;
    aco_status status;
    if (environment->kind == ACO_WEIGHTS) {
        const double least = aco_sim_traits(sim)->negative_weights ? -INFINITY : 0;
        status = aco_environment_reweigh(environment, sim->world.problem, least);
        if (colony->type->all_weights_changed) colony->type->all_weights_changed(colony);
    } else status = move(sim, aco_environment_moves(environment, sim->world.problem));
    if (!status) environment->due = sim->world.counters.evaluations + environment->period;
    aco_sim_note_new_weights(sim); /* a period ends even if chance has changed nothing */
    return status;
}

aco_status aco_sim_set_environment(aco_sim *sim, aco_environment_kind kind, double magnitude,
                                   int64_t period, uint64_t seed) {
    const aco_problem *problem = sim->world.problem;
    aco_environment *fresh = NULL;
    if (kind != ACO_STATIC) {
        if (!aco_sim_has_weights(sim)) return ACO_NO_WEIGHTS;
        if (kind != ACO_WEIGHTS && !problem->points) return ACO_FIXED_SHAPE;
        if (!(fresh = aco_environment_new(kind, problem, sim->environment, seed)))
            return ACO_NO_MEMORY;
        fresh->magnitude = magnitude;
        fresh->period = period;
        sim->measures = (aco_measures){0};
        sim->course.new_measures = true;
    }
    aco_environment_free(sim->environment);
    sim->environment = fresh;
    return fresh ? follow_environment(sim) : ACO_OK;
}

aco_status aco_sim_make_due_changes(aco_sim *sim) {
    const aco_environment *environment = sim->environment;
    aco_status status = follow_schedule(sim);
    if (status || !environment || sim->world.counters.evaluations < environment->due) return status;
    return follow_environment(sim);
}
