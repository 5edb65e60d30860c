/* A simulation: a world, the colony that lives in it, and what changes the world in time. */
#ifndef ACO_SIM_H
#define ACO_SIM_H

#include "colony.h"
#include "environment.h"
#include "measures.h"
#include "schedule.h"

struct aco_sim {
    aco_world world;
    aco_colony *colony;
    aco_schedule schedule;
    aco_environment *environment; /* or NULL */
    aco_measures measures;
    bool changed, announced; /* the problem has since the last iteration; the caller knows it */
    bool reweighted;         /* since the colony last evaluated its solutions */
    int64_t revision;        /* as in aco_sim_revision */
    int shortest;            /* how many paths are, or -1 until they are counted again */
};

/* The colony, with costs that follow the current weights. Special costs must wait for the next
 * iteration, or reading them would change the run. */
static inline aco_colony *aco_sim_colony(aco_sim *sim) {
    if (sim->reweighted && !sim->world.costing.special) {
        sim->colony->type->reevaluate(sim->colony);
        sim->reweighted = false;
    }
    return sim->colony;
}

static inline void aco_sim_note_change(aco_sim *sim) {
    sim->changed = sim->reweighted = true;
    sim->shortest = -1;
    sim->revision++;
}

/* Due after a change of the noise, of the cost function or of the arcs. */
void aco_sim_costs_changed(aco_sim *sim);
aco_cost aco_sim_expected_cost(aco_sim *sim, int vertex);

/* What is reported of a stored solution. */
static inline aco_cost aco_sim_true_cost(aco_sim *sim, int vertex) {
    const aco_colony *colony = aco_sim_colony(sim);
    return sim->world.problem->noises.count ? aco_sim_expected_cost(sim, vertex)
                                            : colony->type->cost(colony, vertex);
}

aco_status aco_sim_follow_schedule(aco_sim *sim);
aco_status aco_sim_move(aco_sim *sim, aco_moves moves);

#endif
