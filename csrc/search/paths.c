/* The construction of paths: ants walk from the source to vertex 0. At a dead end they retreat if
 * they may. Otherwise they give up, or under a rule that revisits, go on until their walk is too
 * long. */
#include "paths.h"

#include "base/memory.h"
#include "flights.h"
#include "problems/network.h"

enum { REVISITING_ARCS = 10 }; /* of a walk, for each vertex of the graph */

static const aco_network *network_of(const aco_search *search) {
    return (const aco_network *)search->colony.world->problem;
}

/* ---- Walking ---- */

int aco_revisit(const aco_trails *trails, aco_stream *stream, const double *attraction, int at) {
    double total = 0, sum = 0;
    for (int a = trails->first[at]; a < trails->first[at + 1]; a++) total += attraction[a];
    if (total == 0) return -1;
    const double point = aco_uniform(stream) * total;
    for (int a = trails->first[at];; a++)
        if ((sum += attraction[a]) > point) return a;
}

/* The ant never enters a vertex twice, so it searches the whole graph if it must. */
static double walk_retreating(const aco_search *search, aco_workspace *space, aco_stream *stream,
                              const double *attraction, aco_solution *path) {
    int *abandoned = ((aco_wayfinding *)space->own)->abandoned, dead_ends = 0, length = 0;
    const bool asks = aco_search_asks_choices(search, attraction);
    for (int at = path->answer[0] = search->colony.settings.source; at; at = path->answer[length]) {
        space->open[at] = 0;
        const int arc = asks ? aco_search_ask_choice(search, path, length + 1, at, space->open)
                             : aco_search_choose(search, space, stream, attraction, at);
        if (arc >= 0) {
            path->arc[length++] = arc;
            path->answer[length] = search->trails.head[arc];
        } else if (length) abandoned[dead_ends++] = path->answer[length--];
        else break;
    }
    for (int i = 0; i < dead_ends; i++) space->open[abandoned[i]] = 1;
    for (int i = 0; i <= length; i++) space->open[path->answer[i]] = 1;
    space->steps += 2 * dead_ends;
    path->length = length;
    return path->answer[length] ? INFINITY : NAN;
}

static double walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                   const double *attraction, aco_solution *path) {
    if (search->colony.settings.retreats)
        return walk_retreating(search, space, stream, attraction, path);
    int at = search->colony.settings.source, length = 0;
    const bool asks = aco_search_asks_choices(search, attraction);
    double sum = 0;
    for (path->answer[0] = at; at != 0 && length < search->most_arcs; path->answer[length] = at) {
        space->open[at] = 0;
        int arc = asks ? aco_search_ask_choice(search, path, length + 1, at, space->open)
                       : aco_search_choose(search, space, stream, attraction, at);
        if (arc < 0 && search->rule->traits.revisits)
            arc = aco_revisit(&search->trails, stream, attraction, at);
        if (arc < 0) break;
        path->arc[length++] = arc;
        sum += search->trails.weight[arc];
        at = search->trails.head[arc];
    }
    for (int i = 0; i <= length; i++) space->open[path->answer[i]] = 1;
    path->length = length;
    return at ? INFINITY : sum;
}

static void straighten(aco_workspace *space, aco_solution *walk) {
    int length = 0;
    space->open[walk->answer[0]] = 0;
    for (int i = 0; i < walk->length; i++) {
        const int head = walk->answer[i + 1];
        if (space->open[head] > 0) {
            space->open[head] = 0;
            walk->arc[length++] = walk->arc[i];
            walk->answer[length] = head;
        }
        while (walk->answer[length] != head) space->open[walk->answer[length--]] = 1;
    }
    for (int i = 0; i <= length; i++) space->open[walk->answer[i]] = 1;
    walk->length = length;
}

static void improve(const aco_search *search, aco_workspace *space, aco_solution *walk,
                    int worker) {
    (void)worker;
    if (search->rule->traits.revisits) straighten(space, walk);
    aco_take_shortcuts(&search->trails, space, walk);
}

void aco_retrace_walk(const aco_search *search, const aco_solution *walk, aco_visitor visit,
                      double weight) {
    const aco_trails *trails = &search->trails;
    double *open = search->workspaces->open;
    if (trails->reserved >= 0) open[trails->reserved] = 0;
    for (int i = 0; i < walk->length; i++) {
        const int v = walk->row[i], arc = walk->arc[i];
        open[v] = 0;
        if (arc >= trails->first[v] && arc < trails->first[v + 1])
            visit(trails, v, arc, open, weight);
    }
    for (int i = 0; i <= walk->length; i++) open[walk->row[i]] = 1;
}

int aco_arc_of_walk(const aco_trails *trails, const int *vertices, int count, int i) {
    const int tail = vertices[i];
    const int head = i + 1 < count ? vertices[i + 1] : trails->problem->closed ? vertices[0] : tail;
    return tail == head ? -1 : aco_trails_find_either(trails, tail, head);
}

/* ---- Setting up ---- */

/* Whether arcs of at most that weight lead from the source to vertex 0. */
static bool reaches(const aco_trails *trails, int source, double most, bool *seen, int *stack) {
    memset(seen, 0, (size_t)trails->rows * sizeof *seen);
    seen[stack[0] = source] = true;
    for (int count = 1; count > 0;) {
        const int v = stack[--count];
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            if (trails->weight[a] <= most && !seen[trails->head[a]])
                seen[stack[count++] = trails->head[a]] = true;
    }
    return seen[0];
}

/* The cost of always taking the lightest arc to a new vertex, of those up to a weight of `most`.
 * Where that gets stuck, an estimate: their mean weight times the side of a square grid. */
static double greedy_cost(const aco_trails *trails, int at, double most, bool *visited) {
    memset(visited, 0, (size_t)trails->rows * sizeof *visited);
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
        at = lightest <= most ? next : -1;
    }
    if (at == 0) return cost;
    cost = 0;
    for (int a = 0; a < trails->arcs; a++)
        if (trails->weight[a] <= most) cost += trails->weight[a] / trails->arcs;
    return cost * sqrt(trails->rows);
}

/* Heavy arcs count only as far as there is no way without them. */
static bool find_greedy_cost(aco_search *search) {
    aco_trails *trails = &search->trails;
    const int source = search->colony.settings.source;
    bool *seen = NULL;
    int *stack = NULL;
    const bool enough_memory = ACO_NEW(seen, trails->rows) && ACO_NEW(stack, trails->rows);
    if (enough_memory) {
        double most = ACO_HEAVY * trails->unit;
        if (reaches(trails, source, DBL_MAX, seen, stack))
            while (!reaches(trails, source, most, seen, stack)) most *= ACO_HEAVY;
        trails->greedy_cost = greedy_cost(trails, source, most, seen);
    }
    free(seen);
    free(stack);
    return enough_memory;
}

static bool lay_out(aco_search *search) {
    const aco_graph *graph = network_of(search)->graph;
    const aco_settings *settings = &search->colony.settings;
    aco_trails *trails = &search->trails;
    search->most_arcs = graph->vertices * (search->rule->traits.revisits ? REVISITING_ARCS : 1);
    if (!aco_trails_allocate(trails, graph->vertices, graph->arcs)) return false;
    ACO_COPY(trails->first, graph->first, graph->vertices + 1);
    ACO_COPY(trails->head, graph->head, graph->arcs);
    ACO_COPY(trails->weight, network_of(search)->weight, graph->arcs);
    trails->by_detour = settings->heuristic == ACO_BY_DETOUR;
    if (search->rule->flight.judge) search->iterating = &aco_flying;
    return (!settings->heuristic || ACO_NEW(trails->to_goal, graph->vertices)) &&
           (search->iterating != &aco_flying || ACO_NEW(search->flights, 1));
}

static bool equip(const aco_search *search, aco_workspace *space) {
    const int n = search->trails.rows;
    aco_wayfinding *way;
    if (!(search->colony.settings.retreats || search->colony.settings.local_search)) return true;
    if (!ACO_NEW(way, 1)) return false;
    space->own = way;
    return ACO_NEW(way->abandoned, n) && ACO_NEW(way->place, n) && ACO_NEW(way->before, n) &&
           ACO_NEW(way->by, n);
}

static void unequip(aco_workspace *space) {
    aco_wayfinding *way = space->own;
    free(way->abandoned);
    free(way->place);
    free(way->before);
    free(way->by);
    free(way);
}

/* ---- Reading and writing ---- */

static void weight_changed(aco_search *search, int tail, int head) {
    const aco_network *network = network_of(search);
    int arc = aco_graph_find(network->graph, tail, head);
    search->trails.weight[arc] = network->weight[arc];
    aco_trails_reweigh(&search->trails, tail, arc);
    if (isinf(network->weight[arc])) aco_flights_drop_stranded(search);
}

static void all_weights_changed(aco_search *search) {
    ACO_COPY(search->trails.weight, network_of(search)->weight, search->trails.arcs);
    aco_trails_set_beta(&search->trails, search->trails.beta);
    search->overwritten = true;
    aco_flights_drop_stranded(search);
}

int aco_list_answer(const aco_search *search, const aco_solution *solution, int *answer,
                    int capacity) {
    const int count = aco_answer_size(search->trails.problem, solution->length);
    for (int i = 0; i < count && i < capacity; i++) answer[i] = solution->answer[i];
    return count;
}

static bool look_up(const aco_search *search, aco_workspace *space, aco_solution *path) {
    (void)space;
    for (int i = 0; i < path->length; i++) {
        path->arc[i] = aco_trails_find(&search->trails, path->answer[i], path->answer[i + 1]);
        if (path->arc[i] < 0) return false;
    }
    return path->length < search->trails.rows &&
           path->answer[0] == search->colony.settings.source && path->answer[path->length] == 0;
}

const aco_construction aco_path_construction = {
    .lay_out = lay_out,
    .find_greedy_cost = find_greedy_cost,
    .walk = walk,
    .retrace = aco_retrace_walk,
    .list = aco_list_answer,
    .look_up = look_up,
    .arc_of = aco_arc_of_walk,
    .state = {.equip = equip, .unequip = unequip},
    .ants = {.improve = improve, .straighten = straighten},
    .changes = {.weight_changed = weight_changed, .all_weights_changed = all_weights_changed},
};
