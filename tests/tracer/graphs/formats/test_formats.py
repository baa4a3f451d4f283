"""Each format: in small samples, as networkx writes it, and as other projects ship it."""

import json
import re
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.helpers.graph_files import pairs, read
from tests.helpers.traces import SHARED
from tracer import InputError

PAW = pairs("12 23 31 34")
"""The edges of every sample: a triangle with a pendant edge. The vertex 5 is isolated."""
UNIT = dict.fromkeys("12345", 1)
COSTS = UNIT | {"1": Fraction(1, 10), "2": 10**20 + 1}
BIG = "100000000000000000001"


def xml_edges(extra=""):
    return "\n".join(f'<edge source="{u}" target="{v}"{extra}/>' for u, v in PAW)


SAMPLES = {
    "dimacs": f"c a comment\np edge 5 4\nn 1 0.1\nn 2 {BIG}\ne 1 2\ne 2 3\ne 3 1\ne 3 4\n",
    "pace": "c a comment\np tw 5 4\n1 2\n2 3\nc another\n3 1\n3 4\n",
    "metis": f"% a comment\n5 4 011\n0.1 2 9 3 9\n{BIG} 1 9 3 9\n1 1 9 2 9 4 9\n1 3 9\n1\n",
    "graphml": f"""<?xml version="1.0"?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
        <key id="d" for="node" attr.name="Weight"><default>1</default></key>
        <key id="e" for="edge" attr.name="weight"><default>7</default></key>
        <graph edgedefault="undirected" parse.edges="4">{xml_edges()}
        <node id="1"><data key="d"> 0.1 </data></node><node id="2"><data key="d">{BIG}</data></node>
        <node id="3"><graph><node id="4"/></graph></node><node id="5"/></graph></graphml>""",
    "gexf": f"""<gexf version="1.3"><graph><attributes class="node">
        <attribute id="0" title="cost"><default>1</default></attribute></attributes>
        <nodes count="5"><node id="1"><attvalues><attvalue for="0" value="1e-1"/></attvalues></node>
        <node id="2"><attvalues><attvalue for="0" value="{BIG}"/></attvalues></node>
        <node id="3"/><node id="4"/><node id="5"/></nodes>
        <edges>{xml_edges()}</edges></graph></gexf>""",
    "gml": f"""Creator "x"\n# a comment\ngraph [ node [ id 1 weight 0.1 graphics [ x 1 ] ]
        node [ id 2 weight {BIG} ] node [ id 3 ] node [ id 0 label "&#52;" ] node [ id 5 ]
        edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 3 target 1 ]
        edge [ source 3 target 0 ] ]""",
    "pajek": f'*Network x\n*Vertices 5\n1 "1" 0 0 box weight 0.1\n2 2 0 0 box weight {BIG}\n'
    "*Edges\n1 2 7\n*arcslist\n3 1 2 4\n",
    "json": f"""{{"nodes": [{{"id": 1, "cost": 0.1}}, {{"id": "2", "cost": {BIG}}}, {{"id": 3}},
        {{"id": 4, "cost": null}}, {{"id": 5}}],
        "links": {json.dumps([{"source": int(u), "target": v} for u, v in PAW])}}}""",
    "mtx": "%%MatrixMarket matrix coordinate real general\n% a comment\n5 5 6\n"
    "1 2 1\n2 1 1\n3 2 -.5\n1 3 2e0\n3 4 1\n4 5 0.0\n",
    "dot": f"""/* a comment */ strict graph "G" {{ rankdir=LR; {{ node [weight=0.1]; 1 }}
        2 [label=<<b>x</b>>, weight="{BIG[:9]}" + "{BIG[9:]}"] // two
        1:n -- 2 -- 1; 3 -- subgraph s {{ 1 2 "4" }} [weight=7]; 5 }}""",
}


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_each_format_is_found_by_its_content(name, encoding):
    result = read(SAMPLES[name].replace("\n", "\r\n").encode(encoding), "graph.txt")
    assert (result.edges, result.costs) == (PAW, UNIT if name in ("pace", "mtx") else COSTS)
    assert result.format == read(SAMPLES[name], format=name).format


@pytest.mark.parametrize(
    "text",
    [
        "5 4\n2 3\n1 3\n1 2 4\n3\n\n",
        "p col 5 4\n" + "".join(f"e {u} {v}\ne {v} {u}\n" for u, v in PAW),
        "p sp 5 8\n" + "".join(f"a {u} {v} 9\na {v} {u} 9\n" for u, v in PAW),
        "*Vertices 5\n*Matrix\n0 1 1 0 0\n1 0 1 0 0\n1 1 0 1 0\n0 0 1 0 0\n0 0 0 0 0\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n5 5 4\n2 1\n3 1\n3 2\n4 3\n",
        "%%MatrixMarket matrix array integer symmetric\n5 5\n" + "\n".join("011000100010000"),
        "digraph { 1 -> 2 -> 3 -> 1 -> 3 -> 4; 5 }",
        json.dumps(
            {
                "nodes": [{"name": v} for v in "12345"],
                "links": [{"source": int(u) - 1, "target": int(v) - 1} for u, v in PAW],
            }
        ),
    ],
)
def test_other_forms(text):
    assert read(text)[:2] == (PAW, UNIT)


WRITERS = {
    "graphml": nx.generate_graphml,
    "gexf": nx.generate_gexf,
    "gml": nx.generate_gml,
    "json": lambda graph: [json.dumps(nx.node_link_data(graph, edges="edges"))],
}


@pytest.mark.parametrize("name", WRITERS)
def test_what_networkx_writes(name):
    edges = [("é <&>", 'a "b"'), ('a "b"', "é <&>"), ("007", "7"), ("7", "é <&>")]
    graph = nx.MultiGraph(edges)
    graph.add_node("東京")
    costs = {v: (i + 1) / 10 for i, v in enumerate(graph)}
    nx.set_node_attributes(graph, costs, "price")
    result = read("\n".join(WRITERS[name](graph)), attribute="price")
    assert result.edges == pairs(edges)
    assert result.costs == {v: Fraction(str(cost)) for v, cost in costs.items()}


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("write", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
def test_graph6_and_sparse6(write, header):
    graph = nx.gnm_random_graph(70, 90, seed=1, create_using=nx.Graph)
    result = read(write(graph, header=header))
    assert (result.edges, len(result.costs)) == (pairs(map(str, e) for e in graph.edges), 70)


def test_arcs_pair_up_unless_an_option_says_otherwise():
    text = "digraph { a -> b -> a -> b; b -> c }"
    assert read(text).edges == pairs("ab ab bc")
    assert "1 pair(s) of opposite arcs" in read(text).notices
    assert read(text, parallel="keep").edges == pairs("ab ab ab bc")
    assert read(text, parallel="merge").edges == pairs("ab bc")


def test_dot_graph_is_metis_or_an_edge_list():
    assert read("1 2\n2 3\n3 1\n3 4\n", "x.graph")[::2] == (PAW, "edge list")
    assert read("4 4\n2 3\n1 3\n1 2 4\n3\n", "x.graph")[::2] == (PAW, "METIS")
    both = "4 4\n2 4\n1 3\n2 4\n1 3\n"
    with pytest.raises(InputError, match="--format metis or --format edgelist"):
        read(both, "x.graph")
    assert read(both, "x.graph", format="metis").edges == pairs("12 23 34 41")
    assert read(both, "x.graph", format="edgelist").edges == pairs("24 24 13 13")


def test_where_costs_come_from():
    text = "graph { a [weight=2, cost=3]; b }"
    with pytest.raises(InputError, match="choose with --weight-attribute"):
        read(text)
    with pytest.raises(InputError, match="the vertices have: 'cost', 'weight'"):
        read(text, attribute="price")
    assert read(text, attribute="cost").costs == {"a": 3, "b": 1}
    assert "1 of the vertices" in read(text, attribute="cost").notices
    assert read(text, weights="a 7\nb 8").costs == {"a": 7, "b": 8}


def test_vertices_that_share_a_label_stay_apart():
    result = read('graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]')
    assert (set(result.costs), "share a label" in result.notices) == ({"1", "2"}, True)


def edited(name, old, new):
    assert old in SAMPLES[name]
    return SAMPLES[name].replace(old, new, 1)


ENTITY = '<!DOCTYPE graphml [\n<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>'


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (edited("dimacs", "5 4", "5 6"), 2, "announces 6 edges, but the file has 4"),
        (edited("dimacs", "5 4", "99999999999 4"), 2, "over the limit"),
        (edited("dimacs", "e 3 4", "e 3 6"), 8, "'6' is not a vertex from 1 to 5: 'e 3 6'"),
        (edited("dimacs", "e 3 4", "x 3 4"), 8, "expected 'e U V'"),
        (edited("dimacs", "e 1 2", "n 1 7\ne 1 2"), 5, "two values"),
        (edited("dimacs", "0.1", "cheap"), 3, "'cheap' is not a number"),
        (edited("dimacs", "p edge 5 4\n", ""), 2, "expected the header"),
        (edited("pace", "3 4\n", ""), 2, "announces 4 edges"),
        (edited("metis", "5 4", "5 3"), 2, "announces 3 edges"),
        (edited("metis", "5 4", "6 4"), 2, "announces 6 vertices"),
        (edited("metis", "1 3 9\n1\n", "1\n1\n"), 5, "3 lists 4 more often"),
        ("4 5\n2 4\n1 3\n2 4\n1 3\n", 1, "announces 5 edges"),
        ("1 2\n2 3\n3\n3 4\n", 3, "two vertices"),
        (edited("graphml", 'target="4"', 'target="9"'), 8, "'9', which is not a declared vertex"),
        (edited("graphml", 'id="5"', 'id="4"'), 10, "declared twice"),
        (edited("graphml", 'edges="4"', 'edges="3"'), 5, "announces 3 edges"),
        (edited("graphml", '<node id="5"/>', "<hyperedge/>"), 10, "not supported"),
        (edited("graphml", "</graphml>", ""), 10, "not XML"),
        (ENTITY, 2, "entities are not expanded"),
        (re.sub(r"(?s)\[.*\]", 'SYSTEM "absent.dtd"', ENTITY), 1, "entities are not expanded"),
        (edited("gexf", 'count="5"', 'count="4"'), 3, "announces 4 vertices"),
        (edited("gml", "target 0", ""), 6, "exactly one 'target'"),
        (SAMPLES["gml"][:-1], 6, "the end of the file"),
        ("graph [" + " a [" * 9000, None, "nested too deeply"),
        (edited("pajek", "3 1 2 4", "3 1 2 7"), 8, "not a vertex from 1 to 5"),
        (edited("json", '{"id": 5}', '{"id": 4}'), 2, "declared twice"),
        (edited("json", '"target"', '"goal"'), 3, "needs a 'source' and a 'target'"),
        (edited("json", "null", "nul"), 2, "not JSON"),
        (edited("mtx", "general\n% a comment\n5 5", "symmetric\n%\n5 4"), 3, "not square"),
        (edited("mtx", "5 5 6", "5 5 7"), 3, "announces 7 entries"),
        (edited("dot", "3 --", "3 ->"), 3, "expected '--'"),
        (":~~~~~~~~", 1, "over the limit"),
        (">>graph6<<C~~", 1, "length does not fit"),
        ("C~\nC~\n", 2, "a second graph"),
    ],
    ids=range(34),
)
def test_refused_with_the_line_and_the_cause(text, line, cause):
    with pytest.raises(InputError) as caught:
        read(text, "x.graph")
    assert (caught.value.line, cause in caught.value.cause) == (line, True), caught.value


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    st.sampled_from([*SAMPLES.values(), ":Fa@x^\n", 'from;to\n"a";b;1,5\n#b;c\n', "a 1\nb 2,5\n"]),
    st.floats(0, 1),
    st.integers(0, 12),
    st.text('<>[]{}"\\,;#*-.:=& \n019e²é', max_size=4),
)
def test_damage_gives_a_graph_or_an_input_error(text, where, length, noise):
    start = int(where * len(text))
    text = text[:start] + noise + text[start + length :]
    for content, weights in ((text, None), ("a b", text)):
        try:
            result = read(content, weights=weights)
        except InputError as error:
            assert error.cause  # noqa: PT017
        else:
            assert all(u != v and {u, v} <= result.costs.keys() for u, v in result.edges)


@pytest.mark.skipif(not (SHARED / "formats").exists(), reason="../shared is absent")
@pytest.mark.parametrize(
    ("name", "options", "vertices", "edges", "notice"),
    [
        ("karate.gml", {}, 34, 78, ""),
        ("celegansneural.gml", {"parallel": "merge"}, 297, 2148, ""),
        ("graphml-default-attrs.xml", {"attribute": "age"}, 3, 2, ""),
        ("utf8_with_bom.net", {}, 10, 6, ""),
        ("hartford_drug.edgelist", {}, 212, 337, "53 parallel"),
        ("hartford_drug.edgelist", {"parallel": "merge"}, 212, 284, ""),
        ("lanl_routes.edgelist", {}, 1358, 1363, "belong to the edge"),
        ("test.mgraph", {}, 766, 1314, "the first is taken"),
    ],
)
def test_files_of_other_projects(name, options, vertices, edges, notice):
    result = read((SHARED / "formats" / name).read_bytes(), name, **options)
    assert (len(result.costs), result.edges.total()) == (vertices, edges)
    assert notice in result.notices
    if "attribute" in options:
        assert list(result.costs.values()) == [30, 20, 20]
