/* What a user puts into a search: choices, improved solutions, and solutions from elsewhere.
 *
 * A construction asks aco_search_ask_choice at each step if there is a hook for that. Whole
 * solutions come as answers, which the caller has checked, and `adopt` gives them their arcs. An
 * offered solution is also walked again by the first ant of the next iteration. So every rule
 * learns from it as it would from an ant's. */
#include "sim.h"
#include "steps.h"

void aco_sim_set_hooks(aco_sim *sim, aco_hooks hooks) { sim->colony->settings.hooks = hooks; }

/* ---- Choices ---- */

int aco_search_ask_choice(const aco_search *search, const aco_solution *ant, int so_far, int row,
                          const double *open) {
    const aco_trails *trails = &search->trails;
    const aco_hooks *hooks = &search->colony.settings.hooks;
    aco_world *world = search->colony.world;
    const aco_options *room = &search->options;
    const bool is_length = trails->by_savings && !trails->problem->heuristic;
    int count = 0, chosen = -1;
    for (int a = trails->first[row]; a < trails->first[row + 1] - trails->spare; a++) {
        if (!(open[trails->head[a]] * trails->heuristic[a] > 0)) continue;
        room->arc[count] = a;
        room->head[count] = trails->head[a];
        room->tau[count] = trails->tau[a] / aco_search_scale(search);
        const double eta = aco_trails_eta(trails, row, a);
        room->eta[count++] = is_length ? eta * trails->unit : eta / trails->unit;
    }
    const aco_choice choice = {
        (int)(ant - search->ants), so_far, count, ant->answer, room->head, room->tau, room->eta};
    if (!count || !aco_world_begin_call(world)) return -1;
    return aco_world_end_call(world, hooks->choose(hooks->context, &choice, &chosen))
               ? room->arc[chosen]
               : -1;
}

bool aco_search_reserve_options(aco_search *search) {
    aco_options *room = &search->options;
    const int most = search->trails.problem->vertices;
    if (most <= room->capacity) return true;
    if (!(ACO_RESIZE(room->arc, most) && ACO_RESIZE(room->head, most) &&
          ACO_RESIZE(room->tau, most) && ACO_RESIZE(room->eta, most)))
        return false;
    room->capacity = most;
    return true;
}

/* ---- Whole solutions ---- */

/* Returns whether the answer is a solution. Its cost is left to the caller. */
static bool adopt(const aco_search *search, aco_solution *solution, const int *answer, int count) {
    const aco_problem *problem = search->trails.problem;
    if (problem->steps) return aco_steps_adopt(search, solution, answer, count);
    if (count < 1 || count > aco_longest_walk(problem)) return false;
    memmove(solution->answer, answer, (size_t)count * sizeof *answer);
    solution->length = count - !(problem->closed && count > 1);
    if (solution->length == count) solution->answer[count] = solution->answer[0];
    for (int i = 0; i < solution->length; i++) solution->arc[i] = -1;
    return search->construction->look_up(search, search->workspaces, solution);
}

double aco_search_ask_improvement(const aco_search *search, aco_solution *ant) {
    const aco_hooks *hooks = &search->colony.settings.hooks;
    aco_world *world = search->colony.world;
    if (search->rule->traits.revisits && search->construction->ants.straighten)
        search->construction->ants.straighten(search->workspaces, ant);
    aco_ant better = {NAN, aco_answer_size(world->problem, ant->length), ant->answer};
    const bool improved = aco_world_begin_call(world) &&
                          aco_world_end_call(world, hooks->improve(hooks->context, &better)) &&
                          adopt(search, ant, better.answer, better.count);
    return improved ? NAN : INFINITY;
}

/* The measures and the course take the new best for that iteration's, if it had the same problem.
 */
static aco_status count_with_last_iteration(aco_sim *sim) {
    aco_measures *measures = &sim->measures;
    if (sim->changed || !measures->iterations) return ACO_OK;
    const double cost = aco_sim_cost(sim, aco_sim_followed_vertex(sim));
    if (isfinite(measures->latest)) measures->total += cost - measures->latest;
    measures->latest = cost;
    if (!sim->course.recording) return ACO_OK;
    if (!aco_course_reserve(sim)) return ACO_NO_MEMORY;
    aco_course_note(sim, sim->course.last_ants, true);
    return ACO_OK;
}

static aco_status keep_if_better(aco_sim *sim, aco_search *search, aco_solution *offer,
                                 bool *kept) {
    aco_costing *costing = &sim->world.costing;
    aco_search_cost(search, offer, NAN);
    if (costing->failed) {
        costing->failed = false;
        return ACO_CALLER_FAILED;
    }
    if (!(*kept = aco_keep_if_shorter(search->context.best, offer))) return ACO_OK;
    aco_copy_solution(search->context.recent_best, offer);
    if (search->iterating->take_offer) search->iterating->take_offer(search);
    search->offered = true;
    sim->world.counters.last_update = sim->world.counters.iteration;
    sim->shortest = -1;
    return count_with_last_iteration(sim);
}

aco_status aco_sim_offer(aco_sim *sim, const int *answer, int count, bool *kept) {
    aco_search *search = aco_as_search(sim->colony);
    aco_solution offer;
    *kept = false;
    if (!search) return ACO_NO_SEARCH_COLONY;
    aco_status status = aco_sim_settle_costs(sim);
    if (status) return status;
    if (!(aco_search_ensure_workspaces(search, 1) && aco_solution_init(search, &offer)))
        return ACO_NO_MEMORY;
    status = adopt(search, &offer, answer, count) ? keep_if_better(sim, search, &offer, kept)
                                                  : ACO_NO_SOLUTION;
    aco_solution_clear(&offer);
    return status;
}

bool aco_sim_has_offer(const aco_sim *sim) {
    const aco_search *search = aco_as_search(sim->colony);
    return search && search->offered;
}

void aco_sim_restore_offer(aco_sim *sim) {
    aco_search *search = aco_as_search(sim->colony);
    if (search) search->offered = true;
}
