/* Improved EigenAnt (Mahrueyan and Bhaya 2018, equation 13); EigenAnt is alpha = alpha2 = 1.
 * Only the arcs that the ant chose evaporate. */
#include "eigenant.h"

enum { Q, ALPHA2 };

/* The note on an arc is tau ^ alpha2. */
static void note_pheromone(aco_context *context, int arc) {
    double *powered = context->trails->notes;
    powered[arc] =
        aco_attraction(aco_power(context->trails->tau[arc], context->parameter[ALPHA2]), 1);
}

static bool start(aco_context *context) {
    for (int a = 0; a < context->trails->arcs; a++) note_pheromone(context, a);
    return true;
}

static bool update(aco_context *context, const aco_solution *solution) {
    aco_trails *trails = context->trails;
    const double *powered = trails->notes;
    const double reward = aco_q_over_length(trails, context->parameter[Q], solution);
    const double kept = 1 - context->settings->rho;
    for (int i = 0; i < solution->length; i++) {
        int v = solution->row[i], arc = solution->arc[i];
        if (arc < 0) continue;
        double total = 0;
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            total += trails->heuristic[a] > 0 ? powered[a] : 0;
        aco_trails_set(trails, arc, kept * trails->tau[arc] + reward * (powered[arc] / total));
        note_pheromone(context, arc);
    }
    return true;
}

static void transfer(aco_context *context, aco_archive *archive) {
    aco_archive_reals(archive, context->trails->notes, context->trails->arcs, 0, DBL_MAX);
}

const aco_rule aco_eigenant = {
    .traits = {.name = "eigenant",
               .parameters = {[Q] = "q", [ALPHA2] = "alpha2"},
               .directed = true},
    .note_size = sizeof(double),
    .initial = aco_reciprocal_of_length,
    .start = start,
    .after_arrival = update,
    .overwritten = note_pheromone,
    .reassigned = note_pheromone,
    .transfer = transfer,
};
