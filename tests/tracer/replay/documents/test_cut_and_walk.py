"""A cut is explained with the dual value of its leaf, and each mark takes a piece of its own."""

import re
from typing import get_args

import pytest

import tracer
from core.events import CutKind
from tests.helpers.traces import TRACES, parsed, replayed
from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.text import text_lines
from tracer.replay.documents.topics import (
    AboutBound,
    AboutCut,
    AboutEvent,
    AboutGuarantee,
    AboutLeaf,
    AnswerPicture,
)
from tracer.replay.documents.walk import Walk
from tracer.replay.explanations.cuts import CUT_KINDS
from tracer.replay.explanations.marks import plain

EXPLAINER = Explainer(tracer.replay(TRACES / "improved.jsonl"))


def words(topic):
    lines = text_lines(EXPLAINER.document(topic), 80)
    return " ".join(" ".join(plain(line.text) for line in lines).split())


def test_every_kind_of_cut_has_its_words():
    assert set(CUT_KINDS) == set(get_args(CutKind))


def test_a_cut_has_the_dual_value_of_the_leaf_that_leads_to_it():
    links = {line.link for line in text_lines(EXPLAINER.document(AboutLeaf(44)), 80)}
    assert AboutCut(37, 44) in links
    assert "x(0) + x(1) + x(3) + x(5) ≥ 1" in words(AboutCut(37, 44))
    assert "Leaf 3 gives it the dual value y = 3/2" in words(AboutCut(37, 44))
    assert "Leaf 1 gives it the dual value y = 2" in words(AboutCut(37, 38))
    assert "leaf y 1 2 3 3/2" in words(AboutEvent(37))
    assert "residual" not in words(AboutEvent(37))
    with pytest.raises(LookupError):
        EXPLAINER.document(AboutCut(37, 40))


def test_merged_vertices_are_named():
    for topic in (AboutCut(42, 44), AboutLeaf(44), AboutEvent(42)):
        assert "with {3, 0, 5}, {9," in words(topic)
    for topic in (AboutBound(32), AboutLeaf(44), AboutCut(34), AboutEvent(32)):
        assert "node 8 is {8, 6}" in words(topic)


def test_an_event_of_a_proof_does_not_seem_faulty_where_the_replay_ends_with_it():
    events = parsed((TRACES / "improved.jsonl").read_bytes())
    for seq in range(32, 46):
        document = Explainer(replayed(events[: seq + 1])).document(AboutEvent(seq))
        text = " ".join(line.text for line in text_lines(document, 80))
        assert not re.search("MISSING|NOT|proves nothing|residual", text)


def test_an_unchecked_optimum_is_only_a_claim():
    assert "costs 15 and is optimal, the trace claims" in words(AboutGuarantee())


@pytest.mark.parametrize("name", ["worst-blended", "modified", "collision", "mcgee-log"])
def test_the_walk_gives_each_mark_a_piece_of_its_own_and_the_picture_numbers_them(name):
    replay = tracer.replay(TRACES / f"{name}.jsonl")
    explainer, builder = Explainer(replay), SceneBuilder(replay)
    counts = [explainer.count(term.iteration) for term in explainer.guarantee.terms]
    counts = [each for each in counts if each.argument == "marks"]
    assert counts
    for counted in counts:
        inequality = counted.inequality
        walk = Walk(inequality.pieces)
        pieces = dict(zip(walk.numbers, inequality.pieces, strict=True))
        assert sorted(pieces) == list(range(1, counted.piece_count + 1))
        assert all(set(pieces[n].ends) & set(pieces[n + 1].ends) for n in sorted(pieces)[:-1])
        taken = [n for n, piece in pieces.items() if piece.among(inequality.answer)]
        for v in inequality.answer & inequality.branch_vertices.keys():
            assert v in pieces[walk.taken_by[v]].ends
            taken.append(walk.taken_by[v])
        assert len(set(taken)) == len(counted.marks)
        scene = builder.picture(AnswerPicture(inequality.iteration), SceneLimits(chain_width=99))
        assert {f"[{n}]" for n in pieces} <= {each.text for each in scene.annotations}
