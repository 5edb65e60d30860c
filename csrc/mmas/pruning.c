#include "pruning.h"

#include "base/cost.h"
#include "base/memory.h"

/* Weights may change in every iteration, and distances can cost more than the ants they save. So
 * each iteration earns the steps that its ants would walk unpruned, and solving is charged this
 * many steps per unit of its work, which holds it to a small share of the unpruned time. Neither
 * figure depends on clocks, threads or what a script has read, so replay does not either. */
static const double STEPS_PER_WORK = 3, STEPS_PER_SOLVE = 100;

void aco_pruning_forget(aco_pruning *pruning) {
    for (int i = 0; i < ACO_REMEMBERED; i++) {
        free(pruning->memos[i]);
        pruning->memos[i] = NULL;
    }
}

/* The distances that were kept for the network's weights, or NULL. */
static const double *recall(const aco_pruning *pruning, const aco_network *network) {
    const int arcs = network->graph->arcs;
    for (int i = 0; i < ACO_REMEMBERED; i++) {
        const double *memo = pruning->memos[i];
        if (memo && !memcmp(memo, network->weight, (size_t)arcs * sizeof *memo)) return memo + arcs;
    }
    return NULL;
}

/* Keeps the network's distances with its weights. False without memory. */
static bool remember(aco_pruning *pruning, const aco_network *network) {
    const aco_graph *graph = network->graph;
    double **memo = &pruning->memos[pruning->next_memo];
    if (!*memo && !ACO_NEW(*memo, graph->arcs + graph->vertices)) return false;
    pruning->next_memo = (pruning->next_memo + 1) % ACO_REMEMBERED;
    ACO_COPY(*memo, network->weight, graph->arcs);
    ACO_COPY(*memo + graph->arcs, network->distances->value, graph->vertices);
    return true;
}

static aco_status buy_distances(aco_pruning *pruning, aco_network *network, aco_bounds *bounds) {
    const aco_distances *distances;
    aco_status status = network->problem.type->solve(&network->problem, &distances);
    if (status == ACO_NO_MEMORY) return status;
    if (status != ACO_NEGATIVE_CYCLE) {
        if (!remember(pruning, network)) return ACO_NO_MEMORY;
        *bounds = (aco_bounds){.fresh = true, .exact = distances->value};
    }
    pruning->state = ACO_BOUNDS_FINAL;
    pruning->credit = 0;
    pruning->price = STEPS_PER_SOLVE + STEPS_PER_WORK * (double)distances->work;
    return ACO_OK;
}

aco_status aco_pruning_prepare(aco_pruning *pruning, aco_network *network, int ants,
                               aco_bounds *bounds) {
    double income = ants * (pruning->income + network->graph->vertices);
    pruning->credit = aco_min(pruning->credit + income, pruning->price);
    if (pruning->state == ACO_BOUNDS_STALE) {
        const double crude = network->problem.negative_arcs ? -INFINITY : 0;
        *bounds = (aco_bounds){.fresh = true, .exact = recall(pruning, network), .crude = crude};
        pruning->state = bounds->exact ? ACO_BOUNDS_FINAL : ACO_BOUNDS_CRUDE;
    }
    bool affordable = pruning->state == ACO_BOUNDS_CRUDE && pruning->credit >= pruning->price;
    return affordable ? buy_distances(pruning, network, bounds) : ACO_OK;
}

static void transfer_memo(double **memo, int count, aco_archive *archive) {
    bool used = *memo;
    aco_archive_flag(archive, &used);
    if (used && aco_archive_allocated(archive, *memo || ACO_NEW(*memo, count)))
        aco_archive_reals(archive, *memo, count, -INFINITY, INFINITY);
}

void aco_pruning_transfer(aco_pruning *pruning, const aco_graph *graph, aco_archive *archive) {
    for (int i = 0; i < ACO_REMEMBERED; i++)
        transfer_memo(&pruning->memos[i], graph->arcs + graph->vertices, archive);
    aco_archive_int(archive, &pruning->next_memo, 0, ACO_REMEMBERED - 1);
    int state = (int)pruning->state;
    aco_archive_int(archive, &state, ACO_BOUNDS_STALE, ACO_BOUNDS_FINAL);
    pruning->state = state;
    aco_archive_real(archive, &pruning->credit, 0, DBL_MAX);
    aco_archive_real(archive, &pruning->price, 0, DBL_MAX);
    aco_archive_real(archive, &pruning->income, 0, DBL_MAX);
}
