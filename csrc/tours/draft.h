/* A tour under edit: a ring that is only read, cut into pieces that are rejoined in another order.
 * A move costs in proportion to the number of pieces, however many cities it turns round, and
 * starting over costs nothing. So any number of drafts can share one ring. */
#ifndef ACO_DRAFT_H
#define ACO_DRAFT_H

#include "ring.h"

enum { ACO_MOST_PIECES = 1024 };

/* The ring's places from `first` up to the next piece's. */
typedef struct {
    int first;
    int offset, sign; /* place p is at position offset + sign * p of the tour */
    int beyond[2];    /* the cities that its first and its last place are joined to */
} aco_piece;

typedef struct {
    const aco_ring *ring;
    int count;
    aco_piece piece[ACO_MOST_PIECES + 1]; /* one more marks the ring's end */
} aco_draft;

/* A city with other neighbours than it has in the ring. */
typedef struct {
    int city;
    aco_links was, now;
} aco_relink;

void aco_draft_start(aco_draft *draft, const aco_ring *ring);
void aco_draft_copy(aco_draft *to, const aco_draft *from);
/* (a, b) and (c, d), which run the same way, become (a, c) and (b, d). Adds up to two pieces. */
void aco_draft_flip(aco_draft *draft, int a, int b, int c, int d);
/* Writes how it differs from its ring, in at most two relinks for each piece. Returns how many. */
int aco_draft_changes(const aco_draft *draft, aco_relink *changes);
/* Makes the changes of another draft, unless they clash with its own or leave no single tour. Each
 * takes up to two pieces. */
bool aco_draft_apply(aco_draft *draft, const aco_relink *changes, int count);
/* Puts a ring, which may be its own, in the draft's order, and starts over on that. */
void aco_draft_settle(aco_draft *draft, aco_ring *ring);

static inline int aco_draft_piece_at(const aco_draft *draft, int place) {
    const aco_piece *piece = draft->piece;
    for (int count = draft->count, half; (half = count / 2); count -= half)
        piece = piece[half].first <= place ? piece + half : piece;
    return (int)(piece - draft->piece);
}

typedef struct {
    int position; /* rises by one to the next city, but for one step on the way round */
    int previous, next;
} aco_spot;

/* Going with the tour (direction 1) or against it (-1). */
__attribute__((always_inline)) static inline aco_spot aco_draft_find(const aco_draft *draft,
                                                                     int city, int direction) {
    const int place = draft->ring->place[city];
    const aco_piece *piece = &draft->piece[aco_draft_piece_at(draft, place)];
    const int below = place == piece->first ? piece->beyond[0] : draft->ring->city[place - 1];
    const int above = place + 1 == piece[1].first ? piece->beyond[1] : draft->ring->city[place + 1];
    const bool rising = piece->sign == direction;
    return (aco_spot){direction * (piece->offset + piece->sign * place), rising ? below : above,
                      rising ? above : below};
}

/* The direction in which `city` comes after its neighbour `previous`. */
static inline int aco_draft_direction(const aco_draft *draft, int previous, int city) {
    return aco_draft_find(draft, city, 1).previous == previous ? 1 : -1;
}

#endif
