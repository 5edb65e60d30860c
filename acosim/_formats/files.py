"""Reading, writing and converting by a file's format."""

import importlib
import re
from pathlib import Path
from typing import Any

from acosim import _checks
from acosim._errors import InputError
from acosim._files import PathLike, writing
from acosim._formats.options import Options
from acosim._formats.text import located, read_text, tidy
from acosim._graph import Graph
from acosim._labels import Label
from acosim._network import Network
from acosim._tsp import Tsp

# The module and function of each reader, imported on use: some need NumPy or NetworkX.
FORMATS = {
    "wf": ("wf", "read"),
    "edges": ("edgelist", "read"),
    "dimacs": ("dimacs", "read"),
    "tntp": ("tntp", "read"),
    "graphml": ("graphml", "read"),
    "tsplib": ("tsplib", "read"),
    "coordinates": ("citytable", "read_coordinates"),
    "matrix": ("citytable", "read_matrix"),
}
_SUFFIXES = {
    ".wf": "wf",
    ".gr": "dimacs",
    ".tntp": "tntp",
    ".graphml": "graphml",
    ".tsp": "tsplib",
    ".atsp": "tsplib",
}
_TABLES = {".csv": ",", ".tsv": "\t"}
_SIGNATURES = {
    "graphml": r"<graphml",
    "tntp": r"<END OF METADATA>",
    "dimacs": r"^\s*p\s+sp\s+\d",
    "tsplib": r"^\s*(DIMENSION|EDGE_WEIGHT_TYPE)\s*:",
    "wf": r"\A(\s*#.*\n)*\s*\d+[ \t]*\n",
}


def _module(name: str) -> Any:
    return importlib.import_module(f"acosim._formats.{name}")


def _suffix(path: PathLike) -> str:
    return Path(Path(path).name.lower().removesuffix(".gz")).suffix


def _detect(path: PathLike, text: str, options: Options, graph_expected: bool) -> str:
    if _suffix(path) in _SUFFIXES:
        return _SUFFIXES[_suffix(path)]
    for name, signature in _SIGNATURES.items() if _suffix(path) not in _TABLES else ():
        if re.search(signature, text[:20_000], re.MULTILINE | re.IGNORECASE):
            return name
    return str(_module("guess").guess_format(text, options, graph_expected))


def _load(
    path: PathLike,
    *,
    format: str | None = None,
    weight: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Network | Tsp:
    if format is not None:
        _checks.one_of(format, "the format", FORMATS)
    if decimal is not None:
        _checks.one_of(decimal, "the decimal mark", ("point", "comma"))
    options = Options(None if weight is None else str(weight), decimal)
    text = tidy(read_text(path, encoding))
    try:
        if not text or text.isspace():
            raise InputError("the file is empty")
        format = format or _detect(path, text, options, undirected or weight is not None)
        if weight is not None and format not in ("edges", "tntp", "graphml"):
            raise InputError(f"--weight has no meaning for the format {format}")
        module, function = FORMATS[format]
        loaded: Network | Tsp = getattr(_module(module), function)(text, options)
    except InputError as error:
        raise located(path, error) from None
    return loaded.both_ways() if undirected and isinstance(loaded, Network) else loaded


def read(
    path: PathLike,
    destination: Label = None,
    *,
    format: str | None = None,
    weight: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    tour: bool = False,
    start: Label = None,
    open: bool = False,
    unrounded: bool = False,
) -> Any:
    """Reads a `Graph` or a `Tsp`; docs/formats.md describes the formats and the options.

    `tour` reads a graph as a tour problem, with its other edges missing. A tour is open if `open`
    says so, or if it has a `start` or a `destination`, unless they are the same. On a
    graph, `start` is only checked to exist.
    """
    loaded = _load(
        path,
        format=format,
        weight=weight,
        undirected=undirected,
        encoding=encoding,
        decimal=decimal,
    )
    try:
        if isinstance(loaded, Network):
            if not (tour or open):
                graph = Graph(loaded, destination)
                if start is not None:
                    graph.labels.index(start)
                return graph
            loaded = Tsp._from_network(loaded)
        if unrounded:
            loaded = loaded.unrounded()
        ends = {loaded.labels.index(end) for end in (start, destination) if end is not None}
        returns = start is not None and destination is not None and len(ends) == 1
        return loaded.open(start, destination) if open or (ends and not returns) else loaded
    except InputError as error:
        raise located(path, error) from None


def write(graph: Graph, path: PathLike) -> None:
    """Writes a graph in the format of the file's suffix, and replaces the file only when done."""
    if not isinstance(graph, Graph):
        raise InputError("only a graph can be written, not a tour problem")
    save(graph._network(), path)


def save(network: Network, path: PathLike) -> None:
    suffix = _suffix(path)
    format = "edges" if suffix in _TABLES else _SUFFIXES.get(suffix, "tsplib")
    if format == "tsplib":
        raise InputError(f"{path}: the name must end in .wf, .csv, .tsv, .gr, .tntp or .graphml")
    if network.zones and format != "tntp":
        raise InputError(f"{path}: only TNTP can mark zones, so choose a destination with --to")
    with writing(path) as file:
        _module(FORMATS[format][0]).write(network, file, *_TABLES.get(suffix, ""))


def convert(source: PathLike, target: PathLike, destination: Label = None, **options: Any) -> None:
    """Rewrites a graph in another format. The options are those of `read`.

    Every arc is kept, unless there is a `destination` or the target is .wf, which needs one.
    """
    network = _load(source, **options)
    try:
        if isinstance(network, Tsp):
            raise InputError("this is a tour problem; only graphs can be converted")
        if destination is not None or _suffix(target) == ".wf":
            network = Graph(network, destination)._network()
    except InputError as error:
        raise located(source, error) from None
    save(network, target)
