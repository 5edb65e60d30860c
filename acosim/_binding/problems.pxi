# The kinds of problem.

cdef dict METRICS = {
    "matrix": c.ACO_MATRIX, "euclidean": c.ACO_EUCLIDEAN, "euc": c.ACO_EUC, "ceil": c.ACO_CEIL,
    "man": c.ACO_MAN, "max": c.ACO_MAX, "att": c.ACO_ATT, "geo": c.ACO_GEO,
    "great-circle": c.ACO_GREAT_CIRCLE,
}


cdef inline int check_weight(double weight) except -1:
    if not (fabs(weight) <= c.ACO_MOST_WEIGHT or weight == INFINITY):
        raise InputError(f"a weight must be within ±{limits.WEIGHT:g}, or inf, not {weight}")
    return 0


cdef c.aco_arcs checked_arcs(
    int vertices, const int[::1] tails, const int[::1] heads, const double[::1] weights
) except *:
    cdef Py_ssize_t i, count = len(tails)
    limits.require(count, limits.ARCS, "arcs")
    if len(heads) != count or len(weights) != count:
        raise InputError("tails, heads and weights must be equally many")
    for i in range(count):
        if not (0 <= tails[i] < vertices and 0 <= heads[i] < vertices):
            raise InputError(f"arc ({tails[i]}, {heads[i]}) leaves the {vertices} vertices")
        check_weight(weights[i])
    if count == 0:
        return c.aco_arcs(0, NULL, NULL, NULL)
    return c.aco_arcs(count, &tails[0], &heads[0], &weights[0])


cdef class Problem:
    cdef readonly int vertices
    cdef readonly int64_t arcs

    cdef c.aco_problem *with_own_weights(self) noexcept nogil:
        """For one simulation. NULL without memory."""
        return NULL


cdef class Graph(Problem):
    cdef c.aco_graph *graph
    cdef readonly int max_degree

    def __cinit__(self, int vertices, tails, heads, weights, int destination, int zones):
        index(destination, vertices)
        cdef c.aco_arcs arcs = checked_arcs(vertices, tails, heads, weights)
        with nogil:
            self.graph = c.aco_graph_new(vertices, arcs, destination, zones)
        if not self.graph:
            raise MemoryError("the graph does not fit in memory")
        self.vertices = vertices
        self.arcs = self.graph.arcs
        self.max_degree = self.graph.max_degree

    def __dealloc__(self):
        c.aco_graph_free(self.graph)

    cdef c.aco_problem *with_own_weights(self) noexcept nogil:
        return c.aco_path_problem(self.graph)

    def heads_of(self, vertex):
        cdef int *first = self.graph.first + index(vertex, self.vertices)
        return [self.graph.head[a] for a in range(first[0], first[1])]

    def columns(self):
        cdef array.array tails = new_array("i", self.arcs)
        cdef int v, a
        for v in range(self.vertices):
            for a in range(self.graph.first[v], self.graph.first[v + 1]):
                tails.data.as_ints[a] = v
        heads = new_array("i", self.arcs, self.graph.head)
        return tails, heads, new_array("d", self.arcs, self.graph.weight)


cdef class Tsp(Problem):
    cdef c.aco_tsp tsp
    cdef const double[::1] values

    def __cinit__(self, int cities, metric, values, symmetric, closed, int start, int end):
        self.values = values
        if cities < 1 or len(self.values) != <int64_t>cities * (
            cities if metric == "matrix" else 3
        ):
            raise InputError("the values do not match the number of cities")
        if not (-1 <= start < cities and -1 <= end < cities):
            raise InputError("an end of the tour is no city")
        self.tsp = c.aco_tsp(
            cities=cities, metric=METRICS[metric], values=&self.values[0],
            symmetric=symmetric, closed=closed, start=start, end=end,
        )
        self.vertices, self.arcs = cities, <int64_t>cities * (cities - 1)

    cdef c.aco_problem *with_own_weights(self) noexcept nogil:
        return c.aco_tour_problem(&self.tsp)

    def distance(self, tail, head):
        cdef int cities = self.tsp.cities
        return c.aco_tsp_distance(&self.tsp, index(tail, cities), index(head, cities))


cdef class Vrp(Problem):
    """`hours` has three numbers for each place, or none at all."""

    cdef c.aco_fleet fleet
    cdef Tsp places
    cdef array.array demands, hours

    def __cinit__(self, Tsp places not None, demands, hours, double capacity, int vehicles):
        self.places, self.demands, self.hours = places, demands, hours
        self.vertices, self.arcs = places.vertices, places.arcs
        if len(demands) != self.vertices or len(hours) not in (0, 3 * self.vertices):
            raise InputError("the demands or the hours do not match the number of places")
        self.fleet = c.aco_fleet(capacity, vehicles, self.demands.data.as_doubles, NULL)
        if hours:
            self.fleet.hours = <c.aco_hours *>self.hours.data.as_doubles

    cdef c.aco_problem *with_own_weights(self) noexcept nogil:
        return c.aco_routing_problem(&self.places.tsp, &self.fleet)


cdef class Choices(Problem):
    """A problem of choices, whose kind says what its values are. The heuristic may be empty."""

    cdef c.aco_instance instance
    cdef bytes kind
    cdef array.array values, heuristic

    def __cinit__(self, str kind, int rows, int columns, values, heuristic, bint maximises):
        self.kind, self.values, self.heuristic = kind.encode(), values, heuristic
        self.instance = c.aco_instance(
            kind=self.kind, rows=rows, columns=columns, count=len(values),
            values=self.values.data.as_doubles, heuristic=NULL, maximises=maximises,
        )
        if heuristic:
            self.instance.heuristic = self.heuristic.data.as_doubles
        self.vertices, self.arcs = max(rows, columns), <int64_t>rows * columns

    cdef c.aco_problem *with_own_weights(self) noexcept nogil:
        return c.aco_choice_problem(&self.instance)
