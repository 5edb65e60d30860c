"""TSPLIB (Reinelt 1991): symmetric and asymmetric instances, and the layout of its files."""

import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._base.spelling import passed
from acosim._formats import scan
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError, warn
from acosim._problems.tsp import Tsp, drawn_at

_KEYWORD = re.compile(
    r"^[ \t]*(?!(?:inf|infinity|nan)\b)([a-z]\w*)[ \t]*(:?)(.*)", re.MULTILINE | re.IGNORECASE
)
METRICS = {
    "EUC_2D": ("euc", 2),
    "EUC_3D": ("euc", 3),
    "MAN_2D": ("man", 2),
    "MAN_3D": ("man", 3),
    "MAX_2D": ("max", 2),
    "MAX_3D": ("max", 3),
    "CEIL_2D": ("ceil", 2),
    "ATT": ("att", 2),
    "GEO": ("geo", 2),
}
# One triangle by rows is the other by columns, so two shapes serve all eight layouts.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_COL": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_COL": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
}
KNOWN = {
    "NAME", "TYPE", "COMMENT", "DIMENSION", "EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT",
    "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "EDGE_WEIGHT_SECTION",
    "DISPLAY_DATA_SECTION",
}  # fmt: skip


class Entry(NamedTuple):
    line: int
    text: str  # a keyword's value, or a section's numbers

    @property
    def word(self) -> str:
        """The value without any remark after it."""
        return "".join(self.text.upper().split()[:1])


def entries(text: str, titles: bool = True) -> dict[str, Entry]:
    """Without `titles`, even a first line that has no colon is a keyword."""
    found: dict[str, Entry] = {}
    keywords = list(_KEYWORD.finditer(text))
    line, counted = 1, 0
    for keyword, following in zip(keywords, [*keywords[1:], None], strict=False):
        line += text.count("\n", counted, keyword.start())
        counted = keyword.start()
        name = keyword[1].upper()
        rest = text[keyword.end() : following.start() if following else len(text)]
        if name == "EOF":
            break
        if name in found and name != "COMMENT":
            raise LineError(line, f"{name} is given twice")
        if name.endswith("_SECTION"):
            found[name] = Entry(line, keyword[3] + rest)
        elif re.sub("#.*", "", rest).strip():
            raise LineError(line, f"expected a section name before the numbers, found {name[:40]}")
        elif found or keyword[2] or name in KNOWN or not titles:
            found[name] = Entry(line, keyword[3].strip())
    return found


def required(found: dict[str, Entry], name: str) -> Entry:
    if name not in found:
        raise InputError(f"there is no {name}")
    return found[name]


def dimension(found: dict[str, Entry]) -> int:
    entry = required(found, "DIMENSION")
    if not re.fullmatch("0*[1-9][0-9]{0,17}", entry.word):
        raise LineError(
            entry.line, f"DIMENSION must be a positive whole number, not {entry.text!r}"
        )
    limits.require(int(entry.word), limits.CITIES, "cities")
    return int(entry.word)


def _numbers(found: dict[str, Entry], section: str, count: int) -> NDArray[Any]:
    entry = required(found, section)
    values = scan.numbers(entry.text, entry.line)
    if len(values) != count:
        cause = (
            f"{section} should have {count:,} numbers for this DIMENSION, but has {len(values):,}"
        )
        raise LineError(entry.line, cause)
    return np.asarray(values)


def _points(found: dict[str, Entry], section: str, cities: int, axes: int) -> tuple[Any, Any]:
    """Ids and coordinates, in the order of the ids."""
    table = _numbers(found, section, cities * (axes + 1)).reshape(cities, -1)
    table = table[np.argsort(table[:, 0], kind="stable")]
    ids = table[:, 0]
    if not ((ids == ids.round()) & (abs(ids) < 2**53)).all() or (ids[1:] == ids[:-1]).any():
        raise LineError(found[section].line, f"each city in {section} needs its own whole number")
    return ids.astype(np.int64).tolist(), table[:, 1:]


def matrix(found: dict[str, Entry], cities: int) -> NDArray[Any]:
    limits.require(cities, limits.MATRIX_CITIES, "cities in a matrix")
    layout = required(found, "EDGE_WEIGHT_FORMAT")
    if layout.word == "FULL_MATRIX":
        return _numbers(found, "EDGE_WEIGHT_SECTION", cities**2).reshape(cities, cities)
    if layout.word not in _TRIANGLES:
        raise LineError(layout.line, f"EDGE_WEIGHT_FORMAT {layout.word} is not supported")
    indices, offset = _TRIANGLES[layout.word]
    values = _numbers(found, "EDGE_WEIGHT_SECTION", cities * (cities + (-1 if offset else 1)) // 2)
    rows, columns = indices(cities, offset)
    table = np.zeros((cities, cities))
    table[rows, columns] = table[columns, rows] = values
    return table


def read(text: str, options: Options) -> Reading:
    options.require_only((), "tsplib")
    found = entries(text)
    kind = found.get("TYPE", Entry(0, "TSP"))
    if kind.word not in ("TSP", "ATSP"):
        source = (
            f"; for vehicle routes, pass {passed(format='vrplib')}" if "VRP" in kind.word else ""
        )
        raise LineError(kind.line, f"TYPE {kind.word} is not supported, only TSP and ATSP{source}")
    for name in (name for name in found if name not in KNOWN):
        raise LineError(found[name].line, f"{name[:40]} is not supported")
    cities = dimension(found)

    metric = required(found, "EDGE_WEIGHT_TYPE")
    if metric.word == "EXPLICIT":
        tsp = Tsp.from_matrix(matrix(found, cities), range(1, cities + 1))
        if "TYPE" in found and kind.word == "TSP" and not tsp.symmetric:
            raise LineError(kind.line, "the matrix is not symmetric, so TYPE must be ATSP")
        tsp = replace(tsp, symmetric=tsp.symmetric and kind.word == "TSP")
    elif metric.word in METRICS:
        name, axes = METRICS[metric.word]
        ids, points = _points(found, "NODE_COORD_SECTION", cities, axes)
        tsp = Tsp.from_coordinates(points, ids, metric=name)
    else:
        raise LineError(metric.line, f"EDGE_WEIGHT_TYPE {metric.word} is not supported")
    if "DISPLAY_DATA_SECTION" in found:
        points = _points(found, "DISPLAY_DATA_SECTION", cities, 2)[1]
        tsp = drawn_at(tsp, points)
    details = [metric.word, "" if tsp.symmetric else "asymmetric"]
    return Reading(replace(tsp, name=found.get("NAME", Entry(0, "")).text), "TSPLIB", details)


def warn_of_rounding(tsp: Tsp) -> None:
    """Judges by a sample of the pairs of cities."""
    if tsp.metric not in ("euc", "man", "max") or tsp.num_cities < 3:
        return
    points, labels = tsp.coordinates, tsp.labels
    assert points is not None
    sample = np.random.default_rng(0).integers(0, tsp.num_cities, (500, 2)).tolist()
    apart = [(a, b) for a, b in sample if (points[a] != points[b]).any()]
    zeros = sum(tsp.distance(labels[a], labels[b]) == 0 for a, b in apart)
    if 3 * zeros > len(apart):
        warn(
            f"TSPLIB rounds distances to whole numbers, which makes {zeros / len(apart):.0%} of"
            f" these 0; scale the coordinates up, or pass {passed(unrounded=True)}"
        )
