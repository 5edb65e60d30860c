#include "mmas.h"

#include "base/memory.h"
#include "measures.h"

/* ---- The construct phase ---- */

static void free_walker(aco_walker *walker) {
    free(walker->seen);
    free(walker->walk);
    free(walker->winner.arcs);
    free(walker->kept.arcs);
}

bool aco_mmas_ensure_walkers(aco_mmas *mmas, int count) {
    if (count > mmas->walker_count && !ACO_RESIZE(mmas->walkers, count)) return false;
    for (; mmas->walker_count < count; mmas->walker_count++) {
        aco_walker *walker = &mmas->walkers[mmas->walker_count];
        memset(walker, 0, sizeof *walker);
        if (!(ACO_NEW(walker->seen, mmas->vertices) && ACO_NEW(walker->walk, mmas->vertices) &&
              ACO_NEW(walker->winner.arcs, mmas->vertices))) {
            free_walker(walker);
            return false;
        }
        aco_world_seed(mmas->colony.world, &walker->stream, mmas->walker_count);
    }
    return true;
}

aco_status aco_mmas_construct(aco_mmas *mmas, int count, aco_job job, bool pooled, bool *updated) {
    aco_world *world = mmas->colony.world;
    pooled = pooled && !world->costing.special;
    int walkers = pooled ? world->pool.threads : 1;
    if (!aco_mmas_ensure_walkers(mmas, walkers)) return ACO_NO_MEMORY;
    for (int i = 0; i < walkers; i++) {
        aco_walker *walker = &mmas->walkers[i];
        walker->steps = 0;
        walker->next_check = ACO_WATCH_STEPS;
        walker->updated = walker->out_of_memory = false;
    }

    aco_status status = ACO_OK;
    if (pooled) status = aco_pool_run(&world->pool, count, job, mmas);
    else job(mmas, 0, 0, count);

    mmas->last_steps = 0;
    for (int i = 0; i < walkers; i++) {
        mmas->last_steps += mmas->walkers[i].steps;
        *updated |= mmas->walkers[i].updated;
        if (mmas->walkers[i].out_of_memory) status = ACO_NO_MEMORY;
    }
    world->counters.steps += mmas->last_steps;
    const int starts = mmas->colony.settings.rule->traits.all_paths ? mmas->vertices - 1 : 1;
    if (!status && !aco_watch_cut(&world->pool.watch))
        world->counters.evaluations += (int64_t)mmas->colony.settings.ants * starts;
    return status;
}

bool aco_path_assign(aco_path *path, const aco_path *from) {
    /* Shrink as well as grow: early random walks can be far longer than the final paths. */
    if (from->length > path->capacity || from->length + 8 < path->capacity / 4) {
        int capacity = from->length + from->length / 4 + 2;
        if (!ACO_RESIZE(path->arcs, capacity)) return false;
        path->capacity = capacity;
    }
    ACO_COPY(path->arcs, from->arcs, from->length);
    path->length = from->length;
    path->cost = from->cost;
    return true;
}

void aco_mmas_store(aco_mmas *mmas, aco_walker *walker, int v) {
    aco_path *best = &mmas->best[v], winner = walker->winner;
    walker->winner.length = 0;
    if (!winner.length) return;
    if (winner.length == best->length &&
        !memcmp(winner.arcs, best->arcs, (size_t)winner.length * sizeof *winner.arcs)) {
        best->cost = winner.cost; /* which noise can make another */
        return;
    }

    if (aco_path_assign(best, &winner)) walker->updated = true;
    else walker->out_of_memory = true;
}

int aco_mmas_choose_blindly(const aco_mmas *mmas, const aco_walker *walker, aco_stream *stream,
                            int at) {
    int chosen = -1, choices = 0;
    for (int a = mmas->first[at]; a < mmas->first[at + 1]; a++)
        if (walker->seen[mmas->head[a]] != walker->stamp && aco_uniform(stream) * ++choices < 1)
            chosen = a;
    return chosen;
}

/* ---- Reading and writing ---- */

static aco_status tune(aco_colony *colony, const aco_settings *settings) {
    aco_mmas *mmas = (aco_mmas *)colony;
    enum { TAU_MIN, TAU_MAX, BEST_SO_FAR, REEVALUATE, ACCEPT_TIES }; /* as in ACO_MMAS_PARAMETERS */
    mmas->colony.settings = *settings;
    mmas->tau_min = settings->own[TAU_MIN];
    mmas->tau_max = settings->own[TAU_MAX];
    mmas->best_so_far = settings->own[BEST_SO_FAR];
    mmas->reevaluates = settings->own[REEVALUATE];
    mmas->accept_ties = settings->own[ACCEPT_TIES];
    mmas->disturbed = true;
    return ACO_OK;
}

int64_t aco_mmas_reevaluate(aco_mmas *mmas) {
    int64_t stored_arcs = 0;
    for (aco_path *path = mmas->best + 1; path < mmas->best + mmas->vertices; path++) {
        aco_mmas_cost_again(mmas, path);
        stored_arcs += path->length;
    }
    return stored_arcs;
}

static void reevaluate(aco_colony *colony) { aco_mmas_reevaluate((aco_mmas *)colony); }

static double pheromone(const aco_colony *colony, int tail, int head) {
    const aco_mmas *mmas = (const aco_mmas *)colony;
    return mmas->tau[aco_graph_find(mmas->network->graph, tail, head)];
}

static aco_status set_pheromone(aco_colony *colony, int tail, int head, double value) {
    aco_mmas *mmas = (aco_mmas *)colony;
    mmas->tau[aco_graph_find(mmas->network->graph, tail, head)] =
        aco_clamp(value, mmas->tau_min, mmas->tau_max);
    mmas->disturbed = true;
    return ACO_OK;
}

static aco_status rescale(aco_colony *colony, double factor, double low, double high) {
    aco_mmas *mmas = (aco_mmas *)colony;
    for (double *tau = mmas->tau; tau < mmas->tau + mmas->first[mmas->vertices]; tau++)
        *tau = aco_clamp(aco_clamp(*tau * factor, low, high), mmas->tau_min, mmas->tau_max);
    mmas->disturbed = true;
    return ACO_OK;
}

static double branching(const aco_colony *colony) {
    const aco_mmas *mmas = (const aco_mmas *)colony;
    return aco_branching(mmas->tau, mmas->first, mmas->vertices, 0);
}

static aco_walk stored_walk(const aco_colony *colony, int vertex) {
    const aco_path *path = &((const aco_mmas *)colony)->best[vertex];
    return (aco_walk){NULL, path->arcs, path->length, NAN};
}

static void forget(aco_colony *colony) {
    aco_mmas *mmas = (aco_mmas *)colony;
    for (int v = 1; v < mmas->vertices; v++) aco_path_forget(&mmas->best[v]);
    mmas->disturbed = true;
}

static aco_cost cost_of(const aco_colony *colony, int vertex) {
    return ((const aco_mmas *)colony)->best[vertex].cost;
}

static int solution(const aco_colony *colony, int vertex, int *vertices, int capacity) {
    const aco_mmas *mmas = (const aco_mmas *)colony;
    const aco_path *path = &mmas->best[vertex];
    int count = path->length || vertex == 0 ? path->length + 1 : 0;
    for (int i = 0; i < count && i < capacity; i++)
        vertices[i] = i ? mmas->head[path->arcs[i - 1]] : vertex;
    return count;
}

static aco_path_start path_start(const aco_colony *colony, int vertex) {
    const aco_mmas *mmas = (const aco_mmas *)colony;
    const aco_path *path = &mmas->best[vertex];
    if (!path->length) return (aco_path_start){.head = -1};
    return (aco_path_start){mmas->head[path->arcs[0]], path->cost.value, mmas->tau[path->arcs[0]]};
}

/* ---- Saving ---- */

static void transfer_path(aco_mmas *mmas, int v, aco_archive *archive) {
    aco_path *path = &mmas->best[v];
    int length = path->length;
    aco_archive_cost(archive, &path->cost);
    aco_archive_int(archive, &length, 0, mmas->vertices - 1);
    if (archive->loading && length) {
        if (!aco_archive_allocated(archive, ACO_NEW(path->arcs, length))) return;
        path->length = path->capacity = length;
    }
    for (int i = 0, at = v; i < length; at = mmas->head[path->arcs[i++]]) {
        int choice = path->arcs[i] - mmas->first[at];
        aco_archive_int(archive, &choice, 0, mmas->first[at + 1] - mmas->first[at] - 1);
        if (!aco_archive_ok(archive)) return;
        path->arcs[i] = mmas->first[at] + choice;
    }
}

void aco_mmas_transfer(aco_mmas *mmas, aco_archive *archive) {
    aco_archive_reals(archive, mmas->tau, mmas->network->graph->arcs, 0, 1e200);
    for (int v = 1; v < mmas->vertices; v++) transfer_path(mmas, v, archive);
}

/* ---- Starting ---- */

void aco_mmas_free(aco_colony *colony) {
    aco_mmas *mmas = (aco_mmas *)colony;
    for (int i = 0; i < mmas->walker_count; i++) free_walker(&mmas->walkers[i]);
    for (int v = 0; mmas->best && v < mmas->vertices; v++) free(mmas->best[v].arcs);
    free(mmas->walkers);
    free(mmas->best);
    free(mmas->tau);
    free(mmas);
}

static const aco_colony_type SHARED = {
    .free = aco_mmas_free,
    .tune = tune,
    .reevaluate = reevaluate,
    .pheromone = pheromone,
    .set_pheromone = set_pheromone,
    .rescale = rescale,
    .branching = branching,
    .cost = cost_of,
    .solution = solution,
    .path_start = path_start,
    .stored_walk = stored_walk,
    .forget = forget,
    .reserve = aco_mmas_reserve,
    .reshaped = aco_mmas_reshaped,
};

void *aco_mmas_new(size_t size, aco_world *world, const aco_settings *settings) {
    aco_network *network = aco_as_network(world->problem);
    const aco_graph *graph = network->graph;
    aco_mmas *mmas = aco_zeroed(1, size);
    if (!mmas) return NULL;
    *mmas = (aco_mmas){.colony = {.type = &mmas->type, .world = world},
                       .type = SHARED,
                       .network = network,
                       .first = graph->first,
                       .head = graph->head,
                       .weight = network->weight,
                       .vertices = graph->vertices,
                       .last_steps = (int64_t)graph->vertices * settings->ants};
    tune(&mmas->colony, settings);
    if (!(ACO_NEW(mmas->tau, graph->arcs) && ACO_NEW(mmas->best, graph->vertices))) {
        aco_mmas_free(&mmas->colony);
        return NULL;
    }
    for (int v = 1; v < graph->vertices; v++) {
        mmas->best[v].cost = ACO_NO_COST;
        for (int a = graph->first[v]; a < graph->first[v + 1]; a++)
            mmas->tau[a] = 1.0 / (graph->first[v + 1] - graph->first[v]);
    }
    return mmas;
}
