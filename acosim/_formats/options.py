"""What a user can say about how to read a file. The command line and Lua follow this table."""

import functools
from collections.abc import Callable, Collection
from typing import Any, NamedTuple, ParamSpec, TypeVar

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._problems.labels import Label

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Options(NamedTuple):
    format: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    instance: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: str | None = None
    footer: str | None = None
    tail: str | None = None
    head: str | None = None
    weight: str | None = None
    unweighted: bool = False
    undirected: bool = False
    directed: bool = False
    as_graph: bool = False
    name: str | None = None
    x: str | None = None
    y: str | None = None
    z: str | None = None
    degrees: bool = False
    planar: bool = False
    moves: str | None = None
    capacity: str | None = None
    vehicles: str | None = None
    demand: str | None = None
    unrounded: bool = False  # for a reader whose checks depend on the distances
    start: Label = None  # these two are no options, but a reading must have them
    destination: Label = None

    @property
    def ends(self) -> list[Label]:
        return [end for end in (self.start, self.destination) if end is not None]

    def require_only(self, allowed: Collection[str], kind: str, **also_refused: object) -> None:
        """Refuses an option that would have no effect on this kind of file.

        `also_refused` has the values of any further keywords that must not be set.
        """
        refused = {n: getattr(self, n) for n in HELP if n not in (*_ALWAYS_ALLOWED, *allowed)}
        for name, value in (refused | also_refused).items():
            if value:
                raise InputError(f"{option(name)} has no meaning for the format {kind}")


# By option, what it takes (nothing for a switch) and what it means.
HELP = {
    "format": ("NAME", "the format, if the file's name and content do not show it"),
    "encoding": ("NAME", "the encoding of a file that is not Unicode, such as cp1250"),
    "sheet": ("NAME", "the name or number of the sheet to read from a workbook"),
    "instance": ("K", "which knapsack to read from a file that has several, counted from 1"),
    "separator": ("CHAR", "the character between a table's columns, or the word tab or space"),
    "decimal": ("MARK", "the decimal mark of a table: point or comma"),
    "header": ("LINE", "the number of the line that has the headings, or none"),
    "footer": ("ROWS", "the number of rows at the end of a table that are not data"),
    "tail": ("COLUMN", "the column with the vertex that each arc leaves"),
    "head": ("COLUMN", "the column with the vertex that each arc leads to"),
    "weight": ("COLUMN", "the column or attribute that holds the weights"),
    "unweighted": ("", "give every arc the weight 1"),
    "undirected": ("", "make every arc run both ways"),
    "directed": ("", "make every arc run only as listed, whatever the file says about directions"),
    "as_graph": ("", "look for shortest paths in a matrix, instead of a tour"),
    "name": ("COLUMN", "the column or attribute with the names of the cities or vertices, or none"),
    "x": ("COLUMN", "the column with the first coordinate, or with the longitude"),
    "y": ("COLUMN", "the column with the second coordinate, or with the latitude"),
    "z": ("COLUMN", "the column with the third coordinate, or none"),
    "degrees": ("", "read the coordinates as longitudes and latitudes"),
    "planar": ("", "read the coordinates as points in a plane, whatever their headings say"),
    "moves": ("N", "the steps from a cell of a map: 8, or 4 without the diagonals"),
    "capacity": ("Q", "the capacity of each vehicle. It makes a table of places a routing problem"),
    "vehicles": ("N", "the most vehicles that may be used, whatever the file says"),
    "demand": ("COLUMN", "the column with the demands of the customers"),
}
LAYOUT_OPTIONS = ("separator", "header", "footer", "sheet")  # of any table
_ALWAYS_ALLOWED = ("format", "encoding", "decimal", "undirected", "as_graph")
_OPPOSITES = (("weight", "unweighted"), ("undirected", "directed"), ("degrees", "planar"))
_SEPARATORS = {"tab": "\t", "\\t": "\t", "space": " "}


def refusing_unknown_keywords(
    function: Callable[_Arguments, _Result],
) -> Callable[_Arguments, _Result]:
    """Makes a misspelt keyword an InputError with a suggestion, in place of Python's TypeError.

    The function itself then needs no **keywords, which would hide the slip from a type checker.
    """
    code = function.__code__
    known = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]

    @functools.wraps(function)
    def checking(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        for name in keywords:
            if name not in known:
                raise InputError(f"there is no option {name!r}{checks.suggestion(name, known)}")
        return function(*arguments, **keywords)

    return checking


def checked(arguments: dict[str, Any]) -> Options:
    """Checks the options among the arguments of a function, and ignores the others."""
    values: dict[str, Any] = {}
    for name, (takes, _) in HELP.items():
        value = arguments.get(name)
        if not takes:
            values[name] = bool(value)
        elif value is not None:
            values[name] = str(int(value) if isinstance(value, float) and value % 1 == 0 else value)
    for one, other in _OPPOSITES:
        if values.get(one) and values.get(other):
            raise InputError(f"{option(one)} and {option(other)} contradict each other")
    if "decimal" in values:
        checks.one_of(values["decimal"], "the decimal mark", ("point", "comma"))
    if "separator" in values:
        values["separator"] = _SEPARATORS.get(values["separator"], values["separator"])
    for name, word in (("header", "none"), ("footer", "0")):
        value = values.get(name, word)
        if value != word and not (value.isdecimal() and 0 < len(value) < 10 and int(value)):
            raise InputError(
                f"{option(name)} must be a positive whole number or {word}, not {value!r}"
            )
    return Options(**values)
