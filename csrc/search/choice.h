/* An ant's choice among the candidates of one row, which is where a search spends its time.
 * Nothing branches on which vertices are open, since that could not be predicted. */
#ifndef ACO_CHOICE_H
#define ACO_CHOICE_H

#include "trails.h"

typedef struct {
    const double *attraction;
    const int *head;
    const double *open; /* 1 or 0 for each vertex */
    int count;
    const double *far; /* no less than the attraction beyond the near candidates; or NULL */
} aco_row;

static inline double aco_row_weight(aco_row row, int i) {
    return row.attraction[i] * row.open[row.head[i]];
}

/* Goes on with the search for the most attractive candidate, from `begin` to `end`. */
static inline int aco_row_scan(aco_row row, int begin, int end, double *most, int chosen) {
    for (int i = begin; i < end; i++) {
        double weight = aco_row_weight(row, i);
        chosen = weight > *most ? i : chosen;
        *most = aco_max(weight, *most);
    }
    return chosen;
}

/* The position of the most attractive open candidate, or -1. */
static inline int aco_row_best(aco_row row) {
    double most = 0;
    if (!row.far) return aco_row_scan(row, 0, row.count, &most, -1);
    int chosen = aco_row_scan(row, 0, ACO_NEAR, &most, -1);
    return most >= *row.far ? chosen : aco_row_scan(row, ACO_NEAR, row.count, &most, chosen);
}

/* The position of an open candidate drawn in proportion to attraction, or -1. `sums` has room for
 * the row.
 *
 * The far candidates are at first taken to be all open, and looked at only if the draw falls on
 * them. If it then falls on the part that is not open, drawing again leaves the odds right. */
static inline int aco_row_draw(aco_row row, double *sums, aco_stream *stream) {
    double total = 0, point = INFINITY;
    int begin = 0, chosen = 0;
    if (row.far) {
        for (; begin < ACO_NEAR; begin++) sums[begin] = total += aco_row_weight(row, begin);
        point = aco_uniform(stream) * (total + *row.far);
        if (point < total) {
            for (int i = 0; i < ACO_NEAR - 1; i++) chosen += sums[i] <= point;
            return chosen;
        }
    }
    for (int i = begin; i < row.count; i++) sums[i] = total += aco_row_weight(row, i);
    if (total == 0) return -1;
    if (point >= total) point = aco_uniform(stream) * total;
    while (sums[chosen] <= point) chosen++;
    return chosen;
}

#endif
