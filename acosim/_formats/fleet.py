"""The capacity and the number of the vehicles, which a file or an option may give."""

from typing import NamedTuple

from acosim._base.display import counted, number
from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._formats.numbers import parse_number
from acosim._formats.options import Options

OPTIONS = ("capacity", "vehicles")


class Fleet(NamedTuple):
    capacity: float
    vehicles: int | None
    described: str


def refuse_other_options(options: Options, kind: str) -> None:
    """For a file that is no table."""
    of_graphs = {"undirected": options.undirected, "as_graph": options.as_graph}
    options.require_only(OPTIONS, kind, **of_graphs, decimal=options.decimal)


def chosen(options: Options, capacity: float | None = None, vehicles: float | None = None) -> Fleet:
    """The numbers are the file's own, and yield to the options."""
    capacity, capacity_note = _overridden(options, "capacity", capacity)
    vehicles, vehicles_note = _overridden(options, "vehicles", vehicles)
    if capacity is None:
        raise InputError(f"the file gives no capacity, so pass {option('capacity')}")
    described = f"capacity {number(capacity, 15)}{capacity_note}"
    if vehicles is None:
        return Fleet(capacity, None, f"{described}, any number of vehicles")
    if not (vehicles >= 1 and float(vehicles).is_integer()):
        raise InputError(f"the vehicles must be a positive whole number, not {number(vehicles)}")
    most = counted(int(vehicles), "vehicle")
    return Fleet(capacity, int(vehicles), f"{described}, at most {most}{vehicles_note}")


def _overridden(options: Options, name: str, own: float | None) -> tuple[float | None, str]:
    if (text := getattr(options, name)) is None:
        return own, ""
    try:
        value = parse_number(text, False, 0)
    except InputError as error:
        raise InputError(f"{option(name)}: {error}") from None
    return value, "" if own is None or own == value else f" (the file has {number(own, 15)})"
