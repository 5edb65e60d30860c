"""Labels of any class, in a form that a worker can load and a manifest can compare."""

from acosim._problems.kinds import Instance, problem_for
from acosim._problems.labels import Cell, Label


class _StandIn:
    """All that a script can tell of a label: its text, and which name finds it."""

    def __init__(self, key: object, text: str) -> None:
        self._key, self._text = key, text

    def __eq__(self, other: object) -> bool:
        return self._key == (other._key if isinstance(other, _StandIn) else other)

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return self._text


def _is_plain(label: Label) -> bool:
    return type(label) in (int, str, float, bool, Cell) or type(label).__module__ == "numpy"


def _portable(label: Label, index: int) -> Label:
    if _is_plain(label):
        return label
    if isinstance(label, int):
        return int(label)
    return _StandIn(str.__str__(label) if isinstance(label, str) else (index,), str(label))


def portable(given: Instance | None, source: Label) -> tuple[Instance | None, Label]:
    """The problem and its source without objects whose class a worker may be unable to import."""
    if given is None or all(map(_is_plain, given.labels)):
        return given, source
    new = {label: _portable(label, index) for index, label in enumerate(given.labels)}
    return problem_for(given).renamed(list(new.values())), new.get(source, source)
