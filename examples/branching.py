"""One colony settles and is saved. Copies of it then meet different failures."""

import copy
import math
import pickle
from pathlib import Path

import matplotlib.pyplot as plt

import acosim

graph = acosim.read(acosim.bundled("graphs/germany50.wf"))
sim = acosim.Simulation(graph, ants=2, rho=0.1, tau_min=0.02, seed=1)
sim.stop_when("shortest")
sim.run()
Path("settled.pickle").write_bytes(pickle.dumps(sim))

settled = pickle.loads(Path("settled.pickle").read_bytes())  # this could be on another day
neighbours = ["Darmstadt", "Fulda", "Giessen", "Koblenz"]
recoveries: list[list[int]] = [[] for _ in neighbours]
for city, times in zip(neighbours, recoveries, strict=True):
    for seed in range(30):
        branch = copy.copy(settled)
        branch.set_seed(seed)  # without this, every copy would have the same future
        branch.set_arc_weight(city, "Frankfurt", math.inf)
        branch.run()
        times.append(branch.iteration - settled.iteration)

figure, axes = plt.subplots(layout="constrained")
axes.boxplot(recoveries)
axes.set_xticks(range(1, len(neighbours) + 1), neighbours)
axes.set(xlabel="the link to Frankfurt fails from", ylabel="iterations to recover", yscale="log")
figure.savefig("branching.png")
