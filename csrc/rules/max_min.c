/* MAX-MIN Ant System (Stuetzle and Hoos 2000): one solution deposits, pheromones stay within
 * bounds that follow the best cost, and trails that have converged are reset.
 *
 * In the hypercube (Dorigo, Zlochin, Meuleau and Birattari 2002), that solution moves its trails
 * towards 1 by rho, and the bounds are fixed. The run then depends only on the order of the costs.
 */
#include "rule.h"

enum { RESTARTS };
enum { RESTART_PATIENCE = 250, CONVERGENCE_CHECKS = 100 };
static const double P_BEST = 0.05, BRANCHING_CUTOFF = 0.05;
static const double EDITING_RATIO = 0.1; /* tau_min / tau_max, for ants that edit a shared tour */

typedef struct {
    int64_t age, stalled; /* iterations since the last reset, and since recent_best improved */
} state;

static bool has_local_search(const aco_context *context) {
    return context->settings->local_search || context->settings->hooks.improve;
}

/* tau_min / tau_max. Without local search, a converged colony rebuilds its best tour with
 * probability P_BEST. */
static double bound_ratio(const aco_context *context, int steps) {
    const aco_trails *trails = context->trails;
    if (has_local_search(context)) return 1.0 / (2 * steps);
    double right_choice = pow(P_BEST, 1.0 / steps);
    double choices = aco_max(1, (trails->first[1] - trails->spare) / 2.0);
    return aco_min(1, (1 - right_choice) / (choices * right_choice));
}

/* The iteration's best deposits, but at times the best since the last reset; with local search
 * ever more often, and in the end, once that stalls, the best of all. */
static const aco_solution *depositor(const aco_context *context, const state *s) {
    int period = 25;
    if (has_local_search(context))
        period = s->age < 25 ? 25 : s->age < 75 ? 5 : s->age < 125 ? 3 : s->age < 250 ? 2 : 1;
    if (s->age % period) return context->iteration_best;
    return period == 1 && s->stalled > 50 ? context->best : context->recent_best;
}

/* Whether no more arcs stand out from their rows than one tour has. */
static bool has_converged(const aco_trails *trails, int steps, double tau_min, double tau_max) {
    double cutoff = tau_min + BRANCHING_CUTOFF * (tau_max - tau_min);
    int strong = 0;
    for (int a = 0; a < trails->arcs; a++) strong += trails->tau[a] > cutoff;
    return strong <= steps * (trails->symmetric ? 2 : 1);
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    state *s = context->state;
    if (!aco_is_feasible(context->best)) return true;
    s->age++;
    s->stalled = context->recent_best_improved ? 0 : s->stalled + 1;

    const aco_solution *solution = depositor(context, s);
    const double rho = context->settings->rho;
    const bool in_hypercube = context->settings->rule->traits.unitless;
    double tau_max = in_hypercube ? 1 : aco_max(aco_quality(trails, context->best) / rho, 1e-140);
    const int steps = in_hypercube ? (int)aco_max(1, context->best->length) : trails->steps;
    double tau_min = tau_max * bound_ratio(context, steps);
    aco_trails_evaporate(trails, 1 - rho, 0);
    aco_deposit(trails, solution, in_hypercube ? rho : aco_quality(trails, solution));

    if (context->parameter[RESTARTS] && s->age % CONVERGENCE_CHECKS == 0 &&
        s->stalled > RESTART_PATIENCE && has_converged(trails, steps, tau_min, tau_max)) {
        *s = (state){0};
        aco_forget(context->recent_best);
        tau_min = tau_max;
    }
    for (int a = 0; a <= trails->arcs; a++)
        trails->tau[a] = aco_clamp(trails->tau[a], tau_min, tau_max);
    aco_trails_refresh(trails);
    return true;
}

/* ---- For ants that edit a shared tour ----
 *
 * A trail evaporates only when it leads an ant to a new edge, and gains if local search leaves it
 * in a tour. */

static double upper_bound(const aco_context *context) {
    const double cost =
        aco_is_feasible(context->best) ? context->best->cost.value : context->trails->greedy_cost;
    return aco_max(aco_reciprocal(context->trails, cost) / context->settings->rho, 1e-140);
}

static void set_within_bounds(aco_context *context, int arc, double tau) {
    const double tau_max = upper_bound(context);
    aco_trails_set(context->trails, arc, aco_clamp(tau, EDITING_RATIO * tau_max, tau_max));
}

static void after_try(aco_context *context, int arc) {
    set_within_bounds(context, arc, (1 - context->settings->rho) * context->trails->tau[arc]);
}

static void after_edit(aco_context *context, int arc, double cost) {
    set_within_bounds(context, arc,
                      context->trails->tau[arc] + aco_reciprocal(context->trails, cost));
}

static bool restarts(aco_context *context, int64_t stalled) {
    aco_trails *trails = context->trails;
    if (!context->parameter[RESTARTS] || stalled < trails->rows) return false;
    const double tau_max = upper_bound(context);
    for (int a = 0; a <= trails->arcs; a++) trails->tau[a] = tau_max;
    aco_trails_refresh(trails);
    return true;
}

static void transfer(aco_context *context, aco_archive *archive) {
    state *s = context->state;
    aco_archive_int64(archive, &s->age, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &s->stalled, 0, ACO_MOST_COUNTED);
}

const aco_rule aco_max_min = {
    .traits = {.name = "max-min", .parameters = {[RESTARTS] = "restarts"}},
    .state_size = sizeof(state),
    .initial = aco_settled_by_one_ant,
    .after_iteration = update,
    .after_try = after_try,
    .after_edit = after_edit,
    .restarts = restarts,
    .transfer = transfer,
};

static double at_the_top(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return 1;
}

const aco_rule aco_max_min_in_hypercube = {
    .traits = {.name = "max-min in the hypercube",
               .parameters = {[RESTARTS] = "restarts"},
               .unitless = true},
    .state_size = sizeof(state),
    .initial = at_the_top,
    .after_iteration = update,
    .transfer = transfer,
};
