#include "world.h"

#include "memory.h"

bool aco_world_init(aco_world *world, const aco_graph *graph, const aco_tsp *tsp) {
    *world = (aco_world){.graph = graph, .pool = {.threads = 1}};
    if (!graph) return (world->cities = aco_cities_new(tsp)) != NULL;
    if (!ACO_NEW(world->weight, graph->arcs)) return false;
    ACO_COPY(world->weight, graph->weight, graph->arcs);
    for (int a = 0; a < graph->arcs; a++) world->negative_arcs += graph->weight[a] < 0;
    return true;
}

void aco_world_clear(aco_world *world) {
    aco_pool_stop(&world->pool);
    aco_distances_free(world->distances);
    aco_cities_free(world->cities);
    free(world->weight);
}

aco_status aco_world_set_weight(aco_world *world, int tail, int head, double weight,
                                bool *changed) {
    if (world->cities) {
        if (tail == head) return ACO_NO_ARC;
        if (aco_cities_distance(world->cities, tail, head) == weight) return ACO_OK;
        *changed = true;
        return aco_cities_set(world->cities, tail, head, weight) ? ACO_OK : ACO_NO_MEMORY;
    }
    int arc = aco_graph_find(world->graph, tail, head);
    if (arc < 0) return ACO_NO_ARC;
    if (world->weight[arc] == weight) return ACO_OK;
    *changed = true;
    world->negative_arcs += (weight < 0) - (world->weight[arc] < 0);
    world->weight[arc] = weight;
    world->distances_state = ACO_DISTANCES_STALE;
    return ACO_OK;
}

aco_status aco_world_solve(aco_world *world) {
    if (world->distances_state == ACO_DISTANCES_STALE) {
        if (!world->distances && !(world->distances = aco_distances_new(world->graph)))
            return ACO_NO_MEMORY;
        bool exist = aco_distances_solve(world->distances, world->graph, world->weight,
                                         world->negative_arcs > 0);
        world->distances_state = exist ? ACO_DISTANCES_SOLVED : ACO_DISTANCES_UNDEFINED;
    }
    return world->distances_state == ACO_DISTANCES_SOLVED ? ACO_OK : ACO_NEGATIVE_CYCLE;
}
