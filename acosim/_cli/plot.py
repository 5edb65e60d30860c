"""Draw a sweep's results: means over runs with 95% intervals, or a heat map of them."""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from acosim import _checks, _files, plots
from acosim._cli import options
from acosim._errors import InputError
from acosim._sweeps.results import stream_results
from acosim.plots import _style


def configure(parser: options.Parser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", help="a sweep's folder")
    add("-x", required=True, metavar="NAME", help="the column along the horizontal axis")
    add("-y", required=True, metavar="NAME", help="the column along the vertical axis")
    add("--by", action="append", default=[], metavar="NAME", help="a curve for each of its values")
    add("-z", "--heatmap", metavar="NAME", help="draw the mean of this column in colour")
    add("--where", action="append", default=[], metavar="NAME=VALUE", help="use only these rows")
    add("--logx", action="store_true", help="a logarithmic horizontal axis")
    add("--logy", action="store_true", help="a logarithmic vertical axis")
    add("--title", metavar="TEXT")
    add("-o", "--output", required=True, type=Path, metavar="FILE", help=".png, .pdf or .svg")


def _selected(parsed: argparse.Namespace) -> Iterator[dict[str, Any]]:
    wanted = {
        n: options.value_of(v) for n, v in options.assignments(parsed.where, "--where").items()
    }
    for row in stream_results(parsed.folder):
        for name in wanted.keys() - row.keys():
            raise InputError(f"there is no column {name!r}{_checks.suggestion(name, row)}")
        if all(row[name] == value for name, value in wanted.items()):
            yield row


def execute(parsed: argparse.Namespace) -> int:
    _files.check_writable(parsed.output)
    if parsed.heatmap and (parsed.by or parsed.logx or parsed.logy):
        raise InputError("a heat map has a cell for each value, so it takes no --by or log axis")
    with _style.saving(parsed.output) as (axes,):
        if parsed.heatmap:
            plots.heat_map(axes, _selected(parsed), parsed.x, parsed.y, parsed.heatmap)
        else:
            scales = {"logx": parsed.logx, "logy": parsed.logy}
            plots.means(axes, _selected(parsed), parsed.x, parsed.y, parsed.by, **scales)
        if parsed.title:
            axes.set_title(_style.plain(parsed.title))
    return 0
