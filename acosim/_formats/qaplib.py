"""QAPLIB's files (Burkard, Karisch and Rendl 1997): instances (.dat) and solutions (.sln)."""

import math
from collections.abc import Sequence

from acosim._base import display, limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._formats import scan
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import locating, read_text, tidy, warn
from acosim._problems.qap import MOST_FACILITIES, Qap


def read(text: str, options: Options) -> Reading:
    """The file has n and then the two matrices. Its lines may break anywhere."""
    import numpy as np

    of_graphs = {"undirected": options.undirected, "as_graph": options.as_graph}
    options.require_only((), "QAPLIB", **of_graphs, decimal=options.decimal)
    numbers = scan.numbers(text, 1)
    if not (numbers and numbers[0] >= 1 and numbers[0].is_integer()):
        raise InputError("a QAPLIB file must begin with the number of facilities")
    limits.require(numbers[0], MOST_FACILITIES, "facilities")
    size = int(numbers[0])
    # Some collections put the best known cost beside n.
    beside = len(text.strip().partition("\n")[0].split()) == 2
    skipped = 2 if beside and len(numbers) == 2 * size**2 + 2 else 1
    if len(numbers) - skipped != 2 * size**2:
        raise InputError(
            f"two matrices for {size:,} facilities have {2 * size**2:,} numbers, but the file has"
            f" {len(numbers) - 1:,} after the first"
        )
    a, b = np.asarray(numbers)[skipped:].reshape(2, size, size)
    unused = f"not used: {display.number(numbers[1])} on the first line" if skipped == 2 else ""
    return Reading(Qap(a, b), "QAPLIB", [unused])


def read_solution(path: PathLike, qap: Qap, encoding: str | None) -> list[int]:
    """The file has n, the cost, and the locations from 1.

    Some of QAPLIB's own list the facility on each location instead, which only the cost shows.
    """
    text, size = tidy(read_text(path, encoding)).replace(",", " "), len(qap.labels)
    with locating(path):
        numbers = scan.numbers(text, 1)
        if len(numbers) != size + 2 or numbers[0] != size:
            raise InputError(
                f"a solution for {size:,} facilities has that number, the cost and {size:,}"
                f" locations, but the file has {display.counted(len(numbers), 'number')}"
                + (f" and begins with {display.number(numbers[0])}" if numbers else "")
            )
        claimed, listed, first = numbers[1], numbers[2:], int(0 not in numbers[2:])
        if missing := set(range(first, first + size)).difference(listed):
            raise InputError(f"no facility has location {min(missing)}")
        solution = [int(location) - first for location in listed]
        inverse = sorted(range(size), key=solution.__getitem__)
        if math.isclose(qap.cost(solution), claimed):
            return solution
        if math.isclose(qap.cost(inverse), claimed):
            warn("its cost shows that it lists the facility on each location")
            return inverse
        warn(f"it gives the cost as {display.number(claimed, 15)}, which is not true")
        return solution


def score(path: PathLike, qap: Qap, encoding: str | None) -> float:
    return qap.cost(read_solution(path, qap, encoding))


def write_solution(path: PathLike, qap: Qap, solution: Sequence[int]) -> None:
    cost = display.number(qap.cost(solution), 15)
    with writing(path) as file:
        file.write(f"{len(solution)} {cost}\n{' '.join(str(p + 1) for p in solution)}\n")
