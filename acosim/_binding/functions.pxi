# A user's cost function and constraints, as the core calls them.
#
# The usual call is served here, because it comes once for every ant. Whatever is unusual goes to
# `checked` in Python, which converts the result or says what is wrong with it.

cdef double WHOLE_NUMBERS = 2.0 ** 53  # a double holds them all up to this one


cdef class Functions:
    cdef object cost, allowed, checked
    cdef list labels  # a solution is a list of these, or with None an array of its numbers
    cdef object empty, dtype  # NumPy's
    cdef object number_type  # of the last result that `checked` let through as it was
    cdef double least, most
    cdef bint batch, replaces
    cdef Stream stream
    cdef LuaLink link  # with which C can call `cost`, or None
    cdef int place

    def __cinit__(
        self, cost, allowed, checked, list labels, double least, double most, *,
        bint batch, bint replaces, Stream stream, LuaLink link, int place,
    ):
        self.cost, self.allowed, self.checked, self.labels = cost, allowed, checked, labels
        self.least, self.most, self.batch, self.replaces = least, most, batch, replaces
        self.stream, self.link, self.place = stream, link, place
        if labels is None:
            import numpy

            self.empty, self.dtype = numpy.empty, numpy.dtype(numpy.int64)

    cdef c.aco_functions for_core(self, void *simulation) noexcept:
        cdef c.aco_functions core
        memset(&core, 0, sizeof(core))
        if self.cost is not None:
            core.cost = call_cost
        if self.allowed is not None:
            core.allowed = call_allowed
        if self.stream is not None:
            core.stream = &self.stream.stream
        core.context, core.batch, core.replaces = simulation, self.batch, self.replaces
        return core

    cdef object solution(self, const int *answer, int count):
        cdef Py_buffer view
        cdef int i
        if self.labels is not None:
            return [self.labels[answer[i]] for i in range(count)]
        numbers = self.empty(count, self.dtype)
        PyObject_GetBuffer(numbers, &view, PyBUF_WRITABLE)
        for i in range(count):
            (<int64_t *>view.buf)[i] = answer[i]
        PyBuffer_Release(&view)
        return numbers

    cdef int cost_one(self, c.aco_ant *ant, bint lua_is_idle) except -1:
        if lua_is_idle and self.link is not None and self.link.link:
            if not acosim_link_cost(self.link.link, self.place, ant):
                self.link.report()
            if self.least <= ant.cost <= self.most:
                return 0
            value = ant.cost
        else:
            value = self.cost(self.solution(ant.answer, ant.count))
            if self.takes_as_it_is(value, &ant.cost):
                return 0
        ant.cost = self.checked(value, self.solution(ant.answer, ant.count))
        if isinstance(value, Real) and not isinstance(value, bool):
            self.number_type = type(value)
        return 0

    cdef inline bint takes_as_it_is(self, value, double *cost) noexcept:
        if type(value) is not self.number_type:
            return False
        try:
            cost[0] = value
        except Exception:
            return False
        return self.least <= cost[0] <= self.most and (
            isinstance(value, float) or fabs(cost[0]) < WHOLE_NUMBERS
        )

    cdef int cost_all(self, c.aco_ant *ants, int count) except -1:
        cdef int i
        costs = self.cost([self.solution(ants[i].answer, ants[i].count) for i in range(count)])
        for i in range(count):
            ants[i].cost = costs[i]
        return 0

    cdef int close_others(self, const int *so_far, int count, double *offered) except -1:
        cdef bytes mask = self.allowed(self.solution(so_far, count))
        cdef const char *flags = mask
        cdef Py_ssize_t i
        for i in range(len(mask)):
            offered[i] *= flags[i] != 0
        return 0


cdef c.flag call_cost(void *context, c.aco_ant *ants, int count) noexcept with gil:
    cdef Simulation simulation = <Simulation>context
    simulation.in_core = False
    try:
        if simulation.functions.batch:
            simulation.functions.cost_all(ants, count)
        else:
            simulation.functions.cost_one(ants, not simulation.is_reading)
    except BaseException as error:
        simulation.pending = error
    simulation.in_core = True
    return simulation.pending is None


cdef c.flag call_allowed(
    void *context, const int *so_far, int count, double *offered
) noexcept with gil:
    cdef Simulation simulation = <Simulation>context
    simulation.in_core = False
    try:
        simulation.functions.close_others(so_far, count, offered)
    except BaseException as error:
        simulation.pending = error
    simulation.in_core = True
    return simulation.pending is None


# ---- The hooks of a user's algorithm, whose results Python has checked ----

cdef c.flag call_choose(void *context, const c.aco_choice *step, int *position) noexcept with gil:
    cdef Simulation simulation = <Simulation>context
    simulation.in_core = False
    try:
        chosen = simulation.choose(
            step.ant,
            new_array("i", step.steps, step.so_far),
            new_array("i", step.count, step.options),
            new_array("d", step.count, step.pheromones),
            new_array("d", step.count, step.heuristics),
        )
        position[0] = index(chosen, step.count)
    except BaseException as error:
        simulation.pending = error
    simulation.in_core = True
    return simulation.pending is None


cdef c.flag call_improve(void *context, c.aco_ant *ant) noexcept with gil:
    cdef Simulation simulation = <Simulation>context
    simulation.in_core = False
    try:
        simulation.improved = simulation.improve(new_array("i", ant.count, ant.answer))
        ant.count = row_length(simulation.improved, simulation.vertices)
        ant.answer = simulation.improved.data.as_ints
    except BaseException as error:
        simulation.pending = error
    simulation.in_core = True
    return simulation.pending is None
