/* The main loop: iterate until the caller has something to do. */
#include "rules/rule.h"
#include "sim.h"

static const double SLICE_SECONDS = 0.05;
/* Reading the clock costs as much as a small iteration, so it waits for this much work. */
enum { CLOCK_STEPS = 1 << 14, ITERATION_STEPS = 16 };

/* `news` says whether solutions or weights can have changed since the rule last failed. */
static aco_status check_rule(aco_sim *sim, const aco_stop *stop, bool news, bool *holds) {
    const aco_counters *counters = &sim->world.counters;
    aco_status status = ACO_OK;
    if (stop->kind == ACO_STOP_ITERATION) {
        *holds = counters->iteration >= stop->count;
    } else if (stop->kind == ACO_STOP_EVALUATIONS) {
        *holds = counters->evaluations >= stop->count;
    } else if (stop->kind == ACO_STOP_STAGNATION) {
        *holds = counters->iteration - counters->last_update >= stop->count;
    } else if (stop->kind == ACO_STOP_PHEROMONE) {
        double tau = aco_sim_pheromone(sim, stop->tail, stop->head);
        *holds = tau < stop->low || tau > stop->high;
    } else if (news && stop->kind == ACO_STOP_COST) {
        status = aco_sim_update_costs(sim);
        *holds = aco_bar(aco_sim_true_cost(sim, stop->begin)) <=
                 aco_signed(sim->world.problem, stop->high);
    } else if (news && stop->kind == ACO_STOP_SHORTEST) {
        *holds = true;
        for (int v = stop->end - 1; *holds && v >= stop->begin; v--)
            status = aco_sim_is_shortest(sim, v, holds);
    }
    return status;
}

static aco_status check_end(aco_sim *sim, const aco_plan *plan, bool news, double now,
                            unsigned *events) {
    const aco_counters *counters = &sim->world.counters;
    bool holds = false;
    for (int i = 0; i < plan->stop_count && !holds; i++) {
        aco_status status = check_rule(sim, &plan->stops[i], news, &holds);
        if (status) return status;
    }
    if (holds) *events = ACO_EVENT_STOP;
    else if (counters->iteration >= plan->last_iteration ||
             counters->evaluations >= plan->last_evaluation || now >= plan->deadline)
        *events = ACO_EVENT_LIMIT;
    return ACO_OK;
}

/* Pauses before an iteration, if the caller or its rule has yet to learn of a change. A rule hears
 * also of changes from before the first iteration, and of those that the caller makes in reply. */
static unsigned changes_to_report(aco_sim *sim) {
    unsigned events = sim->rule_is_behind ? ACO_EVENT_RULE_CHANGE : 0;
    if (!sim->announced && sim->world.counters.iteration) {
        sim->announced = true;
        events = ACO_EVENT_CHANGE | ACO_EVENT_RULE_CHANGE;
    }
    return sim->colony->settings.hooks.listens ? events : events & ACO_EVENT_CHANGE;
}

/* A cost function that fails cuts the iteration short, and what it was to cost is costed again. */
static aco_status send_ants(aco_sim *sim, bool *updated) {
    aco_costing *costing = &sim->world.costing;
    aco_status status = aco_sim_settle_costs(sim);
    if (!status) status = sim->colony->type->iterate(sim->colony, updated);
    if (*updated) sim->shortest = -1;
    if (!costing->failed) return status;
    sim->stale = sim->draws_due = true;
    costing->failed = false;
    return ACO_CALLER_FAILED;
}

static void count_iteration(aco_sim *sim, int64_t ants, bool updated) {
    aco_counters *counters = &sim->world.counters;
    const int vertex = aco_sim_followed_vertex(sim);
    counters->iteration++;
    if (updated) counters->last_update = counters->iteration;
    if (vertex >= 0)
        aco_measures_note(&sim->measures, aco_sim_cost(sim, vertex), sim->changed,
                          sim->world.problem->maximises);
    if (sim->course.recording) aco_course_note(sim, ants, updated);
    sim->changed = sim->announced = false;
}

static aco_status iterate(aco_sim *sim, const aco_plan *plan, bool *news, unsigned *events) {
    const aco_counters *counters = &sim->world.counters;
    const int64_t evaluations = counters->evaluations;
    aco_status status = aco_sim_make_due_changes(sim);
    if (status) return status;
    if (plan->report_changes && sim->changed && (*events = changes_to_report(sim))) return ACO_OK;
    if (sim->course.recording && !aco_course_reserve(sim)) return ACO_NO_MEMORY;
    bool updated = false;
    *news = sim->draws_due || sim->world.costing.special;
    if ((status = send_ants(sim, &updated))) return status;
    if (aco_watch_cut(&sim->world.pool.watch)) {
        *events = ACO_EVENT_LIMIT;
        return ACO_OK;
    }
    count_iteration(sim, counters->evaluations - evaluations, updated);
    *news |= updated;
    if (sim->colony->settings.hooks.listens) *events |= ACO_EVENT_ANTS;
    if (updated && plan->report_updates) *events |= ACO_EVENT_UPDATE;
    if (plan->interval == 1 || (plan->interval && counters->iteration % plan->interval == 0))
        *events |= ACO_EVENT_INTERVAL;
    return ACO_OK;
}

aco_status aco_sim_run(aco_sim *sim, const aco_plan *plan, unsigned *events) {
    const aco_counters *counters = &sim->world.counters;
    double now = aco_now(), slice_end = now + SLICE_SECONDS;
    aco_watch_start(&sim->world.pool.watch, plan, now);
    *events = 0;
    bool news = true;
    for (int64_t work = 0; now < slice_end;) {
        int64_t before = counters->steps + counters->evaluations;
        aco_status status = check_end(sim, plan, news, now, events);
        if (!status && !*events) status = iterate(sim, plan, &news, events);
        if (status || *events) return status;

        /* Iterations that walk little may still update many pheromones or weights. */
        work += counters->steps + counters->evaluations - before + ITERATION_STEPS;
        work +=
            aco_costing_calls_out(&sim->world.costing) ? CLOCK_STEPS : sim->world.problem->arcs / 4;
        if (work >= CLOCK_STEPS) {
            work = 0;
            now = aco_now();
        }
    }
    return ACO_OK;
}
