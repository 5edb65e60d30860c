/* A simulation: a world, the colony that lives in it, and what changes the world in time.
 *
 * sim.c makes and reads it, changes.c changes its problem, run.c drives it and state.c saves it.
 * Each uses only those before it.
 *
 * A change of the problem only marks the colony's stored costs as `stale`, since many changes often
 * come together. aco_sim_update_costs then costs the stored solutions again, once, before anything
 * reads them or the next iteration begins. A read must not change the run. So if it has drawn
 * random numbers, it puts their stream back, and the next iteration draws them again for good. */
#ifndef ACO_SIM_H
#define ACO_SIM_H

#include "colony.h"
#include "course.h"
#include "environment.h"
#include "measures.h"
#include "schedule.h"

struct aco_sim {
    aco_world world;
    aco_colony *colony;
    aco_schedule schedule;
    aco_environment *environment; /* or NULL */
    aco_measures measures;
    aco_course course;
    bool changed, announced; /* the problem has since the last iteration; the caller knows it */
    bool rule_is_behind;     /* as in aco_sim_rule_is_behind */
    bool stale;              /* the stored costs are from before a change */
    bool draws_due;          /* the next iteration must cost them again, even if a read has */
    int64_t revision;        /* as in aco_sim_revision */
    int shortest;            /* how many paths are, or -1 until they are counted again */
};

/* The colony, with its costs up to date. A user's function can fail, so under one that is left to
 * the caller. */
static inline aco_colony *aco_sim_colony(aco_sim *sim) {
    if (sim->stale && !aco_costing_calls_out(&sim->world.costing)) aco_sim_update_costs(sim);
    return sim->colony;
}

/* Due after any change. */
static inline void aco_sim_note_change(aco_sim *sim) {
    sim->changed = sim->stale = sim->draws_due = true;
    sim->shortest = -1;
    sim->revision++;
}

/* In its place, after a change of weights, arcs or places, which a rule can see. */
static inline void aco_sim_note_new_weights(aco_sim *sim) {
    sim->rule_is_behind = true;
    aco_sim_note_change(sim);
}

/* The vertex whose solution the measures follow, or -1 if lambda-MMAS has no source. */
int aco_sim_followed_vertex(const aco_sim *sim);

/* aco_sim_update_costs for the run itself, before an iteration. */
aco_status aco_sim_settle_costs(aco_sim *sim);
/* Due after a change of the heuristic, which may tell apart vertices that the weights do not. */
void aco_sim_review_likeness(aco_sim *sim);
/* Due after a change of the noise, of the cost function or of the arcs. */
void aco_sim_costs_changed(aco_sim *sim);

/* What is reported of a stored solution. */
static inline aco_cost aco_sim_true_cost(aco_sim *sim, int vertex) {
    const aco_colony *colony = aco_sim_colony(sim);
    if (!sim->world.problem->noises.count) return colony->type->cost(colony, vertex);
    const aco_walk walk = colony->type->stored_walk(colony, vertex);
    const aco_cost seen = colony->type->cost(colony, vertex);
    return walk.length || (sim->world.problem->steps && seen.value < INFINITY)
               ? aco_world_expected_cost(&sim->world, walk)
               : seen;
}

/* Those of the schedule and of the environment. */
aco_status aco_sim_make_due_changes(aco_sim *sim);

#endif
