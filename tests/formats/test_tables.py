"""The parts of a table's reading, one by one."""

import copy
import math
import pickle

import pytest

import acosim
from acosim import InputError, InputWarning, Simulation


def arcs(file, text, **options):
    """All of them, as "ab" from a to b, which a tour problem keeps and a graph would not."""
    tsp = acosim.read(file("a.csv", text), tour=True, **options)
    pairs = ((tail, head) for tail in tsp.labels for head in tsp.labels if tail != head)
    return {f"{t}{h}": weight for t, h in pairs if (weight := tsp.distance(t, h)) < math.inf}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Source,Target,Type\na,b,Undirected\nb,c,Directed", {"ab": 1, "ba": 1, "bc": 1}),
        (
            "from_node_id,to_node_id,directed,length\n1,2,FALSE,4\n2,3,true,5",
            {"12": 4, "21": 4, "23": 5},
        ),
        (
            "a_node,b_node,direction,km\n1,2,-1,4\n2,3,0,5\n3,4,1,6",
            {"21": 4, "23": 5, "32": 5, "34": 6},
        ),
        (
            "a_node,b_node,direction,time_ab,time_ba\n1,2,0,4,5\n2,3,1,6,\n3,4,-1,,7",
            {"12": 4, "21": 5, "23": 6, "43": 7},
        ),
        (
            "source,target,cost,reverse_cost\n1,2,3,4\n2,3,-1,5\n3,4,-1,-1",
            {"12": 3, "21": 4, "32": 5},
        ),
        (
            "u,v,oneway,length\n1,2,False,4\n2,1,False,5\n2,3,False,6",
            {"12": 4, "21": 5, "23": 6, "32": 6},
        ),
        ("from,to,oneway,km\na,b,no,1\nb,a,yes,9", {"ab": 1, "ba": 1}),
        ("from,to,km,is_oneway\na,b,1,False", {"ab": 1, "ba": 1}),
        ("from,to,ab_time,ba_time,dir\na,b,1,3,0", {"ab": 1, "ba": 3}),
        ("source,target,length,cost_s,reverse_cost_s\n1,2,7,-1,5", {"21": 7}),
        ("source,target,cost,rcost\n1,2,3,4", {"12": 3, "21": 4}),
        ("from_node_id,to_node_id,directed,dir_flag,length\n1,2,,-1,4", {"12": 4}),
        ("source,target,cost,x1,y1,x2,y2\n1,2,5,0,0,1,1\n2,3,6,1,1,2,2", {"12": 5, "23": 6}),
        ("origin,dest,dest_lat,dest_lon,km\na,b,1,2,3", {"ab": 3}),
        ("# Undirected graph\n1 2", {"12": 1, "21": 1}),
        ("from,to,type,km\na,b,motorway,4", {"ab": 4}),
        ("from,to,direction,km\na,b,NE,4\nb,c,southbound,5", {"ab": 4, "bc": 5}),
        ("# Undirected graph: roads\n# FromNodeId\tToNodeId\n1\t2", {"12": 1, "21": 1}),
        ("% asym positive\n1 2 4 1262304000\n2 3 5 1262304001", {"12": 4, "23": 5}),
    ],
)
def test_directions_are_honoured(file, text, expected):
    assert arcs(file, text) == expected


def test_options_overrule_a_column_of_directions(file):
    text = "from,to,direction,km\na,b,0,4\nb,c,sideways,5"
    with pytest.raises(InputError, match=":3: direction is 'sideways'"):
        arcs(file, text)
    assert arcs(file, text, directed=True) == {"ab": 4, "bc": 5}
    assert arcs(file, text, undirected=True) == {"ab": 4, "ba": 4, "bc": 5, "cb": 5}


def test_a_negative_cost_closes_a_way_whatever_the_weights_are(file):
    text = "source,target,cost,reverse_cost,length\n1,2,-1,1,7\n2,3,1,1,8"
    assert arcs(file, text, weight="length") == {"21": 7, "23": 8, "32": 8}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("% bip unweighted\n1 1\n2 1", {}, ":1: a bipartite graph"),
        ("source,target,cost,reverse_cost\n1,2,1,-1", {"weight": 4}, "names the way back"),
        ("Depot,?,?\nb,3,0\nc,3,4\nd,0,4", {}, ":1: expected a number"),
        ("Depot,TBD,TBD\nb,3,0\nc,3,4\nd,0,4", {}, ":1: expected a number"),
        ("from,to,fare\na,b,$3\nb,c,$4", {}, r"found '\$3' in fare"),
        ("from,to,metres,lanes\na,b,?,2\nb,c,?,1\nc,d,5,1", {}, "in metres"),
        ("name,lat,NS,lon\na,50,N,1\nb,51,S,3", {}, "NS may give a hemisphere"),
        ("name,lat_rad,lon_rad\na,0.5,0.1\nb,0.6,0.2", {}, "not radians"),
        ('name,place\na,"50.1, 1.2"\nb,"51.1, 2.2"', {}, "both coordinates in each cell"),
        ("0 0 0\n3 0 0\n3 4 0\n3 4 5", {}, "cannot tell"),
        ("name,x,y,start,end\na,0,0,8,12\nb,1,1,9,17", {}, "format='coordinates'"),
        (",Ash,Elm,Oak", {}, "a header but no data"),
        ("from,to,population\na,b,900", {}, "`weight`: population; or pass unweighted=True"),
        ("from,to,far\na,b,5 km\nb,c,7 km", {}, ":2: expected a number, found '5 km'"),
        ("from,to,w\n1,2,3\nNA,2,3\n2,3,4", {}, ":3: the arc lacks the name"),
        ("from,to,w\na,b,1\n#N/A,b,2", {}, ":3: the row begins with the spreadsheet's error"),
        (
            "from,to,w,lanes\na,b,1,2\nb,c,2\nc,d,1,2\nd,e,1,2",
            {},
            ":3: expected 4 columns, found 3",
        ),
        ("from,to,w\na,b,1e301", {}, ":2: a weight must be within"),
        ("from,to,time_ab,time_ba,dir\n1,2,4,,0", {}, ":2: expected a number"),
        ("a,b,1", {"tail": 2}, "give both `tail` and `head`"),
        ("from,to,w\na,b,1", {"weight": "to"}, "must be different columns"),
        ("from,to,w\na,b,1", {"name": "to"}, "`name` has no meaning for the format edges"),
        ("from,to,w\na,b,1", {"weight": "w", "unweighted": True}, "contradict each other"),
        ("from,to,w\na,b,1", {"wieght": "w"}, "did you mean 'weight'"),
        ("from,to,w\na,b,1", {"header": 7}, "line 7, which has no headings"),
        ("from,to,w\na,b,1", {"footer": -1}, "`footer` must be a positive whole number"),
        ("name,x,y\nA,0,0\nB,1,1", {"weight": "x"}, "`weight` has no meaning"),
        ("id,x,y\n1,0,0\n1,1,1\n2,1,0", {}, ":3: two cities are called 1"),
        ("name,x,y\nA,1,2\nB,2,3\nC,3,4\nRest,6,9", {}, ":5: the last row may sum up"),
        ("name,x,y\nA,1,2\nB,2,3\nMean,1.5,2.5", {}, ":4: the last row may sum up"),
        ("A,0.5,0.5,900\nB,3.5,0.5,40\nC,3.5,4.5,7000", {}, "`x`, `y` and perhaps `z`"),
        ("name,φ (deg),λ (deg)\nA,1.5,2\nB,3,4", {}, "pass degrees=True if so"),
        (
            "pickup_lat,pickup_lon,drop_lat,drop_lon\n1,2,3,4",
            {},
            "`x` and `y`: pickup_lon, drop_lon",
        ),
        ("name,lat,lon\nA,52°N,8°E\nB,53°N,9°E", {}, ":2: expected a number"),
        (",a,b,c\na,0,1,2\nb,1,0,3\nd,2,3,0", {}, ":1: the columns must name the same cities"),
        (",a,b,c,d\na,,1,2,3\nb,,,4,5\nc,7,,,6\nd,,,,", {}, "but for a stray value"),
        ("1.5,2.5,3,4\n5,6.5,7,8\n9,1,2,3\n4,5,6,7", {}, "its diagonal varies"),
    ],
)
def test_a_doubtful_table_is_refused_with_its_cause(file, text, options, message):
    with pytest.raises(InputError, match=message):
        acosim.read(file("a.csv", text), **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to\nSt. Ives,Ely\nSt.Ives,Bath", "'St. Ives' and 'St.Ives' look alike"),
        ("from,to\nMain St.,Ely\nMain St,Bath", "look alike"),
        ("from,to\nOﬀenbach,Ely\nOffenbach,Bath", "look alike"),
        ("name,x,y\nEly,0,0\nBath,1,0\nEly,1,1", r"called Ely \(2\)"),
        ("0,1,2\n1,2,7\n2,0,5\n1,0,4", "how pandas heads columns"),
        ("name,x,y\na,0,0\nb,1,1\n#4 Dock,5,1", "line 4 is a comment"),
        ("name,x,y\nTotal,7,6\na,1,1\nb,3,1\nc,3,4", "'Total' was read as a city"),
        ("4 9\n" + "1 2\n2 3\n3 1\n" * 3, "may count the vertices"),
        ("van,naar\na,b\nb,c\nc,d\nd,a", "line 1 was read as data"),
        ("0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", "6 distances are 0"),
        ("3,9\n9,7\n7,1\n1,3\n3,7", "read as coordinates, but it could be an edge list"),
    ],
)
def test_a_likely_slip_gets_a_warning_with_the_file(file, text, message):
    with pytest.warns(InputWarning, match=f"a.csv: .*{message}"):
        acosim.read(file("a.csv", text), tour=True, undirected="4 9" in text)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,x,y\nA,0,0\nB,3,0\nC,0,4\nD,3,4", {}),  # whose last row has the sums
        ('"name" "x" "y"\n"1" "A" 0 0\n"2" "B" 3 0\n"3" "C" 0 4\n"4" "D" 3 4', {}),
        ("#,name,x,y\n1,A,0,0\n2,B,3,0\n3,C,0,4\n4,D,3,4", {"name": "name"}),
        (
            "A:9:0:0\nB:9:3:0\nC:9:0:4\nD:9:3:4\nend:of:the:list",
            {"separator": ":", "x": 3, "y": 4, "footer": 1},
        ),
        ("name,lat,lon\nA,0,0\nB,3,0\nC,0,4\nD,3,4", {"planar": True}),
        ("name,x,y,z\nA,0,0,1\nB,3,0,2\nC,0,4,3\nD,3,4,5", {"z": "none"}),
        ("name,u,v\nA,0.5,0.25\nB,3.5,0.25\nC,0.5,4.25\nD,3.5,4.25", {}),
        (
            "name,x_coord,y_coord,z_coord\nA,0,0,\nB,3,0,\nname,x_coord,y_coord,z_coord\nC,0,4,\nD,3,4,",
            {},
        ),
        ("A\nB 3\nC 4 5\nD 5 4 3", {}),
        ("A 0 3 4 5\nB 0 5 4\nC 0 3\nD 0", {}),
        ("A B C D\nA 0 3 4 5\nB 3 0 5 4\nC 4 5 0 3\nD 5 4 3 0", {}),
        (",city,A,B,C,D\n0,A,0,3,4,5\n1,B,3,0,5,4\n2,C,4,5,0,3\n3,D,5,4,3,0", {}),
        (",A,B,C,D\nA,NA,NA,NA,NA\nB,3,NA,NA,NA\nC,4,5,NA,NA\nD,5,4,3,NA", {}),
        (
            ",A,B,C,D,All\nA,0,3,4,5,12\nB,3,0,5,4,12\nC,4,5,0,3,12\nD,5,4,3,0,12\nAll,12,12,12,12,48",
            {},
        ),
    ],
)
def test_one_rectangle_in_many_tables(file, text, options):
    tsp = acosim.read(file("a.csv", text), **options)
    assert list(tsp.labels) == list("ABCD")
    assert Simulation(tsp).weights.tolist() == [
        [0, 3, 4, 5],
        [3, 0, 5, 4],
        [4, 5, 0, 3],
        [5, 4, 3, 0],
    ]


def test_what_holds_for_the_first_rows_is_checked_on_the_rest(file):
    rows = [f"{v + 1},{v},7" for v in range(3000)]
    for damage, message in (
        ("1,0,7,7", "more columns"),
        ("1,0", "found 2"),
        ("1,0,x", "found 'x'"),
    ):
        with pytest.raises(InputError, match=f":2502: .*{message}"):
            acosim.read(file("a.csv", "\n".join(["u,v,w", *rows[:2500], damage, *rows[2500:]])))


def test_the_reading_stays_with_the_problem(file):
    graph = acosim.read(file("a.csv", "Roads\nvon;nach;Länge;Spuren\n1;2;1,5;zwei"))
    assert graph.read_as == (
        "edge list: 2 vertices, 1 arc; von → nach, weight Länge; decimal comma; not used: Spuren;"
        " title on line 1"
    )
    tsp = acosim.read(file("b.csv", "city,lon,lat\nA,1,2\nB,3,4")).open("A")
    assert tsp.read_as == (
        "coordinates: 2 cities; great-circle kilometres; latitude lat, longitude lon, name city"
    )
    for problem in (graph, tsp):
        assert pickle.loads(pickle.dumps(problem)).read_as == problem.read_as
        assert copy.copy(problem).read_as == problem.read_as


def test_names_that_sound_like_headings_are_data_if_they_come_again(file):
    found = arcs(file, "stop2;stop1;47,5\nstop3;stop2;1,5\nstop1;stop3;2,5\n")
    assert found == {"stop2stop1": 47.5, "stop3stop2": 1.5, "stop1stop3": 2.5}


def test_a_triangle_under_numbers_is_refused_if_its_empty_row_is_damaged(file):
    rows = ["28,,5,5,,,", "75,6.5,,,,", "32,6.4,5.9,,,", "55,1.9,9.1,4.9,,", "69,5.4,3.4,8.1,3.6,"]
    with pytest.raises(InputError, match="stray value"):
        acosim.read(file("a.csv", "\n".join([",28,75,32,55,69", *rows])))


@pytest.mark.parametrize(
    ("text", "expected", "said"),
    [
        ("fclass,u,v,oneway\nroad,1,2,F\nroad,2,3,T", "12 32", "F is forward"),
        ("u,v,oneway\n1,2,F\n2,3,T\n3,4,B", "12 32 34 43", "T backward"),
        ("osm_id,u,v,oneway\n7,1,2,f\n8,2,3,t", "12 21 23", "T is true"),
        ("u,v,oneway\n1,2,\n2,3,", "12 21 23 32", "blank is both ways"),
        ("u,v,oneway\n1,2,NA\n2,3,yes", "12 21 23", "blank is both ways"),
        (
            "u,v,highway,junction,oneway\n1,2,road,roundabout,\n2,3,motorway,,\n3,4,road,,\n"
            "4,5,motorway,,no",
            "12 23 34 43 45 54",
            "except on roundabouts and motorways",
        ),
        ("u,v,oneway\n1,2,reversible\n2,3,alternating", "12 21 23 32", "reversible is both ways"),
    ],
)
def test_oneway_is_read_as_its_writer_meant_it(file, text, expected, said):
    assert set(arcs(file, text)) == set(expected.split())
    assert said in acosim.read(file("a.csv", text)).read_as


def test_oneway_letters_that_could_mean_either_get_a_warning(file):
    with pytest.warns(InputWarning, match="T was read as true"):
        assert set(arcs(file, "u,v,oneway\n1,2,F\n2,3,T")) == {"12", "21", "23"}
