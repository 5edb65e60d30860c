/* Subsets that grow until no item fits, and the multidimensional knapsack among them.
 *
 * The instance's values are the most items, the number of capacities, the capacities, and then for
 * each item its value and its weights. An ant's state is the room that is left in each capacity. */
#include "base/memory.h"
#include "steps.h"

enum { MOST_ITEMS, DIMENSIONS, CAPACITIES };

static int dimensions(const aco_choices *choices) {
    return (int)choices->instance.values[DIMENSIONS];
}

/* Its weights follow it. */
static const double *value_of(const aco_choices *choices, int item) {
    const int m = dimensions(choices);
    return choices->instance.values + CAPACITIES + m + (size_t)item * (m + 1);
}

static bool set_up(aco_choices *choices) {
    choices->most_steps = (int)choices->instance.values[MOST_ITEMS];
    choices->state_size = (size_t)dimensions(choices) * sizeof(double);
    return true;
}

static void begin(const aco_choices *choices, void *room, double *open) {
    (void)open;
    memcpy(room, choices->instance.values + CAPACITIES, choices->state_size);
}

static int only_row(const aco_choices *choices, const int *answer, int i) {
    (void)choices, (void)answer, (void)i;
    return 0;
}

static bool fits(const aco_choices *choices, const void *state, int item) {
    const double *weight = value_of(choices, item) + 1, *room = state;
    bool everywhere = true;
    for (int j = 0; j < dimensions(choices); j++) everywhere &= weight[j] <= room[j];
    return everywhere;
}

static void take(const aco_choices *choices, void *state, int item, double *open) {
    const double *weight = value_of(choices, item) + 1;
    double *room = state;
    for (int j = 0, m = dimensions(choices); j < m; j++) room[j] -= weight[j];
    open[item] = 0;
}

static aco_cost total_value(const aco_choices *choices, const int *items, int count) {
    double total = 0;
    for (int i = 0; i < count; i++) total += *value_of(choices, items[i]);
    return (aco_cost){aco_signed(&choices->problem, total), 0};
}

#define SUBSET                                                                                     \
    .is_set = true, .set_up = set_up, .begin = begin, .row_of = only_row, .fits = fits, .take = take

const aco_steps aco_subset = {.name = "subset", SUBSET};
const aco_steps aco_knapsack = {.name = "knapsack", SUBSET, .cost = total_value};
