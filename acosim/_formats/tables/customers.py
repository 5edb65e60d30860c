"""Tables of places with demands: the depot first, and then a row for each customer."""

import math
import re
from collections.abc import Sequence

from acosim._base.display import number
from acosim._formats import fleet
from acosim._formats.reading import Reading, listed
from acosim._formats.tables import duties
from acosim._formats.tables.column import Column
from acosim._formats.tables.layout import Table
from acosim._formats.text import LineError, warn
from acosim._problems.tsp import Tsp
from acosim._problems.vrp import Vrp

OPTIONS = (*fleet.OPTIONS, "demand")
_DEPOT = re.compile(r"(?i)(?<![a-z])(d[eé]p[oô]t|warehouse)(?![a-z])")


def read(table: Table, reading: Reading, decimal_comma: bool) -> Reading:
    """Adds the columns that the table has set aside to the reading of its places."""
    options, columns = table.options, table.taken
    for_graphs = {"undirected": options.undirected, "as_graph": options.as_graph}
    options.require_only(options._fields, "coordinates", **for_graphs)
    chosen = fleet.chosen(options)
    places = reading.problem
    assert isinstance(places, Tsp)
    duties.check_left_over(table, columns)
    duties.check_units(table, columns, places.metric == "great-circle")

    size = places.num_cities
    values = {role: _values(c, role, decimal_comma, size) for role, c in columns.items()}
    _check_depot(table, values["demand"])
    windows = None
    if len(values) > 1:
        ends = values.get("ready", [0.0] * size), values.get("due", [math.inf] * size)
        windows = list(zip(*ends, strict=True))
    vrp = Vrp(
        places,
        values["demand"],
        chosen.capacity,
        windows=windows,
        service_times=values.get("service"),
        vehicles=chosen.vehicles,
    )
    details = [f"depot {vrp.labels[0]!r}", chosen.described, *reading.details]
    return Reading(vrp, "table of customers", details)


def _values(column: Column, role: str, decimal_comma: bool, size: int) -> list[float]:
    """Only the depot's cell may be empty."""
    values = list(column.values(decimal_comma, math.nan))[:size]
    if math.isnan(values[0]):
        values[0] = math.inf if role == "due" else 0
    for position, value in enumerate(values):
        if math.isnan(value):
            cause = "only the depot, which must be the first row, may have no number in"
            raise LineError(column.line(position), f"{cause} {column.name}")
    return values


def _check_depot(table: Table, demands: Sequence[float]) -> None:
    others = range(1, len(demands))
    idle = [position for position in others if not demands[position]]
    texts = [column for column in table.columns if not column.is_numeric]
    for position in others:
        for cell in (column[position] for column in texts):
            # A shop called Home Depot is a customer, if it has a demand.
            if _DEPOT.fullmatch(cell.strip(" #0123456789")) or (
                not demands[position] and _DEPOT.search(cell)
            ):
                raise LineError(
                    table.line(position),
                    f"this row has {cell!r}, but the one depot must be the first row. Move it"
                    " there, or rename it if it is a customer",
                )
    if demands[0]:
        advice = f"move line {table.line(idle[0])} there" if len(idle) == 1 else "put it there"
        raise LineError(
            table.line(0),
            f"the first row must be the depot, but has a demand of {number(demands[0])}. The depot"
            f" has the demand 0 or an empty cell; {advice}",
        )
    if idle:
        lines = listed(str(table.line(position)) for position in idle)
        warn(f"the first row is the depot, so a demand of 0 was read as a customer on line {lines}")
