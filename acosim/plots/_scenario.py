"""A scenario as a picture of its end, as an animation, or as a page that replays it."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from acosim._base.files import PathLike, replacing
from acosim._colony.simulation import Simulation, colony_of
from acosim._problems.kinds import Instance, problem_for
from acosim.plots import _layout, _style, _table
from acosim.plots._colony import draw, figure_size
from acosim.plots._film import Film, Subject, most_on_map, watched
from acosim.plots._replay import replay
from acosim.plots._snapshot import Snapshot, has_places, snapshot

_MOST_FRAMES = 120
_FRAME_MILLISECONDS = 120


def draw_scenario(
    path: PathLike,
    script: Subject,
    graph: Instance | PathLike | None = None,
    *,
    every: int | None = None,
    title: str | None = None,
    **options: Any,
) -> None:
    """Runs a scenario and saves a picture of its colony, as `aco draw` does.

    Args:
        path: The file to write. A .gif animates the run, and a .html is the page of `replay`.
            A .png, .pdf, .svg, .eps or .jpg shows the end of the run.
        script: The Lua scenario. With None, nothing changes during the run, and a limit such as
            `iterations` must end it. It may also be a function, as for `run_script`, or a
            `Simulation`, which then runs on for that many `iterations`.
        graph: A `Graph`, a `Tsp`, a `Vrp` or the path of a file. Leave it out if the script makes
            its own.
        every: The number of iterations from one frame to the next. By default a .gif has
            at most 120 frames.
        title: What the page calls the run. The default is the name of the script, or else of the
            problem.
        **options: The keywords of `run_script`, such as `seed`, `algorithm` and `iterations`.

    Example:
        ```python
        import acosim

        graph = acosim.bundled("graphs/germany50.wf")
        acosim.plots.draw_scenario("colony.png", None, graph, iterations=100, seed=1)
        ```
    """
    path = Path(path)
    _style.check_format(path, (*_style.FORMATS, ".gif", ".html"))
    if path.suffix.lower() == ".html":
        replay(script, graph, every=every, title=title, **options).save(path)
    elif path.suffix.lower() == ".gif":
        film = Film(snapshot, _MOST_FRAMES if every is None else 10 * _MOST_FRAMES)

        def watch(simulation: Simulation) -> None:
            film.most = min(film.most, most_on_map(colony_of(simulation).problem))
            film.offer(simulation)

        _animate(path, film.ending_with(watched(script, graph, watch, every, options)))
    else:
        last = watched(script, graph, None, None, options)
        if not has_places(problem_for(last.problem)):
            with _style.saving(path, size=(6.5, 5.5)) as (axes,):
                _table.draw_colony(axes, last)
            return
        points, state = _layout.positions(last.problem), snapshot(last)
        with _style.saving(path, size=figure_size(state, points)) as (axes,):
            draw(axes, state, points)


def _animate(path: Path, frames: list[Snapshot]) -> None:
    places, images = _layout.over_time([frame.problem for frame in frames]), []
    with _style.styled():
        figure = Figure(figsize=figure_size(frames[-1], places[-1]), dpi=90)
        canvas: Any = FigureCanvasAgg(figure)
        margin = 0.5 / figure.get_figheight()  # fixed, so that nothing moves as the legend changes
        axes = figure.add_axes((0.01, margin, 0.98, 1 - 1.7 * margin))
        for frame, points in zip(frames, places, strict=True):
            axes.clear()
            draw(axes, frame, points)
            canvas.draw()
            image = Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB")
            if frame.fleet:  # the usual method would merge the colours of thin routes
                images.append(image.quantize(256, Image.Quantize.FASTOCTREE))
            else:
                images.append(image.quantize(64))
    durations = [_FRAME_MILLISECONDS] * (len(images) - 1) + [2000]
    with replacing(path) as scratch:
        images[0].save(
            scratch, "GIF", save_all=True, append_images=images[1:], duration=durations, loop=0
        )
