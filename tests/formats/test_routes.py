"""The files of vehicle routing problems: VRPLIB's, Solomon's and tables."""

import math
import tracemalloc

import openpyxl
import pytest

import acosim

from support import data

VRP = """NAME : four
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 0 3
3 4 3
4 -2 2
DEMAND_SECTION
1 0
2 4
3 5
4 6
DEPOT_SECTION
1
-1
EOF
"""
WINDOWS = "TIME_WINDOW_SECTION\n1 0 99\n2 5 20\n3 0 30\n4 1 40\nEOF"
SOLOMON = """four

VEHICLE
NUMBER     CAPACITY
  3         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

0  0 0 0 0 99 0
1  0 3 4 5 20 2
2  4 3 5 0 30 3
3 -2 2 6 1 40 7
"""
TABLE = "name,x,y,demand\nHub,0,0,\nAda,0,3,4\nBen,4,3,5\nCy,-2,2,6\n"
HOURS = [[0, 99], [5, 20], [0, 30], [1, 40]]


@pytest.fixture
def read(tmp_path):
    def reading(text, name="four.txt", **options):
        (tmp_path / name).write_text(text)
        return acosim.read(tmp_path / name, **options)

    return reading


def with_columns(*columns):
    rows = zip(TABLE.split(), *(column.split("|") for column in columns), strict=True)
    return "".join(",".join(row) + "\n" for row in rows)


def test_vrplib_rounds_unless_told_not_to(read):
    vrp = read(VRP)
    assert (list(vrp.labels), vrp.demands.tolist()) == ([0, 1, 2, 3], [0, 4, 5, 6])
    assert vrp.read_as.endswith("EUC_2D, rounded; capacity 10, any number of vehicles")
    assert vrp.cost([[1, 2], [3]]) == 18
    assert read(VRP, unrounded=True).cost([[1, 2], [3]]) == pytest.approx(12 + 2 * 8**0.5)


def test_windows_are_checked_against_the_distances_that_were_asked_for(read):
    text = VRP.replace("EOF", WINDOWS.replace("1 40", "1 2.9"))
    assert read(text, unrounded=True).windows[3, 1] == 2.9
    with pytest.raises(acosim.InputError, match="customer 3 cannot be served"):
        read(text)


def test_rows_go_by_their_numbers(read):
    assert read(VRP.replace("2 4\n3 5", "3 5\n2 4")).demands.tolist() == [0, 4, 5, 6]
    *head, second, third = SOLOMON.splitlines()
    assert read("\n".join([*head, third, second])).windows.tolist() == HOURS


@pytest.mark.parametrize(
    ("service", "times"),
    [
        ("SERVICE_TIME : 2", [0, 2, 2, 2]),
        ("SERVICE_TIME_SECTION\n1 0\n2 1\n3 2\n4 3", [0, 1, 2, 3]),
    ],
)
def test_vrplib_has_times_and_vehicles(read, service, times):
    vrp = read(VRP.replace("EOF", f"VEHICLES : 2\n{service}\n{WINDOWS}"))
    assert (vrp.windows.tolist(), vrp.service_times.tolist(), vrp.vehicles) == (HOURS, times, 2)
    assert "not used: service times" in read(VRP.replace("EOF", service)).read_as


def test_an_asymmetric_matrix_follows_its_depot_to_the_front(read):
    text = (
        "TYPE: ACVRP\nDIMENSION: 3\nCAPACITY: 9\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1 2 10\n0 20 100 200 0\n"
        "DEMAND_SECTION\n1 4\n2 5\n3 0\nDEPOT_SECTION\n3\n"
    )
    with pytest.warns(acosim.InputWarning, match="the depot is node 3"):
        vrp = read(text)
    assert (vrp.demands.tolist(), vrp.cost([[1, 2]]), vrp.cost([[2, 1]])) == ([0, 4, 5], 121, 212)
    assert [vrp.places.distance(0, customer) for customer in (1, 2)] == [100, 200]


def test_coordinates_need_no_matrix(read):
    nodes = range(1, 3001)
    text = "DIMENSION: 3000\nEDGE_WEIGHT_TYPE: EUC_2D\nDEPOT_SECTION\n1\nNODE_COORD_SECTION\n"
    text += "".join(f"{i} {i} 0\n" for i in nodes) + "DEMAND_SECTION\n"
    text += "".join(f"{i} {int(i > 1)}\n" for i in nodes)
    solomon = SOLOMON[: SOLOMON.index("0  0 0")] + "".join(f"{i - 1} 0 0 0 0 9 0\n" for i in nodes)
    read(VRP)  # for the imports
    tracemalloc.start()
    try:
        read(text, "many.vrp", capacity=5), read(solomon)
        assert tracemalloc.get_traced_memory()[1] < 3000**2
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("N : 4", "N : 5", "DIMENSION is 5, but NODE_COORD_SECTION has 4 rows"),
        ("4 6\n", "", "DEMAND_SECTION has 3 rows"),
        ("3 5\n4 6", "4 5\n5 6", "none for node 3"),
        ("3 5", "2 5", ":14: node 2 in DEMAND_SECTION is repeated"),
        ("1 0\n2 4\n3 5\n4 6", "0 0\n1 4\n2 5\n3 6", "from 0, and another from 1"),
        ("3 5", "3 5 1", ":14: a row of DEMAND_SECTION needs 2 numbers"),
        ("1\n-1", "1\n2\n-1", "several depots"),
        ("1\n-1", "5\n-1", "a node from 1 to 4"),
        ("CVRP", "OVRP", "routes that do not return"),
        ("CVRP", "VRPTW", "no TIME_WINDOW_SECTION"),
        ("EUC_2D", "EXACT_2D", "EXACT_2D is not supported"),
        ("NAME", "DISTANCE 50\nNAME", "DISTANCE .* length of a route"),
        ("EOF", "BACKHAUL_SECTION\n2", "backhauls"),
        ("EOF", "PICKUP_AND_DELIVERY_SECTION\n2", "pickups"),
        ("EOF", "PRIZE_SECTION\n2", "prizes"),
        ("EOF", "RELEASE_TIME_SECTION\n2", "release times"),
        ("EOF", "CAPACITY_SECTION\n2", "a mixed fleet"),
        ("EOF", "SCALE : 10", "SCALE is not supported"),
        ("EOF", "EDGE_WEIGHT_SECTION\n2", "needs the EDGE_WEIGHT_TYPE EXPLICIT"),
        ("EOF", f"EOF\n{WINDOWS}", "goes on after EOF"),
        ("EOF", "VEHICLES : 2.5", "positive whole number"),
        (": 10", ": 10 000", "CAPACITY must be one number"),
        ("CAPACITY : 10\n", "", "gives no capacity"),
    ],
)
def test_a_fault_in_vrplib_is_named(read, old, new, cause):
    with pytest.raises(acosim.InputError, match=cause):
        read(VRP.replace(old, new), "four.vrp")


def test_solomon_has_real_distances(read):
    vrp = read(SOLOMON)
    assert (vrp.name, vrp.capacity, vrp.vehicles, vrp.windows.tolist()) == ("four", 10, 3, HOURS)
    assert (vrp.service_times.tolist(), vrp.places.distance(0, 3)) == ([0, 2, 3, 7], math.sqrt(8))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("2  4 3", "2  4.5 3", ":12: .* only whole numbers, not 4.5"),
        ("2  4 3", "2  4", ":12: .* needs 7 numbers, but this has 6"),
        ("2  4 3", "4  4 3", "none for node 2"),
        ("DEMAND   READY TIME", "READY TIME DEMAND", ":8: Solomon's format has"),
        ("3         10", "3 10 50", ":5: expected the number of vehicles"),
    ],
)
def test_a_fault_in_solomon_is_named(read, old, new, cause):
    with pytest.raises(acosim.InputError, match=cause):
        read(SOLOMON.replace(old, new))


def test_options_replace_the_fleet(read):
    vrp = read(SOLOMON, capacity=20.5, vehicles=1)
    assert (vrp.capacity, vrp.vehicles) == (20.5, 1)
    assert "20.5 (the file has 10), at most 1 vehicle (the file has 3)" in vrp.read_as


@pytest.mark.parametrize("text", [VRP, SOLOMON, TABLE], ids=["vrplib", "solomon", "table"])
@pytest.mark.parametrize(
    "name", ["start", "destination", "open", "tour", "revisit", "undirected", "as_graph", "weight"]
)
def test_an_option_without_meaning_is_refused(read, text, name):
    with pytest.raises(acosim.InputError, match=f"{name}. has no meaning"):
        read(text, capacity=10, **{name: 1})


def test_a_table_needs_a_capacity_to_be_more_than_a_tour(read):
    vrp, tsp = read(TABLE, capacity=10), read(TABLE)
    assert (vrp.labels[:], vrp.demands.tolist()) == (["Hub", "Ada", "Ben", "Cy"], [0, 4, 5, 6])
    assert isinstance(tsp, acosim.Tsp)
    assert tsp.read_as.endswith("for vehicle routes, pass `capacity`")
    with pytest.raises(acosim.InputError, match="which need `capacity`"):
        read(TABLE, vehicles=2)


def test_a_heading_does_not_make_a_table_solomons(read):
    assert read("Vehicle number\tx\ty\n1\t0\t0\n2\t0\t3\n").num_cities == 2


def test_a_chosen_demand_is_neither_a_name_nor_an_axis(read):
    vrp = read("boxes,a,b\n0,0.5,200\n4,0.5,203\n5,4.5,203\n", capacity=10, demand="boxes")
    assert (vrp.labels[:], vrp.demands.tolist(), vrp.cost([[1, 2]])) == ([0, 1, 2], [0, 4, 5], 12)


def test_a_decimal_comma_may_show_only_in_the_demands(read):
    assert read(TABLE.replace(",", ";").replace("3;5", "3;5,5"), capacity=10).demands[2] == 5.5


def test_a_workbook_in_degrees(tmp_path):
    book = openpyxl.Workbook()
    for row in [["town", "lat", "lon", "Demand (t)"], ["A", 0, 0, None], ["B", 1, 0, 2.5]]:
        book.active.append(row)
    book.save(tmp_path / "a.xlsx")
    vrp = acosim.read(tmp_path / "a.xlsx", capacity=3)
    assert (vrp.demands[1], round(vrp.cost([["B"]]))) == (2.5, 222)


def test_a_table_has_times(read):
    times = "Ready Time||5|0|1", "DUE DATE|99|20|30|40", "service||2|3|7"
    vrp = read(with_columns(*times), capacity=10)
    assert (vrp.windows.tolist(), vrp.service_times.tolist()) == (HOURS, [0, 2, 3, 7])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("name,x,y,demand\nA,0,0,3\nB,0,3,0\nC,4,3,5\n", "must be the depot.* move line 3 there"),
        (TABLE.replace("Ben", "Depot 2"), ":4: this row has 'Depot 2'"),
        (TABLE.replace("3,5", "3,"), ":4: only the depot"),
        (TABLE.replace("demand", "boxes"), "choose the column of demands"),
        (TABLE.replace(",", ";").replace("4;3;5", "4.5;3;1,200"), "no thousands separator"),
        (with_columns("service|0|1|1|1"), "service has no effect without time windows"),
        (with_columns("delivery window|0|1|1|1"), "delivery window may give times"),
        (with_columns("due|9:00|9:00|9:00|9:00"), "found '9:00' in due"),
        (with_columns("due|9|9|9|9", "latest|9|9|9|9"), "both give the due time"),
        (with_columns("due (h)|9|9|9|9", "service (min)|0|1|1|1"), "the same unit"),
        (with_columns("pickup|0|1|1|1"), "pickup may belong to a variant"),
        (with_columns("type||Drop|Pickup|Drop"), "type may belong to a variant"),
        (with_columns("capacity|9|||"), "capacity may describe the vehicles"),
    ],
)
def test_a_fault_in_a_table_is_named(read, text, cause):
    with pytest.raises(acosim.InputError, match=cause):
        read(text, "four.csv", capacity=10)


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (TABLE.replace("3,5", "3,0"), "customer on line 4"),
        (with_columns("bis|9|9|8|7"), "not used: bis"),
        (with_columns("slot|8-9|8-9|8-9|8-9"), "not used: slot"),
        (with_columns("due (h)|99|9|9|9"), "one unit of distance in each unit of time"),
        (VRP.replace("DEPOT_SECTION\n1\n-1\n", ""), "node 1 was taken for the depot"),
    ],
)
def test_a_doubt_is_voiced(read, text, doubt):
    with pytest.warns(acosim.InputWarning, match=doubt):
        read(text, capacity=10)


@pytest.mark.parametrize(("name", "capacity"), [("C101", 200), ("R101", 200), ("RC201", 1000)])
def test_solomons_own_files(name, capacity):
    vrp = acosim.read(data(f"routes/{name}.txt"))
    assert (len(vrp.labels), vrp.capacity, vrp.vehicles) == (101, capacity, 25)
