/* What a simulation asks of a problem, whose weights can change. Nothing above asks its kind. */
#ifndef ACO_PROBLEM_H
#define ACO_PROBLEM_H

#include "base/archive.h"
#include "distances.h"
#include "fingerprint.h"
#include "noise.h"

/* A solution to be costed. On a graph it may come with its arcs alone. */
typedef struct {
    const int *answer, *arc;
    int length; /* arcs */
    /* Of its weights as the ant added them: infinite at a dead end, NaN if unknown. A problem of
     * choices has no weights, and here has the cost that a user's function gave. */
    double sum;
} aco_walk;

/* One arc more or less, or else one more vertex. */
typedef struct {
    int arcs; /* 1, -1 or 0 */
    int tail, head;
    double weight; /* of that arc */
    int arc;       /* its id, which the problem fills in; those above it shift */
} aco_reshaping;

typedef struct {
    int count;
    const int *vertex;
    const double *points; /* three coordinates for each */
    bool replaced;        /* they are other cities now, whose old places in a tour mean nothing */
} aco_moves;

typedef struct {
    void (*free)(aco_problem *problem);
    /* Returns how many arcs leave `tail`, and writes their heads unless that is NULL. */
    int (*heads)(const aco_problem *problem, int tail, int *heads);
    double (*weight)(const aco_problem *problem, int tail, int head); /* NaN for no arc */
    /* Of an arc that exists. Ids count from 0, by tail and then head. */
    int64_t (*arc_id)(const aco_problem *problem, int tail, int head);
    /* From the current weights; infinite unless the walk is complete. See aco_world_cost. */
    aco_cost (*evaluate)(const aco_problem *problem, const aco_walk *walk);

    /* These may be NULL. Those that return a bool are false without memory, and change nothing. */

    /* A problem that has weights has these three. */
    double (*original_weight)(const aco_problem *problem, int tail, int head);
    /* Sets `changed` unless the arc had that weight already. */
    aco_status (*set_weight)(aco_problem *problem, int tail, int head, double weight,
                             bool *changed);
    void (*transfer)(aco_problem *problem, aco_archive *archive);
    /* The exact distances under the expected weights. */
    aco_status (*solve)(aco_problem *problem, const aco_distances **distances);
    /* Of a walk that has come without them. */
    void (*name_vertices)(const aco_problem *problem, aco_walk walk, int *vertices);
    bool (*reshape)(aco_problem *problem, aco_reshaping *change);
    bool (*move)(aco_problem *problem, aco_moves moves); /* if it has points */
    /* Says whether more than the weights can tell vertices apart. It needs no memory, and returns
     * whether a colony must look at all weights again. */
    bool (*tell_apart)(aco_problem *problem, bool apart);

    /* How the ants of a search build and improve its solutions. */
    const struct aco_construction *construction;
} aco_problem_type;

struct aco_problem {
    const aco_problem_type *type;
    const struct aco_steps *steps; /* of a problem of choices; NULL if a solution is a walk */
    int vertices;                  /* or its rows or columns, whichever are more */
    int64_t arcs;
    bool maximises;       /* users see the opposite of each cost */
    bool complete;        /* every vertex has an arc to every other, as on a tour */
    bool symmetric;       /* an arc and its opposite are one edge */
    bool closed;          /* a solution returns to its first vertex */
    int returns;          /* how often at most, if it may do that on its way too */
    const double *points; /* as in aco_sim_points */

    int negative_arcs;
    bool solved;        /* it has its exact distances for the current weights and noise */
    int64_t reshapings; /* as in aco_shape */
    aco_noises noises;
    aco_fingerprint fingerprint;
    double *heuristic;           /* a user's, by arc id, and NaN for 1 / weight; or NULL */
    const double *own_heuristic; /* that holds without one; or NULL */
};

static inline const aco_arc_noise *aco_problem_noise(const aco_problem *problem, int tail,
                                                     int head) {
    const bool turned = problem->symmetric && tail > head;
    return aco_noises_find(&problem->noises, turned ? head : tail, turned ? tail : head);
}

/* From the cost that the core minimises to the one that users see, and back. */
static inline double aco_signed(const aco_problem *problem, double cost) {
    return problem->maximises ? 0 - cost : cost;
}

/* How many numbers the answer of a solution has. A closed tour has each city once. */
static inline int aco_answer_size(const aco_problem *problem, int length) {
    return length + !(problem->steps || (problem->closed && length));
}

/* The most steps that a stored walk can have. */
static inline int aco_longest_walk(const aco_problem *problem) {
    return problem->vertices + (problem->returns ? problem->returns - 1 : 0);
}

/* The type's `set_weight`, which also keeps the fingerprint. */
static inline aco_status aco_problem_set_weight(aco_problem *problem, int tail, int head,
                                                double weight, bool *changed) {
    if (problem->fingerprint.kept) aco_fingerprint_weight(problem, -1, tail, head);
    const aco_status status = problem->type->set_weight(problem, tail, head, weight, changed);
    if (problem->fingerprint.kept) aco_fingerprint_weight(problem, 1, tail, head);
    return status;
}

/* What any problem has, and then what its type does. */
void aco_problem_free(aco_problem *problem);
void aco_problem_transfer(aco_problem *problem, aco_archive *archive);

#endif
