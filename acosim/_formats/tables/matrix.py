"""Whether a table has a row and a column for each city. distances.py reads one that has."""

from collections.abc import Iterator
from functools import partial

from acosim._base.errors import InputError
from acosim._base.spelling import passed
from acosim._formats.numbers import looks_numeric
from acosim._formats.reading import Reading
from acosim._formats.tables import frames
from acosim._formats.tables.frames import Frame, is_nothing, number
from acosim._formats.tables.layout import Table, counts_columns
from acosim._formats.tables.proposal import Proposal, Support

OPTIONS = ()
_NARROW = 3  # cities, for which a matrix is no wider than other tables


def propose(table: Table) -> Iterator[Proposal]:
    if len(table.rows) > 2 * table.widest + 1 and table.options.format != "matrix":
        return
    plain, headed = frames.as_laid_out(table), frames.under_first_row(table)
    support = _support(plain)
    if headed and (rival := _support_for_numbers_as_headings(headed, support)):
        option = passed(format="matrix", header=headed.top_line)
        yield Proposal("matrix", "a matrix under numbers", option, rival, partial(_read, headed))
        if rival == Support.HEADED:
            return
    option = passed(format="matrix", header="none") if headed else passed(format="matrix")
    yield Proposal("matrix", "a matrix", option, support, partial(_read, plain))


def _read(frame: Frame) -> Reading:
    from acosim._formats.tables import distances  # which needs NumPy

    if frame.table.options.format is None and _support(frame) < Support.STRONG:
        raise InputError(
            f"the table is square, but its diagonal varies. If it is a matrix of distances,"
            f" pass {passed(format='matrix')}"
        )
    return distances.read(frame)


def _support(frame: Frame) -> Support:
    size, wide = frame.size, frame.size > _NARROW
    if size > 1 and frame.top and frame.headings_agree() and not looks_numeric(frame.top[0]):
        return Support.CERTAIN
    if not frame.is_square() or (size < _NARROW and frame.side and not frame.top):
        return Support.NONE
    diagonal = frame.diagonal()
    odd = sum(not is_nothing(cell) for cell in diagonal)
    if not odd and size > _NARROW + 1 and frame.table.header:
        return Support.CERTAIN
    numbered = counts_columns(frame.top or [])  # as pandas heads any table
    if wide and frame.headings_agree() and not (odd and numbered):
        return Support.HEADED
    if not odd or (wide and len(set(diagonal)) == 1):
        return Support.STRONG
    damaged = odd == 1 and size == _NARROW and not frame.count_asymmetries()
    return Support.PLAUSIBLE if wide or damaged else Support.NONE


def _support_for_numbers_as_headings(frame: Frame, as_distances: Support) -> Support:
    """STRONG leaves it to the user, where the first row would do as distances too."""
    if _support(frame) < Support.STRONG:
        return Support.NONE
    ids, wide = [number(cell) for cell in frame.top or ()], frame.size > _NARROW
    counting = ids in ([*range(frame.size)], [*range(1, frame.size + 1)])
    if not frame.side:  # there is one row too many for anything else to be square
        return Support.STRONG if wide else Support.PLAUSIBLE if counting else Support.NONE
    if not frame.headings_agree():
        return Support.NONE

    # The first row repeats the first column, but so it does in any symmetric matrix.
    corner = frame.table.grid.text(frame.table.rows.start, 0)
    symmetric = frame.count_asymmetries() <= wide  # but for one slip
    if not (as_distances and is_nothing(corner)):
        return Support.HEADED
    if corner == "" and ("" not in frame.diagonal() or (wide and not symmetric)):
        return Support.HEADED
    # Distances from one more city would keep to the triangle inequality, more or less.
    triangles = [(ids[i], ids[j], number(frame.cell(i, j))) for i, j in frame.first_pairs()]
    if not symmetric:
        doubtful = counting
    elif corner == "":
        far_off = sum(abs(a - b) > 10 * between > 0 for a, b, between in triangles)
        doubtful = counting or 2 * far_off > len(triangles) or (wide and ids == sorted(ids))
    else:
        doubtful = counting and wide and any(between > a + b for a, b, between in triangles)
    return Support.STRONG if doubtful else Support.NONE
