"""What a run loads, by names that survive moving the study, so that a sweep can notice an edit.

loading.lua wraps each function of Lua that opens a file, and tells `Inputs` of every use. A file is
an input if the run reads it before writing it, or looks for it and goes on without it. A file of
data that the run writes later, such as a log, is no input either. A sweep keeps the inputs' hashes,
and refuses a run that has others.

A command's writes cannot be watched, and its text need not name the file, as in `python make.py`.
Only the file's time then tells what the command made from what the user edited before the run. So a
file that is newer than the run's first command counts as written by the run.
"""

import hashlib
import os
import time
from pathlib import Path

from acosim._base import files
from acosim._base.errors import InputError
from acosim._lua.script import Script, module_paths

_CLOCK_TICK_SECONDS = 0.011  # by which the time on a file may lag
ABSENT = "absent"  # in place of a digest


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def is_stored(path: Path) -> bool:
    """Whether it is a file that can be read twice: no device, pipe or report of the kernel."""
    return os.path.isfile(path) and path.resolve().parts[1] not in ("proc", "sys")  # noqa: PTH113


def file_digest(path: Path) -> str | None:
    if not (is_stored(path) and os.access(path, os.R_OK)):
        return None
    hasher = hashlib.sha256()
    with path.open("rb") as file:
        while chunk := file.read(1 << 20):
            hasher.update(chunk)
    return hasher.hexdigest()


def fallback_paths(module: str) -> list[Path]:
    """Where `require` looks after the script's folder and package.path."""
    return [*module_paths(Path(), module), *module_paths(files.bundled("scripts"), module)]


def current_digest(script: Script, name: str) -> str | None:
    """What a run would put under that name of `files_read` today, or None if only a run can tell.

    It cannot be told for a file that is gone or ambiguous, or that a search path leads to.
    """
    kind, _, asked = name.partition(" ")
    if kind == "module":
        try:
            source = script.module(asked)
        except InputError:
            return None
        if source is not None:
            return digest(source.encode())
        return next(filter(None, map(file_digest, fallback_paths(asked))), None)
    found = {file_digest(path) for path in {Path(asked).absolute(), script.folder / asked}} - {None}
    return found.pop() if len(found) == 1 else None


class Inputs:
    """The SHA-256 of all that one run has loaded, leaving out what it wrote itself."""

    def __init__(self, script: Script) -> None:
        self.digests: dict[str, str] = {}  # by "module pkg.util" or "file data/roads.csv"
        self._folder = script.folder
        self._written: set[Path] = set()
        self._data: dict[Path, set[str]] = {}  # the names of the files read through `io`
        self._first_command: int | None = None  # when it started, in nanoseconds

    def loaded(self, path: Path, content_digest: str, module: str | None = None) -> None:
        if not self._is_own(path):
            name = self._name(path) if module is None else f"module {module}"
            if self.digests.get(name, ABSENT) == ABSENT:
                self.digests[name] = content_digest

    def missed(self, module: str) -> None:
        """A run that goes on without a module differs from one that has it."""
        self.digests.setdefault(f"module {module}", ABSENT)

    def looked_for(self, path: Path) -> None:
        """Notes a file of data, or its absence, unless a command may yet make the file."""
        name = self._name(path)
        if self.digests.get(name, ABSENT) != ABSENT or self._is_own(path):
            return
        is_absent = self._first_command is None and not os.path.exists(path)  # noqa: PTH110
        if found := ABSENT if is_absent else file_digest(path):
            self.digests[name] = found
            self._data.setdefault(_real(path), set()).add(name)

    def wrote(self, path: Path) -> None:
        self._written.add(_real(path))
        for name in self._data.pop(_real(path), ()):
            self.digests.pop(name, None)

    def renamed(self, old: Path, new: Path) -> None:
        if _real(old) in self._written:
            self.wrote(new)

    def starting_command(self) -> None:
        """From now on, a file that changes is taken for the work of the run's commands."""
        if self._first_command is None:
            for name in set().union(*self._data.values()):
                if self.digests.get(name) == ABSENT:
                    del self.digests[name]
            self._first_command = time.time_ns()
            time.sleep(_CLOCK_TICK_SECONDS)

    def _is_own(self, path: Path) -> bool:
        if self._written and _real(path) in self._written:
            return True
        since = self._first_command
        return since is not None and os.path.exists(path) and path.stat().st_mtime_ns >= since  # noqa: PTH110

    def _name(self, path: Path) -> str:
        """As the script spelt it, less the script's folder, which it may have taken from arg[2]."""
        for folder in (self._folder, self._folder.absolute(), _real(self._folder)):
            if path.is_relative_to(folder):
                return f"file {path.relative_to(folder)}"
        return f"file {path}"


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))
