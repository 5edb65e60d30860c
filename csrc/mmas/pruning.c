#include "pruning.h"

#include "../cost.h"
#include "../memory.h"

/* Weights may change in every iteration, and distances can cost more than the ants they save. So
 * each iteration earns the steps that its ants would walk unpruned, and solving is charged this
 * many steps per unit of its work, which holds it to a small share of the unpruned time. Neither
 * figure depends on clocks, threads or what a script has read, so replay does not either. */
static const double STEPS_PER_WORK = 3, STEPS_PER_SOLVE = 100;

bool aco_pruning_init(aco_pruning *pruning, const aco_world *world) {
    if (!ACO_NEW(pruning->crude, world->graph->vertices)) return false;
    aco_pruning_reweighted(pruning, world, 0);
    return true;
}

void aco_pruning_clear(aco_pruning *pruning) { free(pruning->crude); }

void aco_pruning_reweighted(aco_pruning *pruning, const aco_world *world, int64_t stored_arcs) {
    double bound = world->negative_arcs ? -INFINITY : 0;
    if (pruning->crude[0] != bound)
        for (int v = 0; v < world->graph->vertices; v++) pruning->crude[v] = bound;
    pruning->left = pruning->crude;
    pruning->exact_due = true;
    pruning->income = (double)stored_arcs + world->graph->vertices;
}

aco_status aco_pruning_prepare(aco_pruning *pruning, aco_world *world, int ants) {
    pruning->credit = aco_min(pruning->credit + ants * pruning->income, pruning->price);
    if (!pruning->exact_due || pruning->credit < pruning->price) return ACO_OK;

    aco_status status = aco_world_solve(world);
    if (status == ACO_NO_MEMORY) return status;
    if (status != ACO_NEGATIVE_CYCLE) pruning->left = world->distances->value;
    pruning->exact_due = false;
    pruning->credit = 0;
    pruning->price = STEPS_PER_SOLVE + STEPS_PER_WORK * (double)world->distances->work;
    return ACO_OK;
}
