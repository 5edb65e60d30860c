"""Grid maps, whose free cells are the vertices of a graph."""

from __future__ import annotations

import itertools
import math
from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._problems.labels import Cell, as_cell
from acosim._problems.network import Network

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

_STRAIGHT = [(0, -1), (-1, 0), (1, 0), (0, 1)]
_STEPS = {4: _STRAIGHT, 8: [*_STRAIGHT, (-1, -1), (1, -1), (-1, 1), (1, 1)]}


class Step(NamedTuple):
    tail: Cell
    head: Cell

    @property
    def length(self) -> float:
        return math.dist(self.tail, self.head)

    @property
    def needs(self) -> set[Cell]:
        """The cells that must be free, since a diagonal step may not cut a corner."""
        return {Cell(one.x, other.y) for one in self for other in self}


class Map(NamedTuple):
    width: int
    height: int
    moves: int

    def cell(self, given: object) -> Cell:
        cell = as_cell(given)
        if cell is None:
            raise InputError(f"a cell must be a pair of whole numbers x and y, not {given!r}")
        if not (0 <= cell.x < self.width and 0 <= cell.y < self.height):
            last = Cell(self.width - 1, self.height - 1)
            raise InputError(f"the cell {cell} is outside the map, which runs from 0,0 to {last}")
        return cell

    def steps_that_need(self, cell: Cell) -> Iterator[Step]:
        """Some may leave the map."""
        for x, y in itertools.product((-1, 0, 1), repeat=2):
            tail = Cell(cell.x + x, cell.y + y)
            steps = (Step(tail, Cell(tail.x + dx, tail.y + dy)) for dx, dy in _STEPS[self.moves])
            yield from (step for step in steps if cell in step.needs)


def network_of_map(blocked: ArrayLike, moves: object) -> Network:
    import numpy as np

    free = ~_checked(blocked)
    if moves not in (4, 8, "4", "8"):
        raise InputError(f"moves must be 4 or 8, not {moves!r}")
    shape = Map(free.shape[1], free.shape[0], int(str(moves)[0]))
    limits.require(free.sum() * shape.moves, limits.ARCS, "arcs")
    numbers = np.full((shape.height + 2, shape.width + 2), -1, "i")  # with a wall around it
    numbers[1:-1, 1:-1][free] = np.arange(free.sum())

    def shifted(dx: int, dy: int) -> NDArray[Any]:
        return numbers[1 + dy : 1 + dy + shape.height, 1 + dx : 1 + dx + shape.width]

    tails, heads, weights = array("i"), array("i"), array("d")
    for dx, dy in _STEPS[shape.moves]:
        possible = free & (shifted(dx, dy) >= 0) & (shifted(dx, 0) >= 0) & (shifted(0, dy) >= 0)
        tails.frombytes(shifted(0, 0)[possible].tobytes())
        heads.frombytes(shifted(dx, dy)[possible].tobytes())
        weights += array("d", [math.hypot(dx, dy)]) * int(possible.sum())
    columns = list(range(shape.width))  # so that the cells share their numbers
    cells = [Cell(x, y) for y, row in enumerate(free) for x in itertools.compress(columns, row)]
    places: Any = dict(zip(cells, cells, strict=True))
    return Network(cells, tails, heads, weights, positions=places, map=shape)


def _checked(blocked: ArrayLike) -> NDArray[Any]:
    import numpy as np

    try:
        table = np.asarray(blocked, float)
    except (TypeError, ValueError):
        raise InputError("a map must be equally long rows of 0 and 1") from None
    if table.ndim != 2:
        raise InputError(f"a map must have rows and columns, not the shape {table.shape}")
    for y, x in np.argwhere((table != 0) & (table != 1))[:1]:
        raise InputError(f"a cell must be 0 (free) or 1 (blocked), but {x},{y} is {table[y, x]:g}")
    if table.all():
        raise InputError("the map has no free cell. A free cell is 0, and a blocked one is 1")
    return table.astype(bool)
