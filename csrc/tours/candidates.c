/* Which edges of a tour problem have trails: see search/trails.h. Every row has the same length. */
#include "base/memory.h"
#include "tours.h"

enum { LENT_ARCS = 4 }; /* the first spare arcs of a row */
enum { CITIES_PER_WATCH = 256 };

static int candidate_count(const aco_search *search) {
    int others = aco_tours_of(search)->cities->tsp.cities - 1;
    int wanted = search->colony.settings.candidates;
    return wanted && wanted < others ? wanted : others;
}

/* Fills `nearest`. With all cities as candidates they stand in their own order. */
static void find_candidates(aco_search *search, int city, int count, double within) {
    aco_tours *tours = aco_tours_of(search);
    if (!search->trails.complete) {
        if (search->colony.settings.local_search == ACO_CHAINS && tours->cities->tsp.symmetric)
            aco_cities_around(tours->cities, city, count, tours->nearest);
        else aco_cities_nearest(tours->cities, city, count, within, tours->nearest);
        return;
    }
    for (int i = 0; i < count; i++) {
        int other = i + (i >= city);
        tours->nearest[i] = (aco_neighbour){aco_cities_distance(tours->cities, city, other), other};
    }
}

static void pair_twins(aco_trails *trails) {
    for (int city = 0; trails->symmetric && city < trails->rows; city++)
        for (int a = trails->first[city]; a < trails->first[city + 1]; a++)
            trails->twin[a] =
                trails->head[a] == city ? -1 : aco_trails_find(trails, trails->head[a], city);
}

bool aco_candidates_lay_out(aco_search *search) {
    aco_tours *tours = aco_tours_of(search);
    aco_trails *trails = &search->trails;
    const int n = tours->cities->tsp.cities, count = candidate_count(search);
    trails->complete = count == n - 1;
    trails->spare = trails->complete ? 0 : LENT_ARCS;
    const int width = count + trails->spare;
    if (!(aco_trails_allocate(trails, n, n * width) && ACO_NEW(tours->stale, n) &&
          ACO_NEW(tours->nearest, count)))
        return false;
    for (int city = 0; city < n; city++) {
        if (tours->provisional && !trails->complete)
            aco_cities_nearby(tours->cities, city, count, tours->nearest);
        else find_candidates(search, city, count, INFINITY);
        tours->stale[city] = tours->provisional;
        trails->first[city + 1] = (city + 1) * width;
        for (int i = 0; i < width; i++) {
            trails->head[city * width + i] = i < count ? tours->nearest[i].city : city;
            trails->weight[city * width + i] = i < count ? tours->nearest[i].distance : INFINITY;
        }
    }
    pair_twins(trails);
    return trails->complete || count <= ACO_NEAR || ACO_NEW(trails->far, n);
}

/* ---- Moving edges between arcs ---- */

/* What an edge takes along from one arc to another. */
typedef struct {
    int head;
    double tau;
    bool set;
} edge;

static edge edge_of(const aco_trails *trails, int arc) {
    return (edge){trails->head[arc], trails->tau[arc], trails->set[arc]};
}

static edge fresh_edge(const aco_trails *trails, int head) {
    return (edge){head, trails->tau[trails->arcs], false};
}

static double weight_of(const aco_search *search, int tail, int head) {
    return head == tail ? INFINITY : aco_cities_distance(aco_tours_of(search)->cities, tail, head);
}

/* An edge to the tail itself leaves the arc unused. An opposite arc's pheromone prevails. */
static void assign(aco_search *search, int tail, int arc, edge to) {
    aco_trails *trails = &search->trails;
    if (trails->twin[arc] >= 0) trails->twin[trails->twin[arc]] = -1;
    int twin = trails->symmetric && to.head != tail ? aco_trails_find(trails, to.head, tail) : -1;
    if (twin >= 0) trails->twin[twin] = arc;
    trails->twin[arc] = twin;
    trails->head[arc] = to.head;
    trails->tau[arc] = twin >= 0 ? trails->tau[twin] : to.tau;
    trails->set[arc] = to.set;
    trails->weight[arc] = weight_of(search, tail, to.head);
    aco_trails_reweigh(trails, tail, arc);
    if (search->rule->reassigned) search->rule->reassigned(&search->context, arc);
}

/* Takes an edge off its arc, if it has one. */
static edge take(aco_search *search, int tail, int head) {
    const aco_trails *trails = &search->trails;
    const int arc = aco_trails_find(trails, tail, head);
    if (arc < 0) return fresh_edge(trails, head);
    const edge taken = edge_of(trails, arc);
    assign(search, tail, arc, fresh_edge(trails, tail));
    return taken;
}

/* ---- Spare arcs ---- */

static int first_spare(const aco_trails *trails, int city) {
    return trails->first[city + 1] - trails->spare;
}

/* Of the arcs that a city lends, one that is unused, or else the weakest. */
static int arc_to_lend(const aco_trails *trails, int tail) {
    const int begin = first_spare(trails, tail);
    int arc = begin;
    for (int a = begin + 1; a < begin + LENT_ARCS && trails->head[arc] != tail; a++)
        if (trails->head[a] == tail || trails->tau[a] < trails->tau[arc]) arc = a;
    return arc;
}

void aco_candidates_lend(aco_search *search, int tail, int head) {
    const aco_trails *trails = &search->trails;
    if (aco_trails_find(trails, tail, head) < 0)
        assign(search, tail, arc_to_lend(trails, tail), fresh_edge(trails, head));
}

/* An unused spare arc that is never lent, or -1. */
static int arc_to_keep(const aco_trails *trails, int tail) {
    for (int a = first_spare(trails, tail) + LENT_ARCS; a < trails->first[tail + 1]; a++)
        if (trails->head[a] == tail) return a;
    return -1;
}

/* Sees to it that there is such an arc, by doubling the spare ones if need be, which moves all. */
static aco_status make_room_to_keep(aco_search *search, int tail) {
    aco_trails *trails = &search->trails;
    if (arc_to_keep(trails, tail) >= 0) return ACO_OK;
    const int n = trails->rows, width = trails->first[1];
    const int most = n + LENT_ARCS - width, more = trails->spare < most ? trails->spare : most;
    if ((int64_t)n * (width + more) > search->colony.settings.most_trails)
        return ACO_TOO_MANY_TRAILS;
    return aco_trails_widen(trails, more) ? ACO_OK : ACO_NO_MEMORY;
}

aco_status aco_candidates_keep(aco_search *search, int tail, int head) {
    aco_trails *trails = &search->trails;
    int arc = aco_trails_find(trails, tail, head);
    if (arc < 0 || (arc >= first_spare(trails, tail) && !trails->set[arc])) {
        aco_status status = make_room_to_keep(search, tail);
        if (status) return status;
        const edge kept = take(search, tail, head);
        assign(search, tail, arc = arc_to_keep(trails, tail), kept);
    }
    trails->set[arc] = true;
    return ACO_OK;
}

/* ---- After a change of weights ---- */

/* An edge that is no longer a candidate keeps a pheromone that was set, and one that was learnt
 * unless all that are lent are stronger. */
static void demote(aco_search *search, int city, edge leaving) {
    const aco_trails *trails = &search->trails;
    const int lent = arc_to_lend(trails, city);
    const bool unused = trails->head[lent] == city;
    if (leaving.set) assign(search, city, arc_to_keep(trails, city), leaving);
    else if (leaving.tau != trails->tau[trails->arcs] &&
             (unused || leaving.tau > trails->tau[lent]))
        assign(search, city, lent, leaving);
}

/* Cities that have come near take the arcs of those that no longer are; the rest keep theirs. */
static aco_status replace_candidates(aco_search *search, int city, int count) {
    aco_trails *trails = &search->trails;
    const aco_neighbour *nearest = aco_tours_of(search)->nearest;
    double farthest = 0;
    for (int i = 0; i < count; i++)
        farthest = aco_max(farthest, trails->weight[trails->first[city] + i]);
    find_candidates(search, city, count, farthest);
    for (int i = 0, place = 0; i < count; i++) {
        const int head = nearest[i].city, held = aco_trails_find(trails, city, head);
        if (held >= 0 && held < first_spare(trails, city)) continue;
        while (aco_is_listed(nearest, count, trails->head[trails->first[city] + place])) place++;
        const edge leaving = edge_of(trails, trails->first[city] + place);
        aco_status status = leaving.set ? make_room_to_keep(search, city) : ACO_OK;
        if (status) return status;
        assign(search, city, trails->first[city] + place, take(search, city, head));
        demote(search, city, leaving);
    }
    return ACO_OK;
}

aco_status aco_candidates_update(aco_search *search, aco_watch *watch) {
    aco_tours *tours = aco_tours_of(search);
    const int count = candidate_count(search);
    for (int i = 0; tours->any_stale && i < search->trails.rows; i++) {
        if (watch && i % CITIES_PER_WATCH == 0 && aco_watch_check(watch, 0)) return ACO_OK;
        const int city =
            tours->provisional ? tours->cities->tree.city[i] : i; /* kinder to caches */
        if (!tours->stale[city]) continue;
        aco_status status = search->trails.spare ? replace_candidates(search, city, count) : ACO_OK;
        if (status) return status;
        if (tours->neighbourhood.moves) aco_neighbourhood_update(&tours->neighbourhood, city);
        if (tours->editing.unsettled) tours->editing.unsettled[city] = true;
        tours->stale[city] = tours->editing.loaded = false;
    }
    tours->any_stale = false;
    return ACO_OK;
}

aco_status aco_candidates_renew(aco_search *search) { return aco_candidates_update(search, NULL); }

/* ---- Saving ---- */

/* No head comes twice in a row, and only a spare arc can be unused. */
static void transfer_row(aco_search *search, int city, aco_archive *archive) {
    aco_trails *trails = &search->trails;
    for (int a = trails->first[city]; a < trails->first[city + 1]; a++) {
        aco_archive_int(archive, &trails->head[a], 0, trails->rows - 1);
        aco_archive_flag(archive, &trails->set[a]);
        if (!archive->loading) continue;
        const int head = trails->head[a];
        aco_archive_require(archive, head == city ? a >= first_spare(trails, city)
                                                  : aco_trails_find(trails, city, head) == a);
        trails->weight[a] = weight_of(search, city, head);
    }
}

void aco_candidates_transfer(aco_search *search, aco_archive *archive) {
    aco_tours *tours = aco_tours_of(search);
    aco_trails *trails = &search->trails;
    const int n = trails->rows;
    for (int city = 0; city < n; city++) {
        aco_archive_flag(archive, &tours->stale[city]);
        tours->any_stale |= tours->stale[city];
    }
    if (trails->complete) return;
    int more = trails->spare - LENT_ARCS;
    aco_archive_count(archive, &more, (size_t)n * sizeof(int32_t));
    if (archive->loading && more) {
        const int64_t width = trails->first[1] + (int64_t)more;
        if (!(aco_archive_require(archive, width <= n + LENT_ARCS &&
                                               n * width <= search->colony.settings.most_trails) &&
              aco_archive_allocated(archive, aco_trails_widen(trails, more))))
            return;
    }
    for (int city = 0; city < n; city++) transfer_row(search, city, archive);
    if (archive->loading) pair_twins(trails);
}
