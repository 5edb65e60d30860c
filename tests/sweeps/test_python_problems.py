"""Sweeps and comparisons of problems whose functions are written in Python."""

import numpy as np
import pytest

import acosim

from support import script

RANDOM = np.random.default_rng(11)
CLAUSES, SIGNS = RANDOM.integers(0, 50, (230, 3)), RANDOM.integers(0, 2, (230, 3))
COVERS, TIMES = RANDOM.random((80, 200)) < 0.05, RANDOM.integers(1, 99, (5, 18))
FLOWS = RANDOM.normal(size=(25, 25))


def flow_shop(order):
    done = np.zeros(len(order))
    for times in TIMES[:, order]:
        ends = times.cumsum()
        done = np.maximum.accumulate(done - (ends - times)) + ends
    return done.sum() * 1e9


# The defaults were tuned on none of these.
UNSEEN = {
    "satisfiability": acosim.Bits(50, lambda x: (x[CLAUSES] != SIGNS).all(axis=1).sum()),
    "coverage": acosim.Subset(80, lambda x: COVERS[x].any(axis=0).mean(), size=12, maximize=True),
    "clusters": acosim.Assignment(25, 4, lambda x: FLOWS[x[:, None] == x].sum() * 1e-9),
    "flow shop": acosim.Permutation(18, flow_shop),
}


def test_the_defaults_beat_random_sampling():
    algorithms = {"default": "mmas", "random": "mmas:alpha=0"}
    found = acosim.compare(UNSEEN, algorithms, evaluations=1500, runs=10, seed=1)
    assert [test["better"] for test in found.tests] == ["default"] * 4


def test_a_table_shows_costs_where_the_best_is_0(tmp_path):
    problems = {"zero": acosim.Bits(30, np.sum), "ones": acosim.generate("onemax", n=30)}
    algorithms = {"default": "mmas", "random": "mmas:alpha=0"}
    found = acosim.compare(problems, algorithms, evaluations=900, runs=4, seed=1, output=tmp_path)
    zero, ones = ([c.strip(" *") for c in row.split("|")] for row in str(found).splitlines()[2:4])
    assert zero[1:3] == ["zero (costs)", "0 ± 0"]
    assert float(zero[3].split()[0]) == found.summary[1]["mean_cost"] > 3
    assert ones[1:3] == ["ones", "0.00 ± 0.00"]  # whose optimum is known
    assert "mean costs in place of gaps" in str(found)


def test_local_search_stays_within_a_comparisons_budget(tmp_path):
    found = acosim.compare(
        UNSEEN["flow shop"], "mmas:local_search=insert", evaluations=500, runs=2, output=tmp_path
    )
    assert [run["evaluations"] for run in found.runs] == [500, 500]
    assert "do not count" not in str(found)
    (exported,) = tmp_path.rglob("*.dat")
    assert exported.read_text().splitlines()[1] == "1 inf"


def swept(problem, folder, runs=2):
    return acosim.sweep(script("static"), graph=problem, output=folder, runs=runs, iterations=5)


@pytest.mark.parametrize("field", ["cost", "allowed"])
def test_a_folder_refuses_other_code_or_data(tmp_path, field):
    def problem(limit):
        functions = {"cost": lambda x: x.sum() + limit, "allowed": lambda s: [True, len(s) < limit]}
        return acosim.Bits(6, **{"cost": np.sum, field: functions[field]})

    rows = swept(problem(3), tmp_path)
    assert swept(problem(3), tmp_path, runs=3)[:2] == rows
    with pytest.raises(acosim.InputError, match="other Python functions"):
        swept(problem(4), tmp_path)


def test_an_error_in_a_worker_names_the_users_line(tmp_path):
    with pytest.raises(acosim.SweepError, match=r"test_python_problems.py:\d+: IndexError"):
        swept(acosim.Bits(3, lambda x: x[7]), tmp_path)
