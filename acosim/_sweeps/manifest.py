"""manifest.json: what a sweep's folder holds, and whether a new sweep may add to it."""

import hashlib
import json
from pathlib import Path
from typing import Any

from acosim._errors import InputError
from acosim._files import writing
from acosim._graph import Graph
from acosim._lua.scenario import Value
from acosim._sweeps.job import Job, file_hash
from acosim._tsp import Tsp
from acosim._version import __version__

FORMAT_VERSION = 1
NAME = "manifest.json"
Manifest = dict[str, Any]


def order(value: Value) -> tuple[bool, Any]:
    """Sorts numbers by value, and then text."""
    return isinstance(value, str), value


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


def _problem_hash(problem: Graph | Tsp) -> str:
    """Of the content, so that the same graph in another format or encoding is the same."""
    labels = repr(list(problem.labels)).encode()
    if isinstance(problem, Graph):
        return _digest(labels, *(column.tobytes() for column in problem._core.columns()))
    shape = problem.metric, problem.symmetric, problem.closed, problem.start, problem.end
    return _digest(labels, repr(shape).encode(), problem._values.tobytes())


def describe(job: Job, grid: dict[str, list[Value]], runs: int) -> Manifest:
    options = job.options._asdict() | dict(job.options.settings) | {"args": list(job.options.args)}
    del options["settings"]
    if job.options.engine == "fast":  # whose output does not depend on them
        del options["threads"]
    sources = [job.script.source, *(source for _, source in sorted(job.script.modules.items()))]
    return {
        "format_version": FORMAT_VERSION,
        "acosim_version": __version__,
        "script": job.script.path,
        "script_sha256": _digest(*(source.encode() for source in sources)),
        "graph": job.graph_name or None,
        "graph_sha256": job.problem and _problem_hash(job.problem),
        "loaded_files": {},
        "options": json.loads(json.dumps(options, default=str)),
        "parameters": grid,
        "runs": runs,
        "seed": job.seed,
    }


def load(folder: Path) -> Manifest | None:
    path = folder / NAME
    if not path.exists():
        return None
    try:
        manifest: Manifest = json.loads(path.read_text(encoding="utf-8"))
        if manifest["format_version"] > FORMAT_VERSION:
            raise InputError(f"{folder} was written by a later acosim; upgrade to open it")
        kinds = {
            "seed": int,
            "runs": int,
            "parameters": dict,
            "options": dict,
            "loaded_files": dict,
        }
        if not all(isinstance(manifest[key], kind) for key, kind in kinds.items()):
            raise TypeError
    except InputError:
        raise
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path}: this is not the manifest of a sweep") from None
    return manifest


def save(folder: Path, manifest: Manifest) -> None:
    with writing(folder / NAME) as file:
        file.write(json.dumps(manifest, indent=2) + "\n")


def _difference(old: Manifest, new: Manifest) -> str | None:
    for key, what in (("script_sha256", "script"), ("graph_sha256", "graph")):
        if old.get(key) != new[key]:
            return f"a different {what}"
    if old["seed"] != new["seed"]:
        return f"seed {old['seed']}"
    if old["parameters"].keys() != new["parameters"].keys():
        return f"the parameters {', '.join(old['parameters']) or '(none)'}"
    for name in old["options"] | new["options"]:
        if old["options"].get(name) != new["options"].get(name):
            return f"a different {name} ({json.dumps(old['options'].get(name))})"
    for path, digest in old["loaded_files"].items():
        if Path(path).is_file() and file_hash(Path(path)) != digest:
            return f"a different {path}"
    return None


def merged(folder: Path, old: Manifest, new: Manifest) -> Manifest:
    """The manifest for both sweeps, if their runs can stand in one table."""
    if difference := _difference(old, new):
        raise InputError(f"{folder} holds a sweep with {difference}; choose another folder")
    parameters = {
        name: sorted({*values, *new["parameters"][name]}, key=order)
        for name, values in old["parameters"].items()
    }
    return old | {"parameters": parameters, "runs": max(old["runs"], new["runs"])}
