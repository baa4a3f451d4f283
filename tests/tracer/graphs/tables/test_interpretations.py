"""Files that can be read in more than one way."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import tracer
from tests.helpers.graph_files import pairs, read
from tracer import InputError

PROJECT = "*Network a\n*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 3\n*Edges\n2 3\n"
NAMED = """<gexf><graph><nodes><node id="1" label="2"/><node id="2" label="1"/></nodes>
    <edges><edge source="1" target="2"/></edges></graph></gexf>"""


@pytest.mark.parametrize(
    ("text", "flag", "options", "edges"),
    [
        ("0 1 2\n1 1 3\n2 2 4\n3 3 4\n", "--columns 2,3", {"columns": ("2", "3")}, "12 13 24 34"),
        ("900 1 2\n900 2 3\n920 1 3\n", "--columns 2,3", {"columns": ("2", "3")}, "12 23 13"),
        ("1;2;3\n2;3\n3;4\n", "--format adjlist", {"format": "adjlist"}, "12 13 23 34"),
        ("1 to 2\n2 to 3\n3 to 1\n", "--format sif", {"format": "sif"}, "12 23 13"),
        ("4 3\n1 2\n2 3\n3 4\n", "--header yes", {"header": True}, "12 23 34"),
        ("boss,aide\na,b\nb,c\n", "--header yes", {"header": True}, "ab bc"),
        ("0,1\n0,1\n1,2\n2,0\n", "--header yes", {"header": True}, "01 12 02"),
        ("a,b\n#x,b\n", "--comments no", {"comments": False}, ["ab", ("#x", "b")]),
        (
            "a;x,b;y\nb;y,c;z\n",
            "--delimiter ','",
            {"delimiter": ","},
            [("a;x", "b;y"), ("b;y", "c;z")],
        ),
        ("userId,movieId\n1,1\n", "--two-mode yes", {"two_mode": True}, [("L1", "R1")]),
        ("% sym dynamic\n1 2 1\n", "--format konect", {"format": "konect"}, "12"),
        (PROJECT, "--member", {"member": "b"}, "23"),
    ],
)
def test_the_error_names_the_option_that_decides(text, flag, options, edges):
    with pytest.raises(InputError) as caught:
        read(text)
    assert flag in caught.value.cause
    assert read(text, **options).edges == pairs(edges)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0 1 5\n1 2 3\n2 3 1\n", "01 12 23"),
        ("0 1 1\n0 1 1\n0 1 1\n", "01 01 01"),
        ("1 4 2\n1 5 1\n2 4 1\n2 5 2\n", "14 15 24 25"),
        ("a b\nb c 5\nc a\n", "ab bc ca"),
        ("source,target,start,end\na,b,1,2\n", "ab"),
        ("from_id,to_id,from_name,to_name\n1,2,x,y\n2,3,y,z\n", "12 23"),
        ("id,parent,weight\n1,0,2\n2,0,1\n3,1,2\n", "01 02 13"),
        ("# not a directed graph\na b\nb a\nb c\n", "ab ab bc"),
        ("source,target\n1.0,2\n2.0,3\n", "12 23"),
        ("3 3 2\n1 2 0.5\n2 3 0.5\n", "12 23"),
        ("%%MatrixMarket matrix coordinate pattern general\n1 2 1\n1 1\n", [("L1", "R1")]),
    ],
)
def test_where_the_file_decides_no_option_is_needed(text, edges):
    assert read(text).edges == pairs(edges)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("a a x\nb b y\nc c z\n", "--columns 1,3"),
        ("Id,Label\n1,ant\n2,bee\n3,cat\n", "no two columns look like the ends"),
        ("name,cost\nant,1\nbee,2\ncat,2\n", "pass it as --weights"),
        ("New York San Jose {}\nSan Jose Des Moines {}\n", "Quote a label"),
        ("% sym unweighted\n% 3 3 3\n1 2\n", "not as announced"),
        (",a,b,c\na,0,1,1\nb,1,0,1,1\nc,1,1,0\n", "expected a row of 3 numbers"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ("1 ant\n2 bee\n#\n1 2\n", "Trivial Graph Format"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "git lfs pull"),
        (b"\x93NUMPY\x01\x00", "numpy.savetxt"),
    ],
)
def test_what_looks_like_a_misreading_is_an_error(text, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert cause in caught.value.cause


def test_columns_by_name():
    text = "Title\nwhen,Who,whom\n1,a,b\n"
    assert read(text, columns=("who", "whom")).edges == pairs("ab")
    for columns, cause in ((("who", "what"), "no column 'what'"), (("Who", "2"), "twice")):
        with pytest.raises(InputError, match=cause):
            read(text.partition("\n")[2], columns=columns)


def test_costs_by_id_or_by_name():
    with pytest.raises(InputError, match="--weights-by id or --weights-by name"):
        read(NAMED, weights="1 5\n2 7\n")
    assert read(NAMED, weights="1 5\n2 7\n", weights_by="name").costs == {"1": 7, "2": 5}
    assert read(NAMED, weights="label cost\n1 5\n2 7\n").costs == {"1": 7, "2": 5}
    assert read(NAMED, weights="id cost\n1 5\n2 7\n").costs == {"1": 5, "2": 7}


@pytest.mark.parametrize(
    "weights",
    [
        '[["a", 1500], ["b", 750]]',
        '{"a": {"cost": 1500}, "b": {"cost": 750}}',
        '{"name": {"0": "a", "1": "b"}, "cost": {"0": 1500, "1": 750}}',
        '{"nodes": [{"id": "a", "weight": 1500}, {"id": "b", "weight": 750}]}',
        '"x"\n"a" 1500\n"b" 750\n',
        '"","name","price"\n"1","a",1500\n"2","b",750\n',
        "a np.int64(1500)\nb Decimal('750')\n",
    ],
)
def test_costs_as_other_programs_save_them(weights):
    assert read("a b", weights=weights).costs == {"a": 1500, "b": 750}


def test_the_decimal_mark():
    costs = [
        read("a b", weights="a;1.500\nb;750\n", decimal=d).costs["a"] for d in ("point", "comma")
    ]
    assert costs == [Fraction(3, 2), 1500]
    assert "--decimal comma" in read("a b", weights="a;1.125\nb;750\n").notices


def test_the_command_line_and_python_read_alike(diamonds):
    Path("g.csv").write_text("n,p,q\n7,a,b\n7,b,a\n8,a,b\n8,b,c\n9,c,d\n")
    Path("w.json").write_text('{"a": 0.1, "b": 2, "c": 1, "d": 1}')
    flags = ["solve", "g.csv", "--columns", "p,q", "--weights", "w.json"]
    assert "Edges        a - b, b - a, a - b, b - c, ...\n" in diamonds(*flags).out
    graph = tracer.read_graph(Path("g.csv"), "w.json", columns=("p", 3))
    assert (graph.number_of_edges("a", "b"), graph.graph["format"]) == (3, "CSV")
    assert type(graph.nodes["a"]["weight"]) is Fraction
    assert (
        str(tracer.solve(graph).cost)
        == json.loads(diamonds(*flags, "--json").out)["cost"]
        == "1/10"
    )
    for options in ({"format": "nope"}, {"header": "yes"}, {"columns": [1]}, {"parallel": "x"}):
        with pytest.raises(ValueError, match=next(iter(options))):
            tracer.read_graph("g.csv", **options)
