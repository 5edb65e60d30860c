"""Run a Lua scenario, or one of the commands that are listed at the end.

GRAPH is the file of a graph or a tour problem. Leave it out if the script
makes its own. Each ARG goes into the script's table arg. A script can
override the options that choose the algorithm and its settings. It cannot
override the limits --iterations, --evaluations and --time-limit.
"""

import argparse
import sys

from acosim._base import display
from acosim._cli import options
from acosim._cli.main import COMMANDS
from acosim._lua import host
from acosim._lua.options import run_options
from acosim._lua.scenario import Row, Scenario
from acosim._lua.script import load_script
from acosim._version import __version__


def configure(parser: options.Parser) -> None:
    parser.add_argument("--version", action="version", version=f"acosim {__version__}")
    options.add_scenario(parser)


class _StandardOutput:
    """What the script prints, and its records as CSV, with a new header when columns change."""

    def __init__(self) -> None:
        self.flush = sys.stdout.buffer.flush
        self._interactive = sys.stdout.isatty()
        self._columns: list[str] = []

    def write(self, data: bytes) -> None:
        sys.stdout.buffer.write(data)
        if self._interactive:
            self.flush()

    def record(self, row: Row) -> None:
        if not row.keys() <= set(self._columns):
            self.write(b"\n" * bool(self._columns) + display.csv_line(row).encode())
            self._columns = list(row)
        self.write(display.csv_line(row.get(name) for name in self._columns).encode())


def execute(parsed: argparse.Namespace) -> int:
    words = options.scenario(parsed, tuple(COMMANDS))
    parameters, output = options.parameters(parsed), _StandardOutput()
    script = load_script(words.script)
    settings = run_options(script, **words.options)
    seed = options.shown_seed(parsed)
    spellings = options.assignments(parsed.set)
    scenario = Scenario(
        script, words.problem, settings, seed, parameters, output.record, spellings=spellings
    )
    if parsed.seed is not None:
        scenario.config.labels.add_option("seed", seed)
    scenario.on_load = options.show_reading
    status, _ = host.play(scenario, words.graph_name, output)
    host.warn_of_unread(scenario)
    return status
