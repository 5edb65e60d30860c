"""The runs in the format of IOHprofiler, which IOHanalyzer and iohinspector read."""

import itertools
import json
import math
import shutil
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from acosim._base import display
from acosim._base.files import writing
from acosim._comparison.entrants import file_name
from acosim._comparison.traces import Trace, Traces

_FORMAT = "0.3.15"  # the version of IOHexperimenter whose layout this is


def _periods(trace: Trace) -> Iterator[list[tuple[int, float]]]:
    """Each has the costs by evaluations since its start.

    Readers know a new run by a row for evaluation 1, so the first cost is put there too. That
    would flatter a long local search, which has no solution there instead.
    """
    starts = [0, *(change.evaluations for change in trace.changes)]
    costs: list[dict[int, float]] = [{}]
    for point, following in itertools.zip_longest(trace.points, trace.points[1:]):
        if point.is_change:
            costs.append({})
        if following and following.iteration == point.iteration:
            continue  # such as the cost of a tour that a restart then dropped
        costs[-1][max(1, point.evaluations - starts[len(costs) - 1])] = point.cost
    for found, start, end in zip(costs, starts, [*starts[1:], trace.evaluations], strict=True):
        first, last = found[min(found)], found[max(found)]
        first = trace.sign * math.inf if trace.counts_local_search else first
        yield sorted(({1: first} | found | {max(1, end - start): last}).items())


def _write_function(
    folder: Path, algorithm: str, number: int, instance: str, size: int, traces: Sequence[Trace]
) -> None:
    stem = f"f{number}_{file_name(instance)}"
    data = f"data_{stem}/IOHprofiler_f{number}_DIM{size}.dat"
    (folder / data).parent.mkdir(parents=True)
    runs: list[dict[str, Any]] = []
    with writing(folder / data) as file:
        for trace in traces:
            for period, rows in enumerate(_periods(trace), 1):
                file.write("evaluations raw_y\n")
                file.writelines(f"{count} {display.exact(float(cost))}\n" for count, cost in rows)
                count, cost = min(rows, key=lambda row: traces[0].sign * row[1])
                finite = float(max(-1e308, min(cost, 1e308)))  # JSON has no inf
                best = {"evals": count, "y": finite, "x": []}
                runs.append({"instance": period, "evals": rows[-1][0], "best": best})
    description = {
        "version": _FORMAT,
        "suite": "acosim",
        "function_id": number,
        "function_name": instance,
        "maximization": traces[0].sign < 0,
        "algorithm": {"name": algorithm, "info": "acosim"},
        "attributes": ["evaluations", "raw_y"],
        "scenarios": [{"dimension": size, "path": data, "runs": runs}],
    }
    with writing(folder / f"IOHprofiler_{stem}.json") as file:
        json.dump(description, file)


def export(folder: Path, traces: Traces, sizes: Mapping[str, int]) -> None:
    """In place of an earlier export."""
    if folder.exists():
        shutil.rmtree(folder)
    for number, (instance, by_name) in enumerate(traces.items(), 1):
        for name, each in by_name.items():
            _write_function(folder / file_name(name), name, number, instance, sizes[instance], each)
