"""A directed, weighted graph with one destination."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._base.pickling import WithLabels
from acosim._base.spelling import option
from acosim._problems.labels import Label, Labels
from acosim._problems.maps import network_of_map
from acosim._problems.network import (
    Network,
    Point,
    from_arcs,
    from_networkx,
    from_scipy,
    to_networkx,
)

if TYPE_CHECKING:
    from networkx import DiGraph
    from numpy import float64, intc
    from numpy.typing import ArrayLike, NDArray

_PACKED = ("labels", "positions", "_core")  # in a pickle


class Graph(WithLabels):
    """A directed graph with weights, in which the ants look for paths to one destination.

    Make one with `read`, `generate`, `Graph.from_arcs`, `Graph.from_networkx`, `Graph.from_scipy`
    or `Graph.from_grid`. Its arcs never change, so several simulations can share it. To change an
    arc during a run, use the methods of `Simulation`.

    If several arcs have the same tail and head, the lightest one is kept. Self-loops and arcs out
    of the destination are dropped.

    Attributes:
        labels: The labels of the vertices. The destination comes first.
        read_as: A sentence that says how `read` understood the file. It is None if the graph came
            from no file.
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules
    _map: tuple[int, int, int] | None = None  # the fields of a `Map`

    def __init__(self, network: Network, destination: Label = None) -> None:
        if not network.names:
            raise InputError("the graph has no vertices")
        limits.require(len(network.names), limits.VERTICES, "vertices")
        if destination is None:
            destination = _default_destination(network)
        front = Labels(network.names).index(destination)
        self.labels = Labels(network.names, front)
        vars(self)["positions"] = network.positions
        self.read_as: str | None = None
        if network.map:
            self._map = network.map[:]
        self._core = _core.Graph(
            len(network.names), network.tails, network.heads, network.weights, front, network.zones
        )

    @classmethod
    def from_arcs(
        cls,
        arcs: Iterable[Sequence[Any]],
        destination: Label = None,
        *,
        vertices: int | Iterable[Label] = (),
        undirected: bool = False,
    ) -> Graph:
        """Makes a graph from a list of arcs.

        Args:
            arcs: A (tail, head, weight) for each arc. A vertex can be a number, a string or any
                other hashable value.
            destination: The vertex that all paths lead to. If all vertices are whole numbers, the
                default is the lowest one.
            vertices: More vertices, which need not have arcs. A number n stands for 0 to n - 1.
            undirected: Whether every arc runs both ways.

        Example:
            ```python
            import acosim

            arcs = [("nest", "food", 5), ("nest", "bridge", 1), ("bridge", "food", 2)]
            graph = acosim.Graph.from_arcs(arcs, destination="food")
            print(acosim.solve(graph, source="nest", seed=1).path)
            ```
        """
        if isinstance(vertices, int):
            vertices = range(checks.whole(vertices, "vertices", 1, limits.VERTICES))
        network = from_arcs(arcs, vertices)
        return cls(network.both_ways() if undirected else network, destination)

    @classmethod
    def from_networkx(
        cls, graph: Any, destination: Label = None, *, weight: str | None = "weight"
    ) -> Graph:
        """Makes a graph from a NetworkX graph.

        Args:
            graph: Any NetworkX graph. An undirected edge becomes two arcs.
            destination: The vertex that all paths lead to. The default is
                `graph.graph["destination"]`, or else the lowest vertex if all are whole numbers.
            weight: The attribute of the edges that holds the weights. With None, every arc weighs
                1.
        """
        if destination is None:
            destination = graph.graph.get("destination")
        return cls(from_networkx(graph, weight), destination)

    @classmethod
    def from_scipy(cls, matrix: Any, destination: int = 0) -> Graph:
        """Makes a graph from a matrix, which is read as `scipy.sparse.csgraph` reads it.

        Args:
            matrix: A square matrix with the weight from each row to each column. In a sparse matrix
                every stored entry is an arc, and in a masked array every unmasked entry is an arc,
                even if it is 0. In a plain array, 0, inf and NaN mean that there is no arc.
            destination: The number of the vertex that all paths lead to, counted from 0.
        """
        return cls(from_scipy(matrix), destination)

    @classmethod
    def from_grid(cls, blocked: ArrayLike, destination: Label, *, moves: int = 8) -> Graph:
        """Makes a map, in which each free cell (x, y) is a vertex.

        A step to the side weighs 1. A diagonal step weighs √2, and may not cut a corner.

        Args:
            blocked: A table with 1 or True for each blocked cell, and 0 or False for each free one.
                The cell (x, y) is `blocked[y][x]`, so (0, 0) is at the top left.
            destination: The cell (x, y) that all paths lead to.
            moves: 8, or 4 for a map without diagonal steps.

        Example:
            ```python
            import acosim

            room = acosim.Graph.from_grid([[0, 1, 0], [0, 1, 0], [0, 0, 0]], destination=(2, 0))
            print(acosim.solve(room, "as", source=(0, 0), seed=1).path)
            ```
        """
        return cls(network_of_map(blocked, moves), destination)

    def to_networkx(self) -> DiGraph[Label]:
        """Returns the graph as a NetworkX `DiGraph`.

        Each edge has the attribute "weight", and the graph has the attribute "destination".
        """
        graph = to_networkx(network_of(self))
        graph.graph["destination"] = self.destination
        return graph

    @property
    def positions(self) -> dict[Label, Point]:
        """A dictionary from each label to the x and y of that vertex.

        Pictures use them, and so do the heuristics "goal" and "detour". You can assign a dictionary
        of your own.
        """
        positions: dict[Label, Point] = vars(self)["positions"]
        return positions

    @positions.setter
    def positions(self, given: Mapping[Label, Point]) -> None:
        if not isinstance(given, Mapping):
            raise InputError(
                "positions must be a dictionary from each vertex to its x and y; for an array with"
                " a row for each of graph.labels, assign dict(zip(graph.labels, array))"
            )
        for vertex, point in given.items():
            try:
                _, _ = map(float, point)
            except (TypeError, ValueError):
                raise InputError(f"the position of {vertex!r} must be two numbers") from None
        vars(self)["positions"] = given if isinstance(given, dict) else dict(given)

    @property
    def destination(self) -> Label:
        """The label of the vertex that all paths lead to."""
        return self.labels[0]

    @property
    def num_vertices(self) -> int:
        """The number of vertices, including the destination."""
        return self._core.vertices

    @property
    def num_arcs(self) -> int:
        """The number of arcs. An edge that runs both ways counts as two arcs."""
        return self._core.arcs

    @property
    def max_degree(self) -> int:
        """The largest number of arcs out of one vertex."""
        return self._core.max_degree

    @property
    def arcs(self) -> tuple[NDArray[intc], NDArray[intc], NDArray[float64]]:
        """Three arrays: the tails, the heads and the weights of the arcs.

        The tails and the heads are indices into `labels`.
        """
        import numpy as np

        tails, heads, weights = self._core.columns()
        return np.asarray(tails), np.asarray(heads), np.asarray(weights)

    def successors(self, vertex: Label) -> list[Label]:
        """Returns the labels of the vertices that the arcs out of a vertex lead to.

        Args:
            vertex: The label of the vertex.
        """
        return [self.labels[head] for head in self._core.heads_of(self.labels.index(vertex))]

    def __copy__(self) -> Graph:
        """Shares all but `positions`, the one thing that can be changed."""
        twin = object.__new__(Graph)
        vars(twin).update(vars(self), positions=dict(self.positions))
        return twin

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": 1,
            "names": self.labels._names,
            "destination": self.labels._front,
            "arcs": [packed(column) for column in self._core.columns()],
            "positions": list(self.positions.items()),
            "attributes": {n: value for n, value in vars(self).items() if n not in _PACKED},
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state.get("attributes", state))
        if "format" in state:  # or else __init__ has done the rest
            self.labels = Labels(state["names"], state["destination"])
            vars(self)["positions"] = dict(state["positions"])
            tails, heads, weights = map(unpacked, "iid", state["arcs"])
            self._core = _core.Graph(len(self.labels), tails, heads, weights, 0, 0)

    def __repr__(self) -> str:
        vertices, arcs = (
            counted(self.num_vertices, "vertex", "vertices"),
            counted(self.num_arcs, "arc"),
        )
        return f"<Graph of {vertices} and {arcs} to {self.destination!r}>"


def network_of(graph: Graph) -> Network:
    names, columns = list(graph.labels), graph._core.columns()
    return Network(names, *columns, positions=graph.positions, destination=graph.destination)


def _default_destination(network: Network) -> Label:
    if network.destination is not None:
        return network.destination
    if isinstance(network.names, range) or all(type(name) is int for name in network.names):
        return network.names[0]
    examples = ", ".join(repr(str(name) if network.map else name) for name in network.names[:3])
    raise InputError(
        f"choose a destination with {option('destination')}; the vertices include {examples}"
    )
