"""Sweeps of a Python function."""

import contextlib
import csv
import os
import signal
import sqlite3
import subprocess
import sys

import numpy as np
import pytest

import acosim

from hooked import Restated
from support import ENVIRONMENT, wait_until

CITIES = acosim.generate("cities", n=10, seed=1)
# As in a notebook, this function is in no module that a worker could import.
STUDY = """if True:
    import os, sys, time
    import acosim

    def run(seed, beta):
        with open("calls", "a") as log:
            print(file=log)
        while beta == 3 and os.path.exists("stuck"):
            time.sleep(0.01)
        found = acosim.solve(acosim.generate("cities", n=20, seed=1), "as", beta=beta,
                             iterations=3, seed=seed)
        return [{"step": 1, "cost": found.cost}, {"step": 2, "first": found.tour[1]}]

    os.chdir(sys.argv[1])
"""


def solved(seed, algorithm="as", beta=2):
    return {"cost": acosim.solve(CITIES, algorithm, beta=beta, iterations=2, seed=seed).cost}


def stored_runs(folder):
    address = f"file:{folder / 'runs.sqlite'}?mode=ro"
    try:
        with contextlib.closing(sqlite3.connect(address, uri=True)) as database:
            return database.execute("SELECT count(*) FROM runs").fetchone()[0]
    except sqlite3.Error:  # it is not there yet
        return 0


def test_the_seeds_are_those_of_a_script(file):
    script = file("a.lua", "Record { x = Param('beta') } StopSimulation()")
    rows = acosim.sweep(solved, {"beta": [1, 4]}, runs=3, seed=7, jobs=2)
    of_script = acosim.sweep(script, {"beta": [1, 4]}, runs=3, seed=7, jobs=1)
    assert [row["seed"] for row in rows] == [row["seed"] for row in of_script]
    assert [row["cost"] for row in rows] == [
        solved(r["seed"], beta=r["beta"])["cost"] for r in rows
    ]


def test_a_folder_is_extended_and_refuses_other_code_or_data(tmp_path):
    def scaled(factor):
        return lambda seed, n: {"x": factor * n}

    first = acosim.sweep(scaled(2), {"n": [1]}, runs=2, output=tmp_path, jobs=1)
    more = acosim.sweep(scaled(2), {"n": [1, 5]}, runs=3, output=tmp_path, jobs=1)
    assert more[:2] == first
    assert [row["x"] for row in acosim.read_results(tmp_path)] == [2, 2, 2, 10, 10, 10]
    for other in (scaled(3), lambda seed, n: {"x": n + n}):
        with pytest.raises(acosim.InputError, match="other Python functions"):
            acosim.sweep(other, {"n": [1]}, runs=4, output=tmp_path, jobs=1)


def test_a_rule_among_the_values_reaches_the_function():
    rows = acosim.sweep(solved, {"algorithm": ["as", Restated]}, seed=1, jobs=1)
    assert [row["algorithm"] for row in rows] == ["Restated", "as"]
    assert rows[0]["cost"] == solved(rows[0]["seed"], Restated)["cost"]


def test_a_failure_names_its_line_and_keeps_the_other_rows():
    with pytest.raises(acosim.SweepError, match=r"test_functions.py:\d+: ZeroDivision") as caught:
        acosim.sweep(lambda seed, n: {"x": 6 / n}, {"n": [2, 0, 3]}, jobs=1)
    assert [row["x"] for row in caught.value.rows] == [3, 2]


def test_numpys_numbers_are_stored_as_plain_ones():
    cells = {"a": np.int64(3), "b": np.float32(0.5), "c": np.bool_(1), "d": np.str_("x"), "e": None}
    (row,) = acosim.sweep(lambda seed: cells | {"seed": seed}, jobs=1)
    assert [(row[k], type(row[k])) for k in "abcd"] == [(v, type(v)) for v in (3, 0.5, True, "x")]


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (None, "must return a dictionary"),
        ([3], "each row must be a dictionary"),
        ({1: 2}, "name of a column must be text"),
        ({"tour": [1, 2]}, "column tour takes a number"),
        ({"seed": 5}, "seed"),
    ],
)
def test_a_wrong_result_fails_its_run(returned, message):
    with pytest.raises(acosim.SweepError, match=message):
        acosim.sweep(lambda seed: returned, jobs=1)


@pytest.mark.parametrize(
    ("function", "options", "message"),
    [
        (lambda beta: {}, {}, "must take the keywords seed, beta"),
        (lambda seed: {}, {}, "must take the keywords seed, beta"),
        (solved, {"iterations": 5}, "iterations has no meaning for a sweep of a function"),
        (solved, {"graph": CITIES}, "graph has no meaning"),
        (solved, {"ants": 5}, "ants has no meaning"),
    ],
)
def test_what_a_function_would_not_see_is_refused(function, options, message):
    with pytest.raises(acosim.InputError, match=message):
        acosim.sweep(function, {"beta": [1]}, **options)


@pytest.mark.parametrize("where", ["locally", "on Dask"])
def test_a_killed_sweep_resumes_with_the_rows_of_an_unbroken_one(where, tmp_path, request):
    workers = "jobs=2"
    if where == "on Dask":
        workers = f"scheduler={request.getfixturevalue('cluster').scheduler_address!r}"
    calls, stuck = tmp_path / "calls", tmp_path / "stuck"
    source = STUDY.replace('"calls"', repr(str(calls))).replace('"stuck"', repr(str(stuck)))

    def start(folder):
        options = f"runs=4, seed=1, output={folder!r}, {workers}"
        call = f"acosim.sweep(run, dict(beta=[1, 2, 3]), {options})"
        command = [sys.executable, "-c", f"{source}    {call}", tmp_path]
        return subprocess.Popen(command, env=ENVIRONMENT, start_new_session=True)

    stuck.touch()
    sweep = start("broken")
    wait_until(lambda: stored_runs(tmp_path / "broken") >= 2)
    os.killpg(sweep.pid, signal.SIGKILL)
    sweep.wait()
    stuck.unlink()
    assert start("whole").wait(120) == 0
    calls.write_text("")
    assert start("broken").wait(120) == 0
    assert 4 <= len(calls.read_text()) <= 10
    broken, whole = (
        list(csv.reader((tmp_path / name / "results.csv").read_text().splitlines()))
        for name in ("broken", "whole")
    )
    assert broken == whole
    assert len(whole) == 25
