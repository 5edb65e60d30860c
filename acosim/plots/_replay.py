"""A run as one web page. replay.js says how its data is laid out."""

import base64
import gzip
import html
import json
import math
import os
import string
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._colony.colony import Colony
from acosim._colony.simulation import Simulation, colony_of
from acosim._problems.kinds import Instance
from acosim._problems.problem import Problem
from acosim.plots import _ants, _grid, _layout, _map
from acosim.plots._corners import Corners
from acosim.plots._film import Film, Subject, most_on_map, watched
from acosim.plots._fleet import Fleet
from acosim.plots._snapshot import Snapshot, keepers, snapshot

MOST_BYTES = 8_000_000  # of a page, unless its first and last frames alone take more
_MOST_FRAMES, _MOST_POINTS, _MOST_MARKS = 400, 2000, 500
_MOST_NUMBERS = 1_500_000  # arcs and vertices, over all frames
_MOST_TRACED = 3000  # beyond so many vertices, only the source's path is kept
_PROGRAMS = ("ants.js", "flights.js", "grid.js", "fleet.js", "replay.js")


@dataclass(frozen=True, repr=False)
class Replay:
    """The web page that `replay` makes. It needs no network, and shows itself in a notebook.

    Attributes:
        html: The whole text of the page.
    """

    __module__ = "acosim.plots"

    html: str

    def save(self, path: PathLike) -> None:
        """Writes the page to a file, which a browser can open.

        Args:
            path: The file to write, such as "run.html".
        """
        with writing(path) as file:
            file.write(self.html)

    def _repr_html_(self) -> str:
        settings = 'sandbox="allow-scripts" style="width: 100%; height: 720px; border: 0"'
        return f'<iframe {settings} srcdoc="{html.escape(self.html)}"></iframe>'

    def __repr__(self) -> str:
        return f"<Replay of {len(self.html):,} bytes>"


class _Frame(NamedTuple):
    state: Snapshot
    costs: list[float | None]  # by vertex
    paths: list[bytes]  # likewise, packed
    walks: list[bytes]  # of the ants that are shown, packed
    choices: _ants.Choices
    ants: dict[str, Any]  # what the page needs to describe the ants, or to draw a sample


def _about_ants(colony: Colony) -> dict[str, Any]:
    parameters, hooks = colony.settings.parameters, colony.settings.entry.hooks
    if colony.is_lambda_mmas:
        return {
            "isSample": True,
            "fromAll": colony.keeps_all_paths,
            "perVertex": parameters["ants"],
            "join": parameters["sharing"] == "joins",
        }
    if parameters.get("interval"):
        return {"flights": _ants.flights(colony)}
    return {
        "sent": colony.core.count_walks(),
        "improved": parameters.get("local_search", "none") != "none" or "improve" in hooks,
        "userChooses": "choose" in hooks,
        "straightened": colony.settings.traits.revisits and colony.problem.has_source,
        "focused": bool(parameters.get("focus")),
        "retreats": parameters.get("dead_ends") == "retreat",
    }


def _frame(simulation: Simulation) -> _Frame:
    colony, state = colony_of(simulation), snapshot(simulation)
    ants = _about_ants(colony)
    walks = [] if "flights" in ants else _ants.walks(colony)
    if state.grid and state.grid.is_large:
        return _Frame(state, [], [], walks, _ants.NO_CHOICES, ants)
    size = 0 if state.is_tour else colony.problem.size
    costs: list[float | None] = [None] * size
    paths = [b""] * size
    for v in keepers(colony):
        costs[v] = colony.core.cost(v)
        if size <= _MOST_TRACED or v == state.source:
            paths[v] = colony.core.solution(v).tobytes()
    return _Frame(state, costs, paths, walks, _ants.choices(colony), ants)


def _score(simulation: Simulation) -> tuple[str, int, float | None]:
    """What the chart shows, at which iteration, and its value."""
    colony = colony_of(simulation)
    if colony.settings.source is not None or not colony.keeps_all_paths:
        return "cost", simulation.iteration, colony.cost()
    try:
        cut_off = sum(colony.core.distance(v) == math.inf for v in keepers(colony))
    except InputError:  # no distance is exact
        return "no chart, as no distance is exact", simulation.iteration, None
    return "shortest paths", simulation.iteration, colony.count_shortest() - cut_off


def _affordable_frames(problem: Problem) -> int:
    if (grid := _grid.grid_of(problem)) and grid.is_large:
        return most_on_map(problem)
    return max(2, _MOST_NUMBERS // (problem.size + min(problem.arcs, 10 * problem.size)))


class _Recorder:
    def __init__(self) -> None:
        self.frames, self.scores = Film(_frame, _MOST_FRAMES), Film(_score, _MOST_POINTS)
        self.changes = Film(lambda simulation: simulation.iteration, _MOST_MARKS)
        self._revision: int | None = None

    def watch(self, simulation: Simulation) -> None:
        colony = colony_of(simulation)
        if self._revision is None:
            self.frames.most = min(_MOST_FRAMES, _affordable_frames(colony.problem))
        elif self._revision != colony.core.revision():
            self.changes.offer(simulation)
        self._revision = colony.core.revision()
        self.frames.offer(simulation)
        self.scores.offer(simulation)


def _numbers(values: Iterable[float | None], digits: int = 7) -> tuple[float | str | None, ...]:
    """JSON has no infinity."""
    return tuple(
        v if v is None else float(f"{v:.{digits}g}") if math.isfinite(v) else str(v) for v in values
    )


def _places(state: Snapshot, corners: Corners) -> dict[str, Iterable[Any]]:
    """A map's names and points follow from its cells, whose differences take almost no room."""
    if state.grid is None:
        names = map(display.printable, state.problem.labels)
        return {"names": names, "points": corners.points.ravel().tolist()}
    cells, ground = state.grid
    return {
        "cells": np.diff(cells @ (1, ground.shape[1]), prepend=0).tolist(),
        "ground": ground.ravel().tolist(),
        "arrows": state.arrows.tolist(),
    }


def _about_grid(grid: _grid.Grid) -> dict[str, Any]:
    height, width = grid.ground.shape
    return {"width": width, "height": height, "isLarge": grid.is_large}


def _packed(frames: list[_Frame], rest: dict[str, Any]) -> str:
    pool: dict[tuple[Any, ...], int] = {}

    def pooled(values: Iterable[Any]) -> int:
        return pool.setdefault(tuple(values), len(pool))

    def each_pooled(walks: list[bytes]) -> int:
        return pooled(pooled(memoryview(walk).cast("i")) for walk in walks)

    def about_fleet(fleet: Fleet, corners: Corners) -> dict[str, Any]:
        routes = [(pooled(route), colour) for route, colour in fleet.coloured(corners.points)]
        demands = pooled(_numbers(fleet.demands, 10))
        return {"routes": pooled(routes), "demands": demands, "capacity": fleet.capacity}

    problems = [frame.state.problem for frame in frames]
    drawings = map(Corners, problems, _layout.over_time(problems))
    listed = [
        {
            "iteration": state.iteration,
            "caption": state.caption,
            "source": state.source,
            "blue": state.blue,
            "ants": ants,
            "grid": state.grid and _about_grid(state.grid),
            "fleet": state.fleet and about_fleet(state.fleet, corners),
            "lists": {
                **{name: pooled(values) for name, values in _places(state, corners).items()},
                "corners": pooled(corners.ends),
                "tails": pooled(state.tails.tolist()),
                "heads": pooled(state.heads.tolist()),
                "weights": pooled(_numbers(state.weights.tolist(), 10)),
                "pheromones": pooled(_numbers(state.pheromones.tolist())),
                "shares": pooled(state.shares.round(2).tolist()),
                "standings": pooled(state.standings.tolist()),
                "solution": pooled(state.solution),
                "costs": pooled(_numbers(costs, 10)),
                "paths": each_pooled(paths),
                "walks": each_pooled(walks),
                "choiceTails": pooled(choices.tails.tolist()),
                "choiceHeads": pooled(choices.heads.tolist()),
                "perMille": pooled((1000 * choices.probabilities).round().astype(int).tolist()),
            },
        }
        for (state, costs, paths, walks, choices, ants), corners in zip(
            frames, drawings, strict=True
        )
    ]
    text = json.dumps(rest | {"frames": listed, "pool": list(pool)}, separators=(",", ":"))
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def _name(script: Subject, graph: Instance | PathLike | None, last: Simulation) -> str:
    if isinstance(file := script or graph, str | os.PathLike):
        return Path(file).name
    if (name := str(getattr(script, "__name__", ""))).isidentifier():  # of a function
        return name
    return getattr(last.problem, "name", "") or colony_of(last).problem.counted()


def replay(
    script: Subject,
    graph: Instance | PathLike | None = None,
    *,
    every: int | None = None,
    title: str | None = None,
    **options: Any,
) -> Replay:
    """Runs a scenario, and makes a web page on which its ants walk again.

    Args:
        script: The Lua scenario. With None, nothing changes during the run, and a limit such as
            `iterations` must end it. It may also be a function, as for `run_script`, or a
            `Simulation`, which then runs on for that many `iterations`.
        graph: A `Graph`, a `Tsp`, a `Vrp` or the path of a file. Leave it out if the script makes
            its own.
        every: The number of iterations from one frame to the next. A long run is thinned
            further, to at most 400 frames and 8 MB.
        title: What the page calls the run. The default is the name of the script, or else of the
            problem.
        **options: The keywords of `run_script`, such as `seed`, `algorithm` and `iterations`.

    Returns:
        The page. Save it, or leave it as the last value of a notebook's cell.

    Example:
        ```python
        import acosim

        tsp = acosim.generate("cities", n=20, seed=1)
        page = acosim.plots.replay(None, tsp, algorithm="as", iterations=50, seed=1)
        page.save("run.html")
        ```
    """
    recorder = _Recorder()
    last = watched(script, graph, recorder.watch, every, options)
    frames, scores = recorder.frames.ending_with(last), recorder.scores.ending_with(last)
    measure = scores[-1][0]
    title = title or _name(script, graph, last)
    rest = {
        "title": display.printable(f"{title}: {last.algorithm}, seed {last.seed}"),
        "mostAnts": _ants.MOST_ANTS,
        "mostCities": _ants.MOST_CITIES,
        "mostCells": _grid.MOST_DETAILED,
        "palette": (255 * _map.PALETTE).round().astype(int).tolist(),
        "isTour": frames[-1].state.is_tour,
        "measure": measure,
        "scores": [(i, *_numbers([value], 10)) for name, i, value in scores if name == measure],
        "changes": recorder.changes.frames,
    }
    folder = Path(__file__).parent
    page = string.Template((folder / "replay.html").read_text(encoding="utf-8"))
    program = "".join((folder / name).read_text(encoding="utf-8") for name in _PROGRAMS)
    while True:
        text = page.substitute(program=program, data=_packed(frames, rest))
        if len(text) <= MOST_BYTES or len(frames) <= 2:
            return Replay(text)
        frames = [*frames[:-1:2], frames[-1]]
