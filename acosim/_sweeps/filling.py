"""Doing the runs that a folder lacks, and telling the user what they showed."""

import contextlib
import warnings
from collections.abc import Callable

from acosim._base.errors import InputWarning, SweepError
from acosim._base.spelling import passed
from acosim._colony.hints import for_parameter_of_script
from acosim._sweeps import grid as grids
from acosim._sweeps import loaded
from acosim._sweeps.dispatch import dispatch
from acosim._sweeps.folder import Folder
from acosim._sweeps.job import Job, Outcome, run_seed
from acosim._sweeps.workers import Workers
from acosim._version import __version__

Progress = Callable[[int, int], object]
_FAILURES_SHOWN = 20
_WARNINGS_SHOWN = 20


class Filling:
    def __init__(
        self, folder: Folder, job: Job, grid: grids.Grid, runs: int, progress: Progress | None
    ) -> None:
        self._folder, self._job, self._grid = folder, job, grid
        self._runs, self._progress = runs, progress
        self._said: set[str] = set()
        self._failures: list[str] = []
        self._failed = self._total = 0
        # A file leaves this set when a worker turns out to have it.
        self._vanished = loaded.vanished(folder.manifest, job.script)

    def fill(self, start_workers: Callable[[], Workers]) -> SweepError | None:
        for message in self._folder.doubts():
            self._warn(message)
        complete = False
        while not complete:
            with contextlib.closing(start_workers()) as workers:
                complete = self._run_missing(workers)
        for name in self._grid.merged_spellings(self._folder.manifest["parameters_read_as_text"]):
            self._warn(f"{name} is given the same number in several spellings, which count as one")
        if self._vanished and self._folder.has_grown:
            self._warn(
                f"earlier runs in {self._folder.path} loaded the {min(self._vanished)}, which is"
                " gone; the new runs did without it"
            )
        unread = self._judge_unread()
        if not self._failed:
            return SweepError("\n  ".join(unread)) if unread else None
        lines = [f"{self._failed:,} of {self._total:,} runs failed:", *self._failures]
        if more := self._failed - len(self._failures):
            lines.append(f"and {more:,} more")
        return SweepError("\n  ".join(lines))

    def _values(self) -> grids.Values:
        return self._grid.values(self._folder.manifest["parameters_read_as_text"])

    def _run_missing(self, workers: Workers) -> bool:
        """Gives up, with False, on finding that a typed number is text: that makes other points."""
        folder, values, runs = self._folder, self._values(), self._runs
        folder.plan(values)
        self._failures, self._failed, self._total = [], 0, runs * grids.size(values)
        done = sum(folder.count_done(point, runs) for point in grids.points(values))
        if done < self._total and (others := sorted(folder.versions() - {__version__})):
            self._warn(
                f"{folder.path} has runs from acosim {' and '.join(others)}, and this is"
                f" {__version__}, whose results may differ; results.csv gets a column of versions"
            )
        missing = (run for point in grids.points(values) for run in folder.missing(point, runs))
        for report in dispatch(workers, missing):
            if folder.note_parameters(report) and (new := self._values()) != values:
                folder.withdraw(values, new)
                return False
            folder.note_doubts(report.doubts)
            folder.add([outcome for outcome in report.outcomes if outcome.error is None])
            self._vanished.difference_update(*(outcome.files_read for outcome in report.outcomes))
            bad = [outcome for outcome in report.outcomes if outcome.error is not None]
            self._failures += map(self._describe, bad[: _FAILURES_SHOWN - len(self._failures)])
            self._failed += len(bad)
            for message, category in report.warnings:
                if len(self._said) < _WARNINGS_SHOWN:
                    self._warn(message, category)
            done += len(report.outcomes)
            if self._progress:
                self._progress(done, self._total)
        return True

    def _warn(self, message: str, category: type[Warning] = InputWarning) -> None:
        if message not in self._said:
            self._said.add(message)
            warnings.warn(message, category, stacklevel=1)

    def _judge_unread(self) -> list[str]:
        """The errors for parameters that no run has read. Where that is less grave, it warns.

        A run that failed might have gone on to read one, and format 1 did not say what was read.
        """
        manifest, script, errors = self._folder.manifest, self._job.script, []
        read, has_old_runs = manifest["parameters_read"], "format_1_files" in manifest
        for name, values in manifest["parameters"].items():
            if name in read or self._failed == self._total or (has_old_runs and script.names(name)):
                continue
            hint = for_parameter_of_script(name, read)
            message = f"{script.path} never read the parameter {name!r}"
            if len(values) == 1 or self._failed or has_old_runs:
                self._warn(message + hint)
            else:
                errors.append(f"{message}, so its values differ only in name{hint}")
        return errors

    def _describe(self, outcome: Outcome) -> str:
        run = outcome.run
        replay = passed(parameters=run.point, seed=run_seed(self._job.seed, run))
        return f"run {run.number} ({replay}): {outcome.error}"
