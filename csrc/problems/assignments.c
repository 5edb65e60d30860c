/* Problems in which each item gets an option. A bit string is one with the options 0 and 1. */
#include "base/vector.h"
#include "steps.h"

const aco_steps aco_assignment = {.name = "assignment"};
const aco_steps aco_distinct_assignment = {.name = "distinct assignment", .take = aco_close_column};

ACO_VECTORISED static aco_cost count_ones(const aco_choices *choices, const int *bits, int count) {
    int ones = 0;
    for (int i = 0; i < count; i++) ones += bits[i];
    return (aco_cost){aco_signed(&choices->problem, ones), 0};
}

static aco_cost count_leading_ones(const aco_choices *choices, const int *bits, int count) {
    int ones = 0;
    while (ones < count && bits[ones]) ones++;
    return (aco_cost){aco_signed(&choices->problem, ones), 0};
}

const aco_steps aco_onemax = {.name = "onemax", .cost = count_ones};
const aco_steps aco_leading_ones = {.name = "leading-ones", .cost = count_leading_ones};
