/* The arcs that carry pheromone in a search, and how strongly each draws an ant.
 *
 * They stand in rows, and an ant chooses within one row. On a graph a row has the arcs out of a
 * vertex, and in a problem of choices it has every column. On a tour each city has a row of
 * candidates, its nearest cities, and then spare arcs: a few that are lent to other edges of good
 * tours, and as many more as edges need whose pheromone was set from outside. All remaining edges
 * share one value, the background, which is evaporated with the rest and never reinforced.
 *
 * Rules and ants see weights and costs in a `unit` of the problem's own, so the limits below, which
 * keep their arithmetic finite, do not depend on the scale of the weights. */
#ifndef ACO_TRAILS_H
#define ACO_TRAILS_H

#include "problems/problem.h"

/* Pheromones that are not exponents stay above this, well clear of underflow. */
#define ACO_LEAST_TAU 1e-150
/* An arc of more units than this may well stand for "no arc". */
#define ACO_HEAVY 100

/* The first candidates of a city, which take most of its ants. */
enum { ACO_NEAR = 6 };

typedef struct {
    const aco_problem *problem;
    int rows, arcs;
    int steps, choices; /* typical: of a solution, and of one step */
    int spare;          /* arcs at the end of each row that are no candidates */
    bool complete;      /* each row has every other city, in order */
    bool has_hub;       /* row 0 has, even if the others do not */
    int *first;         /* as in aco_graph */
    int *head;          /* an unused spare arc points at its own tail */
    int *twin;          /* the opposite arc, which has the same pheromone, or -1 */
    double *weight;
    double *tau;        /* one more than there are arcs: the last is the background */
    double *heuristic;  /* (1 / weight) ^ beta, or a user's, or 0 for a closed arc */
    double *attraction; /* F(tau) * heuristic */
    bool *set;          /* its pheromone has been set from outside */
    void *notes;        /* the rule's own: `note_size` bytes for each arc, zeroed */
    void *row_notes;    /* likewise */
    size_t note_size, row_note_size;
    double *far; /* by city: at least the total attraction of its other candidates; or NULL */
    double *to_goal, typical_weight; /* as in aco_sim_set_goal; or NULL */
    bool by_savings;                 /* the heuristic of routes: see length_to_shun */
    bool by_detour;                  /* or else by the distance alone */

    double alpha, beta;   /* F(tau) is tau ^ alpha... */
    bool exponential;     /* ...or exp(tau), scaled within each row so that it cannot overflow */
    bool symmetric;       /* arcs have twins */
    int reserved;         /* the fixed end of an open tour, which no ant chooses; or -1 */
    double unit;          /* a power of two near the typical weight of a vertex's lightest arc */
    double least_weight;  /* stands in for a weight or cost of zero */
    double greedy_cost;   /* of a nearest-neighbour solution: the scale for initial pheromones */
    const aco_cost *best; /* so far */
    double mean_cost;     /* of about the last hundred ants of a problem of choices, or NaN */
} aco_trails;

bool aco_trails_allocate(aco_trails *trails, int vertices, int arcs);
void aco_trails_clear(aco_trails *trails);
/* Sets `unit` and `least_weight` from the weights. */
void aco_trails_measure(aco_trails *trails);
/* Adds unused spare arcs to every row of a tour's trails. False without memory. */
bool aco_trails_widen(aco_trails *trails, int more);
/* For the trails of a graph: see aco_colony_type. A new arc starts at the background. */
bool aco_trails_reserve(aco_trails *trails, int vertices, int arcs);
void aco_trails_reshape(aco_trails *trails, aco_reshaping change);
/* All that does not follow from the heads and the weights, which must be in place. */
void aco_trails_transfer(aco_trails *trails, aco_archive *archive);

/* An arc's heuristic before it is raised to beta, in the trails' unit. */
double aco_trails_eta(const aco_trails *trails, int tail, int arc);
/* Recomputes every attraction, after a rule has written to `tau`. */
void aco_trails_refresh(aco_trails *trails);
/* Writes the attractions that a refresh would give the candidates of one vertex. */
void aco_trails_attractions(const aco_trails *trails, int v, double *row);
/* Recomputes one arc's heuristic and attraction, after its weight has changed. */
void aco_trails_reweigh(aco_trails *trails, int tail, int arc);
/* With its heuristic, but leaving its attraction to aco_trails_refresh. */
void aco_trails_set_weight(aco_trails *trails, int tail, int arc, double weight);
void aco_trails_set_beta(aco_trails *trails, double beta);
/* Multiplies every pheromone by `factor`, down to `least`. */
void aco_trails_evaporate(aco_trails *trails, double factor, double least);

/* Recomputes `far` for the row of that arc. */
void aco_trails_sum_far(aco_trails *trails, int arc);

static inline int aco_trails_find(const aco_trails *trails, int tail, int head) {
    if (trails->complete || (trails->has_hub && !tail))
        return trails->first[tail] + head - (head > tail);
    for (int a = trails->first[tail]; a < trails->first[tail + 1]; a++)
        if (trails->head[a] == head) return a;
    return -1;
}

static inline bool aco_trails_joins(const aco_trails *trails, int arc, int tail, int head) {
    return arc >= trails->first[tail] && arc < trails->first[tail + 1] && trails->head[arc] == head;
}

/* The arc, or on symmetric trails its opposite if only that has one; or -1. */
static inline int aco_trails_find_either(const aco_trails *trails, int tail, int head) {
    const int arc = aco_trails_find(trails, tail, head);
    return arc < 0 && trails->symmetric ? aco_trails_find(trails, head, tail) : arc;
}

/* 1 / cost, in the trails' unit: 0 for an infinite cost, and else positive and finite. */
static inline double aco_reciprocal(const aco_trails *trails, double cost) {
    if (isinf(cost)) return 0;
    return aco_clamp(trails->unit / (cost > 0 ? cost : trails->least_weight), 1e-100, 1e100);
}

/* How good a solution of that cost is, which most rules deposit. On a walk it is 1 / cost. The
 * costs of a problem of choices may have any sign, so there it is 1 for the best solution so far,
 * 1/2 for the mean of the recent ants, and falls on towards 0. */
static inline double aco_quality_of(const aco_trails *trails, double cost) {
    if (!trails->problem->steps || isinf(cost)) return aco_reciprocal(trails, cost);
    /* Quarters, since a penalty may be the largest number that there is. */
    const double excess = cost / 4 - trails->best->value / 4,
                 usual = trails->mean_cost / 4 - trails->best->value / 4;
    return excess <= 0 ? 1 : usual > 0 ? aco_max(usual / (usual + excess), 1e-100) : 0.5;
}

/* The quality that initial pheromones go by. */
static inline double aco_greedy_quality(const aco_trails *trails) {
    return trails->problem->steps ? 1 : aco_reciprocal(trails, trails->greedy_cost);
}

static inline double aco_power(double base, double exponent) {
    return exponent == 1 ? base : exponent == 2 ? base * base : pow(base, exponent);
}

/* Keeps sums of attractions positive and finite, whatever the exponents. */
static inline double aco_attraction(double strength, double heuristic) {
    return heuristic > 0 ? aco_clamp(strength * heuristic, 1e-280, 1e280) : 0;
}

/* Sets the pheromone on an arc and its twin, leaving attractions to aco_trails_refresh. */
static inline void aco_trails_write(aco_trails *trails, int arc, double tau) {
    trails->tau[arc] = tau;
    if (trails->twin[arc] >= 0) trails->tau[trails->twin[arc]] = tau;
}

static inline void aco_trails_attract(aco_trails *trails, int arc, double attraction) {
    bool rose = attraction > trails->attraction[arc];
    trails->attraction[arc] = attraction;
    if (rose && trails->far) aco_trails_sum_far(trails, arc);
}

/* Sets the pheromone and the attraction of an arc and its twin. Not for exponential trails. */
static inline void aco_trails_set(aco_trails *trails, int arc, double tau) {
    tau = aco_max(tau, ACO_LEAST_TAU);
    aco_trails_write(trails, arc, tau);
    const double strength = aco_power(tau, trails->alpha);
    const int twin = trails->twin[arc];
    aco_trails_attract(trails, arc, aco_attraction(strength, trails->heuristic[arc]));
    if (twin >= 0)
        aco_trails_attract(trails, twin, aco_attraction(strength, trails->heuristic[twin]));
}

#endif
