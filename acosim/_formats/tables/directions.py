"""The columns and comments that say which way an arc runs."""

from __future__ import annotations

import re
from array import array
from collections.abc import Collection, Sequence
from itertools import compress, repeat
from operator import and_, ne
from typing import NamedTuple

from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import headings
from acosim._formats.numbers import MISSING
from acosim._formats.tables.column import Column
from acosim._formats.tables.layout import Table
from acosim._formats.text import LineError, warn

FORWARD, BOTH, BACKWARD = 1, 0, -1


def _spelt(way: int, spellings: str) -> dict[str, int]:
    return dict.fromkeys(spellings.split(), way)


_YES, _NO = "true t yes y 1", "false f no n 0"
_NAMED = _spelt(FORWARD, "directed oneway") | _spelt(BOTH, "undirected mutual twoway bidirectional")
_SIGNED = (
    _NAMED
    | _spelt(FORWARD, "1 forward ab ft")
    | _spelt(BOTH, "0 both")
    | _spelt(BACKWARD, "-1 backward reverse reversed ba tf")
)
_ONE_WAY = _spelt(FORWARD, _YES) | _spelt(BOTH, _NO)
_TWO_WAY = _spelt(BOTH, _YES) | _spelt(FORWARD, _NO)
# By heading, the surest first, what each value means.
_COLUMNS = {
    "directed": _ONE_WAY,  # GMNS
    "direction": _SIGNED,  # AequilibraE
    "dir": _SIGNED,
    "type": {"directed": FORWARD, "undirected": BOTH, "mutual": BOTH},  # Gephi
    "undirected": _TWO_WAY,
    "bidirectional": _TWO_WAY,
    "twoway": _TWO_WAY,
    "bothways": _TWO_WAY,
    "oneway": _ONE_WAY  # OpenStreetMap
    | _spelt(BACKWARD, "-1 reverse")
    | _spelt(BOTH, "reversible alternating")
    | {"": BOTH},
}
_GEOFABRIK = {"f": FORWARD, "t": BACKWARD, "b": BOTH, "": BOTH}  # its own letters for oneway
# By heading, the roads that OpenStreetMap takes to be one-way where oneway is blank.
_ONE_WAY_ROADS = {
    "junction": ("roundabout", "circular"),
    "highway": ("motorway",),
    "fclass": ("motorway",),
}
_FORWARD_WORDS = {"reverse": "", "rev": "", "rcost": "cost", "ba": "ab"}
_COMPASS = re.compile(r"(north|south|east|west)+(bound)?|[nsew]{1,2}b?|(in|out)bound")
_KONECT = re.compile(r"\s*(sym|asym|bip)\s+[a-z]+\s*")


class Ways(NamedTuple):
    """Which rows stand for an arc from their tail to their head, and which for one back."""

    there: bytes
    back: bytes
    source: str = ""  # what says so
    columns: Sequence[Column] = ()
    weight_back: Column | None = None

    def count_both(self) -> int:
        return sum(map(and_, self.there, self.back)) if 1 in self.back else 0


def _value(cell: str) -> str:
    return re.sub(r"\.0+$|(?<=[a-z])[\W_]", "", cell.casefold())


def _remark(table: Table) -> tuple[int, str]:
    """The line of a comment with KONECT's or SNAP's word on direction, and that word."""
    for line, text in table.remarks:
        if match := _KONECT.fullmatch(text):
            return line, match[1]
        if re.match(r"\s*Undirected graph\b", text):
            return line, "undirected"
    return 0, ""


def has_remark(table: Table) -> bool:
    return bool(_remark(table)[1])


def is_konect(table: Table) -> bool:
    return _remark(table)[1] in ("sym", "asym", "bip")


def _heading(column: Column) -> str:
    return headings.simplified(column.heading or "").removeprefix("is")


def column(table: Table, ends: Collection[Column]) -> Column | None:
    by_heading = {_heading(c): c for c in table.columns if c not in ends}
    for heading, meanings in _COLUMNS.items():
        if (found := by_heading.get(heading)) is None:
            continue
        if found.is_blank and "" not in meanings:
            continue
        values = set(map(_value, found.distinct))
        other = all(map(_COMPASS.fullmatch, values)) and meanings is _SIGNED
        if not (other or (heading == "type" and values.isdisjoint(meanings))):
            return found
    return None


def _ways_back(columns: Sequence[Column]) -> dict[Column, Column]:
    """By column, the one for the way back: as reverse_cost for cost, or time_ba for time_ab."""
    by_words = {frozenset(headings.words(c.heading)): c for c in columns if c.heading}
    found = {}
    for words, back in by_words.items():
        forward = frozenset(_FORWARD_WORDS.get(word, word) for word in words) - {""}
        if forward != words and forward in by_words and headings.is_weight(by_words[forward].name):
            found[by_words[forward]] = back
    return found


def forward_cost(columns: Sequence[Column]) -> Column | None:
    """The column of weights that has another for the way back, unless there is a choice."""
    paired = list(_ways_back(columns))
    costs = [c for c in paired if headings.simplified(c.name) == "cost"]
    weights = [c for c in columns if headings.is_weight(c.name) and c.has_numbers]
    return costs[0] if costs else paired[0] if paired and len(weights) <= 2 else None


def ways(
    table: Table, tails: array[int], heads: array[int], weight: Column | None, told: Column | None
) -> Ways:
    """`told` is the table's column of directions, if it has one."""
    every, none = b"\1" * len(tails), bytes(len(tails))
    line, remark = _remark(table)
    if table.options.directed:
        return Ways(every, none)
    if remark == "bip":
        cause = (
            "a bipartite graph numbers each of its two sides from 1, so one number means two"
            f" vertices. Rename the vertices of one side, or pass {passed(directed=True)} to read"
            " the numbers as they are"
        )
        raise LineError(line, cause)
    if remark in ("sym", "undirected"):
        return Ways(every, every, f"line {line}")

    ways_back = _ways_back(table.columns)
    if weight in ways_back.values():
        raise InputError(
            f"{option('weight')} names the way back. Name the column with the weights from tail to"
            f" head, or pass {passed(directed=True)}"
        )
    weight_back = weight and ways_back.get(weight)
    reversed_costs = [c for c, back in ways_back.items() if "ba" not in headings.words(back.name)]
    if reversed_costs:
        cost = weight if weight in reversed_costs else reversed_costs[0]
        costs = [cost, ways_back[cost]]  # of which a negative one stands for no arc
        comma = table.uses_decimal_comma(costs)
        there, back = (bytes(value >= 0 for value in column.values(comma)) for column in costs)
        return Ways(there, back, " and ".join(c.name for c in costs), costs, weight_back)
    if told and not table.options.undirected:
        if _heading(told) == "oneway":
            found = _by_oneway(table, told, list(zip(tails, heads, strict=True)))
        else:
            found = Ways(*_there_and_back(_as_told(told, _COLUMNS[_heading(told)])), told.name)
        columns = [told, *found.columns, *filter(None, [weight_back])]
        return found._replace(columns=columns, weight_back=weight_back)
    if weight_back:
        return Ways(every, every, weight_back.name, [weight_back], weight_back)
    return Ways(every, none)


def _by_oneway(table: Table, told: Column, arcs: list[tuple[int, int]]) -> Ways:
    cells, others = told.distinct - MISSING, set(map(_heading, table.columns))
    values, capitals = set(map(_value, cells)), bool(cells) and cells <= {"F", "T"}
    geofabrik = bool(values) and values <= _GEOFABRIK.keys()
    geofabrik &= "b" in values or "fclass" in others or (capitals and "osmid" in others)
    notes = [f"{value} is both ways" for value in ("reversible", "alternating") if value in values]
    if geofabrik:
        notes.append("F is forward, T backward and B both ways")
    elif values & {"f", "t"}:
        notes.append("T is true and F false")
    if capitals and not geofabrik:
        warn(
            f"in {told.name}, T was read as true and F as false; if they are Geofabrik's letters,"
            " replace F (forward) by yes and T (backward) by -1"
        )

    found = _as_told(told, _GEOFABRIK if geofabrik else _COLUMNS["oneway"])
    blanks = [position for position, cell in enumerate(told.texts) if cell in MISSING]
    implying = []
    for other in table.columns:
        if roads := _ONE_WAY_ROADS.get(_heading(other)):
            for position in (one_way := [i for i in blanks if other[i].casefold() in roads]):
                found[position] = FORWARD
            implying += [other] if one_way else []
    if blanks:
        notes.append("blank is both ways" + " except on roundabouts and motorways" * bool(implying))
    there, back = _there_and_back(found)
    back = back if geofabrik else _unless_listed(back, there, arcs)
    return Ways(there, back, told.name + (f" ({', '.join(notes)})" if notes else ""), implying)


def _as_told(column: Column, meanings: dict[str, int]) -> list[int]:
    by_cell = {c: meanings.get("" if c in MISSING else _value(c)) for c in column.distinct}
    found = [way for cell in column.texts if (way := by_cell[cell]) is not None]
    if len(found) < len(column):
        position = [by_cell[cell] for cell in column.texts].index(None)
        raise LineError(
            column.line(position),
            f"{column.name} is {column[position][:40]!r}, which is no known direction; correct it,"
            f" or pass {passed(directed=True)} or {passed(undirected=True)}",
        )
    return found


def _there_and_back(found: list[int]) -> tuple[bytes, bytes]:
    return bytes(map(ne, found, repeat(BACKWARD))), bytes(map(ne, found, repeat(FORWARD)))


def _unless_listed(back: bytes, there: bytes, arcs: list[tuple[int, int]]) -> bytes:
    """OSMnx gives the way back along a two-way street a row of its own."""
    listed = set(compress(arcs, map(and_, there, back)))
    return bytes(
        b and not (t and arc[::-1] in listed) for b, t, arc in zip(back, there, arcs, strict=True)
    )
