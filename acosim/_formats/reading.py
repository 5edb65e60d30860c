"""What a reader gives back: the problem, and how it understood the file."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from acosim._base import checks
from acosim._base.display import counted
from acosim._problems.kinds import Instance, problem_for
from acosim._problems.network import Network

_MOST_LISTED = 8


class Reading(NamedTuple):
    problem: Network | Instance
    kind: str
    details: Sequence[str] = ()  # empty ones are left out
    two_way: int = 0  # how many arcs are listed once, but are in the network both ways
    advice: str = ""  # for a user who names a vertex that this reading does not have

    def both_ways(self) -> "Reading":
        if not isinstance(self.problem, Network):
            return self
        listed = len(self.problem.tails) - self.two_way
        return self._replace(problem=self.problem.both_ways(), two_way=listed + 2 * self.two_way)

    def describe(self) -> str:
        return "; ".join(filter(None, [f"{self.kind}: {self._size()}", *self.details]))

    def _size(self) -> str:
        if not isinstance(self.problem, Network):
            return problem_for(self.problem).counted()
        listed = len(self.problem.tails) - self.two_way
        size = f"{counted(len(self.problem.names), 'vertex', 'vertices')}, {counted(listed, 'arc')}"
        if self.two_way >= listed > 0:
            return f"{size} both ways"
        return f"{size}, {self.two_way:,} of them both ways" if self.two_way else size


def listed(names: Iterable[str]) -> str:
    names = list(names)
    more = f" and {len(names) - _MOST_LISTED:,} more" if len(names) > _MOST_LISTED else ""
    return ", ".join(name[:40] for name in names[:_MOST_LISTED]) + more


def hint(wanted: str, known: Sequence[str]) -> str:
    """How to end the message that nothing is called `wanted`."""
    return checks.suggestion(wanted, known) or f"; there are {listed(known)}"


def not_used(names: Iterable[str]) -> str:
    return (text := listed(names)) and f"not used: {text}"
