#include "pruning.h"

#include "../cost.h"
#include "../memory.h"

/* Weights may change in every iteration, and distances can cost more than the ants they save. So
 * each iteration earns the steps that its ants would walk unpruned, and solving is charged this
 * many steps per unit of its work, which holds it to a small share of the unpruned time. Neither
 * figure depends on clocks, threads or what a script has read, so replay does not either. */
static const double STEPS_PER_WORK = 3, STEPS_PER_SOLVE = 100;

bool aco_pruning_init(aco_pruning *pruning, const aco_graph *graph) {
    return ACO_NEW(pruning->crude, graph->vertices);
}

void aco_pruning_clear(aco_pruning *pruning) {
    free(pruning->crude);
    for (int i = 0; i < ACO_REMEMBERED; i++) free(pruning->memos[i].weight);
}

static const double *recall(const aco_pruning *pruning, const aco_world *world) {
    const int arcs = world->graph->arcs;
    for (const struct aco_memo *m = pruning->memos; m < pruning->memos + ACO_REMEMBERED; m++) {
        if (m->weight && !memcmp(m->weight, world->weight, (size_t)arcs * sizeof *m->weight))
            return m->distance;
    }
    return NULL;
}

/* Keeps the world's distances with its weights. NULL without memory. */
static const double *remember(aco_pruning *pruning, const aco_world *world) {
    const aco_graph *graph = world->graph;
    struct aco_memo *memo = &pruning->memos[pruning->next_memo];
    if (!memo->weight && !ACO_NEW(memo->weight, graph->arcs + graph->vertices)) return NULL;
    pruning->next_memo = (pruning->next_memo + 1) % ACO_REMEMBERED;
    memo->distance = memo->weight + graph->arcs;
    ACO_COPY(memo->weight, world->weight, graph->arcs);
    ACO_COPY(memo->distance, world->distances->value, graph->vertices);
    return memo->distance;
}

static const double *crude_bounds(aco_pruning *pruning, const aco_world *world) {
    double bound = world->negative_arcs ? -INFINITY : 0;
    if (pruning->crude[0] != bound)
        for (int v = 0; v < world->graph->vertices; v++) pruning->crude[v] = bound;
    return pruning->crude;
}

static aco_status buy_distances(aco_pruning *pruning, aco_world *world, const double **left) {
    aco_status status = aco_world_solve(world);
    if (status == ACO_NO_MEMORY) return status;
    if (status != ACO_NEGATIVE_CYCLE) {
        const double *exact = remember(pruning, world);
        if (!exact) return ACO_NO_MEMORY;
        *left = exact;
    }
    pruning->state = ACO_BOUNDS_FINAL;
    pruning->credit = 0;
    pruning->price = STEPS_PER_SOLVE + STEPS_PER_WORK * (double)world->distances->work;
    return ACO_OK;
}

aco_status aco_pruning_prepare(aco_pruning *pruning, aco_world *world, int ants,
                               const double **left) {
    double income = ants * (pruning->income + world->graph->vertices);
    pruning->credit = aco_min(pruning->credit + income, pruning->price);
    if (pruning->state == ACO_BOUNDS_STALE) {
        *left = recall(pruning, world);
        pruning->state = *left ? ACO_BOUNDS_FINAL : ACO_BOUNDS_CRUDE;
        if (!*left) *left = crude_bounds(pruning, world);
    }
    bool affordable = pruning->state == ACO_BOUNDS_CRUDE && pruning->credit >= pruning->price;
    return affordable ? buy_distances(pruning, world, left) : ACO_OK;
}
