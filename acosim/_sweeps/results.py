"""Reading results.csv."""

import csv
import functools
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._sweeps.folder import RESULTS


def stream_results(folder: PathLike) -> Iterator[dict[str, Any]]:
    path = Path(folder) / RESULTS if Path(folder).is_dir() else Path(folder)
    if not path.is_file():
        raise InputError(f"{path}: there are no results; run or finish the sweep first")
    value_of = functools.lru_cache(maxsize=4096)(display.from_cell)
    csv.field_size_limit(max(csv.field_size_limit(), 2**30))
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.reader(file)
        try:
            names = [display.unmarked(name) for name in next(reader, [])]
            for cells in filter(None, reader):
                yield dict(zip(names, map(value_of, cells), strict=True))
        except (ValueError, csv.Error):
            raise InputError(
                f"{path}:{reader.line_num}: this is not as a sweep writes it. The file may have"
                " been edited. Run the same sweep again to rewrite it"
            ) from None


def read_results(folder: PathLike) -> list[dict[str, Any]]:
    """Reads the results that a sweep has stored.

    Args:
        folder: The folder of the sweep, or its file results.csv.

    Returns:
        The rows, as `sweep` returns them. A value that a row did not record is None.
    """
    return list(stream_results(folder))
