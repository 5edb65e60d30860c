"""Problems that are made from a seed. Vertex 0 is a graph's destination."""

import itertools
import math
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, Literal, overload

from acosim import _core
from acosim._base import checks, limits
from acosim._base.errors import InputError
from acosim._problems.bits import Bits, built_in
from acosim._problems.graph import Graph
from acosim._problems.labels import Labels
from acosim._problems.network import Network, Point
from acosim._problems.tsp import Tsp

_STREAMS = 2**32 - 4  # a family that nothing else uses
_MOST = 10**7  # vertices or arcs
Arc = tuple[int, int, float]


class _Options:
    """Takes each option once, and refuses those that are left."""

    def __init__(self, kind: str, given: dict[str, Any], seed: int) -> None:
        self._kind, self._given, self._taken = kind, given, list[str]()
        self.uniform = _core.Stream(seed, _STREAMS, 0).uniform

    def _take(self, name: str, default: float | None) -> object:
        self._taken.append(name)
        if default is None and name not in self._given:
            raise InputError(f"{self._kind} needs {name}. Pass that option to say how large it is")
        return self._given.get(name, default)

    def whole(self, name: str, low: int, default: int | None = None) -> int:
        return checks.whole(self._take(name, default), name, low, _MOST)

    def real(self, name: str, default: float, low: float = 0) -> float:
        return checks.real(self._take(name, default), name, low, limits.COORDINATE)

    def weights(self) -> Callable[[], float]:
        """Whole numbers from `low` to `high`."""
        low = self.whole("low", 0, 1)
        high = self.whole("high", low, max(low, 10))
        return lambda: low + self.below(high - low + 1)

    def below(self, count: int) -> int:
        return int(self.uniform() * count)

    def done(self, size: float) -> None:
        if spare := self._given.keys() - self._taken:
            raise InputError(
                f"{self._kind} takes {', '.join(self._taken)} and seed, not {min(spare)}"
            )
        limits.require(size, _MOST, "generated vertices and arcs")


def _graph(size: int, arcs: Iterable[Arc], positions: Iterable[Point] = ()) -> Graph:
    tails, heads, weights = array("i"), array("i"), array("d")
    for tail, head, weight in arcs:
        tails.append(tail)
        heads.append(head)
        weights.append(weight)
    return Graph(Network(range(size), tails, heads, weights, positions=dict(enumerate(positions))))


def _both_ways(edges: Iterable[Arc]) -> Iterator[Arc]:
    for tail, head, weight in edges:
        yield from ((tail, head, weight), (head, tail, weight))


def _grid(options: _Options) -> Graph:
    width = options.whole("width", 1)
    height, weight = options.whole("height", 1, width), options.weights()
    size = width * height
    options.done(5 * size)
    across = ((v, v + 1, weight()) for v in range(size) if (v + 1) % width)
    down = ((v, v + width, weight()) for v in range(size - width))
    places = ((v % width, v // width) for v in range(size))
    return _graph(size, _both_ways(itertools.chain(across, down)), places)


def _geometric(options: _Options) -> Graph:
    n = options.whole("n", 1)
    radius = options.real("radius", math.sqrt(3 * math.log(n + 1) / (math.pi * n)), 1e-9)
    options.done(n + n * n * min(1, math.pi * radius**2))
    points = [(options.uniform(), options.uniform()) for _ in range(n)]
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    edges = []
    for v, point in enumerate(points):
        x, y = (int(coordinate / radius) for coordinate in point)
        for near in itertools.product((x - 1, x, x + 1), (y - 1, y, y + 1)):
            distances = ((u, math.dist(point, points[u])) for u in cells.get(near, ()))
            edges += [(u, v, distance) for u, distance in distances if distance <= radius]
        cells[x, y].append(v)
    return _graph(n, _both_ways(edges), points)


def _random(options: _Options) -> Graph:
    """A vertex's first arc leads to a lower one, so that all can reach 0."""
    n = options.whole("n", 2)
    degree, weight = options.whole("degree", 1, min(4, n - 1)), options.weights()
    if degree >= n:
        raise InputError(f"a vertex can have at most {n - 1} arcs, not {degree}")
    options.done(n + n * degree)
    arcs = []
    for tail in range(1, n):
        heads = {options.below(tail)}
        while len(heads) < degree:
            head = options.below(n - 1)
            heads.add(head + (head >= tail))
        arcs += [(tail, head, weight()) for head in sorted(heads)]
    return _graph(n, arcs)


def _recovery(options: _Options) -> Graph:
    """Lissovoi (2012), figure 2."""
    n = options.whole("n", 3)
    arcs: list[Arc] = [(1, 0, options.real("shortcut", n, -limits.COORDINATE))]
    options.done(3 * n)
    for v in range(2, n):
        arcs += [(v, v - 1 if v > 2 else 0, 1), (v, 1, 1)]
    return _graph(n, arcs, [(n - 1, 0), (n / 2, -n / 4), *((n - v, 0) for v in range(2, n))])


def _triangles(options: _Options) -> Graph:
    """Figure 4."""
    k = options.whole("k", 1)
    options.done(5 * k)
    arcs = (
        arc for v in range(0, 2 * k, 2) for arc in ((v + 2, v, 0), (v + 2, v + 1, 0), (v + 1, v, 1))
    )
    return _graph(2 * k + 1, arcs, ((-v, v % 2) for v in range(2 * k + 1)))


def _ladder(options: _Options) -> Graph:
    """Figure 5, under the first weight function."""
    k = options.whole("k", 1)
    options.done(6 * k)
    arcs: list[Arc] = []
    places: list[Point] = [(0, 0)]
    for i in range(1, k + 1):
        a, b, rung = 2 * i - 1, 2 * i, (2 * k - i) / k
        arcs += [(a, max(a - 2, 0), 2 * (i == 1)), (b, b - 2, 0), (a, b, rung), (b, a, rung)]
        places += [(-i, 0.7), (-i, -0.7)]
    return _graph(2 * k + 1, arcs, places)


def _cities(options: _Options) -> Tsp:
    n, side = options.whole("n", 1), options.real("side", 1000)
    options.done(n)
    limits.require(n, limits.CITIES, "cities")
    points = (side * options.uniform() if axis < 2 else 0 for _ in range(n) for axis in range(3))
    return Tsp(Labels(range(n)), "euclidean", array("d", points))


def _bits(kind: str, options: _Options) -> Bits:
    n = options.whole("n", 1)
    options.done(n)
    return built_in(kind, n)


_KINDS: dict[str, Callable[[_Options], Graph | Tsp | Bits]] = {
    "grid": _grid,
    "geometric": _geometric,
    "random": _random,
    "recovery": _recovery,
    "ladder": _ladder,
    "triangles": _triangles,
    "cities": _cities,
    "onemax": partial(_bits, "onemax"),
    "leading-ones": partial(_bits, "leading-ones"),
}


@overload
def generate(kind: Literal["cities"], *, seed: int | None = None, **options: float) -> Tsp: ...
@overload
def generate(
    kind: Literal["grid", "geometric", "random", "recovery", "ladder", "triangles"],
    *,
    seed: int | None = None,
    **options: float,
) -> Graph: ...
@overload
def generate(
    kind: Literal["onemax", "leading-ones"], *, seed: int | None = None, **options: float
) -> Bits: ...
@overload
def generate(kind: str, *, seed: int | None = None, **options: float) -> Graph | Tsp | Bits: ...
def generate(kind: str, *, seed: int | None = None, **options: float) -> Graph | Tsp | Bits:
    """Makes a problem from a seed. Vertex 0 is the destination of a graph.

    - "grid" has `width` times `height` vertices, and is square by default. Its edges have whole
      weights from `low` (1) to `high` (10).
    - "geometric" has `n` random points in the unit square, which are joined if they lie within
      `radius`. The default radius nearly always gives a connected graph.
    - "random" has `n` vertices with `degree` (4) arcs each, and weights from `low` to `high`.
    - "recovery" (with `n` and `shortcut`), "triangles" (with `k`) and "ladder" (with `k`) are
      figures 2, 4 and 5 of Lissovoi (2012).
    - "cities" is a tour problem with `n` random cities in a square whose side is `side` (1000).
    - "onemax" asks for `n` bits with the most ones, and "leading-ones" for `n` bits with the most
      ones before the first zero.

    Args:
        kind: One of the kinds above.
        seed: The same seed gives the same problem. By default acosim draws a seed.
        **options: The options of that kind. The list gives their defaults in brackets.

    Returns:
        A `Tsp` for "cities", `Bits` for the last two kinds, and otherwise a `Graph`.

    Example:
        ```python
        import acosim

        print(acosim.generate("grid", width=10, height=5, seed=1))
        print(acosim.generate("cities", n=100, seed=1))
        ```
    """
    kind = checks.one_of(kind, "the kind of graph", _KINDS)
    return _KINDS[kind](_Options(kind, options, checks.seed(seed)))
