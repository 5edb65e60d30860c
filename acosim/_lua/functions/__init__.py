"""The functions that scripts call, by their Lua names. docs/lua.md describes each.

Each takes the `Call`, and returns a value, a tuple of values or a list, which becomes a table.
"""

from collections.abc import Callable
from typing import Any

from acosim._lua.arguments import Call
from acosim._lua.functions import control, graphs, results, thesis

FUNCTIONS: dict[str, Callable[[Call], Any]] = {
    name: function
    for module in (thesis, control, graphs, results)
    for name, function in vars(module).items()
    if name[0].isupper() and getattr(function, "__module__", None) == module.__name__
}
