"""Reading, writing and converting by a file's format."""

import importlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from acosim._base import checks
from acosim._base.display import counted
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._base.spelling import option, passed
from acosim._formats import names, tntp_nodes, workbook
from acosim._formats.detection import SUFFIXES, TABLES, detect, suffix
from acosim._formats.options import HELP, Options, checked, refusing_unknown_keywords
from acosim._formats.reading import Reading
from acosim._formats.text import locating, read_text, tidy
from acosim._problems.graph import Graph, network_of
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Label, Labels, as_cell
from acosim._problems.network import Network
from acosim._problems.problem import Problem
from acosim._problems.tsp import Tsp, along_roads, network_of_matrix, through_vertices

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
    "vrplib": ("vrpfile", "read"),
    "solomon": ("solomon", "read"),
    "qaplib": ("qaplib", "read"),
    "mknap": ("mknap", "read"),
    "map": ("maps", "read_moving_ai"),
    "grid": ("maps", "read_table"),
    "coordinates": _TABLE,
    "matrix": _TABLE,
}
_WRITERS = {".wf": "wf", ".gr": "dimacs", ".tntp": "tntp", ".graphml": "graphml"}
_SOLUTION_FILES = {"tour": "tourfile", "assignment": "qaplib", "routes": "solfile"}


def has_solution_format(problem: Problem) -> bool:
    return problem.solution in _SOLUTION_FILES


def solution_format(problem: Problem) -> Any:
    """The module for the files of its solutions, which has `read_solution`, `score` and
    `write_solution`."""
    if not has_solution_format(problem):
        raise InputError(
            f"there is no file format for the solutions of {problem.title}. aco solve --json prints"
            " the solution, and in Python the problem's method `cost` checks one"
        )
    return _module(_SOLUTION_FILES[problem.solution])


def _module(name: str) -> Any:
    return importlib.import_module(f"acosim._formats.{name}")


def _load(path: PathLike, options: Options) -> Reading:
    if options.format is not None:
        checks.one_of(options.format, "the format", FORMATS)
    text = None if workbook.is_workbook(path) else tidy(read_text(path, options.encoding))
    with locating(path):
        reading = _from_workbook(path, options) if text is None else _parse(path, text, options)
        _doubt_names(reading)
        if options.as_graph and isinstance(reading.problem, Tsp):
            if reading.problem.metric != "matrix":
                raise InputError(f"{option('as_graph')} needs a matrix, but this has coordinates")
            reading = reading._replace(problem=network_of_matrix(reading.problem))
        _check_ends(reading, options.ends)
    return reading.both_ways() if options.undirected else reading


def _from_workbook(path: PathLike, options: Options) -> Reading:
    if options.format and FORMATS[options.format] != _TABLE:
        raise InputError(f"a workbook holds tables, not the format {options.format}")
    from acosim._formats.tables import decision, sheets

    reading, sheet = sheets.from_sheet(path, options, decision.decide)
    return reading._replace(details=[*reading.details, f"sheet {sheet}"])


def _parse(path: PathLike, text: str, options: Options) -> Reading:
    if not text or text.isspace():
        raise InputError("the file is empty")
    if options.sheet:
        raise InputError(f"{option('sheet')} has no meaning here: the file is not a workbook")
    format = options.format or detect(path, text)
    names_a_cell = any(isinstance(end, str | tuple) and as_cell(end) for end in options.ends)
    if names_a_cell and not options.format and set(text) <= set("01,; \t\n"):
        raise InputError(f"if this table of 0 and 1 is a map, pass {passed(format='grid')}")
    module, function = FORMATS[format] if format else _TABLE
    try:
        reading: Reading = getattr(_module(module), function)(text, options)
        return tntp_nodes.with_positions(reading, path) if format == "tntp" else reading
    except InputError as error:
        if format == "wf" and not options.format and suffix(path) not in SUFFIXES:
            how = f"{passed(format='edges')} or {passed(format='coordinates')}"
            advice = f"it begins with a lone number, as .wf does; for a table, pass {how}"
            if suffix(path) == ".dat":
                advice += f"; for quadratic assignment, pass {passed(format='qaplib')}"
            if suffix(path) == ".txt":
                advice += f"; for knapsacks, pass {passed(format='mknap')}"
            error.args = (f"{error} ({advice})",)
        raise


def _doubt_names(reading: Reading) -> None:
    problem = reading.problem
    if reading.kind not in (".wf", "DIMACS", "Moving AI map", "grid"):  # which acosim names
        names.warn_of_lookalikes(problem.names if isinstance(problem, Network) else problem.labels)


def _check_ends(reading: Reading, ends: list[Label]) -> None:
    """A vertex may be missing because the file was read in another way than its user meant."""
    problem = reading.problem
    labels = Labels(problem.names) if isinstance(problem, Network) else problem.labels
    try:
        for end in ends if reading.advice else ():
            labels.index(end)
    except InputError as error:
        how = f"The file was read as {reading.describe()}.\n{reading.advice}"
        raise InputError(f"{error}\n{how}") from None


@refusing_unknown_keywords
def read(
    path: PathLike,
    destination: Label = None,
    *,
    tour: bool = False,
    start: Label = None,
    open: bool = False,
    revisit: bool = False,
    stops: Iterable[Label] | None = None,
    unrounded: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    instance: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: str | int | None = None,
    footer: int | None = None,
    tail: str | int | None = None,
    head: str | int | None = None,
    weight: str | int | None = None,
    unweighted: bool = False,
    undirected: bool = False,
    directed: bool = False,
    as_graph: bool = False,
    name: str | int | None = None,
    x: str | int | None = None,
    y: str | int | None = None,
    z: str | int | None = None,
    degrees: bool = False,
    planar: bool = False,
    moves: int | None = None,
    capacity: float | None = None,
    vehicles: int | None = None,
    demand: str | int | None = None,
) -> Instance:
    """Reads a problem from a file, such as a graph, cities, customers, or your own problem in Lua.

    Most files need no options. Print the result's `read_as` to check how the file was understood.
    You can name a column by its heading, or by its number counted from 1. An option that has no
    meaning for the file is an error.

    Args:
        path: The file.
        destination: On a graph, the vertex that all paths lead to. The default is vertex 0 of a .wf
            file, or else the lowest vertex if all are numbers. On a tour problem, the city where an
            open tour ends.
        tour: Reads a graph as a tour problem. The tour may use only the edges of the graph.
        start: The city where an open tour starts. If it is also the `destination`, the tour is
            closed. On a graph, `read` only checks that this vertex exists.
        open: Asks for a tour that does not return to its start.
        revisit: Reads a graph or a matrix as a tour that follows shortest paths between its stops,
            and so may pass a place twice.
        stops: The vertices that such a tour must visit, beside any `start` and `destination`. The
            default is all of them.
        unrounded: Uses the exact Euclidean distances of a TSPLIB or VRPLIB file, which are rounded
            by default.
        format: The format, if the file's name and content do not show it: "edges", "coordinates",
            "matrix", "wf", "dimacs", "tntp", "graphml", "gml", "networkx", "mtx", "tsplib",
            "vrplib", "solomon", "qaplib", "mknap", "map" or "grid".
        encoding: The encoding of a file that is not Unicode, such as "cp1250".
        sheet: The name or the number of the sheet to read from a workbook.
        instance: Which knapsack to read from a file that has several. The default is 1, the first.
        separator: The character between the columns of a table, or "tab" or "space".
        decimal: The decimal mark of a table, "point" or "comma".
        header: The number of the line that has the headings, or "none".
        footer: The number of rows at the end of a table that are not data.
        tail: The column with the vertex that each arc leaves.
        head: The column with the vertex that each arc leads to.
        weight: The column or the attribute with the weights.
        unweighted: Gives every arc the weight 1.
        undirected: Makes every arc run both ways.
        directed: Makes every arc run only as listed, whatever the file says about directions.
        as_graph: Reads a matrix as a graph. By default a matrix is a tour problem.
        name: The column or the attribute with the names of the cities or vertices, or "none".
        x: The column with the first coordinate, or with the longitude.
        y: The column with the second coordinate, or with the latitude.
        z: The column with the third coordinate, or "none".
        degrees: Reads the coordinates as longitudes and latitudes.
        planar: Reads the coordinates as points in a plane, whatever their headings say.
        moves: The steps from a cell of a map: 8, or 4 without the diagonals.
        capacity: The capacity of each vehicle, in place of the file's. With it, a table of places
            that has demands is read as a `Vrp`.
        vehicles: The most vehicles that may be used, in place of the file's number.
        demand: The column with the demands of the customers.

    Returns:
        A problem such as a `Graph` or a `Tsp`, depending on the file. Use `isinstance` to tell your
        editor or type checker which one you expect.

    Example:
        ```python
        import acosim

        path = acosim.bundled("graphs/germany50.csv")
        graph = acosim.read(path, destination="Kiel", undirected=True)
        assert isinstance(graph, acosim.Graph)
        print(graph.read_as, graph.successors("Berlin"))
        ```
    """
    return _instance(**locals(), keeps_graphs=True)


def read_to_score(path: PathLike, destination: Label, **keywords: Any) -> Instance:
    """As `read`, but a graph becomes a tour problem, since only a tour on it can be scored."""
    return _instance(path, destination, **keywords, keeps_graphs=False)


def _instance(
    path: PathLike,
    destination: Label,
    *,
    tour: bool,
    start: Label,
    open: bool,
    revisit: bool,
    stops: Iterable[Label] | None,
    unrounded: bool,
    keeps_graphs: bool,
    **given: Any,
) -> Instance:
    options = checked(given)._replace(start=start, destination=destination, unrounded=unrounded)
    revisit = revisit or stops is not None
    wants_paths = keeps_graphs and not (tour or open or revisit)
    if options.as_graph and not wants_paths:
        raise InputError(f"{option('as_graph')} asks for shortest paths, and cannot go with a tour")
    reading = _load(path, options)
    loaded, read_as = reading.problem, reading.describe()
    with locating(path):
        if revisit and isinstance(loaded, Network | Tsp):
            loaded = _through_roads(reading, stops, options.ends)
            read_as += f"; as a tour of {counted(loaded.num_cities, 'stop')} along shortest paths"
        if isinstance(loaded, Network):
            if wants_paths:
                graph = Graph(loaded, destination)
                if start is not None:
                    graph.labels.index(start)
                graph.read_as = read_as
                return graph
            loaded = through_vertices(loaded)
            read_as += "; as a tour problem"
        if not isinstance(loaded, Tsp):
            for_tours = {"tour": tour, "open": open, "stops": stops is not None}
            for_tours |= {"revisit": revisit, "unrounded": unrounded and reading.kind != "VRPLIB"}
            for_tours |= {"start": start is not None, "destination": destination is not None}
            options.require_only(HELP, reading.kind, **for_tours)
            loaded.read_as = read_as
            return loaded
        if unrounded:
            loaded = loaded.unrounded()
            read_as += "; unrounded"
        elif reading.kind == "TSPLIB":
            _module("tsplib").warn_of_rounding(loaded)
        ends = set(map(loaded.labels.index, options.ends))
        returns = len(options.ends) == 2 and len(ends) == 1
        if loaded.metric == "matrix" and ends and not (returns or tour or open or revisit):
            read_as += (
                "; as an open tour through all cities"
                f" (for a shortest path, pass {passed(as_graph=True)})"
            )
        loaded = replace(loaded, read_as=read_as)
        return loaded.open(start, destination) if open or (ends and not returns) else loaded


def _through_roads(reading: Reading, stops: Iterable[Label] | None, ends: list[Label]) -> Tsp:
    roads = reading.problem
    if isinstance(roads, Tsp) and roads.metric == "matrix":
        roads = network_of_matrix(roads)
    if not isinstance(roads, Network):
        raise InputError(f"{option('revisit')} and {option('stops')} need a graph or a matrix")
    is_list = isinstance(stops, Iterable) and not isinstance(stops, str)
    return along_roads(roads, [*stops, *ends] if stops is not None and is_list else stops)


def write(graph: Graph, path: PathLike) -> None:
    """Writes a graph to a file. An existing file is replaced only when the new one is complete.

    Args:
        graph: The graph. A tour problem cannot be written.
        path: The file. Its suffix chooses the format: .wf, .csv, .tsv, .gr, .tntp or .graphml.
    """
    problem = problem_for(graph)
    graph = problem.as_graph(f"only a graph can be written, not {problem.title}")
    save(network_of(graph), path)


def save(network: Network, path: PathLike) -> None:
    ending = suffix(path)
    writer = "tables.edges" if ending in TABLES else _WRITERS.get(ending)
    if writer is None:
        raise InputError(f"{path}: the name must end in .wf, .csv, .tsv, .gr, .tntp or .graphml")
    if network.zones and writer != "tntp":
        raise InputError(
            f"{path}: only TNTP can mark zones, which are nodes that no path may cross. To write"
            f" another format, choose a destination with {option('destination')}"
        )
    with writing(path) as file:
        _module(writer).write(network, file, *TABLES.get(ending, ""))


@refusing_unknown_keywords
def convert(
    source: PathLike,
    target: PathLike,
    destination: Label = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    sheet: str | int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    header: str | int | None = None,
    footer: int | None = None,
    tail: str | int | None = None,
    head: str | int | None = None,
    weight: str | int | None = None,
    unweighted: bool = False,
    undirected: bool = False,
    directed: bool = False,
    as_graph: bool = False,
    name: str | int | None = None,
    x: str | int | None = None,
    y: str | int | None = None,
    z: str | int | None = None,
    degrees: bool = False,
    planar: bool = False,
    moves: int | None = None,
) -> str:
    """Rewrites the file of a graph in another format, as `aco convert` does.

    The keywords say how to read `source`, and mean the same as for `read`.

    Args:
        source: The file to read.
        target: The file to write. Its suffix chooses the format, as for `write`.
        destination: The vertex that all paths lead to. If you give one, or if the target is a .wf
            file, arcs are dropped as in a `Graph`. Otherwise every arc is kept.
        format: The format, if the file's name and content do not show it: "edges", "coordinates",
            "matrix", "wf", "dimacs", "tntp", "graphml", "gml", "networkx", "mtx", "tsplib",
            "map" or "grid".
        encoding: The encoding of a file that is not Unicode, such as "cp1250".
        sheet: The name or the number of the sheet to read from a workbook.
        separator: The character between the columns of a table, or "tab" or "space".
        decimal: The decimal mark of a table, "point" or "comma".
        header: The number of the line that has the headings, or "none".
        footer: The number of rows at the end of a table that are not data.
        tail: The column with the vertex that each arc leaves.
        head: The column with the vertex that each arc leads to.
        weight: The column or the attribute with the weights.
        unweighted: Gives every arc the weight 1.
        undirected: Makes every arc run both ways.
        directed: Makes every arc run only as listed, whatever the file says about directions.
        as_graph: Reads a matrix as a graph. By default a matrix is a tour problem.
        name: The column or the attribute with the names of the cities or vertices, or "none".
        x: The column with the first coordinate, or with the longitude.
        y: The column with the second coordinate, or with the latitude.
        z: The column with the third coordinate, or "none".
        degrees: Reads the coordinates as longitudes and latitudes.
        planar: Reads the coordinates as points in a plane, whatever their headings say.
        moves: The steps from a cell of a map: 8, or 4 without the diagonals.

    Returns:
        A sentence that says how the source was understood.
    """
    reading = _load(source, checked(locals())._replace(destination=destination))
    network = reading.problem
    with locating(source):
        if not isinstance(network, Network):
            is_matrix = isinstance(network, Tsp) and network.metric == "matrix"
            hint = f", so pass {passed(as_graph=True)}" if is_matrix else ""
            title = problem_for(network).title
            raise InputError(f"this is {title}; only graphs can be converted{hint}")
        if destination is not None or suffix(target) == ".wf":
            network = network_of(Graph(network, destination))
    save(network, target)
    return reading.describe()
