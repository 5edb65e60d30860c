/* Drives the core alone, for `make sanitize`. "failures" fails each allocation and each thread in
 * turn; "damage" loads states with bytes changed; "races" gives the pool enough work to use every
 * thread. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "aco.h"
#include "base/random.h"

#define REQUIRE(condition)                                                                         \
    if (!(condition)) exit((fprintf(stderr, "line %d: %s\n", __LINE__, #condition), 1))

/* ---- The linker routes these three calls here. ---- */

static long calls_left = -1; /* before one fails */

static bool fails(void) { return __atomic_fetch_sub(&calls_left, 1, __ATOMIC_RELAXED) == 0; }

void *__real_calloc(size_t, size_t), *__wrap_calloc(size_t, size_t);
void *__real_realloc(void *, size_t), *__wrap_realloc(void *, size_t);
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __wrap_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

void *__wrap_calloc(size_t count, size_t size) {
    return fails() ? NULL : __real_calloc(count, size);
}
void *__wrap_realloc(void *block, size_t size) {
    return fails() ? NULL : __real_realloc(block, size);
}
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *how, void *(*run)(void *),
                          void *argument) {
    return fails() ? 1 : __real_pthread_create(thread, how, run, argument);
}

/* ---- Problems ---- */

enum { MOST = 600, MATRIX = 9, FEW_CITIES = 14, NO_MATRIX = 370, DAMAGES = 800 };

static aco_graph *new_grid(int side) {
    static int tail[4 * MOST], head[4 * MOST];
    static double weight[4 * MOST];
    int count = 0;
    for (int v = 0; v < side * side; v++) {
        int neighbours[] = {v % side ? v - 1 : v, (v + 1) % side ? v + 1 : v, v - side, v + side};
        for (int i = 0; i < 4; i++) {
            if (neighbours[i] < 0 || neighbours[i] >= side * side) continue;
            tail[count] = v;
            head[count] = neighbours[i];
            weight[count++] = (v + 3 * i) % 7;
        }
    }
    return aco_graph_new(side * side, (aco_arcs){count, tail, head, weight}, 0, 0);
}

/* Shape 0 is closed, 1 open with both ends fixed, and 2 an asymmetric matrix. */
static aco_tsp tour_problem(int cities, int shape) {
    static double values[3 * MOST];
    for (int i = 0; i < 3 * MOST; i++) values[i] = i * i * 37 % 101;
    for (int i = 3 * 7; shape < 2 && i < 3 * 11; i++) values[i] = values[i - 3]; /* one place */
    if (shape == 2) return (aco_tsp){MATRIX, ACO_MATRIX, values, false, true, -1, -1};
    return (aco_tsp){cities, ACO_EUC, values, true, !shape, shape ? 1 : -1, shape ? 2 : -1};
}

static const char *const KINDS[] = {"qap",      "onemax",    "knapsack",           "subset",
                                    "position", "successor", "distinct assignment"};
enum { ROUTES = -1, QAP, ONEMAX, KNAPSACK, SUBSET, POSITION, SUCCESSOR, DISTINCT, KIND_COUNT };

/* Variant 1 is maximised, and variant 2 has a symmetric matrix or a heuristic. */
static aco_instance choice_problem(int kind, int size, int variant) {
    static double values[2 * MOST], heuristic[2 * MOST];
    const bool is_set = kind == KNAPSACK || kind == SUBSET;
    for (int i = 0; i < 2 * MOST; i++)
        values[i] = i * i * 37 % 101 - 30 * !kind, heuristic[i] = i % 4;
    for (int i = 0; !kind && variant == 2 && i < size * size; i++)
        values[i] = (i / size) ^ (i % size);
    if (is_set) memcpy(values, (double[]){size - 1, 2, 200, 150}, 4 * sizeof *values);
    else if (kind) memcpy(values, (double[]){2, 0, 2, 5, 5, 1}, 6 * sizeof *values);
    return (aco_instance){.kind = KINDS[kind],
                          .rows = is_set ? 1 : size + (kind == SUCCESSOR),
                          .columns = kind == ONEMAX ? 2 : size + (kind == DISTINCT),
                          .count = 6,
                          .values = values,
                          .heuristic = kind && variant == 2 ? heuristic : NULL,
                          .maximises = variant == 1};
}

static bool add_up(void *context, aco_ant *solutions, int count) {
    (void)context;
    for (aco_ant *each = solutions; each < solutions + count; each++) {
        each->cost = each->count;
        for (int i = 0; i < each->count; i++) each->cost += each->answer[i] * (i % 3);
    }
    return true;
}

static bool not_1_after_0(void *context, const int *so_far, int count, double *open) {
    (void)context;
    if (count && so_far[count - 1] == 0) open[1] = 0;
    return true;
}

/* Variant 1 has time windows and few vehicles. */
static aco_fleet fleet_for(int variant) {
    static double demands[MOST];
    static aco_hours hours[MOST] = {{0, 2000, 0}};
    for (int i = 1; i < MOST; i++) {
        demands[i] = i % 5;
        hours[i] = (aco_hours){i % 7 * 40, i % 7 * 40 + 300, 5};
    }
    return (aco_fleet){9, variant == 1 ? 20 : MOST, demands, variant == 1 ? hours : NULL};
}

/* ---- Algorithms ---- */

typedef struct {
    const aco_traits *rule;
    int variant, ants;
    int side, cities; /* of a grid, or with a side of 0 of a tour problem, shaped by the variant */
    int threads;
    bool chains; /* with a focus, so that ants edit a shared tour if their rule can */
    int items;   /* of a problem of choices, which has neither a side nor cities */
    int kind;    /* of that problem; or ROUTES, with cities */
} setup;

static bool is_in_flight(const aco_traits *rule) { return !strcmp(rule->name, "ceas in flight"); }

static double own_value(const char *name, int variant) {
    const aco_setting known[] = {
        {"tau_min", 0.05},
        {"tau_max", 0.95},
        {"best_so_far", variant != 2},
        {"bound_factor", 2},
        {"bound_power", 2},
        {"steps", 2},
        {"standardise", variant == 1},
        {"explorers", 2},
        {"approximation", variant},
        {"accept_ties", variant == 1},
        {"population", 2},
        {"restarts", 1},
        {"interval", 4},
    };
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (!strcmp(known[i].name, name)) return known[i].value;
    return variant == 1 ? 1 : 0.5;
}

static int local_search_for(setup s) {
    if (s.kind == POSITION || s.kind == SUCCESSOR) return ACO_INSERTS;
    return s.kind == QAP || s.kind == DISTINCT ? ACO_SWAPS : ACO_CHANGES;
}

/* The problem's own. */
static aco_functions functions_for(setup s) {
    return (aco_functions){.cost = s.kind >= SUBSET ? add_up : NULL,
                           .allowed = s.kind > 0 && s.variant == 2 ? not_1_after_0 : NULL,
                           .batch = s.variant == 0};
}

/* It lasts until the next call. */
static const aco_algorithm *algorithm_for(setup s) {
    static aco_setting settings[2 * ACO_MOST_PARAMETERS];
    static aco_algorithm algorithm;
    const aco_setting shared[] = {
        {"ants", s.ants},
        {"rho", 0.3},
        {"source", s.side ? 5 : -1},
        {"alpha", 1},
        {"beta", s.rule->derived || (s.items && !s.kind) ? 0 : 2},
        {"q0", s.kind > 0 && s.variant != 1 ? 0 : 0.3},
        {"candidates", s.variant == 2 || s.items ? 0 : 7},
        {"most_trails", 100000},
        {"dead_ends", s.side && s.variant == 1},
        {"heuristic", s.side ? s.variant : 3 * (s.kind == ROUTES && s.variant == 1)},
        {"local_search", s.side             ? (s.variant ? ACO_SHORTCUTS : 0)
                         : s.items          ? (s.variant ? local_search_for(s) : 0)
                         : s.kind == ROUTES ? (s.variant ? ACO_CROSSINGS : 0)
                         : s.chains         ? ACO_CHAINS
                                            : 3 - s.variant},
        {"focus", s.chains ? 3 : 2 * s.variant * !s.items},
    };
    memcpy(settings, shared, sizeof shared);
    algorithm = (aco_algorithm){s.rule->name, settings, sizeof shared / sizeof *shared};
    for (const char *const *name = s.rule->parameters; *name; name++)
        settings[algorithm.count++] = (aco_setting){*name, own_value(*name, s.variant)};
    return &algorithm;
}

/* ---- One simulation's life ---- */

static bool failed; /* some call has reported a lack of memory or threads */

static bool worked(aco_status status) {
    REQUIRE(status == ACO_OK || status == ACO_NO_MEMORY || status == ACO_NO_THREADS);
    failed |= status != ACO_OK;
    return status == ACO_OK;
}

/* As a user's rule would, by both ways. */
static void learn(aco_sim *sim) {
    static double trails[64 * MOST];
    static int numbers[64 * MOST], along[MOST];
    REQUIRE(aco_sim_number_trails(sim, NULL) < 64 * MOST);
    const int count = aco_sim_number_trails(sim, numbers);
    for (int rank = 0; rank <= aco_sim_rank_ants(sim); rank++) {
        const aco_ant ant = aco_sim_ant(sim, rank);
        aco_sim_deposit(sim, ant.answer, ant.count, 1);
        aco_sim_trails_along(sim, numbers, ant.answer, ant.count, along);
    }
    for (int i = 0; i < aco_sim_count_walks(sim); i++) REQUIRE(aco_sim_walk(sim, i).count > 0);
    for (int v = 0, choices; aco_sim_has_weights(sim) && v < aco_sim_shape(sim).vertices; v++)
        worked(aco_sim_choices(sim, v, along, trails, &choices));
    aco_sim_rescale(sim, 0.5, 0, 9);
    aco_sim_trails(sim, numbers, trails);
    aco_sim_set_trails(sim, numbers, trails, count);
}

static bool choose_last(void *context, const aco_choice *choice, int *position) {
    (void)context;
    *position = choice->count - 1;
    return choice->so_far[choice->steps ? choice->steps - 1 : 0] >= 0 &&
           !isnan(choice->pheromones[*position] + choice->heuristics[*position]);
}

static bool leave_as_it_is(void *context, aco_ant *solution) { return solution || context; }

/* Takes the colony's best solution away, and offers it to a fresh colony that has hooks. */
static void start_from_an_offer(aco_sim *sim, setup s) {
    static int answer[MOST];
    bool kept;
    const aco_ant best = aco_sim_ant(sim, 0);
    if (!best.count) return;
    memcpy(answer, best.answer, (size_t)best.count * sizeof *answer);
    if (!worked(aco_sim_start(sim, algorithm_for(s)))) return;
    if (worked(aco_sim_offer(sim, answer, best.count, &kept))) REQUIRE(kept);
    if (s.variant && !is_in_flight(s.rule))
        aco_sim_set_hooks(sim,
                          (aco_hooks){choose_last, leave_as_it_is, NULL, true, s.variant == 2});
}

static void run(aco_sim *sim, int iterations, const aco_stop *stop) {
    aco_plan plan = {.stops = stop,
                     .stop_count = stop != NULL,
                     .last_evaluation = INT64_MAX,
                     .deadline = INFINITY};
    if (!strcmp(aco_sim_traits(sim)->name, "user's"))
        aco_sim_set_hooks(sim, (aco_hooks){.listens = true});
    plan.last_iteration = aco_sim_counters(sim)->iteration + iterations;
    unsigned events = 0;
    while (!(events & (ACO_EVENT_STOP | ACO_EVENT_LIMIT)) &&
           worked(aco_sim_run(sim, &plan, &events)))
        if (events & ACO_EVENT_ANTS) learn(sim);
}

typedef struct {
    setup setup;
    aco_graph *graph;
    aco_tsp tsp;
    aco_instance instance;
    aco_fleet fleet;
} stage;

static aco_sim *new_sim(const stage *at) {
    aco_sim *sim =
        aco_sim_new(at->setup.items            ? aco_choice_problem(&at->instance)
                    : at->graph                ? aco_path_problem(at->graph)
                    : at->setup.kind == ROUTES ? aco_routing_problem(&at->tsp, &at->fleet)
                                               : aco_tour_problem(&at->tsp),
                    1);
    if (!sim || !aco_sim_set_functions(sim, functions_for(at->setup))) return sim;
    aco_sim_free(sim);
    return NULL;
}

static unsigned char state[1 << 21], damaged[sizeof state];

static size_t save(aco_sim *sim, unsigned char *bytes) {
    size_t size = aco_sim_save(sim, bytes, sizeof state);
    REQUIRE(size <= sizeof state);
    return size;
}

static aco_status load(const stage *at, const unsigned char *bytes, size_t size, aco_sim **sim) {
    *sim = new_sim(at);
    return *sim ? aco_sim_load(*sim, algorithm_for(at->setup), bytes, size) : ACO_NO_MEMORY;
}

static void read_all(aco_sim *sim) {
    static int vertices[MOST];
    REQUIRE(!aco_sim_update_costs(sim));
    REQUIRE(aco_sim_solution(sim, 5, vertices, MOST) <= MOST && !isnan(aco_sim_cost(sim, 5)));
}

static void disturb(const stage *at, aco_sim *sim) {
    const int cities = at->setup.cities ? at->tsp.cities : 0;
    double low = at->setup.rule->negative_weights ? -0.5 : 0;
    aco_arcs changes = {2, (int[]){1, 1}, (int[]){0, 0}, (double[]){INFINITY, low}};
    if (aco_sim_has_weights(sim)) worked(aco_sim_schedule(sim, 2, 2, (int[]){1, 2}, changes));
    if (at->setup.kind == ROUTES) aco_sim_set_demand(sim, 4, 9);
    if (cities) worked(aco_sim_set_weight(sim, 3, cities - 1, 0));
    if (!at->setup.rule->derived) {
        worked(aco_sim_set_pheromone(sim, !at->setup.items, 0, 0.3));
        for (int city = 2; !at->setup.kind && city < cities && city < 20;
             city++) /* adds spare arcs */
            worked(aco_sim_set_pheromone(sim, 1, city, 0.2));
    }
    for (int city = 2; cities && city < 9; city++) /* some that were set cease to be candidates */
        worked(aco_sim_set_weight(sim, 1, city, 900));
}

static void add_noise(const stage *at, aco_sim *sim) {
    if (at->setup.rule->plain_costs) return;
    const double values[] = {0.5, 0.5, 1, 0.5};
    const aco_noise noise = {(aco_noise_kind)at->setup.variant, at->setup.variant == 1, 2, values};
    worked(aco_sim_set_noise(sim, -1, -1, &noise));
    if (aco_sim_has_weights(sim))
        worked(aco_sim_set_noise(sim, 2, 1, &(aco_noise){ACO_DISCRETE, false, 4, values}));
}

static void add_heuristic_and_weather(const stage *at, aco_sim *sim) {
    static double heuristic[MOST * MOST];
    if (!aco_sim_has_weights(sim)) return;
    for (int64_t a = 0; a < aco_sim_shape(sim).arcs; a++) heuristic[a] = (double)(a % 5);
    aco_sim_set_goal(sim, heuristic, 1);
    worked(aco_sim_set_heuristic(sim, heuristic));
    const aco_environment_kind kinds[] = {ACO_CITIES, ACO_RELABEL, ACO_WEIGHTS};
    worked(aco_sim_set_environment(
        sim, aco_sim_points(sim) ? kinds[at->setup.variant] : ACO_WEIGHTS, 0.3, 5, 1));
}

static void reshape(aco_sim *sim) {
    const int added = aco_sim_shape(sim).vertices;
    if (worked(aco_sim_add_vertex(sim))) {
        worked(aco_sim_add_arc(sim, 5, added, 1));
        worked(aco_sim_add_arc(sim, added, 0, 1));
    }
    run(sim, 1, NULL);
    if (!isnan(aco_sim_weight(sim, 5, 4))) worked(aco_sim_remove_arc(sim, 5, 4));
    if (!isnan(aco_sim_weight(sim, 2, 1))) worked(aco_sim_remove_arc(sim, 2, 1));
}

/* Afterwards the problem is no longer the one that `at` knows. */
static void change_all(const stage *at, aco_sim *sim) {
    /* On the largest grid, the fast engine thus gets another block. */
    for (int turn = 0; at->graph && turn < 2; turn++) reshape(sim);
    if (aco_sim_points(sim)) worked(aco_sim_move_vertex(sim, 1, (double[]){3, 4, 0}));
    run(sim, 2, NULL);
    worked(aco_sim_set_noise(sim, -1, -1, NULL));
    if (at->setup.cities) worked(aco_sim_set_noise(sim, 2, 1, NULL));
    if (!aco_sim_is_noisy(sim) && !at->setup.rule->plain_costs)
        worked(aco_sim_set_functions(sim, (aco_functions){.cost = add_up, .replaces = true}));
    run(sim, 2, NULL);
    worked(aco_sim_set_functions(sim, functions_for(at->setup)));
    run(sim, 1, NULL);
    aco_sim_functions_changed(sim);
    run(sim, 1, NULL);
    for (int measure = 0; measure <= ACO_BRANCHING; measure++)
        aco_sim_measure(sim, (aco_measure)measure);
}

/* Unless something has failed, the copy stays equal to its original. */
static void run_with_a_copy(const stage *at, aco_sim *sim) {
    aco_stop shortest = {.kind = ACO_STOP_SHORTEST, .begin = 1, .end = 9};
    aco_sim *copy;
    const bool copied = worked(load(at, state, save(sim, state), &copy));
    run(sim, 4, at->graph ? &shortest : NULL);
    if (copied) run(copy, 4, at->graph ? &shortest : NULL);
    if (!failed && at->setup.threads <= 2 && strcmp(at->setup.rule->name, "thesis")) {
        size_t size = save(sim, state);
        REQUIRE(size == save(copy, damaged));
        REQUIRE(at->tsp.cities > 360 || !memcmp(state, damaged, size)); /* edits have no order */
    }
    aco_sim_free(copy);
}

/* Goes on after any failure, since a simulation must stay usable. */
static void live(stage *at, aco_sim *sim) {
    aco_sim_set_threads(sim, at->setup.threads);
    run(sim, 3, NULL);
    disturb(at, sim);
    at->setup.ants++;
    if (!worked(aco_sim_tune(sim, algorithm_for(at->setup)))) at->setup.ants--;
    run_with_a_copy(at, sim);
    worked(aco_sim_start(sim, algorithm_for(at->setup)));
    aco_sim_seed(sim, 2);
    run(sim, 2, NULL);
    start_from_an_offer(sim, at->setup);
    run(sim, 2, NULL);
    if (at->graph) reshape(sim); /* with plain costs, under which the fast engine has its savings */
    read_all(sim);
    REQUIRE(isfinite(aco_sim_pheromone(sim, !at->setup.items, 0)));
}

/* A life of its own, since failing each call of one takes the square of its length. */
static void study(stage *at, aco_sim *sim) {
    aco_sim_set_threads(sim, at->setup.threads);
    run(sim, 2, NULL);
    add_noise(at, sim);
    add_heuristic_and_weather(at, sim);
    if (at->setup.cities && at->setup.variant < 2) run(sim, 4, NULL); /* its cities have moved */
    else run_with_a_copy(at, sim);
    change_all(at, sim);
    read_all(sim);
    REQUIRE(isfinite(aco_sim_pheromone(sim, !at->setup.items, 0)));
}

static long refused, accepted;

/* Whatever is loaded must be fit to run. */
static void load_damaged(stage *at, aco_sim *sim) {
    static aco_stream stream;
    aco_stream_seed(&stream, 1, 0, 0);
    run(sim, 3, NULL);
    disturb(at, sim);
    run(sim, 2, NULL);
    disturb(at, sim);
    if (at->setup.variant) add_noise(at, sim);
    if (at->setup.variant != 1 && at->tsp.cities < NO_MATRIX) add_heuristic_and_weather(at, sim);
    const size_t size = save(sim, state);
    for (int trial = 0; trial < DAMAGES; trial++) {
        const bool cut = trial % 16 == 0;
        const size_t place = (size_t)(aco_uniform(&stream) * (double)size);
        const int values[] = {
            0, 1, 0x7f, 0xff, state[place] + 1, state[place] - 1, state[place] ^ 0x80};
        memcpy(damaged, state, size);
        damaged[place] = (unsigned char)values[trial % 7];
        aco_sim *copy;
        aco_status status = load(at, damaged, cut ? place : size, &copy);
        REQUIRE(status == ACO_DAMAGED || (!status && !cut));
        *(status ? &refused : &accepted) += 1;
        if (!status) {
            run(copy, 2, NULL);
            if (!at->graph) disturb(at, copy);
            run(copy, 1, NULL);
            read_all(copy);
        }
        aco_sim_free(copy);
    }
}

static void play(setup s, void (*scene)(stage *, aco_sim *)) {
    const bool is_routes = s.kind == ROUTES;
    stage at = {s, s.side ? new_grid(s.side) : NULL,
                tour_problem(s.cities, is_routes ? s.variant & 2 : s.variant),
                choice_problem(is_routes ? 0 : s.kind, s.items, s.variant), fleet_for(s.variant)};
    if (worked(at.graph || !s.side ? ACO_OK : ACO_NO_MEMORY)) {
        aco_sim *sim = new_sim(&at);
        if (sim && s.variant != 1) aco_sim_record_course(sim);
        if (worked(sim ? aco_sim_start(sim, algorithm_for(s)) : ACO_NO_MEMORY)) scene(&at, sim);
        aco_sim_free(sim);
    }
    aco_graph_free(at.graph);
}

/* ---- The three modes, each of which returns its number of cases ---- */

static long fail_each_call(setup s, void (*scene)(stage *, aco_sim *)) {
    for (long call = 0;; call++) {
        calls_left = call;
        failed = false;
        play(s, scene);
        REQUIRE(failed == (calls_left < 0));
        if (!failed) return call;
    }
}

static long fail(setup s) { return fail_each_call(s, live) + fail_each_call(s, study); }

static long damage(setup s) {
    refused = accepted = 0;
    play(s, load_damaged);
    REQUIRE(!failed && refused > DAMAGES / 16 && accepted > 0);
    return DAMAGES;
}

static long race(setup s) {
    if (s.rule->negative_weights)
        s = (setup){s.rule, s.variant, 4, 24, 0, 2 + 3 * s.variant, false, 0, 0};
    else if (s.cities == FEW_CITIES)
        s = (setup){s.rule, s.variant, 45, 0, 60, 3, s.chains, 0, s.kind};
    else if (s.items) s = (setup){s.rule, s.variant, 90, 0, 0, 3, false, s.kind ? 9 : 24, s.kind};
    else return 0;
    play(s, live);
    play(s, study);
    REQUIRE(!failed);
    return 1;
}

static void check_vector_refill(void) {
    static aco_stream chosen, portable;
    aco_stream_seed(&chosen, 1, 2, 3);
    portable = chosen;
    for (int i = 0; i < 10; i++) {
        aco_stream_refill(&chosen);
        aco_stream_refill_portable(&portable);
        REQUIRE(!memcmp(chosen.draws, portable.draws, sizeof chosen.draws));
    }
}

int main(int argc, char **argv) {
    REQUIRE(argc == 2);
    check_vector_refill();
    long (*mode)(setup) = !strcmp(argv[1], "failures") ? fail
                          : !strcmp(argv[1], "damage") ? damage
                                                       : race;
    long count = 0;
    const aco_traits *rule;
    for (int i = 0; (rule = aco_rule_traits(i)); i++) {
        for (int variant = 0; variant < 3; variant++) {
            count += mode((setup){rule, variant, 3, 4, 0, 2, false, 0, 0});
            if (rule->negative_weights || is_in_flight(rule)) continue;
            count += mode((setup){rule, variant, 3, 0, FEW_CITIES, 2, false, 0, 0});
            count += mode((setup){rule, variant, 3, 0, 0, 2, false, 7, QAP});
            if (i % 3 == variant || !strcmp(rule->name, "max-min"))
                count += mode((setup){rule, variant, 3, 0, FEW_CITIES, 2, false, 0, ROUTES});
            /* Each of the other kinds meets each variant under some rules. */
            const int kind = 1 + (i + 2 * variant) % (KIND_COUNT - 1);
            count += mode((setup){rule, variant, 3, 0, 0, 2, false, 7, kind});
            if (strcmp(rule->name, "max-min")) continue;
            count += mode((setup){rule, variant, 9, 0, FEW_CITIES, 2, true, 0, 0});
            if (variant < 2) count += mode((setup){rule, 0, 1, 0, NO_MATRIX, 2, variant, 0, 0});
        }
    }
    printf("%s: %ld cases\n", argv[1], count);
    return 0;
}
