/* The conventions of Mahrueyan and Bhaya (2018), which SACO and EigenAnt share. */
#ifndef ACO_EIGENANT_H
#define ACO_EIGENANT_H

#include "rule.h"

static inline double aco_reciprocal_of_length(const aco_context *context, double weight) {
    /* An arc that starts closed needs a trail for the day that it opens. */
    return isinf(weight) ? aco_greedy_quality(context->trails)
                         : aco_reciprocal(context->trails, weight);
}

/* Q / L. The paper's Q is its number of layers, so 0 stands for the solution's number of arcs. */
static inline double aco_q_over_length(const aco_trails *trails, double q,
                                       const aco_solution *solution) {
    return (q > 0 ? q : solution->length) * aco_quality(trails, solution);
}

#endif
