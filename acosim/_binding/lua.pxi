# The host's end of the link between Lua and the core. See _lua/c/link.h.

cdef extern from "link.h" nogil:
    ctypedef struct acosim_link:
        int vertices
        int64_t arcs, problems
        c.aco_sim *sim
        int *scratch
        c.aco_stream *stream
        c.flag replays_pheromones, has_tours, busy

    const char *acosim_link_prepare(const char *lupa_path, c.flag is_51)
    c.flag acosim_link_call(acosim_link *, int callback)
    c.flag acosim_link_cost(acosim_link *, int place, c.aco_ant *solution)


def prepare_lua(bytes lupa_path, bint is_51):
    cdef const char *opener = acosim_link_prepare(lupa_path, is_51)
    return opener if opener else None


cdef class LuaLink:
    cdef acosim_link *link  # NULL until Lua has opened it, and once it is closed
    cdef object lua, report  # what keeps the link's memory, and what raises a callback's error
    cdef object problem
    cdef Simulation simulation
    cdef Stream stream
    cdef array.array scratch

    def __cinit__(self, lua, report):
        self.lua, self.report, self.scratch = lua, report, array.array("i")

    @property
    def address(self):
        cdef acosim_link **slot = &self.link
        return (<char *>&slot)[:sizeof(slot)]

    @property
    def is_open(self):
        return self.link != NULL

    @property
    def is_busy(self):
        return self.link != NULL and self.link.busy

    def follow(self, problem, Simulation simulation, Stream stream, bint replays):
        cdef acosim_link *link = self.link
        if not link:
            return
        link.sim = NULL
        link.problems += problem is not self.problem
        link.vertices = 0 if problem is None else problem.size
        link.arcs = 0 if problem is None else problem.arcs
        link.has_tours = problem is not None and problem.solution == "tour"
        self.problem = problem
        if simulation is not None and len(self.scratch) < 2 * link.vertices:
            array.resize_smart(self.scratch, 2 * link.vertices)
            link.scratch = self.scratch.data.as_ints
        self.simulation, self.stream = simulation, stream
        link.sim = NULL if simulation is None else simulation.sim
        link.stream = NULL if stream is None else &stream.stream
        link.replays_pheromones = replays

    def callback(self, int number):
        cdef CompiledCallback callback = CompiledCallback()
        callback.hook, callback.owner = Hook(call_lua, <void *>self, number), self
        return callback

    def close(self):
        self.follow(None, None, None, False)
        self.link = NULL
        self.lua = self.report = None


cdef int call_lua(void *owner, int number) except -1 nogil:
    return 0 if acosim_link_call((<LuaLink>owner).link, number) else report_failure(owner)


cdef int report_failure(void *owner) except -1 with gil:
    (<LuaLink>owner).report()
    return 0
