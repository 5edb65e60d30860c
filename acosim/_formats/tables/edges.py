"""Tables with a row for each arc."""

from __future__ import annotations

import itertools
import math
from array import array
from collections.abc import Iterator
from functools import partial
from typing import Any, TextIO

from acosim._base import display, limits
from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import headings, names, weights
from acosim._formats.numbers import MISSING, parse_weight
from acosim._formats.reading import Reading
from acosim._formats.tables import directions
from acosim._formats.tables.column import Column
from acosim._formats.tables.layout import Table
from acosim._formats.tables.pairs import Pairs, among
from acosim._formats.tables.proposal import Proposal, Support
from acosim._formats.text import LineError, warn
from acosim._problems.labels import Label
from acosim._problems.network import Network

OPTIONS = ("tail", "head", "weight", "unweighted", "directed")


def propose(table: Table) -> Iterator[Proposal]:
    how = f"{passed(format='edges')}, perhaps with {_options_for_ends()}"
    yield Proposal("edges", "an edge list", how, _support(table), partial(_read, table))


def _options_for_ends() -> str:
    return f"{option('tail')} and {option('head')}"


# ---- Whether it is one ----


def _support(table: Table) -> Support:
    options = table.options
    headed = _headed_ends(table)
    if directions.has_remark(table) or (headed and _may_name_vertices(*headed)):
        names = any(headings.is_name(c.name) for c in table.columns if c not in (headed or ()))
        weighed = options.weight or any(headings.is_weight(c.name) for c in table.columns)
        # Places have a start and an end too, in time.
        return Support.HEADED if names and not weighed else Support.CERTAIN
    if options.weight or options.unweighted or options.undirected or options.directed:
        return Support.STRONG
    columns = _possible_ends(table)
    if len(columns) < 2 or not _may_name_vertices(*columns[:2]):
        return Support.NONE
    if any(headings.is_weight(column.name) for column in table.columns):
        return Support.STRONG
    tail, head, *rest = columns
    if not (tail.is_numeric and head.is_numeric):
        if not tail.distinct.isdisjoint(head.distinct):
            return Support.STRONG
        like_places = rest and head.is_numeric and len(tail.distinct) == len(tail)
        return Support.NONE if like_places else Support.PLAUSIBLE
    if not among(options.ends, tail.numbers + head.numbers):
        return Support.POSSIBLE if rest else Support.NONE
    return Support.PLAUSIBLE if rest else Pairs(tail, head).support_as_arcs(options)


def _may_name_vertices(tail: Column, head: Column) -> bool:
    """Fractions do so only if the two columns share some, as section numbers would."""
    fractions = any(column.is_numeric and not column.is_whole for column in (tail, head))
    return not fractions or (
        tail.heading is not None
        and not tail.distinct.isdisjoint(head.distinct)
        and bool(headings.end_role(tail.name))
    )


# ---- Which column is which ----


def _headed_ends(table: Table) -> tuple[Column, Column] | None:
    """The surest pair of headings, and failing a pair, any two."""
    by_role = {headings.end_role(c.heading or ""): c for c in reversed(table.columns)}
    tails, heads = zip(*headings.END_PAIRS, strict=True)
    for tail, head in (*headings.END_PAIRS, *itertools.product(tails, heads)):
        if tail in by_role and head in by_role:
            return by_role[tail], by_role[head]
    return None


def _possible_ends(table: Table) -> list[Column]:
    """The columns in their order, but for those that only number or name the rows."""
    columns = [column for column in table.columns if not column.is_blank]
    while len(columns) > 2 and columns[0].heading is not None:
        rest = [column for column in columns[1:] if not headings.is_weight(column.name)]
        if len(rest) < 2 or not headings.is_row_number(columns[0].heading):
            break
        del columns[0]
    if len(columns) > 2 and not (columns[1].is_numeric or columns[2].is_numeric):
        first, second, third = (column.distinct for column in columns[:3])
        if first.isdisjoint(second) and (columns[0].counts_rows or not second.isdisjoint(third)):
            del columns[0]
    return columns


def _ends(table: Table, weight: Column | None) -> tuple[Column, Column]:
    options, headed = table.options, _headed_ends(table)
    if options.tail and options.head:
        return table.find(options.tail, "tail"), table.find(options.head, "head")
    if headed:
        tail = table.find(options.tail, "tail") if options.tail else headed[0]
        return tail, table.find(options.head, "head") if options.head else headed[1]
    if options.tail or options.head:
        raise InputError(f"no headings name the ends of an arc, so give both {_options_for_ends()}")
    columns = [column for column in _possible_ends(table) if column is not weight]
    if len(columns) < 2:
        raise LineError(table.line(0), "expected columns for the tail, the head and the weight")
    konect = directions.is_konect(table)
    if not konect and _may_begin_with_row_numbers(columns, weight, options.destination):
        first, second, third = (column.index + 1 for column in columns[:3])
        raise InputError(
            f"column {first} may number the rows: pass {passed(tail=second, head=third)} if it"
            f" does, and {passed(tail=first, head=second)} if not"
        )
    return columns[0], columns[1]


def _may_begin_with_row_numbers(
    columns: list[Column], weight: Column | None, destination: Label
) -> bool:
    if len(columns) < 3 or headings.is_weight(columns[2].name) or not columns[0].counts_rows:
        return False
    first, second, third = columns[:3]
    if not (second.is_whole and third.is_whole):
        return False
    if weight or len(columns) > 3:
        return True
    # Rows that are numbered have one arc out of each vertex, and so none out of the destination.
    shared = len(second.distinct & third.distinct)
    leaves_destination = destination is not None and among([destination], first.numbers)
    if shared > max(3, len(first) / 3) and leaves_destination:
        return True
    return shared > 0 and not Pairs(first, second).form_a_tree_or_ring()


def _likeliest_weight(table: Table, tail: Column, taken: list[Column | None]) -> Column | None:
    def is_index(column: Column) -> bool:
        if column.index > tail.index or not column.is_whole:
            return False
        spans_rows = column.numbers[0] <= 2 and abs(column.numbers[-1] - len(column)) <= 2
        return column.heading == "" or column.counts_rows or spans_rows

    rest = [c for c in table.columns if c not in taken and (c.heading or not c.is_blank)]
    if directions.is_konect(table):  # where a fourth column is a time
        return rest[0] if rest else None
    rest = [column for column in rest if column.heading or not is_index(column)]
    if cost := directions.forward_cost(rest):
        return cost
    numeric = [column for column in rest if column.has_numbers]
    name = weights.likeliest([c.name for c in rest], [c.name for c in numeric])
    return next((column for column in numeric + rest if column.name == name), None)


# ---- Reading it ----


def _read(table: Table) -> Reading:
    options = table.options
    weight = table.find(options.weight, "weight") if options.weight else None
    tail, head = _ends(table, weight)
    if len({tail, head, weight}) < 3:
        raise InputError("the tail, the head and the weight must be different columns")
    direction = directions.column(table, (tail, head))
    if not (weight or options.unweighted):
        weight = _likeliest_weight(table, tail, [tail, head, direction])
    table.check_rows(filter(None, [tail, head, weight]))
    limits.require(len(table.rows), limits.ARCS, "arcs")

    cells, (tails, heads) = table.grid.names([tail.index, head.index], table.rows)
    _check_names(table, cells, tail, head)
    ways = directions.ways(table, tails, heads, weight, direction)
    comma = table.uses_decimal_comma(filter(None, [weight, ways.weight_back]))
    network = Network(
        cells,
        _kept(tails, ways.there) + _kept(heads, ways.back),
        _kept(heads, ways.there) + _kept(tails, ways.back),
        _weights(table, weight, ways.there, comma)
        + _weights(table, ways.weight_back or weight, ways.back, comma),
    )
    details = [
        f"{tail.name} → {head.name}, {f'weight {weight.name}' if weight else 'unweighted'}",
        ways.source and f"direction from {ways.source}",
        *table.details([tail, head, weight, *ways.columns], comma),
    ]
    guessed = table.width > 2 and not (options.tail or _headed_ends(table))
    advice = f"If other columns hold the ends, name them with {_options_for_ends()}."
    network = network.renamed(names.typed(cells))
    return Reading(network, "edge list", details, ways.count_both(), advice if guessed else "")


def _kept(values: array[Any], rows: bytes) -> array[Any]:
    """Those of the rows that are marked 1."""
    if 0 in rows and 1 in rows:
        return array(values.typecode, itertools.compress(values, rows))
    return values if 1 in rows else values[:0]


def _weights(table: Table, column: Column | None, rows: bytes, comma: bool) -> array[float]:
    """Of the rows that are marked 1. The others need none."""
    if column is None or 1 not in rows:
        return array("d", [1]) * rows.count(1)
    values = column.values(comma, math.nan if 0 in rows else None)
    kept = _kept(values, rows)
    if not sum(map(abs, kept)) <= limits.WEIGHT:  # NaN, too large, or only inf
        for position, value in enumerate(values):
            if rows[position] and not abs(value) <= limits.WEIGHT:
                parse_weight(column[position], comma, column.line(position))
    return kept


def _check_names(table: Table, cells: list[str], tail: Column, head: Column) -> None:
    for column in (tail, head):
        column.check_ids()
        # Among numbers, NA is a gap; among names it may be Namibia.
        numbered = tail.is_numeric and head.is_numeric
        for position in column.find(b" t" if numbered else b" "):
            if column[position] in MISSING:
                raise LineError(column.line(position), "the arc lacks the name of one of its ends")
    first = table.columns[0]
    if table.options.footer is None and first.is_numeric and headings.is_summary(first[-1]):
        warn(f"line {table.line(-1)} was read as an arc, but {table.summary_advice()}")
    table.check_nothing_is_lost(cells, (tail, head))
    if "#N/A" in cells:
        raise InputError("one end of an arc is the spreadsheet's error #N/A")
    if table.header is not None or table.options.header is not None:
        return
    if table.width == 2 and len(head) > 8 and head[0] == str(len(head) - 1):
        table.doubt_first_row("may count the vertices and the arcs")
    if not tail.is_numeric:
        uses = (column.texts.count(end[0]) for column in (tail, head) for end in (tail, head))
        if 4 < len(cells) <= len(tail) + 2 and sum(uses) == 2:
            table.doubt_first_row("shares no name with the other arcs")


def write(network: Network, file: TextIO, separator: str = ",") -> None:
    file.write(display.csv_line(["from", "to", "weight"], separator))
    file.writelines(display.csv_line(arc, separator) for arc in network.arcs())
