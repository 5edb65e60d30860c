"""Blocking and freeing the cells of a map during a run.

A blocked cell stays a vertex, and the arcs that need it are closed. Their weights wait in the
colony's `weights_when_open`. A cell that was a wall from the start is no vertex, so freeing it adds
one, with its arcs.
"""

import math
from collections.abc import Iterable

from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._problems.labels import Cell
from acosim._problems.maps import Map, Step

Arc = tuple[int, int]
_NO_MAP = "only the cells of a map can be blocked and freed. To close an arc, make its weight inf"


def set_blocked(colony: Colony, given: Iterable[object], blocked: bool) -> None:
    shape = colony.problem.map
    if shape is None:
        raise InputError(_NO_MAP)
    cells = list(dict.fromkeys(map(shape.cell, given)))
    colony.core.check_changeable()
    if not blocked:
        _take_down(colony, shape, [cell for cell in cells if cell not in colony.problem.labels])
    labels = colony.problem.labels
    cells = [cell for cell in cells if cell in labels]
    needs = _arcs_that_need(colony, shape, cells)
    if blocked and any(colony.core.is_scheduled(*arc) for arc in needs):
        raise InputError(
            "the weight schedule names a step that needs that cell; replace the schedule first"
        )
    indices = set(map(labels.index, cells))
    colony.blocked = colony.blocked | indices if blocked else colony.blocked - indices
    for arc, vertices in needs.items():
        if not colony.blocked.isdisjoint(vertices):
            colony.weights_when_open.setdefault(arc, colony.core.weight(*arc) or 0)
            colony.core.set_weight(*arc, math.inf)
        elif arc in colony.weights_when_open:
            colony.core.set_weight(*arc, colony.weights_when_open.pop(arc))


def _take_down(colony: Colony, shape: Map, walls: list[Cell]) -> None:
    for cell in walls:
        colony.add_vertex(cell)
        colony.problem.given.positions[cell] = cell
    for step, (tail, head) in _steps_that_need(colony, shape, walls).items():
        if tail != 0 and not colony.core.has_arc(tail, head):
            colony.add_arc(tail, head, step.length)
    if walls:
        colony.aim()


def _steps_that_need(colony: Colony, shape: Map, cells: list[Cell]) -> dict[Step, Arc]:
    """Those that no wall prevents, each with the indices of its ends."""
    labels = colony.problem.labels
    return {
        step: (labels.index(step.tail), labels.index(step.head))
        for cell in cells
        for step in shape.steps_that_need(cell)
        if all(needed in labels for needed in step.needs)
    }


def _arcs_that_need(colony: Colony, shape: Map, cells: list[Cell]) -> dict[Arc, list[int]]:
    """Each with all the vertices that it needs."""
    labels = colony.problem.labels
    indices = set(map(labels.index, cells))
    needs = {arc: list(arc) for arc in sorted(colony.added_to_map) if not indices.isdisjoint(arc)}
    for step, arc in _steps_that_need(colony, shape, cells).items():
        needs[arc] = [labels.index(cell) for cell in step.needs]
    return {arc: vertices for arc, vertices in needs.items() if colony.core.has_arc(*arc)}
