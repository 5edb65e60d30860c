/* The fast engine's ants. */
#include "fast.h"

/* Dozing takes two logarithms, so it waits for an epoch that has lasted, and for a vertex where
 * few ants per iteration leave the streak. */
enum { CALM_ITERATIONS = 2 };
static const double DOZE_BELOW = 0.5;

/* ---- Streaks ----
 *
 * Proposing any of a vertex's arcs in proportion to its pheromone, and choosing afresh among the
 * unvisited if its head was visited, is the same as choosing among the unvisited. The proposal is
 * the favourite with probability `share`, so an ant whose one draw is below the product of k
 * shares takes k favourites in a row; given that, the draw is still uniform below the product. */

/* The ant's choice at a vertex where its proposal was not the favourite. */
static int deviate(const aco_mmas *mmas, const aco_walker *walker, aco_stream *stream, int at,
                   int favourite) {
    const int begin = mmas->first[at], end = mmas->first[at + 1];
    double others = 0;
    for (int a = begin; a < end; a++) others += a == favourite ? 0 : mmas->tau[a];
    double left = aco_uniform(stream) * others;
    int proposal = favourite;
    for (int a = begin; a < end && left >= 0; a++)
        if (a != favourite) {
            proposal = a;
            left -= mmas->tau[a];
        }
    if (walker->seen[mmas->head[proposal]] != walker->stamp) return proposal;
    return aco_mmas_choose(mmas, walker, stream, at);
}

typedef struct {
    int length;
    double sum;    /* infinite if the ant did not arrive */
    double streak; /* the walk's probability if it was one streak, else 0 */
} outcome;

/* Walks until the ant arrives, is stuck or cannot get below `bar`. */
static inline outcome walk(const aco_fast *fast, aco_walker *walker, aco_stream *stream, int at,
                           double draw, double bar) {
    const aco_mmas *mmas = &fast->mmas;
    const aco_favourite *favourites = fast->favourite;
    const double *weight = mmas->weight, *left = fast->pruning.left;
    uint32_t *seen = walker->seen, stamp = aco_walker_new_ant(walker, mmas->vertices);
    int *arcs = walker->walk, length = 0;
    double sum = 0, streak = 1;
    bool one_streak = true;
    do {
        seen[at] = stamp;
        aco_favourite favourite = favourites[at];
        int arc = favourite.arc;
        bool available = seen[favourite.head] != stamp;
        if (available && draw < (streak *= favourite.share)) {
            at = favourite.head;
        } else {
            one_streak = false;
            if (available) {
                arc = deviate(mmas, walker, stream, at, arc);
                draw = aco_uniform(stream);
                streak = 1;
            } else if ((arc = aco_mmas_choose(mmas, walker, stream, at)) < 0) {
                break;
            }
            at = mmas->head[arc];
        }
        arcs[length++] = arc;
        sum += weight[arc];
    } while (at != 0 && !(sum + left[at] >= bar));
    walker->steps += length;
    return (outcome){length, at ? INFINITY : sum, one_streak ? streak : 0};
}

/* ---- Dozing ----
 *
 * While the pheromones along a dull streak are frozen, every ant of the vertex repeats it with the
 * same probability, so the number that do before one does not is geometric. That law has no
 * memory: a doze that is broken off when the epoch ends is simply drawn again. */

static bool is_frozen(const aco_fast *fast, int at, int length) {
    for (; length > 0; length--, at = fast->favourite[at].head)
        if (fast->moving[at]) return false;
    return true;
}

static aco_rest doze(const aco_fast *fast, aco_stream *stream, double dull) {
    int ants = fast->mmas.colony.settings.ants;
    double passed = dull < 1 ? log(1 - aco_uniform(stream)) / log(dull) : INFINITY;
    if (passed > 0x1p62) return (aco_rest){.wake = ACO_NEVER};
    return (aco_rest){fast->now + 1 + (int64_t)passed / ants, dull, (int)((int64_t)passed % ants)};
}

/* ---- Dull draws ----
 *
 * Once an ant has walked the vertex's first streak to its end, a later ant whose draw is below
 * that streak's probability would walk the same arcs, and a tie or a loss is all that it can get:
 * its rival is no longer than the first one's. */

void aco_fast_send_ants(aco_fast *fast, aco_walker *walker, aco_stream *stream, int v) {
    aco_mmas *mmas = &fast->mmas;
    const aco_settings *settings = &mmas->colony.settings;
    aco_rest *rest = &fast->rest[v];
    if (mmas->first[v] == mmas->first[v + 1]) {
        rest->wake = ACO_NEVER;
        return;
    }

    const bool dozed = rest->dull > 0;
    double dull = rest->dull;
    int dull_length = 0;
    const aco_path *rival = aco_mmas_rival(mmas, walker, v);
    double bar = rival ? aco_bar(rival->cost) : NAN; /* nothing reaches NaN: no pruning */
    for (int j = rest->ant; j < settings->ants && !(fast->pruning.left[v] >= bar); j++) {
        double draw = aco_uniform(stream);
        if (dozed && j == rest->ant) draw = dull + (1 - dull) * draw;
        else if (draw < dull) continue;
        if (aco_walker_should_stop(mmas, walker)) break;

        outcome ant = walk(fast, walker, stream, v, draw, bar);
        if (ant.streak > dull && !dozed) {
            dull = ant.streak;
            dull_length = ant.length;
        }
        aco_mmas_offer(mmas, walker, rival, ant.length, ant.sum);
        rival = aco_mmas_rival(mmas, walker, v);
        bar = aco_bar(rival->cost);
    }
    walker->next_check -= settings->ants; /* dull draws take time too */

    *rest = (aco_rest){0};
    if (!settings->best_so_far) return; /* next time the first ant has no rival */
    if (fast->pruning.left[v] >= bar) rest->wake = ACO_NEVER;
    else if (dozed ||
             (settings->ants * (1 - dull) < DOZE_BELOW &&
              fast->now - fast->epoch_began >= CALM_ITERATIONS && is_frozen(fast, v, dull_length)))
        *rest = doze(fast, stream, dull);
}
