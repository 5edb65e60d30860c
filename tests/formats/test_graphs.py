import math

import pytest

import acosim
from acosim import InputError

from support import data, germany


def arcs(graph):
    return set(graph.to_networkx().edges(data="weight"))


def test_wf_takes_any_layout(file):
    text = "# a triangle\n3 1\t2\n\n 0 1e0 # why\n1 +.5 0 inf"
    assert arcs(acosim.read(file("a.wf", text))) == {(1, 0, 1), (2, 1, 0.5), (2, 0, math.inf)}
    assert acosim.solve(acosim.read(file("alone.wf", "1"))).paths == {}


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.wf", "3\n1 1\n0 1\n2 1", ":4: vertex 2 has a self-loop"),
        ("a.wf", "3\n0 2\n1 1\n1 2", ":4: the arc from 2 to 1 is repeated"),
        ("a.wf", "2\n1\n2 1", ":3: a head must be a whole number from 0 to 1, not 2"),
        ("a.wf", "2\n1\n0\n\n", ":3: too few numbers: the file ends where a weight should be"),
        ("a.wf", "2\n1\n0 1\n7", ":4: too many numbers: '7' follows the last arc"),
        ("a.wf", "2\n1\n0 nan", ":3: expected a weight, found 'nan'"),
        ("a.wf", "2\n1\n0 1e999", ":3: expected a weight, found '1e999'"),
        ("a.wf", "2\n1\n0 -inf", ":3: a weight must be within"),
        ("a.wf", "2\n1\n0 1,5", ":3: expected a weight, found '1,5'; decimals take a point"),
        (
            "a.wf",
            "4000000000",
            ":1: the number of vertices must be a whole number from 1 to 50,000,000",
        ),
        ("a.wf", "49000000 1", ":1: too few numbers"),
        ("a.wf", '#@ 0 "a"\n#@ 1 "a"\n2 1 0 1', ":2: two vertices are called 'a'"),
        ("a.wf", '#@ 5 "a"\n2 1 0 1', ":1: expected '#@ VERTEX"),
        ("a.wf", " \n", ": the file is empty"),
        ("a.gr", "a 1 2 3", ":1: one line 'p sp VERTICES ARCS' must come before the arcs"),
        ("a.gr", "p sp 2 1\na 0 2 3", ":2: a tail must be a whole number from 1 to 2, not 0"),
        ("a.gr", "p sp 2 2\na 1 2 3", ":2: the p line promises 2 arcs, but there are 1"),
        ("a.gr", "p sp 2 1\na 1 2\n3", ":2: the line ends where a weight should be"),
        ("a.gr", "p max 2 1", ":1: only shortest-path problems"),
        ("a.gr", "p sp 49000000 1\na 1 2 3", ": 48,999,998 vertices that no arc touches are more"),
        ("a.tntp", "From To Volume\n1 2 3", ": there is no <END OF METADATA>"),
        (
            "a.tntp",
            "<NUMBER OF LINKS> 2\n<END OF METADATA>\n1 2 0 0 1 ;",
            ": <NUMBER OF LINKS> is 2, but",
        ),
        ("a.tntp", "<END OF METADATA>\n1\t2\t9\t9\t;", ":2: the link has no free_flow_time"),
        ("a.graphml", "<graphml>\n<graph>\n</graphml>", ":3: bad XML: mismatched tag"),
        (
            "a.graphml",
            '<!DOCTYPE a [\n<!ENTITY b "c">]><graphml/>',
            ":2: XML entities are not supported",
        ),
        ("a.csv", "from,to,w\n1,2,3\n2,3,x\n3,4,5", ":3: expected a number, found 'x'"),
        ("a.csv", "from,to,w\n1,2,3\n2,3\n3,4,5", ":3: expected 3 columns, found 2"),
        ("a.csv", "from,to,w\n1,2,3\n,3,4\n3,4,5", ":3: the arc lacks the name of one of its ends"),
        (
            "a.csv",
            "from,to,w\n1,2,3,5\n2,3,4,5",
            ":2: the row has more columns than the header's 3; is a comma",
        ),
        ("a.csv", 'from,to,w\n1,2,"1,234"', ":2: 1,234 may have decimals or a thousands separator"),
        ("a.csv", "from;to;w\n1;2;1.234", ":2: 1.234 may have decimals or a thousands separator"),
        ("a.csv", "from;to;w\n1;2;1,5\n2;3;2.5", ":3: expected a number with a decimal comma"),
        (
            "a.csv",
            "from,to,length,time\n1,2,3,4",
            ": choose the column of weights with `weight`: length, time",
        ),
        ("a.csv", "A,B,oops\nB,C,1\nC,D,2", ":1: 'B' is a vertex, so this is no heading"),
        ("a.csv", 'from,to,w\n"A,B,1\nB,C,2', ":3: a quotation mark is out of place"),
        ("a.csv", "from,to,w\n#1,B,1\nB,#1,2", ": put the name '#1' in quotes"),
        ("a.csv", "1,2\n2,3\n3,1", ": cannot tell what this table holds"),
        ("a.csv", "city,lat,lon\nA,150.1,8.7", ":2: a latitude must be within ±90"),
    ],
)
def test_a_bad_file_gets_its_line_and_cause(file, name, text, message):
    path = file(name, text)
    with pytest.raises(InputError) as caught:
        acosim.read(path)
    assert str(caught.value).startswith(f"{path}{message}")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("Köln,New York,1.5\nNew York,C,2", {}),
        ("FROM,TO,Weight\nKöln,New York,1.5\nNew York,C,2\n", {}),
        ("Roads, 2024\n\n,,\nsource,target,km\nKöln,New York,1.5\n,,\nNew York,C,2\n\n", {}),
        ("Roads;;\nvon;nach;Länge\nKöln;New York;1,5\nNew York;C;2", {}),
        ("sep=|\nto|from|cost\nNew York|Köln|1.5\nC|New York|2", {}),
        ('"from","to","w"\n"Köln","New York","1,5"\n"New York" , "C" ,"2"', {}),
        ("Ko\u0308ln\tNew\u00a0York\t1.5\nNew York \t C\t2\t", {}),
        ('# roads\nKöln  "New York" 1.5 \n  "New York" C 2e0', {}),
        (",from,to,weight,lanes\n0,Köln,New York,1.5,2\n1,New York,C,2,4", {}),
        ("id,a,b,km,Time (min)\n7,Köln,New York,9,1.5\n8,New York,C,9,2", {"weight": "time"}),
        ("Köln,New York,9,1.5\nNew York,C,9,2", {"weight": "4"}),
        ("from;to;w\nKöln;New York;1.500\nNew York;C;2", {"decimal": "point"}),
        (
            "from,to,w\nKöln,New York,7\nKöln,New York,1.5\nfrom,to,w\n"
            "Köln,Köln,1\nNew York,C,2\nC,Köln,1",
            {},
        ),
    ],
)
def test_edge_lists_as_people_save_them(file, text, options):
    graph = acosim.read(file("roads.csv", text), "C", **options)
    assert arcs(graph) == {("Köln", "New York", 1.5), ("New York", "C", 2)}


def test_edge_lists_with_numbers_for_names_or_no_weights(file):
    assert arcs(acosim.read(file("a.txt", "5 3 1,5\n9.0 5 2\n"))) == {(5, 3, 1.5), (9, 5, 2)}
    assert arcs(acosim.read(file("a.csv", "007,7,1\n"), "7", format="edges")) == {("007", "7", 1)}
    graph = acosim.read(file("a.csv", "Source,Target\nA,B\nC,B"), "A", undirected=True)
    assert arcs(graph) == {("B", "A", 1), ("B", "C", 1), ("C", "B", 1)}


def test_unknown_names_get_the_nearest_matches(file):
    path = file("a.csv", "from,to,minutes,km\nKöln,Bonn,1,2")
    with pytest.raises(InputError, match="no vertex is called 'koln'; did you mean 'Köln'"):
        acosim.read(path, "koln", weight="km")
    with pytest.raises(InputError, match="did you mean 'minutes'"):
        acosim.read(path, "Bonn", weight="minute")


def test_dimacs(file):
    text = "c start\np sp 5 5\na 2 1 7\nc between\na 2 1 -3\na 3 3 1\nA 3 2 4\na 1 3 1\nc end"
    graph = acosim.read(file("a.gr", text))
    assert (list(graph.labels), arcs(graph)) == ([1, 2, 3, 4, 5], {(2, 1, -3), (3, 2, 4)})


TNTP = """<NUMBER OF LINKS> 5\t\t
{tag}<END OF METADATA> and more

~ init term capacity length time
\t1\t2\t9\t8\t0\t0.15\t4\t0\t0\t1\t;
2 3 9 8 1;
\t1\t2147483647\t\t8\t2.5\t0.15\t4\t0\t0\t1
2147483647 3 9 8 2 ; ~ a remark
3 1 9 8 inf ;
"""


def test_tntp_never_crosses_a_zone(file):
    with_zones = file("a.tntp", TNTP.format(tag="<FIRST THRU NODE> 4\n"))
    assert acosim.solve(acosim.read(with_zones, 3), source=1).path == [1, 2147483647, 3]
    assert acosim.solve(acosim.read(with_zones, 3, weight="Length"), source=2).cost == 8
    assert acosim.solve(acosim.read(file("b.tntp", TNTP.format(tag="")), 3), source=1).path == [
        1,
        2,
        3,
    ]
    with pytest.raises(InputError, match="only TNTP can mark zones"):
        acosim.convert(with_zones, with_zones.with_suffix(".csv"))
    acosim.convert(with_zones, with_zones)
    assert acosim.solve(acosim.read(with_zones, 3), source=1).cost == 4.5


def test_tntp_follows_the_headings_that_a_file_gives(file):
    path = file("a.tntp", "<END OF METADATA>\n~\tTail\tHead\tFree Flow Time (min)\tLanes\n2 1 7 3")
    assert arcs(acosim.read(path)) == {(2, 1, 7)}
    assert arcs(acosim.read(path, weight="lanes")) == {(2, 1, 3)}


def test_tntp_closes_a_link_without_a_time_and_says_so(file):
    path = file("a.tntp", "<END OF METADATA>\n\t2\t1\t0\t0.0\t\t0.15\t4\t0.0\t0\t0\t;")
    with pytest.warns(acosim.InputWarning, match="line 2: link 2 to 1 has no free_flow_time"):
        assert arcs(acosim.read(path)) == {(2, 1, math.inf)}


OSMNX = """<?xml version='1.0' encoding='utf-8'?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<key id="d0" for="edge" attr.name="length" attr.type="string"/>
<key id="d1" for="edge" attr.name="name" attr.type="string"/>
<key id="d2" for="node" attr.name="x" attr.type="string"/>
<key id="d3" for="node" attr.name="y" attr.type="string"/>
<graph edgedefault="directed">
<node id="9876543210"><data key="d2">8.5</data><data key="d3">50</data></node>
<node id="5"/><node id="6"/>
<edge source="9876543210" target="5" id="0"><data key="d0">12.5</data></edge>
<edge source="9876543210" target="5" id="0"><data key="d0">30</data><data key="d1">Weg</data></edge>
<edge source="5" target="6" id="0"><data key="d0">1</data></edge>
</graph></graphml>"""


def test_graphml_as_osmnx_writes_it(file):
    graph = acosim.read(file("a.graphml", OSMNX), "5")
    assert (arcs(graph), graph.positions) == ({(9876543210, 5, 12.5)}, {9876543210: (8.5, 50)})
    assert acosim.solve(graph).paths[6].optimum == math.inf


@pytest.mark.parametrize("suffix", [".wf", ".csv", ".tsv", ".gr", ".graphml", ".wf.gz"])
def test_graphs_survive_being_written(tmp_path, suffix):
    names = ["=SUM(A1)", 'say "hi", then', "#tag", "-x", "Köln; ok", "true"]
    odd = acosim.Graph.from_arcs(
        [
            (name, "t", w)
            for name, w in zip(names, (1 / 3, math.inf, -1e-9, 0, 1e22, 1), strict=True)
        ],
        "t",
    )
    for graph in (germany(), odd):
        acosim.write(graph, tmp_path / f"out{suffix}")
        assert arcs(acosim.read(tmp_path / f"out{suffix}", graph.destination)) == arcs(graph)


def test_converting_keeps_every_arc_until_there_is_a_destination(file, tmp_path):
    acosim.convert(file("a.csv", "from,to,w\n1,2,5\n2,1,7\n"), tmp_path / "b.gr")
    assert (tmp_path / "b.gr").read_text() == "p sp 2 2\na 1 2 5\na 2 1 7\n"
    acosim.convert(tmp_path / "b.gr", tmp_path / "c.wf", 2)
    assert (tmp_path / "c.wf").read_text() == "#@ 0 2\n2\n1\n0 5\n"


def test_a_failed_write_leaves_the_old_file_and_no_other(file, tmp_path):
    old = file("a.tntp", "old")
    with pytest.raises(InputError, match="whole numbers"):
        acosim.write(germany(), old)
    assert (old.read_text(), list(tmp_path.iterdir())) == ("old", [old])


@pytest.mark.parametrize(
    ("name", "source", "destination", "optimum"),
    [("SiouxFalls", 1, 20, 22), ("Anaheim", 1, 3, 13.573317), ("ChicagoSketch", 387, 1, 54.72)],
)
def test_road_networks_settle_unaided(name, source, destination, optimum):
    graph = acosim.read(data(f"roads/{name}_net.tntp"), destination)
    assert acosim.solve(graph, source=source, seed=1).cost == pytest.approx(optimum, abs=1e-6)
    assert all(route.shortest for route in acosim.solve(graph, seed=1).paths.values())


@pytest.mark.parametrize("positions", [[[0, 0], [1, 1]], {0: (0, 0), 1: (1, 1, 1)}])
def test_positions_that_cannot_be_drawn_are_refused_at_once(positions):
    graph = acosim.Graph.from_arcs([(1, 0, 1)])
    with pytest.raises(InputError, match="position"):
        graph.positions = positions
    graph.positions = {0: (0, 0), 1: (1, 1)}
    assert graph.positions[1] == (1, 1)
