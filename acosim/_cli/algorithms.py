"""List the algorithms with their parameters.

The columns give each parameter's default on each kind of problem. To change a
parameter, pass --set NAME=VALUE to a command such as aco solve.
"""

import argparse

from acosim._base import display
from acosim._cli import options, terminal
from acosim._colony.catalogue import ALGORITHMS, PARAMETERS, SPECIAL_CASES
from acosim._colony.parameters import Values
from acosim._colony.rule import find
from acosim._problems.kinds import KINDS

_LEGEND = """\
The columns give the defaults on each kind of problem. A dash means that the parameter does not
apply there. To change a parameter, pass --set NAME=VALUE. In a formula, n is the number of
vertices, and Δ is the most arcs out of one vertex."""


def configure(parser: options.Parser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="show only this algorithm")


def execute(parsed: argparse.Namespace) -> int:
    for name in [find(parsed.name).name] if parsed.name else ALGORITHMS:
        algorithm = ALGORITHMS[name]
        columns = [algorithm.defaults_on(kind) for kind in KINDS.values()]
        rows = [
            [
                f"  {key}",
                *(shown(column.get(key, "-")) for column in columns),
                PARAMETERS[key].meaning,
            ]
            for key in dict.fromkeys(key for column in columns for key in column)
        ]
        print(f"{name}: {algorithm.title}")
        terminal.print_table([["", *KINDS, ""], *rows], f"<{'>' * len(KINDS)}<")
        for special in SPECIAL_CASES.get(name, ()):
            print(f"  On {special.kind}, {special.case}: {listed(special.values)}.")
        print()
    print(_LEGEND)
    return 0


def listed(defaults: Values) -> str:
    return ", ".join(f"{key} {shown(value)}" for key, value in defaults.items())


def shown(default: object) -> str:
    return default if isinstance(default, str) else display.to_cell(default)
