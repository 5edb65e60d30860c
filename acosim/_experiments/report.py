"""What an experiment yields, and how it is written down."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from acosim._experiments.verdicts import CONFIDENCE, Verdict

LEGEND = (
    f"Each verdict is on our reading of the quoted claim, by the {CONFIDENCE:.0%} intervals in"
    " brackets, which are widened where a claim rests on several. An interval that reaches across"
    " the reading's bound leaves the verdict open. A fitted exponent is evidence and no proof."
)


class Heading(NamedTuple):
    title: str
    method: str


class Quote(NamedTuple):
    words: str
    place: str  # in the paper


class Ours(NamedTuple):
    """A claim that the paper does not make."""

    words: str


class Finding(NamedTuple):
    claim: Quote | Ours
    reading: str
    measured: str
    evidence: Verdict
    caveat: str = ""  # why these runs cannot settle the claim, whatever they show

    @property
    def verdict(self) -> Verdict:
        return Verdict.INCONCLUSIVE if self.caveat else self.evidence


class Fact(NamedTuple):
    """A measurement about which nothing is claimed."""

    case: str
    measured: str


Section = Iterable[Heading | Finding | Fact]


def markdown(section: Section, paper: str) -> list[str]:
    parts = list(section)
    (heading,) = (part for part in parts if isinstance(part, Heading))
    lines = [f"## {heading.title}", "", heading.method, ""]
    if findings := [_cells(part, paper) for part in parts if isinstance(part, Finding)]:
        lines += _table(["Claim", "Our reading", "Measured", "Verdict"], findings)
    if facts := [part for part in parts if isinstance(part, Fact)]:
        lines += _table(["Case", "Measured"], facts)
    return lines


def _cells(finding: Finding, paper: str) -> list[str]:
    claim, verdict = finding.claim, finding.verdict
    return [
        f"“{claim.words}” ({paper}, {claim.place})"
        if isinstance(claim, Quote)
        else f"{claim.words} (our claim, not the paper's)",
        finding.reading,
        f"{finding.measured}. No verdict: {finding.caveat}" if finding.caveat else finding.measured,
        f"**{verdict.value}**" if verdict is Verdict.FAILS else verdict.value,
    ]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> list[str]:
    head, *body = (f"| {' | '.join(cells)} |" for cells in [header, *rows])
    return [head, "|---" * len(header) + "|", *body, ""]
