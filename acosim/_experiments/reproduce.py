"""Running experiments by name, and reporting on them."""

from collections.abc import Callable, Iterable
from pathlib import Path

from acosim._base import checks
from acosim._base.errors import InputError
from acosim._base.files import PathLike, writing
from acosim._base.spelling import option
from acosim._experiments import (
    ants,
    bounds,
    ceas,
    comparisons,
    dynamic,
    eigenant,
    entropy,
    flights,
    ladder,
    oscillation,
    recovery,
    sharing,
    tracking,
    waves,
)
from acosim._experiments.lab import SIZES, Lab, find_instance
from acosim._experiments.report import LEGEND, Section, markdown

PAPERS: dict[str, dict[str, Callable[[Lab], Section]]] = {
    "thesis": {
        "figure6": recovery.figure6,
        "figure7": tracking.figure7,
        "figure8": ladder.figure8,
        "figure9": ladder.figure9,
        "figure10": ladder.figure10,
        "figure11": ladder.figure11,
        "shortcut": recovery.shortcut,
        "iteration-best": recovery.iteration_best,
        "triangles": tracking.triangles,
        "waves": ladder.waves,
    },
    "theorems": {
        "source-alone": bounds.source_alone,
        "lemmas": bounds.lemmas,
        "recovery-bounds": bounds.recovery,
        "many-ants": ants.many,
        "forgetting": ants.forgetting,
        "free-pheromone": oscillation.free_pheromone,
        "slow-evaporation": tracking.slow_evaporation,
        "ladder-periods": waves.periods,
    },
    "outlook": {
        "few-ants": oscillation.few_ants,
        "many-functions": oscillation.many_functions,
        "other-weights": waves.other_weights,
        "sharing-recovery": sharing.recovery,
        "sharing-ladder": waves.with_sharing,
        "sharing-roads": sharing.roads,
        "flights": flights.by_midnight,
    },
    "ceas": {
        "ceas-figure4": ceas.figure4,
        "ceas-figure6": ceas.figure6,
        "ceas-figure7": ceas.figure7,
        "ceas-failure": ceas.failure,
    },
    "eigenant": {
        "eigenant-maps": eigenant.maps,
        "saco": eigenant.saco,
        "two-paths": eigenant.two_paths,
    },
    "entropy-acs": {
        "entropy-table1": entropy.table1,
        "entropy-table2": entropy.table2,
        "entropy-tables": entropy.tables4to10,
        "entropy-floor": entropy.floor,
    },
    "cross-entropy": {"rules": comparisons.rules},
    "comparison": {"network": comparisons.network},
    "dynamic-tsp": {"dynamic-weights": dynamic.weights, "dynamic-cities": dynamic.cities},
}
_EXPERIMENTS = {name: run for experiments in PAPERS.values() for name, run in experiments.items()}
_INSTANCES: dict[str, Iterable[str]] = {
    "ceas-figure7": ["fri26"],
    "entropy-table1": entropy.TABLE_1,
    "entropy-table2": ["kroA100"],
    "entropy-tables": entropy.TABLES,
    "entropy-floor": entropy.TABLES,
    "rules": comparisons.INSTANCES,
    "dynamic-weights": [dynamic.INSTANCE],
    "dynamic-cities": [dynamic.INSTANCE],
}
_AUTHORS = {
    **dict.fromkeys(("thesis", "theorems", "outlook"), "Lissovoi 2012"),
    "ceas": "Paquereau and Helvik 2009",
    "eigenant": "Mahrueyan and Bhaya 2018",
    "entropy-acs": "Kumar 2011",
    "cross-entropy": "Dorigo et al. 2002",
}
_CITED = {name: authors for paper, authors in _AUTHORS.items() for name in PAPERS[paper]}


def reproduce(
    name: str,
    output: PathLike,
    *,
    size: str = "standard",
    tsplib: PathLike | None = None,
    roads: PathLike | None = None,
    seed: int = 1,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[float, float | None, str], object] | None = None,
) -> str:
    """Reruns experiments from the papers and judges their claims, as `aco reproduce` does.

    Args:
        name: An experiment such as "figure6", a paper such as "thesis", or "all". `aco reproduce
            --help` lists the names.
        output: The folder for the figures and for report.md. A second call with the same folder
            does only the runs that are missing.
        size: "quick" does fewer runs than "standard". "full" uses the budgets of the papers, which
            can take hours.
        tsplib: The folder with the TSPLIB files that the experiments on tours need.
        roads: The file of a road network for "sharing-roads". The default is a grid of streets.
        seed: The seed from which each run gets its own.
        jobs: The number of runs to do at the same time. The default is one for each core.
        scheduler: The address of a Dask scheduler, to do the runs on its cluster.
        progress: A function that gets the number of finished runs, the number of all runs and a
            line of text. The numbers are those of the current sweep.

    Returns:
        The report, as Markdown.
    """
    names, folder = _select(name), None if tsplib is None else Path(tsplib)
    _check_instances(names, folder)
    if roads is not None and not Path(roads).is_file():
        raise InputError(f"{roads}: No such file")
    workers = {"jobs": jobs, "scheduler": scheduler}
    lab = Lab(
        Path(output),
        checks.one_of(size, "size", SIZES),
        folder,
        checks.seed(seed),
        workers,
        progress,
        None if roads is None else Path(roads),
    )
    lab.output.mkdir(parents=True, exist_ok=True)
    lab.keep_earlier_report()
    lines = [f"# {name}: {size} size, seed {lab.seed}", "", LEGEND, ""]
    for experiment in names:
        lines += markdown(_EXPERIMENTS[experiment](lab), _CITED.get(experiment, ""))
    report = "\n".join(lines)
    with writing(lab.output / "report.md") as file:
        file.write(report)
    return report


def _select(name: str) -> list[str]:
    if name == "all":
        return list(_EXPERIMENTS)
    if name in PAPERS or name in _EXPERIMENTS:
        return list(PAPERS.get(name, [name]))
    hint = (
        checks.suggestion(name, [*PAPERS, *_EXPERIMENTS]) or f"; the papers are {', '.join(PAPERS)}"
    )
    raise InputError(f"no experiment or paper is called {name!r}{hint}")


def _check_instances(names: list[str], folder: Path | None) -> None:
    needed = dict.fromkeys(instance for name in names for instance in _INSTANCES.get(name, ()))
    if missing := ", ".join(f"{name}.tsp" for name in needed if not find_instance(folder, name)):
        if folder is None:
            raise InputError(
                f"this needs TSPLIB's {missing}; name their folder with {option('tsplib')}"
            )
        raise InputError(f"{folder} lacks TSPLIB's {missing}")
