"""Every document can be built and laid out, and every link in one leads to another."""

from random import Random

import pytest

import tracer
from tests.helpers.traces import DATA, TRACES, events_of, from_edges, of_type, parsed, replayed
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.model import Bars, Table
from tracer.replay.documents.text import text_lines, wrap
from tracer.replay.documents.topics import (
    AboutBound,
    AboutGuarantee,
    AboutInequality,
    AboutLeaf,
    AboutTree,
)
from tracer.replay.documents.tour import tour_of
from tracer.replay.explanations.marks import name, plain

IMPROVED = parsed((TRACES / "improved.jsonl").read_bytes())


def walk(explainer):
    """Follow every link from the proofs, and return the text of each topic that is reached."""
    topics, texts = explainer.proofs(), {}
    for topic in topics:
        if topic not in texts:
            lines = text_lines(explainer.document(topic), 80)
            texts[topic] = [plain(line.text) for line in lines]
            topics += [line.link for line in lines if line.link]
    return texts


@pytest.mark.parametrize(
    "trace", ["v1/improved", "v1/zero-costs", "v2/tree", "v2/faulty-leaf", "v2/afresh-unweighted"]
)
def test_every_document_fits_80_columns_and_never_says_kept(trace):
    texts = walk(Explainer(tracer.replay(DATA / "frozen" / f"{trace}.jsonl")))
    lines = [line for text in texts.values() for line in text]
    assert (AboutInequality(1) in texts) == ("zero" not in trace)
    assert max(map(len, lines)) <= 80
    assert not [line for line in lines if "kept" in line or "has verified" in line]


def test_a_folded_tree_can_be_walked_down_to_every_leaf():
    texts = walk(Explainer(replayed(IMPROVED), max_rows=3))
    assert "the least of leaves 2 to 3" in " ".join(texts[AboutTree(32)])
    assert {topic.seq for topic in texts if isinstance(topic, AboutLeaf)} == {38, 40, 44}


def test_each_event_belongs_to_a_step_of_a_proof():
    explainer = Explainer(replayed(IMPROVED))
    first = of_type(IMPROVED, "support_chosen")[0]["seq"]
    assert [explainer.proof_at(seq) for seq in (first, 30, 32, 34, 38, 39, 45, 46)] == [
        AboutInequality(1),
        AboutGuarantee(),
        AboutTree(32),
        AboutLeaf(38),
        AboutLeaf(38),
        AboutTree(39),
        AboutBound(32),
        AboutGuarantee(),
    ]
    with pytest.raises(LookupError):
        explainer.document(AboutLeaf(39))


def test_a_tree_that_breaks_off_proves_nothing():
    texts = walk(Explainer(replayed(IMPROVED[:41])))
    assert "unfinished" in texts[AboutBound(32)][0]
    assert "MISSING" in " ".join(texts[AboutTree(32)])


def test_each_bar_is_as_long_as_its_cost():
    document = Explainer(tracer.replay(TRACES / "sparsity-collision.jsonl")).document(
        AboutGuarantee()
    )
    (bars,) = (block.bars for block in document.blocks if isinstance(block, Bars))
    longest = max(int(bar.total) for bar in bars)
    for bar in bars:
        assert sum(each.length for each in bar.segments) == pytest.approx(int(bar.total) / longest)


def test_a_cut_that_spans_a_large_part_is_abridged():
    ring = [f"v{i}" for i in range(300)]
    graph = from_edges(" ".join(f"{ring[i - 1]}-{v}" for i, v in enumerate(ring)))
    start, *run, _ = events_of(graph)
    cut = {"kind": "diamond", "k": None, "rhs": "1", "y": "1"}
    proof = [
        {"type": "part_opened", "nodes": [[v] for v in ring]},
        {"type": "cut_added", **cut, "coefficients": dict.fromkeys(ring, "1")},
        {"type": "leaf_closed", "lower_bound": "1", "cuts": [], "ys": []},
    ]
    replay = replayed([start | {"format_version": 2}, *run, *proof])
    document = Explainer(replay).document(AboutLeaf(len(replay) - 1))
    assert document.is_abridged
    assert all(len(block.rows) < 20 for block in document.blocks if isinstance(block, Table))
    assert len(text_lines(document, 80)) < 60


def test_a_label_is_never_broken_and_wide_characters_count_twice():
    assert list(map(plain, wrap(f"go {name('a b c')}, on", 6))) == ["go", "'a b c',", "on"]
    assert wrap("菱形 菱形", 8) == ["菱形", "菱形"]


@pytest.mark.slow
def test_traces_with_events_out_of_place_are_explained():
    sources = [IMPROVED, parsed((TRACES / "modified.jsonl").read_bytes())]
    for seed in range(60):
        rng = Random(seed)
        events = list(rng.choice(sources))
        for _ in range(3):
            moved = events.pop(rng.randrange(3, len(events)))
            for _ in range(rng.randrange(3)):
                events.insert(rng.randrange(3, len(events)), moved)
        replay = replayed(events)
        assert all(walk(Explainer(replay)).values())
        assert all(0 <= step.seq < len(replay) for step in tour_of(replay))
