"""The places of a TNTP network's nodes, from the node file beside it."""

import math
import re
from dataclasses import replace
from pathlib import Path

from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats.reading import Reading
from acosim._formats.text import read_text, warn
from acosim._problems.network import Network, Point


def _places(text: str) -> dict[int, Point]:
    rows = [line.replace(";", " ").split() for line in text.split("\n")]
    places = {}
    for number, row in enumerate(rows, 1):
        if not row or not row[0].isdecimal():  # headings and comments
            continue
        try:
            x, y = map(float, row[1:3])
        except ValueError:
            x = y = math.nan
        if not math.isfinite(x + y):
            raise InputError(f"line {number} needs a node and two coordinates")
        places[int(row[0][:18])] = x, y
    return places


def with_positions(reading: Reading, path: PathLike) -> Reading:
    """Most runs can do without them, so a file that cannot be used gets a warning."""
    network, path = reading.problem, Path(path)
    name = re.sub(r"(?i)_net(?=\.tntp(\.gz)?$)", "_node", path.name)
    others = path.parent.glob("*") if name != path.name else ()
    wanted = name.lower().removesuffix(".gz")
    nodes = min((f for f in others if f.name.lower().removesuffix(".gz") == wanted), default=None)
    if not (nodes and isinstance(network, Network)):
        return reading
    try:
        places = _places(read_text(nodes))
        if lacking := [node for node in network.names if node not in places]:
            raise InputError(f"it lacks node {lacking[0]}")
    except (InputError, OSError) as error:
        warn(f"{nodes.name} gives no positions: {error}")
        return reading
    network = replace(network, positions={node: places[node] for node in network.names})
    return reading._replace(
        problem=network, details=[*reading.details, f"positions from {nodes.name}"]
    )
