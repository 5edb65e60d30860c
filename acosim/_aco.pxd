# Declarations of csrc/aco.h and csrc/base/random.h.
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef extern from "base/random.h" nogil:
    ctypedef struct aco_stream:
        pass

    void aco_stream_seed(aco_stream *, uint64_t seed, uint32_t family, uint32_t index)
    double aco_uniform(aco_stream *)


cdef extern from "aco.h" nogil:
    ctypedef bint flag "bool"

    ctypedef enum aco_status:
        ACO_OK, ACO_NO_MEMORY, ACO_NO_THREADS, ACO_NO_ARC, ACO_NEGATIVE_CYCLE, ACO_NEGATIVE_WEIGHT
        ACO_NEGATIVE_PHEROMONE, ACO_PHEROMONE_OFF_SCALE, ACO_TOO_MANY_TRAILS, ACO_TOO_MANY_FLIGHTS
        ACO_NO_TRAIL, ACO_DAMAGED
        ACO_UNKNOWN_RULE, ACO_WRONG_PARAMETERS, ACO_FIXED_SHAPE, ACO_SCHEDULED_ARC
        ACO_NO_SEARCH_COLONY, ACO_COST_FUNCTION, ACO_PLAIN_COSTS, ACO_NO_WEIGHTS

    const double ACO_MOST_WEIGHT

    ctypedef struct aco_graph:
        int vertices, arcs, max_degree
        int *first
        int *head
        double *weight

    ctypedef struct aco_arcs:
        int count
        const int *tail
        const int *head
        const double *weight

    aco_graph *aco_graph_new(int vertices, aco_arcs, int destination, int zones)
    void aco_graph_free(aco_graph *)

    ctypedef enum aco_metric:
        ACO_MATRIX, ACO_EUCLIDEAN, ACO_EUC, ACO_CEIL, ACO_MAN, ACO_MAX, ACO_ATT, ACO_GEO
        ACO_GREAT_CIRCLE

    ctypedef struct aco_tsp:
        int cities
        aco_metric metric
        const double *values
        flag symmetric, closed
        int start, end

    double aco_tsp_distance(const aco_tsp *, int, int)

    ctypedef struct aco_problem:
        pass

    ctypedef struct aco_instance:
        const char *kind
        int rows, columns, count
        const double *values
        const double *heuristic
        flag maximises

    aco_problem *aco_choice_problem(const aco_instance *)
    aco_problem *aco_path_problem(const aco_graph *)
    aco_problem *aco_tour_problem(const aco_tsp *)

    ctypedef struct aco_hours:
        pass

    ctypedef struct aco_fleet:
        double capacity
        int vehicles
        const double *demands
        const aco_hours *hours

    aco_problem *aco_routing_problem(const aco_tsp *, const aco_fleet *)

    enum:
        ACO_MOST_PARAMETERS, ACO_MOST_STATISTICS

    ctypedef struct aco_traits:
        const char *name
        const char *parameters[ACO_MOST_PARAMETERS]
        const char *statistics[ACO_MOST_STATISTICS]
        flag all_paths, directed, exponential, derived, revisits

    const aco_traits *aco_rule_traits(int index)

    ctypedef struct aco_setting:
        const char *name
        double value

    ctypedef struct aco_algorithm:
        const char *rule
        const aco_setting *settings
        int count

    ctypedef struct aco_sim:
        pass

    aco_sim *aco_sim_new(aco_problem *, uint64_t seed)
    void aco_sim_free(aco_sim *)
    aco_status aco_sim_start(aco_sim *, const aco_algorithm *)
    aco_status aco_sim_tune(aco_sim *, const aco_algorithm *)
    size_t aco_sim_save(aco_sim *, void *bytes, size_t capacity)
    aco_status aco_sim_load(aco_sim *, const aco_algorithm *, const void *bytes, size_t size)
    void aco_sim_seed(aco_sim *, uint64_t seed)
    void aco_sim_set_threads(aco_sim *, int threads)
    int aco_sim_heads(const aco_sim *, int tail, int *heads)
    flag aco_sim_has_weights(const aco_sim *)
    double aco_sim_weight(const aco_sim *, int tail, int head)
    aco_status aco_sim_set_weight(aco_sim *, int tail, int head, double weight)
    double aco_sim_pheromone(const aco_sim *, int tail, int head)
    aco_status aco_sim_set_pheromone(aco_sim *, int tail, int head, double value)
    int aco_sim_solution(aco_sim *, int vertex, int *vertices, int capacity)
    double aco_sim_cost(aco_sim *, int vertex)
    aco_status aco_sim_distance(aco_sim *, int vertex, double *distance)
    aco_status aco_sim_depth(aco_sim *, int *depth)
    aco_status aco_sim_is_shortest(aco_sim *, int vertex, flag *shortest)
    aco_status aco_sim_count_shortest(aco_sim *, int *count)
    aco_status aco_sim_schedule(aco_sim *, int64_t period, int sets, const int *ends, aco_arcs)

    ctypedef struct aco_path_start:
        int head
        double cost, pheromone

    aco_path_start aco_sim_path_start(aco_sim *, int vertex)

    ctypedef struct aco_counters:
        int64_t iteration, evaluations, steps, last_update

    int64_t aco_sim_revision(const aco_sim *)
    flag aco_sim_rule_is_behind(const aco_sim *)
    void aco_sim_set_rule_behind(aco_sim *, flag behind)

    ctypedef struct aco_statistics:
        double iteration_cost, mean_cost
        double own[ACO_MOST_STATISTICS]

    const aco_counters *aco_sim_counters(const aco_sim *)
    const aco_statistics *aco_sim_statistics(const aco_sim *)

    ctypedef enum aco_noise_kind:
        ACO_UNIFORM, ACO_NORMAL, ACO_GAMMA, ACO_DISCRETE

    ctypedef struct aco_noise:
        aco_noise_kind kind
        flag correlated
        int count
        const double *values

    ctypedef struct aco_ant:
        double cost
        int count
        const int *answer

    ctypedef struct aco_functions:
        flag (*cost)(void *, aco_ant *, int) noexcept
        flag (*allowed)(void *, const int *, int, double *) noexcept
        void *context
        aco_stream *stream
        flag batch, replaces

    aco_status aco_sim_set_noise(aco_sim *, int tail, int head, const aco_noise *)
    flag aco_sim_is_noisy(const aco_sim *)
    aco_status aco_sim_set_functions(aco_sim *, aco_functions)
    void aco_sim_functions_changed(aco_sim *)
    flag aco_sim_is_costing(const aco_sim *)
    aco_status aco_sim_update_costs(aco_sim *)
    flag aco_sim_awaits_cost_function(const aco_sim *)
    double aco_sim_seen_cost(aco_sim *, int vertex)

    ctypedef struct aco_choice:
        int ant, steps, count
        const int *so_far
        const int *options
        const double *pheromones
        const double *heuristics

    ctypedef struct aco_hooks:
        flag (*choose)(void *, const aco_choice *, int *) noexcept
        flag (*improve)(void *, aco_ant *) noexcept
        void *context
        flag listens, updates

    void aco_sim_set_hooks(aco_sim *, aco_hooks)
    aco_status aco_sim_offer(aco_sim *, const int *answer, int count, flag *kept)
    flag aco_sim_has_offer(const aco_sim *)
    void aco_sim_restore_offer(aco_sim *)

    void aco_sim_set_goal(aco_sim *, const double *distances, double typical_weight)

    ctypedef struct aco_crossing:
        int64_t number
        int start "from", end "to"
        double takes, left
        flag returning

    double aco_sim_demand(const aco_sim *, int customer)
    void aco_sim_set_demand(aco_sim *, int customer, double demand)
    int aco_sim_count_flights(aco_sim *)
    aco_crossing aco_sim_flight(aco_sim *, int index)

    int aco_sim_rank_ants(aco_sim *)
    aco_ant aco_sim_ant(aco_sim *, int rank)
    double aco_sim_quality(aco_sim *, double cost)
    flag aco_sim_edits(const aco_sim *)
    double aco_sim_greedy_cost(aco_sim *)
    aco_status aco_sim_rescale(aco_sim *, double factor, double low, double high)
    aco_status aco_sim_deposit(aco_sim *, const int *vertices, int count, double amount)
    int aco_sim_number_trails(aco_sim *, int *numbers)
    void aco_sim_trails(aco_sim *, const int *numbers, double *values)
    aco_status aco_sim_set_trails(aco_sim *, const int *numbers, const double *values, int count)
    int aco_sim_own_trails(aco_sim *, int *tails, int *heads, double *values, double *others)
    int aco_sim_trails_along(
        aco_sim *, const int *numbers, const int *vertices, int count, int *trails
    )
    aco_status aco_sim_set_heuristic(aco_sim *, const double *values)
    int aco_sim_count_walks(aco_sim *)
    aco_ant aco_sim_walk(aco_sim *, int index)
    aco_status aco_sim_choices(aco_sim *, int tail, int *heads, double *odds, int *count)

    ctypedef struct aco_shape:
        int vertices
        int64_t arcs, reshapings

    aco_shape aco_sim_shape(const aco_sim *)
    double aco_sim_original_weight(const aco_sim *, int tail, int head)
    aco_status aco_sim_add_arc(aco_sim *, int tail, int head, double weight)
    flag aco_sim_is_scheduled(const aco_sim *, int tail, int head)
    aco_status aco_sim_remove_arc(aco_sim *, int tail, int head)
    aco_status aco_sim_add_vertex(aco_sim *)
    const double *aco_sim_points(const aco_sim *)
    aco_status aco_sim_move_vertex(aco_sim *, int vertex, const double *point)

    ctypedef enum aco_environment_kind:
        ACO_STATIC, ACO_WEIGHTS, ACO_CITIES, ACO_RELABEL

    aco_status aco_sim_set_environment(
        aco_sim *, aco_environment_kind, double magnitude, int64_t period, uint64_t seed
    )

    ctypedef enum aco_measure:
        ACO_OFFLINE_PERFORMANCE, ACO_BEST_BEFORE_CHANGE, ACO_ROBUSTNESS, ACO_BRANCHING

    double aco_sim_measure(const aco_sim *, aco_measure)

    ctypedef struct aco_milestone:
        int64_t iteration, evaluations, ants
        double seconds, cost, optimum
        uint64_t fingerprint
        flag altered, changed, new_measures

    ctypedef struct aco_recording:
        const aco_milestone *milestones
        int64_t count, last_ants

    void aco_sim_record_course(aco_sim *)
    aco_recording aco_sim_course(const aco_sim *)

    ctypedef enum aco_stop_kind:
        ACO_STOP_ITERATION, ACO_STOP_STAGNATION, ACO_STOP_SHORTEST, ACO_STOP_PHEROMONE
        ACO_STOP_COST, ACO_STOP_EVALUATIONS

    ctypedef struct aco_stop:
        aco_stop_kind kind
        int64_t count
        int begin, end, tail, head
        double low, high

    ctypedef struct aco_plan:
        const aco_stop *stops
        int stop_count
        int64_t last_iteration, last_evaluation, interval
        double deadline
        flag report_updates, report_changes
        flag (*interrupted)(void *context) noexcept nogil
        void *context

    enum:
        ACO_EVENT_UPDATE, ACO_EVENT_INTERVAL, ACO_EVENT_STOP, ACO_EVENT_LIMIT, ACO_EVENT_CHANGE
        ACO_EVENT_ANTS, ACO_EVENT_RULE_CHANGE

    aco_status aco_sim_run(aco_sim *, const aco_plan *, unsigned *events)
    double aco_now()
