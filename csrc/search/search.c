#include "search.h"

#include "base/memory.h"
#include "measures.h"
#include "steps.h"

/* ---- Memory ---- */

void aco_solution_clear(aco_solution *solution) {
    if (solution->row != solution->answer) free(solution->row);
    free(solution->answer);
    free(solution->arc);
    *solution = (aco_solution){0};
}

bool aco_solution_init(const aco_search *search, aco_solution *solution) {
    *solution = (aco_solution){.cost = ACO_NO_COST};
    const bool answered = ACO_NEW(solution->answer, search->most_arcs + 1);
    solution->row = solution->answer;
    if (answered && ACO_NEW(solution->arc, search->most_arcs) &&
        (!search->trails.problem->steps || ACO_NEW(solution->row, search->most_arcs + 1)))
        return true;
    aco_solution_clear(solution);
    return false;
}

static bool init_stored(aco_search *search) {
    const aco_rule *rule = search->rule;
    const int kept = rule->keeps ? rule->keeps(search->context.parameter) : 0;
    const int count = ACO_RULES_OWN + kept + search->iterating->stored;
    if (!ACO_NEW(search->stored, count)) return false;
    for (; search->stored_count < count; search->stored_count++)
        if (!aco_solution_init(search, &search->stored[search->stored_count])) return false;
    search->context.best = &search->stored[ACO_BEST];
    search->trails.best = &search->stored[ACO_BEST].cost;
    search->context.recent_best = &search->stored[ACO_RECENT_BEST];
    search->context.kept = search->stored + ACO_RULES_OWN;
    return true;
}

bool aco_search_ensure_ants(aco_search *search, int count) {
    if (count > search->ant_count &&
        !(ACO_RESIZE(search->ants, count) && ACO_RESIZE(search->streams, count) &&
          ACO_RESIZE(search->ranked, count) && ACO_RESIZE(search->batch, count)))
        return false;
    for (; search->ant_count < count; search->ant_count++) {
        if (!aco_solution_init(search, &search->ants[search->ant_count])) return false;
        aco_world_seed(search->colony.world, &search->streams[search->ant_count],
                       search->ant_count);
    }
    return true;
}

static void clear_workspace(const aco_search *search, aco_workspace *space) {
    if (space->own) search->construction->state.unequip(space);
    free(space->open);
    free(space->sums);
}

void aco_search_clear_workspaces(aco_search *search) {
    while (search->workspace_count)
        clear_workspace(search, &search->workspaces[--search->workspace_count]);
}

bool aco_search_ensure_workspaces(aco_search *search, int count) {
    const aco_construction *construction = search->construction;
    const int n = search->trails.problem->vertices;
    if (count > search->workspace_count && !ACO_RESIZE(search->workspaces, count)) return false;
    for (; search->workspace_count < count; search->workspace_count++) {
        aco_workspace *space = &search->workspaces[search->workspace_count];
        memset(space, 0, sizeof *space);
        if (!(ACO_NEW(space->open, n) && ACO_NEW(space->sums, n) &&
              (!construction->state.equip || construction->state.equip(search, space)))) {
            clear_workspace(search, space);
            return false;
        }
        for (int v = 0; v < n; v++) space->open[v] = 1;
    }
    return true;
}

static void free_colony(aco_colony *colony) {
    aco_search *search = (aco_search *)colony;
    if (search->context.state && search->rule->clear) search->rule->clear(&search->context);
    for (int i = 0; i < search->ant_count; i++) aco_solution_clear(&search->ants[i]);
    for (int i = 0; i < search->stored_count; i++) aco_solution_clear(&search->stored[i]);
    aco_search_clear_workspaces(search);
    aco_trails_clear(&search->trails);
    if (search->own) search->construction->state.clear(search);
    free(search->context.state);
    free(search->ants);
    free(search->stored);
    free(search->ranked);
    free(search->batch);
    free(search->options.arc);
    free(search->options.head);
    free(search->options.tau);
    free(search->options.eta);
    free(search->streams);
    free(search->workspaces);
    free(search);
}

/* ---- Reading and writing ---- */

static aco_status tune(aco_colony *colony, const aco_settings *settings) {
    aco_search *search = (aco_search *)colony;
    const aco_settings *old = &colony->settings;
    if (!aco_search_ensure_ants(search, settings->ants)) return ACO_NO_MEMORY;
    if (settings->beta != old->beta) aco_trails_set_beta(&search->trails, settings->beta);
    search->trails.alpha = settings->alpha;
    search->overwritten |= settings->alpha != old->alpha || settings->beta != old->beta ||
                           memcmp(settings->own, old->own, sizeof old->own);
    colony->settings = *settings;
    if (search->rule->tuned) search->rule->tuned(&search->context);
    return ACO_OK;
}

static void reseed(aco_colony *colony) {
    aco_search *search = (aco_search *)colony;
    for (int i = 0; i < search->ant_count; i++)
        aco_world_seed(colony->world, &search->streams[i], i);
}

static void weight_changed(aco_colony *colony, int tail, int head) {
    ((aco_search *)colony)->construction->changes.weight_changed((aco_search *)colony, tail, head);
}

static void all_weights_changed(aco_colony *colony) {
    ((aco_search *)colony)->construction->changes.all_weights_changed((aco_search *)colony);
}

static void reevaluate(aco_colony *colony) {
    aco_search *search = (aco_search *)colony;
    const aco_costing *costing = &colony->world->costing;
    for (aco_solution *each = search->stored; each < search->stored + search->stored_count;
         each++) {
        const bool is_empty_set = search->trails.problem->steps && aco_is_feasible(each);
        if (!each->length && !is_empty_set) continue;
        if (costing->functions.allowed && !aco_steps_allow(search, each) && !costing->failed)
            aco_forget(each);
        else aco_search_cost(search, each, NAN);
    }
}

static void forget(aco_colony *colony) {
    aco_search *search = (aco_search *)colony;
    for (int i = 0; i < search->stored_count; i++) aco_forget(&search->stored[i]);
    search->trails.mean_cost = NAN;
}

/* A row of a problem of choices has every column in order, and can be long. */
static int trail_of(const aco_trails *trails, int tail, int head) {
    return trails->problem->steps ? trails->first[tail] + head
                                  : aco_trails_find(trails, tail, head);
}

static double pheromone(const aco_colony *colony, int tail, int head) {
    const aco_search *search = (const aco_search *)colony;
    const aco_trails *trails = &search->trails;
    const int arc = trails->symmetric ? aco_trails_find_either(trails, tail, head)
                                      : trail_of(trails, tail, head);
    return trails->tau[arc < 0 ? trails->arcs : arc] / aco_search_scale(search);
}

static aco_status set_pheromone(aco_colony *colony, int tail, int head, double value) {
    aco_search *search = (aco_search *)colony;
    aco_trails *trails = &search->trails;
    const double tau = value * aco_search_scale(search);
    if (tau < 0 && !trails->exponential) return ACO_NEGATIVE_PHEROMONE;
    if (fabs(tau) > 1 / ACO_LEAST_TAU || tau / aco_search_scale(search) != value)
        return ACO_PHEROMONE_OFF_SCALE;
    int arc = trail_of(trails, tail, head);
    const int twin = arc >= 0 && trails->symmetric ? trails->twin[arc] : arc;
    if (trails->spare && !(twin >= 0 && trails->set[arc] && trails->set[twin])) {
        aco_status status = search->construction->lending.keep_trail(search, tail, head);
        if (status) return status;
        arc = aco_trails_find(trails, tail, head);
    }
    aco_trails_write(trails, arc, tau);
    aco_trails_reweigh(trails, tail, arc);
    if (trails->twin[arc] >= 0) aco_trails_reweigh(trails, head, trails->twin[arc]);
    if (search->rule->overwritten) search->rule->overwritten(&search->context, arc);
    return ACO_OK;
}

static aco_status rescale(aco_colony *colony, double factor, double low, double high) {
    aco_search *search = (aco_search *)colony;
    aco_trails *trails = &search->trails;
    low *= aco_search_scale(search);
    high *= aco_search_scale(search);
    if (high < 0 && !trails->exponential) return ACO_NEGATIVE_PHEROMONE;
    if (low > 1 / ACO_LEAST_TAU || high < -1 / ACO_LEAST_TAU) return ACO_PHEROMONE_OFF_SCALE;
    if (!trails->exponential) low = aco_min(aco_max(low, ACO_LEAST_TAU), high);
    for (int a = 0; a <= trails->arcs; a++)
        trails->tau[a] = aco_clamp(trails->tau[a] * factor, low, high);
    search->overwritten = true;
    return ACO_OK;
}

static double branching(const aco_colony *colony) {
    const aco_trails *trails = &((const aco_search *)colony)->trails;
    return aco_branching(trails->tau, trails->first, trails->rows, trails->spare);
}

static aco_walk stored_walk(const aco_colony *colony, int vertex) {
    (void)vertex;
    const aco_solution *best = ((const aco_search *)colony)->context.best;
    const bool is_given = colony->world->costing.functions.cost && colony->world->problem->steps;
    return (aco_walk){best->answer, best->arc, best->length, is_given ? best->given : NAN};
}

static aco_cost cost(const aco_colony *colony, int vertex) {
    (void)vertex;
    return ((const aco_search *)colony)->context.best->cost;
}

static int solution(const aco_colony *colony, int vertex, int *vertices, int capacity) {
    (void)vertex;
    const aco_search *search = (const aco_search *)colony;
    if (!aco_is_feasible(search->context.best)) return 0;
    return search->construction->list(search, search->context.best, vertices, capacity);
}

static aco_path_start path_start(const aco_colony *colony, int vertex) {
    const aco_solution *best = ((const aco_search *)colony)->context.best;
    if (!aco_is_feasible(best) || !best->length) return (aco_path_start){.head = -1};
    const int head = best->answer[1];
    return (aco_path_start){head, cost(colony, vertex).value,
                            pheromone(colony, best->answer[0], head)};
}

static const aco_colony_type SEARCH = {
    .free = free_colony,
    .iterate = aco_search_iterate,
    .tune = tune,
    .reseed = reseed,
    .weight_changed = weight_changed,
    .all_weights_changed = all_weights_changed,
    .reevaluate = reevaluate,
    .pheromone = pheromone,
    .set_pheromone = set_pheromone,
    .rescale = rescale,
    .branching = branching,
    .cost = cost,
    .solution = solution,
    .path_start = path_start,
    .stored_walk = stored_walk,
    .forget = forget,
    .reserve = aco_search_reserve,
    .reshaped = aco_search_reshaped,
    .moved = aco_search_moved,
    .transfer = aco_search_transfer,
};

aco_search *aco_as_search(aco_colony *colony) {
    return colony->type == &SEARCH ? (aco_search *)colony : NULL;
}

/* ---- Starting ---- */

static bool start_trails(aco_search *search) {
    aco_trails *trails = &search->trails;
    const aco_rule *rule = search->rule;
    aco_trails_measure(trails);
    if (!search->construction->find_greedy_cost(search)) return false;
    for (int a = 0; a <= trails->arcs; a++) {
        double tau =
            rule->initial(&search->context, a < trails->arcs ? trails->weight[a] : INFINITY);
        trails->tau[a] =
            trails->exponential ? tau : aco_clamp(tau, ACO_LEAST_TAU, 1 / ACO_LEAST_TAU);
    }
    aco_trails_set_beta(trails, search->colony.settings.beta);
    if (!(search->context.state = aco_zeroed(rule->state_size, 1))) return false;
    if (rule->start && !rule->start(&search->context)) return false;
    aco_trails_refresh(trails);
    return true;
}

aco_colony *aco_search_new(aco_world *world, const aco_settings *settings) {
    aco_search *search;
    if (!ACO_NEW(search, 1)) return NULL;
    search->colony = (aco_colony){.type = &SEARCH, .world = world, .settings = *settings};
    search->construction = world->problem->type->construction;
    search->rule = settings->rule;
    search->trails = (aco_trails){.problem = world->problem,
                                  .alpha = settings->alpha,
                                  .exponential = search->rule->traits.exponential,
                                  .reserved = -1,
                                  .mean_cost = NAN,
                                  .note_size = search->rule->note_size,
                                  .row_note_size = search->rule->row_note_size};
    search->context = (aco_context){.search = search,
                                    .trails = &search->trails,
                                    .settings = &search->colony.settings,
                                    .parameter = search->colony.settings.own,
                                    .statistic = search->colony.statistics.own};
    search->iterating = &aco_building;
    /* A step weighs a whole row, and local search costs about four steps for each city. */
    search->step_work = settings->local_search ? 16 : 4;
    search->pooled = settings->local_search != ACO_NO_SEARCH;
    if (search->construction->lay_out(search) && start_trails(search) && init_stored(search) &&
        aco_search_ensure_ants(search, settings->ants))
        return &search->colony;
    free_colony(&search->colony);
    return NULL;
}
