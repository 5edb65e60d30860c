"""Suggestions for the commonest slips."""

import os
import re
from collections.abc import Iterable, Sequence

from acosim._base import checks, display, files

_UNKNOWN_GLOBAL = re.compile(  # as Lua 5.1 and 5.4 put it
    r"attempt to call (?:global '(\w+)' \(a nil value\)|a nil value \(global '(\w+)'\))$"
)


def for_unknown_function(message: str, functions: Iterable[str]) -> str:
    import difflib

    if not (match := _UNKNOWN_GLOBAL.search(message)):
        return ""
    name = match[1] or match[2]
    by_folded = {function.casefold(): function for function in functions if function != name}
    close = difflib.get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.7)
    return checks.suggestion(name, [by_folded[folded] for folded in close])


def for_vertex_name(name: str) -> str:
    quoted = display.printable(name.replace("\\", "\\\\").replace('"', '\\"'))
    return f'; vertices go by number, so write GetVertex("{quoted}")'


def for_missing_graph(arguments: Sequence[str]) -> str:
    for word in arguments:
        with_bundled = word.startswith("graphs/") and files.bundled(word).is_file()
        if with_bundled or os.path.isfile(word):  # noqa: PTH113 - a word may be too long
            return f"; if {word} is the graph, put it before the script"
    return ""
