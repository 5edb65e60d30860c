"""A pheromone rule of one's own, beside Ant System: only ants that beat the mean deposit."""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import acosim


class BetterHalf(acosim.Rule):
    parameters = {"rho": 0.3}

    def update(self, ants: acosim.Ants, pheromones: NDArray[np.float64]) -> None:
        pheromones *= 1 - self.parameters["rho"]  # in place, or the ants would never see it
        good = ants[ants.costs <= ants.costs.mean()]
        self.deposit(good, 1 / good.costs)


cities = acosim.read(acosim.bundled("graphs/germany50_cities.csv"))
figure, axes = plt.subplots(layout="constrained")
for algorithm in (BetterHalf, "as"):
    result = acosim.solve(cities, algorithm, evaluations=10_000, seed=1)
    print(result)
    acosim.plots.convergence(axes, result, label=result.algorithm)
axes.legend()
figure.savefig("own_rule.png")
