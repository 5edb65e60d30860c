/* Ant System and its elitist, iteration-best and global-best forms: the generic update of Dorigo,
 * Zlochin, Meuleau and Birattari (2002), section 3, which deposits and then evaporates. The forms
 * differ only in the weight that they give each reference set. */
#include "rule.h"

enum { EVERY_ANT, ITERATION_BEST, GLOBAL_BEST };

/* What the deposits of greedy solutions would settle at. */
static double initial(const aco_context *context, double weight) {
    (void)weight;
    const aco_settings *s = context->settings;
    const double *p = context->parameter;
    double deposits = p[EVERY_ANT] * s->ants + p[ITERATION_BEST] + p[GLOBAL_BEST];
    return deposits / s->rho * aco_greedy_quality(context->trails);
}

static void reward(aco_trails *trails, const aco_solution *solution, double weight) {
    if (weight > 0) aco_deposit(trails, solution, weight * aco_quality(trails, solution));
}

static bool update(aco_context *context) {
    const aco_settings *s = context->settings;
    const double *p = context->parameter;
    for (int i = 0; i < s->ants; i++) reward(context->trails, &context->ants[i], p[EVERY_ANT]);
    reward(context->trails, context->iteration_best, p[ITERATION_BEST]);
    reward(context->trails, context->best, p[GLOBAL_BEST]);
    aco_trails_evaporate(context->trails, 1 - s->rho, 0);
    aco_trails_refresh(context->trails);
    return true;
}

const aco_rule aco_ant_system = {
    .traits = {.name = "ant-system",
               .parameters = {[EVERY_ANT] = "every_ant",
                              [ITERATION_BEST] = "iteration_best",
                              [GLOBAL_BEST] = "global_best"}},
    .every_ant = true,
    .initial = initial,
    .after_iteration = update,
};
