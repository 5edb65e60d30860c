"""Ant System with a local search of one's own, beside plain Ant System and the built-in search."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import acosim

cities = acosim.read(acosim.bundled("graphs/germany50_cities.csv"))
distance = acosim.Simulation(cities).weights


class Untangling(acosim.Rule):
    base = "as"

    def improve(self, tour: NDArray[np.intc]) -> NDArray[np.intc]:
        """2-opt: reverses the stretch that saves the most, until no reversal saves anything."""
        while True:
            after = np.roll(tour, -1)
            edges = distance[tour, after]
            # Reversing tour[i + 1 : j + 1] replaces the edges i and j by two new ones.
            new = distance[tour][:, tour] + distance[after][:, after]
            savings = np.triu(edges[:, None] + edges - new, 2)
            i, j = np.unravel_index(savings.argmax(), savings.shape)
            if savings[i, j] < 1e-9:
                return tour
            tour[i + 1 : j + 1] = tour[j:i:-1]


# The work inside `improve` counts as no evaluations, so give each run the same time.
found = acosim.compare(
    {"germany50": cities},
    {"no local search": "as", "our 2-opt": Untangling, "built-in 2-opt": "as:local_search=2-opt"},
    time_limit=0.1,
    runs=6,
    seed=1,
    jobs=1,
)
print(found)

figure, axes = plt.subplots(layout="constrained")
for run in found.runs:
    axes.plot(run["algorithm"], run["gap"], "o", color="C0", alpha=0.4, markersize=10)
axes.set(ylabel="gap to the best tour found (%)", title="Ant System after 0.1 s, one dot per run")
axes.margins(x=0.25)
figure.savefig("own_local_search.png")
