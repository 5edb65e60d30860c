/* The fast engine's ants. They walk one at a time: eight in lockstep, with vector gathers, ran at
 * 0.77 times the speed. */
#include "fast.h"

/* Dozing takes two logarithms, so it waits for an epoch that has lasted, and for a vertex where
 * few ants per iteration leave the streak. */
enum { CALM_ITERATIONS = 2 };
static const double DOZE_BELOW = 0.5;
static const double LAST_DRAW = 1 - DBL_EPSILON / 2; /* rounding must not make a draw 1 */

/* ---- Proposals and streaks ----
 *
 * Proposing any of a vertex's arcs in proportion to its pheromone, and choosing afresh among the
 * unvisited if its head was visited, is the same as choosing among the unvisited; and a proposal
 * needs only a look at thresholds that are ready. It is the favourite with probability `share`,
 * so an ant whose one draw is below the product of k shares takes k favourites in a row. */

typedef struct {
    size_t at;
    int *next_arc; /* where its next arc is to be written */
    double sum;    /* the cost so far */
} ant_state;

/* What the inner loops read, by value so that it can stay in registers. */
typedef struct {
    const aco_junction *junctions;
    uint32_t *seen, stamp;
    double bar; /* an ant that cannot get below this is lost */
} ant_view;

typedef enum { LOST, DEVIATES, NO_FAVOURITE } streak_end;

/* Takes favourites while the draw allows, and leaves the product of their shares in `streak`. */
static inline streak_end follow_streak(ant_view view, ant_state *ant, double draw, double *streak) {
    *streak = 1;
    for (const aco_junction *here = &view.junctions[ant->at];;) {
        if (view.seen[here->head] == view.stamp) return NO_FAVOURITE;
        if (draw >= (*streak *= here->share)) return DEVIATES;
        ant->sum += here->weight;
        *ant->next_arc++ = here->arc;
        view.seen[ant->at = here->head] = view.stamp;
        here = here->next;
        if (ant->sum + here->left >= view.bar) return LOST;
    }
}

/* The arc that a draw falls on, in a row that begins with `arc`. */
static inline int propose(const double *threshold, int arc, double draw) {
    arc += draw >= threshold[arc]; /* the first comparison is the hardest to predict */
    while (draw >= threshold[arc]) arc++;
    return arc;
}

/* A proposal from the vertex's row with the favourite cut out. */
static inline int propose_other(const aco_fast *fast, int at, double draw) {
    int first = fast->mmas.first[at], favourite = fast->junctions[at].arc;
    double below = favourite > first ? fast->threshold[favourite - 1] : 0;
    double above = fast->threshold[favourite];
    draw *= below + (1 - above);
    if (draw >= below) draw = aco_min(draw - below + above, LAST_DRAW);
    return propose(fast->threshold, first, draw);
}

/* A choice without any branch on which heads are visited; -1 if those have no pheromone. */
static __attribute__((noinline)) int weigh(const aco_mmas *mmas, ant_view view, int at,
                                           double draw) {
    static const double OPEN[2] = {0, 1};
    const int begin = mmas->first[at], count = mmas->first[at + 1] - begin;
    double sums[ACO_NARROW_ROW], total = 0;
    for (int i = 0; i < count; i++)
        sums[i] = total +=
            mmas->tau[begin + i] * OPEN[view.seen[mmas->head[begin + i]] != view.stamp];
    if (!(total > DBL_MIN)) return -1;
    int arc = begin;
    for (int i = 0; i < count - 1; i++) arc += sums[i] <= draw * total;
    return arc;
}

/* Walks on from the end of a streak until the ant arrives, is stuck or is lost. */
static inline void finish_walk(const aco_fast *fast, const aco_walker *walker, aco_stream *stream,
                               ant_view view, ant_state *ant, streak_end end) {
    const int *head = fast->mmas.head;
    const aco_junction *here = &view.junctions[ant->at];
    do {
        int arc = -1; /* stays so where the favourite is unavailable: a proposal would be in vain */
        if (here->share == ACO_BY_PROPOSAL)
            arc = propose(fast->threshold, here->arc, aco_uniform(stream));
        else if (here->share == ACO_BY_WEIGHING)
            arc = weigh(&fast->mmas, view, (int)ant->at, aco_uniform(stream));
        else if (end == DEVIATES) arc = propose_other(fast, (int)ant->at, aco_uniform(stream));
        if (arc < 0 || view.seen[head[arc]] == view.stamp)
            arc = aco_mmas_choose(&fast->mmas, walker, stream, (int)ant->at);
        if (arc < 0) return;

        ant->sum += fast->mmas.weight[arc];
        *ant->next_arc++ = arc;
        view.seen[ant->at = (size_t)head[arc]] = view.stamp;
        here = &view.junctions[ant->at];
        if (ant->sum + here->left >= view.bar) return;
        end = NO_FAVOURITE;
        if (view.seen[here->head] == view.stamp) continue;
        double streak;
        if ((end = follow_streak(view, ant, aco_uniform(stream), &streak)) == LOST) return;
        here = &view.junctions[ant->at];
    } while (ant->at != 0);
}

/* ---- Dozing ----
 *
 * While the pheromones along a dull streak are frozen, every ant of the vertex repeats it with the
 * same probability, so the number that do before one does not is geometric. That law has no
 * memory: a doze that is broken off when the epoch ends is simply drawn again. */

static bool is_frozen(const aco_fast *fast, int at, int length) {
    for (; length > 0; length--, at = (int)fast->junctions[at].head)
        if (fast->moving[at]) return false;
    return true;
}

static aco_rest doze(const aco_fast *fast, aco_stream *stream, double dull) {
    int ants = fast->mmas.colony.settings.ants;
    double passed = dull < 1 ? log(1 - aco_uniform(stream)) / log(dull) : INFINITY;
    if (passed > 0x1p62) return (aco_rest){.wake = ACO_NEVER};
    return (aco_rest){fast->now + 1 + (int64_t)passed / ants, dull, (int)((int64_t)passed % ants)};
}

/* ---- The trunk ----
 *
 * The streak that starts at the vertex is the same for all its ants. Once one has walked it to its
 * end, a later ant whose draw is below its probability would walk the same arcs, and starts from
 * that end. If an ant there has arrived or is lost, such a draw is dull: the ant could at best
 * tie, for its rival is no longer than the first one's. */

/* A shorter trunk is quicker to walk again than to go back to. */
enum { LEAST_TRUNK = 4 };

void aco_fast_send_ants(aco_fast *fast, aco_walker *walker, aco_stream *stream, int v) {
    aco_mmas *mmas = &fast->mmas;
    const aco_junction *start = &fast->junctions[v];
    const int ants = mmas->colony.settings.ants;
    aco_rest *rest = &fast->rest[v];
    const bool dozed = rest->dull > 0;
    const aco_path *rival = aco_mmas_rival(mmas, walker, v);
    /* Nothing reaches NaN, so an ant without a rival is never pruned. */
    ant_view view = {fast->junctions, walker->seen, 0, rival ? aco_bar(rival->cost) : NAN};

    ant_state ant = {0}, trunk = {0};
    double dull = rest->dull, resuming = 0; /* draws below these */
    int dull_length = 0;
    for (int j = rest->ant; j < ants && !(start->left >= view.bar); j++) {
        double draw = start->share > 0 ? aco_uniform(stream) : 0;
        if (dozed && j == rest->ant) draw = aco_min(dull + (1 - dull) * draw, LAST_DRAW);
        else if (draw < dull) continue;
        if (aco_walker_should_stop(mmas, walker)) break;

        streak_end end = NO_FAVOURITE;
        if (draw < resuming) {
            if (trunk.sum + view.junctions[trunk.at].left >= view.bar) continue;
            while (ant.next_arc > trunk.next_arc) view.seen[mmas->head[*--ant.next_arc]] = 0;
            ant = trunk;
            walker->steps -= ant.next_arc - walker->walk;
        } else {
            double streak;
            view.seen[v] = view.stamp = aco_walker_new_ant(walker, mmas->vertices);
            ant = (ant_state){(size_t)v, walker->walk, 0};
            end = follow_streak(view, &ant, draw, &streak);
            int length = (int)(ant.next_arc - walker->walk);
            if (ant.at == 0) end = LOST;
            if (end == LOST && !dozed) {
                dull = streak;
                dull_length = length;
            }
            trunk = ant;
            resuming = end == NO_FAVOURITE && length >= LEAST_TRUNK ? streak : 0;
        }
        if (end != LOST) finish_walk(fast, walker, stream, view, &ant, end);

        int length = (int)(ant.next_arc - walker->walk);
        walker->steps += length;
        if (aco_mmas_offer(mmas, walker, rival, length, ant.at ? INFINITY : ant.sum)) {
            rival = &walker->winner;
            view.bar = aco_bar(rival->cost);
        }
    }
    walker->next_check -= ants; /* dull draws take time too */

    *rest = (aco_rest){0};
    if (!mmas->best_so_far) return; /* next time the first ant has no rival */
    if (start->left >= view.bar) rest->wake = ACO_NEVER;
    else if (dozed ||
             (ants * (1 - dull) < DOZE_BELOW && fast->now - fast->epoch_began >= CALM_ITERATIONS &&
              is_frozen(fast, v, dull_length)))
        *rest = doze(fast, stream, dull);
}
