"""The Python half of loading.lua: finding and reading code, and noting the files that are used."""

import os
import re
from pathlib import Path

from acosim._base.errors import InputError
from acosim._lua import inputs
from acosim._lua.arguments import Call, encoded
from acosim._lua.options import LUA_VERSIONS, lupa_module

Chunk = tuple[bytes | None, bytes]  # the code and its path, or None and the places tried
_exported: list[str] = []  # the version of Lua whose C interface this process offers to modules


def _on_search_path(name: str, templates: bytes) -> list[Path]:
    stem = name.replace(".", "/")
    return [Path(part.replace("?", stem)) for part in os.fsdecode(templates).split(";") if part]


def _read_code(call: Call, path: Path, module: str | None = None) -> bytes:
    content = path.read_bytes()
    call.scenario.inputs.loaded(path, inputs.digest(content), module)
    call.scenario.config.scan(content.decode("latin-1"), module)
    return re.sub(rb"\A(\xef\xbb\xbf)?(#.*(\n(?=\x1b))?)?", b"", content)  # as Lua's loadfile does


def _first_of(call: Call, paths: list[Path], module: str) -> Chunk:
    for path in paths:
        if inputs.is_stored(path):
            return _read_code(call, path, module), os.fsencode(path)
    return None, encoded("\n\t".join(f"no file '{path}'" for path in paths))


def module_beside_script(call: Call) -> Chunk:
    name, scenario = call.text(1), call.scenario
    source, path = scenario.script.module(name), scenario.script.module_path(name)
    if source is None:
        return None, encoded(f"no file '{path}'")
    scenario.inputs.loaded(path, inputs.digest(source.encode()), name)
    scenario.config.scan(source, name)
    return source.encode(), os.fsencode(path)


def module_on_path(call: Call) -> Chunk:
    name = call.text(1)
    return _first_of(call, _on_search_path(name, call.string(2)), name)


def module_elsewhere(call: Call) -> Chunk:
    name = call.text(1)
    code, places = _first_of(call, inputs.fallback_paths(name), name)
    if code is None:
        call.scenario.inputs.missed(name)
    return code, places


def code_file(call: Call) -> bytes | None:
    """None leaves the file, and the message, to Lua."""
    path = call.path(1)
    if inputs.is_stored(path) and os.access(path, os.R_OK):
        return _read_code(call, path)
    call.scenario.inputs.looked_for(path)
    return None


def c_module(call: Call) -> None:
    name = call.text(1)
    for path in _on_search_path(name, call.string(2)):
        if found := inputs.file_digest(path):
            _export_lua(call.scenario.options.lua)
            call.scenario.inputs.loaded(path, found, f"{name} in C")
            return


def c_library(call: Call) -> None:
    if found := inputs.file_digest(path := call.path(1)):
        _export_lua(call.scenario.options.lua)
        call.scenario.inputs.loaded(path, found)


def _export_lua(version: str) -> None:
    """Lets a C module find Lua's functions, which have the same names in every version."""
    import ctypes

    if not _exported:
        for other in LUA_VERSIONS:  # each must be bound to its own functions first
            lupa_module(other)
        ctypes.CDLL(lupa_module(version).__file__, os.RTLD_GLOBAL | os.RTLD_NOLOAD)
        _exported.append(version)
    if _exported != [version]:
        raise InputError(
            f"this process has loaded C modules for Lua {_exported[0]}, so it cannot"
            f" load any for {version}. Use a separate process for each version of Lua"
        )


LOADING = {
    "module_beside_script": module_beside_script,
    "module_on_path": module_on_path,
    "module_elsewhere": module_elsewhere,
    "code_file": code_file,
    "c_module": c_module,
    "c_library": c_library,
    "looked_for": lambda call: call.scenario.inputs.looked_for(call.path(1)),
    "wrote": lambda call: call.scenario.inputs.wrote(call.path(1)),
    "renamed": lambda call: call.scenario.inputs.renamed(call.path(1), call.path(2)),
    "starting_command": lambda call: call.scenario.inputs.starting_command(),
}
