/* Nearest cities, by the distances as they are now. */
#include "base/cost.h"
#include "base/memory.h"
#include "cities.h"

enum { MOST_PER_QUADRANT = 4 };

typedef struct {
    aco_neighbour *nearest;
    int found, count;
} shortlist;

static void consider(shortlist *list, int city, double distance) {
    if (list->found < list->count) list->found++;
    else if (distance >= list->nearest[list->count - 1].distance) return;
    int at = list->found - 1;
    for (; at > 0 && distance < list->nearest[at - 1].distance; at--)
        list->nearest[at] = list->nearest[at - 1];
    list->nearest[at] = (aco_neighbour){distance, city};
}

/* The end of its own chain gives way to the city's mate on that side. */
static void prefer_mates(const aco_cities *cities, int from, shortlist list) {
    const aco_mates *mates = cities->places.mates;
    for (aco_neighbour *near = list.nearest; near < list.nearest + list.found; near++) {
        const int mate = near->city < from ? mates[from].previous : mates[from].next;
        if (mate >= 0 && mates[near->city].chain == mates[from].chain) near->city = mate;
    }
}

static void fill_with_hidden(const aco_cities *cities, int from, shortlist *list) {
    for (int city = 0; list->found < list->count; city++)
        if (city != from && !aco_is_listed(list->nearest, list->found, city))
            consider(list, city, aco_cities_distance(cities, from, city));
}

void aco_cities_nearest(const aco_cities *cities, int from, int count, double within,
                        aco_neighbour *nearest) {
    const bool chained = aco_places_matter(&cities->places);
    shortlist list = {nearest, 0, count};
    if (chained) within = INFINITY; /* those within reach may be hidden */
    if (!cities->matrix && !cities->edited[from])
        list.found = aco_tree_nearest(&cities->tree, from, ACO_ANYWHERE, count, nearest);
    else
        for (int city = 0; count && city < cities->tsp.cities; city++) {
            const double distance = aco_cities_distance(cities, from, city);
            if (distance <= within && city != from &&
                !(chained && aco_cities_hide(cities, from, city)))
                consider(&list, city, distance);
        }
    if (!chained) return;
    prefer_mates(cities, from, list);
    fill_with_hidden(cities, from, &list);
}

/* Up to `share` for each quadrant. Those among the `nearest` need no search. */
static int in_quadrants(const aco_tree *tree, int from, int share, const aco_neighbour *nearest,
                        int count, aco_neighbour *wanted) {
    int found = 0;
    for (int quadrant = 0; quadrant < ACO_QUADRANTS; quadrant++) {
        int inside = 0;
        for (int i = 0; i < count && inside < share; i++)
            if (aco_tree_is_in(tree, from, quadrant, nearest[i].city))
                wanted[found + inside++] = nearest[i];
        if (inside < share) inside = aco_tree_nearest(tree, from, quadrant, share, wanted + found);
        found += inside;
    }
    return found;
}

/* The city that is farthest from the nearer of two. */
static int landmark(const aco_cities *cities, int a, int b) {
    aco_neighbour farthest = {0, a};
    for (int city = 0; city < cities->tsp.cities; city++) {
        const double distance =
            aco_min(aco_cities_distance(cities, a, city), aco_cities_distance(cities, b, city));
        if (distance > farthest.distance) farthest = (aco_neighbour){distance, city};
    }
    return farthest.city;
}

/* A matrix has no axes, so its quadrants lie towards and away from two far cities. */
static int by_landmarks(const aco_cities *cities, int from, int share, aco_neighbour *wanted) {
    if (!share) return 0;
    const int a = landmark(cities, from, from), b = landmark(cities, from, a);
    const double from_a = aco_cities_distance(cities, a, from);
    const double from_b = aco_cities_distance(cities, b, from);
    shortlist lists[ACO_QUADRANTS];
    int found = 0;
    for (int i = 0; i < ACO_QUADRANTS; i++) lists[i] = (shortlist){wanted + i * share, 0, share};
    for (int city = 0; city < cities->tsp.cities; city++) {
        const double distance = aco_cities_distance(cities, from, city);
        const int quadrant = 2 * (aco_cities_distance(cities, a, city) < from_a) +
                             (aco_cities_distance(cities, b, city) < from_b);
        if (distance > 0 && distance < INFINITY && !aco_cities_hide(cities, from, city))
            consider(&lists[quadrant], city, distance);
    }
    for (const shortlist *list = lists; list < lists + ACO_QUADRANTS; list++)
        for (int i = 0; i < list->found; i++) wanted[found++] = list->nearest[i];
    return found;
}

void aco_cities_around(const aco_cities *cities, int from, int count, aco_neighbour *around) {
    const int share = (int)aco_min(count / 5, MOST_PER_QUADRANT);
    aco_neighbour wanted[ACO_QUADRANTS * MOST_PER_QUADRANT];
    aco_cities_nearest(cities, from, count, INFINITY, around);
    const int found = cities->tsp.metric == ACO_MATRIX
                          ? by_landmarks(cities, from, share, wanted)
                          : in_quadrants(&cities->tree, from, share, around, count, wanted);
    for (const aco_neighbour *far = wanted; far < wanted + found; far++) {
        if (aco_is_listed(around, count, far->city)) continue;
        int spare = count - 1;
        while (aco_is_listed(wanted, found, around[spare].city)) spare--;
        aco_splice(around, sizeof *around, count, spare, -1);
        consider(&(shortlist){around, count - 1, count}, far->city,
                 aco_cities_distance(cities, from, far->city));
    }
}

void aco_cities_nearby(const aco_cities *cities, int from, int count, aco_neighbour *nearby) {
    for (int i = 0; i < count; i++) {
        const int city = cities->tree.city[(cities->tree.place[from] + 1 + i) % cities->tsp.cities];
        nearby[i] = (aco_neighbour){aco_cities_distance(cities, from, city), city};
    }
}

/* ---- The nearest of a set ----
 *
 * Where there are coordinates, a search sweeps outwards along one axis, and ends when the gap along
 * that axis alone is too wide. */

void aco_cities_include_all(const aco_cities *cities, uint64_t *set) {
    int words = aco_cities_set_words(cities);
    for (int i = 0; i < words; i++) set[i] = UINT64_MAX;
    set[words - 1] >>= 64 * words - cities->tsp.cities;
}

/* Makes the city of that rank the `nearest` if it is. False if no city further along the axis can
 * be. */
typedef bool trial(const aco_cities *cities, int from, int rank, aco_neighbour *nearest);

static inline bool try_by_square(const aco_cities *cities, int from, int rank,
                                 aco_neighbour *nearest) {
    int city = cities->sorted[rank];
    const double *a = cities->tsp.values + 3 * from, *b = cities->tsp.values + 3 * city;
    double x = a[0] - b[0], y = a[1] - b[1], z = a[2] - b[2], square = x * x + y * y + z * z;
    double gap = a[cities->axis] - b[cities->axis];
    if (square < nearest->distance) *nearest = (aco_neighbour){square, city};
    return gap * gap < nearest->distance;
}

/* Of equals it takes the lowest rank. */
static inline bool try_by_metric(const aco_cities *cities, int from, int rank,
                                 aco_neighbour *nearest) {
    const int city = cities->sorted[rank];
    const aco_tree *tree = &cities->tree;
    const aco_metric metric = cities->tsp.metric;
    if (aco_metric_bound(metric, tree->points + 3 * from, tree->points + 3 * city) <=
        nearest->distance) {
        const double distance = aco_cities_distance(cities, from, city);
        if (distance < nearest->distance ||
            (distance == nearest->distance && rank < cities->rank[nearest->city]))
            *nearest = (aco_neighbour){distance, city};
    }
    const double *point = cities->tsp.values + 3 * from;
    double level[3] = {point[0], point[1], point[2]};
    level[cities->axis] = cities->tsp.values[3 * city + cities->axis];
    return aco_metric_distance(metric, point, level) <= nearest->distance;
}

__attribute__((always_inline)) static inline int sweep(const aco_cities *cities, int from,
                                                       const uint64_t *set, trial *try) {
    const int home = cities->rank[from] / 64, words = aco_cities_set_words(cities);
    aco_neighbour nearest = {INFINITY, -1};
    for (uint64_t bits = set[home]; bits; bits &= bits - 1)
        try(cities, from, 64 * home + __builtin_ctzll(bits), &nearest);
    /* A city out of reach ends its side of the sweep, once the rest of its word is done. */
    bool up = home + 1 < words, down = home > 0;
    for (int gap = 1; up || down; gap++) {
        for (uint64_t bits = up ? set[home + gap] : 0; bits; bits &= bits - 1)
            up &= try(cities, from, 64 * (home + gap) + __builtin_ctzll(bits), &nearest);
        for (uint64_t bits = down ? set[home - gap] : 0; bits; bits &= bits - 1)
            down &= try(cities, from, 64 * (home - gap) + __builtin_ctzll(bits), &nearest);
        up &= home + gap + 1 < words;
        down &= home - gap > 0;
    }
    return nearest.city;
}

int aco_cities_nearest_in(const aco_cities *cities, int from, const uint64_t *set) {
    const aco_metric metric = cities->tsp.metric;
    const bool by_straight_distance = metric == ACO_EUCLIDEAN || metric == ACO_EUC ||
                                      metric == ACO_CEIL || metric == ACO_ATT ||
                                      metric == ACO_GREAT_CIRCLE;
    if (!cities->edited[from] && by_straight_distance)
        return sweep(cities, from, set, try_by_square);
    if (!cities->edited[from] && !cities->matrix) return sweep(cities, from, set, try_by_metric);
    aco_neighbour nearest = {INFINITY, -1};
    for (int word = 0; word < aco_cities_set_words(cities); word++)
        for (uint64_t bits = set[word]; bits; bits &= bits - 1) {
            int city = cities->sorted[64 * word + __builtin_ctzll(bits)];
            double distance = aco_cities_distance(cities, from, city);
            if (distance < nearest.distance || nearest.city < 0)
                nearest = (aco_neighbour){distance, city};
        }
    return nearest.city;
}

/* ---- The spanning forest ---- */

/* Prim's algorithm, with each edge as light as the lighter of its directions. */
bool aco_cities_span(const aco_cities *cities, double *weight) {
    aco_neighbour *outside; /* each city that is not joined yet, and how near the forest it is */
    int left = cities->tsp.cities - 1;
    if (!ACO_NEW(outside, left)) return false;
    for (int i = 0; i < left; i++) outside[i] = (aco_neighbour){INFINITY, i + 1};
    *weight = 0;
    for (int joined = 0; left > 0;) {
        aco_neighbour *nearest = outside;
        for (aco_neighbour *other = outside; other < outside + left; other++) {
            double distance = aco_min(aco_cities_distance(cities, joined, other->city),
                                      aco_cities_distance(cities, other->city, joined));
            other->distance = aco_min(other->distance, distance);
            if (other->distance < nearest->distance) nearest = other;
        }
        if (nearest->distance < INFINITY) *weight += nearest->distance;
        joined = nearest->city;
        *nearest = outside[--left];
    }
    free(outside);
    return true;
}
