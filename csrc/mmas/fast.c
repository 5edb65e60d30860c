/* The fast engine's phases, and its bookkeeping of who rests and what is frozen. */
#include "fast.h"

#include <limits.h>

#include "base/memory.h"

enum { MIN_BLOCK_SIZE = 32, MAX_BLOCKS = 1024 };
/* Below this share, proposing the favourite first is slower than a plain choice. */
static const double FAVOURITE_SHARE = 0.7;

/* Ends every rest. Due whenever a frozen pheromone, a weight or a setting changes. */
static void new_epoch(aco_fast *fast) {
    fast->epoch++;
    fast->epoch_began = fast->now;
}

/* Derives a vertex's thresholds and favourite from its pheromones. */
static inline void tabulate(aco_fast *fast, int v) {
    const aco_mmas *mmas = &fast->mmas;
    const int begin = mmas->first[v], end = mmas->first[v + 1];
    double *threshold = fast->threshold, most = 0, total = 0, sum = 0;
    int arc = -1;
    for (int a = begin; a < end; a++) {
        total += mmas->tau[a];
        arc = mmas->tau[a] > most ? a : arc;
        most = aco_max(most, mmas->tau[a]);
    }
    /* A row ends in exactly 1, which no draw reaches. */
    for (int a = begin; a < end; a++)
        threshold[a] =
            total > 0 ? (sum += mmas->tau[a]) / total : (a - begin + 1.0) / (end - begin);
    aco_junction *junction = &fast->junctions[v];
    if (most > FAVOURITE_SHARE * total) {
        junction->share = most / total;
        junction->weight = mmas->weight[arc];
        junction->arc = arc;
        junction->head = (unsigned)mmas->head[arc];
        junction->next = &fast->junctions[junction->head];
    } else {
        const bool proposing = end - begin == 2 || end - begin > ACO_NARROW_ROW;
        junction->share = proposing ? ACO_BY_PROPOSAL : ACO_BY_WEIGHING;
        junction->arc = begin < end ? begin : -1;
        junction->head = (unsigned)v;
    }
}

/* ---- Freezing ----
 *
 * A vertex's update depends only on its pheromones, its first arc and the settings. Once it has
 * changed nothing it will change nothing, until one of those does. */

static void list_as_thawed(aco_fast *fast, aco_block *block, int v) {
    fast->thawed[block->begin + block->thawed_count++] = v;
}

static void thaw_everything(aco_fast *fast) {
    for (aco_block *block = fast->blocks; block < fast->blocks + fast->block_count; block++) {
        block->thawed_count = 0;
        for (int v = block->begin; v < block->end; v++) {
            list_as_thawed(fast, block, v);
            fast->moving[v] = true;
            tabulate(fast, v);
        }
    }
    fast->mmas.disturbed = false;
    new_epoch(fast);
}

static void reinforce(void *context, int worker, int begin, int end) {
    (void)worker;
    aco_fast *fast = context;
    for (aco_block *block = fast->blocks + begin; block < fast->blocks + end; block++) {
        int count = block->thawed_count;
        block->thawed_count = 0;
        for (int i = 0; i < count; i++) {
            int v = fast->thawed[block->begin + i];
            if (!(fast->moving[v] = aco_mmas_reinforce(&fast->mmas, v))) continue;
            tabulate(fast, v);
            list_as_thawed(fast, block, v);
        }
    }
}

/* ---- Constructing ---- */

static void store_winner(aco_fast *fast, aco_walker *walker, aco_block *block, int v) {
    const aco_path *best = &fast->mmas.best[v];
    /* Other blocks are reading moving[v], so setting it is left to the reinforce phase. */
    if (!fast->moving[v] && (!best->length || best->arcs[0] != walker->winner.arcs[0])) {
        list_as_thawed(fast, block, v);
        block->rerouted = true;
    }
    aco_mmas_store(&fast->mmas, walker, v);
}

/* The vertex has no arcs, or keeps a path that is known to be shortest. */
static inline bool needs_no_ants(const aco_fast *fast, int v) {
    const aco_junction *junction = &fast->junctions[v];
    const aco_path *best = &fast->mmas.best[v];
    if (junction->arc < 0) return true;
    return fast->mmas.best_so_far && best->length && junction->left >= aco_bar(best->cost);
}

static void construct_block(aco_fast *fast, aco_walker *walker, aco_block *block) {
    const bool stale = block->epoch != fast->epoch;
    int64_t wake = ACO_NEVER;
    for (int v = block->begin; v < block->end; v++) {
        aco_rest *rest = &fast->rest[v];
        if (stale) *rest = (aco_rest){.wake = needs_no_ants(fast, v) ? ACO_NEVER : 0};
        if (rest->wake <= fast->now) {
            aco_fast_send_ants(fast, walker, &block->stream, v);
            if (walker->winner.length) store_winner(fast, walker, block, v);
        }
        wake = rest->wake < wake ? rest->wake : wake;
    }
    block->wake = wake;
    block->epoch = fast->epoch;
}

static void construct(void *context, int worker, int begin, int end) {
    aco_fast *fast = context;
    for (aco_block *block = fast->blocks + begin; block < fast->blocks + end; block++)
        if (block->wake <= fast->now || block->epoch != fast->epoch)
            construct_block(fast, &fast->mmas.walkers[worker], block);
}

static void construct_plainly(void *context, int worker, int begin, int end) {
    aco_fast *fast = context;
    for (aco_block *block = fast->blocks + begin; block < fast->blocks + end; block++)
        for (int v = block->begin; v < block->end; v++)
            aco_mmas_send_ants(&fast->mmas, &fast->mmas.walkers[worker], &block->stream, v);
}

/* No saving holds, but the streams are still the blocks'. */
static aco_status iterate_plainly(aco_fast *fast, bool *updated) {
    aco_mmas *mmas = &fast->mmas;
    const bool pooled = aco_mmas_is_busy(mmas);
    aco_status status =
        aco_mmas_construct(mmas, fast->block_count, construct_plainly, pooled, updated);
    mmas->disturbed = true;
    if (status || aco_watch_cut(&mmas->colony.world->pool.watch)) return status;
    for (int v = 1; v < mmas->vertices; v++) aco_mmas_reinforce(mmas, v);
    return ACO_OK;
}

static aco_status iterate(aco_colony *colony, bool *updated) {
    aco_fast *fast = (aco_fast *)colony;
    if (!aco_mmas_is_ordinary(&fast->mmas)) return iterate_plainly(fast, updated);
    aco_world *world = colony->world;
    aco_bounds bounds = {0};
    aco_status status =
        aco_pruning_prepare(&fast->pruning, fast->mmas.network, colony->settings.ants, &bounds);
    for (int v = 0; bounds.fresh && v < fast->mmas.vertices; v++)
        fast->junctions[v].left = bounds.exact ? bounds.exact[v] : bounds.crude;
    if (status) return status;
    fast->now++;
    if (fast->mmas.disturbed) thaw_everything(fast);

    const bool pooled = aco_mmas_is_busy(&fast->mmas);
    status = aco_mmas_construct(&fast->mmas, fast->block_count, construct, pooled, updated);
    if (status || aco_watch_cut(&world->pool.watch)) {
        fast->mmas.disturbed = true; /* the lists expect a reinforce phase that will not come */
        return status;
    }

    int thawed = 0;
    for (aco_block *block = fast->blocks; block < fast->blocks + fast->block_count; block++) {
        if (block->rerouted) new_epoch(fast);
        block->rerouted = false;
        thawed += block->thawed_count;
    }
    if (pooled && thawed >= ACO_POOL_WORTHWHILE / 4)
        return aco_pool_run(&world->pool, fast->block_count, reinforce, fast);
    if (thawed) reinforce(fast, 0, 0, fast->block_count);
    return ACO_OK;
}

/* ---- Changes from outside ---- */

static void reseed(aco_colony *colony) {
    aco_fast *fast = (aco_fast *)colony;
    for (int i = 0; i < fast->block_count; i++)
        aco_world_seed(colony->world, &fast->blocks[i].stream, i);
    new_epoch(fast);
}

static void weight_changed(aco_colony *colony, int tail, int head) {
    aco_fast *fast = (aco_fast *)colony;
    aco_junction *junction = &fast->junctions[tail];
    if (!fast->mmas.disturbed && junction->head == (unsigned)head)
        junction->weight = fast->mmas.weight[junction->arc];
}

static void all_weights_changed(aco_colony *colony) { ((aco_mmas *)colony)->disturbed = true; }

static void reevaluate(aco_colony *colony) {
    aco_fast *fast = (aco_fast *)colony;
    aco_pruning_reweighted(&fast->pruning, aco_mmas_reevaluate(&fast->mmas));
    new_epoch(fast);
}

/* ---- The graph's size ---- */

static int block_size(int vertices) {
    const int size = (vertices + MAX_BLOCKS - 1) / MAX_BLOCKS;
    return size < MIN_BLOCK_SIZE ? MIN_BLOCK_SIZE : size;
}

static int blocks_for(int vertices) {
    return (vertices - 2 + block_size(vertices)) / block_size(vertices);
}

static void divide_into_blocks(aco_fast *fast) {
    const int n = fast->mmas.vertices, size = block_size(n), seeded = fast->block_count;
    fast->block_count = blocks_for(n);
    for (int i = 0; i < fast->block_count; i++) {
        aco_block *block = &fast->blocks[i];
        if (i >= seeded) {
            memset(block, 0, sizeof *block);
            aco_world_seed(fast->mmas.colony.world, &block->stream, i);
        }
        block->begin = 1 + i * size;
        block->end = block->begin + size < n ? block->begin + size : n;
    }
}

static bool reserve(aco_colony *colony, int n, int arcs) {
    aco_fast *fast = (aco_fast *)colony;
    if (!(aco_mmas_reserve(colony, n, arcs) && ACO_RESIZE(fast->threshold, arcs))) return false;
    if (n == fast->mmas.vertices) return true;
    fast->mmas.disturbed = true; /* the junctions point at each other, and may move */
    return ACO_RESIZE(fast->junctions, n) && ACO_RESIZE(fast->rest, n) &&
           ACO_RESIZE(fast->moving, n) && ACO_RESIZE(fast->thawed, n) &&
           (blocks_for(n) <= fast->block_count || ACO_RESIZE(fast->blocks, blocks_for(n)));
}

static void reshaped(aco_colony *colony, aco_reshaping change) {
    aco_fast *fast = (aco_fast *)colony;
    aco_mmas_reshaped(colony, change);
    aco_pruning_forget(&fast->pruning);
    if (change.arcs) return;
    const int v = fast->mmas.vertices - 1;
    fast->junctions[v] = (aco_junction){0};
    fast->rest[v] = (aco_rest){0};
    fast->moving[v] = true;
    colony->world->family++; /* so that a block that comes back has no stream that it had */
    divide_into_blocks(fast);
}

/* ---- Saving. Thresholds, favourites and the thawed lists follow from the rest. ---- */

static void transfer_vertex(aco_fast *fast, aco_block *block, int v, aco_archive *archive) {
    aco_rest *rest = &fast->rest[v];
    aco_archive_int64(archive, &rest->wake, 0, ACO_NEVER);
    aco_archive_real(archive, &rest->dull, 0, 1);
    aco_archive_int(archive, &rest->ant, 0, INT_MAX);
    aco_archive_flag(archive, &fast->moving[v]);
    if (!archive->loading) return;
    tabulate(fast, v);
    if (fast->junctions[v].arc < 0) rest->wake = ACO_NEVER;
    if (fast->moving[v]) list_as_thawed(fast, block, v);
}

static void transfer(aco_colony *colony, aco_archive *archive) {
    aco_fast *fast = (aco_fast *)colony;
    aco_mmas_transfer(&fast->mmas, archive);
    aco_pruning_transfer(&fast->pruning, fast->mmas.network->graph, archive);
    aco_archive_int64(archive, &fast->now, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &fast->epoch, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &fast->epoch_began, 0, fast->now);
    aco_archive_flag(archive, &fast->mmas.disturbed);
    for (int v = 0; v < fast->mmas.vertices; v++)
        aco_archive_real(archive, &fast->junctions[v].left, -INFINITY, INFINITY);
    for (aco_block *block = fast->blocks; block < fast->blocks + fast->block_count; block++) {
        aco_archive_flag(archive, &block->rerouted);
        aco_archive_int64(archive, &block->wake, 0, ACO_NEVER);
        aco_archive_int64(archive, &block->epoch, 0, fast->epoch);
        aco_stream_transfer(&block->stream, archive);
        for (int v = block->begin; v < block->end; v++) transfer_vertex(fast, block, v, archive);
    }
}

/* ---- Starting ---- */

static void free_colony(aco_colony *colony) {
    aco_fast *fast = (aco_fast *)colony;
    aco_pruning_forget(&fast->pruning);
    free(fast->junctions);
    free(fast->threshold);
    free(fast->rest);
    free(fast->moving);
    free(fast->thawed);
    free(fast->blocks);
    aco_mmas_free(colony);
}

static aco_colony *new_colony(aco_world *world, const aco_settings *settings) {
    aco_fast *fast = aco_mmas_new(sizeof *fast, world, settings);
    if (!fast) return NULL;
    fast->mmas.type.free = free_colony;
    fast->mmas.type.iterate = iterate;
    fast->mmas.type.reseed = reseed;
    fast->mmas.type.weight_changed = weight_changed;
    fast->mmas.type.all_weights_changed = all_weights_changed;
    fast->mmas.type.reevaluate = reevaluate;
    fast->mmas.type.reserve = reserve;
    fast->mmas.type.reshaped = reshaped;
    fast->mmas.type.transfer = transfer;
    const int n = fast->mmas.vertices;
    if (!(ACO_NEW(fast->junctions, n) && ACO_NEW(fast->threshold, world->problem->arcs) &&
          ACO_NEW(fast->rest, n) && ACO_NEW(fast->moving, n) && ACO_NEW(fast->thawed, n) &&
          ACO_NEW(fast->blocks, blocks_for(n)))) {
        free_colony(&fast->mmas.colony);
        return NULL;
    }
    divide_into_blocks(fast);
    new_epoch(fast);
    return &fast->mmas.colony;
}

const aco_rule aco_fast_engine = {
    .traits = {.name = "fast",
               .parameters = ACO_MMAS_PARAMETERS,
               .all_paths = true,
               .negative_weights = true},
    .new_colony = new_colony,
};
