"""Run several algorithms on several instances with one budget, and tell which differ.

Writes the table as CSV, Markdown and LaTeX, with pictures and every run. The same command again
finishes what is missing, and more runs, instances or algorithms add to it.
"""

import argparse
from pathlib import Path

from acosim._base import display
from acosim._base.errors import InputError
from acosim._cli import options, terminal
from acosim._cli.sweep import add_workers
from acosim._comparison.compare import compare
from acosim._comparison.entrants import name_for, named
from acosim._lua.options import LUA_VERSIONS


def configure(parser: options.Parser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="INSTANCE", help="graphs or tour problems")
    add("--algorithms", required=True, metavar="LIST", help="as in mmas,as,as:beta=0:rho=0.1")
    add("--names", metavar="LIST", help="a name for each algorithm, for the tables and pictures")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the comparison's folder")
    add("--runs", type=options.number, default=10, metavar="N", help="of each (default: 10)")
    add("--optimum", action="append", default=[], metavar="NAME=VALUE", help="of an instance")
    add("--scenario", metavar="FILE.lua", help="changes the problem during each run")
    add("--lua", choices=LUA_VERSIONS, help="the version of Lua (default: 5.1)")
    add_workers(parser)
    options.add_running(parser, "a setting for all algorithms, or a value for the scenario's Param")
    options.add_reading(parser)


def execute(parsed: argparse.Namespace) -> int:
    problems = {name_for(file): options.read_problem(file, parsed) for file in parsed.files}
    if len(problems) < len(parsed.files):
        raise InputError("two instances have one name, and results go by name; rename a file")
    optima = options.assignments(
        [each for text in parsed.optimum for each in text.split(",")], "--optimum"
    )
    with terminal.progress() as report:
        comparison = compare(
            problems,
            parsed.algorithms if parsed.names is None else named(parsed.algorithms, parsed.names),
            runs=parsed.runs,
            scenario=parsed.scenario and options.locate(parsed.scenario),
            parameters=options.parameters(parsed),
            optima={name: options.value_of(text) for name, text in optima.items()},  # type: ignore[misc]
            output=parsed.output,
            seed=parsed.seed,
            jobs=parsed.jobs,
            scheduler=parsed.scheduler,
            lua=parsed.lua,
            progress=terminal.counting_runs(report),
            **options.run_options(parsed, next(iter(problems.values()))),
        )
    for name, problem in problems.items():
        print(display.printable(f"{name}: read as {problem.read_as}"))
    print(f"\n{comparison}\nThe tables, pictures and runs are in {parsed.output}.")
    return 0
