# What a user's rule sees and does. A row of vertices ends where it is padded with -1.

cdef int row_length(const int[::1] row, int vertices) except -1:
    cdef int count = 0
    while count < len(row) and 0 <= row[count] < vertices:
        count += 1
    if count < len(row) and row[count] != -1:
        index(row[count], vertices)
    return count


cdef class Learning(Changing):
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
            if not ant.count:
                break
            count, width = count + 1, max(width, ant.count)
        cdef array.array costs = new_array("d", count)
        cdef array.array rows = new_array("i", <int64_t>count * width)
        memset(rows.data.as_ints, -1, len(rows) * sizeof(int))
        for rank in range(count):
            ant = c.aco_sim_ant(sim, max(first, 0) + rank)
            costs.data.as_doubles[rank] = ant.cost
            memcpy(rows.data.as_ints + <int64_t>rank * width, ant.vertices, ant.count * sizeof(int))
        return costs, rows, width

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
            raise InputError("the indices of trails can be looked up only in a rule's hook")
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
