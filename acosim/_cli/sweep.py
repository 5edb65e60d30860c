"""Run a scenario several times for every combination of some parameters.

The sweep keeps what the script passes to Record. If it is interrupted, run
the same command again to finish it. A higher --runs adds runs to the same
folder.
"""

import argparse
from pathlib import Path

from acosim._base import display
from acosim._base.errors import InputError
from acosim._cli import options, terminal
from acosim._sweeps.folder import RESULTS, Folder
from acosim._sweeps.job import Typed
from acosim._sweeps.statistics import final_estimates
from acosim._sweeps.sweep import finished_sweep


def configure(parser: options.Parser) -> None:
    add_folder(parser, 1, "for each combination")
    add_workers(parser)
    options.add_scenario(
        parser,
        "the values to try for one of the script's or the algorithm's parameters, as in"
        " n=25,50,100. Can be repeated",
    )


def add_folder(parser: options.Parser, runs: int, of_what: str) -> None:
    add = parser.add_argument
    add(
        "-o", "--output", required=True, type=Path, metavar="DIR", help="the folder for the results"
    )
    add(
        "--runs",
        type=options.number,
        default=runs,
        metavar="N",
        help=f"the number of runs {of_what} (default: {runs})",
    )


def add_workers(parser: options.Parser) -> None:
    parser.add_argument(
        "--jobs",
        type=options.number,
        metavar="N",
        help="the number of runs to do at the same time (default: one for each core)",
    )
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="do the runs on the Dask cluster whose scheduler has this address",
    )


def execute(parsed: argparse.Namespace) -> int:
    words = options.scenario(parsed)
    grid = {}
    for name, text in options.assignments(parsed.set).items():
        if "" in (values := [value.strip() for value in text.split(",")]):
            raise InputError(f"--set {name}={text} has an empty value")
        grid[name] = [Typed(options.value_of(value), value) for value in values]
    with (
        terminal.progress() as report,
        finished_sweep(
            words.script,
            grid,
            parsed.output,
            runs=parsed.runs,
            graph=words.problem,
            graph_name=words.graph_name,
            seed=parsed.seed,
            jobs=parsed.jobs,
            scheduler=parsed.scheduler,
            progress=terminal.counting_runs(report),
            **words.options,
        ) as (folder, failure),
    ):
        (table, has_series), seed = _summary(folder), folder.manifest["seed"]
        has_rows = any(run.rows for point in folder.points() for run in folder.runs(point))
    if len(table) > 1 and not has_rows:
        print(
            f"Nothing was recorded, so {parsed.output / RESULTS} has no rows. A sweep keeps only"
            " what its script gives to Record, as in\n"
            '  SetCallback("OnFinish", function() Record { iterations = GetIteration() } end)\n'
            "Add that to the script, and sweep it into a new folder."
        )
    elif len(table) > 1:
        terminal.print_table(table, ">" * len(table[0]))
        print(f"Means with 95% intervals. Seed {seed}; all rows are in {parsed.output / RESULTS}.")
        if has_series:
            print(
                "(last): runs recorded several values, and only the last of each run counts here."
            )
    if failure:
        raise failure
    return 0


def _summary(folder: Folder) -> tuple[list[list[object]], bool]:
    """The table, and whether any of its columns was recorded more than once in a run."""
    lines, series = [], set()
    for point in folder.points():
        means, repeated = final_estimates(run.rows for run in folder.runs(point))
        series |= repeated
        values = (v if isinstance(v, str) else display.to_cell(v) for v in point.values())
        lines.append(([*values, folder.count_done(point, folder.manifest["runs"])], means))
    columns = sorted({name for _, means in lines for name in means})
    titles = [f"{name} (last)" if name in series else name for name in columns]
    table: list[list[object]] = [[*folder.manifest["parameters"], "runs", *titles]]
    table += [[*start, *(means.get(name, "-") for name in columns)] for start, means in lines]
    return table, bool(series)
