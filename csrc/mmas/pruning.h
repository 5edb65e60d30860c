/* Lower bounds on the cost left from each vertex.
 *
 * An ant whose cost so far plus the bound cannot beat its rival loses whatever it draws next, so
 * dropping it changes nothing. The bounds never enter a choice of arc. */
#ifndef ACO_PRUNING_H
#define ACO_PRUNING_H

#include "../world.h"

typedef struct {
    const double *left; /* the exact distances, or `crude` */
    double *crude;      /* 0 everywhere, or minus infinity while some weight is negative */
    bool exact_due;
    double credit, price, income; /* in ant steps */
} aco_pruning;

bool aco_pruning_init(aco_pruning *pruning, const aco_world *world);
void aco_pruning_clear(aco_pruning *pruning);
/* Falls back on the crude bounds. `stored_arcs` is the total length of the stored paths. */
void aco_pruning_reweighted(aco_pruning *pruning, const aco_world *world, int64_t stored_arcs);
/* Call before each iteration. Moves on to exact distances once they are worth their price. */
aco_status aco_pruning_prepare(aco_pruning *pruning, aco_world *world, int ants);

#endif
