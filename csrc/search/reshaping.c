/* A search follows its problem to another shape. */
#include "base/memory.h"
#include "flights.h"
#include "search.h"

static bool resize(aco_solution *solution, int most_arcs) {
    if (!ACO_RESIZE(solution->answer, most_arcs + 1)) return false;
    solution->row = solution->answer;
    return ACO_RESIZE(solution->arc, most_arcs);
}

static int most_arcs_with(const aco_search *search, int vertices) {
    return search->most_arcs / search->trails.rows * vertices;
}

bool aco_search_reserve(aco_colony *colony, int vertices, int arcs) {
    aco_search *search = (aco_search *)colony;
    if (!aco_trails_reserve(&search->trails, vertices, arcs)) return false;
    if (vertices == search->trails.rows) return true;
    const int most_arcs = most_arcs_with(search, vertices);
    aco_search_clear_workspaces(search);
    for (int i = 0; i < search->ant_count; i++)
        if (!resize(&search->ants[i], most_arcs)) return false;
    for (int i = 0; i < search->stored_count; i++)
        if (!resize(&search->stored[i], most_arcs)) return false;
    return true;
}

void aco_search_reshaped(aco_colony *colony, aco_reshaping change) {
    aco_search *search = (aco_search *)colony;
    const aco_rule *rule = search->rule;
    if (!change.arcs) search->most_arcs = most_arcs_with(search, search->trails.rows + 1);
    if (change.arcs < 0 && rule->removed) rule->removed(&search->context, change.arc);
    aco_trails_reshape(&search->trails, change);
    if (change.arcs < 0) aco_flights_drop_stranded(search);
    if (change.arcs > 0 && rule->reassigned) rule->reassigned(&search->context, change.arc);
    search->overwritten = true;
    for (aco_solution *kept = search->stored; kept < search->stored + search->stored_count; kept++)
        if (kept->length && !search->construction->look_up(search, NULL, kept)) aco_forget(kept);
}

void aco_search_moved(aco_colony *colony, aco_moves moves) {
    aco_search *search = (aco_search *)colony;
    search->construction->changes.moved(search, moves);
    search->construction->changes.all_weights_changed(search);
}
