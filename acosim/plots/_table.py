"""The picture of a problem that has no places: its trails as a table, with a solution marked."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from acosim._base import display
from acosim._colony.simulation import Simulation, colony_of
from acosim.plots._style import ORANGE


def draw_solution(axes: Axes, problem: Any, solution: Sequence[int]) -> None:
    """Marks the column that the solution chose at each step."""
    rows, columns = problem.shape
    size = max(2.5, min(7, 200 / max(rows, columns)))
    axes.plot(solution, problem.rows_of(solution), "o", color=ORANGE, ms=size, mew=0, label="best")
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set(ylabel=problem.row, xlabel=problem.column)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def draw_colony(axes: Axes, simulation: Simulation) -> None:
    colony, tau = colony_of(simulation), simulation.pheromones
    strengths: NDArray[Any] = tau
    if colony.settings.traits.exponential:
        strengths = np.exp(tau - tau.max(axis=1, keepdims=True))
    totals = strengths.sum(axis=1, keepdims=True)
    image = axes.imshow(strengths / np.where(totals > 0, totals, 1), "Blues", vmin=0, aspect="auto")
    axes.figure.colorbar(image, ax=axes, label="share of the row's pheromone")
    solution, name = list(colony.solution()), colony.problem.solution
    draw_solution(axes, colony.problem, solution)
    found = f"best {name} (orange) costs {display.number(colony.cost(), 10)}"
    caption = found if np.isfinite(colony.cost()) else f"no {name} yet"
    axes.set_title(f"Iteration {simulation.iteration:,}: {caption}")
