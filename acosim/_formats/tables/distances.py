"""Reading a matrix of distances, once it is known where it lies."""

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from acosim._base import limits
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.spelling import passed
from acosim._formats.headings import is_summary
from acosim._formats.reading import Reading
from acosim._formats.tables.frames import Frame, is_nothing
from acosim._formats.tables.layout import counts_columns
from acosim._formats.text import LineError, warn
from acosim._problems.labels import Label
from acosim._problems.network import from_distances
from acosim._problems.tsp import Tsp

Matrix = NDArray[Any]  # with NaN for an empty cell


def read(frame: Frame) -> Reading:
    table = frame.table
    limits.require(frame.size, limits.MATRIX_CITIES, "cities in a matrix")
    labels, order = frame.cities()
    distances, decimal_comma = _numbers(frame, order)
    total = ""
    if labels and frame.size > 2 and is_summary(str(labels[-1])) and not table.options.footer:
        distances, labels = _without_sums(distances, table.line(-1)), labels[:-1]
        total = f"line {table.line(-1)} is a total"

    as_graph = table.options.as_graph
    one_way = table.options.directed or (as_graph and _has_a_closed_triangle(distances))
    triangle = "" if one_way else _mirror(distances)
    np.fill_diagonal(distances, 0)
    distances[np.isnan(distances)] = math.inf
    cities = labels or range(1, len(distances) + 1)
    problem = from_distances(distances, cities) if as_graph else Tsp.from_matrix(distances, cities)
    symmetric = bool((distances == distances.T).all())
    _doubt_zeros(distances, cities, as_graph)
    _doubt_headings(frame, len(distances), symmetric)
    missing = int(np.isinf(distances).sum()) // (2 if symmetric else 1)
    details = [
        "symmetric" if symmetric else "asymmetric, from row to column",
        triangle and f"from the {triangle} triangle",
        _describe_headings(frame, order),
        f"{counted(missing, 'edge')} missing" if missing else "",
        *table.details(table.columns, decimal_comma),
        total,
    ]
    return Reading(problem, "matrix", details)


def _describe_headings(frame: Frame, order: list[int]) -> str:
    places = [f"line {frame.top_line}"] if frame.top else []
    places += [f"column {frame.side_column + 1}"] if frame.side else []
    reordered = "" if order == sorted(order) else ", in another order"
    return f"names in {' and '.join(places)}{reordered}" if places else "no names"


def _numbers(frame: Frame, order: list[int]) -> tuple[Matrix, bool]:
    """With the columns in the rows' order, and whether they have decimal commas."""
    widths, size, upper = frame.widths, frame.size, frame.triangle() == "upper"
    if not frame.triangle():
        _check_square(frame, order)
    elif not all(map(is_nothing, frame.diagonal())):
        raise InputError("a triangle needs its diagonal of zeros, or a name for every city")
    columns = [frame.table.column(frame.left + place, frame.rows) for place in order]
    comma = frame.table.uses_decimal_comma(columns)
    distances = np.column_stack(
        [column.values(comma, math.nan, -1 if upper else i) for i, column in enumerate(columns)]
    )
    if upper:
        distances = np.array([np.roll(row, size - widths[i]) for i, row in enumerate(distances)])
    return distances, comma


def _check_square(frame: Frame, order: list[int]) -> None:
    size, widths = frame.size, frame.widths
    needs, narrowest = f"a matrix of {counted(size, 'row')} needs as many", min(widths)
    for i, (width, extent) in enumerate(zip(widths, frame.extents, strict=True)):
        pushed_along = width > narrowest >= size and not is_nothing(frame.cell(i, order[i]))
        if width < size or extent > size or pushed_along:
            found = extent if extent > size else width
            raise LineError(frame.table.grid.line(frame.rows[i]), f"{needs} columns, not {found}")
    if frame.top and len(frame.top) != size:
        raise LineError(frame.top_line, f"{needs} headings, not {len(frame.top)}")


def _without_sums(distances: Matrix, line: int) -> Matrix:
    if not np.allclose(np.nansum(distances[:-1, :-1], axis=0), distances[-1, :-1], rtol=1e-4):
        advice = f"remove it, or pass {passed(footer=0)} if it is a city"
        raise LineError(line, f"the last row may sum up the others: {advice}")
    return distances[:-1, :-1]


def _has_a_closed_triangle(distances: Matrix) -> bool:
    """Whether one says inf, which in a graph means that its arcs all lead the other way."""
    below = np.tri(len(distances), k=-1, dtype=bool)
    halves = distances[below], distances.T[below]
    return any(np.isinf(half).any() and not np.isfinite(half).any() for half in halves)


def _mirror(distances: Matrix) -> str:
    """Fills a triangle that is empty, or all zero, from the other, and says which that is."""
    below = np.tri(len(distances), k=-1, dtype=bool)
    for given, matrix in (("upper", distances), ("lower", distances.T)):
        half, other = matrix[below], matrix.T[below]
        filled = np.isfinite(half).sum()
        zeros = half.size > 1 and not half.any() and other.any()
        if zeros:
            warn(f"one triangle of the matrix is all zero, so the {given} one stands for both")
        if zeros or (not filled and np.isfinite(other).any()):
            matrix[below] = other
            return given
        if half.size > 5 and 0 < filled <= 2 and np.isfinite(other).all():
            raise InputError(
                f"only the {given} triangle is filled, but for a stray value in the other; clear"
                " that, or give the distances in both directions"
            )
    return ""


def _doubt_zeros(distances: Matrix, cities: Sequence[Label], as_graph: bool) -> None:
    size, remedy = len(distances), "a missing edge is empty, - or inf"
    zeros = int((distances == 0).sum()) - size
    if (as_graph and zeros > 0) or (size > 3 and 3 * zeros > size * (size - 1)):
        warn(f"{zeros:,} distances are 0 and taken as such; {remedy}")
    elif zeros and (found := _zero_between_places(distances) or _zero_between_places(distances.T)):
        one, other, third = (cities[index] for index in found)
        warn(
            f"the distance between {one!r} and {other!r} is 0 and taken as such, although they lie"
            f" at different distances from {third!r}; {remedy}"
        )


def _zero_between_places(distances: Matrix) -> tuple[int, int, int] | None:
    """Two cities 0 apart, and a third that shows them not to be one place.

    Each city is compared only with the first that is 0 away, which stands for all at its place.
    """
    for city, row in enumerate(distances):
        if (first := int((row == 0).argmax())) != city:
            differs = ~np.isclose(row, distances[first], rtol=1e-3, atol=0)
            differs[[first, city]] = False
            if differs.any():
                return first, city, int(differs.argmax())
    return None


def _doubt_headings(frame: Frame, size: int, symmetric: bool) -> None:
    table = frame.table
    if frame.top or table.options.header or size <= 3 or symmetric:
        return
    # With a row too many or too few, headings can pass for distances.
    if counts_columns(table.grid.row(frame.rows.start)):
        table.doubt_first_row("is how pandas heads columns without names")
    grid = table.grid
    for before, row in itertools.pairwise(frame.rows):
        if grid.text(before, 0) == grid.text(row, 0) and grid.row(before) == grid.row(row):
            warn(
                f"line {grid.line(row)} repeats the row before; if it should,"
                f" pass {passed(header='none')}"
            )
            return
