/* Vehicle routing: cities of which 0 is the depot, and the others customers with demands.
 *
 * A solution is one closed walk from the depot, which comes back there after each route. Its cost
 * is its length, or infinite if it breaks the capacity, a time window or the limit on vehicles. */
#ifndef ACO_DELIVERIES_H
#define ACO_DELIVERIES_H

#include "cities.h"

typedef struct {
    aco_cities cities;
    aco_problem_type type;
    aco_fleet fleet; /* whose demands are these... */
    double *demand;  /* ...as they are now */
} aco_deliveries;

/* A vehicle that is about to leave a place. */
typedef struct {
    int at;
    double load, time;
} aco_vehicle;

static inline aco_vehicle aco_fresh_vehicle(const aco_deliveries *problem) {
    return (aco_vehicle){.time = problem->fleet.hours ? problem->fleet.hours[0].ready : 0};
}

/* After it has driven that distance to a place, and served it. If it is late, the time is infinite.
 */
static inline aco_vehicle aco_drive(const aco_deliveries *problem, aco_vehicle vehicle, int to,
                                    double distance) {
    const aco_hours *hours = problem->fleet.hours;
    double time = vehicle.time + distance;
    if (hours)
        time = time > hours[to].due ? INFINITY : aco_max(time, hours[to].ready) + hours[to].service;
    return (aco_vehicle){to, vehicle.load + problem->demand[to], time};
}

/* Whether a vehicle can serve these customers in this order and return, whatever its load. */
bool aco_keeps_hours(const aco_deliveries *problem, const int *customers, int count);

/* NULL for another problem. */
aco_deliveries *aco_as_deliveries(aco_problem *problem);

#endif
