"""What the tests share."""

import contextlib
import os
import shutil
import sqlite3
import subprocess
import sys
import time
from pathlib import Path

import pytest

import acosim

ROOT = Path(__file__).parents[1]
ACO = [sys.executable, "-m", "acosim"]
ENGINES = ["fast", "thesis"]
# PYTHONUNBUFFERED would hide output that is lost or reordered in a buffer.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
ENVIRONMENT |= {"OPENBLAS_NUM_THREADS": "1", "TERM": "xterm"}


def aco(*arguments, status=0, **options):
    """Runs the command, and checks its status and that it showed no traceback."""
    command = [*ACO, *map(str, arguments)]
    options = {"capture_output": True, "text": True, "timeout": 300, "env": ENVIRONMENT} | options
    done = subprocess.run(command, **options)
    assert "Traceback" not in done.stderr
    assert done.returncode == status, done.stderr
    return done


def start_aco(*arguments, **options):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    return subprocess.Popen([*ACO, *map(str, arguments)], env=ENVIRONMENT, **pipes | options)


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)


def data(name):
    """A file of the reference data, which is not part of the project."""
    if "ACOSIM_DATA" not in os.environ:
        pytest.skip("ACOSIM_DATA does not name the folder of TSPLIB and road data")
    return Path(os.environ["ACOSIM_DATA"]).resolve() / name


def script(name):
    return acosim.bundled(f"scripts/{name}.lua")


def sample(name):
    return acosim.bundled(f"graphs/{name}")


def double_bridge():
    arms = [("nest", "short", 1), ("short", "food", 1), ("nest", "long", 2), ("long", "food", 2)]
    graph = acosim.Graph.from_arcs(arms, "food")
    graph.positions = {"nest": (-1, 0), "food": (1, 0), "short": (0, -0.5), "long": (0, 2)}
    return graph


def germany():
    return acosim.read(sample("germany50.wf"))


def grid(side):
    arcs = [
        (v, w, 1 + (7 * v + 3 * w) % 10)
        for v in range(side * side)
        for w in (v + 1 if (v + 1) % side else None, v + side)
        if w is not None and w < side * side
    ]
    return acosim.Graph.from_arcs(arcs, undirected=True)


def snapshot(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def graph_of(weights):
    arcs = [(*arc, weight) for arc, weight in weights.items()]
    return acosim.Graph.from_arcs(arcs, 0, vertices=max(map(max, weights)) + 1)


def restored_study(name, tmp_path):
    """A copy of a folder under tests/sweeps, with its databases made from their dumps."""
    folder = shutil.copytree(Path(__file__).with_name("sweeps") / name, tmp_path / "study")
    for dump in folder.rglob("runs.sql"):
        with contextlib.closing(sqlite3.connect(dump.with_suffix(".sqlite"))) as database:
            database.executescript(dump.read_text())
        manifest = dump.with_name("manifest.json")
        manifest.write_text(manifest.read_text().replace("/STUDY", str(folder.resolve())))
    return folder
