/* Local search for routes, around CROSS-exchange (Taillard et al. 1997).
 *
 * Every move puts a near neighbour v right after a customer u. Between two routes, a stretch that
 * begins at v changes places with one that begins after u. Either may be the rest of its route, and
 * the second may be empty. Within a route, the stretch at v moves, or all between u and v is
 * reversed. Reading routes backwards gives the mirror images of these moves.
 *
 * Full vehicles would block most moves. So a vehicle may at first be overloaded, at a price that
 * then rises until none is. If that fails, the search starts again and allows no overload. */
#include "base/memory.h"
#include "routes.h"

enum { LONGEST = 3 };        /* of a stretch that is not the rest of its route */
enum { ROOM_PER_PLACE = 8 }; /* positions: 3 can be alive, and a move adds at most 1 and a bit */

enum { RELIEVERS = 10 }; /* the neighbours that may take a customer of an overloaded route */
/* The price of overload starts at a multiple of the usual length for each unit of demand. With a
 * lower one, routes merge and cannot be parted again. With a higher one, full routes stay as they
 * are. */
static const double FIRST_PRICE = 2.5, RISE = 4;
enum { ROUNDS = 3 };

typedef struct {
    const aco_routes *routes;
    const aco_deliveries *problem;
    aco_rota *rota;
    double price; /* of one unit of overload */
    bool turns;   /* a stretch may be driven the other way round at the same cost */
} searcher;

/* A route, read from a position in one direction. */
typedef struct {
    int at, step;
    int before, after; /* how many customers lie on either side of that position */
} view;

bool aco_rota_init(aco_rota *rota, int places) {
    const size_t room = (size_t)ROOM_PER_PLACE * places;
    return ACO_NEW(rota->stop, room) && ACO_NEW(rota->load, room) && ACO_NEW(rota->place, places) &&
           ACO_NEW(rota->begin, places) && ACO_NEW(rota->end, places) &&
           ACO_NEW(rota->queue, places) && ACO_NEW(rota->queued, places) &&
           ACO_NEW(rota->draft, 2 * places);
}

void aco_rota_clear(aco_rota *rota) {
    free(rota->stop);
    free(rota->load);
    free(rota->place);
    free(rota->begin);
    free(rota->end);
    free(rota->queue);
    free(rota->queued);
    free(rota->draft);
}

/* ---- The rota ---- */

static void enqueue(const searcher *s, int customer) {
    aco_rota *rota = s->rota;
    if (!customer || rota->queued[customer]) return;
    rota->queued[customer] = true;
    rota->queue[(rota->first + rota->waiting++) % s->problem->cities.tsp.cities] = customer;
}

static int dequeue(const searcher *s) {
    aco_rota *rota = s->rota;
    const int customer = rota->queue[rota->first];
    rota->first = (rota->first + 1) % s->problem->cities.tsp.cities;
    rota->waiting--;
    rota->queued[customer] = false;
    return customer;
}

/* Makes a route of the `count` customers that stand just after the used positions and a depot. */
static void settle(const searcher *s, int count) {
    aco_rota *rota = s->rota;
    const int begin = rota->used, end = begin + count + 1;
    rota->load[begin] = rota->stop[begin] = rota->stop[end] = 0;
    for (int i = begin + 1; i <= end; i++) {
        const int customer = rota->stop[i];
        rota->load[i] = rota->load[i - 1] + s->problem->demand[customer];
        rota->place[customer] = i;
        rota->begin[customer] = begin;
        rota->end[customer] = end;
    }
    rota->used = end + 1;
    rota->routes += count > 0;
}

static void read_in(const searcher *s, const int *walk, int length) {
    s->rota->used = s->rota->routes = 0;
    for (int i = 1, count = 0; i <= length; i++) {
        if (walk[i]) s->rota->stop[s->rota->used + ++count] = walk[i];
        else settle(s, count), count = 0;
    }
}

/* Returns the walk's length. */
static int write_out(const aco_rota *rota, int *walk) {
    int length = walk[0] = 0;
    for (int i = 1; i < rota->used; i++) {
        const int customer = rota->stop[i];
        if (!customer || rota->place[customer] != i) continue;
        walk[++length] = customer;
        if (!rota->stop[i + 1]) walk[++length] = 0;
    }
    return length;
}

/* ---- Views ---- */

static view view_from(const aco_rota *rota, int customer, int step) {
    const int at = rota->place[customer];
    const int left = at - rota->begin[customer] - 1, right = rota->end[customer] - at - 1;
    return step > 0 ? (view){at, 1, left, right} : (view){at, -1, right, left};
}

static int stop_at(const searcher *s, view v, int offset) {
    return s->rota->stop[v.at + v.step * offset];
}

/* Of the customers at the offsets from `first` up to but without `end`. */
static double load_of(const searcher *s, view v, int first, int end) {
    const double *load = s->rota->load + v.at;
    return v.step > 0 ? load[end - 1] - load[first - 1] : load[-first] - load[-end];
}

/* Of an edge in a route that is read in that direction. */
static double length_of(const searcher *s, int step, int from, int to) {
    const aco_cities *cities = &s->problem->cities;
    return step > 0 ? aco_cities_distance(cities, from, to) : aco_cities_distance(cities, to, from);
}

/* Appends the customers from offset `first` up to but without `end`, or down if that is lower. */
static int *append(const searcher *s, int *out, view v, int first, int end) {
    for (int i = first; i != end; i += first < end ? 1 : -1) *out++ = stop_at(s, v, i);
    return out;
}

/* Turns a draft the way that it is driven, and returns whether it can be. */
static bool is_feasible(const searcher *s, int *first, int *end, int step) {
    for (int *low = first, *high = end - 1; step < 0 && low < high; low++, high--) {
        const int kept = *low;
        *low = *high;
        *high = kept;
    }
    return first == end || aco_keeps_hours(s->problem, first, (int)(end - first));
}

static bool gains(double removed, double added) { return added < removed * (1 - 1e-12); }

/* ---- Moves. Each returns whether it has made one. ---- */

/* Puts `taken` customers from v on in the place of `given` customers after u. */
static bool exchange(const searcher *s, view u, int given, view v, int taken) {
    int *one = s->rota->stop + s->rota->used + 1;
    int *end = append(s, append(s, one, u, -u.before, 1), v, 0, taken);
    end = append(s, end, u, given + 1, u.after + 1);
    if (!is_feasible(s, one, end, u.step)) return false;
    int *other = end + 2, *last = append(s, append(s, other, v, -v.before, 0), u, 1, given + 1);
    last = append(s, last, v, taken, v.after + 1);
    if (!is_feasible(s, other, last, v.step)) return false;
    const int ends[] = {stop_at(s, u, 1),  stop_at(s, u, given),     stop_at(s, u, given + 1),
                        stop_at(s, v, -1), stop_at(s, v, taken - 1), stop_at(s, v, taken)};
    for (int i = 0; i < 6; i++) enqueue(s, ends[i]);
    s->rota->routes -= 2;
    settle(s, (int)(end - one));
    settle(s, (int)(last - other));
    return true;
}

static double room_in(const searcher *s, view v) {
    return s->problem->fleet.capacity - load_of(s, v, -v.before, v.after + 1);
}

/* For two routes with that much room, once `shift` has gone from the second to the first. */
static double fine(const searcher *s, double first, double second, double shift) {
    const double overload = aco_max(shift - first, 0) + aco_max(-shift - second, 0);
    return overload > 0 ? s->price * overload : 0;
}

/* `known` is the length of the new edge from u to v. Where two stretches change places, the edges
 * at their beginnings or those at their ends must gain. The second case is a mirror image. */
static bool between_routes(const searcher *s, view u, view v, double known) {
    const int next = stop_at(s, u, 1), before = stop_at(s, v, -1);
    const double room_at_u = room_in(s, u), room_at_v = room_in(s, v);
    const double cut = length_of(s, u.step, stop_at(s, u, 0), next) +
                       length_of(s, v.step, before, stop_at(s, v, 0)) +
                       fine(s, room_at_u, room_at_v, 0),
                 crossed = known + length_of(s, v.step, before, next);
    const bool needs_fewer = s->rota->routes > s->problem->fleet.vehicles;
    const int most_given = gains(cut, crossed) ? LONGEST : 0;
    const double tails = load_of(s, v, 0, v.after + 1) - load_of(s, u, 1, u.after + 1);
    const double on_tails = fine(s, room_at_u, room_at_v, tails);
    if ((needs_fewer && !next && !before ? on_tails < INFINITY : gains(cut, crossed + on_tails)) &&
        exchange(s, u, u.after, v, v.after + 1))
        return true;
    for (int taken = 1; taken <= LONGEST && taken <= v.after + 1; taken++) {
        const int last = stop_at(s, v, taken - 1), after = stop_at(s, v, taken);
        const double freed = cut + length_of(s, v.step, last, after);
        for (int given = 0; given <= most_given && given <= u.after; given++) {
            const double shift = load_of(s, v, 0, taken) - load_of(s, u, 1, given + 1);
            const int last_given = stop_at(s, u, given), rest = stop_at(s, u, given + 1);
            const bool saves_vehicle = needs_fewer && !(given || before || after);
            double added = fine(s, room_at_u, room_at_v, shift) + (given ? crossed : known);
            const double removed = freed + (given ? length_of(s, u.step, last_given, rest) : 0);
            if (saves_vehicle ? isinf(added) : added >= removed) continue;
            added += length_of(s, u.step, last, rest) +
                     length_of(s, v.step, given ? last_given : before, after);
            if ((saves_vehicle || gains(removed, added)) && exchange(s, u, given, v, taken))
                return true;
        }
    }
    return false;
}

/* Takes a draft of u's route, and looks again at the ends of its new edges. */
static bool redo(const searcher *s, view u, int *end, int a, int b, int c) {
    int *first = s->rota->stop + s->rota->used + 1;
    if (!is_feasible(s, first, end, u.step)) return false;
    const int ends[] = {1, a, b, c};
    for (int i = 0; i < 4; i++) enqueue(s, stop_at(s, u, ends[i]));
    s->rota->routes--;
    settle(s, (int)(end - first));
    return true;
}

/* v is at offset k from u. */
static bool within_route(const searcher *s, view u, int k, double known) {
    int *draft = s->rota->stop + s->rota->used + 1;
    const int next = stop_at(s, u, 1), v = stop_at(s, u, k), before = stop_at(s, u, k - 1);
    const double old = length_of(s, u.step, stop_at(s, u, 0), next);
    if (k > 1 && s->problem->cities.tsp.symmetric) {
        const int after = stop_at(s, u, k + 1);
        if (gains(old + length_of(s, 1, v, after), known + length_of(s, 1, next, after))) {
            int *end = append(s, append(s, draft, u, -u.before, 1), u, k, 0);
            if (redo(s, u, append(s, end, u, k + 1, u.after + 1), k + 1, k, k)) return true;
        }
    }
    for (int end = k + 1; end <= k + LONGEST && end <= (k > 0 ? u.after + 1 : 0); end++) {
        const int last = stop_at(s, u, end - 1), after = stop_at(s, u, end);
        if (!gains(old + length_of(s, u.step, before, v) + length_of(s, u.step, last, after),
                   known + length_of(s, u.step, last, next) + length_of(s, u.step, before, after)))
            continue;
        int *out = append(s, draft, u, -u.before, k > 0 ? 1 : k);
        out = k > 0 ? append(s, append(s, out, u, k, end), u, 1, k)
                    : append(s, append(s, out, u, end, 1), u, k, end);
        out = append(s, out, u, k > 0 ? end : 1, u.after + 1);
        if (redo(s, u, out, k - 1, end - 1, end)) return true;
    }
    return false;
}

/* A move that gains has some new edge that is shorter than the one it replaces, so only such are
 * tried. With too many vehicles, a move that saves one may lose. */
static bool improve_at(const searcher *s, int customer, int step) {
    const aco_rota *rota = s->rota;
    const aco_neighbour *near = s->routes->near + (size_t)customer * s->routes->neighbours;
    const view u = view_from(rota, customer, step);
    const int next = stop_at(s, u, 1);
    const double bound =
        rota->routes > s->problem->fleet.vehicles ? INFINITY : length_of(s, step, customer, next);
    for (int i = 0; i < s->routes->neighbours; i++) {
        const int v = near[i].city;
        const bool is_measured = step > 0 || s->problem->cities.tsp.symmetric;
        const double known = is_measured ? near[i].distance : length_of(s, step, customer, v);
        if (known >= bound && is_measured) return false;
        if (known >= bound || v == next) continue;
        const bool moved =
            rota->begin[v] == rota->begin[customer]
                ? within_route(s, u, (rota->place[v] - u.at) * step, known)
                : between_routes(s, u, view_from(rota, v, step), known) ||
                      (s->turns && between_routes(s, u, view_from(rota, v, -step), known));
        if (!moved) continue;
        enqueue(s, customer);
        enqueue(s, v);
        return true;
    }
    return false;
}

/* Tries to put a customer of an overloaded route after one of its neighbours. */
static bool relieve(const searcher *s, int customer, int step) {
    const aco_rota *rota = s->rota;
    const aco_neighbour *near = s->routes->near + (size_t)customer * s->routes->neighbours;
    const view v = view_from(rota, customer, step);
    for (int i = 0; i < RELIEVERS && i < s->routes->neighbours && room_in(s, v) < 0; i++) {
        const int u = near[i].city;
        if (rota->begin[u] == rota->begin[customer]) continue;
        const double known = length_of(s, step, u, customer);
        if (between_routes(s, view_from(rota, u, step), v, known) ||
            (s->turns && between_routes(s, view_from(rota, u, -step), v, known))) {
            enqueue(s, customer);
            enqueue(s, u);
            return true;
        }
    }
    return false;
}

/* Returns whether there are any. */
static bool enqueue_overloaded(const searcher *s) {
    const aco_rota *rota = s->rota;
    for (int v = 1; v < s->problem->cities.tsp.cities; v++)
        if (rota->load[rota->end[v]] > s->problem->fleet.capacity) enqueue(s, v);
    return rota->waiting;
}

/* It starts where the solution differs from the guide. */
static void fill_queue(const searcher *s, const aco_solution *walk) {
    const aco_routes *routes = s->routes;
    const bool all = !routes->settled || s->rota->routes > s->problem->fleet.vehicles;
    s->rota->first = 0;
    for (int i = 1; i < walk->length; i++) {
        const int v = walk->answer[i];
        if (all || routes->previous[v] != walk->answer[i - 1] ||
            routes->next[v] != walk->answer[i + 1])
            enqueue(s, v);
    }
}

static void descend(const searcher *s, aco_watch *watch, int worker) {
    aco_rota *rota = s->rota;
    for (int looked = 1; rota->waiting; looked++) {
        const int customer = dequeue(s);
        if (looked % 1024 ? aco_watch_cut(watch) : aco_watch_check(watch, worker)) continue;
        if (rota->used > (ROOM_PER_PLACE - 2) * s->problem->cities.tsp.cities)
            read_in(s, rota->draft, write_out(rota, rota->draft));
        for (int step = 1; step >= -1; step -= 2)
            if (improve_at(s, customer, step) || relieve(s, customer, step)) break;
    }
}

void aco_routes_improve(const aco_search *search, aco_workspace *space, aco_solution *walk,
                        int worker) {
    const aco_routes *routes = aco_routes_of(search);
    const aco_deliveries *problem = routes->problem;
    aco_watch *watch = &search->colony.world->pool.watch;
    aco_rota *rota = &((aco_route_space *)space->own)->rota;
    const bool turns = problem->cities.tsp.symmetric && !problem->fleet.hours;
    searcher s = {routes, problem, rota, FIRST_PRICE * routes->price, turns};
    read_in(&s, walk->answer, walk->length);
    fill_queue(&s, walk);
    bool overloaded = true;
    for (int round = 0; overloaded && round < ROUNDS; round++, s.price *= RISE) {
        descend(&s, watch, worker);
        overloaded = enqueue_overloaded(&s);
    }
    if (overloaded) {
        while (rota->waiting) dequeue(&s);
        s.price = INFINITY;
        read_in(&s, walk->answer, walk->length);
        fill_queue(&s, walk);
        descend(&s, watch, worker);
    }
    walk->length = write_out(rota, walk->answer);
    for (int i = 0; i < walk->length; i++) walk->arc[i] = -1;
}
