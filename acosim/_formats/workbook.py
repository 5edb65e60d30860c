"""A sheet of an .xlsx workbook, through openpyxl, as the text of a table."""

import contextlib
import warnings
import zipfile
import zlib
from collections.abc import Collection, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import ParseError, fromstring

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._base.spelling import option
from acosim._formats.reading import hint, listed
from acosim._formats.text import LineError, check_unpacked

_MOST_ROWS = 2**20  # of Excel's
_FAILURES = (
    zipfile.BadZipFile, zlib.error, ParseError, EOFError, OSError, LookupError, NotImplementedError,
    RuntimeError, SyntaxError, TypeError, ValueError, AttributeError,
)  # fmt: skip


class Sheet(NamedTuple):
    name: str
    text: str  # its cells apart by commas, each row on the line of its number
    uncalculated: list[tuple[int, int]]  # the line and column of each 0 that stands for a formula

    def check_calculated(self, end: int | None = None, unused: Collection[int] = ()) -> None:
        """Refuses such a formula, unless it is in an unused column, or below the line `end`."""
        for line, column in self.uncalculated:
            if column not in unused and (end is None or line <= end):
                raise _no_result(line, column)


def _no_result(line: int, column: int) -> LineError:
    return LineError(
        line,
        f"a formula has no stored result in column {column + 1}; open the workbook in a"
        " spreadsheet program, recalculate it and save it",
    )


def is_workbook(path: PathLike) -> bool:
    with contextlib.suppress(OSError, ValueError, zipfile.BadZipFile):
        if Path(path).is_file():
            with zipfile.ZipFile(path) as archive:
                return "xl/workbook.xml" in archive.namelist()
    return False


def read_sheet(path: PathLike, wanted: str | None) -> Sheet:
    try:
        packed = Path(path).stat().st_size
        with zipfile.ZipFile(path) as archive:  # which never unpacks more than it declares
            check_unpacked(sum(member.file_size for member in archive.infolist()), packed)
            stale = _awaits_calculation(archive)
        with _opened(path, results=False) as book, _opened(path, results=True) as results:
            name = _choose(book, wanted)
            rows, uncalculated, size, line = [], [], 0, 1
            for cells, zeros in _rows(book[name], results[name]):
                text = ",".join(cells)
                rows.append((text, max(1, len(cells))))
                uncalculated += [(line, column) for column in zeros if stale]
                line += 1 + text.count("\n")
                check_unpacked(size := size + len(text) + 1, packed)  # strings are stored once
                limits.require(len(rows), _MOST_ROWS, "rows of a sheet")
    except InputError:
        raise
    except _FAILURES as error:
        raise InputError(
            f"this is no workbook that can be read ({error}). Save it again as .xlsx or as CSV"
        ) from None
    # A workbook does not store the empty cells at the end of a row.
    width = max((count for _, count in rows), default=0)
    check_unpacked(width * len(rows), packed)
    lines = (text + "," * (width - count) if text else "" for text, count in rows)
    return Sheet(name, "\n".join(lines), uncalculated)


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """XlsxWriter, and so pandas, stores 0 for each formula, and asks the next program to calculate.

    openpyxl cannot tell, since it assumes that request where a workbook does not make it.
    """
    settings = fromstring(archive.read("xl/workbook.xml")).find("{*}calcPr")
    return settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")


@contextlib.contextmanager
def _opened(path: PathLike, results: bool) -> Iterator[Any]:
    import openpyxl

    with Path(path).open("rb") as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", module="openpyxl")  # about styles and extensions
        book = openpyxl.load_workbook(file, read_only=True, data_only=results, keep_links=False)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers declare too few rows
        yield book


def _choose(book: Any, wanted: str | None) -> str:
    names: list[str] = [sheet.title for sheet in book.worksheets]
    if wanted is None:
        filled = [s.title for s in book.worksheets if s.sheet_state == "visible" and _is_filled(s)]
        if len(filled) > 1:
            raise InputError(f"choose a sheet with {option('sheet')}: {listed(filled)}")
        return str((filled or names)[0])
    for number, name in enumerate(names, 1):
        if wanted == name or (
            wanted not in names and wanted.casefold() in (name.casefold(), str(number))
        ):
            return name
    raise InputError(f"no sheet is called {wanted!r}{hint(wanted, names)}")


def _is_filled(sheet: Any) -> bool:
    rows = sheet.iter_rows(max_row=1000, values_only=True)
    return any(value is not None for row in rows for value in row)


def _rows(sheet: Any, results: Any) -> Iterator[tuple[list[str], list[int]]]:
    """Each row up to its last filled cell, and the columns where a formula's result is 0.

    The results of formulas take a second pass, which begins at the first.
    """
    computed = None
    for number, row in enumerate(sheet.iter_rows(), 1):
        values = [cell.value for cell in row]
        formulas = [i for i, cell in enumerate(row) if cell.data_type == "f"]
        if formulas and computed is None:
            computed = results.iter_rows(min_row=number)
        if computed is not None:
            cells = next(computed)
            values = [cell.value for cell in cells]
            for i in formulas:
                if values[i] is None and cells[i].data_type == "n":
                    raise _no_result(number, i)
        zeros = [i for i in formulas if values[i] == 0]
        while values and values[-1] is None:
            values.pop()
        comment = values and str(values[0]).startswith("# ")
        yield (["#"], []) if comment else (list(map(_cell, values)), zeros)


def _cell(value: object) -> str:
    if value is None or type(value) in (int, float):
        return "" if value is None else repr(value)
    return '"' + str(value).replace('"', '""') + '"'
