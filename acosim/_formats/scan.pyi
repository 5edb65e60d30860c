from array import array
from collections.abc import Callable, Iterable

def numbers(text: str, first_line: int) -> array[float]: ...
def wf(text: str) -> tuple[int, array[int], array[int], array[float]]:
    """The number of vertices, and tails, heads and weights."""

def dimacs(text: str) -> tuple[int, array[int], array[int], array[float]]: ...
def edges(
    rows: Iterable[list[str]],
    tail: int,
    head: int,
    weight: int,
    width: int,
    decimal_comma: bool,
    careful: Callable[[list[str]], float | None],
) -> tuple[list[str], array[int], array[int], array[float]]:
    """Names, tails, heads and weights from those columns; a `weight` of -1 stands for none.

    `careful` gets each row that is not plainly right: it raises, or gives the weight, or None to
    skip the row.
    """
