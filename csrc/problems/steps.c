#include "steps.h"

#include "base/memory.h"

extern const struct aco_construction aco_step_construction;

#define ACO_STEPS(name) extern const aco_steps name;
#include "list.h"
#undef ACO_STEPS

static const aco_steps *const KINDS[] = {
#define ACO_STEPS(name) &name,
#include "list.h"
    NULL};

static void free_choices(aco_problem *problem) {
    free(((aco_choices *)problem)->own);
    free(problem);
}

static int heads(const aco_problem *problem, int row, int *found) {
    const aco_instance *instance = &((const aco_choices *)problem)->instance;
    const int count = row < instance->rows ? instance->columns : 0;
    for (int column = 0; found && column < count; column++) found[column] = column;
    return count;
}

static double weight(const aco_problem *problem, int row, int column) {
    return column < heads(problem, row, NULL) ? 1 : NAN;
}

static int64_t arc_id(const aco_problem *problem, int row, int column) {
    return (int64_t)row * ((const aco_choices *)problem)->instance.columns + column;
}

static aco_cost evaluate(const aco_problem *problem, const aco_walk *walk) {
    if (isinf(walk->sum) || !problem->steps->cost) return ACO_NO_COST;
    return problem->steps->cost((const aco_choices *)problem, walk->answer, walk->length);
}

void aco_close_column(const aco_choices *choices, void *state, int column, double *open) {
    (void)choices, (void)state;
    open[column] = 0;
}

static const aco_problem_type CHOICES = {
    .free = free_choices,
    .heads = heads,
    .weight = weight,
    .arc_id = arc_id,
    .evaluate = evaluate,
    .construction = &aco_step_construction,
};

aco_problem *aco_choice_problem(const aco_instance *instance) {
    const aco_steps *const *kind = KINDS;
    while (*kind && strcmp((*kind)->name, instance->kind)) kind++;
    aco_choices *choices;
    if (!*kind || !ACO_NEW(choices, 1)) return NULL;
    choices->problem = (aco_problem){.type = &CHOICES,
                                     .steps = *kind,
                                     .vertices = (int)aco_max(instance->rows, instance->columns),
                                     .arcs = (int64_t)instance->rows * instance->columns,
                                     .maximises = instance->maximises,
                                     .own_heuristic = instance->heuristic};
    choices->instance = *instance;
    choices->most_steps = instance->rows;
    if (!(*kind)->set_up || (*kind)->set_up(choices)) return &choices->problem;
    free_choices(&choices->problem);
    return NULL;
}
