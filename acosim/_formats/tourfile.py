"""TSPLIB's .tour files."""

import math
from collections.abc import Iterable
from typing import Any

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._formats import scan, tsplib
from acosim._formats.text import LineError, locating, read_text, tidy
from acosim._problems.kinds import problem_for
from acosim._problems.labels import Label
from acosim._problems.tsp import Tsp


def _numbers(tsp: Tsp) -> list[int]:
    """A tour file numbers the cities: by their own ids, or from 1 if they have names."""
    if all(type(label) is int and label >= 0 for label in tsp.labels):
        return list(tsp.labels)
    return list(range(1, tsp.num_cities + 1))


def read_tour(path: PathLike, tsp: Tsp, *, encoding: str | None = None) -> list[Label]:
    """Reads a tour from a file, and checks that it visits every city once.

    Args:
        path: A .tour file in the format of TSPLIB, or a plain list of city numbers. If the cities
            have names, the file numbers them from 1.
        tsp: The problem that the tour belongs to.
        encoding: The encoding of a file that is not Unicode, such as "cp1250".

    Returns:
        The labels along the tour.
    """
    problem_for(tsp).require("tour")
    text = tidy(read_text(path, encoding))
    with locating(path):
        found = tsplib.entries(text)
        if found and "TOUR_SECTION" not in found:
            raise InputError("there is no TOUR_SECTION")
        line, body = found.get("TOUR_SECTION", (1, text))
        numbers = list(scan.numbers(body, line))
        while numbers and numbers[-1] == -1:
            numbers.pop()
        if -1 in numbers:
            raise LineError(line, "the file has more than one tour")
        if len(numbers) > 1 and numbers[0] == numbers[-1] and tsp.closed:
            numbers.pop()
        if "DIMENSION" in found and tsplib.dimension(found) != tsp.num_cities:
            cause = f"DIMENSION is {found['DIMENSION'].word}, but there are {tsp.num_cities} cities"
            raise LineError(found["DIMENSION"].line, cause)
        cities: dict[float, Any] = dict(zip(_numbers(tsp), tsp.labels, strict=True))
        for number in numbers:
            if number not in cities:
                raise InputError(f"there is no city {display.number(number)}")
        tour = [cities[number] for number in numbers]
        tsp.length(tour)
    return tour


def write_tour(path: PathLike, tsp: Tsp, tour: Iterable[Label]) -> None:
    """Writes a tour as a .tour file in the format of TSPLIB.

    Args:
        path: The file to write.
        tsp: The problem that the tour belongs to.
        tour: The labels along the tour, such as `Result.tour`.
    """
    problem_for(tsp).require("tour")
    cities, numbers = list(tour), _numbers(tsp)
    length = display.number(tsp.length(cities))
    with writing(path) as file:
        file.write(f"NAME : {display.printable(tsp.name) or 'tour'}\nCOMMENT : length {length}\n")
        file.write(f"TYPE : TOUR\nDIMENSION : {len(cities)}\nTOUR_SECTION\n")
        file.writelines(f"{numbers[tsp.labels.index(city)]}\n" for city in cities)
        file.write("-1\nEOF\n")


def read_solution(path: PathLike, tsp: Tsp, encoding: str | None) -> list[Label]:
    return read_tour(path, tsp, encoding=encoding)


def score(path: PathLike, tsp: Tsp, encoding: str | None) -> float:
    length = tsp.length(read_tour(path, tsp, encoding=encoding))
    if length == math.inf:
        raise InputError(f"{path}: the tour takes an edge that is missing")
    return length


write_solution = write_tour
