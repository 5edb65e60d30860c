import os
import pty
import resource
import signal
import subprocess

import pytest

from support import aco, sample, script, start_aco, wait_until

TRIANGLE = sample("triangle.wf")


def test_options_stand_anywhere_and_the_rest_goes_to_the_script(file):
    path = file(
        "a.lua", "print(table.concat(arg, '|', 3), Param('n', 0), _VERSION) StopSimulation()"
    )
    done = aco(
        "--seed", 1, TRIANGLE, "--set", "n=5", path, "a", "--lua=5.4", "-3", "--", "--ants", "b"
    )
    assert (done.stdout, done.stderr) == ("a|-3|--ants|b\t5\tLua 5.4\n", "")
    assert "49 of 49" in aco("--seed", 1, "solve", sample("germany50.wf")).stdout


def test_prints_and_records_keep_their_order_through_a_pipe(file):
    source = """print('a') Record{x = 1, y = '=1+1'} io.write('b\\n') Record{x = 0.5}
        os.execute('echo c') Record{z = true} os.exit(7)"""
    assert aco(file("a.lua", source), status=7).stdout == "a\nx,y\n1,'=1+1\nb\n0.5,\nc\n\nz\ntrue\n"


def test_a_seed_replays_and_a_terminal_is_told_it():
    command = sample("germany50.wf"), script("link_failure")
    ours, theirs = pty.openpty()
    process = start_aco(*command, stderr=theirs)
    printed = process.communicate()[0]
    seed = os.read(ours, 1000).decode().split("--seed ")[1].split()[0]
    assert aco(*command, "--seed", seed, "--threads", 3).stdout == printed


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["bad.wf", "good.lua"], 2, "bad.wf:2: expected an out-degree, found 'x'"),
        ([TRIANGLE, "bad.lua"], 1, "bad.lua:2: boom"),
        ([TRIANGLE, "idle.lua"], 2, "could never end"),
        (["idle.lua"], 2, "there is no graph yet"),
        ([TRIANGLE, "absent.lua"], 2, "absent.lua: No such file"),
        ([TRIANGLE], 2, "give a script after"),
        (["slove", "x"], 2, "did you mean 'solve'"),
        ([TRIANGLE, "good.lua", "--ants", "0"], 2, "ants must be a whole number"),
        ([TRIANGLE, "good.lua", "--seed", "x"], 2, "expected a number, not 'x'"),
        ([TRIANGLE, "good.lua", "--set", "n"], 2, "--set takes NAME=VALUE"),
        ([TRIANGLE, "good.lua", "--nope"], 2, "unrecognized arguments"),
        ([TRIANGLE, "good.lua", "--from", "9"], 2, "no vertex is called '9'"),
    ],
)
def test_a_failure_is_one_line_and_a_status(file, tmp_path, arguments, status, message):
    file("bad.wf", "2\nx")
    file("bad.lua", "\nerror('boom')")
    file("good.lua", "SetNumAnts(2) StopWhen('shortest')")
    file("idle.lua", "")
    done = aco(*arguments, status=status, cwd=tmp_path)
    assert message in done.stderr
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)


@pytest.mark.parametrize(
    "work",
    [
        "while true do pcall(function() while true do end end) end",
        "StopWhen('iteration', 1e15)",
        "SetNumAnts(1e6) SetNumThreads(2) StopWhen('iteration', 1e15)",
        "string.find(string.rep('a', 99), string.rep('a*', 30) .. 'b')",
    ],
)
def test_ctrl_c_ends_any_run_and_keeps_its_output(file, tmp_path, work):
    source = f"print('so far') io.open(arg[3], 'w'):close() {work}"
    process = start_aco(
        sample("germany50.wf"),
        file("a.lua", source),
        tmp_path / "begun",
        "--engine=thesis",
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until((tmp_path / "begun").exists)
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.2)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=20) == ("so far\n", "aco: interrupted\n")
    assert process.returncode == 130


@pytest.mark.parametrize("call", ["print, 'y'", "Record, {y = 1}"])
def test_a_closed_pipe_ends_the_run_quietly(file, call):
    process = start_aco(file("a.lua", f"while true do pcall({call}) end"))
    assert process.stdout.readline() == "y\n"
    process.stdout.close()
    assert (process.stderr.read(), process.wait(20)) == ("", 0)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs Linux")  # noqa: PTH110
@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("NewGraph(5e7, {}) StopWhen('iteration', 1)", "memory"),
        ("SetNumThreads(1024) StopWhen('iteration', 1)", "cannot start that many threads"),
        (
            "local t = {} for i = 1, 1e9 do t[i] = string.rep('x', 1e7) .. i end",
            "not enough memory",
        ),
    ],
)
def test_running_out_of_memory_or_threads_is_an_error(file, source, message):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))

    process = start_aco(TRIANGLE, file("a.lua", source), "--engine", "thesis", preexec_fn=cap)
    errors = process.communicate()[1]
    assert message in errors
    assert (process.returncode in (1, 2), errors.count("\n")) == (True, 1)
