/* Saving a simulation, and loading it again. Each part transfers itself: see base/archive.h. */
#include "sim.h"

static void transfer_world(aco_world *world, aco_archive *archive) {
    aco_counters *counters = &world->counters;
    aco_archive_word(archive, &world->family);
    aco_archive_int64(archive, &counters->iteration, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &counters->evaluations, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &counters->steps, 0, ACO_MOST_COUNTED);
    aco_archive_int64(archive, &counters->last_update, 0, counters->iteration);
    aco_stream_transfer(&world->costing.stream, archive);
}

static void transfer_statistics(aco_colony *colony, const aco_traits *traits,
                                aco_archive *archive) {
    aco_archive_any_real(archive, &colony->statistics.iteration_cost);
    aco_archive_any_real(archive, &colony->statistics.mean_cost);
    for (int i = 0; i < ACO_MOST_STATISTICS && traits->statistics[i]; i++)
        aco_archive_any_real(archive, &colony->statistics.own[i]);
}

/* All but the problem, whose weights a colony needs before it can start. */
static void transfer_rest(aco_sim *sim, aco_archive *archive) {
    const aco_traits *traits = aco_sim_traits(sim);
    transfer_world(&sim->world, archive);
    aco_schedule_transfer(&sim->schedule, sim->world.problem, archive);
    aco_archive_require(archive, traits->negative_weights || !sim->schedule.negative);
    aco_environment_transfer(&sim->environment, sim->world.problem, archive);
    aco_measures_transfer(&sim->measures, archive);
    aco_archive_flag(archive, &sim->changed);
    aco_archive_flag(archive, &sim->announced);
    aco_archive_flag(archive, &sim->draws_due);
    if (archive->loading) sim->stale = sim->draws_due;
    transfer_statistics(sim->colony, traits, archive);
    sim->colony->type->transfer(sim->colony, archive);
}

size_t aco_sim_save(aco_sim *sim, void *bytes, size_t capacity) {
    aco_archive archive = {.target = bytes, .size = capacity};
    aco_problem *problem = sim->world.problem;
    if (!sim->world.costing.special) aco_sim_update_costs(sim);
    aco_problem_transfer(problem, &archive);
    transfer_rest(sim, &archive);
    return archive.at;
}

aco_status aco_sim_load(aco_sim *sim, const aco_algorithm *algorithm, const void *bytes,
                        size_t size) {
    aco_archive archive = {.loading = true, .source = bytes, .size = size};
    aco_problem *problem = sim->world.problem;
    aco_problem_transfer(problem, &archive);
    if (!aco_archive_allocated(&archive,
                               aco_costing_reserve(&sim->world.costing, problem->vertices)))
        return archive.status;
    aco_sim_costs_changed(sim);
    aco_status status = aco_sim_start(sim, algorithm);
    if (status)
        return status == ACO_NEGATIVE_WEIGHT || status == ACO_PLAIN_COSTS ? ACO_DAMAGED : status;
    transfer_rest(sim, &archive);
    aco_archive_require(&archive, archive.at == size);
    return archive.status;
}
