/* The moves of local search, in Lin and Kernighan's (1973) terms: edges (t1, t2), (t3, t4) and
 * (t5, t6) leave the tour, and (t2, t3), (t4, t5) and (t6, t1) enter it. t2 follows t1 in the
 * search's direction, and each partial gain must be positive, which ends a neighbour list early.
 *
 * An asymmetric tour is searched against its direction only, so that every distance below reads
 * as the arc that is travelled, and only by moves that reverse no stretch. */
#include "base/cost.h"
#include "local_search.h"

enum { OR_OPT_CITIES = 3 };
static const double ROUNDING = 1e-14;

static inline double distance(const aco_improver *s, int from, int to) {
    return aco_improver_distance(s, from, to);
}

/* A listed distance is the true one, but for the joint's. */
static inline double listed(const aco_improver *s, int from, const aco_neighbour *to) {
    return to->city == s->joint ? distance(s, from, to->city) : to->distance;
}

/* What a move has gained so far, and the size of the edges that it has taken out. */
typedef struct {
    double gain, removed;
} balance;

static inline balance without(balance b, double edge) {
    return (balance){b.gain + edge, b.removed + fabs(edge)};
}

static inline balance with(balance b, double edge) { return (balance){b.gain - edge, b.removed}; }

/* Whether taking out one last edge and closing the tour with another gains more than rounding,
 * which only the move's own edges can cause. */
static inline bool pays(balance b, double last, double closing) {
    b = with(without(b, last), closing);
    return b.gain > ROUNDING * b.removed;
}

/* Reverses b .. c, which lies between a and d: (a, b) and (c, d) become (a, c) and (b, d). */
static void flip(aco_improver *s, int a, int b, int c, int d) {
    aco_ring_reverse(&s->ring, b, c, aco_ring_next(&s->ring, a, 1) == b ? 1 : -1);
    aco_improver_wake(s, a);
    aco_improver_wake(s, b);
    aco_improver_wake(s, c);
    aco_improver_wake(s, d);
}

/* t1 [t2 .. t5] [t6 .. t3] t4 becomes t1 [t6 .. t3] [t5 .. t2] t4, and then, if asked, the moved
 * stretch gets its direction back. */
static void swap(aco_improver *s, const int t[7], bool keep_direction) {
    flip(s, t[1], t[2], t[3], t[4]);
    flip(s, t[1], t[3], t[6], t[5]);
    if (keep_direction) flip(s, t[3], t[5], t[2], t[4]);
}

/* Tries a third exchange after t4, the city before t3: two 2-opt moves in a row. */
static bool extend_reversal(aco_improver *s, int t1, int t2, int t3, int t4, balance open,
                            int dir) {
    const aco_ring *ring = &s->ring;
    const aco_neighbour *end;
    for (const aco_neighbour *next = aco_improver_neighbours(s, t4, &end); next < end; next++) {
        balance left = with(open, listed(s, t4, next));
        if (left.gain <= 0) break;
        int t5 = next->city;
        if (t5 == t1 || t5 == t3) continue;
        int t6 = aco_ring_next(ring, t5, aco_ring_between(ring, t2, t5, t4, dir) ? dir : -dir);
        if (t6 == t4 || !pays(left, distance(s, t6, t5), distance(s, t6, t1))) continue;
        flip(s, t1, t2, t4, t3);
        flip(s, t1, t4, t6, t5);
        return true;
    }
    return false;
}

/* With t4 after t3, t2 .. t3 has become a loop, which the third exchange must open. */
static bool open_loop(aco_improver *s, int t1, int t2, int t3, balance open, int dir) {
    const aco_ring *ring = &s->ring;
    int t4 = aco_ring_next(ring, t3, dir);
    open = without(open, distance(s, t4, t3));
    const aco_neighbour *end;
    for (const aco_neighbour *next = aco_improver_neighbours(s, t4, &end); next < end; next++) {
        balance left = with(open, listed(s, t4, next));
        if (left.gain <= 0) break;
        int t5 = next->city;
        if (!aco_ring_between(ring, t2, t5, t3, dir)) continue;
        int t6 = aco_ring_next(ring, t5, dir);
        if (t5 != t3 && pays(left, distance(s, t6, t5), distance(s, t6, t1))) {
            swap(s, (int[]){0, t1, t2, t3, t4, t5, t6}, true);
            return true;
        }
        if (t5 == t2 || !s->hood->cities->tsp.symmetric) continue;
        t6 = aco_ring_next(ring, t5, -dir);
        if (pays(left, distance(s, t6, t5), distance(s, t6, t1))) {
            flip(s, t1, t2, t6, t5);
            flip(s, t2, t5, t3, t4);
            return true;
        }
    }
    return false;
}

/* 2-opt, or 3-opt if `deep`. */
static bool exchange(aco_improver *s, int t2, int dir, bool deep) {
    const aco_ring *ring = &s->ring;
    int t1 = aco_ring_next(ring, t2, -dir), after = aco_ring_next(ring, t2, dir);
    const balance broken = without((balance){0}, distance(s, t2, t1));
    const aco_neighbour *end;
    for (const aco_neighbour *next = aco_improver_neighbours(s, t2, &end); next < end; next++) {
        balance left = with(broken, listed(s, t2, next));
        if (left.gain <= 0) break;
        int t3 = next->city;
        if (t3 == t1) continue;
        if (t3 != after && s->hood->cities->tsp.symmetric) {
            int t4 = aco_ring_next(ring, t3, -dir);
            double second = distance(s, t4, t3);
            if (pays(left, second, distance(s, t4, t1))) {
                flip(s, t1, t2, t4, t3);
                return true;
            }
            if (deep && extend_reversal(s, t1, t2, t3, t4, without(left, second), dir)) return true;
        }
        if (deep && open_loop(s, t1, t2, t3, left, dir)) return true;
    }
    return false;
}

/* Moves the stretch t2 .. t5 so that t2 is next to one of its neighbours. */
static bool relocate(aco_improver *s, int t2, int t5, int dir) {
    const aco_ring *ring = &s->ring;
    int t1 = aco_ring_next(ring, t2, -dir), t6 = aco_ring_next(ring, t5, dir);
    balance saved = without((balance){0}, distance(s, t2, t1));
    saved = with(without(saved, distance(s, t6, t5)), distance(s, t6, t1));
    const aco_neighbour *end;
    for (const aco_neighbour *next = aco_improver_neighbours(s, t2, &end); next < end; next++) {
        int city = next->city;
        if (aco_ring_between(ring, t2, city, t5, dir)) continue;
        balance left = with(saved, listed(s, t2, next));
        int t4 = aco_ring_next(ring, city, dir), t3 = aco_ring_next(ring, city, -dir);
        if (city != t1 && pays(left, distance(s, t4, city), distance(s, t4, t5))) {
            swap(s, (int[]){0, t1, t2, city, t4, t5, t6}, true);
            return true;
        }
        if (city != t6 && s->hood->cities->tsp.symmetric &&
            pays(left, distance(s, city, t3), distance(s, t3, t5))) {
            swap(s, (int[]){0, t1, t2, t3, city, t5, t6}, false);
            return true;
        }
    }
    return false;
}

static bool or_opt(aco_improver *s, int t2, int dir) {
    for (int length = 1, t5 = t2; length <= OR_OPT_CITIES && length + 2 <= s->ring.size; length++) {
        if (relocate(s, t2, t5, dir)) return true;
        t5 = aco_ring_next(&s->ring, t5, dir);
    }
    return false;
}

void aco_improve_at(aco_improver *s, int city) {
    const aco_local_search moves = s->hood->moves;
    const bool symmetric = s->hood->cities->tsp.symmetric;
    /* 2-opt would reverse a stretch, so an asymmetric tour gets Or-opt in its place. */
    const bool relocating = moves == ACO_OR_OPT || (moves == ACO_TWO_OPT && !symmetric);
    for (int dir = -1; dir <= (symmetric ? 1 : -1); dir += 2)
        if (exchange(s, city, dir, moves == ACO_THREE_OPT) || (relocating && or_opt(s, city, dir)))
            return;
}
