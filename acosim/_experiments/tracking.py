"""The thesis's experiments on following small changes."""

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Results, Section, exponent

# The values of 1/rho for each number of ants. With more than two, the time explodes.
_RANGES = {2: (10, 20, 40, 80, 160), 3: (10, 15, 20, 25, 30), 4: (10, 12, 14, 16, 18, 20)}


def figure7(lab: Lab) -> Section:
    runs, cap = lab.pick(60, 400), lab.pick(100_000, 10_000_000)
    sweeps = (
        lab.sweep(f"oscillation-{ants}", "exp2", {"ants": ants, "n": sizes, "cap": cap}, runs)
        for ants, sizes in _RANGES.items()
    )
    rows = sum(sweeps, Results())
    means = rows.means("iterations", "ants", "n")
    lab.tabulate("figure7", ["ants", "n"], "iterations", means)
    with lab.figure("figure7") as (axes,):
        plots.means(axes, rows, "n", "iterations", "ants", logx=True, logy=True)
        axes.set_xticks(_RANGES[2], map(str, _RANGES[2]))
        axes.set(xlabel="1/ρ", ylabel="iterations until τ leaves [0.1, 0.9]")

    powers = {
        ants: exponent({n: means[ants, n].mean for n in sizes if not means[ants, n].censored})
        for ants, sizes in _RANGES.items()
    }
    return Section(
        "Figure 7: tracking a fast oscillation",
        f"{runs} runs for each point, capped at {cap:,} iterations. Points with censored runs are"
        " left out of the fits.",
        [
            Finding(
                "With λ = 2 the time looks linear in 1/ρ (exponent within 0.25 of 1)",
                f"exponent {powers[2]:.2f}",
                abs(powers[2] - 1) <= 0.25,
            ),
            Finding(
                "With λ > 2 it clearly does not (exponent above 2)",
                f"exponents {powers[3]:.1f} and {powers[4]:.1f} for λ = 3 and 4",
                min(powers[3], powers[4]) > 2,
            ),
        ],
    )


def triangles(lab: Lab) -> Section:
    k, runs = lab.pick(10, 20), lab.pick(10, 50)
    rows = lab.sweep("triangles", "triangles", {"k": k, "power": (1, 4)}, runs)
    means = rows.means("followed", "power", "switched")
    lab.tabulate("triangles", ["power", "switched"], "followed", means)
    with lab.figure("triangles") as (axes,):
        named = (row | {"rate": "ρ = 1/n" if row["power"] == 1 else "ρ = 1/n⁴"} for row in rows)
        plots.means(axes, named, "switched", "followed", "rate")
        axes.set(
            xlabel="triangles switched on", ylabel="share of runs with a shortest path from $s$"
        )
        axes.set(xticks=range(0, k + 1, 2), ylim=(-0.03, 1.03))

    fast, slow = means[1, k].mean, means[4, k].mean
    return Section(
        "Section 4.2: permanent changes and low evaporation",
        f"k = {k}, λ = 1, {runs} runs, starting from frozen pheromones.",
        [
            Finding(
                "With ρ = 1/n the colony follows", f"{fast:.0%} of runs end right", fast >= 0.9
            ),
            Finding("With ρ = 1/n⁴ it does not", f"{slow:.0%} of runs end right", slow <= 0.1),
        ],
    )
