"""Tables with a row for each city: a name, perhaps, and coordinates or degrees."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import headings, names
from acosim._formats.reading import Reading, listed
from acosim._formats.tables import axes, customers, duties
from acosim._formats.tables.column import Column
from acosim._formats.tables.layout import Table
from acosim._formats.tables.pairs import Pairs, among
from acosim._formats.tables.proposal import Proposal, Support
from acosim._formats.text import LineError, warn
from acosim._problems.labels import Label
from acosim._problems.tsp import Tsp

OPTIONS = ("name", "x", "y", "z", "degrees", "planar", *customers.OPTIONS)


def propose(table: Table) -> Iterator[Proposal]:
    how = passed(format="coordinates")
    yield Proposal("coordinates", "coordinates", how, _support(table), partial(_read, table))


def _support(table: Table) -> Support:
    if axes.are_headed(table):
        return Support.HEADED
    if table.options.name or table.options.z or table.options.planar:
        return Support.STRONG
    numbers = axes.unheaded(table)
    if len(numbers) < 2 and axes.paired(table):
        return Support.STRONG
    if len(numbers) < 2 or (len(numbers) > 3 and table.width >= len(table.rows)):
        return Support.NONE
    first, second, *rest = (column for column in table.columns if not column.is_blank)
    if rest and first.heading is not None and headings.is_row_number(first.heading):
        first, second, *rest = second, *rest
    if not (first.is_whole and second.is_whole):
        named = not first.is_numeric and not second.is_numeric and rest and not rest[0].is_numeric
        repeats = not first.is_numeric and 2 * len(first.distinct) <= len(first)
        return Support.NONE if named or (repeats and second.is_whole) else Support.PLAUSIBLE
    # Two columns of whole numbers begin an edge list as well.
    if not rest:
        return Support.PLAUSIBLE
    pairs = Pairs(first, second)
    if first.counts_rows and not among(table.options.ends, first.numbers):
        return Support.NONE
    if first.counts_rows and rest[0].is_whole:
        return Support.NONE if pairs.form_a_tree_or_ring() else Support.PLAUSIBLE
    may_be_places = first.counts_rows or rest[0].is_whole or not rest[0].is_numeric
    unlike_arcs = may_be_places and (pairs.fall_apart or pairs.few_with_a_loop)
    return Support.PLAUSIBLE if unlike_arcs else Support.NONE


def _read(table: Table) -> Reading:
    options = table.options
    if options.capacity is not None:
        table.taken = duties.choose(table)
        return customers.read(table, *_read_places(table))
    for name in (name for name in customers.OPTIONS if getattr(options, name) is not None):
        raise InputError(f"{option(name)} is for vehicle routes, which need {option('capacity')}")
    reading, _ = _read_places(table)
    if any(column.index in table.unused for column in duties.demand_columns(table)):
        pointer = f"for vehicle routes, pass {option('capacity')}"
        return reading._replace(details=[*reading.details, pointer])
    return reading


def _read_places(table: Table) -> tuple[Reading, bool]:
    """And whether the table has a decimal comma."""
    limits.require(len(table.rows) - 1, limits.CITIES, "cities")
    columns, degrees = axes.choose(table)
    name = _name_column(table, columns)
    numeric = [*columns, *table.taken.values()]
    table.check_rows(numeric)
    decimal_comma = table.uses_decimal_comma(numeric)
    points = list(zip(*(column.values(decimal_comma) for column in columns), strict=True))
    total = ""
    if table.options.footer is None and _ends_in_a_total(table, points):
        total = f"line {table.line(-1)} is a total"
        points.pop()
    _check_ranges(table, points, (90, 360) if degrees else [limits.COORDINATE] * len(columns))

    first = 0 if table.taken else 1  # a depot is place 0
    labels = range(first, len(points) + first) if name is None else _labels(name, len(points))
    summaries = [label for label in labels if isinstance(label, str) and headings.is_summary(label)]
    if summaries and table.options.footer is None:
        warn(f"the row {summaries[0]!r} was read as a city")
    tsp = Tsp.from_coordinates(points, labels, metric="great-circle" if degrees else "euclidean")
    roles = zip(("latitude", "longitude") if degrees else "xyz", columns, strict=False)
    details = [
        "great-circle kilometres" if degrees else "planar",
        ", ".join(
            f"{role} {c.name}" for role, c in [*roles, ("name", name), *table.taken.items()] if c
        ),
        *table.details([name, *numeric], decimal_comma),
        total,
    ]
    advice = f"If it is an edge list, name its ends with {option('tail')} and {option('head')}."
    guessed = not (table.options.format or axes.are_headed(table))
    return Reading(tsp, "coordinates", details, advice=advice if guessed else ""), decimal_comma


def _check_ranges(table: Table, points: list[tuple[float, ...]], bounds: Sequence[float]) -> None:
    for position, point in enumerate(points):
        for value, limit in zip(point, bounds, strict=True):
            if abs(value) > limit:
                what = {90: "a latitude", 360: "a longitude"}.get(int(limit), "a coordinate")
                others = f"; name other columns with {option('x')} and {option('y')}"
                hint = "" if limit > 360 else f"{others}, or pass {passed(planar=True)}"
                cause = f"{what} must be within ±{limit:g}, not {value:g}{hint}"
                raise LineError(table.line(position), cause)


def _ends_in_a_total(table: Table, points: list[tuple[float, ...]]) -> bool:
    """Sums alone are no proof: the last corner of a rectangle has them too."""
    *others, last = points
    if len(others) < 2:
        return False
    axes_ = list(zip(*others, strict=True))
    sums = all(
        math.isclose(math.fsum(a), end, rel_tol=1e-4) for a, end in zip(axes_, last, strict=True)
    )
    called = any(map(headings.is_summary, table.grid.row(table.rows[-1])))
    if sums and called:
        return True
    unlikely = sums and sum(len(axis) - axis.count(0) for axis in axes_) > 2 * len(axes_)
    if called or unlikely:
        raise LineError(table.line(-1), f"the last row {table.summary_advice()}")
    return False


# ---- Names ----


def _name_column(table: Table, axes_: list[Column]) -> Column | None:
    if wanted := table.options.name:
        return None if wanted == "none" else table.find(wanted, "name")
    first_axis = min(column.index for column in axes_)

    used = [*axes_, *table.taken.values()]
    found = [c for c in table.columns if c not in used and _may_name_rows(c, first_axis)]
    # Numbers without a heading yield to text, and an index from pandas or R to any column.
    found.sort(key=lambda column: column.heading is None and column.is_numeric)
    return min(found, key=lambda column: column.heading == "" and column.is_numeric, default=None)


def _may_name_rows(column: Column, first_axis: int) -> bool:
    heading = column.heading or ""
    if column.is_blank:
        return False
    if column.is_numeric:
        may_be_ids = headings.is_id(heading) or not headings.is_no_measure(heading)
        leading = column.index < first_axis and may_be_ids
        if not (column.is_whole and (leading or headings.simplified(heading) in ("id", "node"))):
            return False
    return headings.is_name(heading) or len(column.distinct - {""}) >= 0.9 * len(column) - 1


def _labels(column: Column, count: int) -> list[Label]:
    column.check_ids()
    advice = f"name another column with {option('name')}, or none"
    cells = column.texts[:count]
    if "" in cells:
        raise LineError(column.line(cells.index("")), f"the city has no {column.name}; {advice}")
    labels, uses = names.typed(cells), Counter[Label]()
    repeated = []
    for position, label in enumerate(labels):
        uses[label] += 1
        if uses[label] == 1:
            continue
        if isinstance(label, int):
            raise LineError(column.line(position), f"two cities are called {label}; {advice}")
        labels[position] = f"{label} ({uses[label]})"
        repeated.append(labels[position])
    if repeated:
        warn(f"some names repeat, so the later cities are called {listed(repeated)}")
    return labels
