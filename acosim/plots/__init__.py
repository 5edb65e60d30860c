"""Pictures of colonies, results and sweeps.

Most of these functions draw on the matplotlib axes that you give them. `draw_scenario` and `replay`
run a scenario, and make a file or a web page of it.
"""

from acosim.plots._colony import colony
from acosim.plots._replay import Replay, replay
from acosim.plots._scenario import draw_scenario
from acosim.plots._solution import convergence, routes, tour
from acosim.plots._sweep import heat_map, means

__all__ = [
    "Replay",
    "colony",
    "convergence",
    "draw_scenario",
    "heat_map",
    "means",
    "replay",
    "routes",
    "tour",
]
