/* How the ants of a search build and improve the solutions of one kind of problem. The problem
 * names its construction; paths.c has the one for graphs, and tours/ the one for cities. */
#ifndef ACO_CONSTRUCTION_H
#define ACO_CONSTRUCTION_H

#include "rules/rule.h"

typedef struct aco_search aco_search;

/* One thread's scratch space. */
typedef struct {
    double *open; /* by vertex: 1 until the ant has been there, then 0; all 1 between ants */
    double *sums; /* running totals along one row */
    void *own;    /* the construction's */
    int64_t steps;
    char padding[64]; /* keeps other threads off this cache line */
} aco_workspace;

/* Functions that return a bool are false without memory, unless they say otherwise. */
typedef struct aco_construction {
    /* Sets up `most_arcs` and the trails, all but their pheromones. */
    bool (*lay_out)(aco_search *search);
    /* Sets the trails' `greedy_cost`, once they have their unit. */
    bool (*find_greedy_cost)(aco_search *search);
    /* Writes an ant's vertices and arcs, and returns their sum as in aco_walk. It is drawn to
     * arcs by `attraction`. */
    double (*walk)(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   const double *attraction, aco_solution *walk);
    void (*weight_changed)(aco_search *search, int tail, int head);
    void (*all_weights_changed)(aco_search *search);
    /* As aco_sim_solution. */
    int (*list)(const aco_search *search, const aco_solution *solution, int *vertices,
                int capacity);
    /* Looks up the arcs of a solution that was loaded, or whose problem has changed its
     * shape and then with no `space`; false if its vertices are no solution. */
    bool (*adopt)(const aco_search *search, aco_workspace *space, aco_solution *solution);

    /* The rest may be NULL. */

    /* As `walk` for two ants without focus; each pointer is to the first one's of two. */
    void (*walk_pair)(const aco_search *search, aco_workspace *spaces, aco_stream *streams,
                      aco_solution *walks, double *sums);
    void (*clear)(aco_search *search); /* frees search->own, even if it is half built */
    bool (*equip)(const aco_search *search, aco_workspace *space); /* makes space->own... */
    void (*unequip)(aco_workspace *space);                         /* ...and frees it likewise */
    aco_status (*prepare)(aco_search *search);                     /* before each iteration */
    /* Local search. It changes the vertices, and leaves the arcs to `trace`. */
    void (*improve)(const aco_search *search, aco_workspace *space, aco_solution *solution,
                    int worker);
    /* If the search `edits`: a whole iteration, which leaves each ant a cost and no arcs; and
     * the solution of such an ant. */
    aco_status (*edit)(aco_search *search, bool *updated);
    void (*spell_out)(aco_search *search, int ant);
    /* Such a search puts off finding its candidates until its first iteration. This does it now. */
    aco_status (*renew_trails)(aco_search *search);
    /* For aco_sim_choices: corrects the odds of the candidates where `walk` does not simply draw
     * one of them. Returns the new count. */
    int (*amend_choices)(const aco_search *search, aco_workspace *space, int at, int *heads,
                         double *odds, int count);
    /* Cuts the loops out of a walk that has arrived. */
    void (*straighten)(aco_workspace *space, aco_solution *walk);
    void (*transfer)(aco_search *search, aco_archive *archive); /* before the pheromones */
    void (*moved)(aco_search *search, aco_moves moves);         /* before all_weights_changed */

    /* Where only some arcs have trails, which change hands. */

    void (*trace)(const aco_search *search, aco_solution *solution);        /* looks up its arcs */
    void (*follow)(aco_search *search, const aco_solution *iteration_best); /* gives it trails */
    aco_status (*keep_trail)(aco_search *search, int tail, int head);       /* for good */
} aco_construction;

#endif
