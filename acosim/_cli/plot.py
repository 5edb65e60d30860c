"""Draw the results of a sweep, as curves or as a heat map.

Each point is the mean over the runs. A curve also shows 95% intervals.
"""

import argparse
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from acosim import plots
from acosim._base import checks, files
from acosim._base.errors import InputError
from acosim._cli import options
from acosim._lua.script import is_script_name
from acosim._sweeps.results import stream_results
from acosim.plots import _style


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s DIR -x NAME -y NAME -o FILE [options]"
    add = parser.add_argument
    add("folder", metavar="DIR", help="the folder of a sweep")
    add("-x", metavar="NAME", help="the column along the horizontal axis")
    add("-y", metavar="NAME", help="the column along the vertical axis")
    add(
        "--by",
        action="append",
        default=[],
        metavar="NAME",
        help="draw a curve for each value of this column. Can be repeated",
    )
    add("-z", "--heatmap", metavar="NAME", help="draw a heat map of this column's mean")
    add(
        "--where",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="use only the rows that have this value. Can be repeated",
    )
    add(
        "--steps",
        action="store_true",
        help="for runs that record at different moments: count each run with its latest value",
    )
    add("--logx", action="store_true", help="use a logarithmic horizontal axis")
    add("--logy", action="store_true", help="use a logarithmic vertical axis")
    add("--title", metavar="TEXT", help="the title above the picture")
    add(
        "-o", "--output", type=Path, metavar="FILE", help="the picture to write: .png, .pdf or .svg"
    )


def _wanted(folder: str, name: str, text: str) -> object:
    """The text as typed if the column holds it, as it may hold both 1.1 and "1.10"."""
    value = options.value_of(text)
    is_text = value != text and any(row.get(name) == text for row in stream_results(folder))
    return text if is_text else value


def _selected(parsed: argparse.Namespace) -> Iterator[dict[str, Any]]:
    where = options.assignments(parsed.where, "--where")
    wanted = {name: _wanted(parsed.folder, name, text) for name, text in where.items()}
    for row in stream_results(parsed.folder):
        if unknown := [name for name in wanted if name not in row]:
            hint = checks.suggestion(unknown[0], row)
            raise InputError(f"there is no column {unknown[0]!r}{hint}")
        if all(row[name] == value for name, value in wanted.items()):
            yield row


def _check_source(name: str) -> None:
    path = Path(name)
    if (path / "comparison.json").is_file():
        command = ["aco", "plot", str(path / "runs.csv"), "-x", "run", "-y", "cost", "--by"]
        command += ["algorithm", "--by", "instance", "-o", "costs.png"]
        raise InputError(
            f"{name} holds a comparison, not a sweep. Its pictures are {path / 'convergence.png'}"
            f" and {path / 'boxes.png'}. To draw another from its runs, type: {shlex.join(command)}"
        )
    if is_script_name(name) or (path.is_file() and path.suffix.lower() in (".wf", ".tsp")):
        raise InputError(f"aco plot draws a sweep's results. To draw {name}, use aco draw")


def execute(parsed: argparse.Namespace) -> int:
    _check_source(parsed.folder)  # first, as no option would help with the wrong folder
    needed = {"-x": parsed.x, "-y": parsed.y, "-o": parsed.output}
    if missing := ", ".join(option for option, value in needed.items() if value is None):
        raise InputError(f"the following arguments are required: {missing} (see aco plot --help)")
    files.check_writable(parsed.output)
    if parsed.heatmap and (parsed.by or parsed.logx or parsed.logy or parsed.steps):
        raise InputError(
            "a heat map has a cell for each value, so it takes no --by, --steps or log axis"
        )
    with _style.saving(parsed.output) as (axes,):
        if parsed.heatmap:
            plots.heat_map(axes, _selected(parsed), parsed.x, parsed.y, parsed.heatmap)
        else:
            flags = {"logx": parsed.logx, "logy": parsed.logy, "steps": parsed.steps}
            plots.means(axes, _selected(parsed), parsed.x, parsed.y, parsed.by, **flags)
        if parsed.title:
            axes.set_title(_style.plain(parsed.title))
    return 0
