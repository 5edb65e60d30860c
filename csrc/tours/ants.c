/* How an ant makes a tour. */
#include "tours.h"

static inline uint64_t *unvisited(const aco_workspace *space) {
    return ((const aco_tour_space *)space->own)->unvisited;
}

/* With no candidate left, an ant takes the most attractive of all other edges. Of those at the
 * background that is the shortest, so only it and the spare arcs need comparing. */
static int fall_back(const aco_search *search, const aco_workspace *space, int at) {
    const aco_trails *trails = &search->trails;
    const aco_cities *cities = aco_tours_of(search)->cities;
    int chosen = aco_cities_nearest_in(cities, at, unvisited(space));
    double tau = trails->tau[trails->arcs], distance = aco_cities_distance(cities, at, chosen);
    for (int a = trails->first[at + 1] - trails->spare; a < trails->first[at + 1]; a++) {
        if (!(space->open[trails->head[a]] * trails->heuristic[a] > 0)) continue;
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
    const aco_tsp *tsp = &aco_tours_of(search)->cities->tsp;
    if (tsp->start >= 0) return tsp->start;
    /* Directed trails on a closed tour are those of paths from city 0 back to it. */
    if (tsp->cities == 1 || (tsp->closed && search->rule->traits.directed)) return 0;
    int city = (int)(aco_uniform(stream) * (tsp->cities - (tsp->end >= 0)));
    return city + (tsp->end >= 0 && city >= tsp->end);
}

static bool is_on_guide(const aco_tours *tours, int from, int to) {
    return tours->next[from] == to || (tours->cities->tsp.symmetric && tours->previous[from] == to);
}

/* The open city that comes next on the guide, or -1. */
static int follow_guide(const aco_tours *tours, const double *open, int at) {
    if (open[tours->next[at]] > 0) return tours->next[at];
    return tours->cities->tsp.symmetric && open[tours->previous[at]] > 0 ? tours->previous[at] : -1;
}

static inline void visit(const aco_cities *cities, aco_workspace *space, int city) {
    space->open[city] = 0;
    aco_cities_exclude(cities, unvisited(space), city);
}

/* Adds the edge to `next`, whose arc is looked up if it is -1, and returns its length. */
static inline double extend(const aco_search *search, aco_solution *tour, int i, int next,
                            int arc) {
    const aco_trails *trails = &search->trails;
    if (arc < 0) arc = aco_trails_find(trails, tour->answer[i], next);
    tour->arc[i] = arc;
    tour->answer[i + 1] = next;
    return arc >= 0 ? trails->weight[arc]
                    : aco_cities_distance(aco_tours_of(search)->cities, tour->answer[i], next);
}

/* ---- Places that cities share: see problems/places.h ---- */

/* With every city a candidate and no local search, there are no lists that a place could fill. */
static bool follows_chains(const aco_search *search) {
    return aco_places_matter(&aco_tours_of(search)->cities->places) &&
           (!search->trails.complete || search->colony.settings.local_search) &&
           !search->colony.settings.hooks.choose;
}

/* An open city next to this one in its chain, or -1. */
static int open_mate(const aco_cities *cities, const double *open, int city) {
    const aco_mates mates = cities->places.mates[city];
    if (mates.previous >= 0 && open[mates.previous] > 0) return mates.previous;
    return mates.next >= 0 && open[mates.next] > 0 ? mates.next : -1;
}

/* Where an ant enters the chain that has this city, so as to leave none of it behind. */
static int entrance(const aco_cities *cities, const double *open, int from, int city) {
    const aco_mates *mates = cities->places.mates;
    if (!aco_cities_hide(cities, from, city)) return city;
    while (mates[city].previous >= 0 && open[mates[city].previous] > 0) city = mates[city].previous;
    return city;
}

static int next_with_chains(const aco_search *search, aco_workspace *space, aco_stream *stream,
                            const double *attraction, int at) {
    const aco_cities *cities = aco_tours_of(search)->cities;
    const int mate = open_mate(cities, space->open, at);
    if (mate >= 0) return mate;
    const int arc = aco_search_choose(search, space, stream, attraction, at);
    return entrance(cities, space->open, at,
                    arc >= 0 ? search->trails.head[arc] : fall_back(search, space, at));
}

/* ---- Walking ---- */

/* The city after the first `so_far`, for an ant that follows chains or whose user chooses. */
static int next_city_slowly(const aco_search *search, aco_workspace *space, aco_stream *stream,
                            const double *attraction, const aco_solution *tour, int so_far) {
    const int at = tour->answer[so_far - 1];
    if (!search->colony.settings.hooks.choose)
        return next_with_chains(search, space, stream, attraction, at);
    const int arc = aco_search_asks_choices(search, attraction)
                        ? aco_search_ask_choice(search, tour, so_far, at, space->open)
                        : aco_search_choose(search, space, stream, attraction, at);
    return arc >= 0 ? search->trails.head[arc] : fall_back(search, space, at);
}

/* An ant under way. */
typedef struct {
    aco_workspace *space;
    aco_stream *stream;
    aco_solution *tour;
    bool is_slow;
    int at;
    double sum;
} ant;

static int choices_of(const aco_tsp *tsp) { return tsp->cities - 1 - (tsp->end >= 0); }

static inline ant set_out(const aco_search *search, aco_workspace *space, aco_stream *stream,
                          aco_solution *tour) {
    const aco_cities *cities = aco_tours_of(search)->cities;
    aco_cities_include_all(cities, unvisited(space));
    if (cities->tsp.end >= 0) visit(cities, space, cities->tsp.end);
    const bool chains = follows_chains(search);
    const int first = first_city(search, stream);
    tour->answer[0] = chains ? entrance(cities, space->open, first, first) : first;
    visit(cities, space, tour->answer[0]);
    return (ant){space,           stream, tour, chains || search->colony.settings.hooks.choose,
                 tour->answer[0], 0};
}

__attribute__((always_inline)) static inline void step(const aco_search *search, ant *a,
                                                       const double *attraction, int i) {
    int arc = -1;
    if (a->is_slow)
        a->at = next_city_slowly(search, a->space, a->stream, attraction, a->tour, i + 1);
    else {
        arc = aco_search_choose(search, a->space, a->stream, attraction, a->at);
        a->at = arc >= 0 ? search->trails.head[arc] : fall_back(search, a->space, a->at);
    }
    a->sum += extend(search, a->tour, i, a->at, arc);
    visit(aco_tours_of(search)->cities, a->space, a->at);
}

static inline double finish(const aco_search *search, ant a) {
    const aco_tsp *tsp = &aco_tours_of(search)->cities->tsp;
    const int n = tsp->cities, last = tsp->closed ? a.tour->answer[0] : tsp->end;
    for (int city = 0; city < n; city++) a.space->open[city] = 1;
    a.tour->length = n > 1 ? n - !tsp->closed : 0;
    if (choices_of(tsp) >= a.tour->length || n == 1) return a.sum;
    return a.sum + extend(search, a.tour, choices_of(tsp), last, -1);
}

double aco_tours_walk(const aco_search *search, aco_workspace *space, aco_stream *stream,
                      const double *attraction, aco_solution *tour) {
    const aco_tours *tours = aco_tours_of(search);
    /* A focused ant (Skinderowicz 2022) makes a few new edges, then copies the guide. */
    const int focus = tours->guided ? search->colony.settings.focus : 0;
    ant a = set_out(search, space, stream, tour);
    for (int i = 0, new_edges = 0, choices = choices_of(&tours->cities->tsp); i < choices; i++) {
        int next;
        if (focus && new_edges >= focus && (next = follow_guide(tours, space->open, a.at)) >= 0) {
            tour->arc[i] = -1; /* left to aco_tours_trace */
            visit(tours->cities, space, tour->answer[i + 1] = a.at = next);
            continue;
        }
        step(search, &a, attraction, i);
        if (focus) new_edges += !is_on_guide(tours, tour->answer[i], a.at);
    }
    const double sum = finish(search, a);
    if (focus && search->rule->after_walk) aco_tours_trace(search, tour);
    return focus ? NAN : sum;
}

/* Each step waits for the one before, so a processor takes two ants' in little more time.
 * Walking five at once gained nothing more, and gathering candidates by vector was slower. */
void aco_tours_walk_pair(const aco_search *search, aco_workspace *spaces, aco_stream *streams,
                         aco_solution *tours, double *sums) {
    ant a = set_out(search, spaces, streams, tours);
    ant b = set_out(search, spaces + 1, streams + 1, tours + 1);
    for (int i = 0, choices = choices_of(&aco_tours_of(search)->cities->tsp); i < choices; i++) {
        step(search, &a, search->trails.attraction, i);
        step(search, &b, search->trails.attraction, i);
    }
    sums[0] = finish(search, a);
    sums[1] = finish(search, b);
}

/* This follows `step`, for an ant that has been only at `at`. */
int aco_tours_amend_choices(const aco_search *search, aco_workspace *space, int at, int *heads,
                            double *odds, int count) {
    const aco_tours *tours = aco_tours_of(search);
    const aco_cities *cities = tours->cities;
    const int end = cities->tsp.end;
    if (search->trails.spare && tours->stale[at]) return 0;
    if (aco_search_is_editing(search)) return count;
    if (at == end || choices_of(&cities->tsp) < 1) return 0;

    aco_cities_include_all(cities, unvisited(space));
    if (end >= 0) visit(cities, space, end);
    visit(cities, space, at);
    const bool chains = follows_chains(search);
    const int mate = chains ? open_mate(cities, space->open, at) : -1;
    double total = 0;
    for (int i = 0; i < count; i++) total += odds[i];
    if (mate >= 0 || total == 0) {
        heads[0] = mate >= 0 ? mate : fall_back(search, space, at);
        odds[0] = count = 1;
    }
    for (int i = 0; chains && mate < 0 && i < count; i++)
        heads[i] = entrance(cities, space->open, at, heads[i]);
    space->open[at] = 1;
    if (end >= 0) space->open[end] = 1;
    return count;
}

void aco_tours_trace(const aco_search *search, aco_solution *tour) {
    const aco_trails *trails = &search->trails;
    for (int i = 0; i < tour->length; i++) {
        const int tail = tour->answer[i], head = tour->answer[i + 1];
        if (!aco_trails_joins(trails, tour->arc[i], tail, head))
            tour->arc[i] = aco_trails_find_either(trails, tail, head);
    }
}
