# The loop that runs a simulation.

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


cdef class Simulation(Learning):
    cdef c.aco_plan plan
    cdef list callbacks  # by event
    cdef Hook[EVENTS] hooks  # that call them
    cdef public bint stop_requested

    def __cinit__(self, *_):
        self.callbacks = [None] * EVENTS
        self.plan.interrupted = interrupted
        self.plan.context = <void *>self

    def __dealloc__(self):
        PyMem_Free(<void *>self.plan.stops)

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

    def set_rule(self, update, on_change):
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
