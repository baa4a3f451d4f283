"""A reading has to earn its place, and a hint has been tried."""

import io
import sys
from pathlib import Path

import openpyxl
import pytest

import tracer
from tests.helpers.graph_files import keywords, pairs, read
from tracer import InputError
from tracer.graphs.questions import QuestionError
from tui.cli import graph_input

INDEXED = "0 1 2\n1 1 3\n2 2 4\n3 3 4\n"
MATRIX = "0 1 1 0\n1 0 0 0\n1 0 0 0\n0 0 0 0\n"


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "right"),
    [
        (INDEXED, "12 13 24 34"),
        ("Edges\n\n0,0,1,1,2\n1,2,2,3,3\n", "01 02 12 13 23"),
        ("0 0 1\n1 2 2\n", "01 02 12"),
        ("name,hv,lv\n1,1,x\n2,1,y\n3,2,x\n5,2,y\n", "1x 1y 2x 2y"),
        ("700,a,x\n703,a,y\n706,b,x\n709,b,y\n", "ax ay bx by"),
        ("9 3\n17 25\n25 69\n69 17\n", [("17", "25"), ("25", "69"), ("17", "69")]),
        ("0,0 0,1\n0,1 1,1\n", [("0,0", "0,1"), ("0,1", "1,1")]),
    ],
)
def test_each_offer_reads_the_file_as_it_says(text, right, tmp_path):
    path = tmp_path / "graph"
    path.write_text(text)
    with pytest.raises(QuestionError) as caught:
        tracer.read_graph(path)
    found = []
    for offer in caught.value.offers:
        graph = tracer.read_graph(path, **keywords(offer))
        assert f"{len(graph)} vertices and {graph.size()} edge(s)" in offer.text
        found.append(pairs(graph.edges()))
    assert found.count(pairs(right)) == 1


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("id,target\n0,5\n1,5\n2,6\n", "only one end"),
        ("source,weight\na,1\na,2\nb,1\n", "only one end"),
        ("targets,rules\na,b & c\nb,!a\nc,c\nd,b\n", "only one end"),
        ("name,bus0\nl1,a\nl2,b\nl3,a\n", "no two columns look like the ends"),
        ("a 1.5\nb 2.5\nc 1.5\n", "pass it as --weights"),
        ("3 2\n1 3\n2 3\n3 1\n1 2\n2 3\n", "a line for each vertex"),
        ("a b\na c\nNew York c\n", "Quote a label"),
        ("% A case\nfunction mpc = case9\nmpc.version = '2';\n", "MATPOWER"),
    ],
)
def test_nothing_is_offered_if_no_option_explains_the_file(text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text)
    assert not caught.value.details


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (INDEXED, "--columns 2,3"),
        ("Cause,Effect\na,b\nb,c\nc,a\n", "--header yes"),
        ("900 1 2\n900 2 3\n920 1 3\n", "--columns 2,3"),
        ("2,1,7\n3,0,3\n4,0,6\n5,1,3\n6,0,6\n7,2,5\n", "--columns 1,2"),
        ("L0,n0,n3\nL1,n0,n4\nL2,n1,n5\n", "--columns 2,3"),
        ("0,0,2,0,5\n0,7,0,0,0\n0,0,0,3,1\n", "--format matrix"),
    ],
)
def test_the_likelier_reading_comes_first(text, flags):
    with pytest.raises(QuestionError) as caught:
        read(text)
    assert caught.value.offers[0].command_line == flags


def test_a_tree_behind_a_row_number_is_not_taken_for_a_path():
    rows = (f"{v},{v + 1},{parent}\n" for v, parent in enumerate([1, 1, 2, 4, 3, 2], 1))
    with pytest.raises(QuestionError, match="--columns 2,3"):
        read("".join(rows))


def test_stars_whose_ends_are_formed_alike_need_no_question():
    stars = read("n2,n0,road\nn3,n0,sea\nn4,n1,road\n")
    assert stars.edges == pairs([("n2", "n0"), ("n3", "n0"), ("n4", "n1")])


@pytest.mark.parametrize("header", [None, True])
def test_a_header_may_have_two_rows(header):
    text = "Details,,,Values\nname,bus0,bus1,x\nL0,a,b,0.1\nL1,a,c,0.2\nL2,b,c,0.3\n"
    assert read(text, header=header).edges == pairs("ab ac bc")


def test_an_empty_column_beside_a_matrix_labels_nothing():
    assert read(",a,b,c\n,0,1,1\n,1,0,0\n,1,0,0\n").edges == pairs("ab ac")


def test_a_file_of_comments_gets_the_warning_about_no_edges():
    assert "no edges" in read("# a b\n# b c\n# c d\n# d a\n").notices


def test_the_triangles_of_a_mesh_are_not_edges_with_values():
    corners = [8 * row + column for row in range(7) for column in range(7)]
    text = "".join(f"{v} {v + 1} {v + 9}\n{v + 1} {v + 9} {v + 10}\n" for v in corners)
    with pytest.raises(InputError, match="more than two vertices"):
        read(text)
    assert len(read(text, columns=("1", "2")).edges) == 2 * len(corners)


@pytest.fixture
def on_terminal(diamonds, monkeypatch):
    """Runs the command line as if on a terminal, on which the user types `keys`."""
    ask = graph_input.load_graph

    def load_graph(args):
        monkeypatch.setattr(sys.stdin, "isatty", lambda: True)
        return ask(args)

    monkeypatch.setattr(graph_input, "has_terminal", lambda: True)
    monkeypatch.setattr(graph_input, "load_graph", load_graph)
    Path("g").write_text(INDEXED)
    return lambda keys: diamonds("solve", "g", stdin=keys)


def test_the_user_picks_a_reading_and_learns_its_flags(on_terminal):
    status, out, err = on_terminal(b"7\n1\n")
    assert (status, "1 - 2, 1 - 3, 2 - 4, 3 - 4" in out) == (0, True)
    assert "next time, pass --columns 2,3" in err


@pytest.mark.parametrize("keys", [b"", b"\n"])
def test_the_user_may_pick_none(on_terminal, keys):
    assert on_terminal(keys)[:2] == (2, "")


def test_a_script_and_python_get_the_same_question(diamonds):
    Path("g").write_text(INDEXED)
    with pytest.raises(InputError) as caught:
        tracer.read_graph("g")
    assert diamonds("solve", "g", stdin=b"2\n") == (2, "", f"error: {caught.value}\n")


def test_python_gets_the_warning_about_no_edges(tmp_path):
    (tmp_path / "g").touch()
    assert "no edges" in tracer.read_graph(tmp_path / "g").graph["notices"][0]


def test_numbers_above_a_matrix_are_costs_unless_they_number_its_columns():
    assert read("4\n5 5 7 2\n" + MATRIX).costs == {"0": 5, "1": 5, "2": 7, "3": 2}
    assert read("4\n1 2 3 4\n" + MATRIX, format="matrix").costs == dict.fromkeys("1234", 1)
    assert read("4\n5 6 8 9\n" + MATRIX, header=True).edges == pairs("56 58")
    with pytest.raises(InputError, match="not the size"):
        read("7\n" + MATRIX, format="matrix")


def test_unused_numbers_of_the_vertices_get_a_notice():
    text = "graph { a [price=2, x=1]; b [price=3, x=2]; a -- b }"
    assert "the numbers in 'price' are not used" in read(text).notices
    assert not read(text, attribute="price").notices
    book = workbook(edges=[["a", "b"]], costs=[["a", 2], ["b", 3]])
    assert "--weights-sheet costs" in read(book).notices
    assert "--weights-sheet" not in read(book, weights=book).notices


def test_a_number_in_a_sheet_keeps_its_spelling_and_its_value():
    graph = workbook(edges=[[1.125, "b_x000D_\nc"]])
    costs = workbook(costs=[[1.125, 2.125], ["b c", "1,5"]])
    assert read(graph, weights=costs).costs == {"1.125": 2.125, "b c": 1.5}


def test_a_sheet_of_unsaved_formulas_is_not_empty():
    with pytest.raises(InputError, match="so that its formulas have values"):
        read(workbook(edges=[["=1+1", "=1+2"], ["=1+3", "=1+4"]]))
