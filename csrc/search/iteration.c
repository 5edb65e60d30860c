/* One iteration of a search: the ants walk, the best are kept, and the rule learns from them. */
#include "base/memory.h"
#include "steps.h"

static const double RECENT_ANTS = 100; /* as in aco_trails.mean_cost */

/* The ants that a worker can walk at once, and so its number of workspaces. */
static int ants_at_once(const aco_search *search) {
    const aco_settings *settings = &search->colony.settings;
    return search->construction->ants.walk_pair && !settings->local_search && !settings->focus ? 2
                                                                                               : 1;
}

static aco_workspace *workspace_of(const aco_search *search, int worker) {
    return &search->workspaces[worker * ants_at_once(search)];
}

/* Only the calling thread can draw noise or ask a user, so it does that once all ants have walked.
 * Until then an ant has its walk's sum in place of a cost. */
static bool costs_come_later(const aco_search *search) {
    return search->colony.world->costing.special && !search->rule->after_arrival &&
           !aco_costs_neighbours(search);
}

static void arrive(const aco_search *search, aco_solution *ant, double sum) {
    if (costs_come_later(search)) ant->cost = (aco_cost){sum, 0};
    else aco_search_cost(search, ant, sum);
}

static void cost_in_one_batch(aco_search *search) {
    aco_solution *end = search->ants + search->colony.settings.ants;
    aco_ant *next = search->batch;
    for (const aco_solution *ant = search->ants; ant < end; ant++)
        if (!isinf(ant->cost.value)) *next++ = (aco_ant){0, ant->length, ant->answer};
    if (next > search->batch)
        aco_world_ask_costs(search->colony.world, search->batch, (int)(next - search->batch));
    next = search->batch;
    for (aco_solution *ant = search->ants; ant < end; ant++)
        if (!isinf(ant->cost.value)) aco_search_cost(search, ant, next++->cost);
}

static void cost_in_turn(aco_search *search) {
    aco_world *world = search->colony.world;
    for (int i = 0; i < search->colony.settings.ants; i++) {
        aco_solution *ant = &search->ants[i];
        if (i && world->costing.functions.cost && aco_watch_check(&world->pool.watch, 0))
            ant->cost = ACO_NO_COST;
        if (!isinf(ant->cost.value)) aco_search_cost(search, ant, ant->cost.value);
    }
}

static bool walks_the_offer(const aco_search *search, int index) {
    return index == 0 && search->offered && aco_is_feasible(search->context.best);
}

/* Returns its sum, as in aco_walk. */
static double walk(aco_search *search, aco_workspace *space, int index) {
    const aco_rule *rule = search->rule;
    aco_solution *ant = &search->ants[index];
    aco_stream *stream = &search->streams[index];
    if (walks_the_offer(search, index)) {
        aco_copy_solution(ant, search->context.best);
        if (search->construction->lending.trace) search->construction->lending.trace(search, ant);
        return NAN;
    }
    /* Explorers come with rules that have no heuristic, which leaves 1 on each arc that is open. */
    bool explorer = rule->explores && rule->explores(&search->context, stream);
    const double *attraction = explorer ? search->trails.heuristic : search->trails.attraction;
    return search->construction->walk(search, space, stream, attraction, ant);
}

/* A tour with a missing edge has, and local search may yet repair it. */
static bool has_arrived(const aco_search *search, double sum) {
    return !isinf(sum) || search->trails.problem->complete;
}

static void send_ant(aco_search *search, int worker, int index) {
    const aco_rule *rule = search->rule;
    aco_workspace *space = workspace_of(search, worker);
    aco_solution *ant = &search->ants[index];
    double sum = walk(search, space, index);
    space->steps += ant->length;
    if (rule->after_walk) rule->after_walk(&search->context, ant);
    const bool by_neighbours = aco_costs_neighbours(search);
    if (search->colony.settings.local_search && search->construction->ants.improve &&
        !by_neighbours) {
        search->construction->ants.improve(search, space, ant, worker);
        sum = NAN;
    }
    if (search->colony.settings.hooks.improve && has_arrived(search, sum))
        sum = aco_search_ask_improvement(search, ant);
    arrive(search, ant, sum);
    if (by_neighbours && ant->length)
        aco_search_neighbours(search, space, &search->streams[index], ant, worker);
}

static bool has_ant_hooks(const aco_search *search) {
    return search->colony.settings.hooks.choose || search->colony.settings.hooks.improve;
}

static bool calls_out(const aco_search *search) {
    return aco_costing_calls_out(&search->colony.world->costing) || has_ant_hooks(search);
}

/* An iteration that is cut short still sends its first ant, so that there is a solution. */
static bool skips_ant(aco_search *search, int worker, int index, int64_t *next_check) {
    aco_watch *watch = &search->colony.world->pool.watch;
    search->ants[index].cost = ACO_NO_COST;
    int64_t work = workspace_of(search, worker)->steps + index;
    if (index == 0 || (work < *next_check && !aco_watch_cut(watch))) return false;
    /* A step here can be far dearer than a plain one, and a user's function can take any time. */
    *next_check = calls_out(search) ? 0 : work + ACO_WATCH_STEPS / 64;
    return aco_watch_check(watch, worker);
}

static void send_pair(aco_search *search, int worker, int index) {
    aco_workspace *spaces = workspace_of(search, worker);
    aco_solution *ants = &search->ants[index];
    double sums[2];
    search->construction->ants.walk_pair(search, spaces, &search->streams[index], ants, sums);
    for (int i = 0; i < 2; i++) arrive(search, &ants[i], sums[i]);
    spaces->steps += 2 * ants->length;
}

static void send_independent_ants(void *context, int worker, int begin, int end) {
    int64_t next_check = 0;
    for (int i = begin; i < end; i++) {
        if (skips_ant(context, worker, i, &next_check)) continue;
        if (ants_at_once(context) == 2 && i + 1 < end && !walks_the_offer(context, i))
            send_pair(context, worker, i++);
        else send_ant(context, worker, i);
    }
}

static aco_status send_ants_in_turn(aco_search *search) {
    int64_t next_check = 0;
    for (int i = 0; i < search->colony.settings.ants; i++) {
        if (skips_ant(search, 0, i, &next_check)) continue;
        send_ant(search, 0, i);
        aco_solution *ant = &search->ants[i];
        if (!search->rule->after_arrival || search->colony.settings.hooks.updates ||
            !aco_is_feasible(ant))
            continue;
        if (search->construction->lending.trace) search->construction->lending.trace(search, ant);
        if (!search->rule->after_arrival(&search->context, ant)) return ACO_NO_MEMORY;
    }
    return ACO_OK;
}

int64_t aco_search_count_steps(aco_search *search) {
    int64_t steps = 0;
    for (int i = 0; i < search->workspace_count; i++) {
        steps += search->workspaces[i].steps;
        search->neighbours += search->workspaces[i].neighbours;
        search->workspaces[i].steps = search->workspaces[i].neighbours = 0;
    }
    search->colony.world->counters.steps += steps;
    return steps;
}

static aco_status send_ants(aco_search *search) {
    const aco_rule *rule = search->rule;
    aco_world *world = search->colony.world;
    const int ants = search->colony.settings.ants;
    const bool later = costs_come_later(search);
    const bool in_turn = rule->explores || rule->after_walk || rule->after_arrival ||
                         (world->costing.special && !later) || world->costing.functions.allowed ||
                         has_ant_hooks(search);
    aco_status status = ACO_OK;
    if (in_turn) status = send_ants_in_turn(search);
    else if (search->pooled)
        status = aco_pool_run(&world->pool, ants, send_independent_ants, search);
    else send_independent_ants(search, 0, 0, ants);
    if (later && !status)
        (world->costing.functions.batch ? cost_in_one_batch : cost_in_turn)(search);

    const int64_t work = aco_search_count_steps(search) * search->step_work;
    search->pooled = !in_turn && work >= ACO_POOL_WORTHWHILE;
    return status;
}

/* For costs whose sum overflows. */
static double huge_mean(const aco_search *search, int feasible) {
    double mean = 0;
    for (int i = 0; i < search->colony.settings.ants; i++)
        if (aco_is_feasible(&search->ants[i])) mean += search->ants[i].cost.value / feasible;
    return aco_clamp(mean, -DBL_MAX, DBL_MAX);
}

/* Notes what the walks cost, and finds the best solution among them, which has no loops. Of equals
 * that is the first, and so a random one. */
aco_solution *aco_search_survey(aco_search *search) {
    const bool loops = search->rule->traits.revisits && search->construction->ants.straighten;
    aco_solution *best = search->ants;
    double least = INFINITY, total = 0;
    int feasible = 0;
    for (aco_solution *ant = best; ant < search->ants + search->colony.settings.ants; ant++) {
        if (!aco_is_feasible(ant)) continue;
        least = aco_min(least, ant->cost.value);
        total += ant->cost.value;
        feasible++;
        if (loops) {
            search->construction->ants.straighten(search->workspaces, ant);
            aco_search_cost(search, ant, NAN);
        }
        if (aco_shorter(ant->cost, best->cost)) best = ant;
    }
    aco_trails *trails = &search->trails;
    const double mean = !feasible         ? INFINITY
                        : isfinite(total) ? total / feasible
                                          : huge_mean(search, feasible);
    search->colony.statistics.iteration_cost =
        aco_signed(trails->problem, loops ? least : best->cost.value);
    search->colony.statistics.mean_cost = aco_signed(trails->problem, mean);
    if (trails->problem->steps && feasible) {
        const double share = aco_min(1, feasible / RECENT_ANTS), old = trails->mean_cost;
        trails->mean_cost =
            isnan(old) ? mean : aco_clamp((1 - share) * old + share * mean, -DBL_MAX, DBL_MAX);
    }
    return best;
}

/* Trails change hands, so the arcs of a solution are looked up just before a rule reads them. */
static void trace_all(aco_search *search, aco_solution *iteration_best) {
    const aco_construction *construction = search->construction;
    if (aco_is_feasible(iteration_best)) construction->lending.follow(search, iteration_best);
    if (!search->rule->after_iteration) return;
    for (int i = 0; search->rule->every_ant && i < search->colony.settings.ants; i++)
        construction->lending.trace(search, &search->ants[i]);
    construction->lending.trace(search, iteration_best);
    for (int i = 0; i < search->stored_count; i++)
        construction->lending.trace(search, &search->stored[i]);
}

static void follow_overwriting(aco_search *search) {
    for (int a = 0; search->rule->overwritten && a < search->trails.arcs; a++)
        search->rule->overwritten(&search->context, a);
    aco_trails_refresh(&search->trails);
    search->overwritten = false;
}

void aco_search_count_ants(aco_search *search) {
    search->colony.world->counters.evaluations += search->colony.settings.ants + search->neighbours;
    search->walked = search->colony.settings.ants;
    search->ranked_count = -1;
    search->offered = false;
}

aco_status aco_search_build(aco_search *search, bool *updated) {
    const aco_world *world = search->colony.world;
    const int workers = search->pooled ? world->pool.threads : 1;
    if (!aco_search_ensure_workspaces(search, workers * ants_at_once(search))) return ACO_NO_MEMORY;
    if (search->colony.settings.hooks.choose && !aco_search_reserve_options(search))
        return ACO_NO_MEMORY;
    const aco_status status = send_ants(search);
    if (status) return status;
    aco_solution *iteration_best = aco_search_survey(search);
    *updated = aco_keep_if_shorter(&search->stored[ACO_BEST], iteration_best);
    if (aco_watch_cut(&world->pool.watch)) {
        search->colony.world->counters.evaluations += search->neighbours; /* which may be many */
        return ACO_OK;
    }

    aco_search_count_ants(search);
    aco_context *context = &search->context;
    context->stream = search->streams;
    context->ants = search->ants;
    context->iteration_best = iteration_best;
    context->recent_best_improved = aco_keep_if_shorter(context->recent_best, iteration_best);
    if (search->construction->lending.trace) trace_all(search, iteration_best);
    if (!search->rule->after_iteration || search->colony.settings.hooks.updates) return ACO_OK;
    return search->rule->after_iteration(context) ? ACO_OK : ACO_NO_MEMORY;
}

static aco_status renew_and_build(aco_search *search, bool *updated) {
    const aco_construction *construction = search->construction;
    const aco_status status =
        construction->lending.renew ? construction->lending.renew(search) : ACO_OK;
    return status ? status : aco_search_build(search, updated);
}

const aco_iterating aco_building = {.iterate = renew_and_build};

aco_status aco_search_iterate(aco_colony *colony, bool *updated) {
    aco_search *search = (aco_search *)colony;
    search->walked = search->ranked_count = 0;
    search->neighbours = 0;
    if (search->overwritten) follow_overwriting(search);
    const bool offered = search->offered; /* the caller hears of that with this iteration */
    const aco_status status = search->iterating->iterate(search, updated);
    *updated |= offered;
    return status;
}

const aco_solution *aco_search_ant(aco_search *search, int index) {
    if (search->iterating->write_ant && !search->ants[index].length)
        search->iterating->write_ant(search, index);
    return &search->ants[index];
}

void aco_retrace(const aco_context *context, const aco_solution *solution, aco_visitor visit,
                 double weight) {
    context->search->construction->retrace(context->search, solution, visit, weight);
}
