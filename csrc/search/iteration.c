/* One iteration of a search: the ants walk, the best are kept, and the rule learns from them. */
#include "base/memory.h"
#include "search.h"

/* Local search costs about this many ant steps per city. */
enum { LOCAL_SEARCH_STEPS = 4 };

/* The ants that a worker can walk at once, and so its number of workspaces. */
static int abreast(const aco_search *search) {
    const aco_settings *settings = &search->colony.settings;
    return search->construction->walk_pair && !settings->local_search && !settings->focus ? 2 : 1;
}

static aco_workspace *workspace_of(const aco_search *search, int worker) {
    return &search->workspaces[worker * abreast(search)];
}

static void send_ant(aco_search *search, int worker, int index) {
    const aco_rule *rule = search->rule;
    aco_workspace *space = workspace_of(search, worker);
    aco_solution *ant = &search->ants[index];
    aco_stream *stream = &search->streams[index];
    /* Explorers come with rules that have no heuristic, which leaves 1 on each arc that is open. */
    bool explorer = rule->explores && rule->explores(&search->context, stream);
    const double *attraction = explorer ? search->trails.heuristic : search->trails.attraction;
    double sum = search->construction->walk(search, space, stream, attraction, ant);
    space->steps += ant->length;
    if (rule->after_walk) rule->after_walk(&search->context, ant);
    if (search->colony.settings.local_search && search->construction->improve) {
        search->construction->improve(search, space, ant, worker);
        sum = NAN;
    }
    aco_search_cost(search, ant, sum);
}

/* An iteration that is cut short still sends its first ant, so that there is a solution. */
static bool skips_ant(aco_search *search, int worker, int index, int64_t *next_check) {
    aco_watch *watch = &search->colony.world->pool.watch;
    search->ants[index].cost = ACO_NO_COST;
    int64_t work = workspace_of(search, worker)->steps + index;
    if (index == 0 || (work < *next_check && !aco_watch_cut(watch))) return false;
    *next_check = work + ACO_WATCH_STEPS / 64; /* a step here can be far dearer than a plain one */
    return aco_watch_check(watch, worker);
}

static void send_pair(aco_search *search, int worker, int index) {
    aco_workspace *spaces = workspace_of(search, worker);
    aco_solution *ants = &search->ants[index];
    double sums[2];
    search->construction->walk_pair(search, spaces, &search->streams[index], ants, sums);
    for (int i = 0; i < 2; i++) aco_search_cost(search, &ants[i], sums[i]);
    spaces->steps += 2 * ants->length;
}

static void send_independent_ants(void *context, int worker, int begin, int end) {
    int64_t next_check = 0;
    for (int i = begin; i < end; i++) {
        if (skips_ant(context, worker, i, &next_check)) continue;
        if (abreast(context) == 2 && i + 1 < end) send_pair(context, worker, i++);
        else send_ant(context, worker, i);
    }
}

static aco_status send_ants_in_turn(aco_search *search) {
    int64_t next_check = 0;
    for (int i = 0; i < search->colony.settings.ants; i++) {
        if (skips_ant(search, 0, i, &next_check)) continue;
        send_ant(search, 0, i);
        aco_solution *ant = &search->ants[i];
        if (!search->rule->after_arrival || !aco_is_feasible(ant)) continue;
        if (search->construction->trace) search->construction->trace(search, ant);
        if (!search->rule->after_arrival(&search->context, ant)) return ACO_NO_MEMORY;
    }
    return ACO_OK;
}

static int64_t count_steps(aco_search *search) {
    int64_t steps = 0;
    for (int i = 0; i < search->workspace_count; i++) {
        steps += search->workspaces[i].steps;
        search->workspaces[i].steps = 0;
    }
    search->colony.world->counters.steps += steps;
    return steps;
}

static aco_status send_ants(aco_search *search) {
    const aco_rule *rule = search->rule;
    aco_world *world = search->colony.world;
    const int ants = search->colony.settings.ants;
    const bool in_turn =
        rule->explores || rule->after_walk || rule->after_arrival || world->costing.special;
    aco_status status = ACO_OK;
    if (in_turn) status = send_ants_in_turn(search);
    else if (search->pooled)
        status = aco_pool_run(&world->pool, ants, send_independent_ants, search);
    else send_independent_ants(search, 0, 0, ants);

    int64_t steps = count_steps(search);
    /* A step weighs a whole row of candidates, so it counts for several of lambda-MMAS's. */
    steps *= search->colony.settings.local_search ? 4 * LOCAL_SEARCH_STEPS : 4;
    search->pooled = !in_turn && steps >= ACO_POOL_WORTHWHILE;
    return status;
}

/* Notes what the walks cost, and finds the best solution among them, which has no loops. Of equals
 * that is the first, and so a random one. */
static aco_solution *survey(aco_search *search) {
    const bool loops = search->rule->traits.revisits && search->construction->straighten;
    aco_solution *best = search->ants;
    double least = INFINITY, total = 0;
    int feasible = 0;
    for (aco_solution *ant = best; ant < search->ants + search->colony.settings.ants; ant++) {
        if (!aco_is_feasible(ant)) continue;
        least = aco_min(least, ant->cost.value);
        total += ant->cost.value;
        feasible++;
        if (loops) {
            search->construction->straighten(search->workspaces, ant);
            aco_search_cost(search, ant, NAN);
        }
        if (aco_shorter(ant->cost, best->cost)) best = ant;
    }
    search->colony.statistics.iteration_cost = loops ? least : best->cost.value;
    search->colony.statistics.mean_cost = feasible ? total / feasible : INFINITY;
    return best;
}

/* Trails change hands, so the arcs of a solution are looked up just before a rule reads them. */
static void trace_all(aco_search *search, aco_solution *iteration_best) {
    const aco_construction *construction = search->construction;
    if (aco_is_feasible(iteration_best)) construction->follow(search, iteration_best);
    if (!search->rule->after_iteration) return;
    for (int i = 0; search->rule->every_ant && i < search->colony.settings.ants; i++)
        construction->trace(search, &search->ants[i]);
    construction->trace(search, iteration_best);
    for (int i = 0; i < search->stored_count; i++) construction->trace(search, &search->stored[i]);
}

static void follow_overwriting(aco_search *search) {
    for (int a = 0; search->rule->overwritten && a < search->trails.arcs; a++)
        search->rule->overwritten(&search->context, a);
    aco_trails_refresh(&search->trails);
    search->overwritten = false;
}

static void count_ants(aco_search *search) {
    search->colony.world->counters.evaluations += search->colony.settings.ants;
    search->walked = search->colony.settings.ants;
    search->ranked_count = -1;
}

static aco_status edit(aco_search *search, bool *updated) {
    aco_world *world = search->colony.world;
    const aco_status status = search->construction->edit(search, updated);
    count_steps(search);
    if (status || aco_watch_cut(&world->pool.watch)) return status;
    survey(search);
    count_ants(search);
    return ACO_OK;
}

aco_status aco_search_iterate(aco_colony *colony, bool *updated) {
    aco_search *search = (aco_search *)colony;
    aco_world *world = colony->world;
    const bool edits = aco_search_is_editing(search);
    const int workers = search->pooled || edits ? world->pool.threads : 1;
    if (!aco_search_ensure_workspaces(search, workers * abreast(search))) return ACO_NO_MEMORY;
    search->walked = search->ranked_count = 0;
    if (search->overwritten) follow_overwriting(search);
    if (edits) return edit(search, updated);
    aco_status status =
        search->construction->prepare ? search->construction->prepare(search) : ACO_OK;
    if (!status) status = send_ants(search);
    if (status) return status;
    aco_solution *iteration_best = survey(search);
    *updated = aco_keep_if_shorter(&search->stored[ACO_BEST], iteration_best);
    if (aco_watch_cut(&world->pool.watch)) return ACO_OK;

    count_ants(search);
    aco_context *context = &search->context;
    context->stream = search->streams;
    context->ants = search->ants;
    context->iteration_best = iteration_best;
    context->recent_best_improved = aco_keep_if_shorter(context->recent_best, iteration_best);
    if (search->construction->trace) trace_all(search, iteration_best);
    bool learnt = !search->rule->after_iteration || search->rule->after_iteration(context);
    return learnt ? ACO_OK : ACO_NO_MEMORY;
}
