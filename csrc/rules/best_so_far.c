/* The MMAS of runtime theory (Neumann, Sudholt and Witt 2009): the best solution so far moves its
 * trails towards 1 by rho and all others towards 0, within fixed bounds. MMAS* accepts no ties. */
#include "base/vector.h"
#include "problems/steps.h"
#include "rule.h"

enum { TAU_MIN, TAU_MAX, ACCEPT_TIES };

static double initial(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return 0.5;
}

/* The whole update for rows of two arcs and an alpha of 1, in loops that a compiler can vectorise.
 * `chosen` has the best solution's arc in each row. */
ACO_VECTORISED static void update_pairs(aco_trails *trails, const int *restrict chosen, double rho,
                                        double low, double high) {
    const size_t rows = (size_t)trails->rows;
    const double *restrict heuristic = trails->heuristic;
    double *restrict tau = trails->tau, *restrict attraction = trails->attraction;
    int *restrict is_chosen = trails->notes;
    for (size_t row = 0; row < rows; row++) {
        is_chosen[2 * row] = ~chosen[row] & 1;
        is_chosen[2 * row + 1] = chosen[row] & 1;
    }
    for (size_t a = 0; a < 2 * rows; a++) {
        tau[a] = aco_clamp(tau[a] * (1 - rho) + rho * is_chosen[a], low, high);
        attraction[a] = tau[a] * heuristic[a]; /* their limits keep it within range */
    }
}

static bool chooses_from_pairs(const aco_trails *trails) {
    const struct aco_steps *steps = trails->problem->steps;
    return steps && !steps->row_of && !steps->shuffled && trails->choices == 2;
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    aco_solution *best = context->best;
    if (!aco_is_feasible(best)) return true;
    if (context->parameter[ACCEPT_TIES] && !aco_shorter(best->cost, context->iteration_best->cost))
        aco_copy_solution(best, context->iteration_best);

    const double rho = context->settings->rho, high = context->parameter[TAU_MAX],
                 low = aco_max(context->parameter[TAU_MIN], ACO_LEAST_TAU);
    if (chooses_from_pairs(trails) && trails->alpha == 1) {
        update_pairs(trails, best->arc, rho, low, high);
        return true;
    }
    aco_trails_evaporate(trails, 1 - rho, 0);
    aco_deposit(trails, best, rho);
    for (int a = 0; a <= trails->arcs; a++) trails->tau[a] = aco_clamp(trails->tau[a], low, high);
    aco_trails_refresh(trails);
    return true;
}

const aco_rule aco_best_so_far = {
    .traits = {.name = "best so far in the hypercube",
               .parameters = {[TAU_MIN] = "tau_min",
                              [TAU_MAX] = "tau_max",
                              [ACCEPT_TIES] = "accept_ties"},
               .unitless = true},
    .note_size = sizeof(int),
    .initial = initial,
    .after_iteration = update,
};
