/* A k-d tree (Bentley 1975) of cities, which finds the nearest by their metric alone. */
#ifndef ACO_TREE_H
#define ACO_TREE_H

#include "aco.h"

typedef struct {
    double distance;
    int city;
} aco_neighbour;

typedef struct {
    const aco_tsp *tsp;
    const int *rank; /* of equally near cities, those of nearer rank come first, then the higher */
    int *city, *place; /* inverse permutations; each node has a run of cities */
    double *points;    /* by city; on the globe, unit vectors */
    struct aco_node *nodes;
    int plane[2]; /* the two widest axes, which make the quadrants */
} aco_tree;

enum { ACO_QUADRANTS = 4, ACO_ANYWHERE = -1 };

/* False without memory. `tsp` and `rank` must outlive it. */
bool aco_tree_init(aco_tree *tree, const aco_tsp *tsp, const int *rank);
void aco_tree_clear(aco_tree *tree);
/* Due before the first search, and whenever cities have moved. */
void aco_tree_build(aco_tree *tree);
bool aco_tree_is_in(const aco_tree *tree, int from, int quadrant, int city);
/* Finds up to `count` cities in a quadrant around `from`, nearest first, and returns how many. */
int aco_tree_nearest(const aco_tree *tree, int from, int quadrant, int count,
                     aco_neighbour *nearest);

#endif
