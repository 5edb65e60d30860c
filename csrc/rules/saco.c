/* Simple ACO, as in Mahrueyan and Bhaya (2018), equations 2 and 3: evaporate, then deposit. */
#include "eigenant.h"

static bool update(aco_lesson *lesson) {
    aco_trails_evaporate(lesson->trails, 1 - lesson->settings->rho, 0);
    for (int i = 0; i < lesson->settings->ants; i++)
        aco_deposit(lesson->trails, &lesson->ants[i], aco_q_over_length(lesson, &lesson->ants[i]));
    aco_trails_refresh(lesson->trails);
    return true;
}

const aco_rule aco_saco = {
    .every_ant = true, .initial = aco_reciprocal_of_length, .after_iteration = update};
