"""The one step that decides what a table holds.

Each kind of table weighs the whole file and the options, and proposes its readings. The best
supported is taken; if it then fails on a row, that is an error, and no other is tried.
"""

from acosim._base.errors import InputError
from acosim._base.spelling import option
from acosim._formats.options import LAYOUT_OPTIONS, Options
from acosim._formats.reading import Reading
from acosim._formats.tables import cities, edges, matrix
from acosim._formats.tables.layout import Table, counts_columns
from acosim._formats.tables.proposal import Proposal, Support
from acosim._formats.text import warn

# Of two kinds that are certain, the first is taken.
_KINDS = {"matrix": matrix, "edges": edges, "coordinates": cities}


def read(text: str, options: Options) -> Reading:
    return decide(Table(text, options))


def decide(table: Table) -> Reading:
    options = table.options
    asked = options.format or _implied_by(options)
    best, *others = _ranked(table, asked)
    if rivals := [proposal for proposal in others if proposal.support == best.support]:
        raise InputError(f"cannot tell what this table holds: {_either([best, *rivals])}")
    of_graphs = ["directed"] if options.as_graph else []
    options.require_only([*LAYOUT_OPTIONS, *_KINDS[best.format].OPTIONS, *of_graphs], best.format)
    try:
        reading = best.read()
    except InputError as error:
        if not asked and best.support < Support.HEADED:
            advice = f"read as {best.what}; {option('format')} names another kind of table"
            error.args = (f"{error} ({advice})",)
        raise
    _doubt_numbers_as_data(table, best.format)
    table.doubt_comments()
    if others and best.support == Support.PLAUSIBLE and others[0].support:
        warn(f"read as {best.what}, but {_either(others[:1])}")
    return reading


def _ranked(table: Table, asked: str | None) -> list[Proposal]:
    """The best supported comes first. With `as_graph`, a matrix wins a tie."""
    proposals: list[Proposal] = []
    for name in [asked] if asked else _KINDS:
        proposals += [p for p in _KINDS[name].propose(table) if asked or p.support]
        if any(proposal.support == Support.CERTAIN for proposal in proposals):
            break  # and spare a long table the weighing of its columns
    if not proposals:
        raise InputError(
            "cannot tell what this table holds: give it a header,"
            f" or set {option('format')} to edges, coordinates or matrix"
        )
    proposals.sort(key=lambda proposal: -proposal.support)  # ties stay in the order of _KINDS
    if table.options.as_graph and proposals[0].format == "matrix":
        return [proposal for proposal in proposals if proposal.format == "matrix"]
    return proposals


def _doubt_numbers_as_data(table: Table, kind: str) -> None:
    """Two columns of arcs begin with 0, 1 too often for that to be worth a word."""
    first = table.grid.row(table.rows.start)
    unusual = kind == "coordinates" or (kind == "edges" and len(first) > 2)
    decided = table.header or table.options.header or table.separator == " "
    if unusual and not decided and counts_columns(first):
        table.doubt_first_row("is how pandas heads columns without names")


def _implied_by(options: Options) -> str | None:
    if options.tail or options.head:
        return "edges"
    return "coordinates" if options.x or options.y or options.degrees else None


def _either(proposals: list[Proposal]) -> str:
    return "it could be " + " or ".join(f"{p.what} ({p.option})" for p in proposals)
