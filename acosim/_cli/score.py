"""Check a solution, such as a tour, and print its cost."""

import argparse

from acosim._base import display
from acosim._cli import options
from acosim._formats.files import solution_format
from acosim._problems.kinds import problem_for


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s INSTANCE SOLUTION [options]"
    parser.add_argument("file", metavar="INSTANCE", help="the file of the problem")
    parser.add_argument(
        "solution",
        metavar="SOLUTION",
        help="a .tour file, a file that lists the numbers of the cities, a .sol file of routes, or"
        " a .sln file of QAPLIB",
    )
    options.add_reading(parser)


def execute(parsed: argparse.Namespace) -> int:
    problem = problem_for(options.read_problem(parsed.file, parsed, to_score=True))
    cost = solution_format(problem).score(parsed.solution, problem.given, parsed.encoding)
    print(display.number(cost, 15))
    return 0
