"""Twelve jobs on one machine. Which order costs least in fines for being late?"""

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

import acosim

hours = np.array([4, 7, 2, 5, 8, 3, 6, 2, 9, 4, 3, 5])
due = np.array([10, 14, 16, 19, 22, 25, 28, 32, 35, 38, 42, 46])
fine = np.array([2, 1, 4, 3, 1, 5, 4, 2, 1, 5, 3, 4])  # for each hour that the job is late
BEFORE = [(0, 3), (1, 6), (4, 9)]  # job 0 must come before job 3, and so on


def weighted_tardiness(order: NDArray[np.integer]) -> float:
    late = np.maximum(hours[order].cumsum() - due[order], 0)
    return float(fine[order] @ late)


problem = acosim.Permutation(len(hours), weighted_tardiness, before=BEFORE)
best = np.array(acosim.solve(problem, evaluations=10_000, seed=1).solution)
orders = {"Earliest due first": np.argsort(due), "The ants' order": best}

figure, panels = plt.subplots(2, sharex=True, figsize=(8, 6.5), layout="constrained")
for axes, (name, order) in zip(panels, orders.items(), strict=True):
    jobs = [f"job {job}, fine {fine[job]}" for job in order]
    ends = hours[order].cumsum()
    colours = np.where(ends > due[order], "tab:orange", "tab:blue")
    axes.barh(jobs, hours[order], left=ends - hours[order], color=colours)
    axes.plot(due[order], jobs, "k|", markersize=10, label="due")
    axes.invert_yaxis()
    axes.set_title(f"{name}: {weighted_tardiness(order):.0f} in fines")
panels[0].legend()
panels[1].set_xlabel("hours (late jobs are orange)")
figure.savefig("schedule.png")
