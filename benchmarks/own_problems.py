"""Users' own problems: the built-in ones against plain C, the cost of a call, and growth."""

import subprocess
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import acosim
from benchmarks.harness import Bench, in_fresh_process, seconds, show

KNAPSACKS = 24381, 24274, 23551, 23534, 23991  # the optima of mknapcb1's first five
BITS = (
    ("onemax", 50, 1500),
    ("onemax", 1000, 6),
    ("leading-ones", 50, 300),
    ("leading-ones", 200, 6),
)
# Each makes a problem with n trails, and a cost that takes no time.
SIZED = {
    "Bits": "Bits(n // 2, len)",
    "Subset, a quarter of the items": "Subset(n, len, size=n // 4)",
    "Assignment": "Assignment(n // 20, 20, len)",
    "Permutation": "Permutation(round(n**0.5), len)",
}


def compiled_steps(bench: Bench) -> Path | None:
    source, binary = bench.yardstick.with_name("steps.c"), bench.scratch / "steps"
    if not source.exists():
        print(f"  skipped: no {source}")
        return None
    subprocess.run(["cc", "-O3", "-march=native", "-o", binary, source, "-lm"], check=True)
    return binary


def plain_per_ant(command: list[Any], seed: int) -> float:
    words = subprocess.check_output([*map(str, command), str(seed)], text=True).split()
    return float(words[words.index("seconds") + 1]) / int(words[words.index("evaluations") + 1])


def per_ant(sims: list[acosim.Simulation], evaluations: int | None = None) -> float:
    began = time.process_time()
    for sim in sims:
        sim.run(evaluations=evaluations)
    return (time.process_time() - began) / sum(sim.evaluations for sim in sims)


def _bits(kind: str, n: int, runs: int, seed: int) -> float:
    problem = acosim.generate(kind, n=n)
    sims = [acosim.Simulation(problem, seed=seed * runs + run, threads=1) for run in range(runs)]
    for sim in sims:
        sim.stop_when("cost", n)
    return per_ant(sims)


def _knapsack(path: Path, seed: int) -> float:
    settings: dict[str, Any] = {"ants": 10, "beta": 1, "rho": 0.1, "threads": 1}
    problem = acosim.read(path)
    sims = [acosim.Simulation(problem, "as", seed=10 * seed + i, **settings) for i in range(10)]
    return per_ant(sims, 5000)


def against_plain_c(bench: Bench) -> None:
    """ants per second against steps.c, and the gaps on knapsacks"""
    path = bench.dataset("knapsack/mknapcb1.txt")
    if binary := compiled_steps(bench):
        for kind, n, runs in BITS:
            plain = partial(plain_per_ant, [binary, kind, n, 0.1, runs])
            ratio = bench.speedup(plain, partial(_bits, kind, n, runs))
            show(f"{kind}, n = {n}", f"{ratio:.2f}x", "1x")
        if path:
            plain = partial(plain_per_ant, [binary, "knapsack", path, 10, 500, 10])
            ratio = bench.speedup(plain, partial(_knapsack, path))
            show("Ant System on a knapsack of 100 items", f"{ratio:.2f}x", "1x")
    for instance, optimum in enumerate(KNAPSACKS if path else (), 1):
        assert path
        problem = acosim.read(path, instance=instance)
        found = [acosim.solve(problem, evaluations=30_000, seed=seed).cost for seed in range(10)]
        gap = 100 * (1 - sum(found) / 10 / optimum)
        show(f"mknapcb1 number {instance}, 30,000 ants, ten seeds", f"{gap:.2f}%", "0.3% in all")


def _added(plain: Callable[[], object], calling: Callable[[], object], calls: int) -> str:
    """The quickest of several turns, since a difference of times doubles their noise."""
    turns = [(seconds(plain), seconds(calling)) for _ in range(7)]
    without, with_calls = map(min, zip(*turns, strict=True))
    return f"{(with_calls - without) / calls * 1e6:.2f} µs"


def calls(bench: Bench) -> None:
    """what a call of a user's cost function adds to an ant, at n = 50"""
    ants = 100_000
    onemax, tsp = acosim.generate("onemax", n=50), acosim.generate("cities", n=50, seed=1)
    settings: dict[str, Any] = {"algorithm": "as", "seed": 1, "threads": 1, "local_search": "none"}

    def run(problem: Any, cost: Any = None) -> None:
        sim = acosim.Simulation(problem, **settings)
        sim.set_cost_function(cost)
        sim.run(evaluations=ants)

    def script(problem: Any, source: str) -> None:
        (bench.scratch / "calls.lua").write_text(source)
        acosim.run_script(bench.scratch / "calls.lua", problem, evaluations=ants, **settings)

    own = acosim.Bits(50, lambda x: 1.0)
    show("Python, bits", _added(partial(run, onemax), partial(run, own), ants), "3 µs")
    on_tours = _added(partial(run, tsp), partial(run, tsp, lambda x: 1.0), ants)
    show("Python, a tour", on_tours, "3 µs")
    for name, problem, source in (
        ("bits", onemax, "DefineProblem('bits', {n = 50, cost = function(x) return 1 end})"),
        ("a tour", tsp, "SetCostFunction(function(x) return 1 end)"),
    ):
        added = _added(partial(script, problem, ""), partial(script, problem, source), ants)
        show(f"Lua, {name}", added, "1.5 µs")


def growth(_: Bench) -> None:
    """the growth of an ant's time and of the peak memory, from 100,000 trails to a million"""
    for name, problem in SIZED.items():
        code = (
            "import time, acosim; n = {}\n"
            f"sim = acosim.Simulation(acosim.{problem}, seed=1, threads=1, ants=10)\n"
            "began = time.process_time(); sim.run(5); print(time.process_time() - began)"
        )
        ((small,), less), ((large,), more) = (in_fresh_process(code.format(10**k)) for k in (5, 6))
        show(f"{name}: time, memory", f"{large / small:.1f}x, {more / less:.1f}x", "about 10x")
