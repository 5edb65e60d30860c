/* Sharing by suffixes: ants walk to the destination, and each vertex keeps a whole path. */
#include "sharing.h"

static bool take_offers(aco_sharing *sharing, bool *updated) {
    aco_mmas *mmas = &sharing->mmas;
    bool enough_memory = true;
    for (int v = 1; v < mmas->vertices; v++) {
        aco_offer *offer = &sharing->offers[v].cheapest;
        if (!offer->length) continue;
        aco_path path = {.arcs = mmas->walkers[offer->worker].kept.arcs + offer->place,
                         .length = offer->length};
        offer->length = 0;
        aco_mmas_cost_again(mmas, &path); /* summed from its start, as it will be after a change */
        if (aco_path_assign(&mmas->best[v], &path)) *updated = true;
        else enough_memory = false;
    }
    for (int i = 0; i < mmas->walker_count; i++) mmas->walkers[i].kept.count = 0;
    return enough_memory;
}

static aco_status iterate(aco_colony *colony, bool *updated) {
    return aco_sharing_iterate((aco_sharing *)colony, take_offers, updated);
}

static void transfer(aco_colony *colony, aco_archive *archive) {
    aco_mmas *mmas = (aco_mmas *)colony;
    aco_mmas_transfer(mmas, archive);
    for (int v = 1; v < mmas->vertices; v++)
        aco_archive_require(archive, mmas->best[v].length || mmas->best[v].cost.value == INFINITY);
    aco_sharing_transfer_streams((aco_sharing *)colony, archive);
}

static const aco_colony_type SUFFIXES = {
    .free = aco_sharing_free,
    .iterate = iterate,
    .tune = aco_mmas_tune,
    .reseed = aco_sharing_reseed,
    .reevaluate = aco_mmas_cost_all_again,
    .pheromone = aco_mmas_pheromone,
    .set_pheromone = aco_mmas_set_pheromone,
    .rescale = aco_mmas_rescale,
    .branching = aco_mmas_branching,
    .cost = aco_mmas_cost,
    .solution = aco_mmas_solution,
    .path_start = aco_mmas_path_start,
    .reserve = aco_sharing_reserve,
    .reshaped = aco_mmas_reshaped,
    .transfer = transfer,
};

static aco_colony *new_colony(aco_world *world, const aco_settings *settings) {
    return (aco_colony *)aco_sharing_new(&SUFFIXES, world, settings);
}

const aco_rule aco_suffixes = {
    .traits = {.name = "suffixes",
               .parameters = ACO_MMAS_PARAMETERS,
               .all_paths = true,
               .negative_weights = true,
               .plain_costs = true},
    .new_colony = new_colony,
};
