#include "local_search.h"

#include "base/memory.h"

enum { NEIGHBOURS = 12, CHAIN_NEIGHBOURS = 8, CITIES_PER_WATCH = 512 };

bool aco_neighbourhood_init(aco_neighbourhood *hood, const aco_cities *cities,
                            aco_local_search moves, bool provisional) {
    const int n = cities->tsp.cities, open = !cities->tsp.closed;
    if (moves == ACO_CHAINS && !cities->tsp.symmetric) moves = ACO_THREE_OPT;
    const int wanted = moves == ACO_CHAINS ? CHAIN_NEIGHBOURS : NEIGHBOURS;
    *hood = (aco_neighbourhood){.cities = cities, .moves = moves};
    hood->width = (n - 1 < wanted ? n - 1 : wanted) + open;
    if (!ACO_NEW(hood->neighbours, (size_t)n * (size_t)hood->width)) return false;
    for (int city = 0; city < n; city++) {
        aco_neighbour *row = aco_neighbours_of(hood, city);
        if (open) row[0] = (aco_neighbour){0, n};
        if (provisional) aco_cities_nearby(cities, city, hood->width - open, row + open);
        else aco_neighbourhood_update(hood, city);
    }
    return true;
}

void aco_neighbourhood_clear(aco_neighbourhood *hood) { free(hood->neighbours); }

void aco_neighbourhood_update(aco_neighbourhood *hood, int city) {
    aco_neighbour *row = aco_neighbours_of(hood, city);
    bool open = !hood->cities->tsp.closed;
    if (hood->moves == ACO_CHAINS)
        aco_cities_around(hood->cities, city, hood->width - open, row + open);
    else aco_cities_nearest(hood->cities, city, hood->width - open, INFINITY, row + open);
}

void aco_neighbourhood_transfer(aco_neighbourhood *hood, aco_archive *archive) {
    const aco_tsp *tsp = &hood->cities->tsp;
    for (int city = 0; city < tsp->cities; city++)
        for (int i = !tsp->closed; i < hood->width; i++) {
            aco_neighbour *near = aco_neighbours_of(hood, city) + i;
            aco_archive_int(archive, &near->city, 0, tsp->cities - 1);
            if (archive->loading && aco_archive_require(archive, near->city != city))
                near->distance = aco_cities_distance(hood->cities, city, near->city);
        }
}

bool aco_improver_init(aco_improver *improver, const aco_neighbourhood *hood) {
    const aco_tsp *tsp = &hood->cities->tsp;
    int size = tsp->cities + !tsp->closed;
    *improver = (aco_improver){.hood = hood, .joint = tsp->cities};
    return aco_ring_init(&improver->ring, size) && ACO_NEW(improver->queue, size) &&
           ACO_NEW(improver->queued, size);
}

void aco_improver_clear(aco_improver *improver) {
    aco_ring_clear(&improver->ring);
    free(improver->queue);
    free(improver->queued);
}

void aco_improver_load(const aco_improver *improver, aco_ring *ring, const int *tour) {
    ring->forward = 1;
    for (int i = 0, joint = improver->joint, size = ring->size; i < size; i++)
        ring->place[ring->city[i] = i < joint ? tour[i] : joint] = i;
}

void aco_improver_unload(const aco_improver *improver, const aco_ring *ring, int *tour) {
    const aco_tsp *tsp = &improver->hood->cities->tsp;
    int step = ring->forward, at = ring->place[tour[0]];
    if (!tsp->closed) {
        bool backwards = aco_ring_next(ring, improver->joint, -1) == tsp->start ||
                         aco_ring_next(ring, improver->joint, 1) == tsp->end;
        int direction = backwards ? -1 : 1;
        step *= direction;
        at = ring->place[aco_ring_next(ring, improver->joint, direction)];
    }
    for (int i = 0, n = tsp->cities, size = ring->size; i < n; i++) {
        tour[i] = ring->city[at];
        at += step;
        at = at < 0 ? size - 1 : at == size ? 0 : at;
    }
}

void aco_improver_start(aco_improver *improver, const aco_ring *ring) {
    const double longest = improver->hood->cities->longest;
    /* A move trades at most three edges, so losing a missing one outweighs the rest. */
    improver->missing = longest > 0 ? 4 * longest : 1;
    aco_draft_start(&improver->draft, ring);
}

/* Searches from the cities that are awake, until none is or the time is up. A draft of about the
 * square root of the cities in pieces balances the cost of its moves with that of settling it. */
static void descend(aco_improver *improver, int *tour, aco_watch *watch, int worker) {
    aco_ring *ring = &improver->ring;
    const bool chains = improver->hood->moves == ACO_CHAINS;
    const double most_pieces = aco_min(sqrt(ring->size) / 2, ACO_MOST_PIECES - ACO_CHAIN_PIECES);
    aco_improver_load(improver, ring, tour);
    aco_improver_start(improver, ring);
    for (unsigned done = 1; improver->waiting; done++) {
        if (done % CITIES_PER_WATCH == 0 && aco_watch_check(watch, worker)) break;
        const int city = aco_improver_take(improver);
        if (!chains) aco_improve_at(improver, city);
        else if (aco_chain_at(improver, city) > 0 && improver->draft.count > most_pieces)
            aco_draft_settle(&improver->draft, ring);
    }
    if (chains) aco_draft_settle(&improver->draft, ring);
    aco_improver_unload(improver, ring, tour);
}

void aco_improve(aco_improver *improver, int *tour, const int *known_next, aco_watch *watch,
                 int worker) {
    const aco_tsp *tsp = &improver->hood->cities->tsp;
    if (improver->ring.size < 3) return;
    for (int i = 0; i < tsp->cities; i++) {
        int a = tour[i], b = tour[i + 1 < tsp->cities ? i + 1 : 0];
        if (known_next && (known_next[a] == b || (tsp->symmetric && known_next[b] == a))) continue;
        aco_improver_wake(improver, a);
        aco_improver_wake(improver, b);
    }
    descend(improver, tour, watch, worker);
    while (improver->waiting) aco_improver_take(improver);
}

void aco_improve_around(aco_improver *improver, int *tour, bool *unsettled, aco_watch *watch) {
    for (int i = 0; i < improver->joint; i++)
        if (unsettled[tour[i]]) aco_improver_wake(improver, tour[i]);
    descend(improver, tour, watch, 0);
    ACO_COPY(unsettled, improver->queued, improver->joint);
    while (improver->waiting) aco_improver_take(improver);
}
