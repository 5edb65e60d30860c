#include "metric.h"

#include "base/cost.h"

static const double EARTH_RADIUS = 6371.0088; /* the mean, in kilometres */

static double nearest_whole(double x) { return floor(x + 0.5); }

/* From DDD.MM. The published formula rounds the degrees, but the published optima truncate. */
static double radians(double degrees_and_minutes) {
    double degrees = trunc(degrees_and_minutes);
    return 3.141592 * (degrees + 5 * (degrees_and_minutes - degrees) / 3) / 180;
}

static double geographic(const double *a, const double *b) {
    double q1 = cos(radians(a[1]) - radians(b[1]));
    double q2 = cos(radians(a[0]) - radians(b[0]));
    double q3 = cos(radians(a[0]) + radians(b[0]));
    return floor(6378.388 * acos(aco_clamp(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1, 1)) + 1);
}

double aco_rarer_distance(aco_metric metric, const double *a, const double *b) {
    double x = fabs(a[0] - b[0]), y = fabs(a[1] - b[1]), z = fabs(a[2] - b[2]);
    double square = x * x + y * y + z * z;
    switch (metric) {
    case ACO_CEIL: return ceil(sqrt(square));
    case ACO_MAN: return nearest_whole(x + y + z);
    case ACO_MAX: return nearest_whole(aco_max(x, aco_max(y, z)));
    case ACO_ATT: return ceil(sqrt(square / 10));
    case ACO_GEO: return geographic(a, b);
    /* The great circle, from the chord, so that it grows with the straight distance, as the
     * searches need. */
    default: return 2 * EARTH_RADIUS * asin(aco_min(sqrt(square) / 2, 1));
    }
}

void aco_metric_embed(aco_metric metric, const double *point, double *embedded) {
    for (int axis = 0; axis < 3; axis++) embedded[axis] = point[axis];
    if (metric != ACO_GEO) return;
    const double latitude = radians(point[0]), longitude = radians(point[1]);
    embedded[0] = cos(latitude) * cos(longitude);
    embedded[1] = cos(latitude) * sin(longitude);
    embedded[2] = sin(latitude);
}

double aco_tsp_distance(const aco_tsp *tsp, int from, int to) {
    if (from == to) return 0;
    if (tsp->metric == ACO_MATRIX) return tsp->values[(size_t)from * (size_t)tsp->cities + to];
    return aco_metric_distance(tsp->metric, tsp->values + 3 * from, tsp->values + 3 * to);
}
