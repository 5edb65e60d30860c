"""What a comparison found, and its table in Markdown and LaTeX."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from acosim._base import display
from acosim._comparison.latex import Typesetter
from acosim._comparison.ranking import RISK
from acosim._sweeps.statistics import sample

Row = dict[str, Any]
BEST_FOUND = "best found"


def _cell(row: Row, mean: float, margin: float | None, form: str) -> str:
    if not math.isfinite(mean):
        return f"{row['unsolved']} unsolved" if row["unsolved"] else "undefined"
    has_margin = margin is not None and not math.isnan(margin)
    return format(mean, form) + (f" ± {margin:{form}}" if has_margin else "")


def has_gaps(runs: Iterable[Row]) -> bool:
    """A gap is a share of the best cost, and so has no meaning where that is 0."""
    return all(run["reference"] for run in runs)


def _for_markdown(text: str) -> str:
    """An underscore inside a word means nothing there, so it stays as it is."""
    special = r"[\\`*|<\[$]|(?<![^\W_])_|_(?![^\W_])"
    return re.sub(special, r"\\\g<0>", display.printable(text))


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found. Print it to see the table.

    `summary`, `runs` and `tests` are lists of dictionaries. They hold the rows of summary.csv,
    runs.csv and tests.csv, and `pandas.DataFrame` takes them as they are.

    Attributes:
        summary: A row for each instance and algorithm, with "mean_cost", "mean_gap", "best_cost"
            and more. Gaps are in percent.
        runs: A row for each run, with its "cost", its "gap" and the "seed" that replays it.
        tests: A row for each pair of algorithms on each instance. "p_holm" is the adjusted p-value,
            and "better" names the winner if the difference is significant.
        ranks: The mean rank of each algorithm over the instances. Rank 1 is the best.
        friedman_p: The p-value of Friedman's test of the ranks, or None if the test does not apply.
        test: The name of the test that compared the pairs.
        notes: The remarks that stand under the table.
        budget: The budget of each run, in words.
        seed: The seed of the comparison.
    """

    __module__ = "acosim"

    summary: list[Row]
    runs: list[Row]
    tests: list[Row]
    ranks: dict[str, float]
    friedman_p: float | None
    test: str
    notes: list[str]
    budget: str
    seed: int

    def _shown(self, rows: list[Row]) -> tuple[str, list[str]]:
        """The name and the cells of one instance."""
        name = rows[0]["instance"]
        runs = [run for run in self.runs if run["instance"] == name]
        if has_gaps(runs):
            cells = [_cell(row, row["mean_gap"], row["gap_margin"], ".2f") for row in rows]
            return name + " †" * (rows[0]["gap_to"] == BEST_FOUND), cells
        costs = (sample(r["cost"] for r in runs if r["algorithm"] == name) for name in self.ranks)
        cells = [_cell(r, c.mean, c.margin, ".4g") for r, c in zip(rows, costs, strict=True)]
        return f"{name} (costs)", cells

    def _cells(self, plain: Callable[[str], str], bold: str) -> Iterator[list[str]]:
        yield ["instance", *map(plain, self.ranks)]
        for start in range(0, len(self.summary), len(self.ranks)):
            rows = self.summary[start : start + len(self.ranks)]
            name, cells = self._shown(rows)
            any_beaten = any(row["beaten_by"] for row in rows)
            marks = (bold if any_beaten and not row["beaten_by"] else "%s" for row in rows)
            yield [plain(name), *(m % plain(cell) for m, cell in zip(marks, cells, strict=True))]
        if len(self.summary) > len(self.ranks):
            yield ["mean rank", *(f"{rank:.2f}" for rank in self.ranks.values())]

    def _caption(self) -> str:
        runs = display.counted(self.summary[0]["runs"], "run")
        parts = [
            f"Mean gap in percent, with its 95% interval; {runs} {self.budget}, seed {self.seed}."
        ]
        without_gaps = {run["instance"] for run in self.runs if not has_gaps([run])}
        if without_gaps:
            parts.append("Where the best cost is 0, the table shows mean costs in place of gaps.")
        if any(
            r["gap_to"] == BEST_FOUND and r["instance"] not in without_gaps for r in self.summary
        ):
            parts.append("† The gap is to the best found, not to the optimum.")
        if self.tests:
            parts.append(
                "Where any differ, bold marks the algorithms that no other one beats"
                f" significantly, by {self.test} at {RISK:.0%} for the whole table (Holm)."
            )
        if self.friedman_p is not None:
            parts.append(f"Friedman's test of the ranks gives p = {self.friedman_p:.2g}.")
        return " ".join(parts)

    def markdown(self) -> str:
        """Returns the table and its caption as Markdown, as in `summary.md`."""
        return self._table(_for_markdown)

    def __str__(self) -> str:
        """The same table for a terminal, where no character needs a backslash."""
        return self._table(display.printable)

    def _table(self, plain: Callable[[str], str]) -> str:
        table = list(self._cells(plain, "**%s**"))
        widths = [max(3, *map(len, column)) for column in zip(*table, strict=True)]
        table.insert(1, ["-" * widths[0], *(":".rjust(width, "-") for width in widths[1:])])
        lines = (
            " | ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:], widths[1:])])
            for row in table
        )
        caption = " ".join([self._caption(), *self.notes])
        return "".join(f"| {line} |\n" for line in lines) + f"\n{plain(caption)}\n"

    def latex(self) -> str:
        """Returns the table and its caption as LaTeX, which pdflatex compiles without packages."""
        setter = Typesetter(self.ranks, {row["instance"] for row in self.summary})
        head, *body = (" & ".join(row) + r" \\" for row in self._cells(setter.cell, r"\textbf{%s}"))
        lines = [r"\begin{table}", r"\centering", rf"\caption{{{setter.text(self._caption())}}}"]
        lines += [rf"\begin{{tabular}}{{l{'r' * len(self.ranks)}}}", r"\hline", head, r"\hline"]
        lines += [*body, r"\hline", r"\end{tabular}"]
        if self.notes:  # they can be longer than LaTeX allows a caption to be
            lines += [r"\par\smallskip\raggedright", *map(setter.text, self.notes)]
        return "\n".join([*lines, r"\end{table}", ""])

    _repr_markdown_ = markdown

    def __repr__(self) -> str:
        instances = display.counted(len(self.summary) // len(self.ranks), "instance")
        return f"<Comparison of {', '.join(self.ranks)} on {instances}, seed {self.seed}>"
