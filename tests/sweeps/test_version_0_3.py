"""Sweeps and comparisons that acosim 0.3.0 wrote. version_0_3/ holds them as text."""

import warnings

import pytest

import acosim
from acosim import InputError, InputWarning

from reports import table
from support import restored_study, snapshot

pytestmark = pytest.mark.filterwarnings("ignore:.*has runs from acosim 0.3.0")


@pytest.fixture(autouse=True)
def study(tmp_path, monkeypatch):
    folder = restored_study("version_0_3", tmp_path)
    monkeypatch.chdir(folder)
    return folder


def sweep(script, output, runs, **options):
    options |= {"graph": "cities.csv", "iterations": 3, "seed": 1, "jobs": 1}
    return acosim.sweep(script, output=output, runs=runs, **options)


def compare(output, runs, algorithms="as,best"):
    options = {"evaluations": 60, "rules": "best.lua", "seed": 1, "jobs": 1, "runs": runs}
    scenario = "weather.lua" if output.startswith("changing") else None
    return acosim.compare("cities.csv", algorithms, output=output, scenario=scenario, **options)


@pytest.mark.parametrize(
    ("script", "output", "algorithm"),
    [("plain.lua", "unread-option", "acs"), ("chosen.lua", "same-option", "as")],
)
@pytest.mark.filterwarnings("ignore:.*may not have run as")
def test_a_sweep_goes_on_where_its_options_mean_what_they_did(script, output, algorithm):
    rows = sweep(script, output, 3, algorithm=algorithm)
    assert [row.pop("acosim_version") for row in rows] == ["0.3.0", "0.3.0", acosim.__version__]
    assert rows == sweep(script, "fresh", 3, algorithm=algorithm)


@pytest.mark.filterwarnings("ignore:.*may not have run acs")
def test_one_whose_script_did_not_see_the_option_opens_but_takes_no_new_runs(study):
    before = snapshot(study / "ignored-option")
    with pytest.warns(InputWarning, match="may not have run acs"):
        rows = sweep("chosen.lua", "ignored-option", 2, algorithm="acs")
    assert [row["ran"] for row in rows] == ["as", "as"]
    with pytest.raises(InputError, match=r'Param\("algorithm"\) gave its default'):
        sweep("chosen.lua", "ignored-option", 3, algorithm="acs")
    assert snapshot(study / "ignored-option")["runs.sqlite"] == before["runs.sqlite"]


@pytest.mark.parametrize("first", [{"algorithm": "mmas"}, {}])
def test_the_default_algorithm_as_an_option_is_not_the_same_as_none(first):
    sweep("chosen.lua", "new", 1, **first)
    with pytest.raises(InputError, match="choose another folder"):
        sweep("chosen.lua", "new", 2, **{} if first else {"algorithm": "mmas"})


@pytest.mark.parametrize("output", ["static", "changing"])
def test_a_comparison_opens_whole_and_extends_with_a_warning_where_it_may_be_wrong(study, output):
    before = table(study / output / "runs.csv")
    with warnings.catch_warnings(record=True) as caught:
        warnings.filterwarnings("always", "On cities", InputWarning)
        compare(output, 2)
        assert table(study / output / "runs.csv") == before
        more = compare(output, 3, "as,best,acs")
    assert ["made by acosim 0.3" in str(each.message) for each in caught] == [True, True] * (
        output == "changing"
    )
    assert more.runs == compare(f"{output}-afresh", 3, "as,best,acs").runs
