"""The shortest round trip by air through sixteen European capitals."""

import matplotlib.pyplot as plt

import acosim

CAPITALS = {  # latitude and longitude, in degrees
    "Amsterdam": (52.37, 4.90), "Athens": (37.98, 23.73), "Berlin": (52.52, 13.40),
    "Bern": (46.95, 7.45), "Bucharest": (44.43, 26.10), "Copenhagen": (55.68, 12.57),
    "Dublin": (53.35, -6.26), "Helsinki": (60.17, 24.94), "Lisbon": (38.72, -9.14),
    "London": (51.51, -0.13), "Madrid": (40.42, -3.70), "Oslo": (59.91, 10.75),
    "Paris": (48.86, 2.35), "Rome": (41.90, 12.50), "Vienna": (48.21, 16.37),
    "Warsaw": (52.23, 21.01),
}  # fmt: skip

problem = acosim.Tsp.from_coordinates(
    list(CAPITALS.values()), labels=list(CAPITALS), metric="great-circle"
)
result = acosim.solve(problem, seed=1)
assert result.tour is not None
print(f"{result.cost:,.0f} km:", " - ".join(result.tour))

figure, axes = plt.subplots(layout="constrained")
acosim.plots.tour(axes, problem, result.tour)
figure.savefig("real_places.png")
