"""manifest.json: what a sweep's folder holds, and whether a new sweep may add to it."""

import hashlib
import json
from pathlib import Path
from typing import Any

from acosim._base.errors import InputError
from acosim._base.files import writing
from acosim._colony.settings import replays_on_any_threads
from acosim._lua.script import Script, required
from acosim._problems.kinds import problem_for
from acosim._problems.labels import lasting_text
from acosim._sweeps.digests import old_rule_hash
from acosim._sweeps.grid import Values
from acosim._sweeps.job import Job
from acosim._sweeps.rules import code_hash
from acosim._version import __version__

FORMAT_VERSION = 2
NAME = "manifest.json"
RULES = "rules_sha256"  # with Python rules; older folders have only the option "rules"
FUNCTIONS = "functions_sha256"  # with a scenario or a problem that is written in Python
Manifest = dict[str, Any]
# Marks the sweeps of a comparison. It is the hash of a script with which version 0.3 watched them.
_COMPARISON = "64c1e7ce2d227fd815108822d682897798c886ceffd089c488b9b6ac47ea43f3"
_KINDS = {
    "seed": int,
    "runs": int,
    "parameters": dict,
    "options": dict,
    "loaded_files": dict,
    "parameters_read": list,
    "parameters_read_as_text": list,
}


def _digest(*texts: str) -> str:
    digests = (hashlib.sha256(text.encode()).digest() for text in texts)
    return hashlib.sha256(b"".join(digests)).hexdigest()


def _script_hash(script: Script) -> str:
    """With the modules that format 1 counted too.

    Packages, and what only they require, are hashed as runs load them.
    """
    plain = {name: text for name, text in script.modules.items() if not _is_package(script, name)}
    counted = required(script.source, plain.get)
    return _digest(script.source, *(counted[name] for name in sorted(counted)))


def _is_package(script: Script, name: str) -> bool:
    return script.module_path(name).name == "init.lua" and not name.endswith("init")


def describe(job: Job, values: Values, runs: int) -> Manifest:
    options = job.options._asdict() | dict(job.options.settings) | {"args": list(job.options.args)}
    del options["settings"], options["rules"], options["rule_files"], options["given"]
    if options["evaluations"] is None:  # as in folders from before there was such an option
        del options["evaluations"]
    options |= {f"parameter {name}": value for name, value in job.fixed.items()}
    rules, files = job.options.rules, [*map(_script_hash, job.options.rule_files)]
    hashes = [*[_COMPARISON] * job.for_comparison, *files, *sorted(map(old_rule_hash, rules))]
    if hashes:
        options["rules"] = _digest(*hashes)
    if replays_on_any_threads(job.options.engine) and (
        "engine" not in values or job.options.threads == 1
    ):
        del options["threads"]  # on which the fast engine's output does not depend
    return {
        "format_version": FORMAT_VERSION,
        "acosim_version": __version__,
        "script": job.script.path,
        "script_sha256": _script_hash(job.script),
        "graph": job.graph_name or None,
        "graph_sha256": job.problem and problem_for(job.problem).fingerprint(),
        **({RULES: _digest(*files, *sorted(map(code_hash, rules)))} if rules else {}),
        **({FUNCTIONS: list(map(code_hash, job.functions))} if job.functions else {}),
        "loaded_files": {},
        "options": json.loads(json.dumps(options, default=lambda v: lasting_text(v, str(v)))),
        "options_given": sorted(job.options.given & {"algorithm", "engine"}),
        "parameters": values,
        "parameters_read": [],
        "parameters_read_as_text": [],
        "runs": runs,
        "seed": job.seed,
    }


def _upgraded(old: Manifest) -> Manifest:
    """Format 1 knew only graphs, by their absolute paths, and not which parameters were read.

    The key `format_1_files` also tells that the folder has such runs.
    """
    return old | {
        "format_version": FORMAT_VERSION,
        "loaded_files": {},
        "format_1_files": dict(old["loaded_files"]),
        "parameters_read": [],
        "parameters_read_as_text": [],
    }


def load(folder: Path) -> Manifest | None:
    """In today's format, whichever it was written in."""
    path = folder / NAME
    if not path.exists():
        return None
    try:
        manifest: Manifest = json.loads(path.read_text(encoding="utf-8"))
        if manifest["format_version"] > FORMAT_VERSION:
            raise InputError(f"{folder} was written by a later acosim; upgrade to open it")
        if manifest["format_version"] == 1:
            manifest = _upgraded(manifest)
        if not all(isinstance(manifest[key], kind) for key, kind in _KINDS.items()):
            raise TypeError
    except InputError:
        raise
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{path}: this is not the manifest of a sweep") from None
    return manifest


def save(folder: Path, manifest: Manifest) -> None:
    with writing(folder / NAME) as file:
        file.write(json.dumps(manifest, indent=2) + "\n")


def difference(old: Manifest, new: Manifest) -> str | None:
    """What keeps the runs of two sweeps from standing in one table."""
    for key, what in (("script_sha256", "script"), ("graph_sha256", "graph")):
        if old.get(key) != new[key]:
            return f"a different {what}"
    if old.get(FUNCTIONS) != new.get(FUNCTIONS):
        return "other Python functions: their code, or data that they name, has changed"
    if old["seed"] != new["seed"]:
        return f"seed {old['seed']}"
    if old["parameters"].keys() != new["parameters"].keys():
        return f"the parameters {', '.join(old['parameters']) or '(none)'}"
    if RULES in old and old[RULES] != new.get(RULES):
        return "different rules: their code, or data that they name, has changed"
    for name in old["options"] | new["options"]:
        if name == "rules" and RULES in old:
            continue
        if old["options"].get(name) != new["options"].get(name):
            return f"a different {name} ({json.dumps(old['options'].get(name))})"
    for name in old.get("options_given", []):
        if name not in new["options_given"] and name in old["parameters_read"]:
            return f"{name} given as an option, which its script reads"
    return None
