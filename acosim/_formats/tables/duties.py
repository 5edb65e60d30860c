"""Which columns of a table of places give the demands and the times, and which cannot be obeyed."""

import re

from acosim._base.spelling import option
from acosim._formats import headings
from acosim._formats.reading import listed
from acosim._formats.tables.column import Column
from acosim._formats.tables.layout import Table
from acosim._formats.text import LineError, warn

_TW = "(tw|(time)?window)"
_ROLES = {  # by the whole of a simplified heading
    "demand": "demands?|bedarf|nachfrage|demanda|demande",
    "ready": f"(ready|earliest|open|opens|opening)(time)?|{_TW}(start|early|open|begin|from)",
    "due": f"(due|latest|close|closes|closing)(time)?|duedate|deadline|{_TW}(end|late|close|to)",
    "service": "service(times?|duration)?",
}
# By a word of a heading, what a column that is left over may mean.
_TIMES = (
    r"\w*(time|window|zeit)s?|tw\w{0,5}|ready|due|earl(y|iest)|late(st)?|open(s|ing)?|clos(es?|ing)"
    "|start|begin|end|from|until|deadline|service|duration|hours|minutes|arrival"
)
_VARIANTS = r"pick(ups?)?|backhauls?|prizes?|profits?|release|depots?|demands?"
_KINDS_OF_STOP = ("pickup", "backhaul")  # as cells of a column such as type
_FLEET = "capacity|vehicles?"


def demand_columns(table: Table) -> list[Column]:
    return _headed(table, "demand")


def _headed(table: Table, role: str) -> list[Column]:
    plain = re.compile(_ROLES[role])
    return [c for c in table.columns if plain.fullmatch(headings.simplified(c.heading or ""))]


def choose(table: Table) -> dict[str, Column]:
    """The demand's column, and those of ready, due and service that the table has."""
    wanted = table.options.demand
    found = {role: _headed(table, role) for role in _ROLES}
    if wanted:
        found["demand"] = [table.find(wanted, "demand")]
    if len(found["demand"]) != 1:
        choices = listed(column.name for column in table.columns)
        cause = f"choose the column of demands with {option('demand')}: {choices}"
        raise LineError(table.header_line or table.line(0), cause)
    chosen = {"demand": found.pop("demand")[0]}
    for role, columns in found.items():
        columns = [c for c in columns if c is not chosen["demand"] and not c.is_blank]
        if len(columns) > 1:
            cause = f"{columns[0].name} and {columns[1].name} both give the {role} time; remove one"
            raise LineError(table.header_line, cause)
        if columns:
            chosen[role] = columns[0]
    return chosen


def check_left_over(table: Table, chosen: dict[str, Column]) -> None:
    """Nothing that may change the problem is dropped in silence."""
    unused = [c for c in table.columns if c.index in table.unused and not c.is_blank]
    meanings = {
        _VARIANTS: "belong to a variant that acosim does not solve, such as one with pickups,"
        " prizes, release times, several depots or several demands. Remove it",
        _FLEET: f"describe the vehicles. Remove it, and use {option('capacity')} and"
        f" {option('vehicles')}",
        _TIMES: "give times. Head such columns ready, due and service, or remove them",
    }
    for column in unused:
        words = headings.words(column.heading or "")
        if table.options.demand:  # which has chosen among several
            words = [word for word in words if not word.startswith("demand")]
        words += [cell for cell in map(str.casefold, column.distinct) if cell in _KINDS_OF_STOP]
        for pattern, meaning in meanings.items():
            if any(re.fullmatch(pattern, word) for word in words):
                raise LineError(table.header_line, f"the column {column.name} may {meaning}")
    if chosen.keys() == {"demand", "service"}:
        cause = f"the column {chosen['service'].name} has no effect without time windows"
        raise LineError(table.header_line, f"{cause}. Add the columns ready and due, or remove it")
    doubtful = [c.name for c in unused if _may_be_times(c)]
    if doubtful:
        warn(
            f"not used: {listed(doubtful)}. Columns of times must be headed ready, due and service"
        )


def _may_be_times(column: Column) -> bool:
    if column.is_numeric:
        return not (column.counts_rows or (column.heading and headings.is_id(column.heading)))
    return any(re.match(r"\W*\d+ ?([-–:,]\s*\d|[ap]m\b|h\b)", text) for text in column.texts)


def check_units(table: Table, chosen: dict[str, Column], in_degrees: bool) -> None:
    """Driving a distance takes as long as that distance, whatever the headings say."""
    times = [column.name for role, column in chosen.items() if role != "demand"]
    units = {unit.casefold() for name in times for unit in re.findall(r"[(\[](.*)[)\]]", name)}
    if len(units) > 1:
        raise LineError(table.header_line, f"{listed(times)} must have the same unit")
    if times and (units or in_degrees):
        distance = "kilometre" if in_degrees else "unit of distance"
        warn(f"vehicles are taken to drive one {distance} in each unit of time of {listed(times)}")
