"""Matrix Market files, through SciPy. An entry is an arc from its row to its column."""

import io
import re
from array import array
from dataclasses import replace

from scipy.io import mminfo, mmread

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError, line_at
from acosim._problems.network import from_scipy

_NUMBER = r"[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf(?:inity)?)"
_VALUES = {"real": _NUMBER, "double": _NUMBER, "integer": r"[-+]?\d+", "unsigned-integer": r"\d+"}


def read(text: str, options: Options) -> Reading:
    options.require_only(("unweighted",), "mtx")
    # Network Repository's files begin with one % only.
    banner = re.compile(r"\A\s*%+matrixmarket", re.IGNORECASE)
    data = banner.sub("%%MatrixMarket", text).encode() + b"\n"
    if len(data.partition(b"\n")[0].split()) < 5:
        raise LineError(1, "expected a line such as %%MatrixMarket matrix coordinate real general")
    try:
        rows, columns, entries, layout, field, symmetry = mminfo(io.BytesIO(data))
        _check_sizes(rows, columns, entries)
        least = entries if layout == "coordinate" else entries // 2 - rows
        _check_entries(text, layout, field, least)
        network = from_scipy(mmread(io.BytesIO(data)))
    except InputError:
        raise
    except (ArithmeticError, LookupError, RuntimeError, ValueError) as error:
        raise InputError(f"bad Matrix Market file: {error}") from None

    unweighted = options.unweighted or field == "pattern"
    if unweighted:
        network = replace(network, weights=array("d", [1]) * len(network.tails))
    below = sum(map(int.__gt__, network.tails, network.heads))
    details = [
        "row → column" + (", unweighted" if unweighted else ""),
        "zeros are no arcs" if layout == "array" else "",
    ]
    named = replace(network, names=range(1, rows + 1))
    return Reading(named, "Matrix Market", details, below if symmetry == "symmetric" else 0)


def _check_sizes(rows: int, columns: int, entries: int) -> None:
    if rows != columns:
        raise InputError(f"the matrix must be square, not {rows:,} by {columns:,}")
    limits.require(rows, limits.VERTICES, "vertices")
    limits.require(entries, limits.ARCS, "arcs")
    limits.require(rows - 2 * entries, limits.UNMENTIONED_VERTICES, "vertices that no arc touches")


def _check_entries(text: str, layout: str, field: str, least: int) -> None:
    """SciPy allocates on the header's word, and reads a number as far as it makes sense."""
    if field not in (*_VALUES, "pattern"):
        raise InputError(f"a matrix of {field} numbers has no weights")
    if text.count("\n") < least:
        raise InputError("the file has fewer entries than its header promises")
    cells = [r"\d+", r"\d+"] if layout == "coordinate" else []
    cells += [] if field == "pattern" else [_VALUES[field]]
    sizes = re.search(r"(?m)^[ \t]*\d.*", text)
    entry = "[ \t]+".join(cells)
    other = re.compile(rf"(?im)^(?![ \t]*(?:{entry})?[ \t]*$).+")
    if sizes and (bad := other.search(text, sizes.end())):
        cause = f"expected an entry of a {field} matrix, found {bad[0].strip()[:40]!r}"
        raise LineError(line_at(text, bad.start()), cause)
