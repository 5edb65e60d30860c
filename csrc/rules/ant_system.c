/* Ant System and its elitist, iteration-best and global-best forms: the generic update of Dorigo,
 * Zlochin, Meuleau and Birattari (2002), section 3, which deposits and then evaporates. The forms
 * differ only in the weight that they give each reference set. */
#include "rule.h"

/* What the deposits of greedy solutions would settle at. */
static double initial(const aco_lesson *lesson, double weight) {
    (void)weight;
    const aco_settings *s = lesson->settings;
    double deposits = s->every_ant * s->ants + s->iteration_best + s->global_best;
    return deposits / s->rho * aco_reciprocal(lesson->trails, lesson->trails->greedy_cost);
}

static void reward(aco_trails *trails, const aco_solution *solution, double weight) {
    if (weight > 0) aco_deposit(trails, solution, weight * aco_quality(trails, solution));
}

static bool update(aco_lesson *lesson) {
    const aco_settings *s = lesson->settings;
    for (int i = 0; i < s->ants; i++) reward(lesson->trails, &lesson->ants[i], s->every_ant);
    reward(lesson->trails, lesson->iteration_best, s->iteration_best);
    reward(lesson->trails, lesson->best, s->global_best);
    aco_trails_evaporate(lesson->trails, 1 - s->rho, 0);
    aco_trails_refresh(lesson->trails);
    return true;
}

const aco_rule aco_ant_system = {.every_ant = true, .initial = initial, .after_iteration = update};
