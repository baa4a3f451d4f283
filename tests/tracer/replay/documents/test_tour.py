"""The tour teaches in order, fits its pane, and claims only what the trace proves."""

import pytest

import tracer
from tests.helpers.traces import TRACES, from_edges, parsed, replayed, trace_of
from tracer.graphs.read import read_graph
from tracer.replay.documents.text import text_lines, wrap
from tracer.replay.documents.tour import tour_of
from tracer.replay.documents.tour_count import SPARSITY_COMMANDS
from tracer.replay.explanations.glossary import terms_in
from tracer.replay.explanations.marks import plain
from tui.cli.demo import DEMO_GRAPH
from tui.cli.main import main

DEMO = trace_of(
    read_graph(str(DEMO_GRAPH), str(DEMO_GRAPH.with_suffix(".weights")), "keep").instance
)
INTRODUCES = {
    "Diamonds": {"diamond", "answer", "optimum"},
    "Reducing the graph": {"shave", "bond", "reduced graph", "branch vertex"},
    "A support and its inequality": {
        *("iteration", "support", "inequality", "coefficient", "left side", "right side")
    },
    "Raising the price": {"y", "residual cost", "tight", "X"},
    "The lower bound": {"lower bound"},
    "A necklace": {"necklace", "handle", "special cycle"},
    "Why its inequality holds": set(),
    "A collision": {"collision", "tied", "handle"},
    "Reverse delete": {"reverse delete"},
    "What one piece can add": {"piece"},
    "A piece for each vertex": set(),
    "A necklace's extra unit": set(),
    "If there is no small diamond": {"sparsity inequality"},
    "Why the answer is within 9 times the optimum": set(),
}
"""The steps of the whole tour, and the terms whose meaning each of them gives."""
EXAMPLES = ["collision", "k4", "mcgee", "mcgee-log", "mcgee-unweighted", "sparsity-collision"]


def test_the_demo_has_every_step_in_the_order_of_its_events():
    steps = tour_of(replayed(DEMO))
    assert [step.title for step in steps] == list(INTRODUCES)
    assert [step.seq for step in steps] == sorted(step.seq for step in steps)
    finish = parsed(DEMO)[-1]
    assert (finish["cost"], finish["lower_bound"]) == ("13", "10")
    assert "y × left side: 13" in steps[-1].text
    assert "y × right side: 10" in steps[-1].text
    assert all(len(text_lines(step.exhibit, 76)) <= 11 for step in steps[-2:])


def test_the_necklace_is_shown_without_its_free_vertex_and_without_its_special_cycle():
    pictures = {step.title: step.picture for step in tour_of(replayed(DEMO))}
    assert pictures["Why its inequality holds"].supposed == ("f",)
    assert set(pictures["A necklace's extra unit"].supposed) == {"e", "f"}


def test_the_commands_of_the_sparsity_step_show_such_an_inequality(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert not any(main(command.split()[1:]) for command in SPARSITY_COMMANDS)
    assert "It is a sparsity inequality" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["demo", *EXAMPLES])
def test_each_step_fits_its_pane_and_uses_only_terms_that_were_introduced(name):
    replay = replayed(DEMO) if name == "demo" else tracer.replay(TRACES / f"{name}.jsonl")
    known = set()
    for step in tour_of(replay):
        known |= INTRODUCES.get(step.title, set())
        assert {entry.term for entry in terms_in(step.text)} <= known, step.title
        assert len(wrap(step.text, 76)) <= 6, plain(step.text)
    assert step.title.startswith("Why the answer is within")


def test_a_tour_without_a_proof_says_so():
    faulty = TRACES / "faulty-collisions-ignored.jsonl"
    assert "is faulty" in tour_of(tracer.replay(faulty), tracer.check(faulty))[-1].text
    assert "is unfinished" in tour_of(replayed(parsed(DEMO)[:12]))[-1].text
    assert tour_of(replayed(trace_of(from_edges("ab bc")))) == []
