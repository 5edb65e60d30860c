"""Reading the table on a sheet of a workbook."""

from collections.abc import Callable
from typing import TypeVar

from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats import workbook
from acosim._formats.options import Options
from acosim._formats.tables.layout import Table
from acosim._formats.text import tidy

T = TypeVar("T")


def from_sheet(
    path: PathLike,
    options: Options,
    read: Callable[[Table], T],
    lay_out: Callable[[str, Options], Table] = Table,
) -> tuple[T, str]:
    """What `read` makes of the table on a workbook's sheet, and that sheet's name."""
    sheet = workbook.read_sheet(path, options.sheet)
    try:
        table = lay_out(tidy(sheet.text), options._replace(separator=",", sheet=None))
        found = read(table)
    except InputError:
        sheet.check_calculated()  # which is then the likelier cause
        raise
    sheet.check_calculated(table.line(-1), table.unused)
    return found, sheet.name
