"""A fast, replayable simulator for ant colony optimisation.

`read` and `generate` give you a problem, and `solve` finds a good solution to it.
A `Simulation` is a colony that you can run, watch and change. `sweep` and `compare` do many runs
for a study. `acosim.plots` draws the results.
"""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from acosim._base.errors import (
    AcoError,
    BusyError,
    InputError,
    InputWarning,
    ScriptError,
    SweepError,
)
from acosim._base.files import bundled
from acosim._colony.rule import Ant, Ants, LuaRule, Rule
from acosim._colony.simulation import Simulation
from acosim._colony.solve import Result, Route, solve
from acosim._problems.assignments import Assignment
from acosim._problems.bits import Bits
from acosim._problems.graph import Graph
from acosim._problems.labels import Labels
from acosim._problems.permutations import Permutation
from acosim._problems.qap import Qap
from acosim._problems.subsets import Subset
from acosim._problems.tsp import Tsp
from acosim._version import __version__

if TYPE_CHECKING:
    from acosim import plots as plots
    from acosim._comparison.compare import compare
    from acosim._comparison.result import Comparison
    from acosim._experiments.reproduce import reproduce
    from acosim._formats.files import convert, read, write
    from acosim._formats.tourfile import read_tour, write_tour
    from acosim._lua.host import ScriptResult, run_script
    from acosim._lua.problem_files import read_problem
    from acosim._lua.rule_files import read_rules
    from acosim._problems.generators import generate
    from acosim._sweeps.results import read_results
    from acosim._sweeps.sweep import sweep

# Imported on first use, so that a scenario starts without them.
_LAZY = {
    "Comparison": "_comparison.result",
    "ScriptResult": "_lua.host",
    "compare": "_comparison.compare",
    "convert": "_formats.files",
    "generate": "_problems.generators",
    "read": "_lua.problem_files",
    "read_problem": "_lua.problem_files",
    "read_results": "_sweeps.results",
    "read_rules": "_lua.rule_files",
    "read_tour": "_formats.tourfile",
    "reproduce": "_experiments.reproduce",
    "run_script": "_lua.host",
    "sweep": "_sweeps.sweep",
    "write": "_formats.files",
    "write_tour": "_formats.tourfile",
}

# Pickles from version 0.1 name the modules that their classes were in then.
for _moved in [
    "_base.errors",
    "_colony.solve",
    "_problems.graph",
    "_problems.labels",
    "_problems.network",
    "_problems.tsp",
]:
    sys.modules[f"acosim._{_moved.partition('.')[2]}"] = sys.modules[f"acosim.{_moved}"]

__all__ = [
    "AcoError",
    "Ant",
    "Ants",
    "Assignment",
    "Bits",
    "BusyError",
    "Comparison",
    "Graph",
    "InputError",
    "InputWarning",
    "Labels",
    "LuaRule",
    "Permutation",
    "Qap",
    "Result",
    "Route",
    "Rule",
    "ScriptError",
    "ScriptResult",
    "Simulation",
    "Subset",
    "SweepError",
    "Tsp",
    "__version__",
    "bundled",
    "compare",
    "convert",
    "generate",
    "read",
    "read_problem",
    "read_results",
    "read_rules",
    "read_tour",
    "reproduce",
    "run_script",
    "solve",
    "sweep",
    "write",
    "write_tour",
]


if not TYPE_CHECKING:  # A type checker that saw this function would accept any misspelt name.

    def __getattr__(name: str) -> Any:
        if name == "plots":
            return importlib.import_module("acosim.plots")
        if name not in _LAZY:
            raise AttributeError(f"module 'acosim' has no attribute {name!r}")
        return getattr(importlib.import_module(f"acosim.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "plots"]
