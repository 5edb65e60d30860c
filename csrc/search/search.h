/* A colony that searches for one solution under an update rule. search.c holds its state,
 * iteration.c runs it, saving.c saves it, reshaping.c resizes it, outside.c lends it out,
 * hooks.c lets users into it and watching.c shows its ants. */
#ifndef ACO_SEARCH_H
#define ACO_SEARCH_H

#include "choice.h"
#include "construction.h"

typedef struct {
    double cost;
    int ant;
} aco_ranked;

/* For qsort. Of equal ants, the first. */
static inline int aco_by_rank(const void *left, const void *right) {
    const aco_ranked *a = left, *b = right;
    return a->cost != b->cost ? (a->cost < b->cost ? -1 : 1) : a->ant - b->ant;
}

enum { ACO_BEST, ACO_RECENT_BEST, ACO_RULES_OWN }; /* among the stored solutions */

/* What an iteration is. Ants usually build their own solutions. On a large tour they may edit a
 * shared one (tours/editing.h), and the construction then says so as it lays out the trails. */
typedef struct {
    aco_status (*iterate)(aco_search *search, bool *updated);
    /* The rest are for editing. Such an ant has a cost, and gets its solution only on request. */
    void (*write_ant)(aco_search *search, int ant);
    aco_status (*before_deposit)(aco_search *search);
    void (*take_offer)(aco_search *search); /* which has become `recent_best` */
    int stored;                             /* solutions that it keeps, after all others */
} aco_iterating;

extern const aco_iterating aco_building;

/* Room for the options that a user's hook chooses from. */
typedef struct {
    int capacity, *arc, *head;
    double *tau, *eta;
} aco_options;

struct aco_search {
    aco_colony colony;
    const aco_construction *construction;
    const aco_iterating *iterating;
    void *own; /* the construction's */
    const aco_rule *rule;
    aco_trails trails;
    aco_context context;
    bool overwritten; /* many pheromones were, and attractions have yet to follow */
    bool offered;     /* the best solution was, and no ant has walked it yet */
    aco_options options;

    aco_solution *ants, *stored;
    int stored_count;
    aco_ant *batch;           /* room for asking a user the costs of all ants */
    int64_t neighbours;       /* that this iteration's local searches have costed */
    aco_ranked *ranked;       /* those of the last iteration's ants that arrived */
    int walked, ranked_count; /* -1 until they are ranked */
    int most_arcs;            /* that a solution has room for */
    aco_stream *streams;      /* one per ant, so that threads cannot change the output */
    int ant_count;            /* allocated */
    aco_workspace *workspaces;
    int workspace_count;
    int step_work; /* how many steps of lambda-MMAS take as long as one of its own */
    bool pooled;   /* the last iteration was long enough for threads */
};

/* These three are false without memory. */
bool aco_solution_init(const aco_search *search, aco_solution *solution);
bool aco_search_ensure_ants(aco_search *search, int count);
bool aco_search_ensure_workspaces(aco_search *search, int count);

void aco_solution_clear(aco_solution *solution);
void aco_search_clear_workspaces(aco_search *search);
/* NULL for another kind of colony. */
aco_search *aco_as_search(aco_colony *colony);

bool aco_search_reserve(aco_colony *colony, int vertices, int arcs);
void aco_search_reshaped(aco_colony *colony, aco_reshaping change);
void aco_search_moved(aco_colony *colony, aco_moves moves);
aco_status aco_search_iterate(aco_colony *colony, bool *updated);
/* The parts of an iteration that editing needs too: ants that build their solutions, with the
 * rule's update; and the statistics and counters of ants that have walked. */
aco_status aco_search_build(aco_search *search, bool *updated);
aco_solution *aco_search_survey(aco_search *search);
void aco_search_count_ants(aco_search *search);
int64_t aco_search_count_steps(aco_search *search);
/* One of the last iteration's ants, with its solution written out. */
const aco_solution *aco_search_ant(aco_search *search, int index);
void aco_search_transfer(aco_colony *colony, aco_archive *archive);

/* ---- hooks.c ---- */

/* As aco_search_choose, by the user's hook, for an ant whose answer has `so_far` numbers. It is
 * also -1 if the hook fails. */
int aco_search_ask_choice(const aco_search *search, const aco_solution *ant, int so_far, int row,
                          const double *open);
bool aco_search_reserve_options(aco_search *search); /* due before that; false without memory */
/* For an ant that has arrived. Returns its sum, as in aco_walk. */
double aco_search_ask_improvement(const aco_search *search, aco_solution *ant);

/* Whether the user's hook chooses for an ant that is drawn by `attraction`. Explorers are not. */
static inline bool aco_search_asks_choices(const aco_search *search, const double *attraction) {
    return search->colony.settings.hooks.choose && attraction == search->trails.attraction;
}

/* Ants go by differences as they edit, which noise, cost functions and hooks rule out. */
static inline bool aco_search_is_editing(const aco_search *search) {
    const aco_hooks *hooks = &search->colony.settings.hooks;
    return search->iterating != &aco_building && !search->colony.world->costing.special &&
           !(hooks->choose || hooks->improve || hooks->updates);
}

/* Outside the search, a pheromone that is a sum of 1 / cost is in the user's unit. */
static inline double aco_search_scale(const aco_search *search) {
    return search->rule->traits.unitless ? 1 : search->trails.unit;
}

/* Gives a solution its cost. `sum` is as in aco_walk. */
static inline void aco_search_cost(const aco_search *search, aco_solution *solution, double sum) {
    aco_world *world = search->colony.world;
    if (world->costing.functions.cost && world->problem->steps) {
        aco_ant asked = {sum, solution->length, solution->answer};
        if (isnan(sum)) aco_world_ask_costs(world, &asked, 1);
        solution->given = sum = asked.cost;
    }
    solution->cost =
        aco_world_cost(world, (aco_walk){solution->answer, solution->arc, solution->length, sum});
}

/* A candidate arc from `at` to an open vertex, or -1: the most attractive with probability q0,
 * else one drawn in proportion to attraction. */
__attribute__((always_inline)) static inline int
aco_search_choose(const aco_search *search, aco_workspace *space, aco_stream *stream,
                  const double *attraction, int at) {
    const aco_trails *trails = &search->trails;
    const int begin = trails->first[at];
    const bool knows_far = trails->far && attraction == trails->attraction;
    const aco_row row = {attraction + begin, trails->head + begin, space->open,
                         trails->first[at + 1] - trails->spare - begin,
                         knows_far ? &trails->far[at] : NULL};
    const double q0 = search->colony.settings.q0;
    int chosen = q0 > 0 && aco_uniform(stream) < q0 ? aco_row_best(row)
                                                    : aco_row_draw(row, space->sums, stream);
    return chosen < 0 ? -1 : begin + chosen;
}

#endif
