"""`aco reproduce`: its reports, on real runs and on planted ones."""

import math
import re

import pytest

import acosim
from acosim._colony.catalogue import ALGORITHMS
from acosim._experiments.lab import Lab

from reports import FAILS, HOLDS, OPEN, findings, table, verdicts
from support import aco, data


def quick(name, folder):
    on_graphs = name in ("eigenant", "two-paths", "comparison", "ceas-failure")
    tsplib = None if on_graphs else data("tsplib")
    return acosim.reproduce(name, folder, size="quick", tsplib=tsplib, jobs=1)


@pytest.fixture(scope="module")
def thesis(tmp_path_factory):
    folder = tmp_path_factory.mktemp("thesis")
    done = aco("reproduce", "thesis", "--quick", "-o", folder)
    report = (folder / "report.md").read_text()
    assert done.stdout.startswith(report)
    assert "warning" not in done.stderr.lower()
    return folder, report


def test_a_quick_thesis_settles_what_it_can_and_leaves_the_rest_open(thesis):
    _, report = thesis
    assert len(findings(report)) == 20
    for words in ("quadratic", "definitely not", "close to 1/2", "counter-phase", "quickly"):
        assert verdicts(report, words) == [HOLDS]
    # Ten runs cannot show that something happens 95% of the time.
    assert verdicts(report, "5% of") == [OPEN] * 7
    refuted = [row[0] for row in findings(report) if row[-1] == FAILS]
    assert all("less than 50 correct shortest paths" in claim for claim in refuted)


def test_every_experiment_of_the_thesis_leaves_a_figure_and_its_data(thesis):
    folder, _ = thesis
    figures = [f"figure{i}" for i in range(6, 12)]
    for name in [*figures, "shortcut", "iteration-best", "triangles", "waves"]:
        assert (folder / f"{name}.png").stat().st_size > 10_000
        assert len(table(folder / f"{name}.csv")) > 3


def test_each_claim_is_quoted_before_it_is_read(thesis):
    _, report = thesis
    for row in findings(report):
        assert re.fullmatch(r"“.+” \(Lissovoi 2012, (section|theorem) [\d.]+\)", row[0])
        assert len(row) == 4
    assert len(verdicts(report, "would be rediscovered in O(1/ρ) iterations”")) == 1


def test_two_ants_are_followed_until_their_time_is_nearly_linear(thesis):
    folder, report = thesis
    assert max(int(row["n"]) for row in table(folder / "figure7.csv")) == 6400
    ((*_, measured, verdict),) = (row for row in findings(report) if "appear linear" in row[0])
    assert float(measured.split()[0]) == pytest.approx(1.15, abs=0.12)
    assert verdict != FAILS
    assert "Local exponent for λ = 2, from 1/ρ = 3200 to 6400" in report


def test_iteration_best_is_tried_far_above_log_n_ants(thesis):
    folder, report = thesis
    assert max(int(row["ants"]) for row in table(folder / "iteration-best.csv")) > 6 * math.log(80)
    assert verdicts(report, "31, 38, 46, 53 for n = 10, 20, 40, 80), over 95%") == [OPEN]


def test_the_reach_of_the_waves_is_measured(thesis):
    _, report = thesis
    reaches = re.findall(r"columns that have their shortest paths .* \| ([\d.]+)", report)
    assert list(map(float, reaches)) == pytest.approx([26.5] * 3, abs=4)  # plain C has 53 paths
    assert verdicts(report, "No verdict: these ladders are hardly larger") == [OPEN] * 2


def test_thirteen_runs_do_not_refute_ceas(tmp_path):
    report = quick("ceas", tmp_path)
    assert verdicts(report, "much closer to the exact values") == [HOLDS]
    assert verdicts(report, "more robust to radical changes") == [HOLDS] * 2
    assert verdicts(report, "The first 30,000 tours") == [OPEN]
    assert FAILS not in verdicts(report)


def test_the_claims_on_ants_in_flight_are_ours_and_two_runs_settle_none(tmp_path):
    report = quick("ceas-failure", tmp_path)
    assert verdicts(report) == verdicts(report, "(our claim, not the paper's)") == [OPEN] * 7
    assert "“" not in report
    assert (tmp_path / "ceas-failure.png").stat().st_size > 10_000
    assert len(table(tmp_path / "ceas-failure.csv")) == 2 * 4 * 2


def recoveries(time, hops, censored=lambda point, rng: False):
    def row_of(point, rng):
        row = {"settled": True, "link": "a to b", "ants": 1, "lost": 0}
        row |= {
            "time": time(point) * rng.uniform(1, 1.5),
            "hops": hops(point) * rng.uniform(1, 1.5),
        }
        return row | {"censored": censored(point, rng)}

    return row_of


@pytest.mark.parametrize(("power", "expected"), [(1, HOLDS), (-1, FAILS)])
def test_each_claim_on_ants_in_flight_can_hold_or_fail(tmp_path, plant, power, expected):
    slowness = {"linear": 1, "hyperbolic": 2}
    plant(
        recoveries(
            time=lambda point: (point["interval"] * slowness[point["approximation"]]) ** power,
            hops=lambda point: point["interval"] ** -power,
        )
    )
    assert verdicts(acosim.reproduce("ceas-failure", tmp_path)) == [expected] * 7


def test_a_run_that_never_recovers_is_not_taken_to_recover_at_its_cap(tmp_path, plant):
    plant(
        recoveries(
            time=lambda point: point["interval"],
            hops=lambda point: 1 / point["interval"],
            censored=lambda point, rng: True,
        )
    )
    report = acosim.reproduce("ceas-failure", tmp_path)
    assert verdicts(report, "of the pairs") == [OPEN] * 5
    assert report.count("100 did not recover, which leaves no median") == 8


def test_a_run_that_is_censored_after_the_other_recovers_is_the_later(tmp_path, plant):
    plant(
        recoveries(
            time=lambda point: 2 if point["approximation"] == "linear" else 1,
            hops=lambda point: 1,
            censored=lambda point, rng: point["approximation"] == "linear",
        )
    )
    assert verdicts(acosim.reproduce("ceas-failure", tmp_path), "no later") == [FAILS]


def test_eigenant_is_judged_on_its_own_words(tmp_path):
    report = quick("eigenant", tmp_path)
    assert verdicts(report, "always finding the optimal path”") == [OPEN]
    assert verdicts(report, "On 20×20 after 8000 ants") == [HOLDS]
    assert verdicts(report, "same equilibrium points") == [HOLDS]
    assert verdicts(report, "No verdict: only 2 values of α") == [OPEN] * 2
    assert FAILS not in verdicts(report)


def test_shortened_runs_settle_none_of_kumars_claims(tmp_path):
    report = quick("entropy-acs", tmp_path)
    assert verdicts(report) == verdicts(report, "iterations are not the paper's") == [OPEN] * 13
    assert "21347.11" in report
    assert len(table(tmp_path / "entropy-tables.csv")) == 7 * 5
    floors = table(tmp_path / "entropy-floor.csv")
    below = [row["instance"] for row in floors if float(row["c"]) < float(row["converged"])]
    assert below == ["kroA200", "lin318"]


def test_the_identities_hold(tmp_path):
    assert verdicts(quick("cross-entropy", tmp_path)) == [HOLDS] * 2


@pytest.mark.parametrize(("name", "expected"), [("rho", [FAILS, HOLDS]), ("step", [HOLDS, FAILS])])
def test_an_identity_fails_if_both_its_sides_are_wrong(
    tmp_path, monkeypatch, plant, name, expected
):
    start = acosim.Simulation.__init__

    def slightly_off(self, *arguments, **settings):
        start(self, *arguments, **settings)
        if name in self.parameters:
            start(self, *arguments, **settings | {name: self.parameters[name] * 1.0001})

    monkeypatch.setattr(acosim.Simulation, "__init__", slightly_off)
    plant(lambda point, rng: {"tours": point["budget"], "length": 500})
    assert verdicts(quick("cross-entropy", tmp_path)) == expected


def test_the_comparison_covers_every_path_algorithm(tmp_path):
    assert quick("comparison", tmp_path).count("\n| ") == 1 + sum(
        a.runs_on("graphs") for a in ALGORITHMS.values()
    )


@pytest.mark.parametrize(("gain", "expected"), [(10, HOLDS), (0.3, OPEN), (-10, FAILS)])
def test_adaptive_beta_must_be_clearly_ahead_of_each_fixed_one(tmp_path, plant, gain, expected):
    shifts = {2: 20, 3: gain, 4: 20, 5: 20}
    plant(lambda point, rng: {"length": rng.normal(690 + shifts.get(point.get("beta"), 0), 4)})
    report = acosim.reproduce("entropy-tables", tmp_path, tsplib=data("tsplib"))
    assert verdicts(report, "On st70") == [expected]
    assert verdicts(report, "not run") == [OPEN] * 5


@pytest.mark.parametrize(
    ("effect", "noise", "expected"), [(0, 10, HOLDS), (0, 300, OPEN), (100, 10, FAILS)]
)
def test_noise_does_not_show_that_c_has_no_effect(tmp_path, plant, effect, noise, expected):
    plant(lambda point, rng: {"length": rng.normal(21400 + effect * point["factor"], noise)})
    report = acosim.reproduce("entropy-table1", tmp_path, tsplib=data("tsplib"))
    assert verdicts(report, "On kroA100") == [expected]


@pytest.mark.parametrize(("chance", "expected"), [(1, HOLDS), (0.8, FAILS)])
def test_a_majority_is_no_high_probability(tmp_path, plant, chance, expected):
    plant(lambda point, rng: {"solved": bool(rng.random() < chance)})
    assert verdicts(acosim.reproduce("iteration-best", tmp_path)) == [expected] * 2


@pytest.mark.parametrize(
    ("time", "expected"),
    [(lambda n: 8 * n, HOLDS), (lambda n: 2 * n * math.log(2 * n), OPEN), (lambda n: n**2, FAILS)],
)
def test_a_logarithm_does_not_pass_for_a_constant(tmp_path, plant, time, expected):
    plant(lambda point, rng: {"iterations": time(point["n"]) * rng.uniform(0.9, 1.1)})
    assert verdicts(quick("shortcut", tmp_path), "O(1/ρ)") == [expected]


def test_runs_of_an_earlier_script_are_kept_and_left_out(tmp_path):
    folder, earlier = tmp_path / "results", tmp_path / "two_paths.lua"
    earlier.write_text("Record{t = 50, share = 99} StopSimulation() Param('alpha')")
    sweep = folder / "sweeps" / "quick-two-paths-0"
    acosim.sweep(earlier, {"alpha": 1}, output=sweep, seed=1, jobs=1)
    (folder / "report.md").write_text("an earlier report")
    stored = {file: file.read_bytes() for file in sweep.iterdir()}

    assert quick("two-paths", folder) == quick("two-paths", folder)
    assert max(float(row["simulated"]) for row in table(folder / "two-paths.csv")) <= 1
    assert stored == {file: file.read_bytes() for file in sweep.iterdir()}
    assert (folder / "earlier" / "report.md").read_text() == "an earlier report"


def test_only_an_unchanged_script_and_grid_resume_a_sweep(tmp_path, monkeypatch):
    copy = tmp_path / "script.lua"
    monkeypatch.setattr("acosim._experiments.lab.bundled", lambda _: copy)

    def recorded(factor, x):
        copy.write_text(f"Record{{y = {factor} * Param('x')}} StopSimulation()")
        lab = Lab(tmp_path, "quick", None, 1, {"jobs": 1}, None)
        return [row["y"] for row in lab.sweep("name", "", {"x": x}, 1)]

    assert [recorded(1, 2), recorded(5, 2), recorded(5, 3), recorded(1, 2)] == [
        [2],
        [10],
        [15],
        [2],
    ]
    assert len(list((tmp_path / "sweeps").iterdir())) == 3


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


def test_dynamic_tours_stand_beside_the_published_table(tmp_path, plant):
    plant(lambda point, rng: {"offline_performance": 30140 * 1.01 + rng.normal()})
    report = acosim.reproduce("dynamic-tsp", tmp_path, tsplib=data("tsplib"))
    assert report.count("published ") == 16 + 2
    assert re.search(
        r"period 500, mmas, magnitude 0.25 \| 3044.*published 30140 \(\+1.0%\)", report
    )
    assert "period 5000, restart, magnitude 0.75" in report
