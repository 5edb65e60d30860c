"""Keeping a second sweep out of a folder."""

import contextlib
import fcntl
import os
import warnings
from collections.abc import Iterator
from pathlib import Path

from acosim._base.errors import InputError

_NAME = ".lock"


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder if need be. A lock file that a killed sweep leaves holds no lock."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"{folder}: this is not a folder")
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / _NAME
    # NFS grants an exclusive lock only on a file that is open for writing, so not on the folder.
    with path.open("ab") as file:
        if not _acquired(file.fileno(), path):
            raise InputError(
                f"another sweep is at work in {folder}. Wait for it, or choose another folder"
            )
        try:
            yield
        finally:
            with contextlib.suppress(OSError):
                path.unlink()


def _acquired(descriptor: int, path: Path) -> bool:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        # The last holder may have removed the file since it was opened here.
        return os.path.samestat(os.fstat(descriptor), path.stat())
    except (BlockingIOError, FileNotFoundError):
        return False
    except OSError as error:
        message = f"cannot lock {path.parent} ({error.strerror}); start no other sweep in it"
        warnings.warn(message, RuntimeWarning, stacklevel=1)
        return True
