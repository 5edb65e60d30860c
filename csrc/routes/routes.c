#include "routes.h"

#include "base/memory.h"

enum { NEIGHBOURS = 24 };
/* The guide may be longer than the best solution by so many of that one's mean steps. */
static const double LEEWAY = 1;

/* ---- Rows ---- */

/* Fills `nearest` with that many customers, the nearest first. */
static void find_nearest(const aco_routes *routes, int customer, int count) {
    aco_cities_nearest(&routes->problem->cities, customer, count + 1, INFINITY, routes->nearest);
    for (int i = 0, kept = 0; i <= count; i++)
        if (routes->nearest[i].city) routes->nearest[kept++] = routes->nearest[i];
}

static void find_neighbours(aco_routes *routes, int customer) {
    if (!routes->neighbours) return;
    find_nearest(routes, customer, routes->neighbours);
    ACO_COPY(routes->near + (size_t)customer * routes->neighbours, routes->nearest,
             routes->neighbours);
}

static void reweigh(aco_search *search, int tail, int arc) {
    const aco_cities *cities = &aco_routes_of(search)->problem->cities;
    search->trails.weight[arc] = aco_cities_distance(cities, tail, search->trails.head[arc]);
    aco_trails_reweigh(&search->trails, tail, arc);
}

/* Customers that have come near take the arcs of those that no longer are. */
static void replace_candidates(aco_search *search, int customer) {
    const aco_routes *routes = aco_routes_of(search);
    aco_trails *trails = &search->trails;
    find_nearest(routes, customer, routes->candidates);
    for (int i = 0, arc = trails->first[customer] + 1; i < routes->candidates; i++) {
        if (aco_trails_find(trails, customer, routes->nearest[i].city) >= 0) continue;
        while (aco_is_listed(routes->nearest, routes->candidates, trails->head[arc])) arc++;
        trails->head[arc] = routes->nearest[i].city;
        trails->tau[arc] = trails->tau[trails->arcs];
        reweigh(search, customer, arc);
        if (search->rule->reassigned) search->rule->reassigned(&search->context, arc);
    }
}

static aco_status renew(aco_search *search) {
    aco_routes *routes = aco_routes_of(search);
    for (int customer = 1; routes->any_stale && customer < search->trails.rows; customer++) {
        if (!routes->stale[customer]) continue;
        if (!search->trails.complete) replace_candidates(search, customer);
        find_neighbours(routes, customer);
        routes->stale[customer] = false;
    }
    routes->any_stale = false;
    return ACO_OK;
}

/* ---- Setting up ---- */

static int at_most(int wanted, int most) { return wanted < most ? wanted : most; }

static bool lay_out(aco_search *search) {
    const aco_settings *settings = &search->colony.settings;
    aco_trails *trails = &search->trails;
    const int n = trails->problem->vertices;
    aco_routes *routes;
    if (!ACO_NEW(routes, 1)) return false;
    search->own = routes;
    search->most_arcs = 2 * (n - 1);
    routes->problem = (const aco_deliveries *)trails->problem;
    routes->candidates = at_most(settings->candidates ? settings->candidates : n, n - 2);
    routes->neighbours = settings->local_search ? at_most(NEIGHBOURS, n - 2) : 0;
    const int width = 1 + routes->candidates;
    if (!(aco_trails_allocate(trails, n, (n - 1) * (1 + width)) && ACO_NEW(routes->stale, n) &&
          ACO_NEW(routes->nearest, n) && ACO_NEW(routes->near, (size_t)n * routes->neighbours) &&
          ACO_NEW(routes->next, n) && ACO_NEW(routes->previous, n)))
        return false;
    trails->has_hub = true;
    trails->complete = width == n - 1;
    trails->by_savings = settings->heuristic == ACO_BY_SAVINGS;
    for (int v = 0, a = 0; v < n; trails->first[++v] = a) {
        const bool has_all = trails->complete || !v;
        if (!has_all) find_nearest(routes, v, routes->candidates);
        for (int i = 0; i < (v ? width : n - 1); i++, a++) {
            trails->head[a] = has_all ? i + (i >= v) : i ? routes->nearest[i - 1].city : 0;
            trails->weight[a] = aco_cities_distance(&routes->problem->cities, v, trails->head[a]);
        }
        if (v) find_neighbours(routes, v);
    }
    return true;
}

/* An estimate: the way to each customer's nearest, and each one's share of a trip out and home. */
static bool find_greedy_cost(aco_search *search) {
    const aco_deliveries *problem = aco_routes_of(search)->problem;
    aco_trails *trails = &search->trails;
    double total = 0;
    for (int v = 1; v < trails->rows; v++) {
        double nearest = INFINITY;
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            nearest = aco_min(nearest, trails->weight[a]);
        const double share = problem->demand[v] / problem->fleet.capacity,
                     cost = nearest + 2 * share * trails->weight[trails->first[v]];
        if (isfinite(cost)) trails->greedy_cost += cost;
        total += problem->demand[v];
    }
    aco_routes_of(search)->price = total > 0 ? trails->greedy_cost / total : 0;
    return true;
}

static void clear(aco_search *search) {
    aco_routes *routes = aco_routes_of(search);
    free(routes->stale);
    free(routes->nearest);
    free(routes->near);
    free(routes->next);
    free(routes->previous);
    free(routes);
}

static bool equip(const aco_search *search, aco_workspace *space) {
    const int n = search->trails.rows;
    aco_route_space *own;
    if (!ACO_NEW(own, 1)) return false;
    space->own = own;
    return ACO_NEW(own->need, n) &&
           ACO_NEW(own->unserved, aco_cities_set_words(&aco_routes_of(search)->problem->cities)) &&
           (!search->colony.settings.local_search || aco_rota_init(&own->rota, n));
}

static void unequip(aco_workspace *space) {
    aco_route_space *own = space->own;
    aco_rota_clear(&own->rota);
    free(own->need);
    free(own->unserved);
    free(own);
}

/* ---- After the walk ---- */

static void trace(const aco_search *search, aco_solution *walk) {
    const aco_trails *trails = &search->trails;
    for (int i = 0; i < walk->length; i++)
        if (!aco_trails_joins(trails, walk->arc[i], walk->answer[i], walk->answer[i + 1]))
            walk->arc[i] = aco_trails_find(trails, walk->answer[i], walk->answer[i + 1]);
}

/* Local search often leads a focused ant back to the guide. So the best of the other ants becomes
 * the next guide, even if it is a little worse, and the colony leaves a local optimum. */
static void follow(aco_search *search, const aco_solution *iteration_best) {
    aco_routes *routes = aco_routes_of(search);
    const aco_solution *best = search->context.best, *chosen = NULL;
    const aco_solution *end = search->ants + search->colony.settings.ants;
    const aco_cost old = aco_cost_of(routes->guide_cost, routes->guide_cost, best->length);
    for (const aco_solution *ant = search->ants; ant < end; ant++) {
        const bool differs = aco_shorter(ant->cost, old) || aco_shorter(old, ant->cost);
        if (differs && (!chosen || ant->cost.value < chosen->cost.value)) chosen = ant;
    }
    if (!routes->settled) chosen = iteration_best;
    else if (!chosen || chosen->cost.value > best->cost.value * (1 + LEEWAY / best->length)) return;
    for (int i = 0; i < chosen->length; i++) {
        routes->next[chosen->answer[i]] = chosen->answer[i + 1];
        routes->previous[chosen->answer[i + 1]] = chosen->answer[i];
    }
    routes->guide_cost = chosen->cost.value;
    routes->guided = routes->settled = true;
}

/* ---- Changes ---- */

static void unsettle(aco_search *search) { aco_routes_of(search)->settled = false; }

static void all_weights_changed(aco_search *search) {
    aco_routes *routes = aco_routes_of(search);
    aco_trails *trails = &search->trails;
    for (int v = 0; v < trails->rows; v++) {
        routes->stale[v] = true;
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++)
            trails->weight[a] = aco_cities_distance(&routes->problem->cities, v, trails->head[a]);
    }
    aco_trails_set_beta(trails, trails->beta);
    routes->any_stale = search->overwritten = true;
    unsettle(search);
}

static void weight_changed(aco_search *search, int tail, int head) {
    aco_routes *routes = aco_routes_of(search);
    for (int way = 0; way <= search->trails.problem->symmetric; way++) {
        const int from = way ? head : tail,
                  arc = aco_trails_find(&search->trails, from, way ? tail : head);
        if (arc >= 0) reweigh(search, from, arc);
        routes->stale[from] = routes->any_stale = true;
    }
    if (search->trails.by_savings && !(tail && head)) all_weights_changed(search);
    unsettle(search);
}

static void moved(aco_search *search, aco_moves moves) { (void)search, (void)moves; }

/* ---- Saving ---- */

/* Each customer comes once, and the depot never twice in a row. */
static bool look_up(const aco_search *search, aco_workspace *space, aco_solution *walk) {
    const int *stop = walk->answer;
    int served = 0;
    bool sound = walk->length && !stop[0] && !stop[walk->length];
    for (int i = 1; i <= walk->length; i++) {
        sound &= stop[i] ? space->open[stop[i]] > 0 : stop[i - 1] != 0;
        space->open[stop[i]] = !stop[i];
        served += stop[i] != 0;
        walk->arc[i - 1] = -1;
    }
    for (int i = 1; i <= walk->length; i++) space->open[stop[i]] = 1;
    if (sound) trace(search, walk);
    return sound && served == search->trails.rows - 1;
}

static void transfer_row(aco_search *search, int customer, aco_archive *archive) {
    const aco_routes *routes = aco_routes_of(search);
    aco_trails *trails = &search->trails;
    for (int a = trails->first[customer] + 1; a < trails->first[customer + 1]; a++) {
        aco_archive_int(archive, &trails->head[a], 1, trails->rows - 1);
        if (!archive->loading) continue;
        const int head = trails->head[a];
        aco_archive_require(archive,
                            head != customer && aco_trails_find(trails, customer, head) == a);
        trails->weight[a] = aco_cities_distance(&routes->problem->cities, customer, head);
    }
}

/* The neighbours follow from the distances. The guide has no cycles, as each customer on it is
 * reached from the depot. */
static void transfer(aco_search *search, aco_archive *archive) {
    aco_routes *routes = aco_routes_of(search);
    const int n = search->trails.rows;
    aco_archive_flag(archive, &routes->guided);
    aco_archive_flag(archive, &routes->settled);
    aco_archive_real(archive, &routes->price, 0, INFINITY);
    aco_archive_real(archive, &routes->guide_cost, -DBL_MAX, DBL_MAX);
    for (int v = 1; v < n; v++) {
        aco_archive_flag(archive, &routes->stale[v]);
        routes->any_stale |= routes->stale[v];
        if (!search->trails.complete) transfer_row(search, v, archive);
        aco_archive_int(archive, &routes->next[v], 0, n - 1);
        aco_archive_int(archive, &routes->previous[v], 0, n - 1);
    }
    int reached = 0;
    for (int first = 1; routes->guided && first < n; first++)
        for (int v = routes->previous[first] ? 0 : first; v && reached < n; v = routes->next[v])
            reached += routes->next[v] && routes->previous[routes->next[v]] != v ? n : 1;
    aco_archive_require(archive, routes->guided ? reached == n - 1 : !routes->settled);
}

const aco_construction aco_route_construction = {
    .lay_out = lay_out,
    .find_greedy_cost = find_greedy_cost,
    .walk = aco_routes_walk,
    .retrace = aco_routes_retrace,
    .list = aco_list_answer,
    .look_up = look_up,
    .arc_of = aco_arc_of_walk,
    .state = {clear, equip, unequip, transfer},
    .ants = {.improve = aco_routes_improve},
    .changes = {weight_changed, all_weights_changed, moved, unsettle},
    .lending = {renew, trace, follow, NULL},
};
