/* Arcs and vertices that come and go, and cities that move. */
#include "rules/rule.h"
#include "sim.h"

static aco_status reshape(aco_sim *sim, aco_reshaping change) {
    aco_problem *problem = sim->world.problem;
    aco_colony *colony = sim->colony;
    const int vertices = problem->vertices + !change.arcs, arcs = (int)problem->arcs + 1;
    if (!problem->type->reshape) return ACO_FIXED_SHAPE;
    if (change.arcs < 0) change.weight = aco_sim_weight(sim, change.tail, change.head);
    if (!(colony->type->reserve(colony, vertices, arcs) &&
          aco_costing_reserve(&sim->world.costing, vertices) &&
          aco_environment_reserve(sim->environment, arcs) &&
          problem->type->reshape(problem, &change)))
        return ACO_NO_MEMORY;
    colony->type->reshaped(colony, change);
    aco_environment_reshaped(sim->environment, problem, change);
    if (change.arcs) aco_course_weight(sim, change.arcs, change.tail, change.head, change.weight);
    else aco_course_vertex(sim);
    problem->edition++;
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

aco_status aco_sim_move(aco_sim *sim, aco_moves moves) {
    aco_problem *problem = sim->world.problem;
    if (!aco_sim_points(sim)) return ACO_FIXED_SHAPE;
    aco_course_places(sim, -1, moves);
    const bool moved = problem->type->move(problem, moves);
    aco_course_places(sim, 1, moves);
    if (!moved) return ACO_NO_MEMORY;
    sim->colony->type->moved(sim->colony, moves);
    problem->edition++;
    aco_sim_note_new_weights(sim);
    return ACO_OK;
}

aco_status aco_sim_move_vertex(aco_sim *sim, int vertex, const double point[3]) {
    const aco_problem *problem = sim->world.problem;
    aco_status status = aco_sim_move(sim, (aco_moves){1, &vertex, point, false});
    for (int other = 0; !status && other < problem->vertices; other++)
        if (other != vertex) aco_environment_rebase(sim->environment, problem, vertex, other);
    return status;
}

const double *aco_sim_points(const aco_sim *sim) { return sim->world.problem->points; }

aco_shape aco_sim_shape(const aco_sim *sim) {
    const aco_problem *problem = sim->world.problem;
    return (aco_shape){problem->vertices, problem->arcs, problem->edition};
}

double aco_sim_original_weight(const aco_sim *sim, int tail, int head) {
    return sim->world.problem->type->original_weight(sim->world.problem, tail, head);
}
