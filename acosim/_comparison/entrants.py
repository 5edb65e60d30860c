"""The instances and the algorithms of a comparison, from the ways in which users name them."""

import hashlib
import os
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from acosim._base import checks, display
from acosim._base.errors import InputError
from acosim._colony.rule import Rule
from acosim._lua.options import FileAlgorithm, rule_name
from acosim._lua.problem_files import read_instance
from acosim._problems.kinds import Instance


class Contender(NamedTuple):
    label: str  # as it was typed, which decides its seeds and its folder
    settings: dict[str, Any]  # with "algorithm"
    rule: type[Rule] | FileAlgorithm | None = None
    new_name: str | None = None

    @property
    def name(self) -> str:
        """What the tables and the pictures call it."""
        return self.new_name or self.label


def contenders(given: Any) -> list[Contender]:
    """Each is a name, "name:setting=value:...", a `Rule`, or a pair of either and its settings.

    A mapping gives each of them a new name.
    """
    if isinstance(given, Mapping):
        found = [_contender(each)._replace(new_name=_new_name(n)) for n, each in given.items()]
    elif isinstance(given, str):
        found = [_contender(each) for each in _split(given)]
    else:
        found = [_contender(each) for each in ([given] if rule_name(given) else given)]
    _check_names([each.label for each in found], "algorithm")
    return found


def named(algorithms: str, names: str) -> dict[str, str]:
    """The mapping that `--algorithms` and `--names` stand for."""
    listed, new = _split(algorithms), [name.strip() for name in names.split(",")]
    if len(new) != len(listed):
        raise InputError(
            f"--names gives {display.counted(len(new), 'name')} for"
            f" {display.counted(len(listed), 'algorithm')}; give one name for each, in their order"
        )
    _check_names(new, "algorithm")
    return dict(zip(new, listed, strict=True))


def _split(algorithms: str) -> list[str]:
    """A comma also goes between the settings of one algorithm."""
    return re.split(r",(?![^,:]*=)", algorithms.strip(", "))


def _new_name(name: object) -> str:
    if not (isinstance(name, str) and name.strip()):
        raise InputError(f"the name of an algorithm must be text that is not empty, not {name!r}")
    return name


def _contender(given: Any) -> Contender:
    if isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], Mapping):
        label, settings, rule, _ = _contender(given[0])
        typed = "".join(f":{name}={display.to_cell(value)}" for name, value in given[1].items())
        return Contender(label + typed, settings | dict(given[1]), rule)
    if name := rule_name(given):
        return Contender(name, {"algorithm": name}, given)
    label = checks.text(given, "an algorithm").strip()
    name, *assignments = (part.strip() for part in re.split("[:,]", label))
    settings = {"algorithm": name}
    for assignment in assignments:
        key, _, value = assignment.partition("=")
        if not (key and value) or key in settings:
            raise InputError(f"{label!r} must give each setting once, as in as:beta=0:rho=0.1")
        settings[key] = display.from_cell(value)
    return Contender(label, settings)


def instances(given: Any, lua: str | None) -> dict[str, Instance]:
    """From files or problems, or from a mapping of names to either."""
    if isinstance(given, Instance | str | os.PathLike):
        given = [given]
    if isinstance(given, Mapping):
        pairs = [(str(name), each) for name, each in given.items()]
    else:
        pairs = [(name_for(each), each) for each in given]
    _check_names([name for name, _ in pairs], "instance")
    return {
        name: each if isinstance(each, Instance) else read_instance(each, lua)
        for name, each in pairs
    }


def name_for(instance: Any) -> str:
    if isinstance(instance, str | os.PathLike):
        return Path(os.fspath(instance).removesuffix(".gz")).stem
    if not isinstance(instance, Instance):
        raise InputError(f"an instance is a file or a problem such as a Tsp, not {instance!r}")
    return getattr(instance, "name", "") or "unnamed"


def _check_names(names: Iterable[str], kind: str) -> None:
    counts = Counter(names)
    if not counts:
        raise InputError(f"there is no {kind} to compare")
    if (name := max(counts, key=counts.__getitem__)) and counts[name] > 1:
        raise InputError(
            f"the {kind} {name} is given twice, but each needs a name of its own. In Python, a"
            " dictionary gives the names"
        )


def file_name(name: str) -> str:
    """Safe on any file system, and different for different names."""
    if re.fullmatch(r"[a-z0-9][a-z0-9_-]{0,60}", name):
        return name
    digest = hashlib.sha256(name.encode(errors="backslashreplace")).hexdigest()[:6]
    return f"{re.sub('[^A-Za-z0-9_-]+', '_', name)[:60]}.{digest}"
