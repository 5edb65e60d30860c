#include "network.h"

#include "base/memory.h"

extern const struct aco_construction aco_path_construction;

static void free_network(aco_problem *problem) {
    aco_network *network = (aco_network *)problem;
    aco_distances_free(network->distances);
    aco_graph_free(network->own_graph);
    free(network->weight);
    free(network->expected);
    free(network);
}

static int heads(const aco_problem *problem, int tail, int *found) {
    const aco_graph *graph = ((const aco_network *)problem)->graph;
    const int begin = graph->first[tail], count = graph->first[tail + 1] - begin;
    if (found) ACO_COPY(found, graph->head + begin, count);
    return count;
}

static double weight_of(const aco_problem *problem, int tail, int head) {
    const aco_network *network = (const aco_network *)problem;
    const int arc = aco_graph_find(network->graph, tail, head);
    return arc < 0 ? NAN : network->weight[arc];
}

static int64_t arc_id(const aco_problem *problem, int tail, int head) {
    return aco_graph_find(((const aco_network *)problem)->graph, tail, head);
}

static double original_weight(const aco_problem *problem, int tail, int head) {
    return ((const aco_network *)problem)->graph->weight[arc_id(problem, tail, head)];
}

static aco_status set_weight(aco_problem *problem, int tail, int head, double weight,
                             bool *changed) {
    aco_network *network = (aco_network *)problem;
    const int arc = aco_graph_find(network->graph, tail, head);
    if (arc < 0) return ACO_NO_ARC;
    if (network->weight[arc] == weight) return ACO_OK;
    *changed = true;
    problem->negative_arcs += (weight < 0) - (network->weight[arc] < 0);
    network->weight[arc] = weight;
    problem->solved = false;
    return ACO_OK;
}

static aco_cost evaluate(const aco_problem *problem, const aco_walk *walk) {
    const aco_network *network = (const aco_network *)problem;
    const int end =
        walk->length ? network->graph->head[walk->arc[walk->length - 1]] : walk->answer[0];
    if (end != 0) return ACO_NO_COST;
    double value = 0, magnitude = 0;
    for (int i = 0; i < walk->length; i++) value += network->weight[walk->arc[i]];
    if (!problem->negative_arcs) return aco_cost_of(value, value, walk->length);
    for (int i = 0; i < walk->length; i++) magnitude += fabs(network->weight[walk->arc[i]]);
    return aco_cost_of(value, magnitude, walk->length);
}

static void name_vertices(const aco_problem *problem, aco_walk walk, int *vertices) {
    const aco_graph *graph = ((const aco_network *)problem)->graph;
    int low = 0, high = graph->vertices; /* the first arc's tail is from low to high - 1 */
    while (high - low > 1) {
        const int middle = low + (high - low) / 2;
        *(graph->first[middle] <= walk.arc[0] ? &low : &high) = middle;
    }
    vertices[0] = low;
    for (int i = 0; i < walk.length; i++) vertices[i + 1] = graph->head[walk.arc[i]];
}

/* ---- Exact distances ---- */

/* NULL without memory. */
static const double *expected_weights(aco_network *network) {
    const aco_graph *graph = network->graph;
    if (!network->problem.noises.count) return network->weight;
    if (!ACO_RESIZE(network->expected, graph->arcs)) return NULL;
    for (int v = 0; v < graph->vertices; v++)
        for (int a = graph->first[v]; a < graph->first[v + 1]; a++) {
            const aco_arc_noise *noise = aco_problem_noise(&network->problem, v, graph->head[a]);
            network->expected[a] = network->weight[a] * (1 + (noise ? noise->mean : 0));
        }
    return network->expected;
}

static aco_status solve(aco_problem *problem, const aco_distances **distances) {
    aco_network *network = (aco_network *)problem;
    if (!problem->solved) {
        const double *weight = expected_weights(network);
        if (!weight ||
            (!network->distances && !(network->distances = aco_distances_new(network->graph))))
            return ACO_NO_MEMORY;
        network->has_negative_cycle = !aco_distances_solve(network->distances, network->graph,
                                                           weight, problem->negative_arcs > 0);
        problem->solved = true;
    }
    *distances = network->distances;
    return network->has_negative_cycle ? ACO_NEGATIVE_CYCLE : ACO_OK;
}

/* ---- Changing its shape, and saving ---- */

static void count_negative_arcs(aco_network *network) {
    network->problem.negative_arcs = 0;
    for (int a = 0; a < network->graph->arcs; a++)
        network->problem.negative_arcs += network->weight[a] < 0;
}

static bool reshape(aco_problem *problem, aco_reshaping *change) {
    aco_network *network = (aco_network *)problem;
    const int arcs = network->graph->arcs;
    if (problem->heuristic && !ACO_RESIZE(problem->heuristic, arcs + 1)) return false;
    aco_graph *graph = aco_graph_reshaped(network->graph, change);
    if (!(graph && ACO_RESIZE(network->weight, arcs + 1))) {
        aco_graph_free(graph);
        return false;
    }
    aco_graph_free(network->own_graph);
    aco_distances_free(network->distances);
    network->graph = network->own_graph = graph;
    network->distances = NULL;
    problem->vertices = graph->vertices;
    problem->arcs = graph->arcs;

    aco_splice_real(network->weight, arcs, change->arc, change->arcs, change->weight);
    if (problem->heuristic)
        aco_splice_real(problem->heuristic, arcs, change->arc, change->arcs, NAN);
    if (change->arcs < 0) aco_noises_set(&problem->noises, change->tail, change->head, NULL);
    count_negative_arcs(network);
    return true;
}

static void transfer(aco_problem *problem, aco_archive *archive) {
    aco_network *network = (aco_network *)problem;
    for (int a = 0; a < network->graph->arcs; a++)
        aco_archive_weight(archive, &network->weight[a], -ACO_MOST_WEIGHT);
    if (archive->loading) count_negative_arcs(network);
}

static const aco_problem_type NETWORK = {
    .free = free_network,
    .heads = heads,
    .weight = weight_of,
    .original_weight = original_weight,
    .arc_id = arc_id,
    .set_weight = set_weight,
    .evaluate = evaluate,
    .transfer = transfer,
    .solve = solve,
    .name_vertices = name_vertices,
    .reshape = reshape,
    .construction = &aco_path_construction,
};

aco_problem *aco_path_problem(const aco_graph *graph) {
    aco_network *network;
    if (!(ACO_NEW(network, 1) && ACO_NEW(network->weight, graph->arcs))) {
        free(network);
        return NULL;
    }
    network->problem =
        (aco_problem){.type = &NETWORK, .vertices = graph->vertices, .arcs = graph->arcs};
    network->graph = graph;
    ACO_COPY(network->weight, graph->weight, graph->arcs);
    count_negative_arcs(network);
    return &network->problem;
}

aco_network *aco_as_network(aco_problem *problem) {
    return problem->type == &NETWORK ? (aco_network *)problem : NULL;
}
