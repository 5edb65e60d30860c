"""What `aco solve` says where its user may have meant something else."""

import json

import pytest

from acosim._cli.main import main

from support import aco, sample, script

MATRIX = ",A,B,C,D\nA,0,1,9,9\nB,9,0,1,9\nC,9,9,0,1\nD,1,9,9,0"


@pytest.fixture
def solve(file, capfd):
    def run(text, *options, status=0):
        assert main(["solve", str(file("a.csv", text)), "--seed=1", *map(str, options)]) == status
        return capfd.readouterr()

    return run


def test_a_round_trip_is_listed_from_its_start(solve, tmp_path):
    ends, written = ("--from", "C", "--to", "C"), tmp_path / "a.tour"
    assert "tour C D A B\n" in solve(MATRIX, *ends, "-o", written).out
    assert "TOUR_SECTION\n3\n4\n1\n2\n" in written.read_text()
    assert json.loads(solve(MATRIX, *ends, "--json").out)["tour"] == list("CDAB")


def test_two_ends_on_a_matrix_give_a_tour_and_it_says_so(solve):
    said = solve(MATRIX, "--from", "A", "--to", "C").out
    assert "through all cities (for a shortest path, pass --as-graph)" in said
    assert "--as-graph" not in solve(MATRIX, "--from", "A", "--to", "C", "--open").out


@pytest.mark.parametrize(
    ("arcs", "options", "cause", "remedy"),
    [
        ("ab bc", "--from c --to a", "no arc leaves 'c'", "--undirected"),
        ("ab cb dc", "--from a --to d", "no arc leads to 'd'", "--undirected"),
        ("ab cd", "--from d --to a", "no arc leaves 'd'", ""),
        ("ab bc ac", "--as-tour", "no arc leaves 'c'", "--undirected"),
        ("ab bc ca cd", "--as-tour --undirected", "only one edge ends at 'd'", "--open"),
        ("ab ac ad", "--open --undirected", "only one edge ends at 'b', 'c', 'd'", ""),
        ("ab bc ca de ef fd", "--as-tour", "no way from 'a' to 'd' and back", ""),
    ],
)
def test_a_failure_names_its_cause_and_the_option_that_helps(solve, arcs, options, cause, remedy):
    text = "from,to\n" + "\n".join(map(",".join, arcs.split()))
    said = solve(text, *options.split(), status=1).err
    assert cause in said
    assert [word for word in ("--undirected", "--open") if word in said] == remedy.split()


def test_vertices_that_one_way_arcs_cut_off_get_the_same_help(solve):
    assert "--undirected" in solve("from,to\na,b\nb,c", "--to", "b").out
    assert "--undirected" not in solve("from,to\na,b\nc,d", "--to", "b").out


def test_rules_that_are_not_used_get_a_warning(solve):
    rules = "--rules", script("rules/top_three"), "--iterations=1"
    assert "was used, since the algorithm is mmas" in solve(MATRIX, *rules).err
    assert "pass --algorithm top-three" in solve(MATRIX, *rules, "--algorithm=as").err
    assert not solve(MATRIX, *rules, "--algorithm=top-three").err


def test_score_reads_a_graph_once_so_that_it_may_come_from_a_pipe(tmp_path):
    (tmp_path / "round.tour").write_text("1 2 3")
    edges = "from,to,weight\n1,2,1\n2,3,20\n3,1,300\n"
    assert aco("score", "/dev/stdin", tmp_path / "round.tour", input=edges).stdout == "321\n"


def test_what_solve_writes_is_a_start_on_any_problem(file, tmp_path):
    knapsack = "1\n4 1 0\n5 6 7 8\n2 3 4 5\n9"
    qap = "3\n0 1 2\n1 0 5\n2 5 0\n0 7 1\n7 0 3\n1 3 0"
    for words, has_format in [
        ([sample("germany50_cities.csv")], True),
        ([file("a.dat", qap), "--format=qaplib"], True),
        ([file("a.txt", knapsack), "--format=mknap"], False),
        ([sample("germany50.wf"), "--from=Koeln", "--algorithm=acs"], False),
    ]:
        output = ["-o", tmp_path / "best"] * has_format
        printed = aco("solve", *words, "--iterations=20", "--seed=1", "--json", *output).stdout
        for start in [file("best.json", printed), *output[1:]]:
            again = aco("solve", *words, "--initial", start, "--iterations=0", "--cost").stdout
            assert float(again) == pytest.approx(json.loads(printed)["cost"])


@pytest.mark.parametrize(
    ("start", "message"),
    [
        ("TOUR_SECTION\n1\n2\n3\n3\n-1", "city 'C' 2 times, and city 'D' not at all"),
        ('{"tour": ["A", "B", "C"]}', "city 'D' not at all"),
        ('{"tour": ["A", "B", "C", "E"]}', "'E'"),
        ('{"cost": 4}', "no list called 'tour'"),
        ('{"tour": [', "not valid JSON"),
    ],
)
def test_a_wrong_start_is_refused(solve, file, start, message):
    said = solve(MATRIX, "--initial", file("start.txt", start), status=2).err
    assert "start.txt" in said or "initial solution" in said
    assert message in said
