"""Graphs whose nodes and edges carry named attributes: GraphML, GML and NetworkX's edge lists."""

import contextlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from acosim._base import limits
from acosim._base.errors import InputError
from acosim._base.spelling import option, passed
from acosim._formats import names, weights
from acosim._formats.numbers import is_quantity
from acosim._formats.options import Options
from acosim._formats.reading import Reading, hint, not_used
from acosim._problems.labels import Labels
from acosim._problems.network import from_arcs, positions

Attributes = Mapping[str, Any]
OPTIONS = ("weight", "unweighted", "directed", "name")


class Edge(NamedTuple):
    tail: Any
    head: Any
    directed: bool
    attributes: Attributes


def reading(
    kind: str,
    nodes: Mapping[Any, Attributes],
    edges: list[Edge],
    options: Options,
    usual: Sequence[str],
) -> Reading:
    """Of the `usual` attributes, the first that each node has for itself replaces their ids."""
    limits.require(len(nodes), limits.VERTICES, "vertices")
    limits.require(len(edges), limits.ARCS, "arcs")
    found, with_numbers = _attributes(edges)
    weight = _weight(found, with_numbers, options)
    arcs = [(edge.tail, edge.head, _weight_of(edge, weight)) for edge in edges]
    two_way = [
        (head, tail, value)
        for (tail, head, value), edge in zip(arcs, edges, strict=True)
        if not (edge.directed or options.directed)
    ]
    network = from_arcs(arcs + two_way, nodes)
    network = replace(network, positions=positions(nodes.items()))
    in_order = [nodes.get(node, {}) for node in network.names]
    labels, naming = _names(in_order, network.names, options, usual)
    advice = ""
    if not (naming or options.name):
        for name in (name for name in usual if any(name in node for node in in_order)):
            advice = f"Nodes go by their ids, unless every node has a {name} of its own."
    details = [
        "unweighted" if weight is None else f"weight {weight}",
        naming and f"names from {naming}",
        not_used(name for name in found if name != weight),
    ]
    return Reading(network.renamed(labels), kind, details, len(two_way), advice)


def _number(value: Any) -> Any:
    with contextlib.suppress(ValueError):  # OSMnx stores every value as text
        return float(value) if isinstance(value, str) else value
    return value


def _attributes(edges: list[Edge]) -> tuple[list[str], list[str]]:
    """The names of all, and of those whose values are mostly numbers."""
    balance: dict[str, int] = {}  # of numbers over other values
    for edge in edges:
        for name, value in edge.attributes.items():
            numeric = type(_number(value)) in (int, float) or (
                isinstance(value, str) and is_quantity(value)
            )
            balance[name] = balance.get(name, 0) + (1 if numeric else -1)
    return list(map(str, balance)), [str(name) for name, count in balance.items() if count >= 0]


def _weight(found: list[str], with_numbers: list[str], options: Options) -> str | None:
    if options.weight is None:
        usual = "weight", "length"
        return None if options.unweighted else weights.likeliest(found, with_numbers, usual)
    if found and options.weight not in found:
        raise InputError(
            f"no edge has an attribute {options.weight!r}{hint(options.weight, found)}"
        )
    return options.weight


def _weight_of(edge: Edge, weight: str | None) -> Any:
    if weight is None:
        return 1
    if weight not in edge.attributes:
        raise InputError(
            f"edge ({edge.tail!r}, {edge.head!r}) has no attribute {weight!r}; choose another with"
            f" {option('weight')}, or pass {passed(unweighted=True)}"
        )
    return _number(edge.attributes[weight])


def _names(
    nodes: list[Attributes], ids: Any, options: Options, usual: Sequence[str]
) -> tuple[list[Any], str]:
    """A usual attribute gives way to the ids if it fails, or if the user speaks of those."""
    by_id = names.typed([str(node) for node in ids]), ""
    if options.name == "none":
        return by_id
    found = []
    for naming in [options.name] if options.name else usual:
        given = [str(node.get(naming, "")) for node in nodes]
        labels = names.typed(given)
        if "" not in given and len(set(labels)) == len(labels):
            found.append((labels, naming))
    if options.name and not found:
        raise InputError(f"{option('name')}: not every node has a {options.name!r} of its own")
    choices = found if options.name else [*found, by_id]
    return next((choice for choice in choices if _has_all(choice[0], options)), choices[0])


def _has_all(labels: list[Any], options: Options) -> bool:
    known = Labels(labels)
    return all(end in known for end in options.ends)
