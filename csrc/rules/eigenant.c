/* Improved EigenAnt (Mahrueyan and Bhaya 2018, equation 13); EigenAnt is alpha = alpha2 = 1.
 * Only the arcs that the ant chose evaporate. */
#include "eigenant.h"

#include "../memory.h"

typedef struct {
    double *powered; /* tau ^ alpha2, by arc */
} state;

static void note_pheromone(aco_lesson *lesson, int arc) {
    double powered = aco_power(lesson->trails->tau[arc], lesson->settings->alpha2);
    ((state *)lesson->state)->powered[arc] = aco_attraction(powered, 1);
}

static bool start(aco_lesson *lesson) {
    if (!ACO_NEW(((state *)lesson->state)->powered, lesson->trails->arcs)) return false;
    for (int a = 0; a < lesson->trails->arcs; a++) note_pheromone(lesson, a);
    return true;
}

static void clear(aco_lesson *lesson) { free(((state *)lesson->state)->powered); }

static bool update(aco_lesson *lesson, const aco_solution *solution) {
    aco_trails *trails = lesson->trails;
    const double *powered = ((state *)lesson->state)->powered;
    const double reward = aco_q_over_length(lesson, solution), kept = 1 - lesson->settings->rho;
    for (int i = 0; i < solution->length; i++) {
        int v = solution->vertex[i], arc = solution->arc[i];
        if (arc < 0) continue;
        double total = 0;
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            total += trails->heuristic[a] > 0 ? powered[a] : 0;
        aco_trails_set(trails, arc, kept * trails->tau[arc] + reward * (powered[arc] / total));
        note_pheromone(lesson, arc);
    }
    return true;
}

const aco_rule aco_eigenant = {
    .state_size = sizeof(state),
    .directed = true,
    .initial = aco_reciprocal_of_length,
    .start = start,
    .clear = clear,
    .after_arrival = update,
    .overwritten = note_pheromone,
    .reassigned = note_pheromone,
};
