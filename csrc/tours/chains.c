/* Lin and Kernighan's (1973) search on a draft of a symmetric tour, in the terms of moves.c. Each
 * link of a chain is a 3-opt move, as in Helsgaun (2000), and so may be an Or-opt move too. If no
 * move gains, the one that leaves most to spend is made, and its closing edge is the next to go. */
#include "local_search.h"

static const double ROUNDING = 1e-13;

typedef enum { TWO_OPT, TWO_FLIPS, SWAP, TURN_BOTH, NO_MOVE } move_kind;

typedef struct {
    move_kind kind;
    int t3, t4, t5, t6;
    double gain; /* before the closing edge; or after it, if the move is `final` */
    bool final;
} move;

typedef struct {
    aco_improver *improver;
    int t[2 + 4 * ACO_CHAIN_LINKS], length; /* t[i] to t[i + 1] has entered if i is odd */
    double gain, removed;
} chain;

static bool has_entered(const chain *c, int a, int b) {
    for (int i = 1; i + 1 < c->length; i += 2)
        if ((c->t[i] == a && c->t[i + 1] == b) || (c->t[i] == b && c->t[i + 1] == a)) return true;
    return false;
}

/* Makes the move the best if it is, and returns whether it ends the chain. `gain` is all but its
 * last two edges'. Only a fixed end has a negative edge, which must stay. */
__attribute__((always_inline)) static inline bool weigh(const chain *c, move m, double gain,
                                                        double removed, move *best) {
    const aco_improver *s = c->improver;
    const double last = aco_improver_distance(s, m.t5, m.t6);
    if (last < 0) return false;
    m.gain = gain + last;
    const double closed = m.gain - aco_improver_distance(s, m.t6, c->t[0]);
    if ((m.final = closed > ROUNDING * (removed + last))) m.gain = closed;
    if (m.final ||
        (m.gain > best->gain && m.t6 != s->joint &&
         m.gain > aco_neighbours_of(s->hood, m.t6)->distance && !has_entered(c, m.t5, m.t6)))
        *best = m;
    return m.final;
}

static move best_move(const chain *c) {
    const aco_improver *s = c->improver;
    const aco_draft *draft = &s->draft;
    const int t1 = c->t[0], t2 = c->t[c->length - 1], size = draft->ring->size;
    const int direction = aco_draft_direction(draft, t1, t2);
    const aco_spot at2 = aco_draft_find(draft, t2, direction);
    move best = {.kind = NO_MOVE};
    const aco_neighbour *end3, *end5;
    for (const aco_neighbour *to3 = aco_improver_neighbours(s, t2, &end3); to3 < end3; to3++) {
        const int t3 = to3->city;
        const double g1 = c->gain - to3->distance;
        if (g1 <= 0) break;
        if (t3 == t1 || t3 == at2.next) continue;
        const aco_spot at3 = aco_draft_find(draft, t3, direction);
        const int way_to3 = at3.position - at2.position + (at3.position < at2.position) * size;
        /* With t4 after t3, t2 .. t3 has become a loop, which the third exchange must open. */
        for (int looped = 0; looped < 2; looped++) {
            const int t4 = looped ? at3.next : at3.previous;
            const double second = aco_improver_distance(s, t3, t4), g2 = g1 + second;
            const double removed = c->removed + second;
            if (t4 == t1 || second < 0 || has_entered(c, t3, t4)) continue;
            const double closed = looped ? 0 : g2 - aco_improver_distance(s, t4, t1);
            if (closed > ROUNDING * removed) return (move){TWO_OPT, t3, t4, t3, t4, closed, true};
            for (const aco_neighbour *to5 = aco_improver_neighbours(s, t4, &end5); to5 < end5;
                 to5++) {
                const int t5 = to5->city;
                const double g3 = g2 - to5->distance;
                if (g3 <= 0) break;
                if (t5 == t3 || t5 == t1) continue;
                const aco_spot at5 = aco_draft_find(draft, t5, direction);
                const bool within =
                    at5.position - at2.position + (at5.position < at2.position) * size < way_to3;
                const int t6 = within ? at5.next : at5.previous;
                if (looped ? !within : t6 == t4) continue;
                const move m = {looped ? SWAP : TWO_FLIPS, t3, t4, t5, t6, 0, false};
                const move turned = {TURN_BOTH, t3, t4, t5, at5.previous, 0, false};
                if (weigh(c, m, g3, removed, &best) ||
                    (looped && t5 != t2 && weigh(c, turned, g3, removed, &best)))
                    return best;
            }
        }
    }
    return best;
}

static void make(chain *c, move m) {
    aco_draft *draft = &c->improver->draft;
    const int t1 = c->t[0], t2 = c->t[c->length - 1];
    if (m.kind == SWAP) {
        aco_draft_flip(draft, t1, t2, m.t3, m.t4);
        aco_draft_flip(draft, t1, m.t3, m.t6, m.t5);
        aco_draft_flip(draft, m.t3, m.t5, t2, m.t4);
    } else if (m.kind == TURN_BOTH) {
        aco_draft_flip(draft, t1, t2, m.t6, m.t5);
        aco_draft_flip(draft, t2, m.t5, m.t3, m.t4);
    } else {
        aco_draft_flip(draft, t1, t2, m.t4, m.t3);
        if (m.kind == TWO_FLIPS) aco_draft_flip(draft, t1, m.t4, m.t6, m.t5);
    }
    c->t[c->length++] = m.t3;
    c->t[c->length++] = m.t4;
    c->t[c->length++] = m.t5;
    c->t[c->length++] = m.t6;
    c->removed += aco_improver_distance(c->improver, m.t3, m.t4) +
                  aco_improver_distance(c->improver, m.t5, m.t6);
    c->gain = m.gain;
}

static double follow_chain(aco_improver *s, int t1, int t2) {
    chain c;
    c.improver = s;
    c.t[0] = t1;
    c.t[1] = t2;
    c.length = 2;
    c.gain = c.removed = aco_improver_distance(s, t1, t2);
    if (c.gain < 0) return 0;
    for (int links = 0;; links++) {
        const move m = best_move(&c);
        if (!m.final && (m.kind == NO_MOVE || links + 1 == ACO_CHAIN_LINKS)) {
            if (links) aco_draft_copy(&s->draft, &s->before);
            return 0;
        }
        if (!links && !m.final) aco_draft_copy(&s->before, &s->draft);
        make(&c, m);
        if (m.final) break;
    }
    for (int i = 0; i < c.length; i++) aco_improver_wake(s, c.t[i]);
    return c.gain;
}

double aco_chain_at(aco_improver *improver, int city) {
    const aco_spot spot = aco_draft_find(&improver->draft, city, 1);
    const double gain = follow_chain(improver, spot.next, city);
    return gain > 0 ? gain : follow_chain(improver, spot.previous, city);
}
