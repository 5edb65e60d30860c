/* The well-formed calls of the functions in ../functions/, which say what each one means. */
#include <math.h>
#include <string.h>

#include "link.h"

/* ---- Arguments: each is false if it leaves the call to the checked function ---- */

static bool number_at(lua_thread lua, int position, double *number) {
    if (lua.api->type(lua.L, position) != LUA_TNUMBER) return false;
    *number = lua_to_number(lua, position);
    return true;
}

static bool vertex_at(lua_thread lua, const acosim_link *link, int position, int *vertex) {
    double number;
    if (!(number_at(lua, position, &number) && number >= 0 && number < link->vertices))
        return false;
    *vertex = (int)number;
    return *vertex == number;
}

static bool ends_of(lua_thread lua, const acosim_link *link, int *tail, int *head) {
    return vertex_at(lua, link, 1, tail) && vertex_at(lua, link, 2, head);
}

/* The first argument, if that vertex has a stored path. */
static bool kept_vertex(lua_thread lua, const acosim_link *link, int *vertex) {
    return vertex_at(lua, link, 1, vertex) &&
           (aco_sim_traits(link->sim)->all_paths || *vertex == aco_sim_source(link->sim));
}

static bool kept_vertex_or_source(lua_thread lua, const acosim_link *link, int *vertex) {
    if (lua.api->type(lua.L, 1) > LUA_TNIL) return kept_vertex(lua, link, vertex);
    return (*vertex = aco_sim_source(link->sim)) >= 0;
}

static bool keeps_one_solution(const acosim_link *link) {
    return !aco_sim_traits(link->sim)->all_paths && aco_sim_source(link->sim) < 0;
}

/* For reading solutions and distances, which are worked out anew after a change of weight. */
static aco_sim *evaluated(acosim_link *link) {
    if (link->reweighted) link->work += link->arcs;
    link->reweighted = false;
    return link->sim;
}

/* ---- Results ---- */

static int nothing(lua_thread lua) {
    lua.api->pushnil(lua.L);
    return 1;
}

static int integer(lua_thread lua, int64_t value) {
    lua_push_integer(lua, value);
    return 1;
}

static int real(lua_thread lua, double value) {
    if (isnan(value)) return nothing(lua);
    lua.api->pushnumber(lua.L, value);
    return 1;
}

/* Of the vertices in the scratch space. Allocating could run a finalizer, and so any code. */
static int list(lua_thread lua, acosim_link *link, int count) {
    link->busy = true;
    lua.api->createtable(lua.L, count, 0);
    link->busy = false;
    for (int i = 0; i < count; i++) {
        lua_push_integer(lua, link->scratch[i]);
        lua_set_item(lua, -2, i + 1);
    }
    link->work += count;
    return 1;
}

/* ---- Counters ---- */

static int get_iteration(lua_thread lua, acosim_link *link) {
    return integer(lua, aco_sim_counters(link->sim)->iteration);
}

static int get_evaluations(lua_thread lua, acosim_link *link) {
    return integer(lua, aco_sim_counters(link->sim)->evaluations);
}

static int get_graph_size(lua_thread lua, acosim_link *link) {
    if (!link->vertices) return ACOSIM_DECLINED;
    lua_push_integer(lua, link->vertices);
    lua_push_integer(lua, link->arcs);
    return 2;
}

static int get_source(lua_thread lua, acosim_link *link) {
    const int source = aco_sim_source(link->sim);
    return source < 0 ? nothing(lua) : integer(lua, source);
}

static int get_statistic(lua_thread lua, acosim_link *link) {
    const aco_traits *traits = aco_sim_traits(link->sim);
    const aco_statistics *statistics = aco_sim_statistics(link->sim);
    if (traits->all_paths || lua.api->type(lua.L, 1) != LUA_TSTRING) return ACOSIM_DECLINED;
    size_t size;
    const char *name = lua.api->tolstring(lua.L, 1, &size);
    if (strlen(name) != size) return ACOSIM_DECLINED;
    if (!strcmp(name, "iteration_cost")) return real(lua, statistics->iteration_cost);
    if (!strcmp(name, "mean_cost")) return real(lua, statistics->mean_cost);
    for (int i = 0; i < ACO_MOST_STATISTICS && traits->statistics[i]; i++)
        if (!strcmp(name, traits->statistics[i])) return real(lua, statistics->own[i]);
    return ACOSIM_DECLINED;
}

/* ---- Arcs ---- */

static int get_arcs(lua_thread lua, acosim_link *link) {
    int tail;
    if (!vertex_at(lua, link, 1, &tail)) return ACOSIM_DECLINED;
    return list(lua, link, aco_sim_heads(link->sim, tail, link->scratch));
}

static int get_arc_weight(lua_thread lua, acosim_link *link) {
    int tail, head;
    if (!(ends_of(lua, link, &tail, &head) && aco_sim_has_weights(link->sim)))
        return ACOSIM_DECLINED;
    return real(lua, aco_sim_weight(link->sim, tail, head));
}

/* A closed arc is left to Python, which knows whether a blocked cell keeps it so. */
static int set_arc_weight(lua_thread lua, acosim_link *link) {
    int tail, head;
    double weight;
    if (!(ends_of(lua, link, &tail, &head) && number_at(lua, 3, &weight) &&
          (fabs(weight) <= ACO_MOST_WEIGHT || weight == INFINITY)) ||
        isinf(aco_sim_weight(link->sim, tail, head)) ||
        aco_sim_set_weight(link->sim, tail, head, weight))
        return ACOSIM_DECLINED;
    link->reweighted = true;
    return 0;
}

static int get_pheromone_value(lua_thread lua, acosim_link *link) {
    int tail, head;
    if (!ends_of(lua, link, &tail, &head)) return ACOSIM_DECLINED;
    if (isnan(aco_sim_weight(link->sim, tail, head))) return nothing(lua);
    return real(lua, aco_sim_pheromone(link->sim, tail, head));
}

static int set_pheromone_value(lua_thread lua, acosim_link *link) {
    int tail, head;
    double value;
    if (!(ends_of(lua, link, &tail, &head) && number_at(lua, 3, &value) &&
          fabs(value) <= ACO_MOST_PHEROMONE) ||
        link->replays_pheromones || aco_sim_set_pheromone(link->sim, tail, head, value))
        return ACOSIM_DECLINED;
    return nothing(lua);
}

/* ---- Solutions and ground truth ---- */

static int get_reinforced_arc_info(lua_thread lua, acosim_link *link) {
    int vertex;
    if (!kept_vertex(lua, link, &vertex)) return ACOSIM_DECLINED;
    const aco_path_start start = aco_sim_path_start(evaluated(link), vertex);
    if (start.head < 0) {
        nothing(lua);
        if (vertex) real(lua, INFINITY);
        else integer(lua, 0);
        nothing(lua);
    } else {
        integer(lua, start.head);
        real(lua, start.cost);
        real(lua, start.pheromone);
    }
    return 3;
}

static int solution(lua_thread lua, acosim_link *link, int vertex) {
    const int count = aco_sim_solution(evaluated(link), vertex, link->scratch, 2 * link->vertices);
    return count ? list(lua, link, count) : nothing(lua);
}

static int get_path(lua_thread lua, acosim_link *link) {
    int vertex;
    return kept_vertex_or_source(lua, link, &vertex) ? solution(lua, link, vertex)
                                                     : ACOSIM_DECLINED;
}

static int get_tour(lua_thread lua, acosim_link *link) {
    return link->has_tours ? solution(lua, link, 0) : ACOSIM_DECLINED;
}

/* The vertex under which the solution that is asked for is stored. */
static bool kept_solution(lua_thread lua, const acosim_link *link, int *vertex) {
    if (kept_vertex_or_source(lua, link, vertex)) return true;
    *vertex = 0;
    return keeps_one_solution(link) && lua.api->type(lua.L, 1) <= LUA_TNIL;
}

static int get_cost(lua_thread lua, acosim_link *link) {
    int vertex;
    if (!kept_solution(lua, link, &vertex)) return ACOSIM_DECLINED;
    return real(lua, aco_sim_cost(evaluated(link), vertex));
}

static int get_seen_cost(lua_thread lua, acosim_link *link) {
    int vertex;
    if (!kept_solution(lua, link, &vertex)) return ACOSIM_DECLINED;
    return real(lua, aco_sim_seen_cost(evaluated(link), vertex));
}

static int get_shortest_distance(lua_thread lua, acosim_link *link) {
    int vertex;
    double distance;
    if (!vertex_at(lua, link, 1, &vertex) || aco_sim_distance(evaluated(link), vertex, &distance))
        return ACOSIM_DECLINED;
    return real(lua, distance);
}

static int is_shortest_path(lua_thread lua, acosim_link *link) {
    int vertex;
    bool shortest;
    if (!kept_vertex_or_source(lua, link, &vertex) ||
        aco_sim_is_shortest(evaluated(link), vertex, &shortest))
        return ACOSIM_DECLINED;
    lua.api->pushboolean(lua.L, shortest);
    return 1;
}

static int count_shortest_paths(lua_thread lua, acosim_link *link) {
    int count;
    if (!aco_sim_traits(link->sim)->all_paths || aco_sim_count_shortest(evaluated(link), &count))
        return ACOSIM_DECLINED;
    return integer(lua, count);
}

/* ---- For rules. ../rules.lua holds a solution's vertices as the bytes of an int array. ---- */

static int get_ant(lua_thread lua, acosim_link *link) {
    double rank;
    if (!(number_at(lua, 1, &rank) && rank >= 0 && rank < 1e9) ||
        isnan(aco_sim_greedy_cost(link->sim)))
        return ACOSIM_DECLINED;
    const aco_ant ant = aco_sim_ant(evaluated(link), (int)rank);
    if (isinf(ant.cost)) return nothing(lua);
    real(lua, ant.cost);
    link->busy = true;
    lua_push_bytes(lua, ant.answer, (size_t)ant.count * sizeof(int));
    link->busy = false;
    link->work += ant.count;
    return 2;
}

static int get_ants(lua_thread lua, acosim_link *link) {
    enum { METATABLE = 1, COST, PACKED, ANTS, ANT }; /* the last two are made here */
    const lua_api *api = lua.api;
    if (isnan(aco_sim_greedy_cost(link->sim))) return ACOSIM_DECLINED;
    const int count = aco_sim_rank_ants(evaluated(link));
    link->busy = true;
    api->createtable(lua.L, count, 0);
    for (int rank = 1; rank <= count; rank++) {
        const aco_ant ant = aco_sim_ant(link->sim, rank);
        api->createtable(lua.L, 0, 2);
        api->pushvalue(lua.L, COST);
        api->pushnumber(lua.L, ant.cost);
        api->rawset(lua.L, ANT);
        api->pushvalue(lua.L, PACKED);
        lua_push_bytes(lua, ant.answer, (size_t)ant.count * sizeof(int));
        api->rawset(lua.L, ANT);
        api->pushvalue(lua.L, METATABLE);
        api->setmetatable(lua.L, ANT);
        lua_set_item(lua, ANTS, rank);
        link->work += ant.count;
    }
    link->busy = false;
    return 1;
}

static int deposit(lua_thread lua, acosim_link *link) {
    size_t size;
    double amount;
    if (!(lua.api->type(lua.L, 1) == LUA_TSTRING && number_at(lua, 2, &amount) &&
          fabs(amount) <= ACO_MOST_PHEROMONE))
        return ACOSIM_DECLINED;
    const char *bytes = lua.api->tolstring(lua.L, 1, &size);
    if (size % sizeof(int) || size / sizeof(int) > 2 * (size_t)link->vertices)
        return ACOSIM_DECLINED;
    const int count = (int)(size / sizeof(int));
    memcpy(link->scratch, bytes, size);
    for (int i = 0; i < count; i++)
        if (link->scratch[i] < 0 || link->scratch[i] >= link->vertices) return ACOSIM_DECLINED;
    link->work += count;
    if (link->replays_pheromones || aco_sim_deposit(link->sim, link->scratch, count, amount))
        return ACOSIM_DECLINED;
    return nothing(lua);
}

static int rescale(lua_thread lua, acosim_link *link, double factor, double low, double high) {
    link->work += link->vertices;
    if (link->replays_pheromones || aco_sim_rescale(link->sim, factor, low, high))
        return ACOSIM_DECLINED;
    return nothing(lua);
}

static int evaporate(lua_thread lua, acosim_link *link) {
    double rho;
    if (!(number_at(lua, 1, &rho) && rho >= 0 && rho <= 1)) return ACOSIM_DECLINED;
    return rescale(lua, link, 1 - rho, -INFINITY, INFINITY);
}

static int clamp_pheromones(lua_thread lua, acosim_link *link) {
    double low, high;
    if (!(number_at(lua, 1, &low) && number_at(lua, 2, &high) && low <= high &&
          fabs(low) <= ACO_MOST_PHEROMONE))
        return ACOSIM_DECLINED;
    return rescale(lua, link, 1, low, high);
}

/* ---- math.random, with the same draws as ../randomness.py ---- */

/* 53 bits times a span of up to 32, in two parts. */
static int64_t below(aco_stream *stream, uint64_t span) {
    const uint64_t scale = UINT64_C(1) << 53;
    for (;;) {
        const uint64_t bits = (uint64_t)(aco_uniform(stream) * 0x1p53);
        const uint64_t high = (bits >> 32) * span + ((bits & UINT32_MAX) * span >> 32);
        const uint64_t remainder = bits * span % scale;
        if (remainder >= span || remainder >= scale % span) return (int64_t)(high >> 21);
    }
}

static bool bound_at(lua_thread lua, int position, int64_t *bound) {
    double number;
    if (!(number_at(lua, position, &number) && fabs(number) < 0x1p53)) return false;
    *bound = (int64_t)number;
    return (double)*bound == number;
}

static int draw(lua_thread lua, acosim_link *link) {
    const int count = lua.api->gettop(lua.L);
    int64_t low = 1, high;
    if (!link->stream) return ACOSIM_DECLINED;
    if (!count) return real(lua, aco_uniform(link->stream));
    if (count > 2 || (count == 2 && !bound_at(lua, 1, &low)) || !bound_at(lua, count, &high) ||
        low > high || high - low > UINT32_MAX)
        return ACOSIM_DECLINED;
    return integer(lua, low + below(link->stream, (uint64_t)(high - low + 1)));
}

const acosim_function acosim_functions[] = {
    {"ClampPheromones", clamp_pheromones, ACOSIM_CHANGES},
    {"CountShortestPaths", count_shortest_paths, ACOSIM_READS},
    {"Deposit", deposit, ACOSIM_CHANGES},
    {"Evaporate", evaporate, ACOSIM_CHANGES},
    {"GetArcWeight", get_arc_weight, ACOSIM_READS},
    {"GetArcs", get_arcs, ACOSIM_READS},
    {"GetCost", get_cost, ACOSIM_READS_COSTS},
    {"GetEvaluations", get_evaluations, ACOSIM_READS},
    {"GetGraphSize", get_graph_size, ACOSIM_ANY_TIME},
    {"GetIteration", get_iteration, ACOSIM_READS},
    {"GetLabel", NULL, ACOSIM_ANY_TIME},
    {"GetPath", get_path, ACOSIM_READS_COSTS},
    {"GetPheromoneValue", get_pheromone_value, ACOSIM_READS},
    {"GetReinforcedArcInfo", get_reinforced_arc_info, ACOSIM_READS_COSTS},
    {"GetSeenCost", get_seen_cost, ACOSIM_READS_COSTS},
    {"GetShortestDistance", get_shortest_distance, ACOSIM_READS},
    {"GetSource", get_source, ACOSIM_READS},
    {"GetStatistic", get_statistic, ACOSIM_READS},
    {"GetTour", get_tour, ACOSIM_READS_COSTS},
    {"GetVertex", NULL, ACOSIM_ANY_TIME},
    {"IsShortestPath", is_shortest_path, ACOSIM_READS},
    {"SetArcWeight", set_arc_weight, ACOSIM_CHANGES},
    {"SetPheromoneValue", set_pheromone_value, ACOSIM_CHANGES},
    {"ant", get_ant, ACOSIM_READS_COSTS},
    {"ants", get_ants, ACOSIM_READS_COSTS},
    {"random", draw, ACOSIM_ANY_TIME},
    {NULL, NULL, ACOSIM_ANY_TIME},
};
