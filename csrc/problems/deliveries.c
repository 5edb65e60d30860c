#include "deliveries.h"

#include "base/memory.h"

extern const struct aco_construction aco_route_construction;

bool aco_keeps_hours(const aco_deliveries *problem, const int *customers, int count) {
    aco_vehicle vehicle = aco_fresh_vehicle(problem);
    for (int i = 0; i <= count && vehicle.time < INFINITY; i++) {
        const int next = i < count ? customers[i] : 0;
        vehicle = aco_drive(problem, vehicle, next,
                            aco_cities_distance(&problem->cities, vehicle.at, next));
    }
    return vehicle.time < INFINITY;
}

static aco_cost evaluate(const aco_problem *base, const aco_walk *walk) {
    const aco_deliveries *problem = (const aco_deliveries *)base;
    aco_vehicle vehicle = aco_fresh_vehicle(problem);
    double sum = 0;
    int routes = 0;
    for (int i = 1; i <= walk->length; i++) {
        const double distance = aco_cities_distance(&problem->cities, vehicle.at, walk->answer[i]);
        sum += distance;
        vehicle = aco_drive(problem, vehicle, walk->answer[i], distance);
        if (vehicle.at) continue;
        if (vehicle.load > problem->fleet.capacity || isinf(vehicle.time)) return ACO_NO_COST;
        vehicle = aco_fresh_vehicle(problem);
        routes++;
    }
    if (!routes || routes > problem->fleet.vehicles) return ACO_NO_COST;
    return aco_cost_of(sum, sum, walk->length);
}

static void free_deliveries(aco_problem *problem) {
    free(((aco_deliveries *)problem)->demand);
    aco_cities_type.free(problem);
}

static void transfer(aco_problem *base, aco_archive *archive) {
    aco_deliveries *problem = (aco_deliveries *)base;
    aco_cities_type.transfer(base, archive);
    aco_archive_reals(archive, problem->demand + 1, base->vertices - 1, 0, problem->fleet.capacity);
}

aco_problem *aco_routing_problem(const aco_tsp *places, const aco_fleet *fleet) {
    aco_deliveries *made;
    if (!ACO_NEW(made, 1)) return NULL;
    aco_problem *problem = &made->cities.problem;
    if (!(aco_cities_init(&made->cities, places) && ACO_NEW(made->demand, places->cities))) {
        free_deliveries(problem);
        return NULL;
    }
    aco_places_ignore(&made->cities, true); /* since their demands tell customers apart */
    ACO_COPY(made->demand, fleet->demands, places->cities);
    made->fleet = *fleet;
    made->fleet.demands = made->demand;
    made->type = aco_cities_type;
    made->type.free = free_deliveries;
    made->type.evaluate = evaluate;
    made->type.transfer = transfer;
    made->type.tell_apart = NULL;
    made->type.construction = &aco_route_construction;
    problem->type = &made->type;
    problem->returns = places->cities - 1;
    return problem;
}

aco_deliveries *aco_as_deliveries(aco_problem *problem) {
    return problem->type->evaluate == evaluate ? (aco_deliveries *)problem : NULL;
}
