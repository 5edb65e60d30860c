"""What stands between a table's columns."""

import re
from collections import Counter
from collections.abc import Iterable

from acosim._base.errors import InputError
from acosim._formats import headings
from acosim._formats.numbers import looks_numeric

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 20, 2000


def separated(text: str, given: str | None) -> tuple[str, str]:
    """The text without any line that declares the separator, as Excel reads one, and that."""
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    separator = given or (declared[1] if declared else _likeliest(text))
    if len(separator) > 1 or not separator.isascii() or separator in '"\n':
        raise InputError(f"{separator!r} cannot separate columns")
    return text, separator


def _likeliest(text: str) -> str:
    """From the later lines of a sample, which are past any title. The rest must then comply."""
    sample = re.sub(r'(?m)^[ \t]*#.*|"[^"]*"', _blanked, text[:_SAMPLE_BYTES])
    lines = [line.strip(" ") for line in sample.split("\n")[:_SAMPLE_LINES] if line.strip(" \t,;")]
    later = lines[len(lines) // 2 :]

    def most(tests: Iterable[bool]) -> bool:
        return 2 * sum(tests) > len(later)

    def numbers_apart(line: str) -> bool:
        cells = line.split()
        return len(cells) > 1 and all(looks_numeric(c) and not c.endswith(",") for c in cells)

    # Tabs that only line numbers up are white space; as many on each line part cells, even empty.
    regular = len({line.count("\t") for line in later}) == 1
    aligned = not regular or most(" " in line.strip() for line in later)
    if aligned and most(map(numbers_apart, later)) and len({len(n.split()) for n in later}) == 1:
        return " "
    if found := [s for s in "\t;|," if most(s in line for line in later)]:
        rivals = (rival for rival in (*found[1:], " ") if _fits_better(rival, found[0], lines))
        return next(rivals, found[0])
    # The rows of a triangle grow short.
    return next((s for s in "\t;|," if most(s in line for line in lines)), " ")


def _fits_better(rival: str, usual: str, lines: list[str]) -> bool:
    """Whether `usual` only stands inside cells, as the semicolon does in 1,2,walk;bike.

    It does if the rows have the header's columns under `rival`, but not under `usual`.
    """
    rows = [line.split(None if rival == " " else rival) for line in lines]
    half = len(lines) // 2
    ((width, _),) = Counter(map(len, rows[half:])).most_common(1)
    first = next(i for i, row in enumerate(rows) if len(row) == width)  # past any title
    fitting = [len(row) == width for row in rows[first:]]
    if width < 2 or first > half or len({line.count(usual) for line in lines[first:]}) == 1:
        return False
    if usual not in lines[first] and sum(map(headings.is_known, rows[first])) > 1:
        return all(fitting[:2])  # a later row that does not fit is then an error of its own
    # Without known headings, the rival may be a decimal comma, or stand inside names.
    cells = [cell.strip() for line in lines[half:] for cell in line.split(usual) if rival in cell]
    decimals = all(looks_numeric(cell) and cell.count(rival) == 1 for cell in cells)
    wider = width > 1 + min(line.count(usual) for line in lines[half:])
    headed = usual not in lines[first] and width > 2
    return all(fitting) and (wider or headed) and rival != " " and not decimals


def _blanked(match: re.Match[str]) -> str:
    return "x" if match[0].startswith('"') else ""
