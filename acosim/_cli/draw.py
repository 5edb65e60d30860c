"""Draw a colony: arcs by pheromone, its path or tour, and vertices whose paths are wrong.

A .html replays the run in a browser, a .gif animates it, and any other picture shows its end.
Without a script, nothing changes, and the run ends at a limit such as --iterations.
"""

import argparse
from pathlib import Path

from acosim import plots
from acosim._base import files
from acosim._cli import options
from acosim._lua.script import is_script_name


def configure(parser: options.Parser) -> None:
    add = parser.add_argument
    add(
        "-o",
        "--output",
        required=True,
        type=Path,
        metavar="FILE",
        help=".png, .pdf, .svg, .gif or .html",
    )
    add("--every", type=options.number, metavar="N", help="iterations between frames")
    options.add_scenario(parser)
    parser.usage = "%(prog)s [GRAPH] [SCRIPT.lua] -o FILE [options]"


def execute(parsed: argparse.Namespace) -> int:
    title = None
    if len(parsed.words) == 1 and not is_script_name(parsed.words[0]):
        title = Path(parsed.words[0]).name
        parsed.words.append(str(files.bundled("scripts/static.lua")))
    words = options.scenario(parsed)
    files.check_writable(parsed.output)
    plots.draw_scenario(
        parsed.output,
        words.script,
        words.problem,
        every=parsed.every,
        title=title,
        parameters=options.parameters(parsed),
        spellings=options.assignments(parsed.set),
        seed=options.shown_seed(parsed),
        **words.options,
    )
    return 0
