"""Tables for standard output, and progress for standard error when that is a terminal."""

import contextlib
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence

from acosim._base import display


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(map(bool, map(unicodedata.combining, text)))


def print_table(rows: Sequence[Sequence[object]], alignment: str) -> None:
    for line in aligned(lambda: rows, alignment):
        print(line.rstrip())


def aligned(rows: Callable[[], Iterable[Iterable[object]]], alignment: str) -> Iterator[str]:
    """`alignment` has < or > for each column. The rows are made twice, and never all held."""
    widths = [0] * len(alignment)
    for row in rows():
        widths = [*map(max, widths, (_width(display.printable(value)) for value in row))]
    for row in rows():
        yield "  ".join(
            f"{text:{side}{width + len(text) - _width(text)}}"
            for text, side, width in zip(
                map(display.printable, row), alignment, widths, strict=True
            )
        )


Report = Callable[[float, float | None, str], None]


def counting_runs(report: Report | None) -> Callable[[int, int], None] | None:
    return report and (lambda done, total: report(done, total, f"{done:,} of {total:,} runs"))


@contextlib.contextmanager
def progress() -> Iterator[Report | None]:
    """Yields a function of (done, total, text), or None where nobody would see it."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = BarColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total, text: bar.update(
            task, completed=done, total=total, description=display.printable(text)
        )
