"""The options that commands share, and what they mean to the library."""

import argparse
import shlex
import sys
from pathlib import Path
from typing import Any, NamedTuple, NoReturn

from acosim._base import checks, display
from acosim._base.errors import InputError
from acosim._base.files import bundled
from acosim._colony.catalogue import ALGORITHMS, PARAMETERS
from acosim._colony.parameters import LOCAL_SEARCHES
from acosim._colony.settings import ENGINES
from acosim._formats import files
from acosim._formats.options import HELP as FILE_OPTIONS
from acosim._lua.options import LUA_VERSIONS
from acosim._lua.problem_files import defines_problem, read_instance
from acosim._lua.scenario import Value
from acosim._lua.script import is_script_name, refuse_python
from acosim._problems.kinds import Instance, problem_for

_SET_HELP = (
    "give the script a value to read with Param. If the script does not read NAME, this sets the"
    " algorithm's parameter of that name. Can be repeated"
)
_SWITCHES = {
    "--help", "-h", "--version", "--open", "--as-tour", "--unrounded", "--json", "--cost",
    "--quick", "--full", "--logx", "--logy", "--steps", "--revisit",
    *(f"--{name}".replace("_", "-") for name, (value, _) in FILE_OPTIONS.items() if not value),
}  # fmt: skip


class Parser(argparse.ArgumentParser):
    def __init__(self, prog: str, description: str | None) -> None:
        layout = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, description=description, formatter_class=layout, allow_abbrev=False)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def hide(self, *flags: str) -> None:
        """Leaves options out of the help. They still parse, so that a refusal can say why."""
        for action in self._actions:
            if set(action.option_strings) & set(flags):
                action.help = argparse.SUPPRESS

    def parse(self, words: list[str]) -> argparse.Namespace:
        parsed, unknown = self.parse_known_intermixed_args(words)
        if unknown:
            hint = self._instead(unknown[0], words, parsed)
            self.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
        return parsed

    def _instead(self, word: str, words: list[str], parsed: argparse.Namespace) -> str:
        """What to type for a word that this command does not take, such as --beta in --beta 5."""
        import difflib

        key, equals, value = word.lstrip("-").partition("=")
        if not (equals or word.startswith("-")):
            return ""
        if not equals:
            following = words[words.index(word) + 1 :] if word in words else []
            value = following[0] if following and not following[0].startswith("--") else "VALUE"
        name, flag = key.replace("-", "_"), f"--{key.replace('_', '-').lower()}"
        flag = {"--source": "--from", "--destination": "--to"}.get(flag, flag)
        flags = [each for action in self._actions for each in action.option_strings]
        if flag in flags:
            return f"; did you mean {flag!r}?"
        if "set" in parsed and name.lower() in PARAMETERS:
            return f"; write --set {shlex.quote(f'{name.lower()}={value}')}"
        hint = checks.suggestion(flag, difflib.get_close_matches(flag, flags, cutoff=0.8))
        if hint or "set" not in parsed:
            return hint
        hint = f"; if it is a parameter, write --set {shlex.quote(f'{name}={value}')}"
        return hint + ", and if it is for the script's arg, put it after --" * ("words" in parsed)


def first_positional(arguments: list[str]) -> int | None:
    """Where a command's name would stand, since options may come before it."""
    position = 0
    while position < len(arguments) and arguments[position].startswith("-"):
        position += 1 if arguments[position] in _SWITCHES or "=" in arguments[position] else 2
    return position if position < len(arguments) else None


def number(text: str) -> int | float:
    """Takes 1e6 for a whole number. Ranges are the library's to check."""
    value = display.from_cell(text)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise argparse.ArgumentTypeError(f"expected a number, not {text!r}")
    return int(value) if isinstance(value, float) and value.is_integer() else value


def add_reading(parser: Parser, tours: bool = True) -> None:
    about = "Most files need none of these. A COLUMN is a heading, or a number from 1."
    add = parser.add_argument_group("reading a file", about).add_argument
    add(
        "--to", metavar="VERTEX", help="the destination of the paths, or the city where a tour ends"
    )
    for name, (value, meaning) in FILE_OPTIONS.items():
        if name == "format":
            add("--format", choices=files.FORMATS, metavar=value, help=f"{meaning}: %(choices)s")
        elif value:
            add(f"--{name}", metavar=value, help=meaning)
        else:
            add(f"--{name}".replace("_", "-"), action="store_true", help=meaning)
    if tours:
        add(
            "--from",
            dest="source",
            metavar="VERTEX",
            help="the source of the path, or the city where a tour starts",
        )
        add("--open", action="store_true", help="look for a tour that does not return to its start")
        add("--as-tour", action="store_true", help="look for a tour through a graph's vertices")
        add(
            "--revisit",
            action="store_true",
            help="let that tour follow shortest paths, so that it may pass a place twice",
        )
        add(
            "--stop",
            action="append",
            metavar="VERTEX",
            help="let such a tour visit only this vertex and the other stops. Can be repeated",
        )
        add(
            "--unrounded",
            action="store_true",
            help="do not round the Euclidean distances of TSPLIB or VRPLIB",
        )


def add_running(parser: Parser, set_help: str) -> None:
    add = parser.add_argument_group("running").add_argument
    add("--set", action="append", default=[], metavar="NAME=VALUE", help=set_help)
    add(
        "--seed",
        type=number,
        metavar="N",
        help="the same seed gives the same results (default: a random seed)",
    )
    add(
        "--algorithm",
        metavar="NAME",
        help=f"{', '.join(ALGORITHMS)}, or a rule from --rules (default: mmas)",
    )
    add(
        "--rules",
        action="append",
        metavar="FILE.lua",
        help="load your own rules from this file, so that you can name them as algorithms",
    )
    add(
        "--ants",
        type=number,
        metavar="N",
        help="the number of ants in each iteration. λ-MMAS (mmas on a graph) sends this many from"
        " every vertex",
    )
    add("--rho", type=number, metavar="RATE", help="the evaporation rate, above 0 and at most 1")
    add(
        "--local-search",
        choices=LOCAL_SEARCHES,
        metavar="NAME",
        help="the local search that improves each ant's solution: %(choices)s",
    )
    add(
        "--candidates",
        type=number,
        metavar="K",
        help="an ant chooses among the K nearest cities. With 0 it chooses among all",
    )
    add("--iterations", type=number, metavar="N", help="stop after N iterations")
    add("--evaluations", type=number, metavar="N", help="stop after N ants have been sent")
    add("--time-limit", type=number, metavar="SECONDS", help="stop after this many seconds")
    add(
        "--engine",
        choices=ENGINES,
        help="the engine of λ-MMAS. thesis walks every step of every ant (default: fast)",
    )
    add(
        "--threads",
        type=number,
        metavar="N",
        help="the number of threads of a run (default: one for each core, but 1 in a sweep, in a"
        " comparison and with --engine thesis)",
    )


def add_scenario(parser: Parser, set_help: str = _SET_HELP) -> None:
    parser.add_argument(
        "words", nargs="+", metavar="[GRAPH] SCRIPT.lua [ARG...]", help=argparse.SUPPRESS
    )
    parser.usage = "%(prog)s [GRAPH] SCRIPT.lua [ARG...] [options] [-- ARG...]"
    parser.add_argument("--lua", choices=LUA_VERSIONS, help="the version of Lua (default: 5.1)")
    add_running(parser, set_help)
    add_reading(parser)


def locate(name: str) -> str:
    """Lets scripts/... and graphs/... name the files that ship with acosim, from any folder."""
    shipped = name.startswith(("scripts/", "graphs/")) and bundled(name).is_file()
    return str(bundled(name)) if shipped and not Path(name).exists() else name


def file_options(parsed: argparse.Namespace) -> dict[str, Any]:
    return {name: getattr(parsed, name) for name in FILE_OPTIONS}


def read_problem(name: str, parsed: argparse.Namespace, to_score: bool = False) -> Any:
    """As `read` gives it, or `read_to_score`."""
    refuse_python(name)
    given = {"start": parsed.source, "tour": parsed.as_tour, "open": parsed.open}
    given |= {"revisit": parsed.revisit, "stops": parsed.stop}
    given |= {"destination": parsed.to, "unrounded": parsed.unrounded} | file_options(parsed)
    if to_score and not is_script_name(name):
        return files.read_to_score(locate(name), **given)
    return read_instance(locate(name), getattr(parsed, "lua", None), **given)


def run_options(parsed: argparse.Namespace, problem: Instance | None) -> dict[str, Any]:
    """The keywords that `solve`, `run_script` and `sweep` have in common."""
    names = "algorithm engine threads iterations evaluations time_limit ants rho local_search"
    given = {name: getattr(parsed, name) for name in [*names.split(), "candidates"]}
    given["rules"] = parsed.rules and [locate(name) for name in parsed.rules]
    given["source"] = parsed.source if problem is None or problem_for(problem).has_source else None
    return {name: value for name, value in given.items() if value is not None}


def assignments(given: list[str], option: str = "--set") -> dict[str, str]:
    found: dict[str, str] = {}
    for assignment in given:
        name, equals, value = assignment.partition("=")
        if not (name and equals):
            raise InputError(f"{option} takes NAME=VALUE, not {assignment!r}")
        if name in found:
            raise InputError(f"{option} gives {name} twice")
        found[name] = value
    return found


def parameters(parsed: argparse.Namespace) -> dict[str, Value]:
    return {name: value_of(text) for name, text in assignments(parsed.set).items()}


def shown_seed(parsed: argparse.Namespace) -> int:
    seed = checks.seed(parsed.seed)
    if parsed.seed is None and sys.stderr.isatty():
        print(f"aco: replay this run with --seed {seed}", file=sys.stderr)
    return seed


def show_reading(problem: Instance) -> None:
    """For a scenario, whose standard output is its own."""
    if sys.stderr.isatty():
        print(f"aco: read as {display.printable(problem.read_as)}", file=sys.stderr)


def value_of(text: str) -> Value:
    value = display.from_cell(text)
    return text if value is None or isinstance(value, str) else value


class ScenarioWords(NamedTuple):
    script: str
    graph_name: str
    problem: Instance | None
    options: dict[str, Any]


def _instead_of_command(word: str, rest: list[str], commands: tuple[str, ...]) -> str:
    if word in ("help", "version"):
        about = [name for name in rest[:1] if name in commands and word == "help"]
        return f"; type: {shlex.join(['aco', *about, f'--{word}'])}"
    if word == "run" and not any(map(is_script_name, rest)):
        return "; to run a scenario, type aco [GRAPH] SCRIPT.lua, or else try aco solve FILE"
    if word in ("run", "exec", "execute", "simulate", "start"):
        return f"; a scenario needs no command, so leave it out: {shlex.join(['aco', *rest])}"
    return checks.suggestion(word, commands) or f"; the commands are {', '.join(commands)}"


def scenario(parsed: argparse.Namespace, commands: tuple[str, ...] = ()) -> ScenarioWords:
    """Reads `[GRAPH] SCRIPT.lua [ARG...]`."""
    words = list(parsed.words)
    refuse_python(words[0])
    is_instance = len(words) > 1 and is_script_name(words[1]) and defines_problem(locate(words[0]))
    graph_name = words.pop(0) if is_instance or not is_script_name(words[0]) else ""
    if graph_name and not Path(locate(graph_name)).exists():
        if commands and graph_name.replace("-", "").isalpha():
            rest = list(parsed.typed)
            rest.remove(graph_name)
            hint = _instead_of_command(graph_name, rest, commands)
            raise InputError(f"there is no command or file {graph_name!r}{hint}")
        raise InputError(f"{graph_name}: No such file or directory")
    if not words:
        raise InputError(f"give a script after {graph_name}, or try: aco solve {graph_name}")
    if not graph_name and (parsed.to or any(file_options(parsed).values())):
        raise InputError("the options for reading a file need a graph before the script")
    problem = read_problem(graph_name, parsed) if graph_name else None
    if problem:
        show_reading(problem)
    options = run_options(parsed, problem)
    options |= {"lua": parsed.lua, "args": [*words[1:], *parsed.for_script]}
    return ScenarioWords(locate(words[0]), graph_name, problem, options)
