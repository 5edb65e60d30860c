/* What a user's rule sees of a search, and does to it, between iterations. */
#include "base/memory.h"
#include "search.h"
#include "sim.h"

static aco_search *search_of(aco_sim *sim) { return aco_as_search(aco_sim_colony(sim)); }

/* ---- Ants ---- */

int aco_sim_rank_ants(aco_sim *sim) {
    aco_search *search = search_of(sim);
    if (!search) return 0;
    if (search->ranked_count < 0) {
        search->ranked_count = 0;
        for (int i = 0; i < search->walked; i++)
            if (aco_is_feasible(&search->ants[i]))
                search->ranked[search->ranked_count++] =
                    (aco_ranked){search->ants[i].cost.value, i};
        qsort(search->ranked, (size_t)search->ranked_count, sizeof *search->ranked, aco_by_rank);
    }
    return search->ranked_count;
}

aco_ant aco_sim_ant(aco_sim *sim, int rank) {
    aco_search *search = search_of(sim);
    if (!search || rank > aco_sim_rank_ants(sim)) return (aco_ant){INFINITY, 0, NULL};
    const aco_problem *problem = sim->world.problem;
    const aco_solution *ant =
        rank ? aco_search_ant(search, search->ranked[rank - 1].ant) : search->context.best;
    const int count = aco_is_feasible(ant) ? aco_answer_size(problem, ant->length) : 0;
    return (aco_ant){aco_signed(problem, ant->cost.value), count, ant->answer};
}

double aco_sim_quality(aco_sim *sim, double cost) {
    const aco_trails *trails = &search_of(sim)->trails;
    return aco_quality_of(trails, aco_signed(trails->problem, cost)) / trails->unit;
}

bool aco_sim_edits(const aco_sim *sim) {
    const aco_search *search = aco_as_search(sim->colony);
    return search && aco_search_is_editing(search);
}

double aco_sim_greedy_cost(aco_sim *sim) {
    const aco_search *search = search_of(sim);
    return search ? aco_signed(sim->world.problem, search->trails.greedy_cost) : NAN;
}

/* ---- Trails ---- */

static aco_status writable(aco_search *search) {
    if (!search) return ACO_NO_SEARCH_COLONY;
    return search->rule->traits.derived ? ACO_DERIVED_PHEROMONE : ACO_OK;
}

aco_status aco_sim_deposit(aco_sim *sim, const int *vertices, int count, double amount) {
    aco_search *search = search_of(sim);
    aco_status status = writable(search);
    if (!status && search->iterating->before_deposit)
        status = search->iterating->before_deposit(search);
    if (status) return status;
    aco_trails *trails = &search->trails;
    const double least = trails->exponential ? -INFINITY : 0;
    amount *= aco_search_scale(search);
    if (fabs(amount) > 1 / ACO_LEAST_TAU) return ACO_PHEROMONE_OFF_SCALE;
    for (int i = 0; amount < 0 && i < count; i++) {
        const int arc = search->construction->arc_of(trails, vertices, count, i);
        if (arc >= 0 && trails->tau[arc] * (1 + 1e-9) + amount < least)
            return ACO_NEGATIVE_PHEROMONE;
    }
    for (int i = 0; i < count; i++) {
        const int arc = search->construction->arc_of(trails, vertices, count, i);
        if (arc >= 0) aco_trails_write(trails, arc, aco_max(least, trails->tau[arc] + amount));
    }
    search->overwritten = true;
    return ACO_OK;
}

/* Where only some edges have trails, the background is the first, and unused arcs share it. */
int aco_sim_number_trails(aco_sim *sim, int *numbers) {
    const aco_trails *trails = &search_of(sim)->trails;
    int count = trails->spare > 0;
    if (!numbers) return trails->arcs;
    for (int v = 0; v < trails->rows; v++)
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
            const bool used = !trails->spare || trails->head[a] != v,
                       second = (unsigned)trails->twin[a] < (unsigned)a;
            numbers[a] = count * used;
            numbers[a] = numbers[second ? trails->twin[a] : a];
            count += used & !second;
        }
    return count;
}

void aco_sim_trails(aco_sim *sim, const int *numbers, double *values) {
    const aco_search *search = search_of(sim);
    const aco_trails *trails = &search->trails;
    const double scale = aco_search_scale(search);
    for (int a = 0; a < trails->arcs; a++) values[numbers[a]] = trails->tau[a] / scale;
    if (trails->spare) values[0] = trails->tau[trails->arcs] / scale;
}

aco_status aco_sim_set_trails(aco_sim *sim, const int *numbers, const double *values, int count) {
    aco_search *search = search_of(sim);
    aco_status status = writable(search);
    if (status || !count) return status;
    aco_trails *trails = &search->trails;
    const double scale = aco_search_scale(search), most = 1 / ACO_LEAST_TAU / scale;
    const double floor = trails->exponential ? -INFINITY : ACO_LEAST_TAU;
    double least = INFINITY;
    for (int i = 0; i < count; i++) {
        if (trails->exponential ? isnan(values[i]) : !(values[i] >= 0))
            return ACO_NEGATIVE_PHEROMONE;
        if (!(fabs(values[i]) <= most && isfinite(values[i]))) return ACO_PHEROMONE_OFF_SCALE;
        least = aco_min(least, values[i]);
    }
    for (int a = 0; a < trails->arcs; a++)
        trails->tau[a] = aco_max(values[numbers[a]] * scale, floor);
    trails->tau[trails->arcs] = aco_max((trails->spare ? values[0] : least) * scale, floor);
    search->overwritten = true;
    return ACO_OK;
}

int aco_sim_trails_along(aco_sim *sim, const int *numbers, const int *vertices, int count,
                         int *found) {
    const aco_search *search = search_of(sim);
    const aco_trails *trails = &search->trails;
    int length = 0;
    for (int i = 0; i < count; i++) {
        const int arc = search->construction->arc_of(trails, vertices, count, i);
        if (arc >= 0) found[length++] = numbers[arc];
    }
    return length;
}

int aco_sim_own_trails(aco_sim *sim, int *tails, int *heads, double *values, double *others) {
    const aco_search *search = search_of(sim);
    const aco_trails *trails = &search->trails;
    const double scale = aco_search_scale(search);
    int count = 0;
    *others = trails->tau[trails->arcs] / scale;
    for (int v = 0; v < trails->rows; v++)
        for (int a = trails->first[v]; a < trails->first[v + 1]; a++) {
            const int ends[] = {v, trails->head[a]};
            const int ways = ends[1] == v ? 0 : 1 + (trails->symmetric && trails->twin[a] < 0);
            for (int way = 0; tails && way < ways; way++) {
                tails[count + way] = ends[way];
                heads[count + way] = ends[1 - way];
                values[count + way] = trails->tau[a] / scale;
            }
            count += ways;
        }
    return count;
}

/* ---- The heuristic ---- */

aco_status aco_sim_set_heuristic(aco_sim *sim, const double *values) {
    aco_problem *problem = sim->world.problem;
    aco_search *search = search_of(sim);
    double *copy = NULL;
    if (values && !ACO_NEW(copy, problem->arcs)) return ACO_NO_MEMORY;
    if (values) ACO_COPY(copy, values, problem->arcs);
    free(problem->heuristic);
    problem->heuristic = copy;
    aco_sim_review_likeness(sim);
    if (!search) return ACO_OK;
    aco_trails_set_beta(&search->trails, search->trails.beta);
    search->overwritten = true;
    return ACO_OK;
}
