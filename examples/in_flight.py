"""CEAS's ants are in flight while a link fails. What becomes of them, and of those that follow?"""

import math

import matplotlib.pyplot as plt

import acosim

INTERVAL = 10  # between two ants; crossing a link takes its length in km
FAILURE, END = 15_000, 60_000  # in ants
SOURCE, LINK = "Greifswald", ("Magdeburg", "Braunschweig")

graph = acosim.read(acosim.bundled("graphs/germany50.wf"))
sim = acosim.Simulation(graph, "ceas", source=SOURCE, interval=INTERVAL, seed=1)
rows: list[dict[str, float]] = []


def record() -> None:
    rows.append({**sim.statistics, "shortest": sim.shortest_distance(SOURCE)})


sim.on_iteration(20, record)
sim.run(FAILURE)
for tail, head in (LINK, LINK[::-1]):
    sim.set_arc_weight(tail, head, math.inf)
sim.run(END - FAILURE)
print(f"{sim.statistics['hops']:,.0f} hops, and {sim.statistics['lost']:.0f} ants lost")

series = {name: [row.get(name, math.nan) for row in rows] for name in rows[-1]}
time = series["time"]
figure, (costs, ants) = plt.subplots(2, sharex=True, layout="constrained")
costs.plot(time, series["mean_cost"], ".", markersize=2, label="ants that arrive")
costs.plot(time, series["shortest"], "k", linewidth=0.7, label="shortest path")
costs.set(ylabel="length of the walk, km", ylim=(600, 1100))  # most explorers are far above
ants.plot(time, series["in_flight"], label="in flight")
ants.plot(time, series["lost"], label="lost so far")
ants.set(xlabel="time", ylabel="ants")
for axes in (costs, ants):
    axes.axvline(FAILURE * INTERVAL, color="grey", linestyle="--", label="the link fails")
    axes.legend(loc="upper right")
figure.savefig("in_flight.png")
