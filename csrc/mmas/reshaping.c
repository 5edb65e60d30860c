/* Lambda-MMAS follows its graph to another shape. */
#include "base/memory.h"
#include "mmas.h"

bool aco_mmas_reserve(aco_colony *colony, int vertices, int arcs) {
    aco_mmas *mmas = (aco_mmas *)colony;
    if (!ACO_RESIZE(mmas->tau, arcs)) return false;
    if (vertices == mmas->vertices) return true;
    for (aco_walker *walker = mmas->walkers; walker < mmas->walkers + mmas->walker_count;
         walker++) {
        if (!(ACO_RESIZE(walker->seen, vertices) && ACO_RESIZE(walker->walk, vertices) &&
              ACO_RESIZE(walker->winner.arcs, vertices)))
            return false;
        walker->seen[vertices - 1] = 0;
    }
    return ACO_RESIZE(mmas->best, vertices);
}

static void renumber(aco_path *path, aco_reshaping change) {
    bool broken = false;
    for (int i = 0; i < path->length; i++) {
        broken |= change.arcs < 0 && path->arcs[i] == change.arc;
        path->arcs[i] += path->arcs[i] >= change.arc ? change.arcs : 0;
    }
    if (broken) aco_path_forget(path);
}

void aco_mmas_reshaped(aco_colony *colony, aco_reshaping change) {
    aco_mmas *mmas = (aco_mmas *)colony;
    const aco_graph *graph = mmas->network->graph;
    mmas->first = graph->first;
    mmas->head = graph->head;
    mmas->weight = mmas->network->weight;
    mmas->disturbed = true;
    if (!change.arcs) {
        mmas->best[mmas->vertices++] = (aco_path){.cost = ACO_NO_COST};
        return;
    }
    aco_splice_real(mmas->tau, graph->arcs - change.arcs, change.arc, change.arcs, mmas->tau_min);
    for (int v = 1; v < mmas->vertices; v++) renumber(&mmas->best[v], change);
}
