/* A cyclic order of cities that can reverse any stretch, at the cost of the shorter side. */
#ifndef ACO_RING_H
#define ACO_RING_H

#include "base/memory.h"

typedef struct {
    int size;
    int *city, *place; /* inverse permutations */
    int forward;       /* 1 or -1: the step through `city` that follows the tour */
} aco_ring;

/* False without memory. */
static inline bool aco_ring_init(aco_ring *ring, int size) {
    *ring = (aco_ring){.size = size, .forward = 1};
    return ACO_NEW(ring->city, size) && ACO_NEW(ring->place, size);
}

static inline void aco_ring_clear(aco_ring *ring) {
    free(ring->city);
    free(ring->place);
}

/* The city after this one, going with the tour (direction 1) or against it (-1). */
static inline int aco_ring_next(const aco_ring *ring, int city, int direction) {
    int at = ring->place[city] + direction * ring->forward;
    return ring->city[at < 0 ? ring->size - 1 : at == ring->size ? 0 : at];
}

/* Whether b lies on the way from a to c, ends included. */
static inline bool aco_ring_between(const aco_ring *ring, int a, int b, int c, int direction) {
    int step = direction * ring->forward;
    int to_b = (ring->place[b] - ring->place[a]) * step;
    int to_c = (ring->place[c] - ring->place[a]) * step;
    return to_b + (to_b < 0 ? ring->size : 0) <= to_c + (to_c < 0 ? ring->size : 0);
}

/* Reverses the stretch that runs from `first` to `last` in that direction. */
static inline void aco_ring_reverse(aco_ring *ring, int first, int last, int direction) {
    const int size = ring->size;
    const bool rising = direction == ring->forward;
    int low = ring->place[rising ? first : last], high = ring->place[rising ? last : first];
    int length = high - low + 1 + (high < low ? size : 0);
    if (2 * length > size) { /* reversing the rest, and then the whole, is the same */
        int rest_low = high + 1 == size ? 0 : high + 1;
        high = low ? low - 1 : size - 1;
        low = rest_low;
        length = size - length;
        ring->forward = -ring->forward;
    }
    for (int swaps = length / 2; swaps > 0; swaps--) {
        int a = ring->city[low], b = ring->city[high];
        ring->place[ring->city[low] = b] = low;
        ring->place[ring->city[high] = a] = high;
        low = low + 1 == size ? 0 : low + 1;
        high = high ? high - 1 : size - 1;
    }
}

/* A city's two neighbours in a tour, in no order. */
typedef int aco_links[2];

static inline bool aco_has_link(const aco_links links, int city) {
    return links[0] == city || links[1] == city;
}

static inline int aco_link_after(const aco_links links, int previous) {
    return links[links[0] == previous];
}

#endif
