/* Ant Colony System (Dorigo and Gambardella 1997). An ant never comes back to its own arcs, so
 * updating them after its walk is the same as updating each as it is crossed. */
#include "colony_system.h"

double aco_tau0(const aco_lesson *lesson, double weight) {
    (void)weight;
    return aco_reciprocal(lesson->trails, lesson->trails->greedy_cost) / lesson->trails->vertices;
}

static void blend(aco_trails *trails, const aco_solution *solution, double rate, double target,
                  double least) {
    for (int i = 0; i < solution->length; i++) {
        int arc = solution->arc[i];
        if (arc < 0) continue;
        aco_trails_set(trails, arc, aco_max(least, (1 - rate) * trails->tau[arc] + rate * target));
    }
}

void aco_local_update(aco_lesson *lesson, const aco_solution *walk, double least) {
    blend(lesson->trails, walk, lesson->settings->xi, aco_tau0(lesson, 0), least);
}

static void update_locally(aco_lesson *lesson, const aco_solution *walk) {
    aco_local_update(lesson, walk, 0);
}

static bool update_globally(aco_lesson *lesson) {
    if (aco_is_feasible(lesson->best))
        blend(lesson->trails, lesson->best, lesson->settings->rho,
              aco_quality(lesson->trails, lesson->best), 0);
    return true;
}

const aco_rule aco_colony_system = {
    .initial = aco_tau0, .after_walk = update_locally, .after_iteration = update_globally};
