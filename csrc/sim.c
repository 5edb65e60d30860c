/* Making and reading a simulation. */
#include "sim.h"

#include "base/memory.h"
#include "rules/rule.h"

aco_sim *aco_sim_new(aco_problem *problem, uint64_t seed) {
    aco_sim *sim;
    if (!problem) return NULL;
    if (!ACO_NEW(sim, 1)) {
        aco_problem_free(problem);
        return NULL;
    }
    sim->world = (aco_world){.problem = problem, .pool = {.threads = 1}, .seed = seed};
    aco_stream_seed(&sim->world.costing.stream, seed, ACO_NOISE_FAMILY, 0);
    return sim;
}

void aco_sim_free(aco_sim *sim) {
    if (!sim) return;
    if (sim->colony) sim->colony->type->free(sim->colony);
    aco_schedule_clear(&sim->schedule);
    aco_pool_stop(&sim->world.pool);
    aco_environment_free(sim->environment);
    aco_problem_free(sim->world.problem);
    free(sim->world.costing.vertices);
    free(sim->course.milestones);
    free(sim);
}

aco_status aco_sim_start(aco_sim *sim, const aco_algorithm *algorithm) {
    aco_world *world = &sim->world;
    aco_settings settings;
    aco_status status = aco_settings_read(&settings, algorithm);
    if (status) return status;
    const aco_rule *rule = settings.rule;
    if (rule->new_colony && !world->problem->type->solve) return ACO_NO_DISTANCES;
    if (!rule->traits.negative_weights && (world->problem->negative_arcs || sim->schedule.negative))
        return ACO_NEGATIVE_WEIGHT;
    if (rule->traits.plain_costs && world->costing.special) return ACO_PLAIN_COSTS;

    world->family += world->counters.iteration > 0;
    aco_colony *colony = (rule->new_colony ? rule->new_colony : aco_search_new)(world, &settings);
    if (!colony) return ACO_NO_MEMORY;
    if (sim->colony) sim->colony->type->free(sim->colony);
    sim->colony = colony;
    sim->stale = sim->draws_due = sim->rule_is_behind = false;
    sim->shortest = -1;
    world->counters.last_update = world->counters.iteration;
    colony->statistics.iteration_cost = colony->statistics.mean_cost = NAN;
    for (int i = 0; i < ACO_MOST_STATISTICS; i++) colony->statistics.own[i] = NAN;
    return ACO_OK;
}

aco_status aco_sim_tune(aco_sim *sim, const aco_algorithm *algorithm) {
    aco_settings given, tuned = sim->colony->settings;
    aco_status status = aco_settings_read(&given, algorithm);
    if (status || given.rule != tuned.rule) return status ? status : ACO_UNKNOWN_RULE;
    tuned.ants = given.ants;
    tuned.rho = given.rho;
    tuned.alpha = given.alpha;
    tuned.beta = given.beta;
    tuned.q0 = given.q0;
    ACO_COPY(tuned.own, given.own, ACO_MOST_PARAMETERS);
    return sim->colony->type->tune(sim->colony, &tuned);
}

const aco_traits *aco_sim_traits(const aco_sim *sim) { return &sim->colony->settings.rule->traits; }
int aco_sim_source(const aco_sim *sim) { return sim->colony->settings.source; }

int aco_sim_followed_vertex(const aco_sim *sim) {
    const int source = aco_sim_source(sim);
    return source < 0 && !aco_sim_traits(sim)->all_paths ? 0 : source;
}

void aco_sim_seed(aco_sim *sim, uint64_t seed) {
    sim->world.seed = seed;
    sim->world.family = 0;
    aco_stream_seed(&sim->world.costing.stream, seed, ACO_NOISE_FAMILY, 0);
    sim->stale = sim->draws_due;
    sim->colony->type->reseed(sim->colony);
}

void aco_sim_set_threads(aco_sim *sim, int threads) {
    if (threads != sim->world.pool.threads) aco_pool_stop(&sim->world.pool);
    sim->world.pool.threads = threads;
}

const aco_counters *aco_sim_counters(const aco_sim *sim) { return &sim->world.counters; }
int64_t aco_sim_revision(const aco_sim *sim) { return sim->revision; }
bool aco_sim_rule_is_behind(const aco_sim *sim) { return sim->rule_is_behind; }
void aco_sim_set_rule_behind(aco_sim *sim, bool behind) { sim->rule_is_behind = behind; }
const aco_statistics *aco_sim_statistics(const aco_sim *sim) { return &sim->colony->statistics; }

/* ---- Arcs ---- */

int aco_sim_heads(const aco_sim *sim, int tail, int *heads) {
    return sim->world.problem->type->heads(sim->world.problem, tail, heads);
}

bool aco_sim_has_weights(const aco_sim *sim) { return sim->world.problem->type->set_weight; }

double aco_sim_weight(const aco_sim *sim, int tail, int head) {
    return sim->world.problem->type->weight(sim->world.problem, tail, head);
}

double aco_sim_pheromone(const aco_sim *sim, int tail, int head) {
    return sim->colony->type->pheromone(sim->colony, tail, head);
}

aco_status aco_sim_set_pheromone(aco_sim *sim, int tail, int head, double value) {
    if (aco_sim_traits(sim)->derived) return ACO_DERIVED_PHEROMONE;
    if (isnan(aco_sim_weight(sim, tail, head))) return ACO_NO_ARC;
    return sim->colony->type->set_pheromone(sim->colony, tail, head, value);
}

aco_status aco_sim_rescale(aco_sim *sim, double factor, double low, double high) {
    if (aco_sim_traits(sim)->derived) return ACO_DERIVED_PHEROMONE;
    return sim->colony->type->rescale(sim->colony, factor, low, high);
}

/* ---- Stored costs: see sim.h ---- */

/* If the cost function fails, the costs stay stale. */
static aco_status cost_again(aco_sim *sim) {
    aco_costing *costing = &sim->world.costing;
    sim->colony->type->reevaluate(sim->colony);
    sim->stale = sim->draws_due = costing->failed;
    costing->failed = false;
    return sim->stale ? ACO_CALLER_FAILED : ACO_OK;
}

aco_status aco_sim_settle_costs(aco_sim *sim) { return sim->draws_due ? cost_again(sim) : ACO_OK; }

/* A read must not change the run, so a stream that it has drawn from is put back. */
static void put_back(aco_sim *sim, aco_stream *stream, const aco_stream *unread) {
    sim->draws_due |=
        stream->next != unread->next || memcmp(stream->state, unread->state, sizeof unread->state);
    *stream = *unread;
}

aco_status aco_sim_update_costs(aco_sim *sim) {
    aco_costing *costing = &sim->world.costing;
    if (!sim->stale || costing->calling) return ACO_OK;
    if (!costing->special) return cost_again(sim);
    aco_stream *users = costing->functions.stream;
    const aco_stream unread[] = {costing->stream, users ? *users : costing->stream};
    const aco_status status = cost_again(sim);
    put_back(sim, &costing->stream, &unread[0]);
    if (users) put_back(sim, users, &unread[1]);
    return status;
}

bool aco_sim_awaits_cost_function(const aco_sim *sim) {
    const aco_costing *costing = &sim->world.costing;
    return sim->stale && aco_costing_calls_out(costing) && !costing->calling;
}

bool aco_sim_is_noisy(const aco_sim *sim) { return sim->world.problem->noises.count > 0; }
bool aco_sim_is_costing(const aco_sim *sim) { return sim->world.costing.calling; }

/* ---- Solutions and ground truth ---- */

int aco_sim_solution(aco_sim *sim, int vertex, int *vertices, int capacity) {
    const aco_colony *colony = aco_sim_colony(sim);
    return colony->type->solution(colony, vertex, vertices, capacity);
}

double aco_sim_cost(aco_sim *sim, int vertex) {
    return aco_signed(sim->world.problem, aco_sim_true_cost(sim, vertex).value);
}

double aco_sim_seen_cost(aco_sim *sim, int vertex) {
    const aco_colony *colony = aco_sim_colony(sim);
    return aco_signed(sim->world.problem, colony->type->cost(colony, vertex).value);
}

aco_path_start aco_sim_path_start(aco_sim *sim, int vertex) {
    const aco_colony *colony = aco_sim_colony(sim);
    aco_path_start start = colony->type->path_start(colony, vertex);
    if (sim->world.problem->noises.count) start.cost = aco_sim_cost(sim, vertex);
    return start;
}

static aco_status solve(aco_sim *sim, const aco_distances **exact) {
    aco_problem *problem = sim->world.problem;
    if (sim->world.costing.functions.cost) return ACO_COST_FUNCTION;
    return problem->type->solve ? problem->type->solve(problem, exact) : ACO_NO_DISTANCES;
}

aco_status aco_sim_distance(aco_sim *sim, int vertex, double *distance) {
    const aco_distances *exact;
    aco_status status = solve(sim, &exact);
    if (!status) *distance = exact->value[vertex];
    return status;
}

aco_status aco_sim_depth(aco_sim *sim, int *depth) {
    const aco_distances *exact;
    aco_status status = solve(sim, &exact);
    *depth = 0;
    for (int v = 0; !status && v < sim->world.problem->vertices; v++)
        if (exact->depth[v] > *depth) *depth = exact->depth[v];
    return status;
}

static bool holds_shortest(aco_sim *sim, const aco_distances *exact, int v) {
    return !aco_shorter((aco_cost){exact->value[v], exact->error[v]}, aco_sim_true_cost(sim, v));
}

aco_status aco_sim_is_shortest(aco_sim *sim, int vertex, bool *shortest) {
    const aco_distances *exact;
    aco_status status = solve(sim, &exact);
    *shortest = !status && holds_shortest(sim, exact, vertex);
    return status;
}

aco_status aco_sim_count_shortest(aco_sim *sim, int *count) {
    if (sim->shortest < 0) {
        const aco_distances *exact;
        aco_status status = solve(sim, &exact);
        if (status) return status;
        sim->shortest = 0;
        for (int v = 1; v < sim->world.problem->vertices; v++)
            sim->shortest += holds_shortest(sim, exact, v);
    }
    *count = sim->shortest;
    return ACO_OK;
}
