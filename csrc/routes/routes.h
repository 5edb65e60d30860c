/* The construction of vehicle routes (problems/deliveries.h).
 *
 * Its trails are directed. The depot's row has every customer. A customer's row has the depot and
 * then its candidates, which are the nearest customers. All other arcs share the background.
 *
 * routes.c keeps those rows, ants.c makes an ant walk, and crossing.c is the local search. */
#ifndef ACO_ROUTES_H
#define ACO_ROUTES_H

#include "problems/deliveries.h"
#include "search/search.h"

/* A search's `own`. */
typedef struct {
    const aco_deliveries *problem;
    int candidates;
    bool *stale, any_stale; /* by customer: its distances have changed since the last iteration */
    aco_neighbour *nearest; /* room for one row */
    int neighbours;         /* of each customer in `near`, for local search */
    aco_neighbour *near;
    double price; /* a usual length for each unit of demand */

    /* The guide is the solution that focused ants copy. A customer has the depot before or after it
     * at an end of its route. */
    int *next, *previous;
    double guide_cost;
    bool guided, settled; /* there is one; and local search has left it as it is */
} aco_routes;

/* The routes that local search works on. Each is a stretch of `stop` with the depot at both ends. A
 * route that changes is written anew at the end, and the old stretch is then dead. */
typedef struct {
    int *stop, used, routes;
    double *load;               /* by position: of the route up to and including that stop */
    int *place, *begin, *end;   /* by customer: its position, and those of its route's depots */
    int *queue, first, waiting; /* the customers that are still to be looked at */
    bool *queued;
    int *draft; /* room for a walk */
} aco_rota;

/* A workspace's `own`. */
typedef struct {
    double *need;       /* by place: its demand, or infinity once the ant has served it */
    uint64_t *unserved; /* the same, as a set of cities */
    aco_rota rota;
    char padding[64];
} aco_route_space;

static inline aco_routes *aco_routes_of(const aco_search *search) { return search->own; }

/* ---- ants.c ---- */

double aco_routes_walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                       const double *attraction, aco_solution *walk);
void aco_routes_retrace(const aco_search *search, const aco_solution *walk, aco_visitor visit,
                        double weight);

/* ---- crossing.c ---- */

bool aco_rota_init(aco_rota *rota, int places); /* false without memory */
void aco_rota_clear(aco_rota *rota);
void aco_routes_improve(const aco_search *search, aco_workspace *space, aco_solution *walk,
                        int worker);

#endif
