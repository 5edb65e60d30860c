"""Four colonies on a ring pass their best tours on. Do they beat four that work alone?"""

import matplotlib.pyplot as plt
import numpy as np

import acosim

ISLANDS, ROUNDS, ITERATIONS = 4, 15, 20  # each island runs 20 iterations in each round
cities = acosim.generate("cities", n=100, seed=1)


def best_lengths(seed: int, exchange: bool) -> list[float]:
    """Returns the length of the best tour on any island, after each round."""
    islands = [
        acosim.Simulation(cities, "acs", seed=seed * ISLANDS + i, threads=1) for i in range(ISLANDS)
    ]
    lengths = []
    for _ in range(ROUNDS):
        for island in islands:
            island.run(iterations=ITERATIONS)
        lengths.append(min(island.cost() for island in islands))
        if exchange:
            tours = [island.solution() for island in islands]
            for i, island in enumerate(islands):
                island.offer(tours[i - 1])  # it takes its neighbour's tour only if that is shorter
    return lengths


figure, axes = plt.subplots(layout="constrained")
iterations = ITERATIONS * np.arange(1, ROUNDS + 1)
for label, exchange in (("working alone", False), ("exchanging tours", True)):
    runs = np.array([best_lengths(seed, exchange) for seed in range(30)])
    mean = runs.mean(axis=0)
    error = 2 * runs.std(axis=0, ddof=1) / np.sqrt(len(runs))  # roughly a 95% interval
    print(f"{label}: {mean[-1]:.0f} ± {error[-1]:.0f}")
    axes.plot(iterations, mean, label=label)
    axes.fill_between(iterations, mean - error, mean + error, alpha=0.2)
axes.set(xlabel="iterations on each island", ylabel="mean length of the best tour")
axes.legend()
figure.savefig("islands.png")
