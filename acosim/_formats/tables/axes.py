"""Which columns of a table of cities are its axes, and whether they are in degrees."""

import math
import re

from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import headings
from acosim._formats.reading import listed
from acosim._formats.tables.column import Column, count
from acosim._formats.tables.layout import Table
from acosim._formats.text import LineError, warn

_PAIR = re.compile(r"(?i)(point *)?\(?-?\d+\.\d+[ ,;]+-?\d+\.\d+\)?")
_DEGREES = re.compile(r"°|(?<![a-z])deg|grad", re.IGNORECASE)


def _headed(table: Table, role: str) -> list[Column]:
    """Those whose heading is one word come before the others: `lat` before `lat_error`."""
    found = [c for c in table.columns if headings.axis_role(c.heading or "") == role]
    found = [c for c in found if c.has_numbers] or found
    return [c for c in found if len(headings.words(c.name)) == 1] or found


def are_headed(table: Table) -> bool:
    pairs = ("x", "y"), ("latitude", "longitude")
    return any(_headed(table, one) and _headed(table, other) for one, other in pairs)


def unheaded(table: Table) -> list[Column]:
    """The columns of numbers that neither a heading nor their look shows to be something else."""
    columns = [c for c in table.columns if c.is_numeric and not _is_something_else(c.heading)]
    columns = [column for column in columns if column not in table.taken.values()]
    leading = 1 if table.columns[0].heading == "" else 0  # ids may follow an index
    if len(columns) > 2 and columns[0].index <= leading and columns[0].is_whole:
        ids, *rest = columns
        if ids.counts_rows or not (rest[0].is_whole or rest[1].is_whole):
            return rest
    return columns


def _is_something_else(heading: str | None) -> bool:
    return heading is not None and (headings.is_no_measure(heading) or headings.is_weight(heading))


def choose(table: Table) -> tuple[list[Column], bool]:
    """x, y and perhaps z; or latitude and longitude, and then True."""
    options = table.options
    planar = not options.degrees and bool(_headed(table, "x") and _headed(table, "y"))
    roles = "xy" if planar or not _headed(table, "latitude") else ("longitude", "latitude")
    named = options.x or options.y
    if named or are_headed(table):
        x, y = _axis(table, "x", roles[0]), _axis(table, "y", roles[1])
        third = [] if named else [z for z in _headed(table, "z") if not z.is_blank][:1]
    else:
        x, y, *third = _by_position(table)
        if options.degrees and max(map(abs, x.numbers)) <= 90:
            x, y = y, x  # the latitude comes first, unless it cannot
    if options.z:
        third = [] if options.z == "none" else [table.find(options.z, "z")]
    if len({x, y, *third} - {*table.taken.values()}) < 2 + len(third):
        raise InputError("each coordinate must have a column of its own")

    told = [headings.axis_role(column.heading or "") for column in (x, y)]
    if options.planar:
        return [x, y, *third], False
    if not (options.degrees or set(told) == {"latitude", "longitude"}):
        advice = f"may be degrees: pass {passed(degrees=True)} if so, or else {passed(planar=True)}"
        if set(told) - {"", "x", "y"} or all(_DEGREES.search(c.name) for c in (x, y)):
            raise LineError(table.header_line, f"{x.name} and {y.name} {advice}")
        if _look_like_degrees(table, x, y):
            warn(f"{x.name} and {y.name} were read as planar coordinates, but {advice}")
        return [x, y, *third], False
    if options.z:
        raise InputError(f"{option('z')} has no meaning for latitudes and longitudes")
    _check_degrees(table, x, y)
    return [x, y] if told[0] == "latitude" else [y, x], True


def _look_like_degrees(table: Table, x: Column, y: Column) -> bool:
    """Whole numbers, points in the unit square and bare pairs of numbers seldom are degrees."""
    if any(headings.is_known(column.heading or "") for column in (x, y)):
        return False
    nearer, farther = sorted(max(map(abs, column.numbers)) for column in (x, y))
    decimals = all(count(column.kinds, b"pcPC") for column in (x, y))
    named = any(count(column.kinds, b"t") == len(column) for column in table.columns)
    return bool(x.heading or named) and decimals and nearer <= 90 and 1 < farther <= 180


def _check_degrees(table: Table, x: Column, y: Column) -> None:
    if not table.options.degrees and re.search(r"(?i)(?<![a-z])rad(ians)?\b", f"{x.name} {y.name}"):
        raise LineError(
            table.header_line, "latitudes and longitudes must be in degrees, not radians"
        )
    for column in () if table.options.x or table.options.y else table.columns:
        if not column.has_numbers and column.distinct in ({"S"}, {"W"}, {"N", "S"}, {"E", "W"}):
            raise InputError(
                f"{column.name} may give a hemisphere: make southern and western degrees negative,"
                f" and then remove it or name the columns with {option('x')} and {option('y')}"
            )


def paired(table: Table) -> Column | None:
    """A column with both coordinates in each cell, as a web map gives them."""
    return next((c for c in table.columns if not c.is_numeric and _PAIR.fullmatch(c[-1])), None)


def _axis(table: Table, name: str, role: str) -> Column:
    if wanted := getattr(table.options, name):
        return table.find(wanted, name)
    found = _headed(table, role)
    if len(found) != 1:
        choices = listed(c.name for c in found or table.columns)
        raise InputError(
            f"choose the columns of coordinates with {option('x')} and {option('y')}: {choices}"
        )
    return found[0]


def _by_position(table: Table) -> list[Column]:
    columns, options = unheaded(table), table.options
    if columns and options.name not in (None, "none"):
        name = table.find(options.name or "", "name")
        columns = [column for column in columns if column is not name]
    if len(columns) < 2 and (both := paired(table)):
        raise InputError(f"{both.name} has both coordinates in each cell; give each its own column")
    if len(columns) < 2:
        raise LineError(
            table.line(0), "expected two or three columns of numbers; head them x and y"
        )
    if len(columns) == 2 or (len(columns) == 3 and (options.z or _is_a_third_axis(columns, table))):
        return columns
    choices = listed(column.name for column in columns)
    raise InputError(
        f"choose the columns of coordinates with {option('x')},"
        f" {option('y')} and perhaps {option('z')}: {choices}"
    )


def _is_a_third_axis(columns: list[Column], table: Table) -> bool:
    """Whether it is like the first two, as a population or a demand is not."""
    stems = {re.sub(r"\d+$", "", column.heading or "") for column in columns}
    if table.options.degrees or (len(stems) > 1 and any(len(stem) > 1 for stem in stems)):
        return False
    x, y, z = (_spread(column) for column in columns)
    if z == 0:
        return True
    return z <= 10 * max(x, y) and (not columns[2].is_whole or all(c.is_whole for c in columns))


def _spread(column: Column) -> float:
    numbers = [number for number in column.numbers if math.isfinite(number)] or [0]
    return max(numbers) - min(numbers)
