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

static void transfer(aco_colony *colony, aco_archive *archive) {
    aco_mmas *mmas = (aco_mmas *)colony;
    aco_mmas_transfer(mmas, archive);
    for (int v = 1; v < mmas->vertices; v++)
        aco_archive_require(archive, mmas->best[v].length || mmas->best[v].cost.value == INFINITY);
    aco_sharing_transfer_streams((aco_sharing *)colony, archive);
}

static aco_colony *new_colony(aco_world *world, const aco_settings *settings) {
    aco_sharing *sharing = aco_sharing_new(world, settings);
    if (!sharing) return NULL;
    sharing->take_offers = take_offers;
    sharing->mmas.type.transfer = transfer;
    return &sharing->mmas.colony;
}

const aco_rule aco_suffixes = {
    .traits = {.name = "suffixes",
               .parameters = ACO_MMAS_PARAMETERS,
               .all_paths = true,
               .negative_weights = true,
               .plain_costs = true},
    .new_colony = new_colony,
};
