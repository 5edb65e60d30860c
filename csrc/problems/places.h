/* Places that three or more cities share, such as one address with many orders.
 *
 * Such cities would fill each other's lists of nearest cities, and those of all their neighbours.
 * So the cities of a place form a chain, which an ant follows from one end to the other, and lists
 * have only the ends of other chains. A fixed end of the tour is in no chain, nor is a city whose
 * distances were set. The chains follow from the problem as it is, and are not saved. */
#ifndef ACO_PLACES_H
#define ACO_PLACES_H

#include "tree.h"

typedef struct {
    int previous, next; /* a lower and a higher city, or -1 */
    int chain;          /* a number that its cities share, or -1 */
} aco_mates;

typedef struct {
    aco_mates *mates; /* by city */
    bool any;         /* a chain was made */
    bool ignored;     /* something other than their distances tells the cities apart */
} aco_places;

struct aco_cities;

/* Makes the chains afresh, once the cities are sorted and any tree or matrix is built. `keys` has
 * room for all cities. */
void aco_places_find(struct aco_cities *cities, aco_neighbour *keys);
/* Takes a city out of its chain, if it is in one. */
void aco_places_leave(struct aco_cities *cities, int city);
/* Returns whether that changes any list of nearest cities. */
bool aco_places_ignore(struct aco_cities *cities, bool ignored);

static inline bool aco_places_matter(const aco_places *places) {
    return places->any && !places->ignored;
}

/* Whether the city is inside a chain that matters, and not at one of its ends. */
static inline bool aco_places_hide(const aco_places *places, int city) {
    return aco_places_matter(places) && places->mates[city].previous >= 0 &&
           places->mates[city].next >= 0;
}

#endif
