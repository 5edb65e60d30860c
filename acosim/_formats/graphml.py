"""GraphML, through NetworkX."""

import warnings
from typing import Any, TextIO
from xml.etree.ElementTree import ParseError

import networkx as nx

from acosim import _network
from acosim._errors import InputError
from acosim._formats import names
from acosim._formats.options import Options
from acosim._formats.text import LineError, line_at
from acosim._network import Network


def read(text: str, options: Options) -> Network:
    if "<!ENTITY" in text:
        raise LineError(line_at(text, text.index("<!ENTITY")), "XML entities are not supported")
    blank_lines = line_at(text, len(text) - len(text.lstrip())) - 1
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about ports and untyped keys, which change no arc
            # Each edge gets a key of its own, or two with one id would become one.
            graph = nx.parse_graphml(
                text.lstrip(), edge_key_type=lambda _: object(), force_multigraph=True
            )
    except ParseError as error:
        cause = str(error).rpartition(": line")[0]
        raise LineError(error.position[0] + blank_lines, f"bad XML: {cause}") from None
    except (nx.NetworkXError, LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(f"bad GraphML: {error}") from None
    except RecursionError:
        raise InputError("bad GraphML: it is nested too deeply") from None
    if "None" in graph and '"None"' not in text and "'None'" not in text:
        raise InputError("bad GraphML: a node has no id, or an edge no source or target")
    network = _network.from_networkx(graph, options.weight or _weight_attribute(graph))
    return network.renamed(names.typed([str(name) for name in network.names]))


def _weight_attribute(graph: Any) -> str | None:
    present = set(graph.graph["edge_default"]).union(*(d for _, _, d in graph.edges(data=True)))
    by_folded = {name.casefold(): name for name in present - {"id"}}
    for name in ("weight", "length"):
        if name in by_folded:
            return str(by_folded[name])
    if len(by_folded) > 1:
        raise InputError(
            f"choose the weights with --weight: {', '.join(sorted(by_folded.values()))}"
        )
    return next(iter(by_folded.values()), None)


def write(network: Network, file: TextIO) -> None:
    file.write('<?xml version="1.0" encoding="UTF-8"?>\n')
    file.writelines(f"{line}\n" for line in nx.generate_graphml(_network.to_networkx(network)))
