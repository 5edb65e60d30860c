"""Four castes of ants share one colony, each with its own beta. Does the mixture pay?"""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import acosim

BETAS = [0, 2, 4, 8]  # the first caste ignores distances, and the last is nearly greedy
SEEDS = range(12)


class Castes(acosim.Rule):
    base = "as"

    def choose(
        self,
        ant: acosim.Ant,
        options: NDArray[np.intc],
        pheromones: NDArray[np.float64],
        heuristics: NDArray[np.float64],
    ) -> int:
        beta = BETAS[ant.number % len(BETAS)]
        wheel = (pheromones * heuristics**beta).cumsum()  # a roulette wheel, with a slot per option
        return int(options[wheel.searchsorted(self.random.random() * wheel[-1])])


cities = acosim.read(acosim.bundled("graphs/germany50_cities.csv"))
lengths = {}
for beta in BETAS[1:]:
    results = [acosim.solve(cities, "as", beta=beta, iterations=20, seed=s) for s in SEEDS]
    lengths[f"all with beta {beta}"] = [result.cost for result in results]
lengths["castes"] = [acosim.solve(cities, Castes, iterations=20, seed=s).cost for s in SEEDS]

for name, costs in lengths.items():
    print(f"{name}: {np.mean(costs):.0f}")

figure, axes = plt.subplots(layout="constrained")
axes.boxplot(list(lengths.values()))
axes.set_xticks(range(1, len(lengths) + 1), list(lengths))
axes.set(ylabel="length of the best tour")
figure.savefig("castes.png")
