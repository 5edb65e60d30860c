/* Local search for a path. All arcs between its vertices that lead forwards form a graph without
 * cycles, so one pass along the path finds the cheapest way through that. */
#include "paths.h"

void aco_take_shortcuts(const aco_trails *trails, aco_workspace *space, aco_solution *path) {
    const aco_wayfinding *way = space->own;
    const int last = path->length;
    double *cost = space->sums; /* by position */
    for (int i = 0; i <= last; i++) {
        way->place[path->answer[i]] = i + 1;
        cost[i] = i ? INFINITY : 0;
    }
    for (int i = 0; i < last; i++) {
        const int v = path->answer[i];
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
            const int j = way->place[trails->head[a]] - 1;
            if (j <= i || !(cost[i] + trails->weight[a] < cost[j])) continue;
            cost[j] = cost[i] + trails->weight[a];
            way->before[j] = i;
            way->by[j] = a;
        }
    }
    for (int i = 0; i <= last; i++) way->place[path->answer[i]] = 0;
    if (isinf(cost[last])) return; /* an arc has closed behind an ant in flight */

    path->length = 0;
    for (int j = last; j; j = way->before[j]) path->length++;
    for (int j = last, i = path->length; j; j = way->before[j], i--) {
        path->arc[i - 1] = way->by[j];
        path->answer[i] = trails->head[way->by[j]];
    }
}
