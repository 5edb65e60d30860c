/* The problem of shortest paths to vertex 0: a graph with its current weights. */
#ifndef ACO_NETWORK_H
#define ACO_NETWORK_H

#include "problem.h"

typedef struct {
    aco_problem problem;
    const aco_graph *graph;
    aco_graph *own_graph; /* the same, once it has changed */
    double *weight;
    double *expected; /* the weights under noise, when they were last needed */
    aco_distances *distances;
    bool has_negative_cycle;
} aco_network;

/* A copy with that change, whose `arc` it fills in. NULL without memory. */
aco_graph *aco_graph_reshaped(const aco_graph *graph, aco_reshaping *change);

/* For code that is made for graphs alone. NULL for another problem. */
aco_network *aco_as_network(aco_problem *problem);

#endif
