"""Reading the proofs in the app, with real keys."""

import io
import re
from fractions import Fraction
from threading import Event

import pytest
from attrs import evolve

from tests.helpers.app_driver import SMALL, TIMEOUT_SECONDS, TOUR, asynchronous, viewing
from tests.helpers.traces import TRACES, load, trace_of
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.topics import AboutInequality, AboutLeaf, AboutTree
from tracer.run.live_trace import LiveTrace
from tui.view.keys import PROOF_KEYS

pytestmark = pytest.mark.slow
IMPROVED = (TRACES / "improved.jsonl").read_bytes()
TIGHT = (TRACES / "worst-blended.jsonl").read_bytes()


@asynchronous
async def test_the_tight_run_shows_every_cap_met():
    async with viewing(TIGHT, at=5) as user:
        await user.press("p")
        assert user.pane("document").count("cap met") == 9
        assert user.pane("picture").count("+1") == 9
        await user.press("end")
        assert "so the analysis is tight" in user.words("document")
        await user.press("right_square_bracket")
        assert user.app.screen.topic == AboutInequality(2)
        await user.press("g")
        assert "blended #2" in re.search("▸.*", user.pane("events"))[0]
        assert user.debugger.graph_pane.view == "support"


@asynchronous
async def test_keys_walk_from_the_run_through_the_tree_to_a_cut_and_back():
    async with viewing(IMPROVED, SMALL) as user:
        await user.press("P", "P", *["tab"] * 4)
        assert re.search("▸ +9 out", user.pane("document"))
        assert "branching on 0" in user.screen
        await user.press("enter")
        assert user.app.screen.topic == AboutTree(39)
        await user.press("end", "shift+tab", "shift+tab", "enter")
        assert user.app.screen.topic == AboutLeaf(44)
        assert "↺ out of the answer" in user.words("picture")
        await user.press("tab", "tab")
        assert "cut 2 (diamond), right side 1, y = 7/2" in user.screen
        await user.press("enter")
        assert "Leaf 3 gives it the dual value y = 7/2" in user.words("document")
        await user.press("escape", "escape", "left")
        assert re.search("▸ +9 out", user.pane("document"))
        await user.press("escape", "escape")
        assert user.app.screen is user.debugger


@asynchronous
async def test_the_first_screen_leads_to_the_proof_of_optimality():
    async with viewing(IMPROVED, SMALL) as user:
        assert "answer is optimal: P shows the proof" in user.words("explanation")
        await user.press("P")
        assert "»To the proof of optimality" in user.screen
        await user.press("enter")
        assert "Why the answer is optimal" in user.screen


@asynchronous
async def test_the_down_key_passes_every_line_and_every_link():
    async with viewing(IMPROVED, (130, 30), at=38) as user:
        await user.press("p")
        pane, seen, selected = user.app.screen.text_pane, set(), []
        while not selected or "↓ more" in pane.content.subtitle:
            await user.press("down")
            seen.update(user.pane("document").replace("▐", " ").splitlines())
            selected.append(pane.place.selected)
        links = [number for number in dict.fromkeys(selected) if number is not None]
        assert links == list(range(len(links)))
        assert len(links) > 10
        assert any(re.fullmatch(r" +sum +15 *", line) for line in seen)


@asynchronous
async def test_the_costs_pane_adds_up_to_the_bound_of_each_leaf():
    async with viewing(IMPROVED, at=32) as user:
        sums = []
        while await user.press("right") < 46:
            assert "kept" not in user.screen
            if user.session.moment.event.type == "leaf_closed":
                lines = user.pane("costs").splitlines()
                total, *terms = (Fraction(row.split()[-1]) for row in lines if "round" not in row)
                assert total == sum(terms)
                sums.append(total)
        assert sums == [15, 16, Fraction(29, 2)]


@asynchronous
async def test_a_faulty_trace_is_no_proof():
    async with viewing((TRACES / "faulty-collisions-ignored.jsonl").read_bytes()) as user:
        for key in "pP":
            await user.press(key)
            assert "This is NOT a proof" in user.words("document")
            await user.press("end")
            assert "has verified" not in user.words("document")


@asynchronous
async def test_the_proof_of_a_followed_trace_grows_and_is_verified_only_at_the_end(tmp_path):
    lines = TOUR.splitlines(keepends=True)
    with (path := tmp_path / "growing.jsonl").open("wb", buffering=0) as file:
        file.write(b"".join(lines[:10]))
        trace = LiveTrace(io.FileIO(path), path.name, follow=True)
        assert trace.begun.wait(TIMEOUT_SECONDS)
        async with viewing(trace, (160, 90)) as user:
            await user.until(lambda: user.session.last == 9)
            await user.press("P")
            assert "The run is unfinished" in user.screen
            assert "verified" not in user.screen
            file.write(b"".join(lines[10:]))
            await user.until(lambda: "The checker has verified it" in user.words("document"))
            assert "Why the answer costs at most 9 times" in user.screen


@asynchronous
async def test_keys_work_while_a_document_is_being_written(monkeypatch):
    release, document = Event(), Explainer.document

    def held_back(explainer, topic):
        release.wait(TIMEOUT_SECONDS)
        return document(explainer, topic)

    monkeypatch.setattr(Explainer, "document", held_back)
    async with viewing(TOUR, SMALL, at=6) as user:
        user.waits = False
        await user.press("p", "right_square_bracket", "question_mark")
        assert all(action.title in user.screen for action in PROOF_KEYS.actions[:8])
        await user.press("escape")
        assert "Adding up" in user.screen
        release.set()
        await user.until(lambda: "has the ratio" in user.screen)
        assert "Inequality 2 has the ratio" in user.screen


@asynchronous
async def test_long_tables_grow_on_request():
    async with viewing((TRACES / "worst-sparsity.jsonl").read_bytes()) as user:
        await user.press("W", "p")
        assert "a: more rows" in user.screen
        await user.press("a")
        assert "a: more rows" not in user.screen


@asynchronous
async def test_labels_stay_text_and_long_ones_hide_no_figure():
    names = ["[/b]" + "x" * 40, "[red]" + "漢" * 40, "█░" * 22, "\x1b[31m\x00\n"]
    async with viewing(trace_of(evolve(load("k4"), labels=names)), (60, 200), at=4) as user:
        await user.press("p", "z")
        assert "[/b]" in user.screen
        assert "…" not in user.pane("document")
        assert not set(user.screen) & {"\x1b", "\x00"}
