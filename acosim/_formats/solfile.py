"""VRPLIB's .sol files. They number the places by position, with the depot as 0."""

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._formats import scan
from acosim._formats.numbers import parse_number
from acosim._formats.text import LineError, locating, read_text, tidy, warn
from acosim._problems.labels import Label
from acosim._problems.vrp import Vrp, flattened, split

_ROUTE = re.compile(r"route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"cost\b\s*[:=]?(.*)", re.IGNORECASE)
_REMARK = re.compile(r"#|(?!route\s*#?\s*\d)[^\W\d]|$", re.IGNORECASE)  # such as Time 3.5


def read_solution(path: PathLike, vrp: Vrp, encoding: str | None) -> list[Label]:
    """The labels, with the depot before each route."""
    text = tidy(read_text(path, encoding))
    with locating(path):
        walk, claims = [], {}
        for line, words in enumerate(map(str.strip, text.split("\n")), 1):
            if route := _ROUTE.fullmatch(words):
                walk += [0, *_customers(route[1], line, len(vrp.labels) - 1)]
            elif claim := _COST.fullmatch(words):
                claims[line] = claim[1].strip()
            elif not _REMARK.match(words):
                raise LineError(line, f"expected a line like 'Route #1: 3 1 2', not {words[:40]!r}")
        if not walk:
            raise InputError("there is no line like 'Route #1: 3 1 2'")
        solution = [vrp.labels[place] for route in split(walk) for place in (0, *route)]
        cost = vrp.cost(solution)
        for line, claimed in claims.items():
            _check_cost(claimed, line, cost)
    return solution


def _customers(text: str, line: int, count: int) -> list[int]:
    numbers = list(scan.numbers(text, line))
    if len(numbers) > 1 and numbers[0] == numbers[-1] == 0:  # some programs list the depot
        numbers = numbers[1:-1]
    for number in numbers:
        if not (number.is_integer() and 1 <= number <= count):
            cause = f"there is no customer {display.number(number)}; they run from 1 to {count}"
            raise LineError(line, f"{cause}, and the depot is left out")
    return list(map(int, numbers))


def _check_cost(text: str, line: int, cost: float) -> None:
    """A cost is true if it is right to as many decimals as it has."""
    claimed = parse_number(text, False, line)
    last_digit = Decimal(text).as_tuple().exponent if math.isfinite(claimed) else 0
    if not math.isclose(claimed, cost, rel_tol=1e-12, abs_tol=10 ** min(int(last_digit), 0) / 2):
        warn(
            f"it gives the cost as {text}, but the routes cost {display.number(cost, 15)}."
            " Its author may have rounded the distances in another way",
            line,
        )


def score(path: PathLike, vrp: Vrp, encoding: str | None) -> float:
    return vrp.cost(read_solution(path, vrp, encoding))


def write_solution(path: PathLike, vrp: Vrp, solution: Iterable[Label]) -> None:
    labels = flattened(solution, vrp.labels)
    cost = display.number(vrp.cost(labels), 15)
    with writing(path) as file:
        for count, route in enumerate(split(map(vrp.labels.index, labels)), 1):
            file.write(f"Route #{count}: {' '.join(map(str, route))}\n")
        file.write(f"Cost {cost}\n")
