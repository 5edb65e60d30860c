"""Sweeps on Dask clusters of the tests' own, on 127.0.0.1 and without dashboards."""

import json
import signal
import socket
import subprocess
import sys

import psutil
import pytest

import acosim
from benchmarks.rules import IN_LUA, Rank

from support import aco, sample, start_aco, wait_until

distributed = pytest.importorskip("distributed")
TINY = "Record{x = math.random()} StopSimulation()"
LOCAL = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"


@pytest.fixture
def scheduler(tmp_path):
    """Starts a scheduler without workers, after some code, and returns its process and address."""
    started = []

    def start(preamble=""):
        code = f"{preamble}\nfrom distributed.cli.dask_scheduler import main; main()"
        flags = *LOCAL, "--port", "0", "--scheduler-file", (note := tmp_path / "scheduler.json")
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        started.append(subprocess.Popen([sys.executable, "-c", code, *flags], **quiet))
        wait_until(lambda: note.exists() and note.read_text().endswith("}"))
        return started[-1], json.loads(note.read_text())["address"]

    yield start
    for process in started:
        process.kill()
        process.wait()


def is_running(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_results_and_warnings_are_those_of_local_workers(cluster, file):
    file("helper.lua", "return 3")
    source = """SetNumAnts(Param('ants')) SetSeed(math.random(1000) + require 'helper')
        SetCallback('OnFinish', function() Record{n = CountShortestPaths()} end)"""
    options = {"graph": sample("germany50.wf"), "runs": 10, "seed": 1, "iterations": 5}
    found = []
    for workers in ({"jobs": 1}, {"scheduler": cluster.scheduler_address}):
        with pytest.warns(acosim.InputWarning, match="SetSeed") as caught:
            found.append(
                acosim.sweep(file("a.lua", source), {"ants": [1, 2]}, **options, **workers)
            )
        assert sum("SetSeed" in str(warning.message) for warning in caught) == 1
    assert found[0] == found[1]


def test_an_interrupted_sweep_ends_its_runs_and_frees_the_cluster(cluster, file, tmp_path):
    log = file("log", "")
    path = file("a.lua", "os.execute('echo $PPID >> ' .. arg[3]) while true do end")
    process = start_aco(
        *("sweep", path, log, "--runs", 4, "-o", tmp_path / "out"),
        *("--scheduler", cluster.scheduler_address),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until(lambda: len(log.read_text().split()) == 2)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=30)[1].startswith("aco: interrupted")
    wait_until(lambda: not any(is_running(int(pid)) for pid in log.read_text().split()), 30)
    assert len(acosim.sweep(file("b.lua", TINY), runs=4, scheduler=cluster.scheduler_address)) == 4


def test_a_result_that_never_arrives_does_not_keep_the_process_alive(cluster, file):
    """As happens now and then when the client closes while a result is being fetched."""
    code = f"""if True:
        import acosim, distributed, os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        def stuck(task):
            os.kill(os.getpid(), signal.SIGINT)
            threading.Event().wait()
        distributed.Future.result = stuck
        try:
            acosim.sweep({str(file("a.lua", TINY))!r}, scheduler={cluster.scheduler_address!r})
        except KeyboardInterrupt:
            print("interrupted")"""
    assert subprocess.check_output([sys.executable, "-c", code], timeout=60) == b"interrupted\n"


def test_a_finished_sweep_leaves_no_process(cluster, file):
    log, source = file("log", ""), f"os.execute('echo $PPID >> ' .. arg[3]) {TINY}"
    acosim.sweep(file("a.lua", source), runs=4, args=[log], scheduler=cluster.scheduler_address)
    processes = log.read_text().split()
    assert len(processes) == 4
    wait_until(lambda: not any(is_running(int(pid)) for pid in processes), 30)


@pytest.mark.parametrize("victim", ["$PPID", "$(ps -o ppid= -p $PPID) $PPID"])
def test_a_run_kills_three_workers_and_no_more(cluster, file, tmp_path, victim):
    """Whether it kills its own process, or the Dask worker above that as well."""
    source = f"if Param('n') == 2 then os.execute('echo >> ' .. arg[3] .. '; kill -9 {victim}') end"
    path, log = file("a.lua", f"{source} {TINY}"), tmp_path / "log"
    with pytest.raises(
        acosim.SweepError, match=r"parameters={'n': 2}, seed=.*died 3 times"
    ) as caught:
        acosim.sweep(path, {"n": [1, 2, 3]}, args=[log], scheduler=cluster.scheduler_address)
    assert log.read_text() == "\n" * 3
    assert [row["n"] for row in caught.value.rows] == [1, 3]


def test_a_sweep_says_that_it_waits_and_that_its_scheduler_died(scheduler, file, tmp_path):
    process, address = scheduler()
    sweep = start_aco("sweep", file("a.lua", TINY), "-o", tmp_path / "out", "--scheduler", address)
    assert "has no workers; waiting" in sweep.stderr.readline()
    process.kill()
    (message,) = sweep.communicate(timeout=60)[1].splitlines()
    assert f"lost the Dask scheduler at {address}" in message
    assert sweep.returncode == 2


def test_a_scheduler_without_acosim_gets_one_message(scheduler, file, tmp_path):
    _, address = scheduler("import sys; sys.modules['acosim'] = None")
    done = aco("sweep", file("a.lua", TINY), "-o", tmp_path, "--scheduler", address, status=2)
    (message,) = done.stderr.splitlines()
    assert f"install acosim {acosim.__version__} there" in message


def test_a_worker_of_another_version_is_named(cluster, file):
    def set_version(version):
        acosim.__version__ = version

    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        client.run(set_version, "0.0.1")
        try:
            with pytest.raises(acosim.InputError, match=r"worker at tcp.* has acosim 0\.0\.1"):
                acosim.sweep(file("a.lua", TINY), scheduler=cluster.scheduler_address)
        finally:
            client.run(set_version, acosim.__version__)


def test_a_worker_with_another_minor_version_of_python_is_refused(cluster, file):
    def set_python(hexversion):
        sys.hexversion = hexversion

    def sweep():
        return acosim.sweep(file("a.lua", TINY), scheduler=cluster.scheduler_address)

    with distributed.Client(cluster, set_as_default=False) as client:
        client.wait_for_workers(2)
        try:
            client.run(set_python, sys.hexversion ^ 0x100)  # another patch release
            assert len(sweep()) == 1
            client.run(set_python, 0x030907F0)
            with pytest.raises(acosim.InputError, match=r"worker at tcp.* has Python 3\.9; start"):
                sweep()
        finally:
            client.run(set_python, sys.hexversion)


def test_tls_without_certificates_gets_one_message(cluster, file, tmp_path):
    address = cluster.scheduler_address.replace("tcp:", "tls:")
    done = aco("sweep", file("a.lua", TINY), "-o", tmp_path, "--scheduler", address, status=2)
    (message,) = done.stderr.splitlines()
    assert "distributed.comm.tls.ca-file" in message


def test_a_port_that_never_answers_is_given_up(file, monkeypatch):
    monkeypatch.setattr("acosim._sweeps.cluster._TIMEOUT_SECONDS", 0.3)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(acosim.InputError, match="cannot reach a Dask scheduler"):
            acosim.sweep(file("a.lua", TINY), scheduler=address)


def test_users_rules_run_there_as_they_do_here(cluster, file):
    source = "SetCallback('OnFinish', function() Record{cost = GetCost()} end)"
    options = {
        "graph": acosim.generate("cities", n=20, seed=1),
        "rules": IN_LUA,
        "seed": 1,
        "iterations": 5,
    }
    here, there = (
        acosim.sweep(file("a.lua", source), {"algorithm": [Rank, "my-as"]}, **options, **workers)
        for workers in ({"jobs": 1}, {"scheduler": cluster.scheduler_address})
    )
    assert here == there
    assert len(here) == 2
