"""The text, the picture and the JSON of a toll cut agree with its trace, and add up."""

import io
import json
import pickle
from copy import deepcopy
from fractions import Fraction
from itertools import pairwise
from random import Random

import networkx as nx
import pytest

import tracer
from core.events import CutAdded, Exact
from tests.helpers.traces import DATA, TRACES, checked, dumped, of_type, parsed, replayed
from tracer.log.reader import TraceReader
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.render.exports.dot import dot
from tracer.render.exports.spreadsheet import spreadsheet
from tracer.render.exports.svg import svg
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.model import Table
from tracer.replay.documents.text import text_lines
from tracer.replay.documents.topics import AboutCut, ProofPicture
from tracer.replay.explanations.marks import plain
from tracer.replay.explanations.toll_figures import TollFigures
from tracer.replay.queries.difference import compare
from tracer.replay.queries.tolls import TollCut, toll_cut_at
from tui.cli.main import main

PETERSEN = TRACES / "petersen-tolls.jsonl"
SOLVED = DATA / "frozen" / "v3" / "tolls.jsonl.gz"
FAULTY = DATA / "frozen" / "v3" / "faulty-cycle.jsonl"
EVENTS = parsed(PETERSEN.read_bytes())
CUT = of_type(EVENTS, "cut_added")[0]["seq"]


def words(document):
    return " ".join(" ".join(plain(line.text) for line in text_lines(document, 80)).split())


def changed(**fields):
    events = deepcopy(EVENTS)
    events[CUT] |= fields
    return events


def test_the_petersen_graph_can_be_followed_by_hand():
    text = " ".join(repr(tracer.explain(PETERSEN, leaf=1, cut=1)).split())
    assert "This cycle of 5 edges has the total toll 5. That is at least" in text
    assert "all edges 60 less the levels of 10 nodes -50 right side 10" in text
    assert "4 (to b) + 4 (to e) + 4 (to f) - 5 = 7" in text
    assert "cycle condition. The checker has verified it." in text
    for numbers in ({"leaf": 1, "cut": 2}, {"cut": 1}):
        with pytest.raises(ValueError, match="cut"):
            tracer.explain(PETERSEN, **numbers)


@pytest.mark.parametrize("max_rows", [None, 40, 3])
def test_each_table_of_a_solvers_cut_adds_up_however_short_it_is(max_rows):
    replay = tracer.replay(SOLVED)
    cut = next(event for event in replay if getattr(event, "kind", "") == "toll")
    document = Explainer(replay, max_rows=max_rows).document(AboutCut(cut.seq))
    tables = [block for block in document.blocks if isinstance(block, Table) and block.footer]
    assert len(tables) == 4
    for table in tables:
        assert len(table.rows) <= (max_rows or 999) + 1
        total = sum(Fraction(row.cells[-1]) for row in table.rows)
        assert total == Fraction(table.footer[0].cells[-1])
    assert Fraction(tables[1].footer[0].cells[-1]) == cut.rhs * cut.y
    assert Fraction(tables[3].footer[0].cells[-1]) == sum(cut.coefficients.values()) * cut.y
    assert "divided by 1,000" in words(document)
    assert "CLAIMS" not in words(document)


@pytest.mark.parametrize(
    ("level", "y", "exact", "brief"),
    [
        (294596, "1/10000", "29.4596", "29.5"),
        (294596, "1/7", "29.4596", "29.5"),
        (294596, f"1/{10**34}", "29.4596", "29.5"),
        (2945, "1/10000", "0.2945", "0.29"),
        (2945, "1", "2945", "2945"),
        (5, "1/10", "5", "5"),
        ("5/3", "1", "5/3", "5/3"),
    ],
)
def test_long_whole_numbers_get_a_decimal_point(level, y, exact, brief):
    level = Exact(level)
    figures = TollFigures(CutAdded(0, "toll", None, level, Exact(y), {}, levels={"a": level}))
    assert (figures.exact(level), figures.exact(-level)) == (exact, f"-{exact}")
    assert figures.brief(level) == brief


def test_an_example_is_a_cycle_of_the_graph_with_the_right_sums():
    found = 0
    for rng in map(Random, range(150)):
        graph = {v: {} for v in "abcdefg"}
        tolls = {v: {} for v in graph}
        for _ in range(rng.randint(3, 10)):
            u, v = sorted(rng.sample(list(graph), 2))
            graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
            tolls[u][v] = Exact(rng.randint(0, 4))
        levels = {v: Exact(rng.randint(5, 9)) for v in graph}
        cut = CutAdded(0, "toll", None, Exact(0), Exact(1), levels, levels=levels, tolls=tolls)
        cycle = TollCut(cut, graph).example
        assert (cycle is None) == nx.is_forest(
            nx.MultiGraph([(u, v) for u in tolls for v in tolls[u] for _ in range(graph[u][v])])
        )
        if cycle is not None:
            found += 1
            pairs = [sorted(pair) for pair in pairwise([*cycle.nodes, cycle.nodes[0]])]
            assert all(graph[u][v] >= pairs.count([u, v]) for u, v in pairs)
            assert cycle.toll == sum(tolls[u][v] for u, v in pairs)
            assert cycle.least_level == min(map(levels.get, cycle.nodes))
    assert found > 100


def test_the_picture_has_the_levels_the_tolls_and_the_checkers_cycle():
    replay, report = tracer.replay(FAULTY), tracer.check(FAULTY)
    document = Explainer(replay, report).document(AboutCut(CUT))
    assert "total toll 4. That is LESS than its least level, which is 5" in words(document)
    assert "Why every answer satisfies it" not in words(document)
    assert "The cycle condition is VIOLATED" in repr(tracer.explain(replay))
    for limits in (SceneLimits(), SceneLimits(vertices=6, excerpt=6)):
        scene = SceneBuilder(replay).picture(document.picture, limits)
        marked = {frozenset(link[:2]) for link in scene.links if "witness" in link.styles}
        cycle = report.violations[0].vertices
        assert marked == set(map(frozenset, pairwise([*cycle, cycle[0]])))
        assert (scene.notes["g"], scene.edge_notes["g", "j"]) == ("(5)", "0")
        assert ">0</text>" in "".join(svg(scene))
        assert 'label="0"' in "".join(dot(scene))


def test_a_cut_on_a_minor_counts_parallel_edges_and_leaves_out_those_without_a_toll():
    # The outer cycle becomes the node a, which has two edges to the merged f and h.
    merged = [list("abcde"), ["f", "h"]]
    levels = dict.fromkeys("afgij", "4")
    replay = replayed(changed(merged=merged, levels=levels, tolls={"f": {"a": "2"}}))
    tolls = toll_cut_at(replay, CUT)
    assert (tolls.totals.weight, tolls.example.nodes, tolls.example.toll) == (4, ["a", "f"], 4)
    assert "2 × 2 (to f) - 4 = 0" in words(Explainer(replay).document(AboutCut(CUT)))
    scene = SceneBuilder(replay).picture(ProofPicture(CUT), SceneLimits())
    assert scene.edge_notes == {("a", "f"): "2", ("c", "h"): "2"}


@pytest.mark.parametrize(
    "fields",
    [
        {"levels": {}},
        {"tolls": {}},
        {"levels": {"a": "5"}},
        {"levels": dict.fromkeys("abcdefghij", "-3")},
        {"tolls": {"a": {"a": "1", "c": "1", "b": "-1"}, "b": {"a": "2"}}},
        {"coefficients": {}},
        {"merged": [["a", "c"]]},
        {"rhs": "11"},
    ],
)
def test_a_faulty_cut_is_shown_as_faulty(fields):
    events = changed(**fields)
    replay = replayed(events)
    document = Explainer(replay, checked(events)).document(AboutCut(CUT))
    assert "CLAIMS" in words(document)
    assert "</svg>" in svg(SceneBuilder(replay).picture(document.picture, SceneLimits()))


def test_the_json_has_all_that_gives_the_inequality(capsys):
    main(["explain", str(SOLVED), "--leaf", "1", "--json"])
    cuts = json.loads(capsys.readouterr().out)["cuts"]
    cut = next(each for each in cuts if each["kind"] == "toll")
    weights = sum(edge["copies"] * int(edge["weight"]) for edge in cut["edges"])
    assert weights - sum(map(int, cut["levels"].values())) == int(cut["rhs"])
    assert cut["cycle"]["holds"]
    main(["explain", str(SOLVED), "--leaf", "1", "--cut", str(cut["cut"]), "--json"])
    assert json.loads(capsys.readouterr().out) == {"part": 1, "leaf": 1} | cut
    main(["explain", str(SOLVED), "--at", str(cut["seq"]), "--json"])
    assert json.loads(capsys.readouterr().out)["toll_cut"].items() <= cut.items()


def test_diff_names_the_toll_and_ignores_which_end_lists_it():
    def difference(events):
        return compare(*(TraceReader(io.BytesIO(dumped(each))) for each in (EVENTS, events)))

    turned = {}
    for u, row in EVENTS[CUT]["tolls"].items():
        for v, toll in row.items():
            turned.setdefault(v, {})[u] = toll
    assert difference(changed(tolls=turned)).same
    assert ("toll", ("g", "j"), "1", "0") in difference(parsed(FAULTY.read_bytes())).parting.details


def test_the_public_event_has_fractions_and_the_spreadsheet_a_row():
    replay = tracer.replay(PETERSEN)
    cut = replay[CUT]
    assert (type(cut.levels["a"]), type(cut.tolls["a"]["b"])) == (Fraction, Fraction)
    assert pickle.loads(pickle.dumps(cut)) == cut
    assert list(spreadsheet(replay))[-1].startswith(f",{CUT},toll cut,10,10,1/7,")


@pytest.mark.parametrize("version", [1, 2, 3])
def test_only_version_3_reads_levels_and_tolls(version):
    start = EVENTS[0] | {"format_version": version}
    cut = replayed([start, *EVENTS[1:3], EVENTS[CUT] | {"kind": "diamond"}])[-1]
    assert (bool(cut.levels), bool(cut.tolls)) == (version == 3, version == 3)


def test_a_writer_needs_version_3_for_a_toll_cut():
    with tracer.Writer(io.BytesIO()) as trace:
        trace.start(nx.path_graph(2))
        with pytest.raises(ValueError, match='needs "format_version": 3'):
            trace.cut_added("toll", {0: 0, 1: 0}, -1, 0, levels={0: 1, 1: 1}, tolls={(0, 1): 0})
