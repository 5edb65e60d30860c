/* Ants that take time to cross a graph, so that many are under way at once.
 *
 * An iteration sends one ant from the source, and then lets `interval` pass. Each ant is always on
 * an arc, and waits in a heap for the time at which it reaches the other end. There it chooses by
 * the pheromones of that moment. At the destination the rule judges it, and it may then go back
 * along its walk, to let the rule update each vertex that it reaches.
 *
 * An ant holds vertices and no arcs, since the graph may change its shape meanwhile. */
#ifndef ACO_FLIGHTS_H
#define ACO_FLIGHTS_H

#include "search.h"

typedef struct {
    double due, takes; /* when it reaches `to`, and how long that crossing lasts */
    int64_t number;    /* of its iteration, which decides ties */
    int from, to;
    bool backwards; /* against the direction of its arc */
    bool returning, explorer;

    int length, capacity; /* its walk so far has one more vertex than that */
    int planned;          /* the steps of an offered path, which wait in `vertex` */
    int *vertex;
    double *sum;           /* of the weights up to each vertex, as they were when it crossed them */
    int known;             /* vertices that `visits` has room for */
    unsigned char *visits; /* by vertex: 0, 1, or 2 for more */
    aco_report report;     /* on its way back */
} aco_flight;

typedef struct aco_flights {
    aco_flight *heap; /* those beyond `count` have ended, and keep their memory for new ants */
    int count, capacity;
    double time;
    int64_t lost, hops;
} aco_flights;

extern const aco_iterating aco_flying;

/* Due when an arc may have closed or gone, since the ants on it are then lost. */
void aco_flights_drop_stranded(aco_search *search);
void aco_flights_free(aco_flights *flights);
void aco_flights_transfer(aco_search *search, aco_archive *archive);

#endif
