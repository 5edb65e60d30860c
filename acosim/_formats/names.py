"""Vertex names as files spell them."""

import contextlib
import itertools
import json
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from acosim._base import display
from acosim._base.display import counted
from acosim._formats.numbers import narrow
from acosim._formats.text import LineError, line_at, warn
from acosim._problems.labels import Label
from acosim._problems.network import Network

_WHOLE = re.compile(r"(0|-?[1-9][0-9]{0,30})(?:[.,]0+)?")  # a spreadsheet may add .0
_SCIENTIFIC = re.compile(r"-?[0-9]\.[0-9]+e[-+][0-9]{2}")  # as NumPy saves even whole numbers
_NAMING = re.compile(r'(\d{1,9})\s+("(?:[^"\\]|\\.)*"|-?\d{1,31})(?:\s+(\S+)\s+(\S+))?')


def typed(cells: Sequence[str]) -> list[Label]:
    """Whole numbers if all the cells are; otherwise their text."""
    with contextlib.suppress(ValueError):
        numbers = list(map(int, cells))
        if list(map(str, numbers)) == list(cells):  # the usual case, and quick
            return numbers
    wholes = list(itertools.takewhile(lambda whole: whole is not None, map(_whole, cells)))
    if len(wholes) == len(cells):
        return wholes
    return [display.unmarked(cell.strip()) for cell in cells]


def _whole(cell: str) -> int | None:
    if match := _WHOLE.fullmatch(cell := narrow(cell.strip())):
        return int(match[1])
    return int(float(cell)) if _SCIENTIFIC.fullmatch(cell) and float(cell).is_integer() else None


def warn_of_lookalikes(names: Iterable[Label]) -> None:
    """Of names that differ only in case, spacing, a final stop or Unicode form."""
    first_spelt: dict[str, str] = {}
    pairs = []
    for name in names:
        if not isinstance(name, str):
            return
        folded = "".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")
        if (first := first_spelt.setdefault(folded, name)) != name:
            pairs.append(f"{first[:40]!r} and {name[:40]!r}")
    if pairs:
        more = f", as are {counted(len(pairs) - 1, 'more pair')}" if len(pairs) > 1 else ""
        warn(f"{pairs[0]} look alike, but are taken for different names{more}")


def naming_lines(network: Network, prefix: str, first: int) -> Iterator[str]:
    """Comments that keep names and positions in a format that only numbers its vertices."""
    for number, name in enumerate(network.names, first):
        point = network.positions.get(name)
        if point or name != number:
            spelling = json.dumps(name if isinstance(name, int) else str(name), ensure_ascii=False)
            place = "".join(f" {display.exact(float(value))}" for value in point or ())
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
