#include "base/cost.h"
#include "base/memory.h"
#include "network.h"

typedef struct {
    int head;
    double weight;
} arc;

static int renumber(int vertex, int destination) {
    return vertex == destination ? 0 : vertex + (vertex < destination);
}

static bool is_kept(int tail, int head, int destination, int zones) {
    return tail != head && tail != destination && (head >= zones || head == destination);
}

static int by_head(const void *a, const void *b) {
    return ((const arc *)a)->head - ((const arc *)b)->head;
}

/* Sorts the kept arcs by tail into `sorted`. Leaves the end of v's row in ends[v]. */
static void group_by_tail(int vertices, aco_arcs arcs, int destination, int zones, int *ends,
                          arc *sorted) {
    for (int a = 0; a < arcs.count; a++)
        if (is_kept(arcs.tail[a], arcs.head[a], destination, zones))
            ends[renumber(arcs.tail[a], destination) + 1]++;
    for (int v = 0; v < vertices; v++) ends[v + 1] += ends[v];
    for (int a = 0; a < arcs.count; a++)
        if (is_kept(arcs.tail[a], arcs.head[a], destination, zones))
            sorted[ends[renumber(arcs.tail[a], destination)]++] =
                (arc){renumber(arcs.head[a], destination), arcs.weight[a]};
}

static void append_row(aco_graph *graph, arc *row, int length) {
    int begin = graph->arcs;
    qsort(row, (size_t)length, sizeof *row, by_head);
    for (int i = 0; i < length; i++) {
        if (i > 0 && row[i].head == row[i - 1].head) {
            double *lightest = &graph->weight[graph->arcs - 1];
            *lightest = aco_min(*lightest, row[i].weight);
        } else {
            graph->head[graph->arcs] = row[i].head;
            graph->weight[graph->arcs++] = row[i].weight;
        }
    }
    if (graph->arcs - begin > graph->max_degree) graph->max_degree = graph->arcs - begin;
}

aco_graph *aco_graph_new(int vertices, aco_arcs arcs, int destination, int zones) {
    aco_graph *graph;
    arc *sorted;
    if (!(ACO_NEW(graph, 1) && ACO_NEW(graph->first, vertices + 1) &&
          ACO_NEW(graph->head, arcs.count) && ACO_NEW(graph->weight, arcs.count) &&
          ACO_NEW(sorted, arcs.count))) {
        aco_graph_free(graph);
        return NULL;
    }
    graph->vertices = vertices;
    group_by_tail(vertices, arcs, destination, zones, graph->first, sorted);
    for (int v = 0, begin = 0; v < vertices; v++) {
        int end = graph->first[v];
        graph->first[v] = graph->arcs;
        append_row(graph, sorted + begin, end - begin);
        begin = end;
    }
    graph->first[vertices] = graph->arcs;
    free(sorted);
    return graph;
}

aco_graph *aco_graph_reshaped(const aco_graph *old, aco_reshaping *change) {
    aco_graph *graph;
    if (!(ACO_NEW(graph, 1) && ACO_NEW(graph->first, old->vertices + 2) &&
          ACO_NEW(graph->head, old->arcs + 1) && ACO_NEW(graph->weight, old->arcs + 1))) {
        aco_graph_free(graph);
        return NULL;
    }
    graph->vertices = old->vertices + !change->arcs;
    graph->arcs = old->arcs + change->arcs;
    for (int v = 0; v <= graph->vertices; v++) {
        graph->first[v] = v > old->vertices ? old->arcs : old->first[v];
        graph->first[v] += v > change->tail ? change->arcs : 0;
        const int degree = v ? graph->first[v] - graph->first[v - 1] : 0;
        if (degree > graph->max_degree) graph->max_degree = degree;
    }
    int place = old->first[change->tail];
    while (place < old->first[change->tail + 1] && old->head[place] < change->head) place++;
    change->arc = place;
    ACO_COPY(graph->head, old->head, old->arcs);
    ACO_COPY(graph->weight, old->weight, old->arcs);
    aco_splice(graph->head, sizeof *graph->head, old->arcs, place, change->arcs);
    if (change->arcs > 0) graph->head[place] = change->head;
    aco_splice_real(graph->weight, old->arcs, place, change->arcs, change->weight);
    return graph;
}

void aco_graph_free(aco_graph *graph) {
    if (!graph) return;
    free(graph->first);
    free(graph->head);
    free(graph->weight);
    free(graph);
}

int aco_graph_find(const aco_graph *graph, int tail, int head) {
    int low = graph->first[tail], high = graph->first[tail + 1];
    while (low < high) {
        int middle = low + (high - low) / 2;
        if (graph->head[middle] == head) return middle;
        if (graph->head[middle] < head) low = middle + 1;
        else high = middle;
    }
    return -1;
}
