"""What each algorithm finds with its defaults and its own stop, on instances that no tuning saw."""

from statistics import mean

import acosim
from acosim._colony.catalogue import ALGORITHMS
from benchmarks.harness import Bench, read_graph

OPTIMA = {"eil51": 426, "st70": 675}


def run(bench: Bench) -> None:
    """mean length above the optimum without local search, and germany50's shortest paths found"""
    seeds = range(1, bench.pairs + 1)
    paths = {name: bench.dataset(f"tsplib/{name}.tsp") for name in OPTIMA}
    tours = {name: acosim.read(path) for name, path in paths.items() if path}
    graph = read_graph(acosim.bundled("graphs/germany50.wf"))
    print(f"  {'':<16}", *(f"{name:>10}" for name in [*tours, "germany50"]))
    for name, algorithm in ALGORITHMS.items():
        shares = [
            mean(acosim.solve(tsp, name, seed=s, local_search="none").cost for s in seeds)
            / OPTIMA[instance]
            - 1
            for instance, tsp in tours.items()
        ]
        if algorithm.runs_on("graphs"):
            results = [
                acosim.solve(graph, name, seed=100 * seed + v, source=graph.labels[v])
                for seed in seeds
                for v in range(1, graph.num_vertices)
            ]
            shares.append(mean(r.cost <= (r.optimum or 0) * (1 + 1e-12) for r in results))
        print(f"  {name:<16}", *(f"{share:>10.1%}" for share in shares), flush=True)
