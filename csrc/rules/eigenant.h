/* The conventions of Mahrueyan and Bhaya (2018), which SACO and EigenAnt share. */
#ifndef ACO_EIGENANT_H
#define ACO_EIGENANT_H

#include "rule.h"

static inline double aco_reciprocal_of_length(const aco_lesson *lesson, double weight) {
    /* An arc that starts closed needs a trail for the day that it opens. */
    return aco_reciprocal(lesson->trails, isinf(weight) ? lesson->trails->greedy_cost : weight);
}

/* Q / L. The paper's Q is its number of layers, so 0 stands for the solution's number of arcs. */
static inline double aco_q_over_length(const aco_lesson *lesson, const aco_solution *solution) {
    double q = lesson->settings->q > 0 ? lesson->settings->q : solution->length;
    return q * aco_quality(lesson->trails, solution);
}

#endif
