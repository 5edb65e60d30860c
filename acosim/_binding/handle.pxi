# A simulation's class is built in four steps. The first is its handle: making, reading and setting.

cdef c.flag call_cost_function(
    void *context, const int *vertices, int count, double *cost
) noexcept with gil:
    cdef Handle handle = <Handle>context
    handle.in_core = False
    try:
        cost[0] = handle.cost_function([vertices[i] for i in range(count)])
    except BaseException as error:
        handle.pending = error
    handle.in_core = True
    return handle.pending is None


cdef class Handle:
    cdef c.aco_sim *sim
    cdef Problem problem  # that it began with, and points into
    cdef readonly int vertices
    cdef bint in_core  # C is at work without the GIL
    cdef long runner  # the thread that is inside run() or has reserved it, or 0
    cdef long home  # the only thread that may run it, or 0
    cdef object pending  # what a signal handler or the cost function raised inside an iteration
    cdef object cost_function
    cdef Stream cost_stream  # that it draws from
    cdef array.array lent, lent_numbers  # the pheromones that a rule has, or None; and whose

    def __cinit__(
        self,
        Problem problem not None,
        Algorithm algorithm not None,
        uint64_t seed,
        bytes state,
        cost_function,
    ):
        cdef char *saved = NULL if state is None else <char *>state
        cdef size_t size = 0 if state is None else len(state)
        cdef c.aco_status status
        self.problem, self.vertices = problem, problem.vertices
        with nogil:
            self.sim = c.aco_sim_new(problem.with_own_weights(), seed)
        check(c.ACO_OK if self.sim else c.ACO_NO_MEMORY)
        self.set_cost_function(cost_function)
        with nogil:
            if saved:
                status = c.aco_sim_load(self.sim, &algorithm.algorithm, saved, size)
            else:
                status = c.aco_sim_start(self.sim, &algorithm.algorithm)
        check(status)

    def __dealloc__(self):
        c.aco_sim_free(self.sim)

    cdef inline c.aco_sim *claim(self) except NULL:
        """The handle, if it is this thread's turn. Claim it after converting all arguments."""
        if self.in_core or (self.runner and self.runner != PyThread_get_thread_ident()):
            raise BusyError("the simulation is busy in another thread")
        return self.sim

    cdef inline c.aco_sim *claim_to_change(self) except NULL:
        if c.aco_sim_is_costing(self.claim()):
            raise BusyError("a cost function may read the simulation, but not change or copy it")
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
        self.runner = PyThread_get_thread_ident()
        c.aco_sim_update_costs(self.sim)
        self.runner, self.in_core = runner, False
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

    def set_cost_function(self, function, Stream stream=None):
        cdef c.aco_cost_function call = NULL
        cdef c.aco_stream *drawn = NULL if stream is None else &stream.stream
        if function is not None:
            call = call_cost_function
        check(c.aco_sim_set_cost_function(self.claim_to_change(), call, <void *>self, drawn))
        self.cost_function, self.cost_stream = function, stream

    # ---- Arcs ----

    @property
    def arcs(self):
        return c.aco_sim_shape(self.sim).arcs

    def heads(self, tail):
        cdef int u = index(tail, self.vertices)
        cdef array.array heads = new_array("i", c.aco_sim_heads(self.claim(), u, NULL))
        c.aco_sim_heads(self.claim(), u, heads.data.as_ints)
        return heads.tolist()

    def weight(self, tail, head):
        cdef int u = index(tail, self.vertices), v = index(head, self.vertices)
        cdef double weight = c.aco_sim_weight(self.claim(), u, v)
        return None if isnan(weight) else weight

    def pheromone(self, tail, head):
        if self.weight(tail, head) is not None:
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
        cdef c.aco_sim *sim = self.claim()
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
        return new_array("i", ant.count, ant.vertices)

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
