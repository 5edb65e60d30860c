"""Score many heuristics on many small knapsacks, as a search for learnt heuristics must."""

import itertools

import matplotlib.pyplot as plt
import numpy as np

import acosim

ITEMS, KNAPSACKS, POWERS = 50, 20, [0, 0.5, 1, 2, 4, 8]
rng = np.random.default_rng(1)
all_values = rng.uniform(size=(KNAPSACKS, ITEMS))
all_weights = rng.uniform(size=(KNAPSACKS, 5, ITEMS))  # five kinds of weight, each with a capacity


def score(a: float, b: float) -> float:
    """The mean value that a short run packs, with value**a / weight**b as its heuristic."""
    packed = []
    for seed, (values, weights) in enumerate(zip(all_values, all_weights, strict=True)):
        appeal = values**a / weights.sum(axis=0) ** b  # a model of your own would go here
        knapsack = acosim.Subset(
            ITEMS, values=values, weights=weights, capacities=[6] * 5, heuristic=appeal
        )
        # With beta 1 the ants take the array as it is. All heuristics get the same seeds.
        result = acosim.solve(knapsack, ants=10, beta=1, evaluations=200, seed=seed)
        packed.append(result.cost)
    return float(np.mean(packed))


scores = {pair: score(*pair) for pair in itertools.product(POWERS, POWERS)}
a, b = max(scores, key=lambda pair: scores[pair])
print(f"No heuristic: {scores[0, 0]:.2f}. Best, with a = {a} and b = {b}: {scores[a, b]:.2f}")

figure, axes = plt.subplots(layout="constrained")
image = axes.imshow([[scores[a, b] for b in POWERS] for a in POWERS], origin="lower")
axes.set(xticks=range(len(POWERS)), xticklabels=POWERS, xlabel="b, the power of the weight")
axes.set(yticks=range(len(POWERS)), yticklabels=POWERS, ylabel="a, the power of the value")
figure.colorbar(image, label="mean value packed")
figure.savefig("scoring_heuristics.png")
