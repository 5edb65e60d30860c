"""OR-Library's knapsacks."""

import pytest

import acosim

from support import data

FIRST = "3 2 0\n10 20 15\n1 2 3\n4 1 1\n4 5\n"
SECOND = "2 1 7.5\n7.5 1\n2 2\n3\n"


def read(file, text, **options):
    return acosim.read(file("some.txt", text), format="mknap", **options)


def test_each_instance_has_its_values_weights_and_capacities(file):
    text = f"2\n{FIRST}{SECOND}"
    first, second = read(file, text), read(file, text, instance=2)
    assert first.read_as == "mknap: 3 items; 2 capacities; instance 1 of 2"
    assert second.read_as.endswith("instance 2 of 2; not used: the optimum of 7.5")
    found = [acosim.solve(each, seed=1) for each in (first, second, read(file, FIRST))]
    assert [(r.solution, r.cost) for r in found] == [([0, 1], 30), ([0], 7.5), ([0, 1], 30)]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (f"1\n{FIRST}", {"instance": 2}, "must be from 1 to 1, not '2'"),
        (f"1\n{FIRST}", {"instance": 0}, "must be from 1 to 1, not '0'"),
        (f"2\n{FIRST}", {}, "instance 2 of 2 must begin with"),
        (f"2\n{FIRST}{SECOND[:-2]}", {}, "ends within instance 2"),
        (f"1\n{FIRST} 9", {}, "1 more number after"),
        (f"0.5\n{FIRST}", {}, "number of instances"),
        (f"1\n{FIRST.replace('20', '-2')}", {}, "values must be from 0"),
        (f"1\n{FIRST}", {"undirected": True}, "no meaning for the format mknap"),
    ],
)
def test_a_faulty_file_is_refused(file, text, options, message):
    with pytest.raises(acosim.InputError, match=f"some.txt.*{message}"):
        read(file, text, **options)


def test_other_formats_refuse_an_instance(file):
    for name, text in (("a.csv", "from,to,km\n1,0,5\n"), ("a.wf", "2\n1\n0 1\n")):
        with pytest.raises(acosim.InputError, match=r"instance. has no meaning"):
            acosim.read(file(name, text), instance=1)


def test_the_defaults_come_close_to_the_optima():
    path, gaps = data("knapsack/mknapcb1.txt"), []
    for instance, optimum in enumerate((24381, 24274, 23551, 23534, 23991), 1):
        problem = acosim.read(path, instance=instance)
        result = acosim.solve(problem, evaluations=30_000, seed=1)
        assert problem.cost(result.solution) == result.cost <= optimum
        gaps.append(1 - result.cost / optimum)
    assert sum(gaps) / 5 < 0.003
