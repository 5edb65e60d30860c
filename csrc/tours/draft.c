#include "draft.h"

#include "base/memory.h"

void aco_draft_start(aco_draft *draft, const aco_ring *ring) {
    draft->ring = ring;
    draft->count = 1;
    draft->piece[0] = (aco_piece){0, 0, 1, {ring->city[ring->size - 1], ring->city[0]}};
    draft->piece[1].first = ring->size;
}

void aco_draft_copy(aco_draft *to, const aco_draft *from) {
    to->ring = from->ring;
    to->count = from->count;
    ACO_COPY(to->piece, from->piece, from->count + 1);
}

/* Sees to it that a piece begins at that place. */
static void cut_before(aco_draft *draft, int place) {
    const int index = aco_draft_piece_at(draft, place);
    aco_piece *piece = &draft->piece[index];
    if (piece->first == place || place == draft->ring->size) return;
    memmove(piece + 1, piece, (size_t)(++draft->count - index) * sizeof *piece);
    piece[1].first = place;
    piece[0].beyond[1] = draft->ring->city[place];
    piece[1].beyond[0] = draft->ring->city[place - 1];
}

/* ---- Moves ---- */

static void cut_edge(aco_draft *draft, int a, int b) {
    const int p = draft->ring->place[a], q = draft->ring->place[b];
    if (abs(p - q) == 1) cut_before(draft, p > q ? p : q);
}

/* Of a city at the end of a piece. Returns its position. */
static int rejoin(aco_draft *draft, int city, int was, int now) {
    const int place = draft->ring->place[city];
    aco_piece *piece = &draft->piece[aco_draft_piece_at(draft, place)];
    piece->beyond[!(place == piece->first && piece->beyond[0] == was)] = now;
    return piece->offset + piece->sign * place;
}

static void mirror(aco_draft *draft, int low, int high) {
    for (aco_piece *piece = draft->piece; piece < draft->piece + draft->count; piece++) {
        const int position = piece->offset + piece->sign * piece->first;
        const int inside = (position >= low) & (position <= high), turn = 1 - 2 * inside;
        piece->offset = turn * piece->offset + inside * (low + high);
        piece->sign *= turn;
    }
}

void aco_draft_flip(aco_draft *draft, int a, int b, int c, int d) {
    if (b == c || a == d) return;
    cut_edge(draft, a, b);
    cut_edge(draft, c, d);
    const int at_a = rejoin(draft, a, b, c), at_b = rejoin(draft, b, a, d);
    const int at_c = rejoin(draft, c, d, a), at_d = rejoin(draft, d, c, b);
    const bool rising = at_b == at_a + 1 || at_a - at_b == draft->ring->size - 1;
    /* Of the stretches b .. c and d .. a, one does not wrap round. */
    if (rising == (at_b < at_c)) mirror(draft, rising ? at_b : at_c, rising ? at_c : at_b);
    else mirror(draft, rising ? at_d : at_a, rising ? at_a : at_d);
}

/* ---- From one draft to another ---- */

static bool has_neighbours(aco_spot spot, const aco_links links) {
    return aco_has_link(links, spot.previous) && aco_has_link(links, spot.next);
}

static bool note_change(const aco_draft *draft, int place, aco_relink *change) {
    const int city = draft->ring->city[place];
    const aco_spot spot = aco_draft_find(draft, city, 1);
    const int was[2] = {aco_ring_next(draft->ring, city, -1), aco_ring_next(draft->ring, city, 1)};
    if (has_neighbours(spot, was)) return false;
    *change = (aco_relink){city, {was[0], was[1]}, {spot.previous, spot.next}};
    return true;
}

int aco_draft_changes(const aco_draft *draft, aco_relink *changes) {
    int count = 0;
    for (const aco_piece *piece = draft->piece; piece < draft->piece + draft->count; piece++) {
        const int last = piece[1].first - 1;
        count += note_change(draft, piece->first, changes + count);
        if (last > piece->first) count += note_change(draft, last, changes + count);
    }
    return count;
}

/* Gives the pieces their positions by following the joins. False if those miss any. */
static bool retrace(aco_draft *draft) {
    const aco_ring *ring = draft->ring;
    int position = 0, from = draft->piece->beyond[0], place = 0;
    do {
        aco_piece *piece = &draft->piece[aco_draft_piece_at(draft, place)];
        const bool rising = place == piece->first && piece->beyond[0] == from;
        piece->sign = rising ? 1 : -1;
        piece->offset = position - piece->sign * place;
        position += piece[1].first - piece->first;
        from = ring->city[rising ? piece[1].first - 1 : piece->first];
        place = ring->place[piece->beyond[rising]];
    } while (place);
    return position == ring->size;
}

bool aco_draft_apply(aco_draft *draft, const aco_relink *changes, int count) {
    aco_draft trial;
    for (const aco_relink *change = changes; change < changes + count; change++)
        if (!has_neighbours(aco_draft_find(draft, change->city, 1), change->was)) return false;
    aco_draft_copy(&trial, draft);
    for (const aco_relink *change = changes; change < changes + count; change++) {
        const int place = draft->ring->place[change->city];
        cut_before(&trial, place);
        cut_before(&trial, place + 1);
        ACO_COPY(trial.piece[aco_draft_piece_at(&trial, place)].beyond, change->now, 2);
    }
    if (!retrace(&trial)) return false;
    aco_draft_copy(draft, &trial);
    return true;
}

void aco_draft_settle(aco_draft *draft, aco_ring *ring) {
    for (const aco_piece *piece = draft->piece; piece < draft->piece + draft->count; piece++)
        for (int place = piece->first, end = piece[1].first; place < end; place++)
            ring->place[draft->ring->city[place]] = piece->offset + piece->sign * place;
    for (int city = 0; city < ring->size; city++) ring->city[ring->place[city]] = city;
    aco_draft_start(draft, ring);
}
