/* A k-d tree (Bentley 1975) of cities, which finds the nearest by their metric alone. */
#ifndef ACO_TREE_H
#define ACO_TREE_H

#include "aco.h"

typedef struct {
    double distance;
    int city;
} aco_neighbour;

/* The root is node 1. The children of node i are 2i and 2i + 1, and each has half of its cities. */
typedef struct {
    double low[3], high[3];
    int begin, end, lowest_rank, highest_rank;
    int hidden; /* how many of its cities are */
} aco_node;

enum { ACO_LEAF_CITIES = 8 };

static inline bool aco_is_leaf(const aco_node *node) {
    return node->end - node->begin <= ACO_LEAF_CITIES;
}

typedef struct {
    const aco_tsp *tsp;
    const int *rank; /* of equally near cities, those of nearer rank come first, then the higher */
    int *city, *place; /* inverse permutations; each node has a run of cities */
    double *points;    /* by city; on the globe, unit vectors */
    bool *hidden;      /* by city: searches for the nearest pass it over */
    aco_node *nodes;
    int node_count;
    int plane[2]; /* the two widest axes, which make the quadrants */
} aco_tree;

enum { ACO_QUADRANTS = 4, ACO_ANYWHERE = -1 };

/* False without memory. `tsp` and `rank` must outlive it. */
bool aco_tree_init(aco_tree *tree, const aco_tsp *tsp, const int *rank);
void aco_tree_clear(aco_tree *tree);
/* Due before the first search, and whenever cities have moved. Afterwards none is hidden. */
void aco_tree_build(aco_tree *tree);
void aco_tree_hide(aco_tree *tree, int city, bool hidden);
/* The index of the leaf that has the city. */
int aco_tree_leaf(const aco_tree *tree, int city);
/* By the metric, no city of the node is nearer to `from` than this. */
double aco_tree_gap(const aco_tree *tree, int index, int from);
bool aco_tree_is_in(const aco_tree *tree, int from, int quadrant, int city);
/* Finds up to `count` cities in a quadrant around `from`, nearest first, and returns how many. */
int aco_tree_nearest(const aco_tree *tree, int from, int quadrant, int count,
                     aco_neighbour *nearest);

#endif
