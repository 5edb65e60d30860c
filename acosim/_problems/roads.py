"""Shortest ways between the stops of a tour through a road network."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._base.packing import packed, unpacked
from acosim._problems.labels import Label, Labels
from acosim._problems.network import Network

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MOST_AT_ONCE = 10_000_000  # distances, from some stops to all vertices


class Roads(NamedTuple):
    """Plain values, since a tour problem is pickled with them."""

    names: Sequence[Label]
    arcs: list[bytes]  # the tails, the heads and the weights
    zones: int
    stops: list[int]  # positions in `names`

    def distances(self) -> NDArray[Any]:
        import numpy as np
        from scipy.sparse import csgraph

        links, step = self._links(), max(1, _MOST_AT_ONCE // len(self.names))
        starts = [self._start(stop) for stop in self.stops]
        parts = (starts[i : i + step] for i in range(0, len(starts), step))
        table = np.vstack([csgraph.dijkstra(links, indices=part)[:, self.stops] for part in parts])
        np.fill_diagonal(table, 0)
        # The two ways along one road add up its weights in opposite orders.
        return np.minimum(table, table.T) if np.allclose(table, table.T, 1e-12, 0) else table

    def walk(self, order: Sequence[int]) -> list[Label]:
        """Through these stops, by their numbers, which must all have a way to the next."""
        from scipy.sparse import csgraph

        links, found = self._links(), [self.stops[order[0]]]
        for tail, head in itertools.pairwise(self.stops[stop] for stop in order):
            start, leg = self._start(tail), [head]
            _, before = csgraph.dijkstra(links, indices=start, return_predecessors=True)
            while tail != head and before[leg[-1]] != start:
                leg.append(int(before[leg[-1]]))
            found += leg[::-1] * (tail != head)
        return [self.names[vertex] for vertex in found]

    def _start(self, vertex: Any) -> Any:
        """No way may cross a zone, so the arcs out of one leave from a second vertex."""
        return vertex + len(self.names) * (vertex < self.zones)

    def _links(self) -> Any:
        """SciPy would add up parallel arcs, so only the lightest is kept."""
        import numpy as np
        from scipy.sparse import csr_matrix

        tails, heads, weights = map(np.asarray, map(unpacked, "iid", self.arcs))
        size, order = len(self.names) + self.zones, np.argsort(weights)
        order = order[np.isfinite(weights[order])]
        kept = order[np.unique(tails[order] * np.int64(size) + heads[order], return_index=True)[1]]
        ends = self._start(tails[kept]).astype("i"), heads[kept]
        return csr_matrix((weights[kept], ends), shape=(size, size))


def roads_of(network: Network, stops: Iterable[Label] | None) -> Roads:
    if min(network.weights, default=0) < 0:
        raise InputError("a tour that may pass a place twice cannot have negative weights")
    if isinstance(stops, str) or not isinstance(stops, Iterable | None):
        raise InputError(f"the stops must be a list of vertices, not {stops!r}")
    index = Labels(network.names).index
    chosen = range(len(network.names)) if stops is None else dict.fromkeys(map(index, stops))
    if not chosen:
        raise InputError("a tour needs at least one stop")
    limits.require(len(chosen), limits.MATRIX_CITIES, "stops")
    arcs = [packed(network.tails), packed(network.heads), packed(network.weights)]
    return Roads(network.names, arcs, network.zones, list(chosen))
