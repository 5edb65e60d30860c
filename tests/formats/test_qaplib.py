"""QAPLIB's files, and the commands that take them."""

import json

import pytest

import acosim

from support import aco

TEXT = "3\n\n0 2 0\n0 0 1\n0 0 0\n\n0 3 50\n700 0 5\n70 900 0\n"  # 1 2 3 costs 11, the least


@pytest.fixture
def instance(tmp_path):
    (tmp_path / "three.dat").write_text(TEXT)
    return tmp_path / "three.dat"


def test_lines_may_break_anywhere(instance, tmp_path):
    (tmp_path / "flat.txt").write_text(" ".join(TEXT.split()))
    flat, usual = acosim.read(tmp_path / "flat.txt", format="qaplib"), acosim.read(instance)
    assert flat.matrices.tolist() == usual.matrices.tolist()
    assert (usual.matrices[1, 2, 1], usual.read_as) == (900, "QAPLIB: 3 facilities")


def test_a_best_cost_beside_n_is_named_as_not_used(instance):
    instance.write_text(TEXT.replace("3", "3 11", 1))
    qap = acosim.read(instance)
    assert (qap.cost([0, 1, 2]), "not used: 11" in qap.read_as) == (11, True)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (TEXT[:-3], {"format": "qaplib"}, "have 18 numbers, but the file has 17"),
        (TEXT + "4", {"format": "qaplib"}, "have 18 numbers, but the file has 19"),
        (TEXT[:-3], {}, "for quadratic assignment, pass"),
        ("2.5 " + TEXT, {"format": "qaplib"}, "must begin with the number of facilities"),
        (TEXT.replace("900", "9OO"), {}, "three.dat:9"),
        (TEXT, {"tour": True}, "tour.* has no meaning for the format QAPLIB"),
        (TEXT, {"destination": 0}, "has no meaning for the format QAPLIB"),
        (TEXT, {"undirected": True}, "has no meaning for the format QAPLIB"),
    ],
)
def test_a_fault_is_named(instance, text, options, cause):
    instance.write_text(text)
    with pytest.raises(acosim.InputError, match=cause):
        acosim.read(instance, **options)


def test_solve_writes_what_score_reads(instance, tmp_path):
    best, picture = tmp_path / "best.sln", tmp_path / "best.png"
    printed = aco("solve", instance, "--json", "-o", best, "--plot", picture).stdout
    assert [json.loads(printed)[key] for key in ("cost", "solution")] == [11, [0, 1, 2]]
    assert best.read_text() == "3 11\n1 2 3\n"
    assert picture.stat().st_size > 5000
    assert aco("score", instance, best).stdout == "11\n"


@pytest.mark.parametrize(
    ("text", "printed", "said"),
    [
        ("3 80\n2 3 1", "80\n", ""),
        ("3 80\n1, 2, 0", "80\n", ""),
        ("3 80\n3 1 2", "80\n", "lists the facility on each location"),
        ("3 79\n2 3 1", "80\n", "gives the cost as 79, which is not true"),
        ("3 80\n2 3 3", "", "no facility has location 1"),
        ("4 80\n2 3 1 4", "", "has 6 numbers and begins with 4"),
    ],
)
def test_score_checks_the_file(instance, tmp_path, text, printed, said):
    (tmp_path / "one.sln").write_text(text)
    done = aco("score", instance, tmp_path / "one.sln", status=0 if printed else 2)
    assert (done.stdout, said in done.stderr, bool(said)) == (printed, True, bool(done.stderr))


def test_a_script_and_its_rule_run_on_it(instance, tmp_path):
    (tmp_path / "own.lua").write_text("""
        DefineAlgorithm("own", {update = function(ants)
            Evaporate(0.1)
            Deposit(ants[1], GetQuality(ants[1].cost))
        end})
        SetAlgorithm("own")
        StopWhen("iteration", 50)
        AddCallback("OnFinish", function()
            local has_learnt = GetPheromoneValue(1, 1) > 9 * GetPheromoneValue(1, 0)
            print(GetCost(), table.concat(GetSolution(), " "), has_learnt)
        end)""")
    assert aco(instance, tmp_path / "own.lua").stdout == "11\t0 1 2\ttrue\n"


def test_only_a_still_picture_is_drawn(instance, tmp_path):
    acosim.plots.draw_scenario(tmp_path / "end.png", None, instance, iterations=5)
    assert (tmp_path / "end.png").stat().st_size > 5000
    for name in ("run.html", "run.gif"):
        with pytest.raises(acosim.InputError, match="no meaning for a quadratic assignment"):
            acosim.plots.draw_scenario(tmp_path / name, None, instance, iterations=5)
