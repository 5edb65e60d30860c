/* Lambda-MMAS (Lissovoi 2012, algorithms 2 and 3): the state and the steps that both engines
 * share. thesis.c puts them together as the pseudocode does; fast.c leaves out needless work. */
#ifndef ACO_MMAS_H
#define ACO_MMAS_H

#include <string.h>

#include "problems/network.h"
#include "rules/rule.h"

#define ACO_MMAS_PARAMETERS {"tau_min", "tau_max", "best_so_far", "reevaluate", "accept_ties"}

typedef struct {
    aco_cost cost;
    int *arcs;
    int length, capacity; /* no arcs: the vertex has no walk yet */
} aco_path;

/* False without memory, and then it stays as it was. */
bool aco_path_assign(aco_path *path, const aco_path *from);

static inline void aco_path_forget(aco_path *path) {
    path->length = 0;
    path->cost = ACO_NO_COST;
}

/* Walks that arrived in this phase, end to end. */
typedef struct {
    int *arcs;
    size_t count, capacity;
} aco_kept_walks;

/* One thread's scratch space. */
typedef struct {
    uint32_t *seen, stamp; /* the current ant has been at v if seen[v] == stamp */
    int *walk;             /* its arcs */
    aco_path winner;       /* the best walk of this vertex's ants that beat their rival */
    int64_t steps, next_check;
    bool updated, out_of_memory;
    aco_kept_walks kept; /* for sharing by suffixes */
    aco_stream stream;   /* the thesis engine's */
} aco_walker;

typedef struct {
    aco_colony colony;
    aco_colony_type type; /* the colony's */
    double tau_min, tau_max;
    bool best_so_far, reevaluates, accept_ties;

    aco_network *network;
    const int *first, *head;
    const double *weight;
    int vertices;
    double *tau;
    aco_path *best; /* x*(v) */
    aco_walker *walkers;
    int walker_count;
    int64_t last_steps; /* of the last construct phase, or a guess before the first */
    /* What an engine has derived from the pheromones, paths or settings may be out of date. Each
     * change from outside sets this, and an engine that has caught up clears it. */
    bool disturbed;
} aco_mmas;

/* Makes an engine's state of `size` bytes, which begins with an aco_mmas and is otherwise zeroed.
 * Its `type` has the functions that engines share. The engine adds `iterate`, `reseed` and
 * `transfer`, and replaces any that it does in its own way. NULL without memory. */
void *aco_mmas_new(size_t size, aco_world *world, const aco_settings *settings);
bool aco_mmas_ensure_walkers(aco_mmas *mmas, int count);
/* The pheromones and the paths. */
void aco_mmas_transfer(aco_mmas *mmas, aco_archive *archive);

/* The construct phase: runs `job` on the pool, or on this thread alone, and gathers results.
 * Special costs keep it on this thread. */
aco_status aco_mmas_construct(aco_mmas *mmas, int count, aco_job job, bool pooled, bool *updated);
/* Whether the next phases are likely to be long enough for threads. */
static inline bool aco_mmas_is_busy(const aco_mmas *mmas) {
    return mmas->last_steps >= ACO_POOL_WORTHWHILE;
}
/* Makes the walker's winner, if there is one, x*(v). */
void aco_mmas_store(aco_mmas *mmas, aco_walker *walker, int v);

/* Runs the ants of v, with no saving, and stores the winner. */
void aco_mmas_send_ants(aco_mmas *mmas, aco_walker *walker, aco_stream *stream, int v);

/* Recomputes the costs of the stored paths, and returns their total length. */
int64_t aco_mmas_reevaluate(aco_mmas *mmas);

/* An engine with more state calls these from its own. */
void aco_mmas_free(aco_colony *colony);
bool aco_mmas_reserve(aco_colony *colony, int vertices, int arcs);
void aco_mmas_reshaped(aco_colony *colony, aco_reshaping change);

/* Whether a walk wins just if the sum of its weights is less than its rival's. */
static inline bool aco_mmas_is_ordinary(const aco_mmas *mmas) {
    return !mmas->colony.world->costing.special && !mmas->accept_ties;
}

static inline void aco_mmas_cost_again(const aco_mmas *mmas, aco_path *path) {
    const aco_walk walk = {NULL, path->arcs, path->length, NAN};
    if (path->length) path->cost = aco_world_cost(mmas->colony.world, walk);
}

static inline void aco_walker_keep(aco_walker *walker, int length, aco_cost cost) {
    memcpy(walker->winner.arcs, walker->walk, (size_t)length * sizeof *walker->walk);
    walker->winner.cost = cost;
    walker->winner.length = length;
}

/* The path that v's next ant has to beat, or NULL if any walk will do. */
static inline const aco_path *aco_mmas_rival(const aco_mmas *mmas, const aco_walker *walker,
                                             int v) {
    if (walker->winner.length) return &walker->winner;
    return mmas->best_so_far && mmas->best[v].length ? &mmas->best[v] : NULL;
}

/* In an ordinary colony, makes the finished walk the winner if it beats `rival`. `sum` is as in
 * aco_walk. */
static inline bool aco_mmas_offer(const aco_mmas *mmas, aco_walker *walker, const aco_path *rival,
                                  int length, double sum) {
    if (rival && !(sum < aco_bar(rival->cost))) return false;
    aco_cost cost = aco_world_cost(mmas->colony.world, (aco_walk){NULL, walker->walk, length, sum});
    if (rival && !aco_shorter(cost, rival->cost)) return false;
    aco_walker_keep(walker, length, cost);
    return true;
}

/* Forgets where the previous ant has been. */
static inline uint32_t aco_walker_new_ant(aco_walker *walker, int vertices) {
    if (walker->stamp == UINT32_MAX) {
        memset(walker->seen, 0, (size_t)vertices * sizeof *walker->seen);
        walker->stamp = 0;
    }
    return ++walker->stamp;
}

/* Whether the iteration is being cut short. */
static inline bool aco_walker_should_stop(aco_mmas *mmas, aco_walker *walker) {
    if (walker->steps < walker->next_check) return false;
    if (aco_watch_check(&mmas->colony.world->pool.watch, (int)(walker - mmas->walkers)))
        return true;
    walker->next_check = walker->steps + ACO_WATCH_STEPS;
    return false;
}

/* With no pheromone on any arc to an unvisited head, which takes tau_min = 0, all are alike. */
int aco_mmas_choose_blindly(const aco_mmas *mmas, const aco_walker *walker, aco_stream *stream,
                            int at);

/* An arc to an unvisited head, with probability proportional to its pheromone; -1 if none. */
static inline int aco_mmas_choose(const aco_mmas *mmas, const aco_walker *walker,
                                  aco_stream *stream, int at) {
    const int *head = mmas->head;
    const size_t begin = (size_t)mmas->first[at], end = (size_t)mmas->first[at + 1];
    const uint32_t *seen = walker->seen, stamp = walker->stamp;
    const double *tau = mmas->tau;
    double total = 0;
    for (size_t a = begin; a < end; a++)
        if (seen[head[a]] != stamp) total += tau[a];
    if (!(total > 0)) return aco_mmas_choose_blindly(mmas, walker, stream, at);

    /* The same additions again reach `total`, which only a subnormal draw can round up to. */
    double draw = aco_uniform(stream) * total, sum = 0;
    for (size_t a = begin;; a++)
        if (seen[head[a]] != stamp && ((sum += tau[a]) > draw || sum >= total)) return (int)a;
}

/* Updates the pheromones on v's arcs, of which one or none is `reinforced`. True if any changed. */
static inline bool aco_mmas_update(aco_mmas *mmas, int v, int reinforced) {
    const double rho = mmas->colony.settings.rho, tau_min = mmas->tau_min, tau_max = mmas->tau_max;
    bool changed = false;
    for (int a = mmas->first[v]; a < mmas->first[v + 1]; a++) {
        double kept = (1 - rho) * mmas->tau[a];
        double tau = a == reinforced ? aco_min(tau_max, kept + rho) : aco_max(tau_min, kept);
        if (tau == mmas->tau[a]) continue; /* other cores keep their copy of the cache line */
        mmas->tau[a] = tau;
        changed = true;
    }
    return changed;
}

static inline bool aco_mmas_reinforce(aco_mmas *mmas, int v) {
    return aco_mmas_update(mmas, v, mmas->best[v].length ? mmas->best[v].arcs[0] : -1);
}

#endif
