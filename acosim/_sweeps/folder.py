"""A sweep's folder. Finished runs go into SQLite, which survives a kill or a full disk, and
results.csv is written from there."""

import contextlib
import fcntl
import json
import os
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from acosim import _display
from acosim._errors import InputError
from acosim._files import writing
from acosim._lua.scenario import Row
from acosim._sweeps import manifest
from acosim._sweeps.job import RESERVED, Outcome, Point, Run, point_key, run_seed

RESULTS = "results.csv"
_DATABASE = "runs.sqlite"
_SCHEMA = """
    CREATE TABLE IF NOT EXISTS runs (point TEXT, run INTEGER, rows TEXT, PRIMARY KEY (point, run));
    CREATE TABLE IF NOT EXISTS columns (name TEXT PRIMARY KEY);
"""


class Folder:
    def __init__(
        self, path: Path, description: manifest.Manifest, database: sqlite3.Connection
    ) -> None:
        self.path = path
        self.manifest = description
        self._database = database

    def missing(self, point: Point, runs: int) -> Iterator[Run]:
        query = "SELECT run FROM runs WHERE point = ? AND run >= ? AND run < ?"
        for begin in range(1, runs + 1, 1000):
            end = min(begin + 1000, runs + 1)
            done = {run for (run,) in self._database.execute(query, (point_key(point), begin, end))}
            yield from (Run(point, number) for number in range(begin, end) if number not in done)

    def count_done(self, point: Point, runs: int) -> int:
        query = "SELECT COUNT(*) FROM runs WHERE point = ? AND run <= ?"
        return int(self._database.execute(query, (point_key(point), runs)).fetchone()[0])

    def add(self, outcomes: list[Outcome], files_read: dict[str, str]) -> None:
        known = self.manifest["loaded_files"]
        for path in files_read.keys() & known.keys():
            if known[path] != files_read[path]:
                raise InputError(f"{path} has changed since the runs in {self.path} read it")
        if files_read.keys() - known.keys():
            known |= files_read
            manifest.save(self.path, self.manifest)
        columns = {(name,) for outcome in outcomes for row in outcome.rows for name in row}
        runs = [(point_key(o.run.point), o.run.number, json.dumps(o.rows)) for o in outcomes]
        with self._database:  # one transaction
            self._database.executemany("INSERT OR IGNORE INTO columns VALUES (?)", columns)
            self._database.executemany("INSERT OR IGNORE INTO runs VALUES (?, ?, ?)", runs)

    def columns(self) -> list[str]:
        return sorted(name for (name,) in self._database.execute("SELECT name FROM columns"))

    def points(self) -> list[Point]:
        """Those with a finished run, in order."""
        names = self.manifest["parameters"]
        stored = (
            json.loads(key) for (key,) in self._database.execute("SELECT DISTINCT point FROM runs")
        )
        points = [{name: point[name] for name in names} for point in stored]
        return sorted(points, key=lambda point: [manifest.order(v) for v in point.values()])

    def runs(self, point: Point) -> Iterator[tuple[int, list[Row]]]:
        query = "SELECT run, rows FROM runs WHERE point = ? ORDER BY run"
        for number, rows in self._database.execute(query, (point_key(point),)):
            yield number, json.loads(rows)

    def write_results(self) -> None:
        columns = self.columns()
        with writing(self.path / RESULTS) as file:
            file.write(_display.csv_line([*self.manifest["parameters"], *RESERVED, *columns]))
            for point in self.points():
                for number, rows in self.runs(point):
                    seed = run_seed(self.manifest["seed"], Run(point, number))
                    start = [*point.values(), number, seed]
                    file.writelines(
                        _display.csv_line([*start, *map(row.get, columns)]) for row in rows
                    )


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Makes the folder if need be, and keeps other sweeps out of it."""
    if path.exists() and not path.is_dir():
        raise InputError(f"{path}: this is not a folder")
    path.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(path, os.O_RDONLY)
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"another sweep is at work in {path}") from None
        except OSError:  # a network file system without locks; SQLite still keeps the data whole
            pass
        yield
    finally:
        os.close(descriptor)


@contextlib.contextmanager
def opened(path: Path, wanted: manifest.Manifest) -> Iterator[Folder]:
    """The folder, for the sweep that `wanted` describes."""
    existing = manifest.load(path)
    if existing is None and any((path / name).exists() for name in (RESULTS, _DATABASE)):
        raise InputError(f"{path} has results but no {manifest.NAME}; choose another folder")
    if (path / RESULTS).exists() and not (path / _DATABASE).exists():
        raise InputError(f"{path} has lost its {_DATABASE}, so it cannot be added to")
    try:
        if existing is None:
            manifest.save(path, wanted)
        with contextlib.closing(sqlite3.connect(path / _DATABASE)) as database:
            database.executescript(_SCHEMA)
            # A folder without a run, as a script with a typo leaves it, is free for any sweep.
            used = database.execute("SELECT 1 FROM runs LIMIT 1").fetchone()
            description = manifest.merged(path, existing, wanted) if existing and used else wanted
            if description != (existing or wanted):
                manifest.save(path, description)
            yield Folder(path, description, database)
    except sqlite3.OperationalError as error:
        advice = "finished runs are kept, and the same command goes on from them"
        raise OSError(f"{path / _DATABASE}: {error}; {advice}") from None
    except sqlite3.DatabaseError as error:
        raise InputError(f"{path / _DATABASE}: {error}") from None
