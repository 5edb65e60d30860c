"""ReadTable, and the script that takes its travel times from it."""

import gzip
import io

import openpyxl
import pytest

import acosim

from support import germany, script

SHOW = """
for i, row in ipairs(rows) do
    local cells = {}
    for key, cell in pairs(row) do
        cells[#cells + 1] = key .. "=" .. (type(cell) == "string" and "'" or "") .. tostring(cell)
    end
    table.sort(cells)
    print(lines[i] .. ": " .. table.concat(cells, " "))
end
StopSimulation()
"""


@pytest.fixture
def table(lua, file):
    """Shows each row after its line, with a ' before text."""

    def read(content, options=""):
        file("t", content)
        return lua(f"local rows, lines = ReadTable('t', {{{options}}}) {SHOW}").splitlines()

    return read


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Rain\n\nday;mm\nMon;1,5\nTue;NA", "", ["4: day='Mon mm=1.5", "5: day='Tue"]),
        ("id,open\n007,TRUE\n8,false", "", ["2: id='007 open=true", "3: id='8 open=false"]),
        ("house,n\n12,1\n12a,2", "", ["2: house=12 n=1", "3: house='12a n=2"]),
        ("cat,dog\nTom,Rex", "", ["2: cat='Tom dog='Rex"]),
        ("rate\n0.5\n2", "", ["2: rate=0.5", "3: rate=2"]),
        ("city\nNew York\nSan Jose", "", ["2: city='New York", "3: city='San Jose"]),
        ("# t rate\n1 0.5", "", ["2: rate=0.5 t=1"]),
        ("town,2020\nEly,5", "header = 1", ["2: 2020=5 town='Ely"]),
        ("1,2\n3,4", "header = 'none', footer = 1", ["1: 1=1 2=2"]),
        ("B (km),c,A\n1,2,3", "columns = {'a', 'b'}", ["2: a=3 b=1"]),
        ("x,2\ny,4", "columns = {'a', 'b'}", ["1: a='x b=2", "2: a='y b=4"]),
    ],
)
def test_rows_come_by_heading(table, text, options, expected):
    assert table(text, options) == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("1,2\n3,4", "", 't:1: .* header = 1 .* header = "none"'),
        ("a,a\n1,2", "", "t:1: two columns are called 'a'"),
        ("a,b\n1,2\n3\n5,6", "", "t:3: expected 2 columns"),
        ("a\tb\n1\t1,250", "", "t:2: 1,250 may have decimals"),
        ('a,b\n1,2.5\n2,"1,200.5"', "", "t:3: expected a number with a decimal point"),
        ("b,c\n1,2", "columns = {'a', 'b'}", "t:1: no column is called 'a'"),
        ("a,b\n1,2", "weight = 'b'", "there is no option 'weight'"),
    ],
)
def test_a_doubtful_table_is_refused(table, text, options, message):
    with pytest.raises(acosim.ScriptError, match=message):
        table(text, options)


def test_a_row_of_sums_gets_a_warning(table):
    with pytest.warns(acosim.InputWarning, match="line 4 .* footer = 1"):
        table("day,mm\nMon,1\nTue,2\nTotal,3")


def test_a_sheet_is_a_table_too(table):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in ["n", "note"], [1.5, "a, b"], [2]:
        book.active.append(row)
    book.save(saved)
    assert table(saved.getvalue()) == ["2: n=1.5 note='a, b", "3: n=2"]


def test_load_graph_takes_a_matrix_as_a_graph(lua, file):
    file("m.csv", ",A,B,C\nA,0,1,9\nB,1,0,2\nC,9,2,0")
    load = "LoadGraph('m.csv', {as_graph = true, to = 'C'})"
    assert float(lua(f"{load} print(GetShortestDistance(GetVertex('A'))) StopSimulation()")) == 3


TIMES = "hour,from,to,minutes\n0,Aachen,Koeln,7.5\n"


@pytest.mark.parametrize(
    "content",
    [
        TIMES.replace("\n", "\r"),
        TIMES.replace(",", ";").replace(".", ","),
        gzip.compress(TIMES.encode("utf-16"), mtime=0),
        'Monday\nFrom\tTo\tMinutes\tHour\tNote\n"Aachen"\tKoeln\t7.5\t00\tjam',
    ],
    ids=["CR", "semicolons", "packed UTF-16", "other columns"],
)
def test_travel_times_come_from_any_table(file, content):
    parameters = {"times": str(file("t.csv", content))}
    run = acosim.run_script(script("travel_times"), germany(), parameters=parameters, iterations=1)
    assert run.simulation.arc_weight("Koeln", "Aachen") == 7.5
