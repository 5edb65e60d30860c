/* The best of two symmetric tours, as in partition crossover (Whitley, Hains and Howe 2009). The
 * edges in which they differ fall into connected parts. One tour takes over each part in which the
 * other is shorter, if that leaves it a single tour. */
#include "base/memory.h"
#include "tours.h"

typedef struct {
    const aco_improver *improver;
    aco_links *ours, *theirs;
    int *part, part_size;
    bool *seen;
} merger;

static void read_links(aco_improver *improver, const int *tour, aco_links *links) {
    aco_improver_load(improver, &improver->ring, tour);
    for (int city = 0; city < improver->ring.size; city++) {
        links[city][0] = aco_ring_next(&improver->ring, city, -1);
        links[city][1] = aco_ring_next(&improver->ring, city, 1);
    }
}

/* Adds the cities to the part that `own` joins the city to and `other` does not. Returns the
 * length of those edges. */
static double spread(merger *m, int city, const int *own, const int *other) {
    double length = 0;
    for (int i = 0; i < 2; i++) {
        if (aco_has_link(other, own[i])) continue;
        length += aco_improver_distance(m->improver, city, own[i]);
        if (!m->seen[own[i]]) m->seen[m->part[m->part_size++] = own[i]] = true;
    }
    return length;
}

/* Finds the city's part, and whether theirs is shorter there. */
static bool part_gains(merger *m, int city) {
    double ours = 0, theirs = 0;
    m->seen[m->part[0] = city] = true;
    m->part_size = 1;
    for (int i = 0; i < m->part_size; i++) {
        city = m->part[i];
        ours += spread(m, city, m->ours[city], m->theirs[city]);
        theirs += spread(m, city, m->theirs[city], m->ours[city]);
    }
    return theirs < ours;
}

static void trade_part(merger *m) {
    for (const int *city = m->part; city < m->part + m->part_size; city++)
        for (int i = 0; i < 2; i++) {
            const int link = m->ours[*city][i];
            m->ours[*city][i] = m->theirs[*city][i];
            m->theirs[*city][i] = link;
        }
}

/* Fills the ring by following our links, and returns whether they reach every city. */
static bool trace(const merger *m, aco_ring *ring) {
    int count = 0, previous = m->ours[0][0], city = 0;
    do {
        ring->place[ring->city[count] = city] = count;
        city = aco_link_after(m->ours[city], previous);
        previous = ring->city[count++];
    } while (city);
    return count == ring->size;
}

bool aco_merge_tours(aco_improver *improver, int *tour, const int *other) {
    const int size = improver->ring.size;
    merger m = {.improver = improver};
    const bool enough_memory = ACO_NEW(m.ours, size) && ACO_NEW(m.theirs, size) &&
                               ACO_NEW(m.part, size) && ACO_NEW(m.seen, size);
    if (enough_memory) {
        read_links(improver, tour, m.ours);
        read_links(improver, other, m.theirs);
        aco_improver_start(improver, &improver->ring);
        for (int city = 0; city < size; city++) {
            if (m.seen[city] || !part_gains(&m, city)) continue;
            trade_part(&m);
            if (!trace(&m, &improver->ring)) trade_part(&m);
        }
        trace(&m, &improver->ring);
        aco_improver_unload(improver, &improver->ring, tour);
    }
    free(m.ours);
    free(m.theirs);
    free(m.part);
    free(m.seen);
    return enough_memory;
}
