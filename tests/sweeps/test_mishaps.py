"""What goes wrong around a sweep costs no finished run, and gets one message."""

import contextlib
import errno
import fcntl
import os
import socket
import sqlite3
import subprocess
import sys
from multiprocessing.connection import Connection

import pytest

import acosim
from acosim._lua.options import run_options
from acosim._lua.script import load_script
from acosim._sweeps.job import Job, Run

from support import aco, start_aco, wait_until

TINY = "Record{x = 1} StopSimulation()"


def test_the_error_of_a_sweep_without_a_folder_has_the_good_rows(file):
    path = file("a.lua", f"assert(Param('n') ~= 2) {TINY}")
    with pytest.raises(acosim.SweepError, match="1 of 3 runs failed") as caught:
        acosim.sweep(path, {"n": [1, 2, 3]}, jobs=1)
    assert [(row["n"], row["x"]) for row in caught.value.rows] == [(1, 1), (3, 1)]


def test_a_run_kills_three_workers_even_if_it_starts_in_a_batch(file, tmp_path):
    source = "if Param('n') == 40 then os.execute('echo >> ' .. arg[3] .. '; kill -9 $PPID') end"
    path, log = file("a.lua", f"{source} {TINY}"), tmp_path / "log"
    with pytest.raises(acosim.SweepError, match="1 of 60 runs failed"):
        acosim.sweep(path, {"n": range(60)}, args=[log], jobs=1)
    assert log.read_text() == "\n" * 3


def test_warnings_of_runs_arrive_once_as_python_warnings(file):
    with pytest.warns(acosim.InputWarning) as caught:
        acosim.sweep(file("a.lua", f"SetSeed(1) {TINY}"), runs=20, jobs=2)
    assert ["SetSeed" in str(warning.message) for warning in caught] == [True]


@pytest.mark.skipif(sys.platform != "linux", reason="a half-closed socket refuses data on Linux")
def test_a_worker_that_cannot_deliver_its_report_ends_in_silence(file):
    """As after SIGTERM, if it tries before it has noticed that the sweep is gone."""
    job = Job(load_script(file("a.lua", TINY)), None, "", run_options(), 1, {}, {})
    ours, theirs = socket.socketpair()
    with theirs:
        ours.shutdown(socket.SHUT_RD)
        with Connection(ours.detach()) as connection:
            connection.send(job.pack())
            connection.send([Run({}, 1)])
            code = f"from acosim._sweeps.worker import main; main({theirs.fileno()})"
            pipes = {"pass_fds": [theirs.fileno()], "capture_output": True}
            worker = subprocess.run([sys.executable, "-c", code], timeout=60, **pipes)
    assert (worker.returncode, worker.stderr) == (0, b"")


def test_sigterm_ends_a_sweep_and_its_workers_in_silence(file, tmp_path):
    path = file("a.lua", f"io.open(arg[3], 'w'):close() {TINY}")
    process = start_aco(
        "sweep", path, tmp_path / "began", "--runs", 1e9, "--jobs", 2, "-o", tmp_path / "out"
    )
    wait_until((tmp_path / "began").exists)
    process.terminate()
    assert process.communicate(timeout=60) == ("", "")  # which waits for the workers too


def test_a_sweep_waits_for_a_reader_of_its_database(file, tmp_path):
    words = "sweep", file("a.lua", TINY), "-o", tmp_path / "out", "--jobs", 1
    aco(*words)
    with contextlib.closing(sqlite3.connect(tmp_path / "out/runs.sqlite")) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM runs").fetchall()
        process = start_aco(*words, "--runs", 3)
        said = process.stderr.readline()
    assert "waiting for it" in said
    assert process.communicate(timeout=60)[1] == ""
    assert len(acosim.read_results(tmp_path / "out")) == 3


def test_the_lock_holds_on_a_file_system_that_locks_as_nfs_does(file, tmp_path, monkeypatch):
    def flock_of_nfs(descriptor, operation, flock=fcntl.flock):
        if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDONLY:
            raise OSError(errno.EBADF, "an exclusive lock needs a file that is open for writing")
        flock(descriptor, operation)

    def second_sweep(done, total):
        for _ in range(2):  # the first refusal must not release the lock
            with pytest.raises(acosim.InputError, match="another sweep is at work"):
                acosim.sweep(path, output=tmp_path / "out")

    monkeypatch.setattr(fcntl, "flock", flock_of_nfs)
    path = file("a.lua", TINY)
    assert len(acosim.sweep(path, output=tmp_path / "out", progress=second_sweep)) == 1


def test_a_file_system_without_locks_gets_a_warning(file, monkeypatch):
    def no_flock(descriptor, operation):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", no_flock)
    with pytest.warns(RuntimeWarning, match="cannot lock"):
        assert len(acosim.sweep(file("a.lua", TINY))) == 1


@pytest.mark.parametrize("kind", ["graph", "tour"])
def test_labels_may_be_of_a_class_that_workers_cannot_import(file, tmp_path, kind):
    class Town:
        def __init__(self, name):
            self.name = name

        def __str__(self):
            return self.name

    source = """SetCallback('OnFinish', function()
        Record{label = GetLabel((Param('tour') and GetTour() or GetPath())[1]),
               cost = GetCost()} end)"""
    path, kept = file("a.lua", source), []
    for runs in (1, 2):
        a, b, c = towns = [Town(name) for name in "abc"]
        kept.append(towns)  # so that the next have other addresses
        if kind == "graph":
            problem = {"graph": acosim.Graph.from_arcs([(a, b, 3), (c, a, 4)], b), "source": c}
        else:
            tour = acosim.Tsp.from_coordinates([(0, 0), (3, 0), (0, 4)], towns)
            problem = {"graph": tour.open(start=c)}
        options = {"algorithm": "as", "iterations": 20, "output": tmp_path / "out", "jobs": 1}
        rows = acosim.sweep(path, {"tour": kind == "tour"}, runs=runs, **problem, **options)
    assert [(row["label"], row["cost"]) for row in rows] == [("c", 7)] * 2
