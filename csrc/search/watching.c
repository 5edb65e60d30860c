/* What a picture shows of a search's ants. Nothing here changes the run, or what a save holds. */
#include "search.h"
#include "sim.h"

int aco_sim_count_walks(aco_sim *sim) {
    const aco_search *search = aco_as_search(sim->colony);
    return search ? search->walked : 0;
}

aco_ant aco_sim_walk(aco_sim *sim, int index) {
    const aco_solution *ant = aco_search_ant(aco_as_search(sim->colony), index);
    return (aco_ant){ant->cost.value, ant->length + 1, ant->answer};
}

/* Adds `share` times the probabilities of aco_search_choose to `odds`. */
static void add_odds(const double *attraction, int count, double q0, double share, double *odds) {
    double total = 0;
    int best = 0;
    for (int i = 0; i < count; i++) {
        total += attraction[i];
        if (attraction[i] > attraction[best]) best = i;
    }
    if (total == 0) return;
    for (int i = 0; i < count; i++) odds[i] += share * (1 - q0) * (attraction[i] / total);
    odds[best] += share * q0;
}

aco_status aco_sim_choices(aco_sim *sim, int tail, int *heads, double *odds, int *count) {
    aco_search *search = aco_as_search(sim->colony);
    if (!search) return ACO_NO_SEARCH_COLONY;
    if (!aco_search_ensure_workspaces(search, 1)) return ACO_NO_MEMORY;
    const aco_trails *trails = &search->trails;
    const aco_rule *rule = search->rule;
    const int begin = trails->first[tail], width = trails->first[tail + 1] - trails->spare - begin;
    const int barred = aco_search_is_editing(search) ? -1 : trails->reserved;
    const double q0 = search->colony.settings.q0;
    const double explorers = rule->explorer_odds ? rule->explorer_odds(&search->context) : 0;

    /* The stored attractions lag behind pheromones that were set from outside. */
    double *row = search->workspaces->sums;
    aco_trails_attractions(trails, tail, row);
    for (int i = 0; i < width; i++) {
        heads[i] = trails->head[begin + i];
        odds[i] = 0;
        row[i] *= heads[i] != barred;
    }
    add_odds(row, width, q0, 1 - explorers, odds);
    for (int i = 0; i < width; i++) row[i] = trails->heuristic[begin + i] * (heads[i] != barred);
    add_odds(row, width, q0, explorers, odds);

    *count = width;
    if (search->construction->ants.amend_choices)
        *count = search->construction->ants.amend_choices(search, search->workspaces, tail, heads,
                                                          odds, width);
    return ACO_OK;
}
