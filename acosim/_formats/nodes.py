"""Numbered rows of places, checked for all that the vrplib package passes over.

That package drops each row's number unseen, and takes rows of any count and width.
"""

from array import array

from acosim._base.display import counted, number
from acosim._formats import scan
from acosim._formats.text import LineError

Rows = dict[int, "array[float]"]  # by their lines


def rows(text: str, first_line: int, width: int, what: str) -> Rows:
    """In the order of their first numbers, which must count from 0 or from 1."""
    found: Rows = {}
    for line, words in enumerate(text.split("\n"), first_line):
        row = scan.numbers(words, line)
        if row and len(row) != width:
            raise LineError(line, f"a row of {what} needs {width} numbers, but this has {len(row)}")
        if row:
            found[line] = row
    if not found:
        raise LineError(first_line, f"{what} is empty")
    found = dict(sorted(found.items(), key=lambda pair: pair[1][0]))
    first = 0 if first_number(found) == 0 else 1
    for expected, (line, row) in enumerate(found.items(), first):
        if row[0] > expected:
            count = counted(len(found), "row")
            raise LineError(line, f"{what} has {count}, but none for node {expected}")
        if row[0] != expected:
            raise LineError(line, f"node {number(row[0])} in {what} is repeated or misnumbered")
    return found


def first_number(found: Rows) -> float:
    return next(iter(found.values()))[0]
