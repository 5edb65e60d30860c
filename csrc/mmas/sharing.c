#include "sharing.h"

#include <sched.h>

#include "base/memory.h"

enum { LEAST_BLOCK = 32, MOST_BLOCKS = 256 };

/* ---- Offers ---- */

static bool precedes(const aco_offer *a, const aco_offer *b) {
    if (a->cost != b->cost) return a->cost < b->cost;
    return a->length != b->length ? a->length < b->length : a->origin < b->origin;
}

static void make_offer(aco_offers *held, const aco_offer *made) {
    while (__atomic_test_and_set(&held->locked, __ATOMIC_ACQUIRE)) sched_yield();
    const bool first = !held->cheapest.length;
    if (first || made->length < held->quickest_length ||
        (made->length == held->quickest_length && made->arc < held->quickest_arc)) {
        held->quickest_arc = made->arc;
        held->quickest_length = made->length;
    }
    if (first || precedes(made, &held->cheapest)) held->cheapest = *made;
    __atomic_clear(&held->locked, __ATOMIC_RELEASE);
}

static bool keep_walk(aco_kept_walks *kept, const int *walk, int length) {
    if (kept->count + (size_t)length > kept->capacity) {
        const size_t capacity = 2 * (kept->count + (size_t)length);
        if (!ACO_RESIZE(kept->arcs, capacity)) return false;
        kept->capacity = capacity;
    }
    ACO_COPY(kept->arcs + kept->count, walk, length);
    kept->count += (size_t)length;
    return true;
}

/* The walk from `origin` has ended at a vertex that holds a complete path. */
static void share_walk(aco_sharing *sharing, int worker, int origin, int length) {
    const aco_mmas *mmas = &sharing->mmas;
    aco_walker *walker = &mmas->walkers[worker];
    const int end = mmas->head[walker->walk[length - 1]];
    const aco_link onward = sharing->links ? sharing->links[end] : (aco_link){0};
    aco_offer offer = {mmas->best[end].cost.value, onward.length, origin, .worker = worker};
    double magnitude = onward.magnitude;
    bool kept = false;
    for (int i = length - 1; i >= 0; i--) {
        const int v = i ? mmas->head[walker->walk[i - 1]] : origin;
        offer.arc = walker->walk[i];
        offer.cost += mmas->weight[offer.arc];
        magnitude += fabs(mmas->weight[offer.arc]);
        if (!aco_shorter(aco_cost_of(offer.cost, magnitude, ++offer.length), mmas->best[v].cost))
            continue;
        if (sharing->links) { /* only a negative cycle can make a way back through v shorter */
            if (!i && mmas->network->problem.negative_arcs && aco_joins_passes(sharing, end, v))
                continue;
        } else {
            if (!kept && !(kept = keep_walk(&walker->kept, walker->walk, length))) {
                walker->out_of_memory = true;
                return;
            }
            offer.place = walker->kept.count - (size_t)offer.length;
        }
        make_offer(&sharing->offers[v], &offer);
    }
}

/* ---- Ants ---- */

static void send_ant(aco_sharing *sharing, int worker, aco_stream *stream, int v) {
    const aco_mmas *mmas = &sharing->mmas;
    aco_walker *walker = &mmas->walkers[worker];
    const uint32_t stamp = aco_walker_new_ant(walker, mmas->vertices);
    int length = 0, at = v, arc;
    do {
        walker->seen[at] = stamp;
        if ((arc = aco_mmas_choose(mmas, walker, stream, at)) < 0) break;
        walker->walk[length++] = arc;
        at = mmas->head[arc];
    } while (sharing->links ? !aco_sharing_is_complete(sharing, at) : at != 0);
    walker->steps += length;
    if (arc >= 0) share_walk(sharing, worker, v, length);
}

/* With joins: whichever arc an ant takes, it ends there, and has found nothing. */
static bool is_settled(const aco_mmas *mmas, int v) {
    const double bar = aco_bar(mmas->best[v].cost);
    for (int a = mmas->first[v]; a < mmas->first[v + 1]; a++) {
        const double onward = mmas->best[mmas->head[a]].cost.value;
        if (onward == INFINITY || onward + mmas->weight[a] < bar) return false;
    }
    return bar < INFINITY;
}

static int block_begin(const aco_sharing *sharing, int block) {
    return 1 + (int)((int64_t)(sharing->mmas.vertices - 1) * block / sharing->stream_count);
}

static void construct(void *context, int worker, int begin, int end) {
    aco_sharing *sharing = context;
    aco_mmas *mmas = &sharing->mmas;
    aco_walker *walker = &mmas->walkers[worker];
    const int ants = mmas->colony.settings.ants;
    for (int block = begin; block < end; block++)
        for (int v = block_begin(sharing, block), last = block_begin(sharing, block + 1); v < last;
             v++) {
            if (sharing->links && is_settled(mmas, v)) walker->steps += ants;
            else if (mmas->first[v] < mmas->first[v + 1])
                for (int j = 0; j < ants && !aco_walker_should_stop(mmas, walker); j++)
                    send_ant(sharing, worker, &sharing->streams[block], v);
        }
}

/* A vertex with no complete path keeps its pheromones. */
static void reinforce(void *context, int worker, int begin, int end) {
    (void)worker;
    aco_sharing *sharing = context;
    for (int v = begin + 1; v <= end; v++)
        if (aco_sharing_is_complete(sharing, v))
            aco_mmas_update(&sharing->mmas, v,
                            sharing->links ? sharing->links[v].arc : sharing->mmas.best[v].arcs[0]);
}

static aco_status iterate(aco_colony *colony, bool *updated) {
    aco_sharing *sharing = (aco_sharing *)colony;
    aco_mmas *mmas = &sharing->mmas;
    aco_pool *pool = &colony->world->pool;
    const bool pooled = aco_mmas_is_busy(mmas);
    aco_status status = aco_mmas_construct(mmas, sharing->stream_count, construct, pooled, updated);
    if (!sharing->take_offers(sharing, updated)) status = ACO_NO_MEMORY;
    if (status || aco_watch_cut(&pool->watch)) return status;
    if (pooled && mmas->first[mmas->vertices] >= ACO_POOL_WORTHWHILE)
        return aco_pool_run(pool, mmas->vertices - 1, reinforce, sharing);
    reinforce(sharing, 0, 0, mmas->vertices - 1);
    return ACO_OK;
}

/* ---- The colony ---- */

static void reseed(aco_colony *colony) {
    aco_sharing *sharing = (aco_sharing *)colony;
    for (int i = 0; i < sharing->stream_count; i++)
        aco_world_seed(colony->world, &sharing->streams[i], i);
}

bool aco_sharing_reserve(aco_colony *colony, int vertices, int arcs) {
    aco_sharing *sharing = (aco_sharing *)colony;
    if (!(aco_mmas_reserve(colony, vertices, arcs) && ACO_RESIZE(sharing->offers, vertices)))
        return false;
    sharing->offers[vertices - 1] = (aco_offers){0};
    return true;
}

/* The graph may have had fewer vertices, and so fewer blocks, when the colony started. */
void aco_sharing_transfer_streams(aco_sharing *sharing, aco_archive *archive) {
    aco_archive_int(archive, &sharing->stream_count, 1, sharing->stream_count);
    for (int i = 0; i < sharing->stream_count; i++)
        aco_stream_transfer(&sharing->streams[i], archive);
}

static void free_colony(aco_colony *colony) {
    aco_sharing *sharing = (aco_sharing *)colony;
    free(sharing->offers);
    free(sharing->streams);
    free(sharing->links);
    free(sharing->stack);
    aco_mmas_free(colony);
}

aco_sharing *aco_sharing_new(aco_world *world, const aco_settings *settings) {
    const int n = world->problem->vertices, blocks = 1 + n / LEAST_BLOCK;
    aco_sharing *sharing = aco_mmas_new(sizeof *sharing, world, settings);
    if (!sharing) return NULL;
    sharing->mmas.type.free = free_colony;
    sharing->mmas.type.iterate = iterate;
    sharing->mmas.type.reseed = reseed;
    sharing->mmas.type.reserve = aco_sharing_reserve;
    sharing->mmas.type.stored_walk = NULL;
    sharing->mmas.type.forget = NULL;
    sharing->stream_count = blocks < MOST_BLOCKS ? blocks : MOST_BLOCKS;
    if (!(ACO_NEW(sharing->offers, n) && ACO_NEW(sharing->streams, sharing->stream_count))) {
        free_colony(&sharing->mmas.colony);
        return NULL;
    }
    reseed(&sharing->mmas.colony);
    return sharing;
}
