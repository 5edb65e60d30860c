/* Lambda-MMAS whose ants share subpaths: an ant that arrives offers each vertex on its walk the
 * rest of that walk. Offers take effect at the end of the phase. No exact distance is used.
 *
 * sharing.c has the ants and their offers. suffixes.c keeps a whole path for each vertex, and
 * joins.c only its first arc. */
#ifndef ACO_SHARING_H
#define ACO_SHARING_H

#include "mmas.h"

typedef struct {
    double cost;
    int length, origin; /* its number of arcs, and where its ant started */
    int arc;            /* its first */
    int worker;         /* with suffixes: whose kept walks have all its arcs, and where */
    size_t place;
} aco_offer;

/* What a vertex has been offered in this phase. Ties go to the fewest arcs, and then to the first
 * ant from the lowest origin, so threads may offer in any order. */
typedef struct {
    aco_offer cheapest;                /* of no arcs if there is none */
    int quickest_arc, quickest_length; /* of the offer with the fewest arcs, whatever its cost */
    bool locked;
} aco_offers;

/* With joins, a vertex's path is its arc and then the path of that arc's head. */
typedef struct {
    int arc; /* or -1 */
    int length;
    double magnitude; /* as in aco_cost_of */
} aco_link;

typedef struct aco_sharing {
    aco_mmas mmas; /* with joins, its paths have only their costs */
    /* Ends the construct phase. It sets `updated` if it takes any, and is false without memory. */
    bool (*take_offers)(struct aco_sharing *sharing, bool *updated);
    aco_offers *offers;
    aco_stream *streams; /* each for an equal block of vertices */
    int stream_count;

    aco_link *links; /* with joins, and otherwise NULL */
    int *stack;
} aco_sharing;

static inline bool aco_sharing_is_complete(const aco_sharing *sharing, int v) {
    return sharing->mmas.best[v].cost.value < INFINITY;
}

/* Whether the path of `from`, which must be complete, passes through `vertex`. */
static inline bool aco_joins_passes(const aco_sharing *sharing, int from, int vertex) {
    while (from != 0 && from != vertex) from = sharing->mmas.head[sharing->links[from].arc];
    return from == vertex;
}

/* As aco_mmas_new, but only `take_offers` and the type's `transfer` are left to add. */
aco_sharing *aco_sharing_new(aco_world *world, const aco_settings *settings);
void aco_sharing_transfer_streams(aco_sharing *sharing, aco_archive *archive);
bool aco_sharing_reserve(aco_colony *colony, int vertices, int arcs);

#endif
