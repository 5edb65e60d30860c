"""A folder holds the runs of one version of a Python rule, also where it spans several modules."""

import contextlib
import importlib
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

import acosim
from acosim._sweeps.rules import code_hash

TSP = acosim.generate("cities", n=15, seed=1)
SCRIPT = "StopWhen('iteration', 9) SetCallback('OnFinish', function() Record{c = GetCost()} end)"
RULE = """
import acosim
{top}
class Mine({bases}acosim.Rule):
    history = []
    def update(self, ants, pheromones):
        {body}
        self.deposit(ants, 1 / ants.costs)
"""
CONFIG = """
import functools
RATE = {rate}
UNUSED = {unused}
LOG = []
def rate(): return RATE
def literal(): return {rate}
def of(module): return module.RATE
@functools.cache
def cached(): return RATE
def setup(value):
    global LATER
    LATER = value
class Base:
    def rate(self): return {rate}
class Table(dict):
    def rate(self): return {rate}
TABLE = Table()
"""


@pytest.fixture
def rule(tmp_path, monkeypatch):
    """Writes a rule and the modules beside it, and imports them afresh."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    (tmp_path / "lab").mkdir()

    def forget():
        for name in ("mine", "config", "relay", "lab", "lab.config"):
            sys.modules.pop(name, None)

    def load(top, body, rate=0.5, unused=0):
        for name in ("config.py", "lab/config.py"):
            (tmp_path / name).write_text(CONFIG.format(rate=rate, unused=unused))
        (tmp_path / "relay.py").write_text("import config\ndef rate(): return config.RATE")
        bases = "Base, " * ("Base" in top)
        (tmp_path / "mine.py").write_text(RULE.format(top=top, body=body, bases=bases))
        forget()
        importlib.invalidate_caches()
        return importlib.import_module("mine").Mine

    yield load
    forget()


@pytest.fixture
def sweep(file, tmp_path):
    def run(rule, runs=1, folder="out"):
        options = {"graph": TSP, "seed": 1, "jobs": 1, "output": tmp_path / folder}
        return acosim.sweep(file("a.lua", SCRIPT), algorithm=rule, runs=runs, **options)

    return run


@pytest.mark.parametrize(
    ("top", "body"),
    [
        ("import config", "pheromones *= config.RATE"),
        ("import config as c", "pheromones *= c.rate()"),
        ("from config import literal", "pheromones *= literal()"),
        ("from config import cached", "pheromones *= cached()"),
        ("from config import Base", "pheromones *= self.rate()"),
        ("from config import TABLE", "pheromones *= TABLE.rate()"),
        ("import config", "pheromones *= config.of(config)"),
        ("import config; BOX = [config]", "pheromones *= BOX[0].RATE"),
        ("import relay", "pheromones *= relay.rate()"),
        ("import lab.config", "pheromones *= lab.config.RATE"),
        ("", "import config; pheromones *= config.RATE"),
        ("", "from lab.config import RATE; pheromones *= RATE"),
        ("", "from lab import config; pheromones *= (lambda: config.RATE)()"),
        ("from config import RATE; L = [RATE]", "L.append(1); pheromones *= L[0]"),
    ],
)
def test_the_hash_follows_what_a_rule_names_and_nothing_else(rule, top, body):
    first, same, other = (code_hash(rule(top, body, *v)) for v in [(0.5, 0), (0.5, 1), (0.6, 0)])
    assert first == same != other


def test_a_computed_name_could_be_any(rule):
    source = "import config", "pheromones *= getattr(config, 'rate'.upper())"
    assert code_hash(rule(*source, 0.5)) != code_hash(rule(*source, 0.6))


@pytest.mark.parametrize(
    ("top", "body"),
    [
        ("LOG = []", "LOG.append(ants.costs[0])"),
        ("LOG = set()", "LOG.add(len(ants))"),
        ("import config", "config.LOG.extend(ants.costs)"),
        ("", "self.history.append(ants)"),
        ("CALLS = 0", "global CALLS; CALLS += 1"),
    ],
)
def test_a_rule_that_keeps_a_log_does_not_change_its_own_hash(rule, top, body):
    mine = rule(top, body)
    before = code_hash(mine)
    acosim.solve(TSP, mine, iterations=2)
    assert code_hash(mine) == before


def test_a_variable_without_a_value_is_no_obstacle(sweep):
    class Mine(acosim.Rule):
        def update(self, ants, pheromones):
            return later if not len(ants) else None

    assert len(sweep(Mine)) == 1
    later = None


def test_a_sweep_refuses_a_rule_whose_other_module_has_changed(rule, sweep):
    source = "import config; LOG = []", "pheromones *= config.RATE; LOG.append(1)"
    sweep(mine := rule(*source))
    acosim.solve(TSP, mine, iterations=2)
    assert len(sweep(mine, 2)) == 2
    with pytest.raises(acosim.InputError, match="different rules"):
        sweep(rule(*source, rate=0.6), 3)


@pytest.mark.parametrize(
    ("top", "body"),
    [
        ("import config", "config.setup(config.rate()); pheromones[::2] *= config.LATER"),
        ("from config import literal", "pheromones[::2] *= literal()"),
        ("", "import config; pheromones[::2] *= config.RATE"),
    ],
)
def test_workers_run_what_was_hashed_though_a_file_has_changed(rule, sweep, file, top, body):
    mine = rule(top, body)
    rows = sweep(mine, 2)
    file("config.py", CONFIG.format(rate=1e-9, unused=0))
    assert sweep(mine, 2, "again") == rows


def test_a_module_with_something_that_cannot_be_pickled_is_imported(rule, sweep, file):
    mine = rule("import relay", "pheromones *= relay.rate()")
    file("relay.py", "import threading\nL = threading.Lock()\ndef rate():\n  with L: return 0.5")
    importlib.reload(sys.modules["relay"])
    assert len(sweep(mine)) == 1


def test_an_older_folder_resumes_and_is_checked_fully_from_then_on(tmp_path):
    """acosim 0.3.0 wrote python_rule/out. Its hash covers no bytecode, so any Python will do."""
    study = shutil.copytree(Path(__file__).with_name("python_rule"), tmp_path / "study")
    with contextlib.closing(sqlite3.connect(study / "out/runs.sqlite")) as database:
        database.executescript((study / "out/runs.sql").read_text())

    def resume(runs, name="steps.py", old="", new=""):
        text = (study / name).read_text()
        (study / name).write_text(text.replace(old, new))
        command = [sys.executable, "-B", "study.py", str(runs)]
        done = subprocess.run(command, cwd=study, capture_output=True, text=True)
        (study / name).write_text(text)
        return done.stderr

    assert "different rules" in resume(3, "study.py", "    update =", "    k = 1\n    update =")
    assert "Error" not in resume(3)
    # Within one second, Python notices an edit of a compiled module only if its size changes.
    assert "different rules" in resume(4, "steps.py", "0.5", "0.65")
    assert [row["run"] for row in acosim.read_results(study / "out")] == [1, 2, 3]


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="the hash covers Python's bytecode")
def test_the_old_hash_of_code_is_still_that_of_acosim_0_3():
    from acosim._sweeps.digests import old_rule_hash

    module = {"__name__": "mine"}
    source = """
import acosim
FACTOR = {'a': [2, {3}]}
class Mine(acosim.Rule):
    parameters = {'k': 1}
    def update(self, ants, pheromones, k=2):
        pheromones /= FACTOR['a'][0]
"""
    exec(source, module)
    assert old_rule_hash(module["Mine"]).startswith("2e18feb1a7bc3aabb6e05a30a6209764")
