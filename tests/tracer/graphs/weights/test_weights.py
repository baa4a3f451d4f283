"""Weights files: their layouts, spellings of numbers, notices and errors."""

import gzip
from fractions import Fraction

import pytest

from tests.helpers.graph_files import read
from tracer import InputError

GRAPH = "a,é\né,New York\nNew York,a\n"
COSTS = {"a": Fraction(1, 10), "é": Fraction(5, 2), "New York": 1200}
CLEAN = "a,0.1\né,2.5\nNew York,1200\n"


@pytest.mark.parametrize(
    "weights",
    [
        CLEAN,
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "cp1252")),
        gzip.compress(CLEAN.replace("\n", "\r").encode()),
        "a 1/10\né 25e-1\nNew York 1.2E3\n",
        '# costs\n\n a   .1  # cheap\ne\u0301\t\t2.5\n"New York" 1200\n',
        "a 0,1\né 2,5\nNew York 1200\n",
        "Vertex;Cost\r\na;0,1\r\n;\r\né;2,5\r\nNew York;1.200\r\n",
        "a;0,1\né;2,50\nNew York;1 200,00\n",
        'a,0.1\né,2.5\nNew York,"1,200"\n',
        'a,"0,1"\né,"2,5"\n"New York",1200\n',
        f"Prices 2024\n\nNODE,WEIGHT\n{CLEAN}",
        f"Prices of 2024,\ntown,price\n{CLEAN}",
        "Weight\tId\tx\n0.1\ta\t7\n2.5\té\t7\n1200\tNew York\t7\n",
        '{"a": 0.1, "\\u00e9": "5/2",\n "New York": 1200}',
    ],
    ids=range(16),
)
def test_the_same_costs_in_any_spelling(weights):
    assert read(GRAPH, weights=weights).costs == COSTS


def test_labels_that_look_like_numbers_headers_or_comments():
    costs = read('007 7\n7 node\nnode "#1"\n', weights="node 4\n7 2\n007 3\n#1 5\n").costs
    assert costs == {"007": 3, "7": 2, "node": 4, "#1": 5}
    assert read("node b\n", weights="node cost\nnode 4\nb 2\n").costs == {"node": 4, "b": 2}


def test_a_column_by_name():
    assert read("a b", weights="id,x,price\na,9,2\nb,9,3\n", attribute="price").costs["b"] == 3


@pytest.mark.parametrize(
    ("weights", "costs", "notice"),
    [
        ("a 2\n", (2, 1), "1 of the vertices; the first is 'b'"),
        ("a,2\nb,\n", (2, 1), "1 of the vertices"),
        ("", (1, 1), "2 of the vertices"),
        ("z 9\na 2\nb 3\n", (2, 3), "1 label(s) are not in the graph"),
        ("a 2\nb 3\na 2.0\n", (2, 3), "1 line(s) repeat"),
        ("a;1,234\nb;3\n", (Fraction(617, 500), 3), ""),
    ],
)
def test_nothing_is_ignored_in_silence(weights, costs, notice):
    result = read("a b", weights=weights)
    assert (tuple(result.costs.values()), notice in result.notices) == (costs, True)


@pytest.mark.parametrize(
    ("weights", "line", "cause"),
    [
        ("a 2\na 3\n", 2, "another cost"),
        ("a 2\nB 3\n", 2, "no vertex 'B', and 'b' has no cost"),
        ("a x\nb 3\n", 1, "'x' is not a number"),
        ("a 2\nb -3\n", 2, "negative"),
        ("a 2\nb nan\n", 2, "not a number"),
        ("a 1/0\n", 1, "zero denominator"),
        ("a 1e999999999\n", 1, "digits"),
        ("a 2\nb\n", 2, "expected a label and a cost"),
        ("a,2\nb,1,5\n", 2, "needs quotes"),
        ("a 1,234\nb 3\n", 1, "is 1234 or 1.234"),
        ("id,x,y\na,1,2\n", 1, "--weight-attribute"),
        ("2\n3\n", 1, "expected a label and a cost"),
    ],
)
def test_refused(weights, line, cause):
    with pytest.raises(InputError) as caught:
        read("a b", weights=weights)
    assert caught.value.source.endswith("costs")
    assert (caught.value.line, cause in caught.value.cause) == (line, True), caught.value
