/* The thesis engine: every ant walks every step, and each thread has its own random stream. */
#include "mmas.h"

/* In both phases item i is vertex i + 1: the destination has no ants and no arcs. */
static void construct(void *context, int worker, int begin, int end) {
    aco_mmas *mmas = context;
    aco_walker *walker = &mmas->walkers[worker];
    for (int v = begin + 1; v <= end; v++) aco_mmas_send_ants(mmas, walker, &walker->stream, v);
}

static void reinforce(void *context, int worker, int begin, int end) {
    (void)worker;
    for (int v = begin + 1; v <= end; v++) aco_mmas_reinforce(context, v);
}

/* ---- With ants from the source alone, whose whole path is reinforced ---- */

static void construct_from_source(void *context, int worker, int begin, int end) {
    (void)begin, (void)end;
    aco_mmas *mmas = context;
    aco_walker *walker = &mmas->walkers[worker];
    aco_mmas_send_ants(mmas, walker, &walker->stream, mmas->colony.settings.source);
}

static aco_status iterate_from_source(aco_mmas *mmas, bool *updated) {
    aco_status status = aco_mmas_construct(mmas, 1, construct_from_source, false, updated);
    if (status || aco_watch_cut(&mmas->colony.world->pool.watch)) return status;
    const aco_path *path = &mmas->best[mmas->colony.settings.source];
    int *reinforced = mmas->walkers->walk; /* by vertex */
    for (int v = 0; v < mmas->vertices; v++) reinforced[v] = -1;
    for (int i = 0, at = mmas->colony.settings.source; i < path->length;
         at = mmas->head[path->arcs[i++]])
        reinforced[at] = path->arcs[i];
    for (int v = 1; v < mmas->vertices; v++) aco_mmas_update(mmas, v, reinforced[v]);
    return ACO_OK;
}

/* ---- The colony ---- */

static aco_status iterate(aco_colony *colony, bool *updated) {
    aco_mmas *mmas = (aco_mmas *)colony;
    if (!colony->settings.rule->traits.all_paths) return iterate_from_source(mmas, updated);
    aco_pool *pool = &colony->world->pool;
    aco_status status = aco_mmas_construct(mmas, mmas->vertices - 1, construct, true, updated);
    if (status || aco_watch_cut(&pool->watch)) return status;
    return aco_pool_run(pool, mmas->vertices - 1, reinforce, mmas);
}

static void reseed(aco_colony *colony) {
    aco_mmas *mmas = (aco_mmas *)colony;
    for (int i = 0; i < mmas->walker_count; i++)
        aco_world_seed(colony->world, &mmas->walkers[i].stream, i);
}

static void transfer(aco_colony *colony, aco_archive *archive) {
    aco_mmas *mmas = (aco_mmas *)colony;
    aco_mmas_transfer(mmas, archive);
    int count = mmas->walker_count;
    aco_archive_count(archive, &count, ACO_STREAM_BYTES);
    if (!aco_archive_allocated(archive, aco_mmas_ensure_walkers(mmas, count))) return;
    for (int i = 0; i < count; i++) aco_stream_transfer(&mmas->walkers[i].stream, archive);
}

static aco_colony *new_colony(aco_world *world, const aco_settings *settings) {
    aco_mmas *mmas = aco_mmas_new(sizeof *mmas, world, settings);
    if (!mmas) return NULL;
    mmas->type.iterate = iterate;
    mmas->type.reseed = reseed;
    mmas->type.transfer = transfer;
    return &mmas->colony;
}

const aco_rule aco_thesis_engine = {
    .traits = {.name = "thesis",
               .parameters = ACO_MMAS_PARAMETERS,
               .all_paths = true,
               .negative_weights = true},
    .new_colony = new_colony,
};

const aco_rule aco_from_source = {
    .traits = {.name = "from source", .parameters = ACO_MMAS_PARAMETERS, .negative_weights = true},
    .new_colony = new_colony,
};
