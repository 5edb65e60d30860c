"""Writing files whole or not at all, and finding the ones that ship with acosim."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

from acosim._base.errors import InputError

PathLike = str | os.PathLike[str]


@contextlib.contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yields a scratch path, with the same suffix, that becomes `path` if all goes well."""
    if Path(path).exists() and not Path(path).is_file():  # a device or a pipe, or an error
        yield Path(path)
        return
    target = Path(path).resolve()  # write through a link, not over it
    scratch = target.with_name(f".{os.urandom(4).hex()}.{target.name[-100:]}")
    try:
        yield scratch
        with scratch.open("rb") as written:
            os.fsync(written.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


@contextlib.contextmanager
def writing(path: PathLike) -> Iterator[TextIO]:
    """A UTF-8 text file that replaces `path` once it is complete; compressed if that ends .gz."""
    import gzip

    opener = gzip.open if os.fspath(path).lower().endswith(".gz") else open
    with replacing(path) as scratch, opener(scratch, "wt", encoding="utf-8", newline="") as file:
        yield file


def check_writable(path: PathLike) -> None:
    """Fails now, not after the work, if `path` plainly cannot be written."""
    target = Path(path)
    if target.is_dir():
        raise InputError(f"{path}: this is a folder")
    if not target.parent.is_dir():
        raise InputError(f"{path}: there is no folder {target.parent}")


def bundled(name: str) -> Path:
    """Returns the path of a script or a graph that comes with acosim.

    Args:
        name: A name that begins with `scripts/` or `graphs/`, such as "graphs/germany50.wf".
    """
    package = Path(__file__).parents[1]
    return (package if (package / "scripts").is_dir() else package.parent) / name
