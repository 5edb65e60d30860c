"""Grid maps: Moving AI's .map (Sturtevant 2012), and tables of 0 and 1."""

import re
from collections.abc import Sequence

from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError
from acosim._problems.maps import network_of_map

_HEADER = re.compile(
    r"\s*type\s+octile\s+(?:height\s+(?P<h>\d{1,9})\s+width\s+(?P<w>\d{1,9})"
    r"|width\s+(?P<w2>\d{1,9})\s+height\s+(?P<h2>\d{1,9}))\s+map[ \t]*\n",
    re.IGNORECASE,
)
_TERRAIN = dict.fromkeys(".GS", False) | dict.fromkeys("@OTW", True)  # whether it is blocked
_PADDING = " \t\n,;"  # which a spreadsheet leaves after the cells
_COMMENT = re.compile(r"#+ +[^\W\d_]{2}")  # a word, so that a row of walls or errors is not one
_BINARY = {"0": False, "1": True}


def read_moving_ai(text: str, options: Options) -> Reading:
    if not (header := _HEADER.match(text)):
        raise LineError(1, "a map must begin with the lines type octile, height N, width N and map")
    height, width = int(header["h"] or header["h2"]), int(header["w"] or header["w2"])
    first, rows = header[0].count("\n") + 1, text[header.end() :].rstrip().split("\n")
    if len(rows) != height:
        cause = f"the map has {len(rows):,} rows, but its height is {height:,}"
        raise LineError(first + min(len(rows), height + 1) - 1, cause)
    blocked = [_row(row.strip(), _TERRAIN, width, line) for line, row in enumerate(rows, first)]
    water = "water counts as blocked" * any("W" in row for row in rows)
    return _reading(blocked, "Moving AI map", options, water)


def read_table(text: str, options: Options) -> Reading:
    """Its cells may stand apart by commas, semicolons or spaces, or not at all."""
    blocked: list[list[bool]] = []
    for line, written in enumerate(text.rstrip(_PADDING).split("\n"), 1):
        row = written.rstrip(_PADDING).lstrip()
        if not blocked and (not row or _COMMENT.match(row)):
            continue
        cells: Sequence[str] = re.split(r"\s*[,;]\s*|\s+", row)
        cells = row if len(cells) == 1 else [_plain(cell) for cell in cells]
        blocked.append(_row(cells, _BINARY, len(blocked[0] if blocked else cells), line))
    return _reading(blocked, "grid", options, "1 is blocked")


def _plain(cell: str) -> str:
    """NumPy writes a 1 as 1.000000000000000000e+00."""
    return re.sub(r"(\.0*)?([eE]\+?0+)?$", "", cell.strip('"'))


def _row(cells: Sequence[str], meanings: dict[str, bool], width: int, line: int) -> list[bool]:
    for cell in (cell for cell in cells if cell not in meanings):
        raise LineError(line, f"a cell must be one of {' '.join(meanings)}, not {cell[:20]!r}")
    if len(cells) != width:
        raise LineError(
            line, f"this row has {len(cells):,} cells, but the map's width is {width:,}"
        )
    return [meanings[cell] for cell in cells]


def _reading(blocked: list[list[bool]], kind: str, options: Options, note: str) -> Reading:
    options.require_only(["moves"], kind, decimal=options.decimal)
    network = network_of_map(blocked, options.moves or 8)
    assert network.map
    width, height, moves = network.map
    for end in options.ends:
        network.map.cell(end)
    return Reading(network, kind, [f"{width:,} by {height:,} cells", f"{moves} moves", note])
