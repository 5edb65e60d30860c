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
from acosim._problems.network import (
    Network,
    Point,
    from_arcs,
    from_networkx,
    from_scipy,
    to_networkx,
)

if TYPE_CHECKING:
    from numpy.typing import NDArray

_PACKED = ("labels", "positions", "_core")  # in a pickle


class Graph(WithLabels):
    """A graph whose arcs never change. Make one with `acosim.read` or a `from_` method.

    Vertices go by their labels. Arrays with a value for each vertex follow `labels`, where the
    destination comes first, and those with a value for each arc follow `arcs`. Of parallel arcs
    the lightest is kept; self-loops and the destination's own arcs are dropped.
    """

    __module__ = "acosim"  # for pickles, which must outlast the private modules

    def __init__(self, network: Network, destination: Label = None) -> None:
        if not network.names:
            raise InputError("the graph has no vertices")
        limits.require(len(network.names), limits.VERTICES, "vertices")
        if destination is None:
            destination = _default_destination(network)
        front = Labels(network.names).index(destination)
        self.labels = Labels(network.names, front)
        vars(self)["positions"] = network.positions
        self.read_as: str | None = None  # how its file was understood, if it came from one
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
        """From (tail, head, weight) triples. `vertices` adds those that no arc touches.

        Where vertices are whole numbers, the destination defaults to the lowest.
        """
        if isinstance(vertices, int):
            vertices = range(checks.whole(vertices, "vertices", 1, limits.VERTICES))
        network = from_arcs(arcs, vertices)
        return cls(network.both_ways() if undirected else network, destination)

    @classmethod
    def from_networkx(
        cls, graph: Any, destination: Label = None, *, weight: str | None = "weight"
    ) -> Graph:
        """From any NetworkX graph. With `weight=None` every arc weighs 1."""
        if destination is None:
            destination = graph.graph.get("destination")
        return cls(from_networkx(graph, weight), destination)

    @classmethod
    def from_scipy(cls, matrix: Any, destination: int = 0) -> Graph:
        """From a matrix, as `scipy.sparse.csgraph` reads it.

        The arcs are a sparse matrix's stored entries or a masked array's unmasked ones, zeros
        included. In a plain array, 0, inf and NaN are no arcs.
        """
        return cls(from_scipy(matrix), destination)

    def to_networkx(self) -> Any:
        """A DiGraph whose arcs have a `weight`, and which names its `destination`."""
        graph = to_networkx(network_of(self))
        graph.graph["destination"] = self.destination
        return graph

    @property
    def positions(self) -> dict[Label, Point]:
        """Where pictures draw the vertices: a dictionary from each label to its x and y."""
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
    def destination(self) -> Any:
        return self.labels[0]

    @property
    def num_vertices(self) -> int:
        return self._core.vertices

    @property
    def num_arcs(self) -> int:
        return self._core.arcs

    @property
    def max_degree(self) -> int:
        """The largest number of arcs out of one vertex."""
        return self._core.max_degree

    @property
    def arcs(self) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
        """Tails, heads and weights. Tails and heads are indices into `labels`."""
        import numpy as np

        tails, heads, weights = self._core.columns()
        return np.asarray(tails), np.asarray(heads), np.asarray(weights)

    def successors(self, vertex: Label) -> list[Any]:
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
    examples = ", ".join(repr(name) for name in network.names[:3])
    raise InputError(
        f"choose a destination with {option('destination')}; the vertices include {examples}"
    )
