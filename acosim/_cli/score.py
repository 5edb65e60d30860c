"""Check that a tour visits every city once, and print its length."""

import argparse
import math

from acosim._base import display
from acosim._base.errors import InputError
from acosim._cli import options
from acosim._formats.tourfile import read_tour


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s INSTANCE TOUR [options]"
    parser.add_argument("instance", metavar="INSTANCE", help="the file of a tour problem")
    parser.add_argument(
        "tour", metavar="TOUR", help="a .tour file, or a file that lists the numbers of the cities"
    )
    options.add_reading(parser)
    parser.set_defaults(as_tour=True)


def execute(parsed: argparse.Namespace) -> int:
    tsp = options.read_problem(parsed.instance, parsed)
    length = tsp.length(read_tour(parsed.tour, tsp, encoding=parsed.encoding))
    if length == math.inf:
        raise InputError(f"{parsed.tour}: the tour takes an edge that is missing")
    print(display.number(length, 15))
    return 0
