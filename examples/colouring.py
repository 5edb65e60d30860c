"""Colour a graph with few colours, so that no two neighbours look the same."""

import matplotlib.pyplot as plt
import networkx as nx
import numpy as np
from numpy.typing import NDArray

import acosim

graph = nx.random_geometric_graph(40, 0.25, seed=1)
COLOURS = max(degree for _, degree in graph.degree) + 1  # so many that no ant gets stuck
earlier = [[other for other in graph[vertex] if other < vertex] for vertex in graph]


def free_colours(so_far: NDArray[np.integer]) -> NDArray[np.bool_]:
    """The next vertex may have any colour that none of its coloured neighbours has."""
    free = np.ones(COLOURS, dtype=bool)
    free[so_far[earlier[len(so_far)]]] = False
    return free


def cost(colours: NDArray[np.integer]) -> float:
    """The number of colours. A fraction rewards an ant for nearly doing without one of them."""
    _, counts = np.unique(colours, return_counts=True)
    return float(len(counts) + counts.min() / len(colours))


appeal = [0.5 ** np.arange(COLOURS)] * len(graph)  # each vertex prefers the first colours
problem = acosim.Assignment(len(graph), COLOURS, cost, allowed=free_colours, heuristic=appeal)
ants = np.array(acosim.solve(problem, evaluations=3000, seed=1).solution)
greedy = nx.greedy_color(graph, lambda graph, _: list(graph))  # in the same order as the ants
clique = max(nx.find_cliques(graph), key=len)
print(f"{len(clique)} vertices are all neighbours of each other, so no fewer colours will do")

figure, panels = plt.subplots(1, 2, figsize=(9, 4.5), layout="constrained")
for axes, name, found in zip(panels, ("First free colour", "Ants"), (greedy, ants), strict=True):
    colours = [f"C{found[vertex]}" for vertex in graph]
    nx.draw(graph, graph.nodes(data="pos"), axes, node_color=colours, node_size=90, width=0.4)
    axes.set_title(f"{name}: {len({found[vertex] for vertex in graph})} colours")
figure.savefig("colouring.png")
