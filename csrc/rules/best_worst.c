/* Best-Worst Ant System (Cordon, Fernandez de Viana, Herrera and Moreno 2000): the best solution
 * deposits, the other arcs of the iteration's worst evaporate twice, and trails mutate ever more
 * strongly until the two are so alike that all starts again. */
#include "rule.h"

enum { MUTATION, SIGMA, HORIZON, RESTART };

typedef struct {
    int64_t age; /* iterations since the last start */
} state;

/* Of the ants that arrived; NULL unless there are two, since one is no sign of stagnation. */
static const aco_solution *worst_ant(const aco_context *context) {
    const aco_solution *worst = NULL, *end = context->ants + context->settings->ants;
    int arrived = 0;
    for (const aco_solution *ant = context->ants; ant < end; ant++) {
        if (!aco_is_feasible(ant)) continue;
        if (!arrived++ || ant->cost.value > worst->cost.value) worst = ant;
    }
    return arrived > 1 ? worst : NULL;
}

/* The note on an arc says whether the best solution has it. */
static void mark(aco_trails *trails, const aco_solution *best, bool marked) {
    bool *of_best = trails->notes;
    for (int i = 0; i < best->length; i++) {
        const int arc = best->arc[i];
        if (arc < 0) continue;
        of_best[arc] = marked;
        if (trails->twin[arc] >= 0) of_best[trails->twin[arc]] = marked;
    }
}

/* Returns how many arcs of the worst solution the best lacks. */
static int penalise(aco_context *context, const aco_solution *worst) {
    aco_trails *trails = context->trails;
    const bool *of_best = trails->notes;
    int others = 0;
    mark(trails, context->recent_best, true);
    for (int i = 0; i < worst->length; i++) {
        const int arc = worst->arc[i];
        if (arc >= 0 && of_best[arc]) continue;
        if (arc >= 0) aco_trails_set(trails, arc, (1 - context->settings->rho) * trails->tau[arc]);
        others++;
    }
    mark(trails, context->recent_best, false);
    return others;
}

static void mutate(aco_context *context, int64_t age) {
    aco_trails *trails = context->trails;
    const aco_solution *best = context->recent_best;
    const double *p = context->parameter;
    double mean = 0;
    for (int i = 0; i < best->length; i++)
        mean += trails->tau[best->arc[i] < 0 ? trails->arcs : best->arc[i]] / best->length;
    const double change = p[SIGMA] * mean * aco_min(1, (double)age / p[HORIZON]);
    for (int v = 0; v < trails->rows; v++) {
        const int choices = trails->first[v + 1] - trails->spare - trails->first[v];
        if (!choices || aco_uniform(context->stream) >= p[MUTATION]) continue;
        const int arc = trails->first[v] + (int)(aco_uniform(context->stream) * choices);
        const double tau =
            trails->tau[arc] + (aco_uniform(context->stream) < 0.5 ? change : -change);
        aco_trails_set(trails, arc, aco_min(tau, 1 / ACO_LEAST_TAU));
    }
}

static bool update(aco_context *context) {
    aco_trails *trails = context->trails;
    state *s = context->state;
    if (!aco_is_feasible(context->recent_best)) return true;
    aco_trails_evaporate(trails, 1 - context->settings->rho, 0);
    aco_deposit(trails, context->recent_best, aco_quality(trails, context->recent_best));
    const aco_solution *worst = worst_ant(context);
    if (worst && penalise(context, worst) < context->parameter[RESTART] * worst->length) {
        const double tau =
            aco_clamp(aco_settled_by_one_ant(context, 0), ACO_LEAST_TAU, 1 / ACO_LEAST_TAU);
        for (int a = 0; a <= trails->arcs; a++) trails->tau[a] = tau;
        aco_forget(context->recent_best);
        s->age = 0;
    } else {
        mutate(context, ++s->age);
    }
    aco_trails_refresh(trails);
    return true;
}

static void transfer(aco_context *context, aco_archive *archive) {
    aco_archive_int64(archive, &((state *)context->state)->age, 0, ACO_MOST_COUNTED);
}

const aco_rule aco_best_worst = {
    .traits = {.name = "best-worst",
               .parameters = {[MUTATION] = "mutation",
                              [SIGMA] = "sigma",
                              [HORIZON] = "horizon",
                              [RESTART] = "restart"}},
    .state_size = sizeof(state),
    .note_size = sizeof(bool),
    .every_ant = true,
    .initial = aco_settled_by_one_ant,
    .after_iteration = update,
    .transfer = transfer,
};
