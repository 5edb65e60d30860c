"""Vertex names as files spell them."""

import contextlib
import json
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from acosim import _display
from acosim._formats.text import LineError, line_at
from acosim._labels import Label
from acosim._network import Network

_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0+)?")  # a spreadsheet may add .0
_NAMING = re.compile(r'(\d{1,9})\s+("(?:[^"\\]|\\.)*"|-?\d{1,31})(?:\s+(\S+)\s+(\S+))?')


def typed(cells: Sequence[str]) -> list[Label]:
    """Whole numbers if all the cells are; otherwise their text."""
    with contextlib.suppress(ValueError):
        numbers = list(map(int, cells))
        if list(map(str, numbers)) == list(cells):  # the usual case, and quick
            return numbers
    wholes = [_WHOLE.fullmatch(cell.strip()) for cell in cells]
    if all(wholes):
        return [int(whole[1]) for whole in wholes if whole]
    return [_display.unmarked(cell.strip()) for cell in cells]


def naming_lines(network: Network, prefix: str, first: int) -> Iterator[str]:
    """Comments that keep names and positions in a format that only numbers its vertices."""
    for number, name in enumerate(network.names, first):
        point = network.positions.get(name)
        if point or name != number:
            spelling = json.dumps(name if isinstance(name, int) else str(name), ensure_ascii=False)
            place = "".join(f" {_display.exact(float(value))}" for value in point or ())
            yield f"{prefix} {number} {spelling}{place}\n"


def with_names(network: Network, text: str, prefix: str) -> Network:
    """Applies the comments of `naming_lines` to a network whose vertices are numbered."""
    if prefix not in text:
        return network
    names: list[Label] = list(network.names)
    positions = {}
    lines = {}
    for comment in re.finditer(rf"^[ \t]*{re.escape(prefix)}[ \t]+(\d.*)", text, re.MULTILINE):
        try:
            number, spelling, x, y = _NAMING.fullmatch(comment[1].strip()).groups()  # type: ignore[union-attr]
            index = network.names.index(int(number))
            names[index] = name = json.loads(spelling)
            if x and math.isfinite(float(x) + float(y)):
                positions[name] = float(x), float(y)
        except (AttributeError, ValueError):
            cause = (
                f"expected '{prefix} VERTEX \"NAME\"' and perhaps x and y, for a vertex that exists"
            )
            raise LineError(line_at(text, comment.start()), cause) from None
        lines[name] = comment.start()
    seen = set()
    for name in names:
        if name in seen:
            raise LineError(line_at(text, lines[name]), f"two vertices are called {name!r}")
        seen.add(name)
    return replace(network, names=names, positions=positions)
