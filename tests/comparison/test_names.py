"""How a comparison names its algorithms, and marks the optimum."""

import pytest
from matplotlib.figure import Figure

import acosim

from support import aco, germany, sample

CITIES = acosim.generate("cities", n=12, seed=1)
TERMS = {"runs": 2, "evaluations": 100, "seed": 1, "jobs": 1}


def test_new_names_change_neither_the_seeds_nor_the_runs_in_the_folder(tmp_path):
    def stored():
        return {path: path.read_bytes() for path in (tmp_path / "runs").rglob("*.csv")}

    before = acosim.compare(CITIES, ["as", "acs:q0=0.5"], output=tmp_path, **TERMS)
    runs, names = stored(), {"Ant System": "as", "ACS": ("acs", {"q0": 0.5})}
    for output in (tmp_path, None):
        after = acosim.compare(CITIES, names, output=output, **TERMS)
        assert list(after.ranks) == list(names)
        assert [(r["seed"], r["cost"]) for r in after.runs] == [
            (r["seed"], r["cost"]) for r in before.runs
        ]
    assert stored() == runs != {}
    assert "Ant System" in (tmp_path / "summary.tex").read_text("utf-8")


def test_a_terminal_gets_no_backslashes_and_the_command_takes_names(tmp_path):
    words = "compare", sample("germany50_cities.csv"), "--evaluations", 50, "--runs", 2, "--jobs", 1
    words += "--algorithms", "as:beta=0,rho=0.1,mmas:local_search=none", "-o", tmp_path
    assert "mmas:local_search=none" in aco(*words).stdout
    assert "mmas:local_search=none" in (tmp_path / "summary.md").read_text("utf-8")
    assert "\\" not in (printed := aco(*words, "--names", "blind AS, MMAS*").stdout)
    assert [cell.strip() for cell in printed.split("|")[2:4]] == ["blind AS", "MMAS*"]
    for names, message in (
        ("A", "1 name for 2 algorithms"),
        ("A,A", "A is given twice"),
        ("A,", "not empty"),
    ):
        assert message in aco(*words, "--names", names, status=2).stderr


@pytest.fixture
def optimum_line(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(
        Figure, "savefig", lambda self, path, **_: (figures.append(self), path.touch())
    )

    def heights(problem, **options):
        acosim.compare({"p": problem}, ["as"], output=tmp_path, **TERMS | options)
        lines = figures[0].axes[0].lines
        legend = [text.get_text() for text in figures[0].legends[0].get_texts()]
        assert legend == ["as", "optimum"][: len(lines)]
        return sorted({height for line in lines[1:] for height in line.get_ydata()})

    return heights


@pytest.mark.parametrize(("optima", "expected"), [({}, []), ({"p": 0.5}, [0.5])])
def test_the_curves_have_a_line_for_a_given_optimum(optimum_line, optima, expected):
    assert optimum_line(CITIES, optima=optima) == expected


def test_the_line_follows_the_optimum_of_a_graph_that_changes(optimum_line, file):
    change = "SetArcWeight(GetVertex('Giessen'), 0, math.huge)"
    scenario = file("a.lua", f"SetCallback('OnIteration', 2, function() {change} end)")
    sim = acosim.Simulation(germany())
    before = sim.shortest_distance("Giessen")
    sim.set_arc_weight("Giessen", "Frankfurt", float("inf"))
    expected = [before, sim.shortest_distance("Giessen")]
    assert optimum_line(germany(), scenario=scenario, source="Giessen") == pytest.approx(expected)
