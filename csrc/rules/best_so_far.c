/* The MMAS of runtime theory (Neumann, Sudholt and Witt 2009): the best solution so far moves its
 * trails towards 1 by rho and all others towards 0, within fixed bounds. MMAS* accepts no ties. */
#include "rule.h"

enum { TAU_MIN, TAU_MAX, ACCEPT_TIES };

static double initial(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return 0.5;
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    aco_solution *best = context->best;
    if (!aco_is_feasible(best)) return true;
    if (context->parameter[ACCEPT_TIES] && !aco_shorter(best->cost, context->iteration_best->cost))
        aco_copy_solution(best, context->iteration_best);

    const double rho = context->settings->rho, low = context->parameter[TAU_MIN],
                 high = context->parameter[TAU_MAX];
    aco_trails_evaporate(trails, 1 - rho, 0);
    aco_deposit(trails, best, rho);
    for (int a = 0; a <= trails->arcs; a++) trails->tau[a] = aco_clamp(trails->tau[a], low, high);
    aco_trails_refresh(trails);
    return true;
}

const aco_rule aco_best_so_far = {
    .traits = {.name = "best so far in the hypercube",
               .parameters =
                   {[TAU_MIN] = "tau_min", [TAU_MAX] = "tau_max", [ACCEPT_TIES] = "accept_ties"},
               .unitless = true},
    .initial = initial,
    .after_iteration = update,
};
