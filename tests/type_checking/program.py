"""A program that uses the public API as a user would. test_typing.py type-checks it and runs it."""

import copy
import io
import math
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import acosim


class BestAnts(acosim.Rule):
    name = "best-ants"
    parameters = {"rho": 0.1, "count": 2}  # noqa: RUF012

    def start(self, pheromones: NDArray[np.float64]) -> None:
        pheromones[:] = 1 / self.greedy_cost

    def update(self, ants: acosim.Ants, pheromones: NDArray[np.float64]) -> None:
        pheromones *= 1 - self.parameters["rho"]
        for ant in ants[: self.parameters["count"]]:
            self.deposit(ant, self.random.uniform() / ant.costs)
        for arcs in self.best.arcs:
            pheromones[arcs] += 0.001


def roads() -> acosim.Graph:
    problem = acosim.read(
        acosim.bundled("graphs/germany50.csv"), "Kiel", undirected=True, tail=1, head=2
    )
    assert isinstance(problem, acosim.Graph)
    return problem


def size(problem: object) -> int:
    if isinstance(problem, acosim.Qap):
        return len(problem.matrices[0])
    if isinstance(problem, acosim.Graph):
        return problem.num_vertices
    return problem.num_cities if isinstance(problem, acosim.Tsp) else 0


def own_problem() -> float:
    order = acosim.Permutation(4, lambda x: x[0], before=[(0, 1)], maximize=True)
    return order.cost(acosim.solve(order, iterations=2).solution or [])


def graphs() -> acosim.Labels:
    graph = acosim.Graph.from_arcs([("a", "b", 1), ("b", "c", 2.5)], "c", undirected=True)
    graph.positions = {"a": (0, 0), "b": (1, 0), "c": (2, 1)}
    tails, _, weights = graph.arcs
    print(graph.labels.array(tails), weights.sum(), graph.successors("a"), graph.max_degree)
    print(acosim.Graph.from_networkx(graph.to_networkx()), acosim.Graph.from_scipy(np.ones((3, 3))))
    acosim.write(acosim.generate("grid", width=3, seed=1), "grid.csv")
    print(acosim.convert("grid.csv", Path("grid.wf"), 0, separator=",").upper())
    return graph.labels


def tours() -> float:
    cities = acosim.generate("cities", n=12, seed=1)
    assert cities.coordinates is not None
    tsp = acosim.Tsp.from_coordinates(cities.coordinates, cities.labels).open(start=0).unrounded()
    result: acosim.Result = acosim.solve(tsp, BestAnts, iterations=5, seed=1, threads=1, count=3)
    assert result.tour is not None
    acosim.write_tour("best.tour", tsp, result.tour)
    print(acosim.Tsp.from_matrix([[0, 1], [1, 0]], ["a", "b"]).distance("a", "b"))
    return tsp.length(acosim.read_tour("best.tour", tsp)) - result.history[-1][1]


def routes() -> list[acosim.Route]:
    result = acosim.solve(roads(), engine="thesis", seed=1, progress=lambda sim: sim.iteration)
    assert result.paths is not None
    return [route for route in result.paths.values() if route.shortest and route.cost > 500]


def colony() -> acosim.Simulation:
    sim = acosim.Simulation(roads(), ants=4, rho=0.1, tau_min=0.02, seed=1)
    counts: list[int] = []
    sim.on_iteration(10, lambda: counts.append(sim.count_shortest()))
    sim.remove_callback(sim.add_callback("change", sim.stop))
    sim.stop_when("shortest")
    if sim.run(1000, time_limit=60) == "rule":
        print(sim.path("Passau")[0], sim.cost("Passau") - sim.shortest_distance("Passau"))

    branch = copy.copy(sim)
    branch.set_seed(2)
    branch.stop_when(None)
    branch.set_arc_weight("Hamburg", "Kiel", math.inf)
    branch.set_weight_schedule(5, [[("Hamburg", "Kiel", 1)], [("Hamburg", "Kiel", 900)]])
    branch.add_arc(branch.add_vertex("Home"), "Kiel", 3)
    branch.configure(rho=0.5)
    branch.set_algorithm("as", source="Bremen", beta=1)
    branch.set_heuristic(1 / branch.weights)
    branch.set_pheromones(branch.pheromones * 2)
    branch.set_noise("normal", sd=0.1)
    branch.run(evaluations=100)
    print([cost for cost, _ in branch.ants()], branch.statistics, branch.measure("branching"))
    branch.set_noise(None)
    branch.set_cost_function(lambda walk: len(walk))
    return branch


def studies() -> acosim.Comparison:
    script = acosim.bundled("scripts/exp1.lua")
    once: acosim.ScriptResult = acosim.run_script(
        script, parameters={"n": 8}, seed=1, lua="5.4", output=io.StringIO()
    )
    print(once.records[0]["iterations"] + 1, once.simulation and size(once.simulation.problem))
    try:
        rows = acosim.sweep(script, {"n": range(5, 7), "ants": 2}, runs=2, jobs=1, output="study")
    except acosim.SweepError as error:
        rows = error.rows
    assert rows == acosim.read_results("study")
    acosim.plots.means(Figure().add_subplot(), rows, "n", "iterations")

    Path("mine.lua").write_text('DefineAlgorithm("mine", {update = function() Evaporate(0.1) end})')
    mine: acosim.LuaRule = acosim.read_rules("mine.lua")["mine"]
    instances = {mine.name: acosim.generate("cities", n=8, seed=1)}
    return acosim.compare(
        instances,
        ["as:beta=0", ("acs", {"q0": 0.5}), BestAnts, mine],
        evaluations=40,
        runs=2,
        jobs=1,
        seed=1,
        ants=10,
    )


def thesis() -> str:
    """Too slow to be run here."""
    return acosim.reproduce("thesis", "results", size="quick")


if __name__ == "__main__":
    print(graphs(), tours(), routes(), colony(), studies().markdown())
