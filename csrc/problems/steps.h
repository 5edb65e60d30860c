/* A problem whose solution is any sequence of choices (Dorigo, Zlochin, Meuleau and Birattari 2002,
 * section 2).
 *
 * Its trails form a table. At each step the problem names a row and says which columns are open,
 * and the ant chooses one of them. For an assignment, a row is an item and a column is an option.
 * search/steps.c makes the ants walk, so a new kind of problem only fills in an aco_steps, and
 * list.h names it.
 *
 * Users see a solution as its answer. That is the column of each row, or, for a problem that has
 * `row_of`, the columns in the order in which they were chosen. */
#ifndef ACO_STEPS_H
#define ACO_STEPS_H

#include "base/watch.h"
#include "problem.h"

enum { ACO_DONE = -1, ACO_STUCK = -2 };

typedef struct {
    aco_problem problem;
    aco_instance instance;
    int rows, columns, most_steps;
    size_t state_size; /* of what one ant must remember */
    void *own;         /* one block of memory, or NULL */
} aco_choices;

typedef struct aco_steps {
    const char *name;
    bool shuffled; /* each ant takes the rows in a random order */
    /* Sets the sizes and `own` from the instance. False without memory. */
    bool (*set_up)(aco_choices *choices);
    /* Tells the problem of a choice. It closes the columns that this rules out. */
    void (*take)(const aco_choices *choices, void *state, int row, int column, double *open);
    /* The cost to be minimised, and so the opposite of the value if the instance is maximised. */
    aco_cost (*cost)(const aco_choices *choices, const int *answer, int count);

    /* The rest may be NULL. */

    /* Starts an ant, for which all columns are open. */
    void (*begin)(const aco_choices *choices, void *state, double *open);
    /* The row to choose from, or ACO_DONE or ACO_STUCK. Without it, that is the row that is `due`.
     */
    int (*next)(const aco_choices *choices, void *state, int due, double *open);
    /* The row in which the column at position i of an answer was chosen. */
    int (*row_of)(const int *answer, int i);
    /* Local search. Returns the answer's new length. */
    int (*improve)(const aco_choices *choices, void *state, int *answer, int count,
                   aco_watch *watch, int worker);
} aco_steps;

#endif
