import contextlib
import signal
import threading

import pytest
from hypothesis import given
from hypothesis import strategies as st

import acosim
from acosim._lua.functions import FUNCTIONS

from support import sample

STOP = " StopSimulation()"


def test_math_random_follows_the_seed(lua):
    source = "for i = 1, 5 do print(math.random(), math.random(6), math.random(-3, 3)) end" + STOP
    assert lua(source, seed=1) == lua(source, seed=1) != lua(source, seed=2)
    assert lua("SetSeed(2) " + source, seed=1) == lua(source, seed=2)
    assert lua("math.randomseed(5) " + source, seed=1) == lua(
        "math.randomseed(5) " + source, seed=2
    )
    rolls = lua("for i = 1, 300 do print(math.random(2, 4)) end" + STOP)
    assert set(rolls.split()) == {"2", "3", "4"}


def test_modules_come_from_the_scripts_folder_through_the_text_layer(lua, file):
    file("helper.lua", "return {name = 'Köln'}\r\n".encode("utf-16"))
    file("broken.lua", "\nerror('inside')")
    source = "\ufeff#!/usr/bin/env aco\r\nprint(require('hel' .. 'per').name)" + STOP
    assert lua(source) == "Köln\n"
    with pytest.raises(acosim.ScriptError, match=r"broken.lua:2: inside"):
        lua("require 'broken'")


def test_the_standard_libraries_work(lua, tmp_path):
    source = """
        local f = io.open(arg[3], "w") f:write("kept ", 1)
        io.write("a", 1, " ") io.stdout:write("b"):write("\\n")
        local add = coroutine.wrap(function(x) coroutine.yield(x + GetGraphSize()) end)
        print(add(1), type(os.time()))
    """
    assert lua(source + STOP, args=[tmp_path / "left open"]) == "a1 b\n4\tnumber\n"
    assert (tmp_path / "left open").read_text() == "kept 1"


def test_python_is_out_of_reach(lua):
    source = """
        local reached, tried = false, 0
        for i = 1, 9 do
            local _, value = debug.getupvalue(GetGraphSize, i)
            if type(value) == "userdata" then
                tried = tried + 1
                reached = reached or pcall(function() return value.__func__ end)
            end
        end
        print(python, tried > 0, reached)
    """
    assert lua(source + STOP) == "nil\ttrue\tfalse\n"


def test_os_exit_ends_the_script_but_not_python(lua):
    assert lua("print(1) pcall(os.exit) print(2)") == "1\n"
    with pytest.raises(acosim.ScriptError, match="exited with status 3"):
        lua("SetCallback('OnIteration', 1, function() os.exit(3) end)")


def test_limits_bind_whatever_the_script_does(lua):
    finish = "SetCallback('OnFinish', function() print(GetIteration()) end) "
    assert lua(finish + "StopWhen('iteration', 100) StopWhen(nil)", iterations=7) == "7\n"
    with pytest.warns(acosim.InputWarning, match="cut off at the time limit"):
        assert (
            lua(finish + "while true do pcall(function() while true do end end) end", time_limit=0)
            == "0\n"
        )


@pytest.mark.parametrize(
    "loop",
    [
        "while true do end",
        "while true do pcall(function() while true do GetIteration() end end) end",
        "while true do xpcall(function() while true do end end, tostring) end",
        "while true do coroutine.resume(coroutine.create(function() while true do end end)) end",
        "SetCallback('OnIteration', 1, function() pcall(GetPath, 1) end)",
    ],
)
def test_ctrl_c_becomes_a_keyboard_interrupt(lua, loop):
    if threading.current_thread() is not threading.main_thread():
        pytest.skip("only the main thread gets signals")
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            lua("os.execute('(sleep 0.2; kill -INT $PPID) &') " + loop)
    finally:
        signal.signal(signal.SIGINT, previous)


EXPRESSIONS = r"""
    0 1 2 3 -1 0.5 1e308 2^53 2^31 0/0 math.huge -math.huge nil true print io.stdout '' '1' '\255\0'
    'OnIteration' 'OnPathUpdate' 'OnFinish' 'shortest' 'pheromone' 'cost' 'acs' 'ceas' 'sga' 'mmas'
    'mean_cost' {} {1} {{}} {{1,0,1}} {{{1,0,-2}}} {{{2,1,0}},{}} {source=2} {source=1,ants=2}
    {ants=0/0} {candidates=1} {to=print} coroutine.create(print) setmetatable({},{__index=error})
"""
VALUES = st.sampled_from(EXPRESSIONS.split())
CALLS = st.tuples(
    st.sampled_from(sorted(FUNCTIONS.keys() - {"SaveGraph"})), st.lists(VALUES, max_size=5)
)


@given(
    body=st.lists(CALLS, max_size=25), callback=st.lists(CALLS, max_size=25), on_tour=st.booleans()
)
def test_no_sequence_of_calls_gets_past_a_lua_error(lua, body, callback, on_tour):
    def block(calls):
        return " ".join(f"pcall({', '.join([name, *values])})" for name, values in calls)

    problem = (
        acosim.Tsp.from_coordinates([(0, 0), (1, 0), (1, 1), (0, 2)])
        if on_tour
        else sample("triangle.wf")
    )
    source = (
        f"SetCallback('OnIteration', 2, function() {block(callback)} end) {block(body)} print('!')"
    )
    with contextlib.suppress(acosim.InputError):  # what the calls set up cannot be run
        assert "!" in lua(source, problem, iterations=6)
