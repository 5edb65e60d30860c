"""A sweep's folder. Finished runs go into SQLite, which survives a kill or a full disk, and
results.csv is written from there."""

import contextlib
import copy
import json
import sqlite3
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from acosim._base import display
from acosim._base.errors import InputError
from acosim._base.files import writing
from acosim._base.spelling import option
from acosim._lua.options import RunOptions
from acosim._lua.scenario import Row
from acosim._lua.script import Script
from acosim._sweeps import grid, loaded, manifest
from acosim._sweeps.database import Database
from acosim._sweeps.job import RESERVED, Outcome, Point, Report, Run, point_key, run_seed
from acosim._version import __version__

RESULTS = "results.csv"
_DATABASE = "runs.sqlite"
_VERSION = "acosim_version"
_DOUBTS = 10  # that a manifest keeps
_TABLES = (
    f"runs (point TEXT, run INTEGER, rows TEXT, {_VERSION} TEXT, PRIMARY KEY (point, run))",
    "columns (name TEXT PRIMARY KEY)",
)


class StoredRun(NamedTuple):
    number: int
    rows: list[Row]
    version: str


class Folder:
    """Nothing is written until there are runs or results, so a refused sweep leaves no trace."""

    def __init__(self, path: Path, description: manifest.Manifest, database: Database) -> None:
        self.path = path
        self.manifest = description
        self.has_grown = False
        self._database = database
        self._saved: manifest.Manifest | None = None
        self._last_earlier = database.column("SELECT MAX(rowid) FROM runs")[0] or 0
        self._earlier_values = description["parameters"] if self._last_earlier else {}

    def plan(self, values: grid.Values) -> None:
        self.manifest["parameters"] = {
            name: grid.distinct([*self._earlier_values.get(name, ()), *values[name]])
            for name in self.manifest["parameters"]
        }

    def missing(self, point: Point, runs: int) -> Iterator[Run]:
        query = "SELECT run FROM runs WHERE point = ? AND run >= ? AND run < ?"
        for begin in range(1, runs + 1, 1000):
            end = min(begin + 1000, runs + 1)
            done = set(self._database.column(query, point_key(point), begin, end))
            yield from (Run(point, number) for number in range(begin, end) if number not in done)

    def count_done(self, point: Point, runs: int) -> int:
        query = "SELECT COUNT(*) FROM runs WHERE point = ? AND run <= ?"
        return int(self._database.column(query, point_key(point), runs)[0])

    def note_parameters(self, report: Report) -> bool:
        """Keeps which were read, and tells whether one is newly known to be read as text."""
        if report.overrides and "format_1_files" in self.manifest:
            raise _refusal(
                self.path,
                f"runs in which {min(report.overrides)} had no effect, as the script does not read"
                " it, and now it would have",
            )
        for name in report.options_read & {"algorithm", "engine"}:
            if name not in self.manifest.get("options_given", []):
                raise _refusal(
                    self.path,
                    f'runs in which Param("{name}") gave its default, and now it would give the'
                    f" option {option(name)}",
                )
        read, as_text = self.manifest["parameters_read"], self.manifest["parameters_read_as_text"]
        is_news = not report.parameters_read_as_text.issubset(as_text)
        read[:] = sorted({*read, *report.parameters_read})
        as_text[:] = sorted({*as_text, *report.parameters_read_as_text})
        return is_news

    def note_doubts(self, doubts: set[str]) -> None:
        if doubts:
            self.manifest["doubts"] = sorted({*self.manifest.get("doubts", []), *doubts})[:_DOUBTS]

    def doubts(self) -> list[str]:
        """The warnings that its runs were not, or may not have been, what their labels say."""
        stored, doubts = self.manifest, list(self.manifest.get("doubts", []))
        from_param = (
            "algorithm" in stored["parameters_read"] and "algorithm" not in stored["parameters"]
        )
        if (
            "options_given" not in stored
            and from_param
            and stored["options"]["algorithm"] != RunOptions().algorithm
        ):
            doubts.append(
                f'{self.path} has runs from acosim 0.3 or earlier, in which Param("algorithm") gave'
                f" its default. So they may not have run {stored['options']['algorithm']}"
            )
        return doubts

    def add(self, outcomes: list[Outcome]) -> None:
        """Stores them, up to one that loaded a changed file, which is an error."""
        for position, outcome in enumerate(outcomes):
            if name := loaded.changed_in_run(self.manifest, outcome.files_read):
                self._store(outcomes[:position])
                raise _changed(self.path, name)
            self.manifest["loaded_files"] |= outcome.files_read
        self._store(outcomes)

    def _store(self, outcomes: list[Outcome]) -> None:
        if not outcomes:
            return
        self._save_manifest()
        columns = {(name,) for outcome in outcomes for row in outcome.rows for name in row}
        runs = [
            (point_key(run.point), run.number, json.dumps(rows), __version__)
            for run, rows, *_ in outcomes
        ]
        with self._database.transaction():
            self._database.execute_many("INSERT OR IGNORE INTO columns VALUES (?)", columns)
            self._database.execute_many("INSERT OR IGNORE INTO runs VALUES (?, ?, ?, ?)", runs)
        self.has_grown = True

    def withdraw(self, old: grid.Values, new: grid.Values) -> None:
        """Drops what this sweep has stored for values that turned out not to be among its own."""
        if self.has_grown:
            keys = {*map(point_key, grid.points(old))} - {*map(point_key, grid.points(new))}
            statement = "DELETE FROM runs WHERE point = ? AND rowid > ?"
            with self._database.transaction():
                self._database.execute_many(statement, [(key, self._last_earlier) for key in keys])

    def _knows_versions(self) -> bool:
        """Format 1 did not, and all its runs go by the manifest's."""
        return _VERSION in self._database.column("SELECT name FROM pragma_table_info('runs')")

    def _save_manifest(self) -> None:
        if self.manifest == self._saved:
            return
        manifest.save(self.path, self.manifest)
        self._saved = copy.deepcopy(self.manifest)
        if not self._knows_versions():
            with self._database.transaction():
                self._database.execute(f"ALTER TABLE runs ADD COLUMN {_VERSION} TEXT")
                self._database.execute(
                    f"UPDATE runs SET {_VERSION} = ?", self.manifest.get(_VERSION)
                )

    def versions(self) -> set[str]:
        if self._knows_versions():
            found = self._database.column(f"SELECT DISTINCT {_VERSION} FROM runs")
        else:
            found = [self.manifest.get(_VERSION)]
        return set(filter(None, found))

    def points(self) -> list[Point]:
        """Those with a finished run, in order."""
        names = self.manifest["parameters"]
        stored = map(json.loads, self._database.column("SELECT DISTINCT point FROM runs"))
        points = [{name: point[name] for name in names} for point in stored]
        return sorted(points, key=lambda point: [grid.order(v) for v in point.values()])

    def runs(self, point: Point) -> Iterator[StoredRun]:
        query = f"SELECT run, rows, {_VERSION} FROM runs WHERE point = ? ORDER BY run"
        for number, rows, version in self._database.execute(query, point_key(point)):
            yield StoredRun(number, json.loads(rows), version)

    def write_results(self) -> None:
        self._save_manifest()
        columns = sorted(self._database.column("SELECT name FROM columns"))
        header = [*self.manifest["parameters"], *RESERVED, *columns]
        if mixed := len(self.versions()) > 1:
            name = _VERSION
            while name in header:
                name += "_"
            header.append(name)
        with writing(self.path / RESULTS) as file:
            file.write(display.csv_line(header))
            for point in self.points():
                for number, rows, version in self.runs(point):
                    seed = run_seed(self.manifest["seed"], Run(point, number))
                    start, end = [*point.values(), number, seed], [version] if mixed else []
                    file.writelines(
                        display.csv_line([*start, *map(row.get, columns), *end]) for row in rows
                    )


def _refusal(path: Path, difference: str) -> InputError:
    return InputError(f"{path} holds a sweep with {difference}; choose another folder")


def _changed(path: Path, name: str) -> InputError:
    return InputError(
        f"{path} holds a sweep with a different {name}; restore it, or choose another folder"
    )


@contextlib.contextmanager
def opened(path: Path, wanted: manifest.Manifest, script: Script) -> Iterator[Folder]:
    """The folder, for the sweep that `wanted` describes."""
    existing = manifest.load(path)
    if existing is None and any((path / name).exists() for name in (RESULTS, _DATABASE)):
        raise InputError(f"{path} has results but no {manifest.NAME}; choose another folder")
    if (path / RESULTS).exists() and not (path / _DATABASE).exists():
        raise InputError(
            f"{path} has lost its {_DATABASE}, so it cannot be added to. Choose another folder"
        )
    try:
        if existing is None:
            manifest.save(path, wanted)
        with contextlib.closing(Database(path / _DATABASE)) as database:
            for table in _TABLES:
                database.execute(f"CREATE TABLE IF NOT EXISTS {table}")
            # A folder without a run, as a script with a typo leaves it, is free for any sweep.
            if existing and database.column("SELECT 1 FROM runs LIMIT 1"):
                if difference := manifest.difference(existing, wanted):
                    raise _refusal(path, difference)
                if name := loaded.changed_on_disk(existing, script):
                    raise _changed(path, name)
                if manifest.RULES in wanted:  # which an older folder is checked by from now on
                    existing[manifest.RULES] = wanted[manifest.RULES]
                wanted = existing | {"runs": max(existing["runs"], wanted["runs"])}
            yield Folder(path, wanted, database)
    except sqlite3.OperationalError as error:
        advice = "finished runs are kept, and the same command goes on from them"
        raise OSError(f"{path / _DATABASE}: {error}; {advice}") from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path / _DATABASE}: {error}") from None
