"""A list of named arcs with no destination yet: what graph files and other libraries hold."""

from __future__ import annotations

import contextlib
import numbers
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._problems.labels import Label

Point = tuple[float, float]
Arc = tuple[Any, Any, float]


@dataclass(frozen=True)
class Network:
    names: Sequence[Label]
    tails: array[int]  # positions in `names`
    heads: array[int]
    weights: array[float]
    zones: int = 0  # this many first vertices may start or end a path, but are never crossed
    positions: dict[Label, Point] = field(default_factory=dict)  # for pictures
    destination: Label = None  # where the source itself says so
    map: Any = None  # its `Map`, if its vertices are the free cells of one

    def arcs(self) -> Iterator[Arc]:
        for tail, head, weight in zip(self.tails, self.heads, self.weights, strict=True):
            yield self.names[tail], self.names[head], weight

    def both_ways(self) -> Network:
        tails, heads = self.tails + self.heads, self.heads + self.tails
        return replace(self, tails=tails, heads=heads, weights=self.weights * 2)

    def renamed(self, names: Sequence[Label]) -> Network:
        """Gives each vertex a new name. Equal names merge, and whole numbers are put in order."""
        unique: Sequence[Any] = list(dict.fromkeys(names))
        whole = set(map(type, unique)) == {int}
        if whole:
            unique = sorted(unique)
        if whole and unique[-1] - unique[0] == len(unique) - 1:
            unique = range(unique[0], unique[-1] + 1)
            moved = [name - unique.start for name in names]
        else:
            position = {name: i for i, name in enumerate(unique)}
            moved = [position[name] for name in names]
        new_name = dict(zip(self.names, names, strict=True)) if self.positions else {}
        return replace(
            self,
            names=unique,
            tails=_core.gather(moved, self.tails),
            heads=_core.gather(moved, self.heads),
            positions={new_name[name]: point for name, point in self.positions.items()},
        )


def from_arcs(arcs: Iterable[Sequence[Any]], vertices: Iterable[Label] = ()) -> Network:
    position = {name: i for i, name in enumerate(dict.fromkeys(vertices))}
    tails, heads, weights = array("i"), array("i"), array("d")
    for arc in arcs:
        try:
            tail, head, weight = arc
            tails.append(position.setdefault(tail, len(position)))
            heads.append(position.setdefault(head, len(position)))
        except (TypeError, ValueError):
            raise InputError(f"an arc must be (tail, head, weight), not {arc!r}") from None
        try:
            weights.append(checks.weight(weight))
        except InputError as error:
            raise InputError(f"arc ({tail!r}, {head!r}): {error}") from None
    names = list(position)
    return Network(names, tails, heads, weights).renamed([_plain(name) for name in names])


def _plain(name: Label) -> Label:
    """NumPy's integers, and the whole floats of an array of arcs, become Python's integers."""
    if isinstance(name, numbers.Integral) or (isinstance(name, float) and name.is_integer()):
        return int(name)
    return name


def from_distances(matrix: Any, names: Sequence[Label]) -> Network:
    """An arc from row to column for each entry of an array, but for inf and the diagonal."""
    import numpy as np

    if len(set(names)) < len(names):
        raise InputError(f"two vertices are called {Counter(names).most_common(1)[0][0]!r}")
    arcs = (matrix != np.inf) & ~np.eye(len(matrix), dtype=bool)
    return _from_entries(names, np.nonzero(arcs), matrix[arcs]).renamed(names)


def _from_entries(names: Sequence[Label], places: Iterable[Any], weights: Any) -> Network:
    """`places` are two NumPy arrays, with the row and the column of each weight."""
    for weight in weights[~(abs(weights) <= limits.WEIGHT)]:
        checks.weight(weight)
    tails, heads = (array("i", ends.astype("i").tobytes()) for ends in places)
    return Network(names, tails, heads, array("d", weights.tobytes()))


def from_networkx(graph: Any, weight: str | None) -> Network:
    def weighed(tail: Label, head: Label, attributes: dict[str, Any]) -> Arc:
        if weight is None:
            return tail, head, 1.0
        value = (graph.graph.get("edge_default", {}) | attributes).get(weight)
        if value is None:
            hint = checks.suggestion(weight, map(str, attributes))
            raise InputError(f"edge ({tail!r}, {head!r}) has no attribute {weight!r}{hint}")
        with contextlib.suppress(ValueError):  # OSMnx stores every value as text
            value = float(value) if isinstance(value, str) else value
        return tail, head, value

    network = from_arcs((weighed(*edge) for edge in graph.edges(data=True)), graph)
    network = replace(network, positions=positions(graph.nodes(data=True)))
    return network if graph.is_directed() else network.both_ways()


def positions(nodes: Iterable[tuple[Label, Mapping[str, Any]]]) -> dict[Label, Point]:
    """Of the nodes whose attributes give one."""
    found = {}
    for name, attributes in nodes:
        with contextlib.suppress(KeyError, TypeError, ValueError):
            x, y = attributes["pos"] if "pos" in attributes else (attributes["x"], attributes["y"])
            found[name] = float(x), float(y)
    return found


def to_networkx(network: Network) -> Any:
    import networkx as nx

    graph = nx.DiGraph()
    graph.add_nodes_from(network.names)
    for name, (x, y) in network.positions.items():
        graph.nodes[name].update(x=x, y=y)
    for tail, head, weight in network.arcs():
        if not graph.has_edge(tail, head) or weight < graph[tail][head]["weight"]:
            graph.add_edge(tail, head, weight=weight)
    return graph


def from_scipy(matrix: Any) -> Network:
    from scipy import sparse

    try:
        entries = (
            sparse.coo_array(matrix, copy=True) if sparse.issparse(matrix) else _stored(matrix)
        )
        if entries.dtype.kind == "c":
            raise TypeError("they are complex")
        entries = entries.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(f"not a matrix of numbers: {error}") from None
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise InputError(f"the matrix must be square, not of shape {entries.shape}")
    limits.require(entries.shape[0], limits.VERTICES, "vertices")
    entries.sum_duplicates()  # as SciPy reads them
    return _from_entries(range(entries.shape[0]), (entries.row, entries.col), entries.data)


def _stored(dense: Any) -> Any:
    """As for csgraph, the arcs are what a mask leaves, or without one all but 0, inf and NaN."""
    import numpy as np
    from scipy import sparse

    values = np.asarray(dense)
    values = values if values.dtype.kind == "c" else values.astype(float)
    masked = isinstance(dense, np.ma.MaskedArray)
    arcs = ~np.ma.getmaskarray(dense) if masked else np.isfinite(values) & (values != 0)
    return sparse.coo_array((values[arcs], np.nonzero(arcs)), shape=values.shape)
