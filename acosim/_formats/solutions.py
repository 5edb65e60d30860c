"""A solution to start from, in the file format of its problem or as a plain list."""

import json
from typing import Any

from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats.files import has_solution_format, solution_format
from acosim._formats.text import locating, read_text, tidy
from acosim._problems.labels import Label
from acosim._problems.problem import Problem


def read_solution(path: PathLike, problem: Problem, encoding: str | None) -> list[Label]:
    """What `aco solve --json` has printed will do for any problem."""
    text = tidy(read_text(path, encoding))
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    if text.lstrip().startswith("{"):
        with locating(path):
            return _from_json(text, problem.field)
    if has_solution_format(problem):
        found: list[Label] = solution_format(problem).read_solution(path, problem.given, encoding)
        return found
    words = text.replace("\n", ",").split(",") if "," in text else text.split()
    return [word.strip() for word in words if word.strip()]


def _from_json(text: str, key: str) -> list[Any]:
    try:
        found = json.loads(text).get(key)
    except ValueError as error:
        raise InputError(f"this is not valid JSON: {error}") from None
    if not isinstance(found, list):
        raise InputError(f"the JSON object has no list called {key!r}")
    return found
