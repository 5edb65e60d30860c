/* Population-based ACO (Guntsch and Middendorf 2002): nothing evaporates. The best solutions of the
 * last few iterations each add the same amount to tau0 on their arcs. */
#include "rule.h"

enum { POPULATION };

typedef struct {
    int oldest;
} state;

static int population(const double *parameter) { return (int)parameter[POPULATION]; }

static double initial(const aco_context *context, double weight) {
    (void)weight;
    return 1 / aco_max(1, context->trails->choices);
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    state *s = context->state;
    const int size = population(context->parameter);
    const double tau0 = initial(context, 0);
    if (aco_is_feasible(context->iteration_best)) {
        aco_copy_solution(&context->kept[s->oldest], context->iteration_best);
        s->oldest = (s->oldest + 1) % size;
    }
    for (int a = 0; a <= trails->arcs; a++) trails->tau[a] = tau0;
    for (int i = 0; i < size; i++) aco_deposit(trails, &context->kept[i], (1 - tau0) / size);
    aco_trails_refresh(trails);
    return true;
}

static void transfer(aco_context *context, aco_archive *archive) {
    state *s = context->state;
    aco_archive_int(archive, &s->oldest, 0, population(context->parameter) - 1);
}

const aco_rule aco_population = {
    .traits = {.name = "population",
               .parameters = {[POPULATION] = "population"},
               .unitless = true,
               .derived = true},
    .state_size = sizeof(state),
    .keeps = population,
    .initial = initial,
    .after_iteration = update,
    .transfer = transfer,
};
