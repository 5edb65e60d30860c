"""The thesis's theorems on many ants at each vertex."""

import math

from acosim import plots
from acosim._experiments import verdicts
from acosim._experiments.bounds import RECOVERY
from acosim._experiments.lab import Lab, Means, Row, listed, spelt
from acosim._experiments.report import Finding, Heading, Quote, Section
from acosim._experiments.verdicts import LIKELY, all_of
from acosim._sweeps.statistics import sample


def _leap(lab: Lab, arcs: int, runs: int) -> Finding:
    sizes = (6, 8, 12)
    grid = {"n": sizes, "tau_min": "1/n^2", "ants": f"e*(2*n^2)^{arcs}", "cap": 1}
    rows = lab.sweep(f"leap-{arcs}", RECOVERY, grid, runs)
    shares = [
        verdicts.share(sample(row["reach"] >= arcs for row in rows if row["n"] == n), len(sizes))
        for n in sizes
    ]
    return Finding(
        Quote(
            "has at least constant probability of discovering a new shortest path with k"
            " non-reinforced arcs if λ = Ω((2n²)^k)",
            "theorem 5",
        ),
        f"For k = {arcs}, with τmin = 1/n² and the proof's λ = e(2n²)^k, one iteration does so in"
        f" over 1 − 1/e of the runs, at n = {listed(sizes)}",
        listed(shares, ".0%"),
        all_of(share.above(1 - 1 / math.e) for share in shares),
    )


def many(lab: Lab) -> Section:
    runs, n, sizes = lab.pick(8, 100), 32, (18, 34, 66, 130)
    grid = {"n": n, "rho": (1, "1/n"), "ants": [4**i for i in range(lab.pick(5, 7))]}
    by_ants = lab.sweep("many-ants", RECOVERY, grid, runs)
    by_size = lab.sweep("enough-ants", RECOVERY, {"n": sizes, "rho": 1, "ants": "2*n"}, runs)
    lab.means("many-ants", by_ants, "iterations", "rho", "ants")

    def phases(row: Row) -> Row:
        return row | {"phase": row["iterations"] / (row["n"] - 2)}

    with lab.figure("many-ants") as (axes,):
        shown = spelt(map(phases, by_ants), "rho", "ρ")
        plots.means(axes, shown, "ants", "phase", "rho", logx=True, logy=True)
        axes.axvline(2 * n, color="grey", lw=0.8, ls="--")
        axes.set(xlabel="ants, λ; dashed at 1/τmin", ylabel="iterations for each arc of ℓ")

    phase = {n: sample(phases(row)["phase"] for row in by_size if row["n"] == n) for n in sizes}
    power = verdicts.exponent(phase)
    yield Heading(
        "Section 3.1 and theorem 5: many ants",
        f"Recovery with τmin = 1/(2n); {runs} runs for each point. The figure has n = {n}.",
    )
    yield Finding(
        Quote(
            "by picking λ = Ω(1/τmin), λ-MMAS can discover new shortest paths in expected"
            " O(1) iterations",
            "section 3.1",
        ),
        f"With λ = 1/τmin and ρ = 1, the time for each arc of ℓ has an exponent in n below"
        f" 0.15, at n = {listed(sizes)}",
        f"{power:.2f}; it takes {listed((e.mean for e in phase.values()), '.2f')} iterations",
        power.below(0.15),
    )
    for arcs in (1, 2):
        yield _leap(lab, arcs, runs)


_HIGH = "to find all shortest paths in O(n³) iterations with high probability"
_LOW = Quote(
    "this should allow the optimisation process to finish in expected polynomial time with"
    " respect to n and 1/ρ",
    "section 3.2.2",
)
_PROOFS_ANTS = "log(4*e*n^5)/-log(1-1/e)", "2*log(n)/-log(1-0.2/(2*e))"
# The claim, rho, the λ that it chooses, the multiples of that which are tried, the sizes, and the
# exponent of n³, or for low rates of n²/rho.
_FORGETTING = (
    (Quote(_HIGH, "theorem 6"), 1, _PROOFS_ANTS[0], (1, 16), (8, 12, 16, 24, 32), 3),
    (Quote(_HIGH, "theorem 7"), 0.2, _PROOFS_ANTS[1], (1, 8), (8, 12, 16, 24, 32), 3),
    (_LOW, "1/n", "n*log(n)", (1,), (8, 12, 16, 24, 32), 3),
    (_LOW, "1/n^2", "n^2*log(n)", (1,), (6, 8, 10, 12, 16), 4),
)


def forgetting(lab: Lab) -> Section:
    runs, shown = lab.pick(2, 170), []
    yield Heading(
        "Theorems 6 and 7, and section 3.2.2: iteration-best reinforcement",
        f"Recovery with the proofs' τmin = 1/n²; {runs} runs for each point. For low rates,"
        " λ = ln(n)/ρ.",
    )
    table: Means = {}
    for i, (claim, rho, ants, multiples, sizes, most) in enumerate(_FORGETTING):
        grid = {"n": sizes, "rho": rho, "ants": [f"{times}*{ants}" for times in multiples]}
        grid |= {"best_so_far": False, "tau_min": "1/n^2", "cap": "4*e*n^3"}
        rows = lab.sweep(f"forgetting-{i}", RECOVERY, grid, runs)
        capped = rows.means("censored", "ants", "n")
        failures = (verdicts.share(e, len(capped)) for e in capped.values())
        worst = max(failures, key=lambda share: share.value)
        means = rows.means("iterations", "ants", "n")
        power = verdicts.exponent({n: means[f"1*{ants}", n] for n in sizes})
        table |= {(rho, *key): estimate for key, estimate in means.items()}
        shown += [row for row in rows if row["ants"] == f"1*{ants}"]
        tried = "".join(f" and {times} times that" for times in multiples[1:])
        yield Finding(
            claim,
            f"With ρ = {rho} and the λ of the text{tried}, under {1 - LIKELY:.0%} of runs fail"
            f" within 4e·n³ iterations at each n from {sizes[0]} to {sizes[-1]}, and the"
            f" fitted exponent is below {most + 0.25}",
            f"{worst:.1%} at the worst; exponent {power:.2f}",
            all_of([worst.below(1 - LIKELY), power.below(most + 0.25)]),
        )
    lab.tabulate("forgetting", ["rho", "ants", "n"], "iterations", table)
    with lab.figure("forgetting") as (axes,):
        plots.means(axes, spelt(shown, "rho", "ρ"), "n", "iterations", "rho", logx=True, logy=True)
        axes.set(xlabel="vertices, $n$", ylabel="iterations until all paths are shortest")
