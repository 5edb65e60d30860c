"""Paquereau and Helvik (2009): linear against hyperbolic approximations."""

from collections import defaultdict
from statistics import mean

from matplotlib.axes import Axes

from acosim import plots
from acosim._experiments.lab import Finding, Lab, Results, Section, clearly_below

_RUNS = 13
_EARLY = 30_000  # tours, which take in most of the descent


def _temperatures(
    lab: Lab, name: str, axes: Axes, **grid: float
) -> tuple[Results, dict[str, float]]:
    """Draws the first series, and gives each scheme's mean relative error over all of them."""
    rows = lab.sweep(name, "papers/temperature", grid, lab.pick(3, _RUNS))
    plots.means(
        axes, rows.where(lambda row: row["run"] == 1), "t", "temperature", "scheme", logy=True
    )
    axes.set(xlabel="ants, $t$", ylabel="temperature, γ")
    axes.set_title(f"β = {grid['memory']}, ρ = {grid['rho']}")
    exact, errors = {}, defaultdict(list)
    for row in rows:  # each run records the exact scheme first
        if row["scheme"] == "exact":
            exact[row["t"]] = row["temperature"]
        errors[row["scheme"]].append(abs(row["temperature"] / exact[row["t"]] - 1))
    return rows, {scheme: mean(values) for scheme, values in errors.items()}


def _closer(claim: str, error: dict[str, float]) -> Finding:
    measured = f"mean error {error['linear']:.1%} against {error['hyperbolic']:.1%}"
    return Finding(claim, measured, error["linear"] < error["hyperbolic"])


def figure4(lab: Lab) -> Section:
    with lab.figure("ceas-figure4") as (axes,):
        rows, error = _temperatures(lab, "temperature", axes, memory=0.95, rho=0.01)
    lab.tabulate(
        "ceas-figure4", ["scheme", "t"], "temperature", rows.means("temperature", "scheme", "t")
    )
    return Section(
        "CEAS figure 4: the temperature of a converging colony",
        "The paper's series of costs. It does not give β and ρ; these are 0.95 and 0.01.",
        [_closer("Linear is closer to the exact temperature than hyperbolic", error)],
    )


def figure6(lab: Lab) -> Section:
    found, rows = [], Results()
    with lab.figure("ceas-figure6", columns=2, size=(9, 3.6)) as panels:
        for axes, (memory, rho) in zip(panels, ((0.95, 0.01), (0.9, 0.1)), strict=True):
            series, error = _temperatures(
                lab, f"radical-{memory}", axes, radical=True, memory=memory, rho=rho
            )
            found.append(
                _closer(f"Linear is closer across radical changes (β = {memory}, ρ = {rho})", error)
            )
            rows += series
    keys = ["memory", "rho", "scheme", "t"]
    lab.tabulate("ceas-figure6", keys, "temperature", rows.means("temperature", *keys))
    return Section(
        "CEAS figure 6: radical changes",
        "Costs drop to 0.01 from ant 451 to 699. The paper does not give β and ρ.",
        found,
    )


def figure7(lab: Lab) -> Section:
    grid = {"approximation": ("linear", "hyperbolic"), "length": lab.pick(_EARLY, 2 * _EARLY)}
    rows = lab.sweep("ceas-fri26", "papers/ceas_tours", grid, _RUNS, graph=lab.instance("fri26"))
    keys = ["approximation", "tours"]
    lab.tabulate("ceas-figure7", keys, "cost", rows.means("cost", *keys))
    with lab.figure("ceas-figure7") as (axes,):
        plots.means(axes, rows, "tours", "cost", "approximation")
        axes.set(xlabel="tours completed", ylabel="mean cost of the sampled tours")
    early = rows.where(lambda row: row["tours"] <= _EARLY).means("cost", "approximation")
    linear, hyperbolic = early["linear",], early["hyperbolic",]
    return Section(
        "CEAS figure 7: convergence on fri26",
        f"{_RUNS} runs with elite selection, ρ = 0.01 and β = 0.998. The paper gives only a plot.",
        [
            Finding(
                "Linear converges sooner than hyperbolic",
                f"the first {_EARLY:,} tours cost {linear} against {hyperbolic}",
                clearly_below(linear, hyperbolic),
            )
        ],
    )
