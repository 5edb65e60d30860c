"""VRPLIB's .vrp files, which extend TSPLIB's layout to vehicle routing."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from acosim._base.display import counted, number
from acosim._base.errors import InputError
from acosim._formats import fleet, nodes, scan, tsplib
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError, line_at, warn
from acosim._formats.tsplib import Entry
from acosim._problems.tsp import Tsp, drawn_at
from acosim._problems.vrp import Vrp

Entries = dict[str, Entry]
_TYPES = ("CVRP", "ACVRP", "VRP", "VRPTW", "CVRPTW")
_WIDTHS = {  # the numbers in a row, after that of its node
    "NODE_COORD_SECTION": 2,
    "DISPLAY_DATA_SECTION": 2,
    "DEMAND_SECTION": 1,
    "TIME_WINDOW_SECTION": 2,
    "SERVICE_TIME_SECTION": 1,
}
_KNOWN = {*tsplib.KNOWN, *_WIDTHS, "CAPACITY", "VEHICLES", "SERVICE_TIME", "DEPOT_SECTION"}
# By a part of a keyword or of a TYPE. These only explain: whatever is unknown is refused.
_VARIANTS = {
    "RELOAD|MTVRP": "several trips for each vehicle",
    "DEPOT|MDVRP": "several depots",
    "PICKUP|PD": "pickups",
    "BACKHAUL|VRPB": "backhauls",
    "^DISTANCE|MAX_DISTANCE|DURATION|^DC?VRP": "a limit on the length of a route",
    "PRIZE|^PC": "prizes",
    "RELEASE": "release times",
    "CAPACITY_|VEHICLES_|^HF?VRP": "a mixed fleet",
    "^OVRP": "routes that do not return",
}


def read(text: str, options: Options) -> Reading:
    fleet.refuse_other_options(options, "VRPLIB")
    found = tsplib.entries(text, titles=False)
    _refuse_variants(found)
    _refuse_more_after_the_end(text)
    size, metric = tsplib.dimension(found), tsplib.required(found, "EDGE_WEIGHT_TYPE")
    if metric.word != "EXPLICIT" and metric.word not in tsplib.METRICS:
        raise LineError(metric.line, f"EDGE_WEIGHT_TYPE {metric.word} is not supported")
    tsplib.required(found, "DEMAND_SECTION")
    sections, first = _sections(found, size, metric.word)
    depot = _depot(found, first, size)
    order = [depot, *range(depot), *range(depot + 1, size)]
    sections = {name: values[order] for name, values in sections.items()}

    places = _places(found, sections, order)
    if options.unrounded:
        places = places.unrounded()
    windows, service = sections.get("time_window"), _service_times(found, sections)
    chosen = fleet.chosen(options, _number(found, "CAPACITY"), _number(found, "VEHICLES"))
    vrp = Vrp(
        replace(places, name=found.get("NAME", Entry(0, "")).text),
        sections["demand"],
        chosen.capacity,
        windows=windows,
        service_times=None if windows is None else service,
        vehicles=chosen.vehicles,
    )
    tsplib.warn_of_rounding(places)
    rounding = {"matrix": "", "euclidean": ", unrounded"}.get(places.metric, ", rounded")
    details = [metric.word + rounding, "" if places.symmetric else "asymmetric", chosen.described]
    if windows is not None:
        details.append("time windows" if service is None else "time windows and service times")
    elif service is not None:
        details.append("not used: service times, as there are no time windows")
    return Reading(vrp, "VRPLIB", [*details, f"the depot is node {depot + first}" * bool(depot)])


def _refuse_variants(found: Entries) -> None:
    kind = found.get("TYPE", Entry(0, "CVRP"))
    unknown = [(name, name, entry.line) for name, entry in found.items() if name not in _KNOWN]
    if kind.word not in _TYPES:
        unknown.insert(0, (kind.word, f"TYPE {kind.word}", kind.line))
    for word, name, line in unknown:
        meanings = (meaning for part, meaning in _VARIANTS.items() if re.search(part, word))
        meaning = next(meanings, None)
        why = f": acosim does not solve vehicle routing with {meaning}" if meaning else ""
        raise LineError(
            line, f"{name[:40]} is not supported{why or ', and may change the problem'}"
        )
    if kind.word.endswith("TW") and "TIME_WINDOW_SECTION" not in found:
        raise LineError(kind.line, f"TYPE is {kind.word}, but there is no TIME_WINDOW_SECTION")


def _refuse_more_after_the_end(text: str) -> None:
    end = re.search(r"(?im)^[ \t]*EOF\b", text)
    if end and (more := re.compile(r"(?m)^[ \t]*(?!EOF\b)\w").search(text, end.end())):
        raise LineError(line_at(text, more.start()), "the file goes on after EOF")


def _sections(found: Entries, size: int, metric: str) -> tuple[dict[str, Any], int]:
    """An array for each section that lists the nodes, and the number of the first node."""
    from vrplib.parse import parse_vrplib

    widths = _WIDTHS | {"NODE_COORD_SECTION": 3} if metric.endswith("3D") else _WIDTHS
    lines, firsts = [], set()
    for name in filter(widths.__contains__, found):
        line, text = found[name]
        rows = nodes.rows(text, line, widths[name] + 1, name)
        if len(rows) != size:
            cause = f"DIMENSION is {size:,}, but {name} has {counted(len(rows), 'row')}"
            raise LineError(line, cause)
        firsts.add(nodes.first_number(rows))
        if len(firsts) > 1:
            raise LineError(line, "one section counts the nodes from 0, and another from 1")
        lines += [name, *(" ".join(map(repr, row)) for row in rows.values())]
    return parse_vrplib("\n".join(lines), compute_edge_weights=False), int(firsts.pop())


def _depot(found: Entries, first: int, size: int) -> int:
    """Its position among the nodes."""
    if "DEPOT_SECTION" not in found:
        warn(f"there is no DEPOT_SECTION, so node {first} was taken for the depot")
        return 0
    line, text = found["DEPOT_SECTION"]
    depots = list(scan.numbers(text, line))
    if depots[-1:] == [-1]:
        depots.pop()
    if len(depots) > 1:
        cause = "acosim does not solve vehicle routing with several depots"
        raise LineError(line, f"DEPOT_SECTION has {len(depots):,} numbers, but {cause}")
    if not (depots and depots[0].is_integer() and first <= depots[0] < first + size):
        raise LineError(line, f"DEPOT_SECTION must name a node from {first} to {first + size - 1}")
    if depots[0] != first:
        warn(
            f"the depot is node {number(depots[0])}. It becomes place 0, and the other nodes become"
            " customers 1, 2 and so on, also in a .sol file",
            line,
        )
    return int(depots[0]) - first


def _places(found: Entries, sections: dict[str, Any], order: list[int]) -> Tsp:
    """Matrices are read as TSPLIB's, since vrplib knows only two of the nine layouts."""
    metric, drawn = found["EDGE_WEIGHT_TYPE"].word, sections.get("display_data")
    if metric == "EXPLICIT":
        places = Tsp.from_matrix(tsplib.matrix(found, len(order))[np.ix_(order, order)])
        drawn = sections.get("node_coord") if drawn is None else drawn
    elif "EDGE_WEIGHT_SECTION" in found:
        cause = f"EDGE_WEIGHT_SECTION needs the EDGE_WEIGHT_TYPE EXPLICIT, not {metric}"
        raise LineError(found["EDGE_WEIGHT_SECTION"].line, cause)
    else:
        tsplib.required(found, "NODE_COORD_SECTION")
        places = Tsp.from_coordinates(sections["node_coord"], metric=tsplib.METRICS[metric][0])
    return places if drawn is None else drawn_at(places, drawn)


def _service_times(found: Entries, sections: dict[str, Any]) -> Any:
    if "SERVICE_TIME" in found and "SERVICE_TIME_SECTION" in found:
        raise InputError("both SERVICE_TIME and SERVICE_TIME_SECTION give the service times")
    return sections.get("service_time", _number(found, "SERVICE_TIME"))


def _number(found: Entries, name: str) -> float | None:
    if name not in found:
        return None
    line, text = found[name]
    numbers = scan.numbers(text, line)
    if len(numbers) != 1:
        raise LineError(line, f"{name} must be one number, not {text[:40]!r}")
    return numbers[0]
