"""The look of the pictures that acosim saves."""

import contextlib
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import replacing

# Okabe and Ito's colours, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
RED = "#C00028"  # not theirs: it is much darker than orange, so that nobody confuses the two
COLOURS = (BLUE, VERMILION, GREEN, ORANGE, "#CC79A7", "#56B4E9", "#000000")
FORMATS = (".png", ".pdf", ".svg", ".eps", ".jpg")
_SETTINGS: Any = {
    "font.size": 10,
    "axes.titlesize": 10.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "pdf.fonttype": 42,
}


def plain(value: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    text = display.number(value, 6) if isinstance(value, float) else display.printable(value)
    return text.replace("$", r"\$")


def check_format(path: Path, formats: tuple[str, ...] = FORMATS) -> None:
    if path.suffix.lower() not in formats:
        raise InputError(f"{path}: a picture's name must end in one of {', '.join(formats)}")


@contextlib.contextmanager
def styled() -> Iterator[None]:
    with mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield


@contextlib.contextmanager
def saving(
    path: Path, rows: int = 1, columns: int = 1, size: tuple[float, float] = (6, 3.8), **shared: Any
) -> Iterator[list[Axes]]:
    """Yields axes of `size` inches in all, and saves their figure. No window system is involved."""
    check_format(path)
    with styled():
        figure = Figure(figsize=size, layout="constrained")
        yield list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
        with replacing(path) as scratch:
            figure.savefig(scratch, dpi=170, format=path.suffix[1:].lower())
