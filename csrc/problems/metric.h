/* Distances between points of three coordinates, as TSPLIB (Reinelt 1991) defines them. */
#ifndef ACO_METRIC_H
#define ACO_METRIC_H

#include <math.h>

#include "aco.h"

__attribute__((pure)) double aco_rarer_distance(aco_metric metric, const double *a,
                                                const double *b);

static inline double aco_metric_distance(aco_metric metric, const double *a, const double *b) {
    if (metric != ACO_EUC && metric != ACO_EUCLIDEAN) return aco_rarer_distance(metric, a, b);
    const double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2];
    const double straight = sqrt(x * x + y * y + z * z);
    return metric == ACO_EUC ? (double)(int64_t)(straight + 0.5) : straight;
}

/* A point as one in space, where near ones are near. Only TSPLIB's geographic ones differ. */
void aco_metric_embed(aco_metric metric, const double *point, double *embedded);
/* At most the distance between the points that were embedded there. */
static inline double aco_metric_bound(aco_metric metric, const double *a, const double *b) {
    if (metric != ACO_GEO) return aco_metric_distance(metric, a, b);
    /* TSPLIB's globe is larger than the mean one, and its distances are rounded up. */
    return floor(aco_rarer_distance(ACO_GREAT_CIRCLE, a, b) + 1);
}

#endif
