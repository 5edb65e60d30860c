#include "trails.h"

#include "../memory.h"

bool aco_trails_allocate(aco_trails *trails, int vertices, int arcs) {
    trails->vertices = vertices;
    trails->arcs = arcs;
    if (!(ACO_NEW(trails->first, vertices + 1) && ACO_NEW(trails->head, arcs) &&
          ACO_NEW(trails->twin, arcs) && ACO_NEW(trails->weight, arcs) &&
          ACO_NEW(trails->tau, arcs + 1) && ACO_NEW(trails->heuristic, arcs) &&
          ACO_NEW(trails->attraction, arcs)))
        return false;
    for (int a = 0; a < arcs; a++) trails->twin[a] = -1;
    return true;
}

void aco_trails_clear(aco_trails *trails) {
    free(trails->first);
    free(trails->head);
    free(trails->twin);
    free(trails->weight);
    free(trails->tau);
    free(trails->heuristic);
    free(trails->attraction);
    free(trails->far);
}

static void sum_far(aco_trails *trails, int v) {
    double total = 0;
    for (int a = trails->first[v] + ACO_NEAR; a < trails->first[v + 1] - trails->spare; a++)
        total += trails->attraction[a];
    trails->far[v] = total;
}

void aco_trails_sum_far(aco_trails *trails, int arc) { sum_far(trails, arc / trails->first[1]); }

static void refresh_exponential_row(aco_trails *trails, int v) {
    double top = -INFINITY;
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        if (trails->heuristic[a] > 0) top = aco_max(top, trails->tau[a]);
    for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
        trails->attraction[a] = aco_attraction(exp(trails->tau[a] - top), trails->heuristic[a]);
}

void aco_trails_refresh(aco_trails *trails) {
    const double *tau = trails->tau, *heuristic = trails->heuristic;
    double *attraction = trails->attraction;
    if (trails->exponential)
        for (int v = 0; v < trails->vertices; v++) refresh_exponential_row(trails, v);
    else if (trails->alpha == 1)
        for (int a = 0; a < trails->arcs; a++) attraction[a] = aco_attraction(tau[a], heuristic[a]);
    else { /* most arcs have decayed to one value, and a power is dear */
        double base = NAN, strength = 0;
        for (int a = 0; a < trails->arcs; a++) {
            if (tau[a] != base) strength = aco_power(base = tau[a], trails->alpha);
            attraction[a] = aco_attraction(strength, heuristic[a]);
        }
    }
    for (int v = 0; trails->far && v < trails->vertices; v++) sum_far(trails, v);
}

static double heuristic_of(const aco_trails *trails, double weight) {
    if (isinf(weight)) return 0;
    return aco_clamp(aco_power(aco_reciprocal(trails, weight), trails->beta), 1e-120, 1e120);
}

void aco_trails_reweigh(aco_trails *trails, int tail, int arc) {
    trails->heuristic[arc] = heuristic_of(trails, trails->weight[arc]);
    if (trails->exponential) refresh_exponential_row(trails, tail);
    else
        trails->attraction[arc] =
            aco_attraction(aco_power(trails->tau[arc], trails->alpha), trails->heuristic[arc]);
    if (trails->far) sum_far(trails, tail);
}

void aco_trails_set_beta(aco_trails *trails, double beta) {
    trails->beta = beta;
    for (int a = 0; a < trails->arcs; a++)
        trails->heuristic[a] = heuristic_of(trails, trails->weight[a]);
}

void aco_trails_evaporate(aco_trails *trails, double factor, double least) {
    double *tau = trails->tau;
    least = aco_max(least, ACO_LEAST_TAU);
    for (int a = 0; a <= trails->arcs; a++) tau[a] = aco_max(tau[a] * factor, least);
}
