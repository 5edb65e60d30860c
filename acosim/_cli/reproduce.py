"""Rerun experiments from the papers, and check the papers' claims.

The folder gets the figures as PNG and CSV, and report.md. The report says for
each claim whether it holds, does not hold, or is inconclusive. If the command
is interrupted, run it again to finish it.
"""

import argparse
import textwrap
from pathlib import Path

from acosim._cli import options, terminal
from acosim._cli.sweep import add_workers
from acosim._experiments.reproduce import PAPERS, reproduce

_SIZES = {
    "quick": "do fewer runs, which leaves more claims inconclusive",
    "full": "use the budgets of the papers, which can take hours",
}


def configure(parser: options.Parser) -> None:
    wrapper = textwrap.TextWrapper(78, "  ", "      ", break_on_hyphens=False)
    listing = (wrapper.fill(f"{paper}: {', '.join(names)}") for paper, names in PAPERS.items())
    parser.epilog = "\n".join(["papers, with their experiments:", *listing])
    parser.usage = "%(prog)s NAME [options]"
    add = parser.add_argument
    add("name", metavar="NAME", help="an experiment or a paper from the list below, or all")
    sizes = parser.add_mutually_exclusive_group()
    for size, meaning in _SIZES.items():
        sizes.add_argument(f"--{size}", dest="size", action="store_const", const=size, help=meaning)
    add(
        "-o",
        "--output",
        type=Path,
        metavar="DIR",
        help="the folder for the results (default: results, results/quick or results/full)",
    )
    add(
        "--tsplib",
        type=Path,
        metavar="DIR",
        help="the folder with the TSPLIB files that the experiments on tours need",
    )
    add("--roads", metavar="FILE", help="a road network for sharing-roads (default: a grid)")
    add(
        "--seed",
        type=options.number,
        default=1,
        metavar="N",
        help="the same seed gives the same results (default: 1)",
    )
    add_workers(parser)


def execute(parsed: argparse.Namespace) -> int:
    output = parsed.output or Path("results", parsed.size or "")
    with terminal.progress() as progress:
        report = reproduce(
            parsed.name,
            output,
            size=parsed.size or "standard",
            tsplib=parsed.tsplib,
            roads=parsed.roads,
            seed=parsed.seed,
            jobs=parsed.jobs,
            scheduler=parsed.scheduler,
            progress=progress,
        )
    print(report)
    print(f"The figures and this report are in {output}.")
    return 0
