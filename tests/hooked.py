"""A small problem of each kind, and the same hooks in Python and in Lua."""

import itertools

import numpy as np

import acosim

RANDOM = np.random.default_rng(8)
A, B = RANDOM.integers(1, 20, (2, 6, 6))
ETA = RANDOM.uniform(1, 2.5, (7, 6))


def price(x):
    return 1 + A[np.arange(len(x)), x].sum()


def some_arcs():
    pairs = [(v, w) for v, w in itertools.permutations(range(6), 2) if v and (v + 2 * w) % 5]
    return acosim.Graph.from_arcs([(v, w, A[v, w]) for v, w in pairs], 0, vertices=6)


# Each has its problem, and the settings that it needs.
SMALL = {
    "tour": (acosim.Tsp.from_coordinates(RANDOM.uniform(0, 9, (6, 2))), {}),
    "few candidates": (acosim.Tsp.from_matrix(A), {"candidates": 2}),
    "open tour": (acosim.Tsp.from_matrix(A + A.T).open(2, 4), {}),
    "path": (some_arcs(), {"source": 5}),
    "routes": (acosim.Vrp.from_matrix(A[:5, :5], [0, 2, 3, 2, 4], 7), {}),
    "qap": (acosim.Qap(A[:4, :4], B[:4, :4]), {}),
    "bits": (acosim.Bits(5, price, heuristic=ETA[:5, :2]), {}),
    "subset": (acosim.Subset(6, None, A[0], B[:2], [30, 30]), {}),
    "assignment": (
        acosim.Assignment(3, 5, price, True, allowed=lambda s: np.arange(5) != s.sum() + 1),
        {},
    ),
    "order": (acosim.Permutation(5, price, [(3, 1)], "successor", heuristic=ETA[:6, :5]), {}),
}

IN_LUA = """
DefineAlgorithm("restated", {
    base = "as",
    choose = function(ant, options, pheromones, heuristics, p)
        local sums, total = {}, 0
        for i = 1, #options do
            total = total + pheromones[i] ^ p.alpha * heuristics[i] ^ p.beta
            sums[i] = total
        end
        local drawn = math.random() * total
        for i = 1, #options do
            if drawn < sums[i] then return options[i] end
        end
    end,
})

DefineAlgorithm("two-opt", {
    base = "as",
    improve = function(t)
        local n, d, gained = #t, GetArcWeight, true
        while gained do
            gained = false
            for i = 1, n - 2 do
                for j = i + 2, n do
                    local a, b, c, e = t[i], t[i + 1], t[j], t[j % n + 1]
                    if a ~= e and d(a, c) + d(b, e) < d(a, b) + d(c, e) then
                        for k = 1, (j - i) / 2 do
                            t[i + k], t[j + 1 - k] = t[j + 1 - k], t[i + k]
                        end
                        gained = true
                    end
                end
            end
        end
        return t
    end,
})
"""


class Restated(acosim.Rule):
    base = "as"

    def choose(self, ant, options, pheromones, heuristics):
        p = self.parameters
        sums = (pheromones ** p["alpha"] * heuristics ** p.get("beta", 0)).cumsum()
        return options[sums.searchsorted(self.random.random() * sums[-1], "right")]


def two_opt(tour, d):
    t, gained = list(tour), True
    while gained:
        gained = False
        for i, j in itertools.combinations(range(len(t)), 2):
            a, b, c, e = t[i], t[i + 1], t[j], t[(j + 1) % len(t)]
            if j > i + 1 and a != e and d[a, c] + d[b, e] < d[a, b] + d[c, e]:
                t[i + 1 : j + 1], gained = t[j:i:-1], True
    return t


def as_kept(kind, solution):
    """A simulation shows its best closed tour from city 0."""
    first = solution.index(0) if kind in ("tour", "few candidates") else 0
    return solution[first:] + solution[:first]


def rule(base="as", name="mine", **fields):
    return type(name, (acosim.Rule,), {"base": base} | fields)
