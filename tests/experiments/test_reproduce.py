import math

import pytest

import acosim
from acosim._sweeps.statistics import estimates

from support import ENGINES, aco, data, sample, script

# Mean, standard deviation and runs of an independent implementation in plain C, by (n, ants).
RECOVERY = {(25, 1): (1851, 304, 5000), (25, 2): (1125, 158, 5000), (25, 4): (738, 86, 5000)}
OSCILLATION = {
    (10, 2): (73.1, 52, 20000),
    (10, 3): (267.6, 239, 20000),
    (20, 2): (253.1, 181, 20000),
}


def agrees(rows, reference):
    mean, deviation, runs = reference
    ours = estimates(rows, "iterations")[()]
    return abs(ours.mean - mean) < 3.5 * deviation * math.sqrt(1 / runs + 1 / ours.runs)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(("name", "references"), [("exp1", RECOVERY), ("exp2", OSCILLATION)])
def test_means_equal_those_of_plain_c(engine, name, references):
    for (n, ants), reference in references.items():
        rows = acosim.sweep(
            script(name), {"n": n, "ants": ants}, runs=300, seed=1, engine=engine, jobs=1
        )
        assert agrees(rows, reference)


def test_a_planted_bias_moves_the_mean_out_of_agreement():
    rows = acosim.sweep(script("exp1"), {"n": 25, "ants": 4, "rho": 1 / 28}, runs=300, seed=1)
    assert not agrees(rows, RECOVERY[25, 4])


def test_a_capped_run_is_censored():
    result = acosim.run_script(script("exp2"), parameters={"ants": 8, "n": 50, "cap": 100})
    assert result.records == [{"censored": True, "iterations": 100}]


@pytest.mark.parametrize(
    ("name", "graph"),
    [
        *(
            (name, None)
            for name in ("exp1", "exp2", "exp3", "shortcut", "iteration_best", "triangles")
        ),
        *((name, "germany50.wf") for name in ("link_failure", "rush_hour", "compare_algorithms")),
        ("closed_road", "germany50_cities.csv"),
    ],
)
@pytest.mark.parametrize("version", ["5.1", "5.4"])
def test_every_scenario_runs_alone(name, graph, version, capsys):
    result = acosim.run_script(script(name), graph and sample(graph), seed=1, lua=version)
    assert result.records or capsys.readouterr().out


def verdicts(report):
    rows = [
        line.split("|") for line in report.splitlines() if line.endswith(("holds |", "hold** |"))
    ]
    return {row[1].strip(): "not" not in row[3] for row in rows}


def test_the_thesis_is_reproduced_with_its_differences_stated(tmp_path):
    found = verdicts(aco("reproduce", "thesis", "--quick", "-o", tmp_path).stdout)
    assert found == verdicts((tmp_path / "report.md").read_text())
    failing = [claim for claim, holds in found.items() if not holds]
    assert len(found) == 21
    assert any(claim.startswith("With λ = 2 the time looks linear") for claim in failing)
    assert len(failing) <= 4, failing
    for name in [
        *(f"figure{i}" for i in range(6, 12)),
        "shortcut",
        "iteration-best",
        "triangles",
        "waves",
    ]:
        assert (tmp_path / f"{name}.png").stat().st_size > 10_000
        assert len((tmp_path / f"{name}.csv").read_text().splitlines()) > 3


@pytest.mark.parametrize(
    ("paper", "claims"),
    [
        (
            "ceas",
            [
                "Linear is closer to the exact temperature",
                "Linear is closer across radical changes (β = 0.9,",
            ],
        ),
        (
            "eigenant",
            ["20×20, 8000 ants: IEigenAnt", "20×20: IEigenAnt beats SACO", "The model follows"],
        ),
        ("cross-entropy", ["Cross-entropy by equation 15", "Cross-entropy by one gradient step"]),
    ],
)
def test_the_papers_patterns_appear(tmp_path, paper, claims):
    tsplib = None if paper == "eigenant" else data("tsplib")
    found = verdicts(acosim.reproduce(paper, tmp_path, size="quick", tsplib=tsplib))
    for claim in claims:
        assert [holds for text, holds in found.items() if text.startswith(claim)] == [True]


def test_the_tables_stand_beside_the_papers(tmp_path):
    report = acosim.reproduce("entropy-acs", tmp_path, size="quick", tsplib=data("tsplib"))
    assert "(21347)" in report
    assert len((tmp_path / "entropy-tables.csv").read_text().splitlines()) == 1 + 7 * 5


def test_the_comparison_covers_every_path_algorithm(tmp_path):
    report = acosim.reproduce("comparison", tmp_path, size="quick")
    assert report.count("\n| ") == 1 + 13


def test_a_missing_instance_is_named_before_any_work(tmp_path):
    assert (
        "fri26.tsp; name their folder with --tsplib"
        in aco("reproduce", "ceas", status=2, cwd=tmp_path).stderr
    )
    assert (
        "lacks TSPLIB's fri26.tsp"
        in aco("reproduce", "ceas", "--tsplib", ".", status=2, cwd=tmp_path).stderr
    )
    assert not list(tmp_path.iterdir())
