"""Run a scenario for every combination of its parameters, many times each.

The same command again finishes what is missing, and a higher --runs adds to it.
"""

import argparse
from pathlib import Path

from acosim import _display
from acosim._cli import options, terminal
from acosim._errors import InputError
from acosim._sweeps.folder import RESULTS, Folder
from acosim._sweeps.statistics import CENSORED, estimates
from acosim._sweeps.sweep import carried_out


def configure(parser: options.Parser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the sweep's folder")
    add("--runs", type=options.number, default=1, metavar="N", help="for each combination")
    add_workers(parser)
    options.add_scenario(parser, "values for the script's Param, as in n=25,50,100")


def add_workers(parser: options.Parser) -> None:
    parser.add_argument("--jobs", type=options.number, metavar="N", help="default: all cores")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")


def execute(parsed: argparse.Namespace) -> int:
    words = options.scenario(parsed)
    grid = {}
    for name, text in options.assignments(parsed.set).items():
        if "" in (values := [value.strip() for value in text.split(",")]):
            raise InputError(f"--set {name}={text} has an empty value")
        grid[name] = [options.value_of(value) for value in values]
    with (
        terminal.progress() as report,
        carried_out(
            words.script,
            grid,
            parsed.output,
            runs=parsed.runs,
            graph=words.problem,
            graph_name=words.graph_name,
            seed=parsed.seed,
            jobs=parsed.jobs,
            scheduler=parsed.scheduler,
            progress=report
            and (lambda done, total: report(done, total, f"{done:,} of {total:,} runs")),
            **words.options,
        ) as (folder, failure),
    ):
        table, seed = _summary(folder), folder.manifest["seed"]
    if len(table) > 1:
        terminal.print_table(table, ">" * len(table[0]))
        print(f"Means with 95% intervals. Seed {seed}; all rows are in {parsed.output / RESULTS}.")
    if failure:
        raise failure
    return 0


def _summary(folder: Folder) -> list[list[object]]:
    columns = [name for name in folder.columns() if name != CENSORED]
    table: list[list[object]] = []
    for point in folder.points():
        means = [
            estimates(
                ({**row, "seed": run} for run, rows in folder.runs(point) for row in rows), name
            ).get(())
            for name in columns
        ]
        values = (v if isinstance(v, str) else _display.to_cell(v) for v in point.values())
        table.append([*values, folder.count_done(point, folder.manifest["runs"]), *means])
    table.insert(0, [*folder.manifest["parameters"], "runs", *columns])
    filled = [i for i in range(len(table[0])) if any(row[i] is not None for row in table[1:])]
    return [["-" if row[i] is None else row[i] for i in filled] for row in table]
