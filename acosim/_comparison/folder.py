"""A comparison's folder: its manifest, and the results beside its sweeps."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from acosim._base import checks, display
from acosim._base.errors import InputError
from acosim._base.files import writing
from acosim._comparison import pictures
from acosim._comparison.result import Comparison
from acosim._comparison.traces import Traces

FORMAT_VERSION = 1
_MANIFEST = "comparison.json"
_OUTPUTS = """
    ioh runs summary.csv runs.csv tests.csv ranks.csv summary.md summary.tex convergence.png
    boxes.png
""".split()  # noqa: SIM905


def _stored(folder: Path) -> dict[str, Any]:
    path = folder / _MANIFEST
    try:
        manifest = json.loads(path.read_text(encoding="utf-8"))
        if manifest["format_version"] <= FORMAT_VERSION:
            return {"seed": int(manifest["seed"])} | dict(manifest["terms"])
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path}: this is not the manifest of a comparison") from None
    raise InputError(f"{folder} was written by a later acosim; upgrade to open it")


def claim(folder: Path, seed: int | None, terms: Mapping[str, Any]) -> int:
    """Makes it a comparison's, and returns that one's seed. All its runs are on the same terms."""
    terms = json.loads(json.dumps(terms, default=str))
    if (folder / _MANIFEST).exists():
        stored = _stored(folder)
        seed = stored["seed"] if seed is None else seed
        wanted = {"seed": seed} | terms
        different = [name for name in stored | wanted if stored.get(name) != wanted.get(name)]
        # Until there is a summary, each sweep checks its own terms.
        if different and (folder / "summary.csv").exists():
            name = different[0]
            raise InputError(
                f"{folder} holds a comparison with a different {name}"
                f" ({json.dumps(stored.get(name))}); choose another folder"
            )
    elif taken := [name for name in _OUTPUTS if (folder / name).exists()]:
        raise InputError(
            f"{folder} already has a {taken[0]} that no comparison wrote; choose another folder"
        )
    seed = checks.seed(seed)
    folder.mkdir(parents=True, exist_ok=True)
    with writing(folder / _MANIFEST) as file:
        json.dump({"format_version": FORMAT_VERSION, "seed": seed, "terms": terms}, file)
    return seed


def write_results(folder: Path, comparison: Comparison, traces: Traces, unit: str) -> None:
    ranks = [{"algorithm": name, "mean_rank": rank} for name, rank in comparison.ranks.items()]
    tables = {"summary": comparison.summary, "runs": comparison.runs, "tests": comparison.tests}
    for name, rows in (tables | {"ranks": ranks}).items():
        with writing(folder / f"{name}.csv") as file:
            file.writelines(map(display.csv_line, [*rows[:1], *(row.values() for row in rows)]))
    for suffix, text in (("md", comparison.markdown()), ("tex", comparison.latex())):
        with writing(folder / f"summary.{suffix}") as file:
            file.write(text)
    pictures.convergence(folder / "convergence.png", comparison, traces, unit)
    pictures.boxes(folder / "boxes.png", comparison)
