"""Each export is read back by another program's reader."""

import csv
import io
import json
import re
from fractions import Fraction
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import highspy
import networkx as nx
import pytest
from attrs import evolve
from hypothesis import example, given, settings
from hypothesis import strategies as st

import tracer
from tests.helpers import brute_force
from tests.helpers.app_driver import DEMO
from tests.helpers.graph_files import read
from tests.helpers.traces import (
    TRACES,
    from_edges,
    labelled_edges,
    load,
    parsed,
    random_instances,
    trace_of,
)
from tracer.render.exports.graphml import graphml
from tracer.render.exports.node_link import node_link

NAMES = ["=cmd|' /c calc'!A1;=1", '"></svg><script>alert(1)</script>', "\\N &lt; 漢字\\", "\x1b\n+"]
HOSTILE = trace_of(evolve(load("k4"), labels=NAMES))
IMPROVED = (TRACES / "improved.jsonl").read_bytes()
LOOKALIKES = ["a", "\x1b", "\\x1b", "\\x1b_", "\xe9", "e\u0301", "a\tb", "a b", "a\nb"]
SHOWN = [*NAMES[:3], "\\x1b\\n+"]


@pytest.fixture
def export(diamonds):
    def run(trace, to, *options):
        status, out, _ = diamonds("export", "-", "--to", to, *options, stdin=trace)
        assert status == 0
        return out

    return run


def test_svg_marks_the_answer_or_x_at_an_event(export):
    def removed(*options):
        groups = ElementTree.fromstring(export(DEMO, "svg", *options)).findall("{*}g")
        assert len(groups) == 19
        return {g.find("{*}text").text for g in groups if g.find("{*}path") is not None}

    assert (removed(), removed("--at", 16)) == (set("dem"), set("km"))
    assert "still in a diamond" in export(DEMO, "svg", "--at", 16)
    titles = ElementTree.fromstring(export(HOSTILE, "svg")).findall("{*}g/{*}title")
    assert {title.text.rpartition(", cost")[0] for title in titles} == set(SHOWN)


@pytest.mark.slow
def test_graphml_has_what_remains_and_knows_its_cycles(export):
    for instance in random_instances(25, 40):
        trace = trace_of(instance)
        graph = nx.parse_graphml(export(trace, "graphml"), force_multigraph=True)
        rest = brute_force.multigraph(instance.labels, labelled_edges(instance))
        rest.remove_nodes_from(parsed(trace)[-1]["hitting_set"])
        assert (set(graph), graph.size()) == (set(rest), rest.size())
        bridges = {frozenset(e) for *e, kind in graph.edges(data="kind") if kind == "bridge"}
        assert bridges == set(map(frozenset, nx.bridges(rest)))
    assert set(nx.parse_graphml(export(HOSTILE, "graphml", "--at", 2))) == {*NAMES[:3], "\\x1b\n+"}


@pytest.mark.slow
@settings(max_examples=40)
@given(st.lists(st.sampled_from(LOOKALIKES), min_size=4, max_size=4, unique=True))
@example(LOOKALIKES[:4])
def test_exports_keep_labels_apart_and_read_back(labels):
    replay = tracer.replay(io.BytesIO(trace_of(evolve(load("k4"), labels=labels))))
    whole = read("\n".join(node_link(replay.history.state)))
    assert (len(whole.costs), len(whole.edges)) == (4, 6)
    rest = read("\n".join(graphml(replay)))
    assert (len(rest.costs), len(rest.edges)) == (3, 3)


def test_dot_keeps_its_structure_whatever_the_labels(export):
    text = export(HOSTILE, "dot")
    assert (read(text).edges.total(), sorted(read(text).costs.values())) == (6, [2, 3, 4, 5])
    assert text.count("removed=true") == 1
    assert 'label="\\\\N &amp;lt; 漢字\\\\"' in text


def test_csv_has_a_row_for_each_inequality_and_no_formula(export):
    rows = list(csv.DictReader(io.StringIO(export(DEMO, "csv"))))
    assert [(row["y"], row["ratio"]) for row in rows] == list(zip("22114", "11121", strict=True))
    text = export(HOSTILE, "csv")
    assert list(json.loads(next(csv.DictReader(io.StringIO(text)))["coefficients"])) == NAMES
    for delimiter in ",;\t":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


def lp_optimum(text):
    Path("model.lp").write_text(text)
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel("model.lp") == highspy.HighsStatus.kOk
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.mark.slow
def test_highs_finds_an_optimum_between_our_bound_and_our_cost(export):
    thirds = from_edges("ab ab ab bc bc bc", a="1/3", b="22/7", c="1/1000")
    for trace in (
        HOSTILE,
        IMPROVED,
        *map(trace_of, [thirds, load("sparsity-collision"), *random_instances(20, 80)]),
    ):
        bound, cost = (Fraction(parsed(trace)[-1][key]) for key in ("lower_bound", "cost"))
        text = export(trace, "lp")
        if weaker := re.search(r"may be as low as (\S+)\.", text):
            bound = Fraction(weaker[1])
        assert bound - 1e-6 <= lp_optimum(text) <= cost + 1e-6


class Page(HTMLParser):
    """Collects the tags, the attributes and the text outside scripts of an HTML page."""

    def __init__(self, text):
        super().__init__()
        self.tags, self.attributes, self.text = set(), set(), ""
        self.links = set()
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes.update(name for name, _ in attributes)
        self.links.update(value for name, value in attributes if name == "href")

    def handle_data(self, data):
        self.text += data if self.lasttag != "script" else ""


@pytest.mark.slow
def test_the_report_is_self_contained_and_tells_the_verdict(export):
    page = Page(export(HOSTILE, "html"))
    assert not page.tags & {"link", "img"}
    assert "src" not in page.attributes
    assert all(link.startswith("#") for link in page.links)
    assert all(text in page.text for text in ("✓ verified", "lower bound", "Ratios", *SHOWN))
    faulty = Page(export((TRACES / "faulty-wrong-load.jsonl").read_bytes(), "html")).text
    assert "✗ violated" in faulty
    assert "claimed 8/5" in faulty
    assert "✓ verified" not in faulty
    assert "… incomplete" in Page(export(DEMO, "html", "--at", 20)).text


@pytest.mark.slow
@pytest.mark.parametrize("to", ["svg", "dot", "graphml", "html", "csv", "lp"])
def test_empty_unfinished_and_faulty_traces_export(export, to):
    faulty = DEMO.replace(b'"rhs":"1"', b'"rhs":"0"').replace(b'"y":"4"', b'"y":"-4"')
    for trace in (
        trace_of(from_edges("")),
        DEMO.partition(b"\n")[0],
        DEMO[:2500],
        faulty,
        IMPROVED,
    ):
        assert export(trace, to).strip()


@pytest.mark.parametrize("to", ["svg", "dot"])
def test_each_view_at_an_event(export, diamonds, to):
    captions = {
        "input": "X at event 16",
        "reduced": "reduced graph at event 16",
        "support": "support of iteration 2",
        "cacti": "in the cacti",
    }
    for view, words in captions.items():
        assert words in export(DEMO, to, "--view", view, "--at", 16)
    assert "Around event 16: 8 of 19" in export(DEMO, to, "--excerpt", 8, "--at", 16)
    assert "--at" in diamonds("export", "-", "--to", to, "--view", "support", stdin=DEMO).err
    assert diamonds("export", "-", "--to", "csv", "--view", "cacti", stdin=DEMO).status == 2
