/* What the files that make ants walk on a graph share. */
#ifndef ACO_PATHS_H
#define ACO_PATHS_H

#include "search.h"

/* A workspace's own memory, if its ants retreat or take shortcuts. Each array has a place for every
 * vertex. */
typedef struct {
    int *abandoned;   /* the dead ends of the ant that is walking */
    int *place;       /* by vertex: its position in the walk, counted from 1; 0 between ants */
    int *before, *by; /* by position: the position before it on its cheapest way, and that arc */
} aco_wayfinding;

/* Any arc out of `at`, drawn in proportion to attraction; -1 if all are closed. */
int aco_revisit(const aco_trails *trails, aco_stream *stream, const double *attraction, int at);

/* Makes a path the cheapest that goes through some of its own vertices, in their order. */
void aco_take_shortcuts(const aco_trails *trails, aco_workspace *space, aco_solution *path);

#endif
