/* The ants of a problem of choices (problems/steps.h).
 *
 * An ant's solution has its arcs in the order of its steps. steps.c has the walk that serves every
 * problem: it looks at a whole row in each step. drawing.c draws from a row, and has two quicker
 * walks with the same probabilities, for bits and for sets. neighbours.c has local searches that
 * need to know nothing of the problem, because they walk and cost each neighbour as an ant would.
 */
#ifndef ACO_SEARCH_STEPS_H
#define ACO_SEARCH_STEPS_H

#include "problems/steps.h"
#include "search.h"

enum { ACO_BRANCHES = 8 };

/* The columns of a set that are left, as the leaves of a tree. Node 0 is the root, and the children
 * of node k start at 8k + 1. The columns come after the inner nodes. */
typedef struct {
    double *total, *most; /* of the attractions below a node; `most` only if ants use q0 */
    size_t inner;
} aco_urn;

/* A workspace's `own`. */
typedef struct {
    void *state;     /* the problem's */
    double *offered; /* by column: whether it is open and the user allows it */
    aco_urn urn;
    int *columns;       /* of a solution that is to be followed... */
    aco_solution trial; /* ...and what came of that */
} aco_stepping;

static inline const aco_choices *aco_choices_of(const aco_search *search) {
    return (const aco_choices *)search->trails.problem;
}

/* ---- steps.c ---- */

void aco_steps_begin(const aco_search *search, aco_workspace *space, aco_solution *solution);
/* Due at the end of every walk, complete or not. */
void aco_steps_end(const aco_search *search, aco_workspace *space, aco_solution *solution);

static inline void aco_steps_take(const aco_search *search, aco_workspace *space,
                                  aco_solution *solution, int row, int column) {
    const aco_choices *choices = aco_choices_of(search);
    const aco_steps *steps = choices->problem.steps;
    if (steps->take) steps->take(choices, ((aco_stepping *)space->own)->state, column, space->open);
    solution->answer[steps->row_of ? solution->length : row] = column;
    solution->row[solution->length] = row;
    solution->arc[solution->length++] = search->trails.first[row] + column;
}

/* Puts a solution's columns into the workspace. */
void aco_steps_load(const aco_search *search, aco_workspace *space, const aco_solution *solution);
/* Makes the workspace's `trial` from `count` of its `columns`, and returns whether the constraints
 * allow that. A set is then filled up with the most attractive columns. */
bool aco_steps_try(const aco_search *search, aco_workspace *space, int count);
/* Makes a solution from its answer, and returns whether the problem's own constraints allow it. */
bool aco_steps_adopt(const aco_search *search, aco_solution *solution, const int *answer,
                     int count);
/* Whether an ant could still make a solution under the user's constraints, which may have changed.
 */
bool aco_steps_allow(const aco_search *search, const aco_solution *solution);

/* ---- drawing.c. The last two make a whole walk, and do not ask the user what is allowed. ---- */

/* -1 if none is open. */
int aco_draw_column(const double *attraction, const double *open, int count, aco_stream *stream);
/* For two columns that are always open, and no q0. */
void aco_draw_bits(const aco_search *search, aco_stream *stream, const double *attraction,
                   aco_solution *solution);
void aco_draw_set(const aco_search *search, aco_workspace *space, aco_stream *stream,
                  const double *attraction, aco_solution *solution);

/* ---- neighbours.c ---- */

/* Whether the search has one of these local searches. */
static inline bool aco_costs_neighbours(const aco_search *search) {
    const aco_steps *steps = search->trails.problem->steps;
    return search->colony.settings.local_search && steps && !steps->improve;
}

/* Moves an ant that has its cost to better neighbours, until it has none. */
void aco_search_neighbours(const aco_search *search, aco_workspace *space, aco_stream *stream,
                           aco_solution *ant, int worker);

#endif
