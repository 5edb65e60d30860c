# Noise, other shapes, and environments.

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


cdef class Changing(Handle):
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
    def edition(self):
        return c.aco_sim_shape(self.sim).edition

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
