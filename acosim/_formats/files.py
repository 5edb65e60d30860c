"""Reading, writing and converting by a file's format."""

import importlib
from dataclasses import replace
from typing import Any

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._base.spelling import option, passed
from acosim._formats import names, tntp_nodes, workbook
from acosim._formats.detection import SUFFIXES, TABLES, detect, suffix
from acosim._formats.options import Options, checked
from acosim._formats.reading import Reading
from acosim._formats.text import located, locating_warnings, read_text, tidy
from acosim._problems.graph import Graph, network_of
from acosim._problems.kinds import problem_for
from acosim._problems.labels import Label, Labels
from acosim._problems.network import Network
from acosim._problems.tsp import Tsp, network_of_matrix, through_vertices

# The module and function of each reader, imported on use: some need NumPy, SciPy or NetworkX.
_TABLE = ("tables.decision", "read")
FORMATS = {
    "wf": ("wf", "read"),
    "edges": _TABLE,
    "dimacs": ("dimacs", "read"),
    "tntp": ("tntp", "read"),
    "graphml": ("graphml", "read"),
    "gml": ("networkx_text", "read_gml"),
    "networkx": ("networkx_text", "read_edge_list"),
    "mtx": ("matrix_market", "read"),
    "tsplib": ("tsplib", "read"),
    "coordinates": _TABLE,
    "matrix": _TABLE,
}
_WRITERS = {".wf": "wf", ".gr": "dimacs", ".tntp": "tntp", ".graphml": "graphml"}


def _module(name: str) -> Any:
    return importlib.import_module(f"acosim._formats.{name}")


def _load(path: PathLike, options: Options) -> Reading:
    if options.format is not None:
        checks.one_of(options.format, "the format", FORMATS)
    text = None if workbook.is_workbook(path) else tidy(read_text(path, options.encoding))
    try:
        with locating_warnings(path):
            reading = _from_workbook(path, options) if text is None else _parse(path, text, options)
        if options.as_graph and isinstance(reading.problem, Tsp):
            if reading.problem.metric != "matrix":
                raise InputError(f"{option('as_graph')} needs a matrix, but this has coordinates")
            reading = reading._replace(problem=network_of_matrix(reading.problem))
        _check_ends(reading, options.ends)
    except InputError as error:
        raise located(path, error) from None
    return reading.both_ways() if options.undirected else reading


def _from_workbook(path: PathLike, options: Options) -> Reading:
    if options.format and FORMATS[options.format] != _TABLE:
        raise InputError(f"a workbook holds tables, not the format {options.format}")
    from acosim._formats.tables import decision, sheets

    reading, sheet = sheets.from_sheet(path, options, decision.decide)
    _doubt_names(reading)
    return reading._replace(details=[*reading.details, f"sheet {sheet}"])


def _parse(path: PathLike, text: str, options: Options) -> Reading:
    if not text or text.isspace():
        raise InputError("the file is empty")
    if options.sheet:
        raise InputError(f"{option('sheet')} has no meaning here: this is no workbook")
    format = options.format or detect(path, text)
    try:
        reading = _read(FORMATS[format] if format else _TABLE, text, options)
        return tntp_nodes.with_positions(reading, path) if format == "tntp" else reading
    except InputError as error:
        if format == "wf" and not options.format and suffix(path) not in SUFFIXES:
            how = f"{passed(format='edges')} or {passed(format='coordinates')}"
            advice = f"it begins with a lone number, as .wf does; for a table, pass {how}"
            error.args = (f"{error} ({advice})",)
        raise


def _read(reader: tuple[str, str], text: str, options: Options) -> Reading:
    reading: Reading = getattr(_module(reader[0]), reader[1])(text, options)
    if reader not in (FORMATS["wf"], FORMATS["dimacs"]):  # whose names only acosim writes
        _doubt_names(reading)
    return reading


def _doubt_names(reading: Reading) -> None:
    problem = reading.problem
    names.warn_of_lookalikes(problem.labels if isinstance(problem, Tsp) else problem.names)


def _check_ends(reading: Reading, ends: list[Label]) -> None:
    """A vertex may be missing because the file was read in another way than its user meant."""
    problem = reading.problem
    labels = problem.labels if isinstance(problem, Tsp) else Labels(problem.names)
    try:
        for end in ends if reading.advice else ():
            labels.index(end)
    except InputError as error:
        how = f"The file was read as {reading.describe()}.\n{reading.advice}"
        raise InputError(f"{error}\n{how}") from None


def read(
    path: PathLike,
    destination: Label = None,
    *,
    tour: bool = False,
    start: Label = None,
    open: bool = False,
    unrounded: bool = False,
    **options: Any,
) -> Any:
    """Reads a `Graph` or a `Tsp`, whose `read_as` says how the file was understood.

    `tour` reads a graph as a tour problem, with its other edges missing. A tour is open if `open`
    says so, or if it has a `start` or a `destination`, unless they are the same. On a
    graph, `start` is only checked to exist. `as_graph` reads a matrix as a graph.

    The other options are those of the command line, which docs/formats.md describes: `format`,
    `encoding`, `sheet`, `separator`, `decimal`, `header`, `footer`, `tail`, `head`, `weight`,
    `unweighted`, `undirected`, `directed`, `name`, `x`, `y`, `z`, `degrees` and `planar`.
    """
    if options.get("as_graph") and (tour or open):
        raise InputError(f"{option('as_graph')} asks for shortest paths, and cannot go with a tour")
    reading = _load(path, checked(options)._replace(start=start, destination=destination))
    loaded, read_as = reading.problem, reading.describe()
    try:
        if isinstance(loaded, Network):
            if not (tour or open):
                graph = Graph(loaded, destination)
                if start is not None:
                    graph.labels.index(start)
                graph.read_as = read_as
                return graph
            loaded = through_vertices(loaded)
            read_as += "; as a tour problem"
        if unrounded:
            loaded = loaded.unrounded()
            read_as += "; unrounded"
        elif reading.kind == "TSPLIB":
            with locating_warnings(path):
                _module("tsplib").warn_of_rounding(loaded)
        ends = {loaded.labels.index(end) for end in (start, destination) if end is not None}
        returns = start is not None and destination is not None and len(ends) == 1
        if loaded.metric == "matrix" and ends and not (returns or tour or open):
            read_as += (
                "; as an open tour through all cities"
                f" (for a shortest path, pass {passed(as_graph=True)})"
            )
        loaded = replace(loaded, read_as=read_as)
        return loaded.open(start, destination) if open or (ends and not returns) else loaded
    except InputError as error:
        raise located(path, error) from None


def write(graph: Graph, path: PathLike) -> None:
    """Writes a graph in the format of the file's suffix, and replaces the file only when done."""
    graph = problem_for(graph).as_graph("only a graph can be written, not a tour problem")
    save(network_of(graph), path)


def save(network: Network, path: PathLike) -> None:
    ending = suffix(path)
    writer = "tables.edges" if ending in TABLES else _WRITERS.get(ending)
    if writer is None:
        raise InputError(f"{path}: the name must end in .wf, .csv, .tsv, .gr, .tntp or .graphml")
    if network.zones and writer != "tntp":
        raise InputError(
            f"{path}: only TNTP can mark zones,"
            f" so choose a destination with {option('destination')}"
        )
    with writing(path) as file:
        _module(writer).write(network, file, *TABLES.get(ending, ""))


def convert(source: PathLike, target: PathLike, destination: Label = None, **options: Any) -> str:
    """Rewrites a graph in another format, and says how it was read. The options are `read`'s.

    Every arc is kept, unless there is a `destination` or the target is .wf, which needs one.
    """
    reading = _load(source, checked(options)._replace(destination=destination))
    network = reading.problem
    try:
        if isinstance(network, Tsp):
            hint = f", so pass {passed(as_graph=True)}" if network.metric == "matrix" else ""
            raise InputError(f"this is a tour problem; only graphs can be converted{hint}")
        if destination is not None or suffix(target) == ".wf":
            network = network_of(Graph(network, destination))
    except InputError as error:
        raise located(source, error) from None
    save(network, target)
    return reading.describe()
