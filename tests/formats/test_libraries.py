"""GraphML, GML, NetworkX's edge lists, Matrix Market, SciPy's matrices and workbooks."""

import math
import re
import zipfile

import networkx as nx
import numpy as np
import openpyxl
import pytest
from scipy import io, sparse
from scipy.sparse import csgraph

import acosim
from acosim import Graph, InputError, Simulation


def distances(graph):
    sim = Simulation(graph)
    return {str(vertex): sim.shortest_distance(vertex) for vertex in graph.labels}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("suffix", ["graphml", "gml", "edgelist"])
def test_what_networkx_writes_has_networkxs_distances(tmp_path, kind, suffix):
    rng, network = np.random.default_rng(1), kind()
    for tail, head in rng.integers(0, 12, (70, 2)):
        network.add_edge(f"Köln{tail}", f"Köln{head}", weight=rng.random(), lanes=2, ref="B 1")
    getattr(nx, f"write_{suffix}")(network, path := tmp_path / f"a.{suffix}")
    graph = acosim.read(
        path, "Köln0", undirected=suffix == "edgelist" and not network.is_directed()
    )
    expected = nx.shortest_path_length(network, target="Köln0", weight="weight")
    assert distances(graph) == pytest.approx(expected)


def test_numpys_numbers_in_an_edge_list(file):
    text = "1,0,{'weight': np.float64(2.5)}\n2,0,{'weight': inf}"
    assert distances(acosim.read(file("a.csv", text))) == {"0": 0, "1": 2.5, "2": math.inf}


YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
<key id="e" for="edge" yfiles.type="edgegraphics"/>
<key id="n" for="node" yfiles.type="nodegraphics"/>
<graph edgedefault="directed"><node id="t"><data key="n"><y:ShapeNode><y:Geometry x="1" y="2"/>
</y:ShapeNode></data></node><node id="f" yfiles.foldertype="folder"><graph edgedefault="undirected">
<node id="f::a"/><edge source="t" target="f::a"><data key="e"><y:PolyLineEdge><y:EdgeLabel>4
</y:EdgeLabel></y:PolyLineEdge></data></edge></graph></node></graph></graphml>"""


def test_yeds_folders_labels_and_places(file):
    graph = acosim.read(file("a.graphml", YED), "t")
    assert (distances(graph), graph.positions) == (
        {"t": 0, "f": math.inf, "f::a": 4},
        {"t": (1, 2)},
    )


def test_igraphs_ids_still_serve_where_the_user_gives_them(file):
    nodes = "".join(f'<node id="n{i}"><data key="n">{c}</data></node>' for i, c in enumerate("ab"))
    text = f'<graphml><key id="n" attr.name="name"/><graph>{nodes}</graph></graphml>'
    path = file("a.graphml", text)
    assert list(acosim.read(path, "b").labels) == ["b", "a"]
    assert list(acosim.read(path, "n1").labels) == ["n1", "n0"]
    assert list(acosim.read(path, tour=True, name="none").labels) == ["n0", "n1"]


def test_gml_numbers_may_have_an_exponent_and_no_point(file):
    nodes = 'node [ id 0 label "a 1e5" ] node [ id 1 label "b" ]'
    path = file("a.gml", f"graph [ {nodes} edge [ source 1 target 0 weight 1e-05 ] ]")
    assert distances(acosim.read(path, "a 1e5")) == {"a 1e5": 0, "b": 1e-5}


def test_gml_may_repeat_an_edge_or_a_label(file):
    nodes = 'node [ id 4 label "a" ] node [ id 7 label "a" ]'
    edges = "edge [ source 7 target 4 value 3 ] edge [ source 7 target 4 value 2 ]"
    assert distances(acosim.read(file("a.gml", f"graph\n[\n{nodes}\n{edges}]"))) == {"4": 0, "7": 2}


DENSE = np.array([[0, 0, 0, 0], [3, 0, 0, 0], [9, 0, 0, 0], [np.inf, np.nan, 1, 0]])
WITH_ZERO = sparse.coo_array(([3, 9, 0, 1.0], ([1, 2, 2, 3], [0, 0, 1, 2])), shape=(4, 4))


@pytest.mark.parametrize(
    "matrix",
    [
        DENSE,
        np.ma.masked_array(
            np.nan_to_num(DENSE, posinf=1), ~np.tri(4, k=-1, dtype=bool) | ~np.isfinite(DENSE)
        ),
        WITH_ZERO.tocsr(),
        WITH_ZERO.tocsc(),
        WITH_ZERO.tolil(),
    ],
)
def test_scipys_matrices_are_read_as_csgraph_reads_them(matrix):
    expected = csgraph.shortest_path(matrix, "D")[:, 0]
    assert list(distances(Graph.from_scipy(matrix)).values()) == expected.tolist()


@pytest.mark.parametrize("symmetric", [False, True])
@pytest.mark.parametrize("dense", [False, True])
def test_matrix_market_has_scipys_distances(tmp_path, symmetric, dense):
    rng = np.random.default_rng(1)
    values = rng.random((9, 9)) * (rng.random((9, 9)) < 0.4)
    values = values + values.T if symmetric else values
    io.mmwrite(tmp_path / "a.mtx", values if dense else sparse.coo_matrix(values))
    expected = dict(zip("123456789", csgraph.shortest_path(values)[:, 0], strict=True))
    assert distances(acosim.read(tmp_path / "a.mtx")) == pytest.approx(expected)


MTX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.graphml", "<graphml><graph/><graph/></graphml>", "the file holds 2 graphs"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        (
            "a.graphml",
            '<graphml><graph><edge source="a"/></graph></graphml>',
            "no source or target",
        ),
        ("a.gml", "graph [\nnode [ id 1 ]\nedge [ source ] ]", ":4: bad GML"),
        ("a.gml", "graph [" + "a [" * 5000, "nested too deeply"),
        ("a.txt", "1 2 {'weight': 1}\n3 {'weight': 1}", ":2: expected a tail, a head and a"),
        ("a.txt", "1 2 {'weight': 1}\n2 3 {}", "has no attribute 'weight'"),
        ("a.mtx", f"{MTX}2 3 1\n1 2 1", "must be square"),
        ("a.mtx", f"{MTX}2 2 1\n1 2 1,5", ":3: expected an entry of a real matrix"),
        ("a.mtx", f"{MTX}2 2 1\n1 3 1", "bad Matrix Market file"),
        ("a.mtx", f"{MTX}9000 9000 80000000\n1 2 1", "fewer entries than its header promises"),
        ("a.mtx", f"{MTX}49000000 49000000 1\n1 2 1", "vertices that no arc touches"),
        ("a.mtx", MTX.replace("real", "complex") + "1 1 1\n1 1 1 1", "complex numbers"),
        ("a.gexf", "<gexf/>", "this is GEXF"),
        ("a.net", "% Pajek\n*Vertices 2\n*Arcs\n1 2 3", "this is Pajek"),
        ("a.txt", "digraph roads {\n1 -> 2\n}", "this is Graphviz"),
        ("a.json", '{"nodes": [], "graph": {}}', "this is JSON"),
        ("a.adjlist", "1 2 3\n2 3 1", "this is an adjacency list"),
        ("a.xls", b"\xd0\xcf\x11\xe0rest", "an .xls workbook"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_what_cannot_be_read_is_refused_by_name(file, name, text, message):
    with pytest.raises(InputError, match=message):
        acosim.read(file(name, text))


# ---- Workbooks ----


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def repacked(path, member, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    members[member] = change(members[member])
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


ROADS = [["Roads"], [], [None, "from", "to", "km"], [None, 'The "Inn", Ely', "#1", 1.234]]


def test_a_sheet_is_read_as_a_table(tmp_path):
    graph = acosim.read(workbook(tmp_path / "a.xlsx", roads=ROADS), "#1")
    assert distances(graph) == {"#1": 0, 'The "Inn", Ely': 1.234}
    assert graph.read_as.endswith("; title on line 1; sheet roads")


def test_of_several_sheets_one_must_be_chosen(tmp_path):
    path = workbook(tmp_path / "a.xlsx", roads=ROADS, towns=[["x", "y"], [0, 0], [3, "far"]])
    with pytest.raises(InputError, match="`sheet`: roads, towns"):
        acosim.read(path)
    assert acosim.read(path, "#1", sheet="ROADS").num_arcs == 1
    with pytest.raises(InputError, match=r"a\.xlsx:3: expected a number"):
        acosim.read(path, sheet=3)


def test_a_formula_counts_by_its_stored_result(tmp_path):
    path = workbook(tmp_path / "a.xlsx", d=[[None, "a", "b"], ["a", 0, "=1+2"], ["b", 4, 0]])
    with pytest.raises(InputError, match=":2: a formula has no stored result"):
        acosim.read(path)
    stored = b"<f>1+2</f><v>3</v>"
    repacked(
        path, "xl/worksheets/sheet2.xml", lambda xml: re.sub(rb"<f>.*?(<v ?/>|</v>)", stored, xml)
    )
    assert Simulation(acosim.read(path)).weights.tolist() == [[0, 3], [4, 0]]


def test_the_zero_that_pandas_stores_for_a_formula_is_no_result(tmp_path):
    rows = [["from", "to", "km", "weight"], [2, 1, 10, "=C2*2"]]
    path = repacked(
        workbook(tmp_path / "a.xlsx", d=rows),
        "xl/worksheets/sheet2.xml",
        lambda xml: re.sub(rb"</f>.*?(<v ?/>|</v>)", b"</f><v>0</v>", xml),
    )
    with pytest.raises(InputError, match=":2: a formula has no stored result in column 4"):
        acosim.read(path)
    assert distances(acosim.read(path, weight="km"))["2"] == 10
    repacked(path, "xl/workbook.xml", lambda xml: xml.replace(b'fullCalcOnLoad="1"', b""))
    assert distances(acosim.read(path))["2"] == 0  # as a spreadsheet program has calculated it


def test_the_last_cells_of_a_row_may_be_empty(tmp_path):
    rows = [["from", "to", "km", "note"], [3, 2, 4, "toll"], [2, 1, 5], [4, 1, 1]]
    assert distances(acosim.read(workbook(tmp_path / "a.xlsx", d=rows)))["3"] == 9


def test_a_workbook_keeps_to_the_limits_on_unpacking(tmp_path):
    padded = workbook(tmp_path / "a.xlsx", roads=ROADS)
    repacked(padded, "xl/worksheets/sheet2.xml", lambda xml: xml + b" " * 2**26)
    wide = workbook(tmp_path / "b.xlsx", roads=[{16_000: 1}] * 4000)
    for path in (padded, wide):
        with pytest.raises(InputError, match="unpacks to over 200 times its size"):
            acosim.read(path)


def test_a_damaged_workbook_is_named(tmp_path):
    path = repacked(
        workbook(tmp_path / "a.xlsx", r=ROADS), "xl/worksheets/sheet2.xml", lambda x: x[:-40]
    )
    with pytest.raises(InputError, match="no workbook that can be read"):
        acosim.read(path, "#1")
