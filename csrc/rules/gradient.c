/* Stochastic gradient ascent, and the cross-entropy method by several gradient steps: Dorigo,
 * Zlochin, Meuleau and Birattari (2002), equations 5 and 16, with F = exp and so G = 1. Their
 * step size alpha_t is `step` over the iteration's total quality, so it needs no scale. */
#include "base/memory.h"
#include "quality.h"

enum { QUANTILE, STEP, STEPS, STANDARDISE };

static double initial(const aco_context *context, double weight) {
    (void)context, (void)weight;
    return 0;
}

/* One step's part of weight * grad ln P(solution): the chosen arc gains 1, and each arc that was
 * considered loses its probability. A step that was no random choice has no gradient. */
static void add_gradient(const aco_trails *trails, int row, int arc, const double *open,
                         double weight) {
    double *gradient = trails->notes, total = 0;
    const int begin = trails->first[row], end = trails->first[row + 1] - trails->spare;
    if (arc >= end || !open[trails->head[arc]] || !trails->attraction[arc]) return;
    for (int a = begin; a < end; a++) total += open[trails->head[a]] * trails->attraction[a];
    for (int a = begin; a < end; a++)
        gradient[a] -= open[trails->head[a]] * weight * (trails->attraction[a] / total);
    gradient[arc] += weight;
}

/* Not the paper's: each quality becomes its distance from the mean, in standard deviations, over
 * the number of ants. Worse ants then push away, and steps do not fade as costs draw together. */
static void standardise(double *shares, int ants) {
    double mean = 0, variance = 0;
    for (int i = 0; i < ants; i++) mean += shares[i] / ants;
    for (int i = 0; i < ants; i++) variance += (shares[i] - mean) * (shares[i] - mean) / ants;
    const bool alike = sqrt(variance) <= 1e-12 * mean; /* but for rounding */
    for (int i = 0; i < ants; i++)
        shares[i] = alike ? 0 : (shares[i] - mean) / sqrt(variance) / ants;
}

static bool update(aco_context *context) {
    const aco_settings *settings = context->settings;
    const double *p = context->parameter;
    aco_trails *trails = context->trails;
    double *gradient = trails->notes, *shares = aco_quality_shares(context, p[QUANTILE]);
    if (!shares) return false;
    if (p[STANDARDISE] && settings->ants > 1) standardise(shares, settings->ants);
    for (int k = 0; k < p[STEPS]; k++) {
        for (int i = 0; i < settings->ants; i++)
            if (shares[i] != 0) aco_retrace(context, &context->ants[i], add_gradient, shares[i]);
        for (int a = 0; a < trails->arcs; a++) {
            aco_trails_write(trails, a, trails->tau[a] + p[STEP] * gradient[a]);
            gradient[a] = 0;
        }
        aco_trails_refresh(trails);
    }
    free(shares);
    return true;
}

const aco_rule aco_gradient = {
    .traits = {.name = "gradient",
               .parameters = {[QUANTILE] = "quantile",
                              [STEP] = "step",
                              [STEPS] = "steps",
                              [STANDARDISE] = "standardise"},
               .exponential = true,
               .unitless = true},
    .note_size = sizeof(double), /* the gradient, which is 0 between iterations */
    .every_ant = true,
    .initial = initial,
    .after_iteration = update,
};
