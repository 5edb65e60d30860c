"""Blocking and freeing the cells of a map during a run.

A blocked cell stays a vertex, and the steps that need it are closed. A cell that was a wall from
the start is no vertex, so freeing it adds one, with its arcs.
"""

import math
from collections.abc import Iterable

from acosim._base.errors import InputError
from acosim._colony.colony import Colony
from acosim._problems.labels import Cell
from acosim._problems.maps import Map

_NO_MAP = "only the cells of a map can be blocked and freed. To close an arc, make its weight inf"


def set_blocked(colony: Colony, given: Iterable[object], blocked: bool) -> None:
    shape = colony.problem.map
    if shape is None:
        raise InputError(_NO_MAP)
    cells = [shape.cell(each) for each in given]
    colony.core.check_changeable()
    walls = [cell for cell in dict.fromkeys(cells) if cell not in colony.problem.labels]
    for cell in walls * (not blocked):
        colony.add_vertex(cell)
    indices = {colony.problem.labels.index(c) for c in cells if c in colony.problem.labels}
    colony.blocked = colony.blocked | indices if blocked else colony.blocked - indices
    for cell in cells:
        _renew_steps(colony, shape, cell)
    if walls and not blocked:
        colony.problem.given.positions.update(zip(walls, walls, strict=True))
        colony.aim()


def _renew_steps(colony: Colony, shape: Map, cell: Cell) -> None:
    """A step that opens again gets back the weight that it had."""
    labels, core = colony.problem.labels, colony.core
    for step in shape.steps_that_need(cell):
        if not all(each in labels for each in step.needs):
            continue
        arc = labels.index(step.tail), labels.index(step.head)
        is_open = colony.blocked.isdisjoint(map(labels.index, step.needs))
        weight = core.weight(*arc)
        if weight is None:
            if is_open and arc[0] != 0:
                colony.add_arc(*arc, colony.weights_when_open.pop(arc, step.length))
        elif is_open:
            core.set_weight(*arc, colony.weights_when_open.pop(arc, weight))
        else:
            colony.weights_when_open.setdefault(arc, weight)
            core.set_weight(*arc, math.inf)
