"""Tables that would pass for a plain edge list or a plain file of costs, and are something else."""

import io
import zipfile

import openpyxl
import pytest

from tests.helpers.graph_files import pairs, read
from tracer import InputError

EDGES = "12 13 23 24 34 45 56 36"
LONG = "Var1,Var2,Freq\n" + "".join(
    f"{u},{v},{int(u + v in ('ab', 'ba', 'bc'))}\n" for u in "abc" for v in "abc"
)
CROSSTAB = "source,bee,cat,dog\nant,1,1,0\nbee,0,1,1\n"
RING = "1 2\n2 3\n3 1\n"


def table(header, row):
    """Return `EDGES` as a table. In the template `row`, `{i}` is a shuffled data frame's index."""
    rows = zip("31750246", EDGES.split(), strict=True)
    return header + "".join(row.format(i=i, u=u, v=v) + "\n" for i, (u, v) in rows)


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (table("time,p,q\n", "{u},{u},{v}"), EDGES),
        (table("date,home,guest\n", "2020-01-0{i},{u},{v}"), EDGES),
        (table('"from" "to"\n', '"e{i}" "{u}" "{v}"'), EDGES),
        (table(",,0\n", "{u},{v},1.0"), EDGES),
        (table("% asym positive\n", "{u} {v} 1\t9{i}"), EDGES),
        (table("p ocr 3 3 8\n", "{u} {v}"), EDGES),
        (table("*Vertices 6\n*Arcs\n", "1: {u} {v}"), EDGES),
        (table("%%MatrixMarket matrix coordinate pattern general\n% 8 6 6\n", "{u} {v}"), EDGES),
        ("% mine\n% bip multi-weighted\n1 1\n", [("L1", "R1")]),
        ("from to\n7 a b\n2 b c\n", "ab bc"),
        ("x,y,weight\nx,a,1\na,y,2\n", "ax ay"),
        ("Source,Target,Type\na,b,Directed\nb,a,Directed\nb,c,Mutual\n", "ab bc"),
        ('node,neighbors\na,"b,c"\nb,"c,d"\nc,d\n', "ab ac bc bd cd"),
        ("1\t2 3\n2\t3 4\n3\t4\n", "12 13 23 24 34"),
        ("node,neighbor1,neighbor2\na,b,c\nb,c,d\n", "ab ac bc bd"),
        (
            '"V1" "V2" "V3"\n"1" 0 1 1\n"2" 0 0 1\n"3" 0 0 0\n',
            [("V1", "V2"), ("V1", "V3"), ("V2", "V3")],
        ),
        (",a,b,c\na,no,yes,yes\nb,yes,no,no\nc,yes,no,no\n", "ab ac"),
        (",0,1,2\nsource,a,a,b\ntarget,b,c,c\n", "ab ac bc"),
        ("0 0 1 1 2\n1 2 2 3 3\n", "01 02 12 13 23"),
        ("4 0\n0 1\n1 2\n2 3\n3 4\n", "04 01 12 23 34"),
        ("4\n1 2 5 9\n1 3 6 9\n2 3 7 9\n2 4 8 9\n3 4 9 9\n", "12 13 23 24 34"),
        ("2,1,5\n3,1,5\n4,1,1\n", "12 13 14"),
        ("id,parent\n2,1\n3,1\n4,1\n", "12 13 14"),
        ("id,from_bus,to_bus,length\n", ""),
        ("name,bus0,bus1\n", ""),
    ],
)
def test_the_file_decides(text, edges):
    assert read(text).edges == pairs(edges)


def test_a_short_row_among_many_zeros_is_not_a_matrix_in_long_form():
    with pytest.raises(InputError, match="line 6: an edge needs two vertices"):
        read(LONG.replace("b,b,0", "0"))


def test_a_header_is_not_read_as_an_edge():
    assert read("source\tmetaedge\ttarget\na\tGiG\tb\n", "g.sif").edges == pairs("ab")
    assert read("a,b\na,b\nb,c\n", header=True).edges == pairs("ab bc")


@pytest.mark.parametrize(
    ("text", "flag", "options", "edges"),
    [
        (table("", "{i},{u},{v}"), "--columns 2,3", {"columns": ("2", "3")}, EDGES),
        (table("from,to\n", "{i},{u},{v}"), "--columns 2,3", {"columns": ("2", "3")}, EDGES),
        (table("u,v,from,to\n", "{u},{v},{i},9"), "--columns 1,2", {"columns": ("u", "v")}, EDGES),
        (LONG, "--format matrix", {"format": "matrix"}, "ab bc"),
        (LONG, "--columns 1,2", {"columns": ("1", "2")}, "ab bc ac"),
        ("from,to\na,b\nc,\n", "--format adjlist", {"format": "adjlist"}, "ab"),
        (",a,b,c\n0,0,1,1\n1,0,0,1\n2,0,0,0\n", "--two-mode no", {"two_mode": False}, "ab ac bc"),
        (
            CROSSTAB,
            "--two-mode no",
            {"two_mode": False},
            [("ant", "bee"), ("ant", "cat"), ("bee", "cat"), ("bee", "dog")],
        ),
    ],
)
def test_an_option_decides(text, flag, options, edges):
    with pytest.raises(InputError) as caught:
        read(text)
    assert flag in caught.value.cause
    assert read(text, **options).edges == pairs(edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("from,to\n1,2\n3,NA\n", "a missing value"),
        ("from,to\na,b\nb,c\n\nnode,cost\na,3\n", "a second table"),
        ("# nodes\na 3\nb 4\n# edges\na b\n", "vertices come before the edges"),
        ("id,group\na,1\nb,1\nc,2\n", "pass it as --weights"),
        (table("Betweenness,interaction,name\n", "{i}.5,pp,{u} (pp) {v}"), "Cytoscape"),
        (",a,b,c\na,0,n/a,1\nb,1,0,1\nc,1,1,0\n", "expected a row of 3 numbers"),
        (",a,b,All\na,0,1,1\nb,1,0,1\nAll,1,1,2\n", "totals"),
        ("a,b,c,label\n0,1,1,a\n1,0,1,b\n1,1,0,c\n", "looks like a matrix"),
        ("# a\nb 1.5\nc 2.5\n# b\nc 1\n", "LGL"),
        ("p hs 4 2\n1 2\n2 3 4\n", "hypergraph"),
        ("s td 2 2 3\nb 1 1 2\nb 2 2 3\n1 2\n", "tree decomposition"),
        ("[(1, 2), (1, 3)]", "Python literal"),
    ],
)
def test_the_error_names_the_cause(text, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert cause in caught.value.cause


def test_a_formula_without_its_value_is_not_an_empty_cell():
    with pytest.raises(InputError, match="without its value"):
        read(RING, weights=workbook([["node", "cost"], [1, 2], [2, "=B2+1"]]))
    with pytest.raises(InputError, match="a missing value"):
        read(workbook([[1, 2], [2, 3], ["=A1", "=B2"]]))


@pytest.mark.parametrize("other", ["g_edge_labels.txt", "knowledge.txt", "info-net.txt"])
def test_a_member_is_not_chosen_by_a_piece_of_its_name(other):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("g.txt", RING)
        archive.writestr(other, RING)
    with pytest.raises(InputError, match="--member"):
        read(file.getvalue())


@pytest.mark.parametrize(
    "weights",
    [
        "fee,node\n2,1\n3,2\n1,3\n",
        "# cost node\n2 1\n3 2\n1 3\n",
        "index,station,cost\n1,3,1\n2,1,2\n3,2,3\n",
        ",rank,cost\n1,3,2\n2,1,3\n3,2,1\n",
        "node cost\n7 1 2\n4 2 3\n5 3 1\n",
        "1.000e+00 2\n2.000e+00 3\n3.000e+00 1\n",
        "1: 2\n2: 3\n3: 1\n",
        '{"node": [1, 2, 3], "cost": [2, 3, 1]}',
        '{"name": null, "index": [1, 2, 3], "data": [2, 3, 1]}',
        '[{"data": {"cost": 2, "id": 1}}, {"data": {"cost": 3, "id": 2}}]',
    ],
)
def test_the_column_of_labels_is_found(weights):
    assert read(RING, weights=weights).costs == {"1": 2, "2": 3, "3": 1}


def test_serial_numbers_that_fit_by_chance():
    weights = "id,name,cost\n1,3,1\n2,1,2\n3,2,3\n"
    with pytest.raises(InputError, match="--weights-by id or --weights-by name"):
        read(RING, weights=weights)
    assert read(RING, weights=weights, weights_by="name").costs == {"1": 2, "2": 3, "3": 1}
    assert read(RING, weights=weights, weights_by="id").costs == {"1": 1, "2": 2, "3": 3}


def test_an_edge_list_is_refused_as_a_weights_file():
    with pytest.raises(InputError, match="this lists edges"):
        read(RING, weights="source,target,weight\n1,2,7\n2,3,8\n3,1,9\n")
