"""Plain reasons why a tour problem with missing edges has no tour."""

from typing import Any

from acosim._problems.tsp import Tsp, matrix_of

_MOST_NAMED = 3


def obstacle_to_a_tour(tsp: Tsp) -> str:
    """Such as "only one edge ends at 'Ely'". Finding none does not prove that there is a tour."""
    if tsp.metric != "matrix" or tsp.num_cities < 2:
        return ""
    import numpy as np
    from scipy.sparse import csgraph, csr_matrix

    arcs = np.isfinite(matrix_of(tsp)) & ~np.eye(tsp.num_cities, dtype=bool)
    neighbours = (arcs | arcs.T).sum(axis=1)
    # Only the ends of an open tour can do without an edge, so each fault has its exceptions.
    for faulty, ends, fault in (
        (neighbours == 0, [], "there is no edge at {}"),
        (
            (neighbours == 1) & (tsp.num_cities > 2),
            [tsp.start, tsp.end],
            "only one edge ends at {}",
        ),
        (~arcs.any(axis=1), [tsp.end], "no arc leaves {}"),
        (~arcs.any(axis=0), [tsp.start], "no arc leads to {}"),
    ):
        ends = [] if tsp.closed else ends
        cities = [city for i in np.flatnonzero(faulty) if (city := tsp.labels[int(i)]) not in ends]
        if len(cities) > ends.count(None) and not tsp._roads:  # whose arcs are whole ways
            return fault.format(_named(cities))
    connection = "strong" if tsp.closed else "weak"
    count, parts = csgraph.connected_components(csr_matrix(arcs), connection=connection)
    if count == 1:
        return ""
    one, other = tsp.labels[0], tsp.labels[int((parts != parts[0]).argmax())]
    return f"there is no way from {one!r} to {other!r}" + " and back" * tsp.closed


def _named(cities: list[Any]) -> str:
    more = f" and {len(cities) - _MOST_NAMED:,} more" if len(cities) > _MOST_NAMED else ""
    return ", ".join(map(repr, cities[:_MOST_NAMED])) + more
