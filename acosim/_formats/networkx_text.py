"""GML, and edge lists with a dictionary on each line, through NetworkX."""

import re
from dataclasses import replace
from typing import Any

import networkx as nx

from acosim._base.errors import InputError
from acosim._formats import attributes
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError
from acosim._problems.network import Network

_FAILURES = nx.NetworkXError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError


def read_gml(text: str, options: Options) -> Reading:
    options.require_only(attributes.OPTIONS, "gml")
    # Few writers declare parallel edges, which NetworkX would then refuse.
    if not re.search(r"(?m)^\s*multigraph\s+1", text):
        text = re.sub(r"(?m)^\s*multigraph\s+0\s*?$", "", text)
        text = _declaring("multigraph", text)
    # And it would take the 1e-05 that igraph writes for a 1, and an attribute e.
    text = re.sub(r'"[^"]*"|(?<=\s)([-+]?\d+)(?=[eE][-+]?\d)', _with_a_point, text)
    graph = _parsed_gml(text)
    directed = graph.is_directed()
    if not directed and any("directed" in data for _, _, data in graph.edges(data=True)):
        graph = _parsed_gml(_declaring("directed", text))  # to keep the order of each edge's ends
    edges = []
    for tail, head, data in graph.edges(data=True):
        if (own := data.pop("directed", directed)) not in (0, 1):  # Gephi writes it on each edge
            raise InputError("bad GML: an edge's directed must be 0 or 1")
        edges.append(attributes.Edge(tail, head, bool(own), data))
    nodes = dict(graph.nodes(data=True))
    reading = attributes.reading("GML", nodes, edges, options, ("label", "name"))
    return _towards_lowest_id(reading, nodes) if not options.name else reading


def _towards_lowest_id(reading: Reading, nodes: dict[Any, Any]) -> Reading:
    """igraph's names do not take away the default destination, which the ids give."""
    network = reading.problem
    numbered = nodes and all(type(node) is int for node in nodes)
    if not (numbered and "names from name" in reading.details and isinstance(network, Network)):
        return reading
    return reading._replace(problem=replace(network, destination=nodes[min(nodes)]["name"]))


def _declaring(kind: str, text: str) -> str:
    return re.sub(r"(?m)^([^\n\"#]*?\bgraph\s*\[)", rf"\1 {kind} 1 ", text, count=1)


def _parsed_gml(text: str) -> Any:
    try:
        return nx.parse_gml(text, label=None)
    except RecursionError:
        raise InputError("bad GML: it is nested too deeply") from None
    except _FAILURES as error:
        cause, line = re.fullmatch(r"(?s)(.*?)(?: at \((\d+), \d+\))?", str(error)).groups()  # type: ignore[union-attr]
        message = f"bad GML: {cause[:200]}"
        raise (LineError(int(line), message) if line else InputError(message)) from None


def _with_a_point(match: re.Match[str]) -> str:
    return f"{match[1]}.0" if match[1] else match[0]


def read_edge_list(text: str, options: Options) -> Reading:
    options.require_only(("weight", "unweighted", "directed"), "networkx")
    text = re.sub(r"np\.\w+\(([^()]*)\)", r"\1", text)  # as NumPy 2 shows its numbers
    text = re.sub(r"(?<=: )inf(?=[,}])", "1e999", text)
    lines = {
        number: line
        for number, line in enumerate(map(str.strip, text.split("\n")), 1)
        if line and not line.startswith("#")
    }
    ends = next(iter(lines.values()), "").partition("{")[0]
    delimiter = ends[-1] if ends.endswith(("\t", ",", ";")) else None
    graph = _parsed(list(lines.values()), delimiter)
    if graph is None:
        number = next(n for n, line in lines.items() if _parsed([line], delimiter) is None)
        raise LineError(number, "expected a tail, a head and a dictionary, as in 1 2 {'weight': 3}")
    edges = [attributes.Edge(u, v, True, data) for u, v, data in graph.edges(data=True)]
    nodes = dict(graph.nodes(data=True))
    return attributes.reading("NetworkX edge list", nodes, edges, options, ())


def _parsed(lines: list[str], delimiter: str | None) -> Any:
    """None unless every line is an edge."""
    try:
        graph = nx.parse_edgelist(
            lines, comments=None, delimiter=delimiter, create_using=nx.MultiDiGraph
        )
    except _FAILURES:
        return None
    whole = graph.number_of_edges() == len(lines) and all(line.endswith("}") for line in lines)
    named = all(node and not node.startswith("{") for node in graph)
    return graph if whole and named else None
