"""Solomon's files (1987) of vehicle routing with time windows."""

import re
from dataclasses import replace

from acosim._base.display import number
from acosim._base.errors import InputError
from acosim._formats import fleet, nodes, scan
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError, warn
from acosim._problems.tsp import Tsp
from acosim._problems.vrp import Vrp

_HEAD = (
    "VEHICLE",
    "NUMBER CAPACITY",
    None,  # those two numbers
    "CUSTOMER",
    "CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME",
)


def read(text: str, options: Options) -> Reading:
    from vrplib.parse import parse_solomon

    fleet.refuse_other_options(options, "Solomon")
    lines = text.split("\n")
    name, (vehicles, capacity), end = _head(lines)
    rows = nodes.rows("\n".join(lines[end:]), end + 1, 7, "the table of customers")
    if len(rows) < 2:
        raise InputError("there must be a customer beside the depot")
    head = "\n".join(["name", *(part or "1 1" for part in _HEAD)])  # it takes no decimal capacity
    found = parse_solomon(f"{head}\n{_whole(rows)}", compute_edge_weights=False)

    chosen = fleet.chosen(options, capacity, vehicles)
    vrp = Vrp(
        replace(Tsp.from_coordinates(found["node_coord"]), name=name),
        found["demand"],
        chosen.capacity,
        windows=found["time_window"],
        service_times=found["service_time"],
        vehicles=chosen.vehicles,
    )
    if nodes.first_number(rows):
        warn("the depot has the number 1, so acosim's numbers are each 1 less than the file's")
    details = ["unrounded distances", chosen.described, "time windows and service times"]
    return Reading(vrp, "Solomon", details)


def _head(lines: list[str]) -> tuple[str, list[float], int]:
    """The name, the two numbers of the fleet, and the line of the headings."""
    filled = ((i, line) for i, line in enumerate(map(str.strip, lines), 1) if line[:1] not in "#")
    line, text = next(filled, (1, ""))
    name, numbers = "", []
    if _letters(text) != _HEAD[0]:
        name = text
        line, text = next(filled, (line, ""))
    for expected in _HEAD:
        if expected is None:
            numbers = list(scan.numbers(text, line))
            if len(numbers) != 2:
                raise LineError(line, "expected the number of vehicles and their capacity")
        elif _letters(text) != _letters(expected):
            raise LineError(line, f"Solomon's format has {expected!r} here, not {text[:100]!r}")
        if expected != _HEAD[-1]:
            line, text = next(filled, (line, ""))
    return name, numbers, line


def _letters(text: str) -> str:
    return re.sub(r"[\s.]", "", text.upper())


def _whole(rows: nodes.Rows) -> str:
    """The rows as text for vrplib, which would put another number in the place of a decimal."""
    for line, row in rows.items():
        for value in row:
            if not (value.is_integer() and abs(value) < 2**53):
                raise LineError(
                    line,
                    f"Solomon's format has only whole numbers, not {number(value, 15)}; for others,"
                    " save the customers as a table in CSV",
                )
    return "\n".join(" ".join(str(int(value)) for value in row) for row in rows.values())
