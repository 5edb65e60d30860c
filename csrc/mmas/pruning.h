/* Lower bounds on the cost left from each vertex.
 *
 * An ant whose cost so far plus the bound cannot beat its rival loses whatever it draws next, so
 * dropping it changes nothing. The bounds never enter a choice of arc. */
#ifndef ACO_PRUNING_H
#define ACO_PRUNING_H

#include "problems/network.h"

/* Weights that oscillate come back, so the distances for the last few are kept. */
enum { ACO_REMEMBERED = 2 };

typedef struct {
    double *memos[ACO_REMEMBERED]; /* each has the weights and then their distances, or is NULL */
    int next_memo;
    enum { ACO_BOUNDS_STALE, ACO_BOUNDS_CRUDE, ACO_BOUNDS_FINAL } state;
    double credit, price, income; /* in ant steps */
} aco_pruning;

typedef struct {
    bool fresh;          /* these replace the bounds before them */
    const double *exact; /* by vertex, or NULL */
    double crude;        /* for all vertices: 0, or minus infinity while some weight is negative */
} aco_bounds;

/* Frees the memos. Due when the graph has another shape, and at the end. */
void aco_pruning_forget(aco_pruning *pruning);
/* Call before each iteration. Moves on to exact distances once they are worth their price.
 * Leaves `bounds` alone unless there are new ones. */
aco_status aco_pruning_prepare(aco_pruning *pruning, aco_network *network, int ants,
                               aco_bounds *bounds);
void aco_pruning_transfer(aco_pruning *pruning, const aco_graph *graph, aco_archive *archive);

/* `stored_arcs` is the total length of the stored paths. */
static inline void aco_pruning_reweighted(aco_pruning *pruning, int64_t stored_arcs) {
    pruning->state = ACO_BOUNDS_STALE;
    pruning->income = (double)stored_arcs;
}

#endif
