/* Items in an order, in which some must come before others.
 *
 * A column is an item. A row is either a position or the item before, and then the last row is for
 * the first item. The instance's values are pairs (a, b), by rising a, and b is closed until a has
 * been taken. They have no cycle, so some item is always open. */
#include "base/memory.h"
#include "steps.h"

/* `own` says where each item's pairs begin, and an ant's state how many items each waits for. */
static bool set_up(aco_choices *choices) {
    const aco_instance *instance = &choices->instance;
    int *first = choices->own = aco_zeroed((size_t)instance->columns + 1, sizeof(int));
    if (!first) return false;
    for (int i = 0; i < instance->count; i += 2) first[(int)instance->values[i] + 1] += 2;
    for (int item = 0; item < instance->columns; item++) first[item + 1] += first[item];
    choices->most_steps = instance->columns;
    choices->state_size = (size_t)instance->columns * sizeof(int);
    return true;
}

static void begin(const aco_choices *choices, void *state, double *open) {
    int *waiting = memset(state, 0, choices->state_size);
    for (int i = 0; i < choices->instance.count; i += 2) {
        const int later = (int)choices->instance.values[i + 1];
        waiting[later]++;
        open[later] = 0;
    }
}

static void take(const aco_choices *choices, void *state, int item, double *open) {
    const int *first = choices->own;
    int *waiting = state;
    open[item] = 0;
    for (int i = first[item]; i < first[item + 1]; i += 2) {
        const int later = (int)choices->instance.values[i + 1];
        open[later] = --waiting[later] == 0;
    }
}

static int item_before(const aco_choices *choices, const int *answer, int i) {
    return i ? answer[i - 1] : choices->instance.columns;
}

const aco_steps aco_order_by_position = {
    .name = "position", .set_up = set_up, .begin = begin, .take = take};
const aco_steps aco_order_by_successor = {
    .name = "successor", .set_up = set_up, .begin = begin, .row_of = item_before, .take = take};
