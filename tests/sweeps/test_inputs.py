"""Rows from different inputs never mix."""

import contextlib
import itertools
import random
import shutil
import sqlite3

import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS

from support import snapshot

LOADS = {
    "current folder": ("require 'here'", "work/here.lua", "return {}"),
    "computed name": ("require(('beside'))", "beside.lua", "return {}"),
    "pcall": ("select(2, pcall(require, 'beside'))", "beside.lua", "return {}"),
    "package": ("require 'pkg'", "pkg/init.lua", "return {}"),
    "dofile": ("dofile('../beside.lua')", "beside.lua", "return {}"),
    "data": ("io.open('data.txt'):read('*n')", "work/data.txt", "{}"),
    "table": ("ReadTable('a.csv')[1].b", "a.csv", "a,b\n1,{}"),
    "graph": ("LoadGraph('a.wf') or GetArcWeight(1, 0)", "a.wf", "2 1 0 {}"),
}


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)


@pytest.mark.parametrize("way", LOADS)
def test_what_a_run_loaded_must_not_change_even_after_a_move(tmp_path, monkeypatch, way):
    expression, name, content = LOADS[way]
    study = tmp_path / "study"
    write(study / "a.lua", f"Record{{x = ({expression})}} StopSimulation()")
    write(study / name, content.format(7))
    (study / "work").mkdir(exist_ok=True)

    def sweep(runs):
        monkeypatch.chdir(study / "work")
        rows = acosim.sweep(study / "a.lua", runs=runs, output=study / "out", jobs=1)
        return [row["x"] for row in rows]

    assert sweep(1) == [7]
    study = study.rename(tmp_path / "moved")
    write(study / name, content.format(8))
    before = snapshot(study / "out")
    with pytest.raises(acosim.InputError, match=r"a different (module|file) "):
        sweep(2)
    assert snapshot(study / "out") == before
    write(study / name, content.format(7))
    assert sweep(2) == [7, 7]


def test_a_change_that_only_a_run_can_find_is_refused_without_a_trace(tmp_path):
    source = "package.path = arg[3] .. '/?.lua' Record{x = require 'far' + Param('n')}"
    write(tmp_path / "a.lua", source + " StopSimulation()")
    options = {"output": tmp_path / "out", "args": [tmp_path / "lib"], "jobs": 1}
    write(tmp_path / "lib/far.lua", "return 1")
    acosim.sweep(tmp_path / "a.lua", {"n": 1}, **options)
    write(tmp_path / "lib/far.lua", "return 2")
    before = snapshot(tmp_path / "out")
    with pytest.raises(acosim.InputError, match="a different module far"):
        acosim.sweep(tmp_path / "a.lua", {"n": [1, 2]}, runs=3, **options)
    assert snapshot(tmp_path / "out") == before


@pytest.mark.parametrize("at_first", [True, False])
def test_an_optional_module_may_neither_appear_nor_vanish(file, tmp_path, at_first):
    path = file("a.lua", "Record{has = (pcall(require, 'extra'))} StopSimulation()")
    module = file("extra.lua" if at_first else "aside.lua", "return 1")
    assert acosim.sweep(path, output=tmp_path / "out")[0]["has"] is at_first
    module.rename(tmp_path / ("aside.lua" if at_first else "extra.lua"))
    with pytest.raises(acosim.InputError, match="a different module extra"):
        acosim.sweep(path, runs=2, output=tmp_path / "out")


@pytest.mark.parametrize("at_first", [True, False])
@pytest.mark.parametrize("has", ["io.open(arg[3]) ~= nil", "(pcall(dofile, arg[3]))"])
def test_an_optional_file_may_neither_appear_nor_vanish(file, tmp_path, has, at_first):
    path = file("a.lua", f"Record{{has = {has}}} StopSimulation()")
    options = {"output": tmp_path / "out", "args": [tmp_path / "extra"], "jobs": 1}
    extra = file("extra" if at_first else "aside", "return 1")
    assert acosim.sweep(path, **options)[0]["has"] is at_first
    extra.rename(tmp_path / ("aside" if at_first else "extra"))
    with pytest.raises(acosim.InputError, match="a different file extra"):
        acosim.sweep(path, runs=2, **options)


def test_new_runs_that_do_not_look_for_a_lost_file_get_a_warning(file, tmp_path):
    path = file("a.lua", "if Param('n') == 1 then io.open(arg[3]) end StopSimulation()")
    options = {"output": tmp_path / "out", "args": [file("data.txt", "1")], "jobs": 1}
    acosim.sweep(path, {"n": 1}, **options)
    (tmp_path / "data.txt").unlink()
    with pytest.warns(acosim.InputWarning, match=r"data\.txt, which is gone"):
        acosim.sweep(path, {"n": 2}, **options)


def test_an_edit_in_mid_sweep_ends_it_and_keeps_the_runs_before(file):
    file("m.lua", "return 1")
    path = file("a.lua", "Record{x = require(('m'))} StopSimulation()")

    def edit(done, total):
        file("new", "return 2").replace(path.with_name("m.lua"))

    with pytest.raises(acosim.InputError, match="a different module m") as caught:
        acosim.sweep(path, runs=1000, jobs=1, progress=edit)
    assert {row["x"] for row in caught.value.rows} == {1}


def test_points_may_load_different_files(file, tmp_path):
    path = file("a.lua", "LoadGraph(Param('g')) Record{w = GetArcWeight(1, 0)} StopSimulation()")
    for name, weight in (("a.wf", 7), ("b.wf", 8)):
        file(name, f"2 1 0 {weight}")
        rows = acosim.sweep(path, {"g": name}, output=tmp_path / "out", jobs=1)
    assert [row["w"] for row in rows] == [7, 8]
    file("a.wf", "2 1 0 9")
    with pytest.raises(acosim.InputError, match=r"a different file a\.wf"):
        acosim.sweep(path, {"g": "b.wf"}, runs=2, output=tmp_path / "out")


def test_a_run_may_write_load_and_delete_a_graph(file, tmp_path):
    source = """local file = io.open(arg[3], 'w') file:write('2 1 0 ', Param('w')) file:close()
        LoadGraph(arg[3]) os.remove(arg[3]) Record{x = GetArcWeight(1, 0)} StopSimulation()"""
    rows = acosim.sweep(file("a.lua", source), {"w": [3, 4]}, args=[tmp_path / "t.wf"], jobs=1)
    assert [row["x"] for row in rows] == [3, 4]


def test_a_file_that_a_command_makes_unnamed_is_told_from_an_input(file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    file("make.sh", "echo return $1 > made.lua")
    file("given.lua", "return 10")
    source = """os.execute('sh make.sh ' .. Param('n'))
        Record{x = dofile('made.lua') + dofile('given.lua')} StopSimulation()"""
    path, options = file("a.lua", source), {"output": tmp_path / "out", "jobs": 1}
    acosim.sweep(path, {"n": [1, 2]}, **options)
    assert [row["x"] for row in acosim.sweep(path, {"n": 3}, **options)] == [11, 12, 13]
    file("given.lua", "return 20")
    with pytest.raises(acosim.InputError, match=r"a different file given\.lua"):
        acosim.sweep(path, {"n": 4}, **options)


def test_the_column_of_versions_gives_way_to_a_scripts_own(file, tmp_path):
    path = file("a.lua", "Record{acosim_version = 1, version = 2} StopSimulation()")
    (row,) = acosim.sweep(path, output=tmp_path / "out")
    assert list(row) == ["run", "seed", "acosim_version", "version"]
    database = tmp_path / "out/runs.sqlite"
    with contextlib.closing(sqlite3.connect(database)) as connection, connection:
        connection.execute("UPDATE runs SET acosim_version = '9.9.9'")
    with pytest.warns(acosim.InputWarning, match="has runs from acosim 9.9.9"):
        rows = acosim.sweep(path, runs=2, output=tmp_path / "out")
    assert [list(row.values())[2:] for row in rows] == [[1, 2, "9.9.9"], [1, 2, acosim.__version__]]


STUDY = """
    LoadGraph(Param("file", ""))
    local offset = require(("offset")) + Param("shift")
    SetCallback("OnFinish", function()
        Record{cost = GetCost() + offset, walks = GetEvaluations(), draw = math.random()}
    end)
"""


def problem_text(kind, rng):
    if kind == "tsp":
        cities = "".join(f"{i} {rng.randrange(99)} {rng.randrange(99)}\n" for i in range(1, 13))
        return f"TYPE: TSP\nDIMENSION: 12\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n{cities}"
    arcs = itertools.combinations(range(8), 2)
    weights = "".join(f"{tail},{head},{rng.randint(1, 30)}\n" for head, tail in arcs)
    return f"from,to,weight\n{weights}"


@pytest.mark.parametrize(("kind", "seed"), [("csv", 0), ("tsp", 1)])
def test_every_row_replays_alone_whatever_happened_in_between(tmp_path, kind, seed):
    """A random history of edits, moves and interruptions. Only an edit may be refused, and must."""
    rng, study = random.Random(seed), tmp_path / "0"
    contents = {
        "a.lua": lambda: f"{STUDY} -- {rng.random()}",
        "offset.lua": lambda: f"return {rng.random()}",
        f"problem.{kind}": lambda: problem_text(kind, rng),
    }
    for name, content in contents.items():
        write(study / name, content())
    options = {"iterations": 4, "source": 7 if kind == "csv" else None}
    names = [name for name in ALGORITHMS if kind == "tsp" or name != "entropy-acs"]
    grid = {"file": [f"problem.{kind}"], "algorithm": names, "shift": [0.3]}

    def sweep(runs, **more):
        more |= {"output": study / "out", "jobs": rng.choice([1, 2]), **options}
        return acosim.sweep(study / "a.lua", grid, runs=runs, seed=seed, **more)

    def interrupt(done, total):
        raise KeyboardInterrupt

    sweep(1)
    events = [*contents, "move", "move", "interrupt", "value"]
    for runs, event in enumerate(rng.sample(events, len(events)), 2):
        if event == "move":
            study = shutil.move(study, tmp_path / str(runs))
        elif event == "interrupt":
            with pytest.raises(KeyboardInterrupt):
                sweep(runs, progress=interrupt)
        elif event == "value":
            grid["shift"].append(rng.random())
            sweep(runs)
        else:
            original = (study / event).read_text()
            write(study / event, contents[event]())
            with pytest.raises(acosim.InputError, match="a different"):
                sweep(runs)
            write(study / event, original)
    rows = sweep(runs)
    assert len(rows) == runs * 2 * len(grid["algorithm"])
    for row in rows:
        point = {name: row[name] for name in grid}
        alone = acosim.run_script(study / "a.lua", parameters=point, seed=row["seed"], **options)
        assert alone.records == [{name: row[name] for name in ("cost", "walks", "draw")}]
