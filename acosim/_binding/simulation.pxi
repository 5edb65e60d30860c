# A simulation in the core.
#
# C works without the GIL, so each method first claims the simulation, which refuses a thread whose
# turn it is not. A run lets C iterate until it has an event, and then calls back.

NOISES = {
    "uniform": c.ACO_UNIFORM, "normal": c.ACO_NORMAL, "gamma": c.ACO_GAMMA,
    "discrete": c.ACO_DISCRETE,
}
ENVIRONMENTS = {"weights": c.ACO_WEIGHTS, "cities": c.ACO_CITIES, "relabel": c.ACO_RELABEL}
MEASURES = {
    "offline_performance": c.ACO_OFFLINE_PERFORMANCE,
    "best_before_change": c.ACO_BEST_BEFORE_CHANGE,
    "robustness": c.ACO_ROBUSTNESS,
    "branching": c.ACO_BRANCHING,
}


cdef double TICK_SECONDS = 0.05
cdef int BRIEF_STEPS = 100

cdef dict STOPS = {
    "iteration": c.ACO_STOP_ITERATION, "stagnation": c.ACO_STOP_STAGNATION,
    "shortest": c.ACO_STOP_SHORTEST, "pheromone": c.ACO_STOP_PHEROMONE, "cost": c.ACO_STOP_COST,
    "evaluations": c.ACO_STOP_EVALUATIONS,
}


cdef enum:
    ON_UPDATE, ON_INTERVAL, ON_CHANGE, RULE_UPDATE, RULE_CHANGE, EVENTS


cdef struct Hook:
    int (*call)(void *owner, int number) except -1 nogil
    void *owner
    int number


cdef class CompiledCallback:
    """One that a run calls without the GIL."""

    cdef Hook hook
    cdef object owner


cdef int call_python(void *simulation, int event) except -1 with gil:
    (<Simulation>simulation).callbacks[event]()
    return 0


cdef c.flag interrupted(void *context) noexcept with gil:
    cdef Simulation simulation = <Simulation>context
    try:
        PyErr_CheckSignals()
    except BaseException as error:
        simulation.pending = error
    return simulation.pending is not None or simulation.stop_requested


cdef int row_length(const int[::1] row, int vertices) except -1:
    cdef int count = 0
    while count < len(row) and 0 <= row[count] < vertices:
        count += 1
    if count < len(row) and row[count] != -1:
        index(row[count], vertices)
    return count


cdef class Simulation:
    cdef c.aco_sim *sim
    cdef Problem problem  # that it began with, and points into
    cdef readonly int vertices
    cdef bint in_core  # C is at work without the GIL
    cdef long runner  # the thread that is inside run() or has reserved it, or 0
    cdef long home  # the only thread that may run it, or 0
    cdef object pending  # what a signal handler or the cost function raised inside an iteration
    cdef Functions functions  # the user's, or None
    cdef object choose, improve  # the hooks of a user's algorithm, or None
    cdef array.array improved  # the last result of `improve`
    cdef bint is_reading  # they are called for a read, which may have come from Lua
    cdef array.array lent, lent_numbers  # the pheromones that a rule has, or None; and whose
    cdef c.aco_plan plan
    cdef list callbacks  # by event
    cdef Hook[EVENTS] hooks  # that call them
    cdef public bint stop_requested

    def __cinit__(
        self,
        Problem problem not None,
        Algorithm algorithm not None,
        uint64_t seed,
        bytes state,
        Functions functions,
    ):
        cdef char *saved = NULL if state is None else <char *>state
        cdef size_t size = 0 if state is None else len(state)
        cdef c.aco_status status
        self.problem, self.vertices = problem, problem.vertices
        self.callbacks = [None] * EVENTS
        self.plan.interrupted = interrupted
        self.plan.context = <void *>self
        with nogil:
            self.sim = c.aco_sim_new(problem.with_own_weights(), seed)
        check(c.ACO_OK if self.sim else c.ACO_NO_MEMORY)
        self.set_functions(functions)
        with nogil:
            if saved:
                status = c.aco_sim_load(self.sim, &algorithm.algorithm, saved, size)
            else:
                status = c.aco_sim_start(self.sim, &algorithm.algorithm)
        check(status)

    def __dealloc__(self):
        c.aco_sim_free(self.sim)
        PyMem_Free(<void *>self.plan.stops)

    cdef inline c.aco_sim *claim(self) except NULL:
        """The handle, if it is this thread's turn. Claim it after converting all arguments."""
        if self.in_core or (self.runner and self.runner != PyThread_get_thread_ident()):
            raise BusyError("the simulation is busy in another thread")
        return self.sim

    cdef inline c.aco_sim *claim_to_change(self) except NULL:
        if c.aco_sim_is_costing(self.claim()):
            raise BusyError(
                "allowed, choose, improve and a cost function may read the simulation, but not"
                " change or copy it"
            )
        if self.lent is not None:
            raise BusyError(
                "a rule may change its pheromones, but not the simulation. To change or copy the"
                " simulation, use a callback"
            )
        return self.sim

    cdef c.aco_sim *claim_costs(self) except NULL:
        """The handle, for reading stored solutions, which a cost function may have to see first."""
        cdef long runner = self.runner
        if not c.aco_sim_awaits_cost_function(self.claim()):
            return self.sim
        self.runner, self.is_reading = PyThread_get_thread_ident(), True
        c.aco_sim_update_costs(self.sim)
        self.runner, self.in_core, self.is_reading = runner, False, False
        self.raise_pending()
        return self.sim

    cdef inline int raise_pending(self) except -1:
        if self.pending is not None:
            error, self.pending = self.pending, None
            raise error
        return 0

    def check_turn(self):
        """Refuses another thread, before anything outside the core changes."""
        self.claim()

    def reserve(self, bint wanted):
        """Keeps other threads out, as a run does, while compiled code has the handle."""
        self.claim()
        self.runner = PyThread_get_thread_ident() if wanted else 0

    def confine(self, bint wanted):
        """Lets no other thread run it, while its callbacks belong to this one."""
        self.home = PyThread_get_thread_ident() if wanted else 0

    @property
    def is_running(self):
        return self.runner != 0

    def save(self):
        cdef size_t size = c.aco_sim_save(self.claim_to_change(), NULL, 0)
        cdef bytes state = PyBytes_FromStringAndSize(NULL, size)
        c.aco_sim_save(self.sim, <char *>state, size)
        return state

    # ---- Settings ----

    def start(self, Algorithm algorithm not None):
        cdef c.aco_status status
        cdef c.aco_sim *sim = self.claim_to_change()
        self.in_core = True
        with nogil:
            status = c.aco_sim_start(sim, &algorithm.algorithm)
        self.in_core = False
        check(status)

    def tune(self, Algorithm algorithm not None):
        check(c.aco_sim_tune(self.claim_to_change(), &algorithm.algorithm))

    def set_seed(self, uint64_t seed):
        c.aco_sim_seed(self.claim_to_change(), seed)

    def set_threads(self, int threads):
        c.aco_sim_set_threads(self.claim_to_change(), threads)

    def set_functions(self, Functions functions):
        cdef c.aco_functions core
        memset(&core, 0, sizeof(core))
        if functions is not None:
            core = functions.for_core(<void *>self)
        check(c.aco_sim_set_functions(self.claim_to_change(), core))
        self.functions = functions

    def note_changed_functions(self):
        c.aco_sim_functions_changed(self.claim_to_change())

    # ---- Arcs ----

    @property
    def arcs(self):
        return c.aco_sim_shape(self.sim).arcs

    def heads(self, tail):
        cdef int u = index(tail, self.vertices)
        cdef array.array heads = new_array("i", c.aco_sim_heads(self.claim(), u, NULL))
        c.aco_sim_heads(self.claim(), u, heads.data.as_ints)
        return heads.tolist()

    cdef inline c.aco_sim *claim_weights(self) except NULL:
        check(c.ACO_OK if c.aco_sim_has_weights(self.claim()) else c.ACO_NO_WEIGHTS)
        return self.sim

    def has_arc(self, tail, head):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        return not isnan(c.aco_sim_weight(self.claim(), u, v))

    def weight(self, tail, head):
        if self.has_arc(tail, head):
            return c.aco_sim_weight(self.claim_weights(), tail, head)

    def pheromone(self, tail, head):
        if self.has_arc(tail, head):
            return c.aco_sim_pheromone(self.sim, tail, head)

    def set_weight(self, tail, head, double weight):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        check_weight(weight)
        check(c.aco_sim_set_weight(self.claim_to_change(), u, v, weight))

    def set_pheromone(self, tail, head, double value):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        check(c.aco_sim_set_pheromone(self.claim_to_change(), u, v, value))

    def table(self, bint pheromones):
        """The pheromone or the weight of every arc, by tail and then head."""
        cdef array.array values = new_array("d", self.arcs)
        cdef array.array row = new_array("i", self.vertices)
        cdef double *out = values.data.as_doubles
        cdef int *heads = row.data.as_ints
        cdef int u, v
        cdef c.aco_sim *sim = self.claim() if pheromones else self.claim_weights()
        for u in range(self.vertices):
            for v in heads[:c.aco_sim_heads(sim, u, heads)]:
                if pheromones:
                    out[0] = c.aco_sim_pheromone(sim, u, v)
                else:
                    out[0] = c.aco_sim_weight(sim, u, v)
                out += 1
        return values

    def own_trails(self):
        """Of a tour problem: the tails, heads and pheromones of the arcs that have a trail, and
        the pheromone of all others."""
        cdef double others
        cdef c.aco_sim *sim = self.claim()
        cdef int count = c.aco_sim_own_trails(sim, NULL, NULL, NULL, &others)
        cdef array.array tails = new_array("i", count), heads = new_array("i", count)
        cdef array.array values = new_array("d", count)
        c.aco_sim_own_trails(
            sim, tails.data.as_ints, heads.data.as_ints, values.data.as_doubles, &others
        )
        return tails, heads, values, others

    def choices(self, double least):
        """Of a search: the tail, head and probability of each choice that is at least so likely."""
        cdef array.array row = new_array("i", self.vertices), odds = new_array("d", self.vertices)
        cdef array.array tails = new_array("i", 0), heads = new_array("i", 0)
        cdef array.array values = new_array("d", 0)
        cdef int u, i, count
        cdef c.aco_sim *sim = self.claim()
        for u in range(self.vertices):
            check(c.aco_sim_choices(sim, u, row.data.as_ints, odds.data.as_doubles, &count))
            for i in range(count):
                if odds.data.as_doubles[i] >= least:
                    array.extend_buffer(tails, <char *>&u, 1)
                    array.extend_buffer(heads, <char *>&row.data.as_ints[i], 1)
                    array.extend_buffer(values, <char *>&odds.data.as_doubles[i], 1)
        return tails, heads, values

    def count_walks(self):
        return c.aco_sim_count_walks(self.claim())

    def walk(self, number):
        """The vertices that one ant of the last iteration visited, even if it got stuck."""
        cdef int which = index(number, self.count_walks())
        cdef c.aco_ant ant = c.aco_sim_walk(self.claim(), which)
        return new_array("i", ant.count, ant.answer)

    def set_table(self, bint pheromones, const double[::1] values):
        """The inverse of `table`. It leaves alone what has its value already."""
        cdef array.array row = new_array("i", self.vertices)
        cdef int *heads = row.data.as_ints
        cdef int u, v
        cdef int64_t arc = 0
        cdef c.aco_sim *sim = self.claim_to_change()
        for u in range(self.vertices):
            for v in heads[:c.aco_sim_heads(sim, u, heads)]:
                if not pheromones:
                    check(c.aco_sim_set_weight(sim, u, v, values[arc]))
                elif c.aco_sim_pheromone(sim, u, v) != values[arc]:
                    check(c.aco_sim_set_pheromone(sim, u, v, values[arc]))
                arc += 1

    def schedule(self, int64_t period, list ends, tails, heads, weights):
        cdef c.aco_arcs arcs = checked_arcs(self.vertices, tails, heads, weights)
        cdef array.array packed = array.array("i", ends)
        cdef c.aco_sim *sim = self.claim_to_change()
        check(c.aco_sim_schedule(sim, period, len(packed), packed.data.as_ints, arcs))

    # ---- Solutions and ground truth ----

    def cost(self, vertex):
        cdef int v = index(vertex, self.vertices)
        return c.aco_sim_cost(self.claim_costs(), v)

    def seen_cost(self, vertex):
        cdef int v = index(vertex, self.vertices)
        return c.aco_sim_seen_cost(self.claim_costs(), v)

    def solution(self, vertex):
        cdef int v = index(vertex, self.vertices)
        cdef int count = c.aco_sim_solution(self.claim_costs(), v, NULL, 0)
        cdef array.array vertices = new_array("i", count)
        c.aco_sim_solution(self.claim(), v, vertices.data.as_ints, count)
        return vertices

    def labelled_solution(self, vertex, list labels not None):
        cdef array.array vertices = self.solution(vertex)
        return [labels[v] for v in vertices.data.as_ints[:len(vertices)]]

    def path_start(self, vertex):
        cdef int v = index(vertex, self.vertices)
        cdef c.aco_path_start start = c.aco_sim_path_start(self.claim_costs(), v)
        return None if start.head < 0 else (start.head, start.cost, start.pheromone)

    def distance(self, vertex):
        cdef int v = index(vertex, self.vertices)
        cdef double distance
        cdef c.aco_status status
        cdef c.aco_sim *sim = self.claim()
        self.in_core = True
        with nogil:
            status = c.aco_sim_distance(sim, v, &distance)
        self.in_core = False
        check(status)
        return distance

    def depth(self):
        cdef int depth
        self.distance(0)  # solves without the GIL
        check(c.aco_sim_depth(self.claim(), &depth))
        return depth

    def is_shortest(self, vertex):
        cdef c.flag shortest
        self.distance(vertex)
        check(c.aco_sim_is_shortest(self.claim(), vertex, &shortest))
        return shortest

    def count_shortest(self):
        cdef int count
        self.distance(0)
        check(c.aco_sim_count_shortest(self.claim(), &count))
        return count

    def iteration(self):
        return c.aco_sim_counters(self.claim()).iteration

    def revision(self):
        return c.aco_sim_revision(self.claim())

    def counters(self):
        cdef c.aco_counters counters = c.aco_sim_counters(self.claim())[0]
        return counters

    def statistics(self):
        """In the order of the rule's traits."""
        cdef c.aco_statistics found = c.aco_sim_statistics(self.claim())[0]
        return [found.iteration_cost, found.mean_cost] + list(found.own)

    # ---- Noise ----

    def set_noise(self, arc, kind, list values, bint correlated):
        cdef array.array packed = array.array("d", values)
        cdef int u = -1, v = -1
        if arc is not None:
            u, v = index(arc[0], self.vertices), index(arc[1], self.vertices)
        cdef c.aco_noise noise = c.aco_noise(
            NOISES.get(kind, 0), correlated, len(packed), packed.data.as_doubles
        )
        check(c.aco_sim_set_noise(self.claim_to_change(), u, v, NULL if kind is None else &noise))

    def is_noisy(self):
        return c.aco_sim_is_noisy(self.claim())

    # ---- Shapes ----

    @property
    def reshapings(self):
        return c.aco_sim_shape(self.sim).reshapings

    def original_arcs(self):
        cdef array.array tails = new_array("i", self.arcs), heads = new_array("i", self.arcs)
        cdef array.array weights = new_array("d", self.arcs)
        cdef int *head = heads.data.as_ints
        cdef int u, arc, end = 0
        cdef c.aco_sim *sim = self.claim()
        for u in range(self.vertices):
            for arc in range(end, end + c.aco_sim_heads(sim, u, head + end)):
                tails.data.as_ints[arc] = u
                weights.data.as_doubles[arc] = c.aco_sim_original_weight(sim, u, head[arc])
                end = arc + 1
        return tails, heads, weights

    def points(self):
        return new_array("d", 3 * self.vertices, c.aco_sim_points(self.claim()))

    def add_arc(self, tail, head, double weight):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        check_weight(weight)
        check(c.aco_sim_add_arc(self.claim_to_change(), u, v, weight))

    def is_scheduled(self, int tail, int head):
        return c.aco_sim_is_scheduled(self.claim(), tail, head)

    def remove_arc(self, tail, head):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        check(c.aco_sim_remove_arc(self.claim_to_change(), u, v))

    def add_vertex(self):
        check(c.aco_sim_add_vertex(self.claim_to_change()))
        self.vertices += 1

    def move(self, vertex, coordinates):
        cdef int v = index(vertex, self.vertices)
        cdef double[3] point = coordinates
        check(c.aco_sim_move_vertex(self.claim_to_change(), v, point))

    # ---- Environments ----

    def set_environment(self, kind, double magnitude, int64_t period, uint64_t seed):
        cdef c.aco_environment_kind code = c.ACO_STATIC if kind is None else ENVIRONMENTS[kind]
        check(c.aco_sim_set_environment(self.claim_to_change(), code, magnitude, period, seed))

    def measure(self, name):
        cdef c.aco_measure code = MEASURES[name]
        cdef double value = c.aco_sim_measure(self.claim(), code)
        return None if isnan(value) else value

    # ---- The course of a run ----

    def record_course(self):
        c.aco_sim_record_course(self.claim())

    def course(self):
        """The milestones as dictionaries, and the evaluations of the latest iteration."""
        cdef c.aco_recording found = c.aco_sim_course(self.claim())
        cdef c.aco_milestone milestone
        cdef list milestones = []
        for milestone in found.milestones[:found.count]:
            milestones.append(milestone)
        return milestones, found.last_ants

    # ---- What a user's rule sees and does. A row of vertices is padded with -1. ----

    @property
    def rule_is_behind(self):
        return c.aco_sim_rule_is_behind(self.claim())

    @rule_is_behind.setter
    def rule_is_behind(self, bint behind):
        c.aco_sim_set_rule_behind(self.claim(), behind)

    def count_ants(self):
        return c.aco_sim_rank_ants(self.claim())

    def ants(self, int first, int last):
        """Of those ranks, if they exist: the costs, the rows of vertices, and their width."""
        cdef c.aco_sim *sim = self.claim() if first > 0 else self.claim_costs()
        cdef int rank, count = 0, width = 0
        cdef c.aco_ant ant
        for rank in range(max(first, 0), last + 1):
            ant = c.aco_sim_ant(sim, rank)
            if isinf(ant.cost):
                break
            count, width = count + 1, max(width, ant.count)
        cdef array.array costs = new_array("d", count)
        cdef array.array rows = new_array("i", <int64_t>count * width)
        memset(rows.data.as_ints, -1, len(rows) * sizeof(int))
        for rank in range(count):
            ant = c.aco_sim_ant(sim, max(first, 0) + rank)
            costs.data.as_doubles[rank] = ant.cost
            memcpy(rows.data.as_ints + <int64_t>rank * width, ant.answer, ant.count * sizeof(int))
        return costs, rows, width

    def offer(self, array.array answer not None):
        cdef c.flag kept
        cdef int count = row_length(answer, self.vertices)
        cdef long runner = self.runner
        if self.lent is None or c.aco_sim_is_costing(self.claim()):  # a rule may offer
            self.claim_to_change()
        self.runner, self.is_reading = PyThread_get_thread_ident(), True
        cdef c.aco_status status = c.aco_sim_offer(self.sim, answer.data.as_ints, count, &kept)
        self.runner, self.in_core, self.is_reading = runner, False, False
        self.raise_pending()
        check(status)
        return kept

    @property
    def has_offer(self):
        return c.aco_sim_has_offer(self.claim())

    def restore_offer(self):
        c.aco_sim_restore_offer(self.claim())

    @property
    def is_held(self):
        """Whether a hook is under way, during which the settings cannot change."""
        return self.lent is not None or c.aco_sim_is_costing(self.claim())

    def quality(self, double cost):
        return c.aco_sim_quality(self.claim_costs(), cost)

    @property
    def edits(self):
        return c.aco_sim_edits(self.claim())

    def greedy_cost(self):
        cdef double cost = c.aco_sim_greedy_cost(self.claim())
        return None if isnan(cost) else cost

    def rescale(self, double factor, double low, double high):
        check(c.aco_sim_rescale(self.claim_to_change(), factor, low, high))

    def deposit(self, const int[::1] vertices, double amount):
        cdef int count = row_length(vertices, self.vertices)
        cdef const int *first = &vertices[0] if count else NULL
        check(c.aco_sim_deposit(self.claim_to_change(), first, count, amount))

    # ---- Trails that are lent to a rule. Nothing else can change until they are back. ----

    def lend_trails(self):
        cdef c.aco_sim *sim = self.claim_to_change()
        cdef array.array numbers = new_array("i", c.aco_sim_number_trails(sim, NULL))
        cdef array.array values = new_array("d", c.aco_sim_number_trails(sim, numbers.data.as_ints))
        c.aco_sim_trails(sim, numbers.data.as_ints, values.data.as_doubles)
        self.lent_numbers, self.lent = numbers, values
        return values

    def take_back_trails(self, bint as_changed):
        cdef array.array values = self.lent
        cdef const int *numbers = self.lent_trails()
        self.lent = None
        if as_changed:
            check(c.aco_sim_set_trails(self.sim, numbers, values.data.as_doubles, len(values)))

    cdef const int *lent_trails(self) except? NULL:
        self.claim()
        if self.lent is None:
            raise InputError("trails can be reached only in a rule's start, update or on_change")
        return self.lent_numbers.data.as_ints

    cdef int find_trails(self, const int[::1] row, array.array found) except -1:
        cdef const int *numbers = self.lent_trails()
        cdef int count = row_length(row, self.vertices)
        if not count:
            return 0
        return c.aco_sim_trails_along(self.sim, numbers, &row[0], count, found.data.as_ints)

    def trails_along(self, const int[::1] row):
        cdef array.array found = new_array("i", len(row))
        return found[:self.find_trails(row, found)]

    def add_along(self, const int[:, ::1] rows, const double[::1] amounts):
        cdef array.array found = new_array("i", rows.shape[1])
        cdef Py_ssize_t row
        cdef int trail
        for row in range(len(rows)):
            for trail in found.data.as_ints[:self.find_trails(rows[row], found)]:
                self.lent.data.as_doubles[trail] += amounts[row]

    def set_heuristic(self, const double[::1] values):
        cdef bint given = values is not None and len(values) == self.arcs > 0
        check(c.aco_sim_set_heuristic(self.claim_to_change(), &values[0] if given else NULL))

    # ---- Running ----

    cdef int set_callback(self, int event, callback) except -1:
        self.claim()
        self.hooks[event] = Hook(call_python, <void *>self, event)
        if callback is None:
            self.hooks[event].call = NULL
        elif isinstance(callback, CompiledCallback):
            self.hooks[event] = (<CompiledCallback>callback).hook
        self.callbacks[event] = callback
        self.plan.report_changes = self.has(ON_CHANGE) or self.has(RULE_CHANGE)
        return 0

    def on_update(self, callback):
        self.set_callback(ON_UPDATE, callback)
        self.plan.report_updates = callback is not None

    def on_interval(self, int64_t interval, callback):
        self.set_callback(ON_INTERVAL, callback)
        self.plan.interval = 0 if callback is None else interval

    def on_change(self, callback):
        self.set_callback(ON_CHANGE, callback)

    def set_rule(self, update, on_change, choose, improve, bint replaces_update):
        """`update` is called after each iteration, even if the rule's own update stays."""
        cdef c.aco_hooks hooks = c.aco_hooks(NULL, NULL, <void *>self, update is not None, False)
        hooks.updates = replaces_update
        if choose is not None:
            hooks.choose = call_choose
        if improve is not None:
            hooks.improve = call_improve
        c.aco_sim_set_hooks(self.claim(), hooks)
        self.choose, self.improve = choose, improve
        self.set_callback(RULE_UPDATE, update)
        self.set_callback(RULE_CHANGE, on_change)

    def set_stops(self, list rules):
        cdef c.aco_stop stop
        cdef c.aco_stop *stops = <c.aco_stop *>PyMem_Malloc(len(rules) * sizeof(stop))
        check(c.ACO_OK if stops else c.ACO_NO_MEMORY)
        blank = dict.fromkeys(("count", "begin", "end", "tail", "head", "low", "high"), 0)
        try:
            for i, rule in enumerate(rules):
                stop = {**blank, **rule, "kind": STOPS[rule["kind"]]}
                stops[i] = stop
            self.claim_to_change()
        except BaseException:
            PyMem_Free(stops)
            raise
        PyMem_Free(<void *>self.plan.stops)
        self.plan.stops = stops
        self.plan.stop_count = len(rules)

    def run(self, iterations, evaluations, seconds, tick):
        cdef int64_t ants = -1 if evaluations is None else evaluations
        cdef int64_t count = -1 if iterations is None else iterations
        cdef double limit = INFINITY if seconds is None else seconds
        cdef const c.aco_counters *done = c.aco_sim_counters(self.claim())
        if self.runner:
            raise BusyError("a simulation cannot be run from its own callback")
        if self.home and self.home != PyThread_get_thread_ident():
            raise BusyError("until its script ends, no other thread can run a simulation")
        self.plan.last_iteration = INT64_MAX if count < 0 else done.iteration + count
        self.plan.last_evaluation = INT64_MAX if ants < 0 else done.evaluations + ants
        self.plan.deadline = c.aco_now() + limit
        self.runner = PyThread_get_thread_ident()
        try:
            return self.loop(tick)
        finally:
            self.runner = 0
            self.stop_requested = False

    cdef str loop(self, tick):
        cdef const c.aco_counters *counters = c.aco_sim_counters(self.sim)
        cdef unsigned events
        cdef c.aco_status status
        cdef double next_tick = 0
        cdef int64_t steps
        cdef bint brief = False
        while not self.stop_requested:
            if not self.can_end():
                return "endless"
            steps = counters.steps
            if brief and self.plan.interval == 1 and self.needs_python(ON_INTERVAL):
                self.advance(&status, &events)  # over sooner than the GIL could change hands
            else:
                with nogil:
                    self.advance(&status, &events)
            brief = self.vertices + counters.steps - steps < BRIEF_STEPS
            self.raise_pending()
            check(status)
            if events & c.ACO_EVENT_STOP:
                return "rule"
            if events & c.ACO_EVENT_LIMIT and not self.stop_requested:
                return "limit"
            PyErr_CheckSignals()
            if tick is not None and c.aco_now() >= next_tick:
                tick()
                next_tick = c.aco_now() + TICK_SECONDS
        return "stopped"

    cdef int advance(self, c.aco_status *status, unsigned *events) except -1 nogil:
        """Iterates and calls back, until the run may be over or it is Python's turn."""
        cdef double until = c.aco_now() + TICK_SECONDS
        while True:
            self.in_core = True
            status[0] = c.aco_sim_run(self.sim, &self.plan, events)
            self.in_core = False
            if status[0] or not events[0] & ~(c.ACO_EVENT_STOP | c.ACO_EVENT_LIMIT):
                return 0
            if self.report(events[0]) or self.stop_requested or not self.can_end():
                return 0
            if c.aco_now() >= until:
                return 0

    cdef inline int report(self, unsigned events) except -1 nogil:
        """Makes the calls that are due, the rule's first. Returns whether any was Python's."""
        cdef bint in_python = False
        if events & c.ACO_EVENT_ANTS:
            in_python |= self.call_back(RULE_UPDATE)
        if events & c.ACO_EVENT_RULE_CHANGE:
            in_python |= self.call_back(RULE_CHANGE)
            c.aco_sim_set_rule_behind(self.sim, False)
        if events & c.ACO_EVENT_CHANGE:
            in_python |= self.call_back(ON_CHANGE)
        if events & c.ACO_EVENT_UPDATE:
            in_python |= self.call_back(ON_UPDATE)
        if events & c.ACO_EVENT_INTERVAL and self.interval_is_due():
            in_python |= self.call_back(ON_INTERVAL)
        return in_python

    cdef inline bint has(self, int event) noexcept nogil:
        return self.hooks[event].call != NULL

    cdef inline bint needs_python(self, int event) noexcept nogil:
        return <void *>self.hooks[event].call == <void *>call_python

    cdef inline int call_back(self, int event) except -1 nogil:
        cdef bint in_python = self.needs_python(event)
        if self.has(event):
            self.hooks[event].call(self.hooks[event].owner, self.hooks[event].number)
        return in_python

    cdef inline bint can_end(self) noexcept nogil:
        return (
            self.plan.report_updates or self.plan.interval or self.plan.stop_count
            or self.has(ON_CHANGE) or self.plan.last_iteration < INT64_MAX
            or self.plan.last_evaluation < INT64_MAX or self.plan.deadline < INFINITY
        )

    cdef inline bint interval_is_due(self) noexcept nogil:
        """The update callback may have stopped the run, or changed the interval."""
        cdef int64_t interval = self.plan.interval
        if self.stop_requested or interval == 0:
            return False
        return interval == 1 or c.aco_sim_counters(self.sim).iteration % interval == 0
