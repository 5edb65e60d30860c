"""The entry point: picks the command, and turns every failure into one message and a status."""

import contextlib
import importlib
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from acosim._base import display
from acosim._base.errors import AcoError, InputError, InputWarning
from acosim._base.spelling import called_from
from acosim._cli import options
from acosim._cli.interrupts import INTERRUPTED, enforcing_interrupts

COMMANDS = {
    "solve": "find shortest paths on a graph, or a tour",
    "score": "check a tour and print its length",
    "convert": "rewrite a graph in another format",
    "sweep": "run a scenario many times for each combination of parameters",
    "compare": "run several algorithms, and test which ones differ",
    "plot": "draw the results of a sweep",
    "draw": "draw a colony as a picture, an animation or a web page",
    "reproduce": "rerun the experiments of the papers",
    "algorithms": "list the algorithms with their parameters and defaults",
}
_CITIES = "graphs/germany50_cities.csv"
EXAMPLES = {
    "run": ["aco graphs/germany50.wf scripts/link_failure.lua --set ants=4 --seed 1"],
    "solve": ["aco solve graphs/germany50.csv --undirected --from Passau --to Kiel"],
    "score": [f"aco solve {_CITIES} -o best.tour", f"aco score {_CITIES} best.tour"],
    "convert": ["aco convert graphs/germany50.csv roads.graphml --undirected"],
    "sweep": ["aco sweep scripts/exp1.lua --set n=10,20 --set ants=1,2 --runs 5 -o study"],
    "compare": [f"aco compare {_CITIES} --algorithms as,acs --evaluations 1000 -o study"],
    "plot": [
        "aco sweep scripts/exp1.lua --set n=10,20 --set ants=1,2 --runs 5 -o study",
        "aco plot study -x n -y iterations --by ants -o study.png",
    ],
    "draw": ["aco draw graphs/germany50.wf scripts/link_failure.lua -o replay.html"],
    "reproduce": ["aco reproduce two-paths --quick"],
    "algorithms": ["aco algorithms acs"],
}


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs `aco` and returns its exit status."""
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name) or Path(os.devnull).open("w")  # noqa: SIM115 - it was closed
        stream.reconfigure(errors="backslashreplace")  # names may not fit the locale
        setattr(sys, name, stream)
    try:
        with enforcing_interrupts(), called_from("command line"), warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            status = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
            sys.stdout.flush()
            return status
    except KeyboardInterrupt as interrupt:
        return _end(INTERRUPTED, "; ".join(["interrupted", *interrupt.args]))
    except BrokenPipeError:
        return _end(0, None)
    except AcoError as error:
        return _end(2 if isinstance(error, InputError) else 1, str(error))
    except MemoryError:
        return _end(2, "there is not enough memory for this input")
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _end(2, f"{place}{error.strerror or error}")


def _dispatch(arguments: list[str]) -> int:
    split = arguments.index("--") if "--" in arguments else len(arguments)
    own, for_script = arguments[:split], arguments[split + 1 :]
    position = options.first_positional(own)
    name = own.pop(position) if position is not None and own[position] in COMMANDS else "run"
    command = importlib.import_module(f"acosim._cli.{name}")
    example = "".join(f"\n  {line}" for line in EXAMPLES[name])
    description = f"{(command.__doc__ or '').strip()}\n\nexample:{example}"
    parser = options.Parser("aco" if name == "run" else f"aco {name}", description)
    if name == "run":
        listing = "".join(f"\n  {name:<12}{summary}" for name, summary in COMMANDS.items())
        parser.epilog = f"commands (see aco COMMAND --help):{listing}"
    command.configure(parser)
    if not arguments:
        parser.print_help(sys.stderr)
        return 2
    parsed = parser.parse(own)
    if for_script and "words" not in parsed:
        raise InputError(f"aco {name} runs no script, so nothing can follow --")
    parsed.for_script, parsed.typed = for_script, arguments
    return int(command.execute(parsed))


def _say(message: str) -> None:
    lines = "\n".join(display.printable(line.expandtabs()) for line in message.split("\n"))
    with contextlib.suppress(OSError):
        print(f"aco: {lines}", file=sys.stderr)


def _end(status: int, message: str | None) -> int:
    try:
        sys.stdout.flush()
    except OSError:  # or Python would complain of it again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    if message:
        _say(message)
    return status
