/* How the ants of a search build the solutions of one kind of problem.
 *
 * The problem names its construction. steps.c has the one that serves any problem of choices.
 * paths.c, tours/ and routes/ have their own, which are tuned for walks. A construction lays out
 * the trails and makes one ant walk. iteration.c does the rest, and a rule sees only rows, arcs and
 * costs.
 *
 * Functions that return a bool are false without memory, unless they say otherwise. */
#ifndef ACO_CONSTRUCTION_H
#define ACO_CONSTRUCTION_H

#include "rules/rule.h"

/* One thread's scratch space. */
typedef struct {
    double *open; /* by column: 1 while the ant may choose it, else 0; all 1 between ants */
    double *sums; /* running totals along one row */
    void *own;    /* the construction's */
    int64_t steps, neighbours;
    char padding[64]; /* keeps other threads off this cache line */
} aco_workspace;

typedef struct aco_construction {
    /* Sets up `most_arcs` and the trails, all but their pheromones. */
    bool (*lay_out)(aco_search *search);
    /* Sets the trails' `greedy_cost`, once they have their unit. */
    bool (*find_greedy_cost)(aco_search *search);
    /* Writes an ant's solution, and returns its sum as in aco_walk. The ant is drawn to arcs by
     * `attraction`. */
    double (*walk)(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   const double *attraction, aco_solution *solution);
    /* As aco_retrace. */
    void (*retrace)(const aco_search *search, const aco_solution *solution, aco_visitor visit,
                    double weight);
    /* As aco_sim_solution. */
    int (*list)(const aco_search *search, const aco_solution *solution, int *answer, int capacity);
    /* Finds the arcs of a solution that was loaded, or whose problem has changed its shape and then
     * with no `space`. Returns whether it is a solution. */
    bool (*look_up)(const aco_search *search, aco_workspace *space, aco_solution *solution);
    /* The arc of the choice at position i of a user's answer, or -1 if it has none. */
    int (*arc_of)(const aco_trails *trails, const int *answer, int count, int i);

    /* The rest may be NULL, and each table is for one concern. */

    struct {
        void (*clear)(aco_search *search); /* frees search->own, even if it is half built */
        bool (*equip)(const aco_search *search, aco_workspace *space); /* makes space->own... */
        void (*unequip)(aco_workspace *space);                      /* ...and frees it likewise */
        void (*transfer)(aco_search *search, aco_archive *archive); /* before the pheromones */
    } state;

    struct {
        /* Local search. It may leave the arcs to `trace`. */
        void (*improve)(const aco_search *search, aco_workspace *space, aco_solution *solution,
                        int worker);
        /* Cuts the loops out of a walk that has arrived. */
        void (*straighten)(aco_workspace *space, aco_solution *walk);
        /* As `walk` for two ants without focus; each pointer is to the first one's of two. */
        void (*walk_pair)(const aco_search *search, aco_workspace *spaces, aco_stream *streams,
                          aco_solution *walks, double *sums);
        /* For aco_sim_choices: corrects the odds of the candidates where `walk` does not simply
         * draw one of them. Returns the new count. */
        int (*amend_choices)(const aco_search *search, aco_workspace *space, int at, int *heads,
                             double *odds, int count);
    } ants;

    struct { /* for a problem that has weights */
        void (*weight_changed)(aco_search *search, int tail, int head);
        void (*all_weights_changed)(aco_search *search);
        void (*moved)(aco_search *search, aco_moves moves); /* before all_weights_changed */
        void (*demand_changed)(aco_search *search);
    } changes;

    struct { /* where only some arcs have trails, which are lent from one arc to another */
        aco_status (*renew)(aco_search *search);                         /* before each iteration */
        void (*trace)(const aco_search *search, aco_solution *solution); /* finds its arcs */
        void (*follow)(aco_search *search, const aco_solution *best);    /* gives it trails */
        aco_status (*keep_trail)(aco_search *search, int tail, int head); /* for good */
    } lending;
} aco_construction;

/* ---- paths.c: for any construction whose solutions are walks ---- */

void aco_retrace_walk(const aco_search *search, const aco_solution *walk, aco_visitor visit,
                      double weight);
int aco_arc_of_walk(const aco_trails *trails, const int *vertices, int count, int i);
/* A `list` that gives the answer as it is. */
int aco_list_answer(const aco_search *search, const aco_solution *solution, int *answer,
                    int capacity);

#endif
