/* The terrain of a tour problem. A closed tour lists its first city again at its end. */
#include "../memory.h"
#include "search.h"

static const aco_tsp *problem(const aco_search *search) {
    return &search->colony.world->cities->tsp;
}

static void evaluate(const aco_search *search, aco_solution *tour) {
    const aco_cities *cities = search->colony.world->cities;
    double sum = 0;
    for (int i = 0; i < tour->length; i++)
        sum += aco_cities_distance(cities, tour->vertex[i], tour->vertex[i + 1]);
    tour->cost = aco_cost_of(sum, sum, tour->length);
}

/* ---- Walking ---- */

/* The nearest open city. `remaining` holds every open city among its first `count`, or is unset
 * if that is negative; visited ones are weeded out on the way. */
static int nearest_open(const aco_cities *cities, const double *open, int *remaining, int *count,
                        int at) {
    int listed = *count < 0 ? cities->tsp.cities : *count, kept = 0;
    for (int i = 0; i < listed; i++) {
        remaining[kept] = *count < 0 ? i : remaining[i];
        kept += open[remaining[kept]] > 0;
    }
    *count = kept;
    int nearest = remaining[0];
    double least = INFINITY;
    for (int i = 0; i < kept; i++) {
        double distance = aco_cities_distance(cities, at, remaining[i]);
        if (distance < least) {
            least = distance;
            nearest = remaining[i];
        }
    }
    return nearest;
}

/* With no candidate left, an ant takes the most attractive of all other edges. Of those at the
 * background that is the shortest, so only it and the spare arcs need comparing. */
static int fall_back(const aco_search *search, aco_scout *scout, int *count, int at) {
    const aco_trails *trails = &search->trails;
    const aco_cities *cities = search->colony.world->cities;
    int chosen = nearest_open(cities, scout->open, scout->remaining, count, at);
    double tau = trails->tau[trails->arcs], distance = aco_cities_distance(cities, at, chosen);
    for (int a = trails->first[at + 1] - trails->spare; a < trails->first[at + 1]; a++) {
        if (!(scout->open[trails->head[a]] * trails->heuristic[a] > 0)) continue;
        double stronger =
            trails->exponential ? trails->tau[a] - tau : trails->alpha * log(trails->tau[a] / tau);
        double longer =
            log(aco_reciprocal(trails, distance) / aco_reciprocal(trails, trails->weight[a]));
        if (stronger <= trails->beta * longer) continue;
        chosen = trails->head[a];
        tau = trails->tau[a];
        distance = trails->weight[a];
    }
    return chosen;
}

static int first_city(const aco_search *search, aco_stream *stream) {
    const aco_tsp *tsp = problem(search);
    if (tsp->start >= 0) return tsp->start;
    /* Directed trails on a closed tour are those of paths from city 0 back to it. */
    if (tsp->cities == 1 || (tsp->closed && search->rule->directed)) return 0;
    int city = (int)(aco_uniform(stream) * (tsp->cities - (tsp->end >= 0)));
    return city + (tsp->end >= 0 && city >= tsp->end);
}

static bool is_on_guide(const aco_search *search, int from, int to) {
    return search->next[from] == to || (problem(search)->symmetric && search->previous[from] == to);
}

/* The open city that comes next on the guide, or -1. */
static int follow_guide(const aco_search *search, const double *open, int at) {
    if (open[search->next[at]] > 0) return search->next[at];
    return problem(search)->symmetric && open[search->previous[at]] > 0 ? search->previous[at] : -1;
}

static void walk(const aco_search *search, aco_scout *scout, aco_stream *stream,
                 const double *attraction, aco_solution *tour) {
    const aco_tsp *tsp = problem(search);
    const aco_trails *trails = &search->trails;
    const int n = tsp->cities, last_choice = n - 1 - (tsp->end >= 0);
    /* A focused ant (Skinderowicz 2022) makes a few new edges, then copies the guide. */
    const int focus = search->guided ? search->colony.settings.focus : 0;
    int at = tour->vertex[0] = first_city(search, stream), remaining = -1, new_edges = 0;
    if (tsp->end >= 0) scout->open[tsp->end] = 0;
    for (int i = 0; i < last_choice; i++) {
        scout->open[at] = 0;
        int next = focus && new_edges >= focus ? follow_guide(search, scout->open, at) : -1;
        int arc = next < 0 ? aco_search_choose(search, scout, stream, attraction, at) : -1;
        if (arc >= 0) next = trails->head[arc];
        else if (next < 0) next = fall_back(search, scout, &remaining, at);
        if (focus && new_edges < focus) new_edges += !is_on_guide(search, at, next);
        tour->arc[i] = arc;
        tour->vertex[i + 1] = at = next;
    }
    for (int city = 0; city < n; city++) scout->open[city] = 1;

    tour->length = n > 1 ? n - !tsp->closed : 0;
    if (last_choice < tour->length && tour->length > 0) {
        tour->vertex[tour->length] = tsp->closed ? tour->vertex[0] : tsp->end;
        tour->arc[tour->length - 1] = -1;
    }
    /* Only after_walk reads the arcs as walked, and local search brings its own cost. */
    for (int i = 0; search->rule->after_walk && i < tour->length; i++)
        if (tour->arc[i] < 0)
            tour->arc[i] = aco_trails_find(trails, tour->vertex[i], tour->vertex[i + 1]);
    if (!search->neighbourhood.moves) evaluate(search, tour);
}

/* ---- After the walk ---- */

void aco_tours_improve(const aco_search *search, aco_scout *scout, aco_solution *tour, int worker) {
    if (!search->neighbourhood.moves) return;
    aco_improve(&scout->improver, tour->vertex, search->guided ? search->next : NULL,
                &search->colony.world->pool.watch, worker);
    evaluate(search, tour);
}

void aco_tours_trace(const aco_search *search, aco_solution *tour) {
    const aco_trails *trails = &search->trails;
    for (int i = 0; i < tour->length; i++) {
        int tail = tour->vertex[i], head = tour->vertex[i + 1], arc = tour->arc[i];
        if (arc >= trails->first[tail] && arc < trails->first[tail + 1] &&
            trails->head[arc] == head)
            continue;
        arc = aco_trails_find(trails, tail, head);
        tour->arc[i] = arc < 0 && trails->symmetric ? aco_trails_find(trails, head, tail) : arc;
    }
}

void aco_tours_follow(aco_search *search, const aco_solution *tour) {
    const int n = search->trails.vertices;
    for (int i = 0; i < n; i++) {
        int tail = tour->vertex[i], head = tour->vertex[i + 1 < n ? i + 1 : 0];
        search->next[tail] = head;
        search->previous[head] = tail;
        if (i >= tour->length || !search->trails.spare) continue;
        aco_candidates_adopt(search, tail, head);
        if (search->trails.symmetric) aco_candidates_adopt(search, head, tail);
    }
    search->guided = true;
}

/* ---- Setting up ---- */

static bool find_greedy_cost(aco_search *search) {
    aco_trails *trails = &search->trails;
    const aco_cities *cities = search->colony.world->cities;
    double *open;
    if (!ACO_NEW(open, trails->vertices)) return false;
    for (int city = 1; city < trails->vertices; city++) open[city] = 1;
    for (int i = 1, at = 0, remaining = -1; i <= trails->vertices; i++) {
        int next = i < trails->vertices ? -1 : 0;
        double least = INFINITY;
        for (int a = trails->first[at]; a < trails->first[at + 1]; a++)
            if (open[trails->head[a]] > 0 && trails->weight[a] < least) {
                least = trails->weight[a];
                next = trails->head[a];
            }
        /* `next` is free to serve as scratch space until there is a guide. */
        if (next < 0) next = nearest_open(cities, open, search->next, &remaining, at);
        trails->greedy_cost += aco_min(aco_cities_distance(cities, at, next), cities->longest);
        open[at = next] = 0;
    }
    free(open);
    return true;
}

static bool lay_out(aco_search *search) {
    const aco_cities *cities = search->colony.world->cities;
    const aco_local_search moves = search->colony.settings.local_search;
    search->trails.symmetric = cities->tsp.symmetric && !search->rule->directed;
    search->trails.reserved = cities->tsp.end;
    return aco_candidates_lay_out(search) && ACO_NEW(search->next, cities->tsp.cities) &&
           ACO_NEW(search->previous, cities->tsp.cities) && find_greedy_cost(search) &&
           (!moves || aco_neighbourhood_init(&search->neighbourhood, cities, moves));
}

static void reweigh(aco_search *search, int tail, int head) {
    int arc = aco_trails_find(&search->trails, tail, head);
    search->stale[tail] = true;
    if (arc < 0) return;
    search->trails.weight[arc] = aco_cities_distance(search->colony.world->cities, tail, head);
    aco_trails_reweigh(&search->trails, tail, arc);
}

static void weight_changed(aco_search *search, int tail, int head) {
    reweigh(search, tail, head);
    if (problem(search)->symmetric) reweigh(search, head, tail);
    search->guided = false; /* the guide need no longer be locally optimal */
}

const aco_terrain aco_tours = {lay_out, walk, evaluate, weight_changed};
