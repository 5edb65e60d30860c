"""Small files as people have them, each with what `solve` must find or say."""

import json
import shlex

import pytest

import acosim
from acosim._cli.main import main

SQUARE = "A,60.0,10.0\nB,60.0,12.0\nC,61.0,12.0\nD,61.0,10.0"
ONE_WAY_ROWS = "0,1,9,9", "9,0,1,9", "9,9,0,1", "1,9,9,0"
NUMBERED_ROWS = "\n".join(f"{i},{row}" for i, row in enumerate(ONE_WAY_ROWS, 1))
RING = "Ash,0,1,9,1\nElm,1,0,1,9\nFir,9,1,0,1\nOak,1,9,1,0"
SITES = '"Depot\n1 Mill Lane"', '"Shop\n2 High Street"', '"Yard\n3 Quay"'
LONG_CHAIN = "from\tto\tweight\n" + "".join(f"{v + 1}\t{v}\t7\n" for v in range(600))
WEIGHT = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'


def graphml(keys, body):
    space = 'xmlns="http://graphml.graphdrawing.org/xmlns"'
    return f'<graphml {space}>{keys}<graph edgedefault="directed">{body}</graph></graphml>'


def edge(tail, head, value, key="w", more=""):
    return f'<edge source="{tail}" target="{head}" {more}><data key="{key}">{value}</data></edge>'


ONLY_IDS = graphml(
    '<key id="w" for="edge" attr.name="uniqueid" attr.type="string"/>',
    edge("a", "b", 1) + edge("b", "c", 2) + edge("a", "c", 7),
)
ROADS = ",A,B,C,D\nA,0,2,inf,9\nB,2,0,5,1\nC,inf,5,0,5\nD,9,1,5,0"
ONWARDS = ",A,B,C\nA,0,2,9\nB,{0},0,3\nC,{0},{0},0"
JAVA = "Bogor,-6.6,106.8\nSolo,-7.6,106.8"


def gml(directed, edges, naming="label"):
    nodes = "".join(f'node [ id {i} {naming} "{name}" ] ' for i, name in enumerate("abc"))
    arcs = "".join(f"edge [ source {t} target {h} value {v} {more} ] " for t, h, v, more in edges)
    return f"graph [ directed {directed} {nodes}{arcs}]"


def yed(*labels):
    shape = '<data key="n"><y:Shape xmlns:y="y"><y:NodeLabel>{}</y:NodeLabel></y:Shape></data>'
    nodes = "".join(f'<node id="n{i}">{shape.format(text)}</node>' for i, text in enumerate(labels))
    return graphml(f'{WEIGHT}<key id="n" for="node"/>', nodes + edge("n0", "n1", 4))


# fmt: off
CASES = {
    # What the table holds
    "snap.txt": ("# FromNodeId\tToNodeId\n1\t2\n1\t3\n2\t5\n3\t5\n5\t1", "--from 1 --to 5", 2),
    "pairs.txt": ("1 2\n1 3\n2 5\n3 5\n5 1", "--from 1 --to 5", "--format edges"),
    "id x y.txt": ("1 0 13\n2 0 26\n3 0 27\n4 2 0", "", "--format coordinates"),
    "id x y told.txt": ("1 0 13\n2 0 26\n3 0 27\n4 2 0", "--format coordinates", 54.2269),
    # Headings of a matrix
    "dashes.csv": ("-,10,15,20\n10,-,35,25\n15,35,-,30\n20,25,30,-", "", 80),
    "a.tsv": ("\t1\t9\t9\t1\n1\t\t1\t9\t9\n9\t1\t\t1\t9\n9\t9\t1\t\t1\n1\t9\t9\t1\t\n", "", 5),
    "pandas.csv": ("\n".join(["0,1,2,3", *ONE_WAY_ROWS]), "", 4),
    "r.csv": (f'"","V1","V2","V3","V4"\n{NUMBERED_ROWS}', "", 4),
    "zero corner.csv": (f"0,1,2,3,4\n{NUMBERED_ROWS}", "", "--header 1"),
    "zero corner told.csv": (f"0,1,2,3,4\n{NUMBERED_ROWS}", "--format matrix --header 1", 4),
    "zeros.csv": (",a,b,c,d\na,0,1,9,1\nb,0,0,1,9\nc,0,0,0,1\nd,0,0,0,0", "", (4, "all zero")),
    "triangle.csv": (",a,b,c,d\na,,1,9,1\nb,,,1,9\nc,,,,1\nd,,,,", "", 4),
    "capitals.csv": (f"CITY,ASH,ELM,FIR,OAK\n{RING}", "", 4),
    "order.csv": ("city,Fir,Ash,Oak,Elm\nAsh,9,0,1,1\nElm,1,1,9,0\nFir,0,9,1,1\nOak,1,1,0,9",
                  "", 4),
    "noughts.csv": (f"city,Ash,Elm,Fir,Oak\n{RING}".replace("1,0,1,9", "1,0e0,1,9"), "", 4),
    "two lines.csv": (",{0},{1},{2}\n{0},0,3,5\n{1},3,0,4\n{2},5,4,0".format(*SITES), "", 12),
    # A row or a value that could be lost
    "first city.csv": ("name,x,y\nA,,\nB,1,0\nC,1,1\nD,0,1", "", ":2: expected a number"),
    "first arc.csv": ("to,from,weight\nP,Q,NA\nA,B,1\nB,C,2\nC,D,2", "--to A", ":2: expected a"),
    "total.csv": ("name,x,y\nA,1,1\nB,4,1\nC,4,5\nTotal,9,7", "", 12),
    "thousands.tsv": (f"{LONG_CHAIN}601\t600\t1,250", "", ":602: 1,250 may have decimals"),
    "case.csv": ("from,to,km\nAsh,Elm,1\nelm,Oak,1\nAsh,Oak,5",
                 "--from Ash --to Oak", (5, "alike")),
    # Which column is which
    "links.csv": ("ogc_fid,link_id,a_node,b_node,direction,distance\n1,1,1,2,1,5\n2,2,2,1,1,5",
                  "--from 1 --to 2", 5),
    "ids.txt": ("0 0 1 5\n1 0 2 1\n2 1 2 1", "--undirected --weight 4", "--tail 2 --head 3"),
    "ids told.txt": ("0 0 1 5\n1 0 2 1\n2 1 2 1",
                     "--undirected --from 0 --to 1 --tail 2 --head 3 --weight 4", 2),
    "index.csv": (",node1,node2\n0,10,20\n1,20,30", "--from 10 --to 30", 2),
    "margin.csv": (",from,to,km\n,a,b,1\n,b,c,2", "--from a --to c", 3),
    "source.csv": ("source,from,to,km\nsurvey,a,b,1\ncensus,b,c,2", "--from a --to c", 3),
    "spaced ids.csv": ("id,east,north\n10,0,0\n20,3,0\n30,3,4", "", 12),
    "population.csv": ("city,east,north,population\nA,0,0,900\nB,3,0,40\nC,3,4,7000", "", 12),
    "text.csv": ("Source,Target,Type\na,b,Directed\nb,c,Directed", "--from a --to c", 2),
    "ids.graphml": (ONLY_IDS, "--from a --to c", 1),
    "ids told.graphml": (ONLY_IDS, "--from a --to c --unweighted", 1),
    "text.graphml": (graphml('<key id="w" for="edge" attr.name="label" attr.type="string"/>',
                             edge("n0", "n1", "fibre") + edge("n1", "n2", "copper")),
                     "--from n0 --to n2", 2),
    # Direction
    "gephi.csv": ("Source,Target,Type,Weight\nA,B,Undirected,9\nA,C,Undirected,1\nB,C,Undirected,1",
                  "--from A --to B", 2),
    "two way.csv": ("link_id,a_node,b_node,direction,distance\n1,1,2,0,5\n2,2,3,1,5",
                    "--from 2 --to 1", 5),
    "pgrouting.csv": ("source,target,cost,reverse_cost\n1,2,1,1\n2,3,-1,1\n1,3,4,4",
                      "--from 1 --to 3", 4),
    "konect.txt": ("% sym positive\n% 3 3 3\n1 2 9\n1 3 1\n2 3 1", "--from 1 --to 2", 2),
    # Degrees
    "lat lon.csv": (f"city,lat,lon\n{SQUARE}", "", 441.394),
    "lon lat.csv": ("Longitude,Latitude,name,population\n10,60,A,5\n12,60,B,900\n12,61,C,31\n"
                    "10,61,D,7", "", 441.394),
    "suffix.csv": (f"name,latitude_deg,longitude_deg\n{SQUARE}", "", 441.394),
    "german.csv": (f"Stadt,Breitengrad,Längengrad\n{SQUARE}", "", 441.394),
    "bare.csv": (SQUARE, "--degrees", 441.394),
    # Other formats
    "small.tsp": ("DIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0.1 0.1\n"
                  "2 0.4 0.4\n3 0.4 0.1\n4 0.1 0.4", "", (0, "--unrounded")),
    "nested.graphml": (graphml(WEIGHT, f'<node id="g"><graph>{edge("a", "b", 1)}</graph></node>'
                               + edge("s", "a", 1) + edge("b", "t", 1) + edge("s", "t", 10)),
                       "--from s --to t", 3),
    "for all.graphml": (graphml('<key id="w" attr.name="weight"><default>7</default></key>',
                                '<edge source="s" target="t"/>'), "--from s --to t", 7),
    "mixed.graphml": (graphml(WEIGHT, edge("t", "s", 1, more='directed="0"') + edge("s", "t", 10)),
                      "--from s --to t", 1),
    "igraph.graphml": (graphml(f'{WEIGHT}<key id="n" for="node" attr.name="name"/>',
                               '<node id="n0"><data key="n">Ash</data></node>'
                               '<node id="n1"><data key="n">Elm</data></node>'
                               + edge("n0", "n1", 4)),
                       "--from Ash --to Elm", 4),
    "a.edgelist": ("1 2 {'weight': 1.0}\n1 3 {'weight': 9.0}\n2 3 {'weight': 1.0}",
                   "--from 1 --to 3", 2),
    "a.mtx": ("%%MatrixMarket matrix coordinate real general\n%\n3 3 3\n1 2 1.0\n1 3 9.0\n2 3 1.0",
              "--from 1 --to 3", 2),
    "a.gml": ('graph [ directed 1 node [ id 0 label "1" ] node [ id 1 label "2" ] node [ id 2 label'
              ' "3" ] edge [ source 0 target 1 weight 1.0 ] edge [ source 0 target 2 weight 9.0 ]'
              " edge [ source 1 target 2 weight 1.0 ] ]", "--from 1 --to 3", 2),
    "counts.txt": ("4\n4\n0 1 0.35\n1 3 0.25\n0 2 0.10\n2 3 0.90", "--to 3", "--format edges"),
    "counts told.txt": ("4\n4\n0 1 0.35\n1 3 0.25\n0 2 0.10\n2 3 0.90",
                        "--from 0 --to 3 --format edges", 0.6),
    "unsigned.mtx": ("%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 1\n1 2 7",
                     "--from 1 --to 2", 7),
    "gephi.gml": (gml(1, [(0, 1, 3, "directed 0"), (0, 2, 1, "directed 1")]), "--from b --to c", 4),
    "one arc.gml": (gml(0, [(2, 0, 1, "directed 1"), (0, 1, 3, ""), (2, 1, 4, "")]),
                    "--from a --to c", 7),
    "igraph.gml": (gml(1, [(1, 0, 3, "")], naming="name"), "--from b", 3),
    "yed.graphml": (yed("Ash", "Elm"), "--from Ash --to Elm", 4),
    "yed twice.graphml": (yed("Ash", "Elm", "Elm"), "--to Elm", "a label of its own"),
    # A separator inside cells
    "modes.csv": ("from,to,km,uses\n1,2,4,walk;bike\n2,3,3,walk;bike;car", "--from 1 --to 3", 7),
    "all modes.csv": ("Roads\nfrom,to,km,uses\n1,2,4,a|b\n2,3,3,a|b", "--from 1 --to 3", 7),
    "bare modes.csv": ("a,b,4,walk;bike\nb,c,3,walk;bike;car\nc,d,1,x;y", "--from a --to c", 7),
    "modes.txt": ("from to km uses\n1 2 4 walk,bike\n2 3 3 walk,car", "--from 1 --to 3", 7),
    "damaged modes.csv": ("from,to,km,uses\n1,2,4,a;b\n2,3,a;b\n3,4,1,a;b\n4,5,1,a;b", "--to 3",
                          ":3: expected 4 columns"),
    # Two columns beside a matrix
    "addresses.csv": ("km,,A,B,C,D\nA,Hub,0,,,\nB,2 Low Rd,1,0,,\nC,Mid Ave,9,2,0,\nD,Quay,4,9,3,0",
                      "", 10),
    "postcodes.csv": ("city,zip,A,B,C\nA,8001,0,3,4\nB,8002,3,0,5\nC,8003,4,5,0", "", 12),
    "lost row.csv": ("city,A,B,C,D\nB,3,0,5,4\nC,4,5,0,3\nD,5,4,3,0", "",
                     "only the columns have 'A'"),
    "padded triangle.csv": (",A,B,C,D\nA,0,1,9,4\nB,0,2,9,\nC,0,3,,\nD,0,,,", "", 10),
    "misspelt.csv": (f"city,Ash,Elm,Fur,Oak\n{RING}", "",
                     "only the columns have 'Fur', and only the rows have 'Fir'"),
    # Likely slips
    "summed.csv": ("id,from,to,km\n7,1,2,4\n8,2,3,5\nTotal,3,5,9", "--from 1 --to 3",
                   (9, "--footer 1")),
    "wide digits.csv": ("from,to,km\n1,2,4\n\uff12,3,5\n1,3,20", "--from 1 --to 3", 9),
    "no road.csv": (ROADS.replace("inf", "0"), "", (8, "between 'A' and 'C' is 0")),
    "no road there.csv": (ROADS.replace("inf", "0", 1), "", (8, "between 'A' and 'C' is 0")),
    "indonesian.csv": (f"kota,lintang,bujur\n{JAVA}", "", (2, "--degrees if so")),
    "unheaded degrees.csv": (f"{JAVA}\nSuka,-7.1,106.8", "", (2, "--degrees if so")),
    "other ends.txt": ("Mon a b 1\nTue b c 2\nMon Tue c 2", "--from a --to x", "--tail and --head"),
    "other numbers.txt": ("7 70 1 2 0.5\n7 80 2 3 0.5", "--weight 5 --to 3",
                          "column 1 → column 2"),
    # A matrix as a graph
    "path.csv": (ROADS, "--as-graph --from A --to D", 3),
    "negative.csv": (",A,B,C\nA,0,2,1\nB,9,0,-3\nC,9,9,0", "--as-graph --from A --to C", -1),
    "half.csv": (ONWARDS.format(""), "--as-graph --from C --to A", 5),
    "path.atsp": ("TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT:"
                  " FULL_MATRIX\nEDGE_WEIGHT_SECTION\n99 0 9 9 99 3 9 9 99",
                  "--as-graph --from 1 --to 3", 3),
    "no matrix.csv": (f"city,lat,lon\n{SQUARE}", "--as-graph --to A", "needs a matrix"),
    "path or tour.csv": (ROADS, "--as-graph --open", "cannot go with a tour"),
}
# fmt: on


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_solved_rightly_or_refused_with_its_remedy(file, capfd, name):
    """What is expected is a cost, a cost with a warning, or the words of a refusal."""
    text, options, expected = CASES[name]
    status = main(["solve", str(file(name, text)), *shlex.split(options), "--seed=1", "--json"])
    printed, said = capfd.readouterr()
    if isinstance(expected, str):
        assert (status, printed) == (2, "")
        assert expected in said
        return
    cost, warning = expected if isinstance(expected, tuple) else (expected, "")
    assert json.loads(printed)["cost"] == pytest.approx(cost, rel=1e-5)
    assert warning in said
    assert bool(said) == bool(warning)


def test_only_a_zero_between_two_places_gets_a_warning(file, recwarn):
    acosim.read(file("a.csv", ",A,B,C,D\nA,0,0,3,4\nB,0,0,3,4\nC,3,3,0,5\nD,4,4,5,0"))
    assert not recwarn
    acosim.read(file("a.csv", ",A,B,C,D\nA,0,0,3,4\nB,0,0,3,8\nC,3,3,0,5\nD,4,8,5,0"))
    assert "different distances from 'D'" in str(recwarn.pop().message)


@pytest.mark.parametrize(("gap", "options"), [("inf", {}), ("", {"directed": True})])
def test_the_arcs_of_a_matrix_may_all_lead_one_way(file, gap, options):
    graph = acosim.read(file("a.csv", ONWARDS.format(gap)), "C", as_graph=True, **options)
    assert (graph.successors("A"), graph.successors("B")) == (["C", "B"], ["C"])
