"""λ-MMAS against plain C and against a Python peer."""

import contextlib
import os
import random
import statistics
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import acosim
from benchmarks import graphs
from benchmarks.harness import Bench, in_fresh_process, read_graph, seconds, show

SCENARIOS = Path(__file__).with_name("scenarios")
_CHICAGO = "Chicago Sketch, λ = 4, 1000 iterations"


class Case(NamedTuple):
    work: str
    graph: acosim.Graph
    script: str  # with its arguments
    yardstick: str  # its arguments, with {} for the seed
    target: str
    engine: str = "fast"


def _cases(bench: Bench) -> list[Case]:
    ladder = graphs.from_scenario("exp3", k=50)
    triangle = graphs.from_scenario("exp2")
    # fmt: off
    cases = [
        Case("thesis engine: recovery, n = 100", graphs.from_scenario("exp1", n=100),
             "recovery 1", "recover 100 1 1 {}", "0.8", "thesis"),
        Case("recovery, n = 200, λ = 1", graphs.from_scenario("exp1", n=200),
             "recovery 1", "recover 200 1 1 {}", "100"),
        Case("ladder, switching every 3030 iterations", ladder,
             "ladder 3030 4", "ladder 50 5 1 {} 3030 4", "10"),
        Case("ladder, switching every iteration", ladder,
             "ladder 1 6000", "ladder 50 5 1 {} 1 6000", "3"),
        Case("three vertices, by schedule and stop rule", triangle,
             "oscillation schedule", "oscillate 20 4 8 {}", "1"),
        Case("three vertices, by a callback in every iteration", triangle,
             "oscillation callback", "oscillate 20 4 8 {}", "0.2"),
    ]
    if path := bench.dataset("roads/ChicagoSketch.wf"):
        chicago, file = read_graph(path), f"file {os.path.relpath(path)}"
        cases += [
            Case("thesis engine: Chicago Sketch", chicago,
                 "static 4 1000", f"{file} 4 1000 {{}} 0.1 0.003", "0.8", "thesis"),
            Case(_CHICAGO, chicago,
                 "static 4 1000", f"{file} 4 1000 {{}} 0.1 0.003", "10"),
            Case("Chicago Sketch, iteration-best, λ = 8, 2000 iterations", chicago,
                 "static 8 2000 ib", f"{file} 8 2000 {{}} 0.1 0.003 ib", "5"),
        ]
    # fmt: on
    return cases


def _ours(case: Case, engine: str, seed: int) -> float:
    """Seconds per iteration, over runs that last a third of a second or more."""
    name, *args = case.script.split()
    elapsed = 0.0
    iterations: list[int] = []

    def run() -> None:
        result = acosim.run_script(
            SCENARIOS / f"{name}.lua",
            case.graph,
            args=args,
            engine=engine,
            threads=1,
            seed=1000 * seed + len(iterations),
        )
        assert result.simulation
        iterations.append(result.simulation.iteration)

    while elapsed < 1 / 3:
        elapsed += seconds(run)
    return elapsed / sum(iterations)


def _yardstick(binary: Path, case: Case, seed: int) -> float:
    words = subprocess.check_output([binary, *case.yardstick.format(seed).split()]).split()
    report = dict(zip(words[::2], map(float, words[1::2]), strict=True))
    return report[b"seconds"] / report[b"iterations"]


def _built_yardstick(bench: Bench) -> Path | None:
    if not bench.yardstick.exists():
        return None
    compiler, binary = (
        [os.environ.get("CC", "cc"), "-O3", "-march=native"],
        bench.scratch / "literal",
    )
    subprocess.run([*compiler, "-o", binary, bench.yardstick, "-lm"], check=True)
    return binary


def against_plain_c(bench: Bench) -> None:
    """iterations per second on one thread, from Lua, over those of the yardstick"""
    binary = _built_yardstick(bench)
    if not binary:
        print(f"  {bench.yardstick} is absent, so the thesis engine stands in for it")
    for case in _cases(bench):
        if binary or case.engine == "fast":
            plain = partial(_yardstick, binary, case) if binary else partial(_ours, case, "thesis")
            ratio = bench.speedup(plain, partial(_ours, case, case.engine))
            show(case.work, f"{ratio:.3g}×" if ratio < 1000 else f"{ratio:.0f}×", f"{case.target}×")


def _solving(graph: acosim.Graph, seed: int) -> float:
    began = time.perf_counter()
    routes = acosim.solve(graph, seed=seed, threads=1).paths or {}
    elapsed = time.perf_counter() - began
    assert all(route.shortest for route in routes.values())
    return elapsed


def large_networks(bench: Bench) -> None:
    """all shortest paths by `solve` on one thread, over the yardstick's time on Chicago Sketch"""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    binary = _built_yardstick(bench)
    unit = next((case for case in _cases(bench) if case.work == _CHICAGO), None)
    for city, target in (("Austin", "0.2×"), ("Sydney", "1×")):
        if not (unit and (path := bench.dataset(f"large/{city}_net.tntp"))):
            continue
        graph = read_graph(path, destination=101)
        plain = partial(_yardstick, binary, unit) if binary else partial(_ours, unit, "thesis")
        ratio = 1 / (1000 * bench.speedup(plain, partial(_solving, graph)))
        show(f"{city}, in {_solving(graph, 0):.2f} s", f"{ratio:.2f}×", target)
        tails, heads, weights = graph.arcs
        matrix = csr_array((weights, (heads, tails)), shape=[graph.num_vertices] * 2)
        exact = partial(dijkstra, matrix, indices=0, return_predecessors=True)
        show("  SciPy's Dijkstra", f"{1000 * min(seconds(exact) for _ in range(5)):.1f} ms")

    grid = bench.scratch / "grid.wf"
    acosim.write(acosim.generate("grid", width=317, seed=1), grid)
    (elapsed,), peak = in_fresh_process(
        "import contextlib, os, time\n"
        "from acosim._cli.main import main\n"
        "began = time.perf_counter()\n"
        "with open(os.devnull, 'w') as out, contextlib.redirect_stdout(out):\n"
        f"    assert main(['solve', {str(grid)!r}, '--seed', '1', '--threads', '1']) == 0\n"
        "print(time.perf_counter() - began)"
    )
    show(
        f"aco solve on a grid of 100,489 vertices, in {elapsed:.0f} s", f"{peak:.0f} MiB", "150 MiB"
    )


def against_aco_routing(bench: Bench) -> None:
    """the 23 paths to node 20 of Sioux Falls, beside aco-routing with its README's settings"""
    from aco_routing import ACO

    if not (path := bench.dataset("roads/SiouxFalls_net.tntp")):
        return
    graph = read_graph(path, destination=20)
    routes = acosim.solve(graph, seed=0).paths or {}

    def theirs(seed: int, found: list[int]) -> None:
        random.seed(seed)
        found.append(0)
        for source, route in routes.items():
            network = graph.to_networkx()
            for *_, attributes in network.edges(data=True):
                attributes["cost"] = attributes["weight"]
            colony = ACO(network, ant_max_steps=100, num_iterations=100, ant_random_spawn=True)
            with contextlib.suppress(Exception):  # which is how it reports a dead end
                cost = colony.find_shortest_path(source, 20, num_ants=100)[1]
                found[-1] += cost == route.optimum

    def ours(seed: int, found: list[int]) -> None:
        paths = acosim.solve(graph, seed=seed, threads=1).paths or {}
        found.append(sum(bool(route.shortest) for route in paths.values()))

    for name, solver in (("aco-routing", theirs), ("acosim", ours)):
        found: list[int] = []
        times = [seconds(partial(solver, seed, found)) for seed in range(bench.pairs)]
        work = f"{name}: {statistics.median(found):g} of {len(routes)} shortest"
        show(work, f"{statistics.median(times):.3g} s")


def start_up(bench: Bench) -> None:
    """a trivial scenario, from the launcher's start to its end"""
    script = bench.scratch / "trivial.lua"
    script.write_text("SetCallback('OnIteration', 1, StopSimulation)")
    launcher = Path(__file__).parents[1] / "aco"
    for work, command, target in (
        ("python -c pass", [sys.executable, "-c", "pass"], ""),
        ("./aco graphs/triangle.wf trivial.lua", [launcher, "graphs/triangle.wf", script], "0.3 s"),
    ):
        run = partial(subprocess.run, command, check=True)
        show(work, f"{statistics.median(seconds(run) for _ in range(11)):.3f} s", target)
