/* How an ant makes routes. From a customer it goes to the depot, or to a candidate that still fits
 * into its vehicle and can be reached in time, with the way home. */
#include "base/memory.h"
#include "base/variates.h"
#include "base/vector.h"
#include "routes.h"
#include "search/steps.h"

/* An ant under way. */
typedef struct {
    const aco_search *search;
    const aco_deliveries *problem;
    aco_workspace *space;
    aco_route_space *own;
    aco_solution *walk;
    aco_vehicle vehicle;
    int left; /* customers */
} ant;

static ant set_out(const aco_search *search, aco_workspace *space, aco_solution *walk) {
    const aco_deliveries *problem = aco_routes_of(search)->problem;
    const aco_trails *trails = &search->trails;
    aco_route_space *own = space->own;
    for (int v = 1; v < trails->rows; v++) /* one without a way home cannot be served */
        own->need[v] = isinf(trails->weight[trails->first[v]]) ? INFINITY : problem->demand[v];
    aco_cities_include_all(&problem->cities, own->unserved);
    aco_cities_exclude(&problem->cities, own->unserved, 0);
    if (walk) walk->length = walk->answer[0] = 0;
    return (ant){search, problem, space, own, walk, aco_fresh_vehicle(problem), trails->rows - 1};
}

static bool is_waiting(const ant *a, int customer) {
    return aco_cities_includes(&a->problem->cities, a->own->unserved, customer);
}

static double distance_to(const ant *a, int place) {
    return aco_cities_distance(&a->problem->cities, a->vehicle.at, place);
}

static bool is_in_time(const ant *a, int customer, double distance) {
    const aco_trails *trails = &a->search->trails;
    const aco_vehicle there = aco_drive(a->problem, a->vehicle, customer, distance);
    return aco_drive(a->problem, there, 0, trails->weight[trails->first[customer]]).time < INFINITY;
}

static bool fits(const ant *a, int customer) {
    return a->vehicle.load + a->own->need[customer] <= a->problem->fleet.capacity &&
           is_in_time(a, customer, distance_to(a, customer));
}

/* The arc may be -1, and is then left to the construction's `trace`. */
static void go_to(ant *a, int place, int arc) {
    if (a->walk) {
        a->walk->arc[a->walk->length++] = arc;
        a->walk->answer[a->walk->length] = place;
    }
    if (!place) {
        a->vehicle = aco_fresh_vehicle(a->problem);
        return;
    }
    const double distance = a->problem->fleet.hours ? distance_to(a, place) : 0;
    a->vehicle = aco_drive(a->problem, a->vehicle, place, distance);
    a->own->need[place] = INFINITY;
    aco_cities_exclude(&a->problem->cities, a->own->unserved, place);
    a->left--;
}

/* ---- Choosing ---- */

ACO_VECTORISED static void mark_light(double *restrict open, const double *restrict need, int count,
                                      double load, double capacity) {
    for (int i = 0; i < count; i++) open[i] = load + need[i] <= capacity ? 1.0 : 0.0;
}

/* By position in the ant's row, 1 if it may go there. The depot is, as it needs nothing. */
static double *open_in_row(const ant *a) {
    const aco_trails *trails = &a->search->trails;
    const int at = a->vehicle.at, begin = trails->first[at], count = trails->first[at + 1] - begin;
    const double *need = a->own->need, load = a->vehicle.load, most = a->problem->fleet.capacity;
    const int *head = trails->head + begin;
    double *open = a->space->sums;
    if (trails->complete || !at) {
        mark_light(open, need, at, load, most);
        mark_light(open + at, need + at + 1, count - at, load, most);
    } else {
        for (int i = 0; i < count; i++) open[i] = load + need[head[i]] <= most;
    }
    for (int i = 0; a->problem->fleet.hours && i < count; i++)
        if (open[i] && head[i]) open[i] = is_in_time(a, head[i], trails->weight[begin + i]);
    return open;
}

/* Lets the workspace's `open` say the same by place, or with NULL leaves it as it was found. */
static const double *open_by_place(const ant *a, const double *in_row) {
    const aco_trails *trails = &a->search->trails;
    const int begin = trails->first[a->vehicle.at], end = trails->first[a->vehicle.at + 1];
    for (int arc = begin; arc < end; arc++)
        a->space->open[trails->head[arc]] = in_row ? in_row[arc - begin] : 1;
    return a->space->open;
}

static int most_attractive(const double *attraction, const double *open, int count) {
    int chosen = -1;
    double most = 0;
    for (int i = 0; i < count; i++)
        if (attraction[i] * open[i] > most) most = attraction[chosen = i];
    return chosen;
}

static bool has_open_customer(const double *attraction, const double *open, int count) {
    for (int i = 1; i < count; i++)
        if (open[i] && attraction[i]) return true;
    return false;
}

/* Takes one step, but not to the customer `barred`. Returns false if the ant is stuck. With no
 * candidate left, it goes to the nearest customer if that fits, and otherwise home. */
static bool step(ant *a, aco_stream *stream, const double *all_attractions, int barred) {
    const aco_search *search = a->search;
    const aco_trails *trails = &search->trails;
    const int at = a->vehicle.at, begin = trails->first[at], count = trails->first[at + 1] - begin;
    const double *attraction = all_attractions + begin, q0 = search->colony.settings.q0;
    double *open = open_in_row(a);
    int arc = barred ? aco_trails_find(trails, at, barred) : -1;
    if (arc >= 0) open[arc - begin] = 0;
    if (at && !trails->complete && !has_open_customer(attraction, open, count)) {
        const int nearest = aco_cities_nearest_in(&a->problem->cities, at, a->own->unserved);
        go_to(a, nearest != barred && fits(a, nearest) ? nearest : 0, -1);
        return true;
    }
    if (aco_search_asks_choices(search, all_attractions)) {
        arc =
            aco_search_ask_choice(search, a->walk, a->walk->length + 1, at, open_by_place(a, open));
        open_by_place(a, NULL);
    } else {
        const int chosen = q0 > 0 && aco_uniform(stream) < q0
                               ? most_attractive(attraction, open, count)
                               : aco_draw_column(attraction, open, count, stream);
        arc = chosen < 0 ? -1 : begin + chosen;
    }
    if (arc >= 0) go_to(a, trails->head[arc], arc);
    return arc >= 0;
}

/* ---- Focused ants ----
 *
 * Such an ant copies one of the guide's routes up to a random customer, and leaves it there. It
 * then chooses as any ant does. That takes customers from other routes, so its next route is what
 * is left before the last of those. After `focus` new edges it only copies the guide. */

/* Serves those of a route's customers that are waiting, from `first` up to `last` or the end. */
static void copy_route(ant *a, int first, int last) {
    const int *next = aco_routes_of(a->search)->next;
    for (int v = first; v; v = v == last ? 0 : next[v]) {
        if (!is_waiting(a, v)) continue;
        const bool fitted = fits(a, v);
        if (!fitted && a->vehicle.at) go_to(a, 0, -1);
        if (fitted || fits(a, v)) go_to(a, v, -1);
    }
}

static void walk_with_focus(ant *a, aco_stream *stream, const double *attraction, int focus) {
    const aco_routes *routes = aco_routes_of(a->search);
    const int n = a->search->trails.rows;
    for (int cut = 0, tries = 0; focus > 0 && a->left && tries < 2 * focus; tries++) {
        int first = cut = cut && is_waiting(a, cut) ? cut : 1 + aco_below(stream, n - 1);
        if (!is_waiting(a, cut)) continue;
        while (routes->previous[first]) first = routes->previous[first];
        copy_route(a, first, cut);
        for (int barred = routes->next[cut], at; (at = a->vehicle.at); barred = 0) {
            const int usual = routes->next[at];
            if (focus <= 0 || !a->left) go_to(a, usual && fits(a, usual) ? usual : 0, -1);
            else if (!step(a, stream, attraction, barred)) return;
            if (a->vehicle.at == usual) continue;
            focus--;
            if (a->vehicle.at) cut = routes->previous[a->vehicle.at];
        }
    }
    for (int first = 1; first < n; first++) {
        if (routes->previous[first]) continue;
        copy_route(a, first, 0);
        if (a->vehicle.at) go_to(a, 0, -1);
    }
}

double aco_routes_walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                       const double *attraction, aco_solution *walk) {
    const int focus = aco_routes_of(search)->guided ? search->colony.settings.focus : 0;
    ant a = set_out(search, space, walk);
    if (focus) walk_with_focus(&a, stream, attraction, focus);
    while (a.left && step(&a, stream, attraction, 0)) continue;
    if (a.vehicle.at) go_to(&a, 0, search->trails.first[a.vehicle.at]);
    if (search->rule->after_walk) search->construction->lending.trace(search, walk);
    if (a.left) walk->length = 0;
    return a.left ? INFINITY : NAN;
}

void aco_routes_retrace(const aco_search *search, const aco_solution *walk, aco_visitor visit,
                        double weight) {
    ant a = set_out(search, search->workspaces, NULL);
    for (int i = 0; i < walk->length; i++) {
        const int at = walk->answer[i], arc = walk->arc[i];
        if (arc >= 0) visit(&search->trails, at, arc, open_by_place(&a, open_in_row(&a)), weight);
        open_by_place(&a, NULL);
        go_to(&a, walk->answer[i + 1], arc);
    }
}
