"""A comparison's labels are true, and its costs and gaps are those of the problems that ran."""

import pytest

import acosim
from acosim import InputError, InputWarning

from support import germany

CITIES = acosim.generate("cities", n=20, seed=1)
LENGTH = """SetCostFunction(function(tour)
    local sum = 0
    for i = 1, #tour do sum = sum + GetArcWeight(tour[i], tour[i % #tour + 1]) end
    return sum * SCALE
end) """
WEATHER = "SetEnvironment('weights', {magnitude = 0.9, period = 40}) "


@pytest.fixture
def compare(file):
    def compare(algorithms, source=None, instance=CITIES, /, **options):
        options = {"runs": 3, "evaluations": 200, "seed": 1, "jobs": 1} | options
        scenario = None if source is None else file("a.lua", source)
        return acosim.compare({"x": instance}, algorithms, scenario=scenario, **options)

    return compare


@pytest.mark.parametrize(
    ("algorithms", "source", "message"),
    [
        ("as,acs", "Param('algorithm')", r'same runs .* Add SetAlgorithm\(Param\("algorithm"\)\)'),
        ("mmas,as", "Param('algorithm')", "mmas and as gave the same runs"),
        ("as:ants=5,as:ants=50", "Param('ants')", r'ants=20. Add SetNumAnts\(Param\("ants"\)\)'),
        ("as,as:beta=0", "Param('beta')", r'{beta = Param\("beta"\)}'),
        ("as,as:bta=0", "", "bta had no effect"),
    ],
)
def test_two_labels_on_the_same_runs_are_refused(compare, algorithms, source, message):
    with pytest.raises(InputError, match=message):
        compare(algorithms, source)


def test_runs_that_differ_but_not_as_labelled_get_a_warning_each_time(compare, tmp_path):
    for _ in range(2):
        with pytest.warns(InputWarning, match="did not keep to ants=") as caught:
            found = compare(
                "as:ants=5,as:ants=10", "SetNumAnts(2 * Param('ants'))", output=tmp_path / "out"
            )
        assert len(caught) == 2
        assert "ants=5: they ran with ants=10" in str(found)


def test_a_common_parameter_that_nothing_reads_gets_a_warning(compare):
    with pytest.warns(
        InputWarning, match="never read the parameter 'perod'; did you mean 'period'"
    ):
        compare("as", "Param('period', 1)", parameters={"perod": 5})


def test_budgets_that_whole_iterations_make_unequal_get_a_note(compare):
    labels = "as:ants=100,as:ants=1"
    assert "had 100 evaluations and as:ants=1 had 199" in str(compare(labels, evaluations=199))
    assert not compare(labels, evaluations=202, runs=5).notes


def test_an_iteration_beyond_the_budget_is_left_out_whatever_its_size(compare):
    source = "SetCallback('OnIteration', 5, function() SetNumAnts(500) end)"
    with pytest.warns(InputWarning, match="after 100 to 100 evaluations"):
        assert {run["evaluations"] for run in compare("as", source).runs} == {100}


@pytest.mark.parametrize(
    "source",
    [
        LENGTH.replace("SCALE", "1") + WEATHER.replace("0.9, period = 40", "0.1, period = 20"),
        WEATHER + "SetCallback('OnChange', function() for v = 1, 19 do"
        " SetArcWeight(0, v, 50 * GetEvaluations()) end end)",
        f"SetCallback('OnIteration', 4, function() if GetIteration() == 4 then {WEATHER} end end)",
    ],
)
def test_the_offline_performance_is_that_of_a_replay(compare, file, source):
    for run in compare("as", source).runs:
        options = {"algorithm": "as", "seed": run["seed"], "evaluations": 200}
        sim = acosim.run_script(file("a.lua", source), CITIES, **options).simulation
        assert run["cost"] == pytest.approx(sim.measure("offline_performance"), rel=1e-12)


@pytest.mark.parametrize(
    ("source", "gap_to"),
    [
        ("SetNoise('uniform', {low = 0, high = 1})", "best found"),
        ("SetArcNoise(3, 9, 'gamma', {shape = 1, scale = 1})", "best found"),
        ("SetArcWeight(0, 10, 1)", "best found"),
        ("MoveCity(4, 0, 0)", "best found"),
        (LENGTH.replace("SCALE", "2"), "best found"),
        (WEATHER, "best found"),
        ("SetNoise('normal', {sd = 0.1})", "optimum"),
        ("local w = GetArcWeight(0, 1) SetArcWeight(0, 1, 9) SetArcWeight(1, 0, w)", "optimum"),
        ("SetEnvironment('relabel', {magnitude = 1, period = 40})", "original optimum"),
    ],
)
def test_a_given_optimum_is_not_used_for_another_problem(compare, source, gap_to):
    found = compare("as", source, optima={"x": 1000})
    assert found.summary[0]["gap_to"] == gap_to
    assert ("given optimum is not used" in str(found)) == (gap_to == "best found")


@pytest.mark.parametrize(
    ("source", "own"),
    [
        ("for v = 1, 19 do SetArcWeight(0, v, math.random(9999)) end", True),
        ("local scale = math.random() " + LENGTH.replace("SCALE", "scale"), True),
        (WEATHER, True),
        ("SetEnvironment('weights', {magnitude = 0.9, period = 40, seed = 1})", False),
        (LENGTH.replace("SCALE", "2"), False),
    ],
)
def test_the_best_found_is_of_the_runs_that_met_the_same_problem(compare, source, own):
    runs = compare("as,acs", source).runs
    for run in runs:
        rivals = [other for other in runs if other["run"] == run["run"] or not own]
        assert run["reference"] == min(other["cost"] for other in rivals)


@pytest.mark.parametrize("when", ["change()", "SetCallback('OnIteration', 2, change)"])
@pytest.mark.parametrize(
    ("instance", "change"),
    [
        (CITIES, "SetArcWeight(0, 10, n)"),
        (CITIES, "SetArcNoise(0, 10, 'normal', {sd = n})"),
        (germany(), "SetNoise('normal', {sd = n / 99})"),
        (germany(), "AddArc(AddVertex(), 0, n)"),
    ],
)
def test_every_difference_between_the_problems_is_noticed(compare, instance, change, when):
    source = f"local n = #GetAlgorithm() local function change() {change} end {when}"
    options = {} if instance is CITIES else {"source": "Kiel"}
    with pytest.warns(InputWarning, match="did not all meet the same changes"):
        compare("as,rank", source, instance, runs=1, **options)


def test_a_rule_from_read_rules_stands_wherever_a_name_does(compare, file):
    path = file("r.lua", "DefineAlgorithm('mine', {update = function() Evaporate(0.1) end})")
    rule = acosim.read_rules(path)["mine"]
    by_name = compare(["mine", ("mine", {"ants": 5})], rules=path).runs
    assert compare([rule, (rule, {"ants": 5})]).runs == by_name
    scenario = file("a.lua", "Record{name = GetAlgorithm()} StopSimulation()")
    rows = acosim.sweep(scenario, {"algorithm": [rule, "as"]}, graph=CITIES, jobs=1)
    assert [row["name"] for row in rows] == ["as", "mine"]
    assert acosim.run_script(scenario, CITIES, algorithm=rule).records == [{"name": "mine"}]


def test_shuffling_an_open_tour_moves_its_ends_and_so_its_optimum(compare):
    source = "SetEnvironment('relabel', {magnitude = 1, period = 1e6})"
    route = CITIES.open(CITIES.labels[0], CITIES.labels[1])
    assert compare("as", source, route, optima={"x": 1}).summary[0]["gap_to"] == "best found"


def test_labels_that_are_the_scenarios_own_get_a_note_if_they_change_nothing(compare):
    found = compare("mmas,acss", "Param('algorithm')", runs=1)
    assert "mmas and acss ran with the same settings" in str(found)
