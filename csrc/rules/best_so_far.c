/* The MMAS of runtime theory (Neumann, Sudholt and Witt 2009): the best solution so far moves its
 * trails towards 1 by rho and all others towards 0, within fixed bounds. MMAS* accepts no ties. */
#include "base/vector.h"
#include "rule.h"

enum { TAU_MIN, TAU_MAX, ACCEPT_TIES };

static double initial(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return 0.5;
}

ACO_VECTORISED static void move_all(double *restrict tau, double *restrict gain, int arcs,
                                    double kept, double low, double high) {
    for (int a = 0; a < arcs; a++) {
        tau[a] = aco_clamp(tau[a] * kept + gain[a], low, high);
        gain[a] = 0;
    }
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    aco_solution *best = context->best;
    if (!aco_is_feasible(best)) return true;
    if (context->parameter[ACCEPT_TIES] && !aco_shorter(best->cost, context->iteration_best->cost))
        aco_copy_solution(best, context->iteration_best);

    const double rho = context->settings->rho, *p = context->parameter;
    double *gain = trails->notes;
    for (int i = 0; i < best->length; i++)
        if (best->arc[i] >= 0) gain[best->arc[i]] = rho;
    move_all(trails->tau, gain, trails->arcs, 1 - rho, aco_max(p[TAU_MIN], ACO_LEAST_TAU), p[TAU_MAX]);
    aco_trails_refresh(trails);
    return true;
}

const aco_rule aco_best_so_far = {
    .traits = {.name = "best so far in the hypercube",
               .parameters =
                   {[TAU_MIN] = "tau_min", [TAU_MAX] = "tau_max", [ACCEPT_TIES] = "accept_ties"},
               .directed = true, .unitless = true},
    .note_size = sizeof(double), /* its gain, which is 0 between iterations */
    .initial = initial,
    .after_iteration = update,
};
