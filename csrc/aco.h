/* The core's whole interface. It never prints, exits or keeps globals.
 *
 * Callers check ranges: a vertex exists, a weight is no NaN, a setting is within its documented
 * limits. One thread at a time may use a simulation; a graph may serve any number of them. */
#ifndef ACO_H
#define ACO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    ACO_OK,
    ACO_NO_MEMORY,
    ACO_NO_THREADS,
    ACO_NO_ARC,
    ACO_NEGATIVE_CYCLE,  /* exact distances were needed and do not exist */
    ACO_NO_DISTANCES,    /* the problem is not one of shortest paths */
    ACO_NEGATIVE_WEIGHT, /* the rule divides by costs */
    ACO_NEGATIVE_PHEROMONE,
    ACO_DERIVED_PHEROMONE,   /* the rule computes them from its own notes */
    ACO_PHEROMONE_OFF_SCALE, /* too far from 1 / weight to compute with */
    ACO_TOO_MANY_TRAILS,
    ACO_NO_TRAIL, /* of the arc's own, and it cannot get one */
    ACO_TOO_MANY_FLIGHTS,
    ACO_NO_WEIGHTS,       /* the problem's cost is no sum of weights */
    ACO_FIXED_SHAPE,      /* the problem cannot change in that way */
    ACO_SCHEDULED_ARC,    /* cannot be removed */
    ACO_NO_SEARCH_COLONY, /* lambda-MMAS has no such thing */
    ACO_COST_FUNCTION,    /* has no exact distances */
    ACO_PLAIN_COSTS,      /* are all that the rule takes */
    ACO_CALLER_FAILED,    /* one of a user's functions did */
    ACO_NO_SOLUTION,      /* is what was offered */
    ACO_UNKNOWN_RULE,
    ACO_WRONG_PARAMETERS, /* one is unknown to the rule, or one of its own is missing */
    ACO_DAMAGED,          /* a saved state is */
} aco_status;

#define ACO_MOST_PHEROMONE 1e100 /* that may be set */
/* No finite weight is further from 0, so that no walk's sum overflows. */
#define ACO_MOST_WEIGHT 1e300
#define ACO_MOST_COORDINATE 1e15
#define ACO_MOST_NOISE 1e6 /* of any value that describes it */

/* ---- Problems ------------------------------------------------------------------------------- */

/* Vertex 0 is the destination. The arcs of v are first[v] .. first[v + 1] - 1, by rising head. */
typedef struct {
    int vertices, arcs, max_degree;
    int *first, *head;
    double *weight;
} aco_graph;

typedef struct {
    int count;
    const int *tail, *head;
    const double *weight;
} aco_arcs;

/* Moves `destination` to index 0, keeping the order of the others. Drops self-loops, arcs out of
 * the destination, all but the lightest of parallel arcs, and arcs into any other of the first
 * `zones` vertices. Returns NULL without memory. */
aco_graph *aco_graph_new(int vertices, aco_arcs arcs, int destination, int zones);
void aco_graph_free(aco_graph *graph);
/* The arc's id, or -1. */
int aco_graph_find(const aco_graph *graph, int tail, int head);

typedef enum {
    ACO_MATRIX,
    ACO_EUCLIDEAN,
    ACO_GREAT_CIRCLE, /* kilometres between unit vectors; the rest are TSPLIB's, and round */
    ACO_EUC,
    ACO_CEIL,
    ACO_MAN,
    ACO_MAX,
    ACO_ATT,
    ACO_GEO,
} aco_metric;

typedef struct {
    int cities;
    aco_metric metric;
    const double *values; /* the matrix by rows, or x, y and z for each city */
    bool symmetric;
    bool closed;
    int start, end; /* of an open tour; -1 leaves one free */
} aco_tsp;

double aco_tsp_distance(const aco_tsp *tsp, int from, int to);

/* Service must begin between the first two times, and lasts the third. */
typedef struct {
    double ready, due, service;
} aco_hours;

/* What vehicles from place 0, the depot, must do. A distance is also the time that it takes. */
typedef struct {
    double capacity;
    int vehicles;
    const double *demands;  /* by place; none is above the capacity, and the depot's is 0 */
    const aco_hours *hours; /* by place, or NULL */
} aco_fleet;

/* A problem of choices, of a kind that problems/list.h names. That kind says what its values are.
 */
typedef struct {
    const char *kind;
    int rows, columns; /* of its trails */
    int count;         /* of its values */
    const double *values;
    const double *heuristic; /* one value for each trail, or NULL */
    bool maximises; /* then every cost that the core takes or gives is a value, the larger the
                       better */
} aco_instance;

/* Each is for one simulation, and has its own weights. What it is made from must outlive it. NULL
 * without memory. */
typedef struct aco_problem aco_problem;
aco_problem *aco_path_problem(const aco_graph *graph);
aco_problem *aco_tour_problem(const aco_tsp *tsp);
aco_problem *aco_routing_problem(const aco_tsp *places, const aco_fleet *fleet);
aco_problem *aco_choice_problem(const aco_instance *instance);

/* ---- Algorithms ----------------------------------------------------------------------------- */

enum { ACO_MOST_PARAMETERS = 12, ACO_MOST_STATISTICS = 5 };

/* What a rule says of itself. */
typedef struct {
    const char *name;
    const char *parameters[ACO_MOST_PARAMETERS]; /* its own; NULL after the last */
    const char *statistics[ACO_MOST_STATISTICS]; /* likewise */

    bool all_paths;        /* ants leave every vertex of a graph, and each keeps a path */
    bool negative_weights; /* are allowed */
    bool plain_costs;      /* it takes neither noise nor a cost function */
    bool directed;         /* pheromones belong to a vertex's arcs out, even on a symmetric tour */
    bool exponential;      /* ants weigh exp(tau) */
    bool unitless; /* pheromones are not sums of 1 / cost, so the weights' scale is not theirs */
    bool derived;  /* pheromones follow from the rule's notes, and cannot be set */
    bool revisits; /* on a graph, an ant with no new vertex to go to takes any arc */
} aco_traits;

/* Those of each rule, from index 0 until the first NULL. */
const aco_traits *aco_rule_traits(int index);

typedef enum {
    ACO_NO_SEARCH,
    ACO_TWO_OPT,
    ACO_OR_OPT,
    ACO_THREE_OPT,
    ACO_CHAINS,
    ACO_SWAPS, /* this and the next two are for problems of choices */
    ACO_CHANGES,
    ACO_INSERTS,
    ACO_SHORTCUTS, /* for paths */
    ACO_CROSSINGS  /* for routes */
} aco_local_search;

typedef struct {
    const char *name;
    double value;
} aco_setting;

/* A rule by its name, with all of its own parameters and the shared ones of settings.h. */
typedef struct {
    const char *rule;
    const aco_setting *settings;
    int count;
} aco_algorithm;

/* ---- Simulations ---------------------------------------------------------------------------- */

typedef struct aco_sim aco_sim;

/* Takes over the problem, even if it fails. Call aco_sim_start or aco_sim_load before anything
 * else. Returns NULL without memory, or if the problem is NULL. */
aco_sim *aco_sim_new(aco_problem *problem, uint64_t seed);
void aco_sim_free(aco_sim *sim);

/* Replaces the colony with a fresh one. On failure the old one stays. */
aco_status aco_sim_start(aco_sim *sim, const aco_algorithm *algorithm);
/* Takes ants, rho, alpha, beta, q0 and the same rule's own parameters, and keeps what was learnt.
 */
aco_status aco_sim_tune(aco_sim *sim, const aco_algorithm *algorithm);
const aco_traits *aco_sim_traits(const aco_sim *sim);
int aco_sim_source(const aco_sim *sim); /* or -1 */

/* Returns the size of the state, and writes it if it fits. */
size_t aco_sim_save(aco_sim *sim, void *bytes, size_t capacity);
/* Makes a new simulation go on as the saved one, whose problem, seed and algorithm it must have.
 * After a failure it can only be freed. */
aco_status aco_sim_load(aco_sim *sim, const aco_algorithm *algorithm, const void *bytes,
                        size_t size);

void aco_sim_seed(aco_sim *sim, uint64_t seed);
void aco_sim_set_threads(aco_sim *sim, int threads);

/* Returns how many arcs leave `tail`, and writes their rising heads unless that is NULL. */
int aco_sim_heads(const aco_sim *sim, int tail, int *heads);
bool aco_sim_has_weights(const aco_sim *sim);
/* NaN if there is no such arc. In a problem without weights, each row and column has an arc of 1.
 */
double aco_sim_weight(const aco_sim *sim, int tail, int head);
aco_status aco_sim_set_weight(aco_sim *sim, int tail, int head, double weight);
double aco_sim_pheromone(const aco_sim *sim, int tail, int head); /* of an arc that exists */
aco_status aco_sim_set_pheromone(aco_sim *sim, int tail, int head, double value);
/* Multiplies every pheromone by `factor`, and then keeps it within the bounds. */
aco_status aco_sim_rescale(aco_sim *sim, double factor, double low, double high);

/* The best walk from `vertex` if the rule keeps all paths, else the colony's best solution. Returns
 * its number of vertices, 0 if there is none, and writes at most `capacity` of them. Of the ways
 * to list one tour, it always takes the same. */
int aco_sim_solution(aco_sim *sim, int vertex, int *vertices, int capacity);
double aco_sim_cost(aco_sim *sim, int vertex);      /* under noise, the expected one */
double aco_sim_seen_cost(aco_sim *sim, int vertex); /* the one that the colony goes by */

typedef struct {
    int head; /* of its first arc, or -1 if it has none */
    double cost, pheromone;
} aco_path_start;

/* All that the thesis's scripts ask of a stored path. */
aco_path_start aco_sim_path_start(aco_sim *sim, int vertex);

/* Ground truth. `depth` is the number of arcs of the longest shortest path. */
aco_status aco_sim_distance(aco_sim *sim, int vertex, double *distance);
aco_status aco_sim_depth(aco_sim *sim, int *depth);
aco_status aco_sim_is_shortest(aco_sim *sim, int vertex, bool *shortest);
aco_status aco_sim_count_shortest(aco_sim *sim, int *count); /* of all vertices but 0 */

typedef struct {
    int64_t iteration, evaluations;
    int64_t steps;       /* arcs that ants really walked */
    int64_t last_update; /* the latest iteration that changed a stored solution */
} aco_counters;

/* What the latest iteration showed; NaN where the rule has no such thing. */
typedef struct {
    double iteration_cost, mean_cost;
    double own[ACO_MOST_STATISTICS]; /* as the rule's traits name them */
} aco_statistics;

const aco_counters *aco_sim_counters(const aco_sim *sim);
int64_t aco_sim_revision(const aco_sim *sim); /* grows whenever the problem changes */
const aco_statistics *aco_sim_statistics(const aco_sim *sim);

/* Whether weights, arcs or places have changed since a rule from outside started or last heard of
 * a change. The caller clears this once it has told the rule. It is not part of a saved state. */
bool aco_sim_rule_is_behind(const aco_sim *sim);
void aco_sim_set_rule_behind(aco_sim *sim, bool behind);

/* ---- Other costs than the sum of the weights ------------------------------------------------ */

typedef enum { ACO_UNIFORM, ACO_NORMAL, ACO_GAMMA, ACO_DISCRETE } aco_noise_kind;

/* Each time a walk is costed, an arc counts as its weight times 1 + eta. The mean of eta must be
 * above -1. */
typedef struct {
    aco_noise_kind kind;
    bool correlated; /* one draw serves the whole walk */
    int count;
    const double *values; /* low and high; mean and sd; shape and scale; or pairs of eta and its
                             probability */
} aco_noise;

/* Of one arc, or with -1 for both ends of all that have none of their own. NULL takes it away. */
aco_status aco_sim_set_noise(aco_sim *sim, int tail, int head, const aco_noise *noise);
bool aco_sim_is_noisy(const aco_sim *sim);

typedef struct {
    double cost;
    int count;         /* A closed tour has each city once */
    const int *answer; /* its vertices or choices, until the simulation next changes */
} aco_ant;

typedef struct aco_stream aco_stream; /* see base/random.h */

/* A user's functions. Either may be NULL. They run on the calling thread, and are false if they
 * have failed. While aco_sim_is_costing, the simulation may only be read. */
typedef struct {
    /* Fills in the costs of complete solutions. Either infinity rules one out. */
    bool (*cost)(void *context, aco_ant *solutions, int count);
    /* In a problem of choices: sets `open` to 0 for each column that must not come next. */
    bool (*allowed)(void *context, const int *so_far, int count, double *open);
    void *context;
    aco_stream *stream; /* that they draw random numbers from, if that is known, or NULL */
    bool batch;         /* `cost` gets as many solutions at once as the rule allows */
    bool replaces;      /* `cost` is not the problem's own, so the optimum may be another */
} aco_functions;

/* Forgets the stored solutions. It may come before aco_sim_load, which does not restore them. */
aco_status aco_sim_set_functions(aco_sim *sim, aco_functions functions);
/* The functions now give other answers. */
void aco_sim_functions_changed(aco_sim *sim);
bool aco_sim_is_costing(const aco_sim *sim);

/* Costs the stored solutions again, if the problem has changed. Every function that reads them does
 * this by itself, except under a user's functions: then the caller must, since that can fail. */
aco_status aco_sim_update_costs(aco_sim *sim);
bool aco_sim_awaits_cost_function(const aco_sim *sim);

/* ---- A search from outside ------------------------------------------------------------------ */

/* One step of an ant. */
typedef struct {
    int ant;          /* its number in the iteration, from 0 */
    int steps, count; /* of its answer so far, and of its options */
    const int *so_far, *options;
    const double *pheromones, *heuristics; /* of the options, before any power */
} aco_choice;

/* What a user's algorithm does itself. The two functions may be NULL, and are as in aco_functions.
 */
typedef struct {
    bool (*choose)(void *context, const aco_choice *choice, int *position); /* among the options */
    /* Puts another answer in its place, which must last until the next call. */
    bool (*improve)(void *context, aco_ant *solution);
    void *context;
    bool listens; /* the run reports ACO_EVENT_ANTS and ACO_EVENT_RULE_CHANGE */
    bool updates; /* the caller then updates the pheromones, in place of the rule */
} aco_hooks;

/* For a search. They last as long as the colony does, and are not part of a saved state. */
void aco_sim_set_hooks(aco_sim *sim, aco_hooks hooks);

/* Costs a solution, and makes it the best if it is better. The next iteration's first ant then
 * walks it again. That this is due is not part of a saved state. */
aco_status aco_sim_offer(aco_sim *sim, const int *answer, int count, bool *kept);
bool aco_sim_has_offer(const aco_sim *sim);
void aco_sim_restore_offer(aco_sim *sim);

/* How many ants of the last iteration arrived. */
int aco_sim_rank_ants(aco_sim *sim);
/* By rank from 1, the best first; rank 0 is the best solution so far. If there is no such
 * solution, the cost is infinite. */
aco_ant aco_sim_ant(aco_sim *sim, int rank);
/* What a rule would deposit for a solution of that cost: see search/trails.h. */
double aco_sim_quality(aco_sim *sim, double cost);
bool aco_sim_edits(const aco_sim *sim);   /* whether its ants edit one shared solution */
double aco_sim_greedy_cost(aco_sim *sim); /* that pheromones start from; NaN in lambda-MMAS */
/* On each arc between those vertices that has a trail. */
aco_status aco_sim_deposit(aco_sim *sim, const int *vertices, int count, double amount);

/* A search's pheromones as one value for each trail. The first function says which trail each of
 * its inner arcs has, and returns the number of trails; or with NULL, how many `numbers` it needs.
 * They hold until the simulation changes or runs. */
int aco_sim_number_trails(aco_sim *sim, int *numbers);
void aco_sim_trails(aco_sim *sim, const int *numbers, double *values);
aco_status aco_sim_set_trails(aco_sim *sim, const int *numbers, const double *values, int count);
/* Writes the trails of those arcs along the vertices that have their own. Returns how many. */
int aco_sim_trails_along(aco_sim *sim, const int *numbers, const int *vertices, int count,
                         int *trails);
/* Lists each arc that has a trail of its own, or shares its opposite's, with its pheromone. Returns
 * how many there are, and only that if `tails` is NULL. All other arcs have one pheromone. */
int aco_sim_own_trails(aco_sim *sim, int *tails, int *heads, double *values, double *others);

/* In place of 1 / weight: a value for each arc, by tail and then head. NULL for none. */
aco_status aco_sim_set_heuristic(aco_sim *sim, const double *values);
/* For a search whose heuristic knows the goal: each vertex's straight-line distance from vertex 0,
 * or NaN, and the weight of a typical arc. Both are in the weights' unit. */
void aco_sim_set_goal(aco_sim *sim, const double *distances, double typical_weight);

/* ---- Watching a search's ants --------------------------------------------------------------- */

/* How many ants walked in the last iteration, whether they arrived or not. */
int aco_sim_count_walks(aco_sim *sim);
/* One of them, by index from 0, after any local search. A closed tour ends with its first city. */
aco_ant aco_sim_walk(aco_sim *sim, int index);
/* Where the next ant would go from `tail` if it had visited nothing else, and how likely each head
 * is. Both arrays have room for every vertex. A city whose candidates are out of date has none. */
aco_status aco_sim_choices(aco_sim *sim, int tail, int *heads, double *odds, int *count);

/* An ant in flight, on its way from one vertex to the next. */
typedef struct {
    int64_t number; /* of the iteration that sent it, from 0 */
    int from, to;
    double takes, left; /* the time of the whole crossing, and what is left of that */
    bool returning;     /* from the destination */
} aco_crossing;

int aco_sim_count_flights(aco_sim *sim);
aco_crossing aco_sim_flight(aco_sim *sim, int index);

/* ---- Problems that change ------------------------------------------------------------------- */

typedef struct {
    int vertices;
    int64_t arcs;
    int64_t reshapings; /* counts the changes of shape, and of demands */
} aco_shape;

aco_shape aco_sim_shape(const aco_sim *sim);
/* Of an arc that exists, as the problem has it with no weight changed. */
double aco_sim_original_weight(const aco_sim *sim, int tail, int head);
/* An arc that is not there yet, between two vertices, and not out of the destination. */
aco_status aco_sim_add_arc(aco_sim *sim, int tail, int head, double weight);
bool aco_sim_is_scheduled(const aco_sim *sim, int tail, int head);
/* Neither the schedule nor a stop rule may name it. */
aco_status aco_sim_remove_arc(aco_sim *sim, int tail, int head);
aco_status aco_sim_add_vertex(aco_sim *sim);
/* x, y and z of each vertex, or NULL if its weights do not follow from any. */
const double *aco_sim_points(const aco_sim *sim);
aco_status aco_sim_move_vertex(aco_sim *sim, int vertex, const double point[3]);

/* In vehicle routing. The demand is from 0 to the capacity. */
double aco_sim_demand(const aco_sim *sim, int customer);
void aco_sim_set_demand(aco_sim *sim, int customer, double demand);

typedef enum { ACO_STATIC, ACO_WEIGHTS, ACO_CITIES, ACO_RELABEL } aco_environment_kind;

/* One change comes now, and each next as the iteration after `period` more evaluations begins. The
 * measures start afresh. */
aco_status aco_sim_set_environment(aco_sim *sim, aco_environment_kind kind, double magnitude,
                                   int64_t period, uint64_t seed);

typedef enum {
    ACO_OFFLINE_PERFORMANCE,
    ACO_BEST_BEFORE_CHANGE,
    ACO_ROBUSTNESS,
    ACO_BRANCHING
} aco_measure;

/* NaN until there is one. All but the last follow the one solution, or the source's. */
double aco_sim_measure(const aco_sim *sim, aco_measure measure);

/* An iteration that was the first, found the problem changed, or ended with another cost. */
typedef struct {
    int64_t iteration, evaluations; /* at its end */
    int64_t ants;                   /* its own evaluations */
    double seconds;                 /* since recording began */
    double cost, optimum; /* without a source, sums over all paths; the optimum is NaN if unknown */
    uint64_t fingerprint; /* of the problem's changes so far; 0 if it is as it was given */
    bool altered;         /* those changes can have moved the optimum */
    bool changed;         /* the problem has since the iteration before */
    bool new_measures;    /* the measures start afresh here */
} aco_milestone;

typedef struct {
    const aco_milestone *milestones; /* until the simulation next runs */
    int64_t count;
    int64_t last_ants; /* the evaluations of the latest iteration */
} aco_recording;

/* Keeps milestones from now on. They are not part of a saved state. */
void aco_sim_record_course(aco_sim *sim);
aco_recording aco_sim_course(const aco_sim *sim);

/* Set i is arcs ends[i - 1] .. ends[i] - 1. The first applies now, and each next one as the
 * iteration after a full period begins. No sets clears the schedule. */
aco_status aco_sim_schedule(aco_sim *sim, int64_t period, int sets, const int *ends, aco_arcs arcs);

/* ---- Running -------------------------------------------------------------------------------- */

typedef enum {
    ACO_STOP_EVALUATIONS, /* `count` of them are done */
    ACO_STOP_ITERATION,   /* `count` iterations are done */
    ACO_STOP_STAGNATION,  /* no stored solution has changed for `count` iterations */
    ACO_STOP_SHORTEST,    /* vertices begin .. end - 1 hold shortest paths */
    ACO_STOP_PHEROMONE,   /* the pheromone on (tail, head) is outside [low, high] */
    ACO_STOP_COST,        /* the solution of vertex `begin` costs at most `high` */
} aco_stop_kind;

typedef struct {
    aco_stop_kind kind;
    int64_t count;
    int begin, end, tail, head;
    double low, high;
} aco_stop;

typedef struct {
    const aco_stop *stops; /* checked before every iteration */
    int stop_count;
    int64_t last_iteration, last_evaluation;
    double deadline;     /* on aco_now's clock */
    int64_t interval;    /* report iterations divisible by this; 0 for none */
    bool report_updates; /* report iterations that change a stored solution */
    bool report_changes; /* pause before an iteration that finds the problem changed */
    /* Asked, on the calling thread, only inside an iteration that is taking long. */
    bool (*interrupted)(void *context);
    void *context;
} aco_plan;

enum {
    ACO_EVENT_UPDATE = 1,
    ACO_EVENT_INTERVAL = 2,
    ACO_EVENT_STOP = 4,  /* a stop rule holds */
    ACO_EVENT_LIMIT = 8, /* the last iteration or evaluation, the deadline or an interrupt */
    ACO_EVENT_CHANGE = 16,
    ACO_EVENT_ANTS = 32,        /* an iteration is over, and the hooks listen */
    ACO_EVENT_RULE_CHANGE = 64, /* they are to hear of a change */
};

/* Iterates until there is an event to report, or for about 50 ms. */
aco_status aco_sim_run(aco_sim *sim, const aco_plan *plan, unsigned *events);

/* Seconds on a monotonic clock. */
double aco_now(void);

#endif
