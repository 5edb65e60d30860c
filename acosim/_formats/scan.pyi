from array import array
from collections.abc import Callable, Iterable

def numbers(text: str, first_line: int) -> array[float]: ...
def wf(text: str) -> tuple[int, array[int], array[int], array[float]]:
    """The number of vertices, and tails, heads and weights."""

def dimacs(text: str) -> tuple[int, array[int], array[int], array[float]]: ...

class EdgeScanner:
    def __init__(
        self, separator: str, columns: tuple[int, int, int], width: int, decimal_comma: bool
    ) -> None:
        """`columns` are those of the tail, the head and the weight, which is -1 for none."""

    def scan(
        self,
        text: str,
        skipped: int,
        careful: Callable[[str, int], Iterable[tuple[str, str, float]]],
    ) -> tuple[list[str], array[int], array[int], array[float]]:
        """Names, tails, heads and weights, from all but the first `skipped` lines.

        `careful` gets each row that is not plainly right, with its line, and gives its arcs.
        """
