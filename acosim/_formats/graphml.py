"""GraphML. NetworkX writes it, but its reader drops nested graphs and refuses mixed ones."""

import re
from collections.abc import Iterator
from typing import Any, TextIO
from xml.etree.ElementTree import Element, ParseError, fromstring

from acosim._base.errors import InputError
from acosim._formats import attributes
from acosim._formats.options import Options
from acosim._formats.reading import Reading
from acosim._formats.text import LineError, line_at
from acosim._problems.network import Network, to_networkx

_TRUTH = {"true": True, "1": True, "false": False, "0": False}


def read(text: str, options: Options) -> Reading:
    options.require_only(attributes.OPTIONS, "graphml")
    root = _parse(text)
    graphs = root.findall("{*}graph")
    if len(graphs) != 1:
        raise InputError(f"the file holds {len(graphs)} graphs; save the one to read by itself")
    if root.find(".//{*}hyperedge") is not None:
        raise InputError("GraphML's hyperedges are not supported")
    keys = _Keys(root)
    nodes = {
        _required(node, "id"): keys.of(node, "node") | _drawn(node)
        for node in root.iterfind(".//{*}node")
    }
    # igraph and yEd only number their nodes, and keep the names apart.
    numbered = all(re.fullmatch(r"n\d+(::n\d+)*", node) for node in nodes)
    naming = ("name", "label") if numbered else ()
    edges = list(_edges(graphs[0], keys))
    return attributes.reading("GraphML", nodes, edges, options, naming)


def _parse(text: str) -> Element:
    if "<!ENTITY" in text:
        raise LineError(line_at(text, text.index("<!ENTITY")), "XML entities are not supported")
    blank_lines = line_at(text, len(text) - len(text.lstrip())) - 1
    try:
        return fromstring(text.lstrip())
    except ParseError as error:
        cause = str(error).rpartition(": line")[0]
        raise LineError(error.position[0] + blank_lines, f"bad XML: {cause}") from None
    except ValueError as error:
        raise InputError(f"bad XML: {error}") from None


def _required(element: Element, name: str) -> str:
    if (value := element.get(name)) is None:
        raise InputError("bad GraphML: a node has no id, or an edge no source or target")
    return value


class _Keys:
    """The declared attributes. One without `for` is for all elements."""

    def __init__(self, root: Element) -> None:
        self._keys = {key.get("id"): key for key in root.findall("{*}key")}
        self._defaults = {
            domain: {
                _name(key): _value(key, default)
                for key in self._keys.values()
                if key.get("for", "all") in (domain, "all")
                for default in key.findall("{*}default")
            }
            for domain in ("node", "edge")
        }

    def of(self, element: Element, domain: str) -> dict[str, Any]:
        values = dict(self._defaults[domain])
        for data in element.iterfind("{*}data"):
            if (key := self._keys.get(data.get("key"))) is None:
                raise InputError(f"bad GraphML: no key is declared as {data.get('key')!r}")
            values[_name(key)] = _value(key, data)
            if (label := data.find(".//{*}EdgeLabel")) is not None:  # where yEd's users put weights
                values["label"] = (label.text or "").strip()
            texts = (" ".join((n.text or "").split()) for n in data.iterfind(".//{*}NodeLabel"))
            if text := next(filter(None, texts), ""):
                values["label"] = text
        return {name: value for name, value in values.items() if value != ""}


def _name(key: Element) -> str:
    return key.get("attr.name") or key.get("id") or ""


def _value(key: Element, element: Element) -> Any:
    text = (element.text or "").strip()
    return _TRUTH.get(text.lower(), text) if key.get("attr.type") == "boolean" else text


def _drawn(node: Element) -> dict[str, Any]:
    """Where yEd has put it."""
    geometry = node.find("{*}data//{*}Geometry")
    return {} if geometry is None else {"x": geometry.get("x"), "y": geometry.get("y")}


def _edges(top: Element, keys: _Keys) -> Iterator[attributes.Edge]:
    """Those of nested graphs too, each of which may have its own default direction."""
    pending = [(top, "undirected")]
    while pending:
        graph, outer = pending.pop()
        default = graph.get("edgedefault", outer)
        if default not in ("directed", "undirected"):
            raise InputError(f"bad GraphML: edgedefault is {default[:40]!r}")
        pending += [(nested, default) for nested in graph.iterfind("*/{*}graph")]
        for edge in graph.iterfind("{*}edge"):
            directed = _TRUTH.get(edge.get("directed", str(default == "directed")).lower())
            if directed is None:
                raise InputError("bad GraphML: an edge's directed must be true or false")
            ends = _required(edge, "source"), _required(edge, "target")
            yield attributes.Edge(*ends, directed, keys.of(edge, "edge"))


def write(network: Network, file: TextIO) -> None:
    import networkx as nx

    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.writelines(f"{line}\n" for line in nx.generate_graphml(to_networkx(network)))
