#include <stdlib.h>

#include "cities.h"

enum { LEAST_CITIES = 3, MOST_TRIED = 64 };
static const double SHORT_CUT = 1.1; /* more than the rounding of a matrix explains */

static void tell_tree(aco_cities *cities, int city) {
    if (city >= 0 && cities->tsp.metric != ACO_MATRIX)
        aco_tree_hide(&cities->tree, city, aco_places_hide(&cities->places, city));
}

void aco_places_leave(aco_cities *cities, int city) {
    aco_mates *mates = cities->places.mates;
    const aco_mates left = mates[city];
    if (left.previous >= 0) mates[left.previous].next = left.next;
    if (left.next >= 0) mates[left.next].previous = left.previous;
    mates[city] = (aco_mates){-1, -1, -1};
    tell_tree(cities, left.previous);
    tell_tree(cities, city);
    tell_tree(cities, left.next);
}

bool aco_places_ignore(aco_cities *cities, bool ignored) {
    const bool changed = cities->places.any && cities->places.ignored != ignored;
    cities->places.ignored = ignored;
    for (int city = 0; changed && city < cities->tsp.cities; city++) tell_tree(cities, city);
    return changed;
}

/* ---- Finding them ---- */

/* A place is known by its coordinates, or in a matrix by its row and its column. */
static int mark_count(const aco_tsp *tsp) {
    return tsp->metric == ACO_MATRIX ? tsp->cities * (tsp->symmetric ? 1 : 2) : 3;
}

static double mark(const aco_tsp *tsp, int city, int i) {
    if (tsp->metric != ACO_MATRIX) return tsp->values[3 * city + i];
    return i < tsp->cities ? aco_tsp_distance(tsp, city, i)
                           : aco_tsp_distance(tsp, i - tsp->cities, city);
}

static double hash_of(const aco_tsp *tsp, int city) {
    uint64_t hash = 0;
    for (int i = 0, count = mark_count(tsp); i < count; i++)
        hash = aco_hash_in(hash, mark(tsp, city, i));
    return (double)(hash >> 11);
}

static bool coincide(const aco_tsp *tsp, int a, int b) {
    for (int i = 0, count = mark_count(tsp); i < count; i++)
        if (mark(tsp, a, i) != mark(tsp, b, i)) return false;
    return true;
}

/* Only cities that are level along the axis can coincide, and in a matrix they must have a zero. */
static bool may_be_repeated(const aco_cities *cities, int rank) {
    const aco_tsp *tsp = &cities->tsp;
    const int n = tsp->cities, *sorted = cities->sorted;
    if (tsp->metric == ACO_MATRIX) {
        int zeros = 0;
        for (int other = 0; other < n; other++)
            zeros += other == rank || tsp->values[(size_t)rank * (size_t)n + other] == 0;
        return zeros >= LEAST_CITIES;
    }
    const double *along = tsp->values + cities->axis, level = along[3 * sorted[rank]];
    return (rank > 0 && along[3 * sorted[rank - 1]] == level) ||
           (rank + 1 < n && along[3 * sorted[rank + 1]] == level);
}

static void make_chain(aco_cities *cities, const aco_neighbour *begin, const aco_neighbour *end) {
    aco_mates *mates = cities->places.mates;
    cities->places.any = true;
    for (int previous = -1, chain = begin->city; begin < end; begin++) {
        const int city = begin->city;
        if (cities->edited[city] || city == cities->tsp.start || city == cities->tsp.end) continue;
        mates[city] = (aco_mates){previous, -1, chain};
        if (previous >= 0) mates[previous].next = city;
        tell_tree(cities, previous);
        previous = city;
    }
}

static bool is_shorter_through(const aco_cities *cities, int from, int city, int to) {
    const double detour =
        aco_cities_distance(cities, from, city) + aco_cities_distance(cities, city, to);
    return from != to && aco_cities_distance(cities, from, to) > SHORT_CUT * detour;
}

/* In a matrix, the way between two cities may be far shorter through a third. A good tour then
 * passes through that place as often as it has cities there, so they must not be chained. This
 * tries the ways between every city and an evenly spaced sample of them. */
static bool is_short_cut(const aco_cities *cities, int city) {
    const int n = cities->tsp.cities;
    for (int a = 0; a < n; a += 1 + n / MOST_TRIED)
        for (int b = 0; b < n; b++)
            if (is_shorter_through(cities, a, city, b) ||
                (!cities->tsp.symmetric && is_shorter_through(cities, b, city, a)))
                return true;
    return false;
}

void aco_places_find(aco_cities *cities, aco_neighbour *keys) {
    const aco_tsp *tsp = &cities->tsp;
    aco_mates *mates = cities->places.mates;
    int count = 0;
    cities->places.any = false;
    for (int rank = 0; rank < tsp->cities; rank++) {
        const int city = cities->sorted[rank];
        mates[rank] = (aco_mates){-1, -1, -1};
        if (may_be_repeated(cities, rank))
            keys[count++] = (aco_neighbour){hash_of(tsp, city), city};
    }
    qsort(keys, (size_t)count, sizeof *keys, aco_by_distance);
    for (int begin = 0, end; begin < count; begin = end) {
        for (end = begin + 1; end < count && coincide(tsp, keys[begin].city, keys[end].city);)
            end++;
        if (end - begin >= LEAST_CITIES) make_chain(cities, keys + begin, keys + end);
    }
    for (int city = 0; tsp->metric == ACO_MATRIX && city < tsp->cities; city++)
        if (mates[city].previous < 0 && mates[city].next >= 0 && is_short_cut(cities, city))
            while (mates[city].next >= 0) aco_places_leave(cities, mates[city].next);
}
