#include "flights.h"

#include "base/memory.h"
#include "paths.h"
#include "sim.h"

static const double MOST_BYTES = 2e9; /* that the ants in flight may take, roughly */

typedef enum { GOES_ON, ENDS, LOST, NO_MEMORY } fate;

/* ---- The heap ---- */

static bool is_earlier(const aco_flight *a, const aco_flight *b) {
    return a->due != b->due ? a->due < b->due : a->number < b->number;
}

static void exchange(aco_flight *a, aco_flight *b) {
    const aco_flight kept = *a;
    *a = *b;
    *b = kept;
}

static void rise(aco_flight *heap, int i) {
    for (; i && is_earlier(&heap[i], &heap[(i - 1) / 2]); i = (i - 1) / 2)
        exchange(&heap[i], &heap[(i - 1) / 2]);
}

static void sink(aco_flight *heap, int count) {
    for (int i = 0, child; (child = 2 * i + 1) < count; i = child) {
        child += child + 1 < count && is_earlier(&heap[child + 1], &heap[child]);
        if (!is_earlier(&heap[child], &heap[i])) return;
        exchange(&heap[i], &heap[child]);
    }
}

/* ---- Memory: each is false without it ---- */

static bool reserve_flights(aco_flights *flights, int count) {
    if (count <= flights->capacity) return true;
    if (!ACO_RESIZE(flights->heap, 2 * count)) return false;
    while (flights->capacity < 2 * count) flights->heap[flights->capacity++] = (aco_flight){0};
    return true;
}

static bool reserve_steps(aco_flight *ant, int steps) {
    if (steps < ant->capacity) return true;
    const int capacity = 2 * steps + 16;
    if (!(ACO_RESIZE(ant->vertex, capacity) && ACO_RESIZE(ant->sum, capacity))) return false;
    ant->capacity = capacity;
    return true;
}

static bool reserve_visits(aco_flight *ant, int vertices) {
    if (vertices <= ant->known) return true;
    if (!ACO_RESIZE(ant->visits, vertices)) return false;
    memset(ant->visits + ant->known, 0, (size_t)(vertices - ant->known));
    ant->known = vertices;
    return true;
}

void aco_flights_free(aco_flights *flights) {
    for (int i = 0; flights && i < flights->capacity; i++) {
        free(flights->heap[i].vertex);
        free(flights->heap[i].sum);
        free(flights->heap[i].visits);
    }
    if (flights) free(flights->heap);
    free(flights);
}

/* ---- One ant ---- */

/* Of the arc that it is on: infinite if that is closed or gone. */
static double weight_under(const aco_search *search, const aco_flight *ant) {
    const aco_trails *trails = &search->trails;
    const int arc = ant->backwards ? aco_trails_find(trails, ant->to, ant->from)
                                   : aco_trails_find(trails, ant->from, ant->to);
    return arc < 0 ? INFINITY : trails->weight[arc];
}

static fate cross(const aco_search *search, aco_flight *ant, int to, bool backwards) {
    ant->from = ant->to;
    ant->to = to;
    ant->backwards = backwards;
    ant->due += ant->takes = weight_under(search, ant);
    return isinf(ant->takes) ? LOST : GOES_ON;
}

static fate step_back(const aco_search *search, aco_flight *ant) {
    return cross(search, ant, ant->vertex[--ant->length], true);
}

/* As an ant of paths.c would, or -1. */
static int next_vertex(const aco_search *search, const aco_flight *ant) {
    const aco_trails *trails = &search->trails;
    const double *attraction = ant->explorer ? trails->heuristic : trails->attraction;
    const int begin = trails->first[ant->to], end = trails->first[ant->to + 1];
    double *open = search->workspaces->open;
    for (int a = begin; a < end; a++) open[trails->head[a]] = !ant->visits[trails->head[a]];
    int arc = aco_search_choose(search, search->workspaces, search->streams, attraction, ant->to);
    for (int a = begin; a < end; a++) open[trails->head[a]] = 1;
    if (arc < 0 && !search->colony.settings.retreats)
        arc = aco_revisit(trails, search->streams, attraction, ant->to);
    return arc < 0 ? -1 : trails->head[arc];
}

static fate go_forward(const aco_search *search, aco_flight *ant) {
    if (ant->length == search->most_arcs) return LOST;
    if (!reserve_steps(ant, ant->length + 1)) return NO_MEMORY;
    const int next =
        ant->length < ant->planned ? ant->vertex[ant->length + 1] : next_vertex(search, ant);
    if (next < 0)
        return search->colony.settings.retreats && ant->length ? step_back(search, ant) : LOST;
    const fate outcome = cross(search, ant, next, false);
    ant->visits[next] += ant->visits[next] < 2;
    ant->vertex[++ant->length] = next;
    ant->sum[ant->length] = ant->sum[ant->length - 1] + ant->takes;
    return outcome;
}

/* A vertex is updated once, for all arcs that the ant took out of it and that are still there. */
static fate go_back(aco_search *search, aco_flight *ant) {
    const int at = ant->to, visits = ant->visits[at];
    if (visits) {
        for (int i = visits > 1 ? 0 : ant->length; i <= ant->length; i++) {
            if (ant->vertex[i] != at) continue;
            const int arc = aco_trails_find(&search->trails, at, ant->vertex[i + 1]);
            if (arc >= 0) search->rule->flight.note_taken(&search->context, arc);
        }
        if (!search->rule->flight.update_row(&search->context, at, ant->report)) return NO_MEMORY;
    }
    ant->visits[at] = 0;
    return ant->length ? step_back(search, ant) : ENDS;
}

/* Writes its walk as a solution, and returns whether all arcs of that are still there. */
static bool write_out(const aco_search *search, const aco_flight *ant, aco_solution *walk) {
    walk->length = ant->length;
    ACO_COPY(walk->answer, ant->vertex, ant->length + 1);
    for (int i = 0; i < ant->length; i++)
        if ((walk->arc[i] = aco_trails_find(&search->trails, ant->vertex[i], ant->vertex[i + 1])) <
            0)
            return false;
    return true;
}

/* The rule hears what the ant has measured, unless its path or its cost is made at the destination.
 * The colony itself keeps only the current cost. */
static fate arrive(aco_search *search, aco_flight *ant) {
    if (!aco_search_ensure_ants(search, search->walked + 1)) return NO_MEMORY;
    aco_solution *walk = &search->ants[search->walked];
    const bool shortens = search->colony.settings.local_search;
    double cost = ant->sum[ant->length];
    walk->cost = ACO_NO_COST;
    if (write_out(search, ant, walk)) {
        if (shortens) search->construction->ants.improve(search, search->workspaces, walk, 0);
        ACO_COPY(ant->vertex, walk->answer, walk->length + 1);
        ant->length = walk->length;
        aco_search_cost(search, walk, NAN);
        search->walked++;
    }
    if (shortens || search->colony.world->costing.special) cost = walk->cost.value;
    if (isinf(cost)) return LOST;
    if (!search->rule->flight.judge(&search->context, cost, &ant->report)) return NO_MEMORY;
    ant->returning = true;
    return ant->report.deposits && ant->length ? step_back(search, ant) : ENDS;
}

static fate reach_vertex(aco_search *search, aco_flight *ant) {
    if (!reserve_visits(ant, search->trails.rows)) return NO_MEMORY;
    if (ant->returning) return go_back(search, ant);
    return ant->to ? go_forward(search, ant) : arrive(search, ant);
}

static fate set_out(aco_search *search, aco_flight *ant) {
    const aco_solution *best = search->context.best;
    ant->planned = search->offered && aco_is_feasible(best) ? best->length : 0;
    if (!(reserve_steps(ant, ant->planned) && reserve_visits(ant, search->trails.rows)))
        return NO_MEMORY;
    ACO_COPY(ant->vertex, best->answer, ant->planned + 1);
    memset(ant->visits, 0, (size_t)ant->known);
    ant->vertex[0] = ant->to = search->colony.settings.source;
    ant->visits[ant->to] = 1;
    ant->sum[0] = ant->length = ant->returning = 0;
    ant->report = (aco_report){0};
    ant->due = search->flights->time;
    ant->number = search->colony.world->counters.iteration;
    ant->explorer = !ant->planned && search->rule->explores(&search->context, search->streams);
    return reach_vertex(search, ant);
}

/* ---- An iteration ---- */

static aco_status launch(aco_search *search) {
    aco_flights *flights = search->flights;
    if (flights->count * (search->trails.rows + 500.0) > MOST_BYTES) return ACO_TOO_MANY_FLIGHTS;
    if (!reserve_flights(flights, flights->count + 1)) return ACO_NO_MEMORY;
    const fate outcome = set_out(search, &flights->heap[flights->count]);
    flights->lost += outcome == LOST;
    if (outcome == GOES_ON) rise(flights->heap, flights->count++);
    return outcome == NO_MEMORY ? ACO_NO_MEMORY : ACO_OK;
}

static aco_status fly_until(aco_search *search, double time) {
    aco_flights *flights = search->flights;
    aco_flight *next = flights->heap;
    fate outcome = GOES_ON;
    while (flights->count && next->due <= time && outcome != NO_MEMORY) {
        outcome = reach_vertex(search, next);
        flights->hops++;
        search->colony.world->counters.steps++;
        flights->lost += outcome == LOST;
        if (outcome != GOES_ON) exchange(next, &flights->heap[--flights->count]);
        sink(flights->heap, flights->count);
    }
    flights->time = time;
    return outcome == NO_MEMORY ? ACO_NO_MEMORY : ACO_OK;
}

/* The ants of an iteration are those that have reached the destination in it. */
static aco_status iterate(aco_search *search, bool *updated) {
    aco_flights *flights = search->flights;
    double *statistic = search->context.statistic;
    if (!aco_search_ensure_workspaces(search, 1)) return ACO_NO_MEMORY;
    aco_status status = launch(search);
    if (!status)
        status = fly_until(search, flights->time + search->context.parameter[ACO_INTERVAL]);
    if (status) return status;
    if (!search->walked) aco_forget(search->ants);
    *updated = aco_keep_if_shorter(search->context.best, aco_search_survey(search, search->walked));
    search->colony.world->counters.evaluations++;
    search->ranked_count = -1;
    search->offered = false;
    statistic[ACO_TIME] = flights->time;
    statistic[ACO_IN_FLIGHT] = flights->count;
    statistic[ACO_LOST] = (double)flights->lost;
    statistic[ACO_HOPS] = (double)flights->hops;
    return ACO_OK;
}

const aco_iterating aco_flying = {.iterate = iterate};

void aco_flights_drop_stranded(aco_search *search) {
    aco_flights *flights = search->flights;
    if (!flights) return;
    int kept = 0;
    for (int i = 0; i < flights->count; i++) {
        if (isinf(weight_under(search, &flights->heap[i]))) continue;
        exchange(&flights->heap[kept], &flights->heap[i]);
        rise(flights->heap, kept++);
    }
    flights->lost += flights->count - kept;
    flights->count = kept;
}

/* ---- Watching and saving ---- */

int aco_sim_count_flights(aco_sim *sim) {
    const aco_search *search = aco_as_search(sim->colony);
    return search && search->flights ? search->flights->count : 0;
}

aco_crossing aco_sim_flight(aco_sim *sim, int index) {
    const aco_flights *flights = aco_as_search(sim->colony)->flights;
    const aco_flight *ant = &flights->heap[index];
    return (aco_crossing){ant->number,   ant->from, ant->to, ant->takes, ant->due - flights->time,
                          ant->returning};
}

/* An ant that goes back still needs the vertex that it has just left. */
static void transfer_flight(const aco_search *search, aco_flight *ant, aco_archive *archive) {
    const int rows = search->trails.rows;
    aco_archive_real(archive, &ant->due, 0, INFINITY);
    aco_archive_real(archive, &ant->takes, 0, ACO_MOST_WEIGHT);
    aco_archive_int64(archive, &ant->number, 0, ACO_MOST_COUNTED);
    aco_archive_int(archive, &ant->from, 0, rows - 1);
    aco_archive_int(archive, &ant->to, 0, rows - 1);
    aco_archive_flag(archive, &ant->backwards);
    aco_archive_flag(archive, &ant->returning);
    aco_archive_flag(archive, &ant->explorer);
    aco_archive_flag(archive, &ant->report.deposits);
    aco_archive_real(archive, &ant->report.cost, ant->returning ? DBL_MIN : 0, DBL_MAX);
    aco_archive_real(archive, &ant->report.temperature, ant->returning ? DBL_MIN : 0, DBL_MAX);
    aco_archive_int(archive, &ant->length, 0, search->most_arcs);
    aco_archive_int(archive, &ant->planned, 0, rows - 1);
    const int held = ant->length + ant->returning, last = held > ant->planned ? held : ant->planned;
    if (!aco_archive_allocated(archive, reserve_steps(ant, last) && reserve_visits(ant, rows)))
        return;
    for (int i = 0; i <= last; i++) aco_archive_int(archive, &ant->vertex[i], 0, rows - 1);
    aco_archive_reals(archive, ant->sum, ant->length + 1, 0, DBL_MAX);
    for (int v = 0; v < rows; v++) {
        int visits = ant->visits[v];
        aco_archive_int(archive, &visits, 0, 2);
        ant->visits[v] = (unsigned char)visits;
    }
    if (aco_archive_ok(archive))
        aco_archive_require(archive, ant->to == ant->vertex[ant->length] &&
                                         ant->vertex[0] == search->colony.settings.source);
}

void aco_flights_transfer(aco_search *search, aco_archive *archive) {
    aco_flights *flights = search->flights;
    int count = flights->count;
    aco_archive_real(archive, &flights->time, 0, DBL_MAX);
    aco_archive_int64(archive, &flights->lost, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &flights->hops, 0, ACO_MOST_COUNTED);
    aco_archive_count(archive, &count, (size_t)search->trails.rows);
    if (!aco_archive_allocated(archive, reserve_flights(flights, count))) return;
    for (int i = 0; i < count && aco_archive_ok(archive); i++)
        transfer_flight(search, &flights->heap[i], archive);
    if (aco_archive_ok(archive)) flights->count = count;
}
