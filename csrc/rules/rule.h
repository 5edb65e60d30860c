/* A pheromone update rule. It sees the trails, and solutions as choices with a cost, and so serves
 * every kind of problem. Its file declares all of it in one aco_rule, which list.h names. Every
 * hook but `initial` may be NULL. */
#ifndef ACO_RULE_H
#define ACO_RULE_H

#include "base/memory.h"
#include "colony.h"
#include "search/trails.h"

typedef struct {
    aco_cost cost;  /* infinite for a dead end, a closed arc or no solution yet */
    int length;     /* choices */
    int *row, *arc; /* of each choice; the arc is -1 for an edge of a tour that has no trail */
    /* What users see, and rules do not read. For a walk it is the same array as `row`, since the
     * rows are its vertices; it then has one more, where the walk ends. */
    int *answer;
    double given; /* its cost before any noise, if a user's function costs a problem of choices */
} aco_solution;

static inline bool aco_is_feasible(const aco_solution *solution) {
    return solution->cost.value < INFINITY;
}

static inline void aco_forget(aco_solution *solution) {
    solution->cost = ACO_NO_COST;
    solution->length = 0;
}

static inline void aco_copy_solution(aco_solution *to, const aco_solution *from) {
    to->cost = from->cost;
    to->given = from->given;
    to->length = from->length;
    ACO_COPY(to->answer, from->answer, from->length + 1);
    if (to->row != to->answer) ACO_COPY(to->row, from->row, from->length);
    ACO_COPY(to->arc, from->arc, from->length);
}

static inline bool aco_keep_if_shorter(aco_solution *kept, const aco_solution *found) {
    if (!aco_shorter(found->cost, kept->cost)) return false;
    aco_copy_solution(kept, found);
    return true;
}

typedef struct aco_search aco_search;

/* What a rule works on. */
typedef struct {
    const aco_search *search; /* for aco_retrace */
    aco_trails *trails;
    const aco_settings *settings;
    const double *parameter; /* its own, and its statistics, in the order of its traits */
    double *statistic;
    void *state; /* the rule's own: `state_size` bytes, zeroed */

    /* At the end of an iteration. The arcs of `ants` are there only for rules that ask. */
    const aco_solution *ants, *iteration_best;
    aco_solution *best;        /* so far; a rule may replace it by one that is as good */
    aco_solution *recent_best; /* since the rule last forgot it */
    bool recent_best_improved;
    aco_solution *kept; /* its own, which are saved and follow changes as the best does */
    aco_stream *stream; /* for a rule that draws */
} aco_context;

/* Hears of one choice, and of which columns were open for it. */
typedef void (*aco_visitor)(const aco_trails *trails, int row, int arc, const double *open,
                            double weight);

/* Shows `visit` each choice of a solution that has a trail in its row, and hands on `weight`. */
void aco_retrace(const aco_context *context, const aco_solution *solution, aco_visitor visit,
                 double weight);

struct aco_rule {
    aco_traits traits;
    size_t state_size, note_size,
        row_note_size; /* of its state, and of its note on each arc and row */
    bool every_ant;    /* after_iteration reads the arcs of every ant */

    int (*keeps)(const double *parameter); /* how many solutions */
    double (*initial)(const aco_context *context, double weight);
    bool (*start)(aco_context *context); /* false without memory; `clear` is due either way */
    void (*clear)(aco_context *context);
    void (*tuned)(aco_context *context); /* its settings have changed */

    /* A rule with one of these three needs its ants to walk one after another. */
    bool (*explores)(aco_context *context, aco_stream *stream); /* the next ant chooses uniformly */
    void (*after_walk)(aco_context *context, const aco_solution *walk); /* before local search */
    bool (*after_arrival)(aco_context *context, const aco_solution *solution); /* a feasible one */

    double (*explorer_odds)(const aco_context *context); /* that `explores` is next true */

    bool (*after_iteration)(aco_context *context);      /* both are false without memory */
    void (*overwritten)(aco_context *context, int arc); /* its pheromone was set from outside */
    void (*reassigned)(aco_context *context, int arc);  /* it is new, or stands for another edge */
    void (*removed)(aco_context *context, int arc);     /* it is about to be */
    /* Due if its state or notes last from one iteration to the next. */
    void (*transfer)(aco_context *context, aco_archive *archive);

    /* With these three, focused ants can edit one shared tour (tours/editing.h), and the rule hears
     * of single arcs in place of `after_iteration`. They keep the attractions up to date. */
    void (*after_try)(aco_context *context, int arc); /* it led an ant to a new edge */
    void (*after_edit)(aco_context *context, int arc, double cost); /* new in an ant's final tour */
    bool (*restarts)(aco_context *context, int64_t stalled); /* after so many ants without gain */

    /* In place of all the hooks: a colony of its own, as lambda-MMAS is. NULL without memory. */
    aco_colony *(*new_colony)(aco_world *world, const aco_settings *settings);
};

/* Adds `amount` to each arc of a solution. Attractions wait for aco_trails_refresh. */
static inline void aco_deposit(aco_trails *trails, const aco_solution *solution, double amount) {
    for (int i = 0; aco_is_feasible(solution) && i < solution->length; i++) {
        int arc = solution->arc[i];
        if (arc >= 0) aco_trails_write(trails, arc, trails->tau[arc] + amount);
    }
}

/* Initial pheromones: where they would settle if one ant in each iteration, or every ant, deposited
 * 1 / cost on a greedy solution. */
static inline double aco_settled_by_one_ant(const aco_context *context, double weight) {
    (void)weight;
    return aco_greedy_quality(context->trails) / context->settings->rho;
}

static inline double aco_settled_by_all_ants(const aco_context *context, double weight) {
    (void)weight;
    const aco_settings *settings = context->settings;
    return settings->ants / settings->rho * aco_greedy_quality(context->trails);
}

static inline double aco_quality(const aco_trails *trails, const aco_solution *solution) {
    return aco_quality_of(trails, solution->cost.value);
}

#endif
