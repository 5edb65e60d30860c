/* The fast engine samples the thesis engine's random process with less work:
 *
 *   pruning      drops ants that can no longer win          pruning.c, fast_ants.c
 *   proposals    an arc is drawn from ready thresholds      fast_ants.c
 *   streaks      one draw covers a run of favourite arcs    fast_ants.c
 *   the trunk    ants of a vertex share their first streak  fast_ants.c
 *   dozing       one draw covers a run of dull ants         fast_ants.c
 *   freezing     pheromones at rest are not updated         fast.c
 *
 * Streams belong to fixed blocks of vertices, and a block's work depends on nothing that another
 * block writes in the same phase, so the number of threads cannot change the output. */
#ifndef ACO_FAST_H
#define ACO_FAST_H

#include "mmas.h"
#include "pruning.h"

#define ACO_NEVER INT64_MAX

/* All that an ant needs at a vertex, in one place. The favourite is the arc that holds most of the
 * vertex's pheromone. Where none does, `share` says how to choose, `arc` is the vertex's first (or
 * -1), and `head` is the vertex itself, which an ant there has always visited; so its `weight` and
 * `next` are never read. */
typedef struct aco_junction {
    double left;          /* a lower bound on the cost from here: see pruning.h */
    double share, weight; /* of the favourite */
    int arc;
    unsigned head;
    const struct aco_junction *next; /* the head's, which spares a streak's steps some waiting */
} aco_junction;

/* A few arcs of like pheromone would reject many proposals, so they are weighed instead. Two need
 * only one comparison, and many are too dear to weigh. */
enum { ACO_BY_PROPOSAL = 0, ACO_BY_WEIGHING = -1, ACO_NARROW_ROW = 6 };

/* A vertex has nothing to do before ant `ant` of iteration `wake`. */
typedef struct {
    int64_t wake;
    double dull; /* while dozing, that ant's draw is at least this; otherwise 0 */
    int ant;
} aco_rest;

typedef struct {
    int begin, end;
    int thawed_count; /* the block's thawed vertices are thawed[begin ..] */
    bool rerouted;    /* this iteration gave a frozen vertex a new first arc */
    int64_t wake;     /* the earliest of its vertices' */
    int64_t epoch;    /* its rests count only in the epoch that they were made in */
    aco_stream stream;
} aco_block;

typedef struct {
    aco_mmas mmas;
    aco_pruning pruning;
    aco_junction *junctions;
    double *threshold; /* by arc: the share of its vertex's pheromone up to and with this arc */
    aco_rest *rest;
    bool *moving; /* the last update changed the vertex's pheromones, or the next may */
    int *thawed;
    aco_block *blocks;
    int block_count;

    int64_t now; /* the iteration under way */
    int64_t epoch, epoch_began;
} aco_fast;

/* Runs the ants of a vertex that has arcs and whose rest is over, and decides on its next rest. */
void aco_fast_send_ants(aco_fast *fast, aco_walker *walker, aco_stream *stream, int v);

#endif
