/* The terrain of a graph: ants walk from the source to vertex 0, and give up at a dead end. */
#include "../memory.h"
#include "search.h"

static void evaluate(const aco_search *search, aco_solution *path) {
    double sum = path->vertex[path->length] == 0 ? 0 : INFINITY;
    for (int i = 0; i < path->length; i++) sum += search->trails.weight[path->arc[i]];
    path->cost = aco_cost_of(sum, sum, path->length);
}

static void walk(const aco_search *search, aco_scout *scout, aco_stream *stream,
                 const double *attraction, aco_solution *path) {
    int at = search->colony.settings.source, length = 0;
    for (path->vertex[0] = at; at != 0; path->vertex[length] = at) {
        scout->open[at] = 0;
        int arc = aco_search_choose(search, scout, stream, attraction, at);
        if (arc < 0) break;
        path->arc[length++] = arc;
        at = search->trails.head[arc];
    }
    for (int i = 0; i <= length; i++) scout->open[path->vertex[i]] = 1;
    path->length = length;
    evaluate(search, path);
}

/* The cost of always taking the lightest arc to a new vertex. Where that gets stuck, an estimate:
 * the mean weight times the side of a square grid of as many vertices. */
static bool find_greedy_cost(aco_trails *trails, int at) {
    bool *visited;
    if (!ACO_NEW(visited, trails->vertices)) return false;
    double cost = 0;
    while (at > 0) {
        visited[at] = true;
        int next = -1;
        double lightest = INFINITY;
        for (int a = trails->first[at]; a < trails->first[at + 1]; a++)
            if (!visited[trails->head[a]] && trails->weight[a] < lightest) {
                lightest = trails->weight[a];
                next = trails->head[a];
            }
        cost += lightest;
        at = next;
    }
    free(visited);
    if (at < 0) {
        cost = 0;
        for (int a = 0; a < trails->arcs; a++)
            if (!isinf(trails->weight[a])) cost += trails->weight[a] / trails->arcs;
        cost *= sqrt(trails->vertices);
    }
    trails->greedy_cost = cost;
    return true;
}

static bool lay_out(aco_search *search) {
    const aco_world *world = search->colony.world;
    const aco_graph *graph = world->graph;
    aco_trails *trails = &search->trails;
    if (!aco_trails_allocate(trails, graph->vertices, graph->arcs)) return false;
    ACO_COPY(trails->first, graph->first, graph->vertices + 1);
    ACO_COPY(trails->head, graph->head, graph->arcs);
    ACO_COPY(trails->weight, world->weight, graph->arcs);
    return find_greedy_cost(trails, search->colony.settings.source);
}

static void weight_changed(aco_search *search, int tail, int head) {
    const aco_world *world = search->colony.world;
    int arc = aco_graph_find(world->graph, tail, head);
    search->trails.weight[arc] = world->weight[arc];
    aco_trails_reweigh(&search->trails, tail, arc);
}

const aco_terrain aco_paths = {lay_out, walk, evaluate, weight_changed};
