"""Edge lists, CSV and TSV, as people save them."""

import bz2
import gc
import gzip
import lzma
import unicodedata

import pytest

from tests.helpers.graph_files import pairs, read
from tracer import InputError
from tracer.graphs import limits
from tracer.system.garbage_collection import collector_paused

TRIANGLE = pairs("ab bc ca")
TOWNS = "Zürich,Genève\nGenève,São Paulo\nSão Paulo,Zürich\n"


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c\nc a",
        "a b\r\nb c\r\nc a\r\n",
        "a b\rb c\rc a\r",
        "\n  a   b \n\n\tb\tc\t\nc\xa0a\n \n",
        "# a comment\n% another\na b # why\n// and one more\nb c\nc a\n",
        "a,b\n,\nb,c\n,,\nc,a\n",
        "a , b\nb, c\n c ,a\n",
        "a, b\nb, c\nc, a\n",
        '"a","b"\n"b" , "c"\n\'c\',\'a\'\n',
        '"a" "b"\n\'b\' c\nc a\n',
        "source,target\na,b\nb,c\nc,a\n",
        "SOURCE TARGET\na b\nb c\nc a\n",
        "From;To\na;b\nb;c\nc;a\n",
        "Node 1\tNode 2\na\tb\nb\tc\nc\ta\n",
        "u|v\na|b\nb|c\nc|a\n",
        "Roads from A to B, 2024\n\nsource;target;\na;b;\nb;c;\nc;a;\n",
        "Roads,\nsource,target\na,b\nb,c\nsource,target\nc,a\n",
        "Roads from here to there\nsource target\na b\nb c\nc a\n",
        "Road report,\n,\na,b\nb,c\nc,a\n",
        "sep=;\nfrom;to\na;b\nb;c\nc;a\n",
        "Id,Target,Source\n1,a,b\n2,b,c\n3,c,a\n",
        ",x,y\n0,a,b\n1,b,c\n2,c,a\n",
        '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n"3" "c" "a"\n',
        'from,to,note\na,b,"two\nlines, ""quoted"""\nb,c,\nc,a,x\n',
        "one,other,length\na,b,1\nb,c,2\nc,a,3\n",
        "a;b;1,5\nb;c;2,5\nc;a;3\n",
        "a b 1,5\nb c 2,5\nc a 3,5\n",
        "a b {}\nb c {'weight': 2, 'colour': 'dark red'}\nc a {}\n",
        "('a', 'b')\n('b', 'c')\n('c', 'a')\n",
        "[a, b],\n[b, c],\n[c, a]\n",
        "a b;\nb c;\nc a;\n",
        "a -- b\nb -- c\nc -- a\n",
        "a -> b\nb -> a\nb -> c\nc -> a\n",
        ",a,b,c\na,0,1,1\nb,1,0,1\nc,1,1,0\n",
        "Roads\nto;c;b;a\na;x;x;\nb;x;;x\nc;;x;x\n",
        '"a" "b" "c"\n"a" 0 2.5 1\n"b" 2.5 0 1\n"c" 1 1 0\n',
        "a: b c\nb: a, c\nc: [a, b]\n",
        "a b c\nb c\nc\n",
        "a pp b c\nb pd c\na pp b\n",
        "a knows b\nb knows c\nc knows a\n",
        '[["a", "b"], ["b", "c"], ["c", "a"]]',
        "1,a,b\n2,b,c\n3,c,a\n",
        "gene_a,score,gene_b\na,1,b\nb,1,c\nc,1,a\n",
        "a,b,x;y\nb,c,x;z\nc,a,y;z\n",
        "3 3\na b\nb c\nc a\n",
    ],
)
def test_a_triangle_in_any_spelling(text):
    result = read(text)
    assert (result.edges, set(result.costs)) == (TRIANGLE, set("abc"))


@pytest.mark.parametrize(
    "data",
    [
        *(TOWNS.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")),
        *(TOWNS.encode(name) for name in ("utf-32", "cp1252", "latin-1")),
        *(each.compress(TOWNS.encode("utf-16")) for each in (gzip, bz2, lzma)),
        TOWNS.replace(" ", "\xa0", 1).encode(),
        unicodedata.normalize("NFD", TOWNS).encode(),
    ],
    ids=range(12),
)
def test_encodings_and_compressions(data):
    assert read(data).edges == pairs(line.split(",") for line in TOWNS.splitlines())


def test_other_code_pages_are_guessed_with_a_notice_or_named():
    towns = ["Москва", "Казань", "Самара", "Новосибирск", "Владивосток"]
    text = "".join(f"{towns[i - 1]};{town}\n" for i, town in enumerate(towns))
    result = read(text.encode("cp1251"))
    assert (set(result.costs), "--encoding" in result.notices) == (set(towns), True)
    assert set(read("Łódź Poznań".encode("cp1250"), encoding="cp1250").costs) == {"Łódź", "Poznań"}


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("C# F#\nF# a#b\n", [("C#", "F#"), ("F#", "a#b")]),
        ("Room #1,Room #2\nRoom #2,hall\n", [("Room #1", "Room #2"), ("Room #2", "hall")]),
        ("x #1\n#1 #2\n#2 x\n", [("x", "#1"), ("#1", "#2"), ("#2", "x")]),
        ("007 7\n7 7.0\n", [("007", "7"), ("7", "7.0")]),
        ("c p\np e\ne c\n", ["cp", "pe", "ec"]),
        ("p edge\ne 1\nc 1\n", [("p", "edge"), "e1", "c1"]),
        (
            "source target\nsource a\na target\n",
            [("source", "target"), ("source", "a"), ("a", "target")],
        ),
        ("a b\nfrom to\nb c\n", ["ab", ("from", "to"), "bc"]),
        ("x y\na b\nb c\nc a\n", ["xy", "ab", "bc", "ca"]),
        ("New York\tSan José\n東京\tNew York\n", [("New York", "San José"), ("東京", "New York")]),
        ('"Doe, J",O\'Neil\nO\'Neil,"a ""b"""\n', [("Doe, J", "O'Neil"), ("O'Neil", 'a "b"')]),
        ("graph a\na b\n", [("graph", "a"), "ab"]),
        ("3 4\n1 2\n2 3\n3 1\n1 2\n", ["12", "23", "31", "12"]),
    ],
)
def test_labels_are_kept_as_they_are(text, edges):
    assert read(text).edges == pairs(edges)


@pytest.mark.parametrize(
    ("text", "options", "edges", "notice"),
    [
        ("a b\nb a\nb c\n", {}, "ab ab bc", "kept 1 parallel edge(s)"),
        ("a b\na b\na b\n", {}, "ab ab ab", "--parallel merge"),
        ("a b\nb a\nb c\n", {"parallel": "merge"}, "ab bc", "merged 1"),
        ("a b\nb a\nb c\nc b\n", {}, "ab bc", "once in each direction"),
        ("a b\nb a\nb c\nc b\n", {"parallel": "keep"}, "ab ab bc bc", ""),
        ("a b\nb a\na b\nb a\n", {}, "ab ab ab ab", "kept 3"),
        ("a A\n", {}, "aA", "differ only in letter case"),
        ("1.0,2\n1,2\n", {}, [("1.0", "2"), "12"], "such as '1.0' and '1'"),
        ("a a\na b\n", {}, "ab", "dropped 1 loop"),
        ("a b 5\nb c 7\n", {}, "ab bc", "belong to the edge"),
        ("a b\n#b c\n", {}, "ab", "from line 2 on, were skipped as comments"),
        ("x y\n1 2\n", {}, "12", "--header no"),
        ("x y\n1 2\n", {"header": False}, "xy 12", ""),
        ("x y\na b\nb c\nc a\n", {}, "xy ab bc ca", "--header yes"),
        ("x y\na b\n", {"header": True}, "ab", ""),
    ],
)
def test_each_decision_has_a_notice(text, options, edges, notice):
    result = read(text, **options)
    assert (result.edges, set(result.costs.values())) == (pairs(edges), {1})
    assert notice in result.notices if notice else not result.notices


def test_two_ways_to_split_are_the_users_choice():
    text = "0,0 0,1\n0,1 1,1\n"
    with pytest.raises(InputError, match="--format edgelist or --format csv"):
        read(text)
    assert read(text, format="edgelist").edges == pairs([("0,0", "0,1"), ("0,1", "1,1")])


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("a b\nlonely\nb c\n", 2, "needs two vertices: 'lonely'"),
        ("a,b\nb c\nc,a\n", 2, "needs two vertices: 'b c'"),
        ("a,b\n,c\nc,a\n", 2, "needs two vertices"),
        ("a b\nb c\nNew York c\n", 3, "more than one edge"),
        ("from,to\na,b\nDoe, J,c\n", 3, "more than one edge"),
        ("1 2\n2 3 4 5\n3 4\n", 2, "more than one edge"),
        ('a,b\n"b,c\nc,a\nc,d\n', 2, "quote is not closed"),
        ("My road network\na b\nb c\n", 1, "--header yes"),
        ("3 9\n1 2 5\n2 3 5\n3 1 5\n", 1, "counts"),
        ("4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n", 1, "counts"),
        ("# Nodes: 3 Edges: 7\n1 2\n2 3\n", 1, "has 2 edges"),
        ("é a\n".encode() + "é b\n".encode("cp1252"), 2, "not UTF-8"),
        (b"a b\n" * 60 + b"c\0 d\n", 61, "binary"),
        (gzip.compress(b"a b\n" * 99)[:-9], None, "damaged gzip"),
        (b"PK\x03\x04", None, "damaged zip"),
    ],
)
def test_what_cannot_be_read_is_an_error_with_its_line(text, line, cause):
    with pytest.raises(InputError) as caught:
        read(text)
    assert (caught.value.line, cause in caught.value.cause) == (line, True), caught.value


@pytest.mark.parametrize("text", ["", "\n\n", "# nothing\n", "source,target\n"])
def test_an_empty_graph(text):
    assert read(text)[:2] == (pairs(""), {})


@pytest.mark.slow
def test_decompression_stops_at_the_limit(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    with pytest.raises(InputError, match="over 1 MiB"):
        read(bz2.compress(b"a b\n" * 2**19))


@pytest.mark.slow
def test_the_rows_are_freed_without_the_cycle_collector():
    """`solve` never runs the collector, and the rows take more memory than the graph."""
    text = "".join(f"{v} {v + 1}\n" for v in range(3000))
    with collector_paused():
        gc.collect()
        read(text)
        assert gc.collect() < 1000
