/* Focused ants that share one tour. That is the search's `recent_best`, though for a while after a
 * restart it takes losses too. editor.c has the ant, and editing.c the iteration. */
#ifndef ACO_EDITING_H
#define ACO_EDITING_H

#include "tours.h"

enum { ACO_MOST_NEW_EDGES = 100 };

/* What one ant did. */
typedef struct aco_edit_record {
    int tried[ACO_MOST_NEW_EDGES], tried_count; /* the arcs that led it to its new edges */
    aco_relink *changes;                        /* after local search */
    int change_count;
    double gain;     /* by the improver's distances */
    bool infeasible; /* it has added a missing edge */
} aco_edit_record;

void aco_edit_tour(const aco_search *search, const aco_ring *shared, aco_workspace *space,
                   aco_stream *stream, aco_edit_record *record);

#endif
