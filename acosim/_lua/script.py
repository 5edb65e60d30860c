"""A script's text, with the modules beside it."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from acosim._base.errors import InputError
from acosim._base.files import PathLike
from acosim._formats.text import read_text
from acosim._lua.mentions import without_comments

_REQUIRE = re.compile(r"""\brequire\s*\(?\s*["']([\w.\-/]+)["']""")


class Script(NamedTuple):
    """Complete in itself, so that it can be sent to a machine that lacks the files."""

    path: str
    source: str
    modules: dict[str, str]  # those that `require` names literally, at any depth
    function: Callable[..., object] | None = None  # in Python, that stands in for an empty source

    @property
    def folder(self) -> Path:
        return Path(self.path).parent

    @property
    def modules_in_use(self) -> dict[str, str]:
        """Without those that only a comment requires, and without their own comments."""

        def find(name: str) -> str | None:
            return without_comments(self.modules[name]) if name in self.modules else None

        return required(without_comments(self.source), find)

    def names(self, word: str) -> bool:
        """Whether its code has the word, or that of its modules. Comments do not count."""
        if not any(word in text for text in (self.source, *self.modules.values())):
            return False
        return any(
            word in t for t in (without_comments(self.source), *self.modules_in_use.values())
        )

    def module_path(self, name: str) -> Path:
        plain, package = module_paths(self.folder, name)
        return package if package.is_file() and not plain.is_file() else plain

    def module(self, name: str) -> str | None:
        if name in self.modules:
            return self.modules[name]
        path = self.module_path(name)
        return _source(path) if path.is_file() else None


def is_script_name(path: PathLike) -> bool:
    return str(path).lower().endswith((".lua", ".lua.gz"))


def refuse_python(path: PathLike) -> None:
    if str(path).lower().endswith((".py", ".ipynb")):
        command = "python" if str(path).lower().endswith(".py") else "jupyter notebook"
        raise InputError(
            f"{path} is Python, but scenarios and files of rules are written in Lua. To use acosim"
            f" from Python, import acosim in that file, and type: {command} {path}"
        )


def module_paths(folder: Path, name: str) -> tuple[Path, Path]:
    stem = name.replace(".", "/").lstrip("/")
    return folder / f"{stem}.lua", folder / stem / "init.lua"


def _source(path: PathLike) -> str:
    return re.sub(r"\A#.*", "", read_text(path))  # a shebang, as the standalone Lua allows


def load_script(path: PathLike | Callable[..., object]) -> Script:
    if callable(path):
        named = getattr(path, "func", path)  # of a partial
        return Script(getattr(named, "__name__", type(named).__name__), "", {}, path)
    refuse_python(path)
    script = Script(str(path), _source(path), {})
    return script._replace(modules=required(script.source, script.module))


def required(source: str, find: Callable[[str], str | None]) -> dict[str, str]:
    """The modules that `require` names literally, at any depth, as far as `find` gives them."""
    modules: dict[str, str] = {}
    pending = [source]
    while pending:
        for name in _REQUIRE.findall(pending.pop()):
            if name not in modules and (found := find(name)) is not None:
                modules[name] = found
                pending.append(found)
    return modules
