"""Some customers order more after the day's routes are planned. The colony plans again."""

import matplotlib.pyplot as plt
import numpy as np

import acosim

CUSTOMERS, CAPACITY = 40, 50
LARGER_ORDERS = {8: 25, 15: 25, 24: 25}  # the new demand of each of these customers

random = np.random.default_rng(3)
points = [(50, 50), *random.uniform(0, 100, (CUSTOMERS, 2))]  # the depot comes first
demands = [0, *random.integers(2, 10, CUSTOMERS)]
day = acosim.Vrp.from_coordinates(points, demands, CAPACITY)
sim = acosim.Simulation(day, seed=1)
figure, (before, after) = plt.subplots(1, 2, figsize=(11, 5.6), layout="constrained")

sim.run(iterations=100)
print(f"The plan has {len(sim.routes())} routes, and is {sim.cost():.1f} long.")
acosim.plots.colony(before, sim)

for customer, demand in LARGER_ORDERS.items():
    sim.set_demand(customer, demand)
print(f"With the larger orders, that plan costs {sim.cost()}.")  # a vehicle is overloaded

sim.run(iterations=100)  # with the pheromone that the colony has already laid
print(f"The new plan has {len(sim.routes())} routes, and is {sim.cost():.1f} long.")
acosim.plots.colony(after, sim)

figure.savefig("deliveries.png")
