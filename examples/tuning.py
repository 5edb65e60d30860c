"""Which beta and rho suit the rank-based Ant System? A grid search, checked on new problems."""

import itertools

import matplotlib.pyplot as plt
import numpy as np

import acosim

BETAS, RHOS = [1, 2, 4, 8], [0.02, 0.1, 0.3, 0.6, 0.9]


def mean_length(seeds: range, beta: float, rho: float) -> float:
    """Each seed makes a problem of its own, and also drives the ants on it."""
    lengths = []
    for seed in seeds:
        cities = acosim.generate("cities", n=40, seed=seed)
        result = acosim.solve(cities, "rank", beta=beta, rho=rho, evaluations=2000, seed=seed)
        lengths.append(result.cost)
    return float(np.mean(lengths))


means = {pair: mean_length(range(10), *pair) for pair in itertools.product(BETAS, RHOS)}
beta, rho = min(means, key=lambda pair: means[pair])

# The winner's own mean flatters it, so judge it on problems that it was not chosen on.
fresh = range(100, 120)
print(f"Tuned, with beta {beta} and rho {rho}: {mean_length(fresh, beta, rho):.0f}")
print(f"Default, with beta 2 and rho 0.1: {mean_length(fresh, 2, 0.1):.0f}")

figure, axes = plt.subplots(layout="constrained")
for beta in BETAS:
    axes.plot(RHOS, [means[beta, rho] for rho in RHOS], "o-", label=f"beta = {beta}")
axes.set(xlabel="rho", ylabel="mean length of the tour")
axes.legend()
figure.savefig("tuning.png")
