"""Rewrite a graph in another format.

Every arc is kept, unless you give --to or write a .wf file. Then self-loops
and the arcs out of the destination are dropped, and only the lightest of
parallel arcs is kept.
"""

import argparse

from acosim._base import display
from acosim._base.errors import InputError
from acosim._cli import options
from acosim._formats.files import convert


def configure(parser: options.Parser) -> None:
    parser.usage = "%(prog)s IN OUT [options]"
    parser.add_argument("source", metavar="IN", help="the file to read")
    parser.add_argument(
        "target",
        metavar="OUT",
        help="the file to write. Its suffix chooses the format: .wf, .csv, .tsv, .gr, .tntp or"
        " .graphml",
    )
    options.add_reading(parser, tours=False)
    parser.hide("--capacity", "--vehicles", "--demand")


def execute(parsed: argparse.Namespace) -> int:
    source = options.locate(parsed.source)
    given = options.file_options(parsed)
    if given.pop("instance") is not None:
        raise InputError("--instance chooses a knapsack, but only graphs can be converted")
    for name in ("capacity", "vehicles", "demand"):
        if given.pop(name) is not None:
            raise InputError(f"--{name} is for vehicle routes, but only graphs can be converted")
    read_as = convert(source, parsed.target, parsed.to, **given)
    print(f"read as {display.printable(read_as)}")
    return 0
