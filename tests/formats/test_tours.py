import math

import numpy as np
import pytest

import acosim
from acosim import InputError

from support import data

OPTIMA = {
    "a280": 2579, "bayg29": 1610, "bays29": 2020, "eil51": 426, "fri26": 937, "gr666": 294358,
    "kroA100": 21282, "pcb442": 50778, "pr1002": 259045, "pr2392": 378032, "st70": 675,
}  # fmt: skip
MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


def distances(tsp):
    return acosim.Simulation(tsp).weights.tolist()


def test_every_instance_is_read_or_refused_by_name():
    paths = sorted(data("tsplib").glob("*tsp"))
    assert len(paths) > 20
    for path in paths:
        if path.name == "linhp318.tsp":
            with pytest.raises(
                InputError, match=r"linhp318.tsp:6: FIXED_EDGES_SECTION is not supported"
            ):
                acosim.read(path)
        else:
            tsp = acosim.read(path)
            assert str(tsp.num_cities) in path.name
            assert tsp.symmetric == (path.suffix == ".tsp")


def test_every_optimal_tour_scores_its_optimum():
    scores = {}
    for path in data("tsplib").glob("*.opt.tour"):
        tsp = acosim.read(path.with_name(path.name.replace(".opt.tour", ".tsp")))
        scores[path.name.split(".")[0]] = tsp.length(acosim.read_tour(path, tsp))
    assert scores == OPTIMA


@pytest.mark.parametrize(
    ("name", "length"), [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)]
)
def test_the_tour_in_order_has_its_published_length(name, length):
    tsp = acosim.read(data(f"tsplib/{name}.tsp"))
    assert tsp.length(tsp.labels) == length


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "99999 1 2 3 1 99999\n4 5 2 4 99999 6 3 5 6 99999"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_explicit_layout(file, layout, numbers):
    head = "TYPE: TSP (a remark)\ndimension : 4\nEDGE_WEIGHT_TYPE:EXPLICIT\n"
    head += f"EDGE_WEIGHT_FORMAT: {layout} \n"
    display = "\nDISPLAY_DATA_SECTION\n1 0 0\n2 0 9\n3 9 9\n4 9 0\n"
    tsp = acosim.read(file("a.tsp", f"{head}EDGE_WEIGHT_SECTION:\n{numbers}{display}"))
    assert distances(tsp) == MATRIX.tolist()
    assert tsp.coordinates[1].tolist() == [0, 9]


@pytest.mark.parametrize(
    ("metric", "distance"),
    [
        ("EUC_2D", 3),
        ("CEIL_2D", 3),
        ("MAN_2D", 4),
        ("MAX_2D", 2),
        ("ATT", 1),
        ("EUC_3D", 7),
        ("MAN_3D", 10),
        ("MAX_3D", 6),
    ],
)
def test_metrics_round_halves_up(file, metric, distance):
    points = "1 0 0 0\n2 1.5 2 6" if "3D" in metric else "1 0 0\n2 1.5 2"
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION\n{points}\nEOF"
    assert acosim.read(file("a.tsp", text)).distance(1, 2) == distance


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (("TSP", "CVRP"), ":1: TYPE CVRP is not supported"),
        (("EUC_2D", "XRAY1"), ":3: EDGE_WEIGHT_TYPE XRAY1 is not supported"),
        (("DIMENSION: 2", "DIMENSION: 3"), ":4: NODE_COORD_SECTION should have 9 numbers"),
        (
            ("DIMENSION: 2", "DIMENSION: 99999999999"),
            ": 99,999,999,999 cities are more than the limit",
        ),
        (("DIMENSION: 2\n", ""), ": there is no DIMENSION"),
        (("2 3 4", "1 3 4"), ":4: each city in NODE_COORD_SECTION needs its own"),
        (("2 3 4", "2 3,5 4"), ":6: expected a number, found '3,5'"),
    ],
)
def test_bad_instances_are_refused_by_name(file, change, message):
    text = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4"
    with pytest.raises(InputError, match=message):
        acosim.read(file("a.tsp", text.replace(*change)))


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0 0\n0.1 0\n0.1 0.2\n0 0.2", [1, 2, 3, 4]),
        ("0;0\n0,1;0\n0,1;0,2\n0;0,2", [1, 2, 3, 4]),
        ("Stops\nName,Y,X\nA,0,0\nB,0,0.1\nC,0.2,0.1\nD,0.2,0", list("ABCD")),
        ("A,0,0\nB,0.1,0\nC,0.1,0.2\nD,0,0.2", list("ABCD")),
        ("0 0 0\n1 0.1 0\n2 0.1 0.2\n3 0 0.2", [0, 1, 2, 3]),
    ],
)
def test_plain_coordinates_keep_real_distances(file, text, labels):
    tsp = acosim.read(file("a.txt", text))
    assert list(tsp.labels) == labels
    assert tsp.length(labels) == pytest.approx(0.6)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0", [1, 2, 3, 4]),
        ("A,B,C,D\n0,1,2,3\n1,0,4,5\n2,4,0,6\n3,5,6,0", list("ABCD")),
        (";A;B;C;D\nA;-;1;2;3\nB;1;-;4;5\nC;2;4;-;6\nD;3;5;6;-", list("ABCD")),
        (",7,8,9,10\n7,0,1,2,3\n8,1,0,4,5\n9,2,4,0,6\n10,3,5,6,0", [7, 8, 9, 10]),
    ],
)
def test_plain_matrices(file, text, labels):
    tsp = acosim.read(file("a.csv", text))
    assert (list(tsp.labels), distances(tsp)) == (labels, MATRIX.tolist())


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0,1,,,1\n1,0,1,,\n,1,0,1,\n,,1,0,1\n1,,,1,0", {}),
        ("0 1 inf inf 1\n1 0 1 inf inf\ninf 1 0 1 inf\ninf inf 1 0 1\n1 inf inf 1 0", {}),
        ("1,2,1\n2,3,1\n3,4,1\n4,5,1\n5,1,1", {"undirected": True, "tour": True}),
    ],
)
def test_a_ring_with_other_pairs_missing(file, text, options):
    tsp = acosim.read(file("a.csv", text), **options)
    assert tsp.distance(1, 3) == math.inf
    assert acosim.solve(tsp, seed=1).cost == 5


def test_tour_files_go_out_and_come_in(file, tmp_path):
    tsp = acosim.Tsp.from_matrix(MATRIX, list("ABCD"))
    acosim.write_tour(tmp_path / "a.tour", tsp, "ACBD")
    for path in (
        tmp_path / "a.tour",
        file("b.tour", "TOUR_SECTION: 1 3\n2 4 -1"),
        file("c", "1 3 2 4 1"),
    ):
        assert acosim.read_tour(path, tsp) == list("ACBD")
    for text, message in {
        "1 2 3": "visits city 'D' not at all",
        "1 2 2 4": "visits city 'B' 2 times",
        "0 1 2 3": "there is no city 0",
        "1 2 3 4 -1 4 3 2 1 -1": "more than one tour",
        "DIMENSION: 5\nTOUR_SECTION\n1 2 3 4": "DIMENSION is 5, but there are 4 cities",
    }.items():
        with pytest.raises(InputError, match=message):
            acosim.read_tour(file("bad.tour", text), tsp)
