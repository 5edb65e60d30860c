/* Random changes of the problem at regular times, on a stream of their own. */
#ifndef ACO_ENVIRONMENT_H
#define ACO_ENVIRONMENT_H

#include "problems/problem.h"

typedef struct {
    aco_environment_kind kind;
    double magnitude;
    int64_t period, due; /* the next change comes once `due` evaluations are done */
    double *base;        /* by arc id: the weight that was last given by anyone else */
    bool rounds;         /* whole weights stay whole */
    double *spares;      /* the points that wait to trade places with the cities' */
    aco_stream stream;

    int *chosen, *partners; /* scratch space */
    double *points;
} aco_environment;

/* `earlier` is the one that it replaces, or NULL. Returns NULL without memory. */
aco_environment *aco_environment_new(aco_environment_kind kind, const aco_problem *problem,
                                     const aco_environment *earlier, uint64_t seed);
void aco_environment_free(aco_environment *environment);
/* One change. The first sets the weights, but none below `least`. The second only plans moves. */
aco_status aco_environment_reweigh(aco_environment *environment, aco_problem *problem,
                                   double least);
aco_moves aco_environment_moves(aco_environment *environment, const aco_problem *problem);

/* In the rest, `environment` may be NULL, and it is when loading. */

/* Someone else has changed that arc's weight. */
void aco_environment_rebase(aco_environment *environment, const aco_problem *problem, int tail,
                            int head);
/* As in aco_colony_type. */
bool aco_environment_reserve(aco_environment *environment, int arcs);
void aco_environment_reshaped(aco_environment *environment, const aco_problem *problem,
                              aco_reshaping change);
void aco_environment_transfer(aco_environment **environment, const aco_problem *problem,
                              aco_archive *archive);

#endif
