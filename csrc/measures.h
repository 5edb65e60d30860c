/* How well a colony follows a problem that changes, by the cost b of its solution after each
 * iteration. A period is the iterations from one change to the next. */
#ifndef ACO_MEASURES_H
#define ACO_MEASURES_H

#include "base/archive.h"

typedef struct {
    int64_t iterations, changes;
    double latest;                        /* b */
    double total, at_ends, of_robustness; /* sums: over iterations, and over changes */
} aco_measures;

/* The ratio of two costs has no meaning if one is negative, or if both are infinite. */
static inline double aco_robustness(double before, double after) {
    if (before < 0 || after < 0 || (isinf(before) && isinf(after))) return NAN;
    return after <= before ? 1 : before / after;
}

static inline void aco_measures_note(aco_measures *measures, double b, bool changed,
                                     bool maximises) {
    if (changed && measures->iterations) {
        measures->changes++;
        measures->at_ends += measures->latest;
        measures->of_robustness +=
            maximises ? aco_robustness(b, measures->latest) : aco_robustness(measures->latest, b);
    }
    measures->iterations++;
    measures->total += measures->latest = b;
}

void aco_measures_transfer(aco_measures *measures, aco_archive *archive);
/* The mean number of a vertex's arcs whose pheromone stands out from the least, of the vertices
 * that have any. The last `spare` of each row do not count. */
double aco_branching(const double *tau, const int *first, int vertices, int spare);

#endif
