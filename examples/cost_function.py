"""A courier's route, judged by how long the customers wait and not by its length."""

import itertools
import statistics

import matplotlib.pyplot as plt

import acosim

cities = acosim.generate("cities", n=25, seed=3)
assert isinstance(cities, acosim.Tsp)
route = cities.open(start=cities.labels[0])  # the courier starts there, and need not return


def mean_wait(stops: list[int]) -> float:
    legs = (route.distance(a, b) for a, b in itertools.pairwise(stops))
    return statistics.mean(itertools.accumulate(legs))


figure, panels = plt.subplots(1, 2, figsize=(9, 4.5), layout="constrained")
for axes, goal, cost in zip(panels, ("length", "waiting"), (None, mean_wait), strict=True):
    # Local search is off, since it would go by the distances and not by the cost function.
    sim = acosim.Simulation(route, "mmas", local_search="none", seed=1)
    sim.set_cost_function(cost)
    sim.run(evaluations=15_000)
    stops = sim.tour().tolist()
    acosim.plots.tour(axes, route, stops)
    axes.set_title(f"Least {goal}: length {route.length(stops):.0f}, wait {mean_wait(stops):.0f}")
figure.savefig("cost_function.png")
