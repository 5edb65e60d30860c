/* Ant Colony System (Dorigo and Gambardella 1997). An ant never comes back to its own arcs, so
 * updating them after its walk is the same as updating each as it is crossed. */
#include "colony_system.h"

enum { XI };

double aco_tau0(const aco_context *context, double weight) {
    (void)weight;
    return aco_greedy_quality(context->trails) / context->trails->steps;
}

static void blend(aco_trails *trails, const aco_solution *solution, double rate, double target,
                  double least) {
    for (int i = 0; i < solution->length; i++) {
        int arc = solution->arc[i];
        if (arc < 0) continue;
        aco_trails_set(trails, arc, aco_max(least, (1 - rate) * trails->tau[arc] + rate * target));
    }
}

void aco_local_update(aco_context *context, const aco_solution *walk, double xi, double least) {
    blend(context->trails, walk, xi, aco_tau0(context, 0), least);
}

static void update_locally(aco_context *context, const aco_solution *walk) {
    aco_local_update(context, walk, context->parameter[XI], 0);
}

static bool update_globally(aco_context *context) {
    if (aco_is_feasible(context->best))
        blend(context->trails, context->best, context->settings->rho,
              aco_quality(context->trails, context->best), 0);
    return true;
}

const aco_rule aco_colony_system = {
    .traits = {.name = "colony-system", .parameters = {[XI] = "xi"}},
    .initial = aco_tau0,
    .after_walk = update_locally,
    .after_iteration = update_globally,
};
