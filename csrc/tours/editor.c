/* A focused ant that edits the colony's tour in a draft, and so works only where it makes changes.
 *
 * It wanders from a random city, choosing each step as any ant does. After each leg of its way, a
 * 2-opt move joins the leg's two ends in the tour. Chains then mend what those moves broke. */
#include "editing.h"

/* An ant's legs have 1, 2, 4, ... steps. The long ones find other ways between clusters. */
enum { LEG_LENGTHS = 8, LEGS_PER_NEW_EDGE = 4 };
/* It starts at the longest of 1, 2, 4, ... random edges, as those decide the tour's outline. */
enum { CONTEST_SIZES = 8 };
static const double ROUNDING = 1e-12;

/* Returns the last arc of a leg, or -1 if the ant is stuck. It never turns straight back. */
static int wander(const aco_search *search, aco_workspace *space, aco_stream *stream, int city,
                  int steps) {
    const aco_trails *trails = &search->trails;
    int arc = -1;
    for (int back = city; steps > 0; steps--, space->steps++) {
        const int begin = trails->first[city],
                  count = trails->first[city + 1] - trails->spare - begin;
        double total = 0, *sums = space->sums;
        for (int i = 0; i < count; i++)
            sums[i] = total += trails->attraction[begin + i] * (trails->head[begin + i] != back);
        if (total == 0) break;
        const double point = aco_uniform(stream) * total;
        arc = begin;
        for (int i = 0; i < count; i++) arc += sums[i] <= point;
        back = city;
        city = trails->head[arc];
    }
    return arc;
}

/* What the walk has added to the tour's length, and the length of the edges that it took out. */
typedef struct {
    double added, removed;
} detour;

/* Makes `head` the city's next, unless they are neighbours or it would loosen a fixed end. */
static bool reroute(aco_improver *improver, int city, int head, int direction, detour *made) {
    const int next = aco_draft_find(&improver->draft, city, direction).next;
    const int beyond = aco_draft_find(&improver->draft, head, direction).next;
    if (head == city || head == next || beyond == city) return false;
    const double first = aco_improver_distance(improver, city, next);
    const double second = aco_improver_distance(improver, head, beyond);
    if (first < 0 || second < 0) return false;
    aco_draft_flip(&improver->draft, city, next, head, beyond);
    made->added += aco_improver_distance(improver, city, head) +
                   aco_improver_distance(improver, next, beyond) - first - second;
    made->removed += first + second;
    aco_improver_wake(improver, city);
    aco_improver_wake(improver, next);
    aco_improver_wake(improver, head);
    aco_improver_wake(improver, beyond);
    return true;
}

static int first_city(const aco_improver *improver, aco_stream *stream, int direction) {
    int chosen = 0;
    double longest = -INFINITY;
    const int doublings = (int)(aco_uniform(stream) * CONTEST_SIZES);
    for (int left = 1 << doublings; left > 0; left--) {
        const int city = (int)(aco_uniform(stream) * improver->joint);
        const double length = aco_improver_distance(
            improver, city, aco_ring_next(improver->draft.ring, city, direction));
        if (length > longest) chosen = city;
        longest = aco_max(length, longest);
    }
    return chosen;
}

static detour walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   aco_edit_record *record) {
    aco_improver *improver = aco_improver_of(space);
    const aco_draft *draft = &improver->draft;
    const int wanted = (int)aco_min(search->colony.settings.focus, ACO_MOST_NEW_EDGES);
    const int steps = 1 << (int)(aco_uniform(stream) * LEG_LENGTHS);
    int direction = aco_uniform(stream) < 0.5 ? 1 : -1;
    int city = first_city(improver, stream, direction);
    detour made = {0};
    record->tried_count = 0;
    for (int legs = LEGS_PER_NEW_EDGE * wanted; legs && record->tried_count < wanted; legs--) {
        const int arc = wander(search, space, stream, city, steps);
        if (arc < 0) break;
        const int head = search->trails.head[arc];
        if (!reroute(improver, city, head, direction, &made)) continue;
        record->tried[record->tried_count++] = arc;
        direction = aco_draft_direction(draft, city, head);
        city = head;
    }
    return made;
}

/* Each changed edge is seen from both its ends. */
static void sum_up(const aco_improver *improver, aco_edit_record *record) {
    const aco_cities *cities = improver->hood->cities;
    record->gain = 0;
    record->infeasible = false;
    for (int i = 0; i < 2 * record->change_count; i++) {
        const aco_relink *change = &record->changes[i / 2];
        const int city = change->city, was = change->was[i % 2], now = change->now[i % 2];
        if (!aco_has_link(change->now, was))
            record->gain += aco_improver_distance(improver, city, was) / 2;
        if (aco_has_link(change->was, now)) continue;
        record->gain -= aco_improver_distance(improver, city, now) / 2;
        record->infeasible |= city != improver->joint && now != improver->joint &&
                              isinf(aco_cities_distance(cities, city, now));
    }
}

void aco_edit_tour(const aco_search *search, const aco_ring *shared, aco_workspace *space,
                   aco_stream *stream, aco_edit_record *record) {
    aco_improver *improver = aco_improver_of(space);
    aco_improver_start(improver, shared);
    detour made = walk(search, space, stream, record);
    while (improver->waiting) {
        const int city = aco_improver_take(improver);
        /* Back at the tour's own length, it has most likely just undone the walk. */
        if (fabs(made.added) > ROUNDING * made.removed &&
            improver->draft.count + ACO_CHAIN_PIECES <= ACO_MOST_PIECES)
            made.added -= aco_chain_at(improver, city);
    }
    record->change_count = aco_draft_changes(&improver->draft, record->changes);
    /* No draft could adopt so many, so the ant gives them up. */
    if (2 * record->change_count >= ACO_MOST_PIECES) record->change_count = 0;
    sum_up(improver, record);
}
