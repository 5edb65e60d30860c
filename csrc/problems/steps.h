/* A problem whose solution is any sequence of choices (Dorigo, Zlochin, Meuleau and Birattari 2002,
 * section 2).
 *
 * Its trails form a table. At each step an ant stands in one row, and chooses one of the columns
 * that are open. For an assignment, a row is an item and a column is an option. search/steps.c
 * makes the ants walk, so a new kind of problem only fills in an aco_steps, and list.h names it.
 *
 * Users see a solution as its answer. That is the column of each row, or, for a problem that has
 * `row_of`, the columns in the order in which they were chosen. */
#ifndef ACO_STEPS_H
#define ACO_STEPS_H

#include "base/watch.h"
#include "problem.h"

typedef struct {
    aco_problem problem;
    aco_instance instance;
    int most_steps;    /* one for each row, unless `set_up` says otherwise */
    size_t state_size; /* of what one ant must remember */
    void *own;         /* one block of memory, or NULL */
} aco_choices;

/* Each function may be NULL. */
typedef struct aco_steps {
    const char *name;
    bool shuffled; /* each ant takes the rows in a random order */
    /* It has one row. A solution is complete when no column is open, and its answer is sorted. */
    bool is_set;

    /* Sets the sizes and `own` from the instance. False without memory. */
    bool (*set_up)(aco_choices *choices);
    /* Starts an ant, for which all columns are open. */
    void (*begin)(const aco_choices *choices, void *state, double *open);
    /* The row of step i, which may depend on the columns before it. Without this it is row i. */
    int (*row_of)(const aco_choices *choices, const int *answer, int i);
    /* For a set: whether an open column can still be taken. Once it cannot, it never can again. */
    bool (*fits)(const aco_choices *choices, const void *state, int column);
    /* Tells the problem of a choice. It opens and closes columns for the next. */
    void (*take)(const aco_choices *choices, void *state, int column, double *open);
    /* The cost to be minimised, and so the opposite of the value if the instance is maximised.
     * Without it the problem needs a user's cost function. */
    aco_cost (*cost)(const aco_choices *choices, const int *answer, int count);
    /* A local search of its own, in place of those in search/neighbours.c. */
    void (*improve)(const aco_choices *choices, void *state, int *answer, aco_watch *watch,
                    int worker);
} aco_steps;

/* A `take` for problems that use each column only once. */
void aco_close_column(const aco_choices *choices, void *state, int column, double *open);

#endif
