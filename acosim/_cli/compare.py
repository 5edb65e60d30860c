"""Run several algorithms with the same budget, and test which ones differ.

Give either --evaluations or --time-limit as the budget. The folder gets the
table as CSV, Markdown and LaTeX, the pictures, and every run. If the
comparison is interrupted, run the same command again to finish it. You can
add runs, instances or algorithms to the same folder later.
"""

import argparse

from acosim._base import display
from acosim._base.errors import InputError
from acosim._cli import options, terminal
from acosim._cli.sweep import add_folder, add_workers
from acosim._comparison.compare import compare
from acosim._comparison.entrants import name_for, named
from acosim._comparison.optima import read_optima
from acosim._lua.options import LUA_VERSIONS


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s INSTANCE... --algorithms LIST -o DIR [options]"
    add = parser.add_argument
    add("files", nargs="+", metavar="INSTANCE", help="the files of the problems")
    add(
        "--algorithms",
        required=True,
        metavar="LIST",
        help="the algorithms, separated by commas. Settings follow a name after colons, as in"
        " mmas,as:beta=0:rho=0.1",
    )
    add(
        "--names",
        metavar="LIST",
        help="one name for each algorithm, separated by commas. The tables and pictures use them",
    )
    add_folder(parser, 10, "of each algorithm on each instance")
    add(
        "--optimum",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="the optimal cost of an instance, as in eil51=426 for the file eil51.tsp. Can be"
        " repeated",
    )
    add(
        "--optima",
        metavar="FILE",
        help="a file with the name of an instance and its optimal cost on each line",
    )
    add("--scenario", metavar="FILE.lua", help="a script that changes the problem during each run")
    add("--lua", choices=LUA_VERSIONS, help="the version of Lua (default: 5.1)")
    add_workers(parser)
    options.add_running(
        parser,
        "set a parameter for all algorithms, or give the scenario a value to read with Param."
        " Can be repeated",
    )
    parser.hide("--algorithm", "--iterations")
    options.add_reading(parser)


def execute(parsed: argparse.Namespace) -> int:
    problems = {name_for(file): options.read_problem(file, parsed) for file in parsed.files}
    if len(problems) < len(parsed.files):
        raise InputError(
            "two instances have one name. Results are stored under the file's name without its"
            " suffix, so rename one of the files"
        )
    optima = options.assignments(
        [each for text in parsed.optimum for each in text.split(",")], "--optimum"
    )
    from_file = read_optima(parsed.optima, problems) if parsed.optima else {}
    with terminal.progress() as report:
        comparison = compare(
            problems,
            parsed.algorithms if parsed.names is None else named(parsed.algorithms, parsed.names),
            runs=parsed.runs,
            scenario=parsed.scenario and options.locate(parsed.scenario),
            parameters=options.parameters(parsed),
            optima=from_file | {name: options.value_of(text) for name, text in optima.items()},  # type: ignore[arg-type]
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
