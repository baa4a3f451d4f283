"""`Explanation`: what `tracer.explain` returns. It is text at a prompt, and HTML in a notebook."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from attrs import frozen

from tracer.log.text import count
from tracer.render.drawing.scene_builder import SceneBuilder
from tracer.render.pages.documents import DocumentRenderer
from tracer.render.pages.figures import Figures
from tracer.render.pages.markup import verdict_badge
from tracer.render.pages.page import notebook_output
from tracer.render.pages.proofs import LIMITS, SEARCH_BUDGET
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.model import Document
from tracer.replay.documents.text import text_lines
from tracer.replay.documents.topics import AboutInequality, AboutLeaf, AboutTree, Picture, Topic
from tracer.replay.explanations.marks import plain
from tracer.replay.replay import Replay
from tracer.verify.report import Report
from tracer.verify.trace.checker import Checker

_TEXT_WIDTH = 100
_REPORTS: WeakKeyDictionary[Replay, tuple[int, Report]] = WeakKeyDictionary()
"""The length of each replay that was checked, and its report. Walking a tree checks only once."""


@frozen(repr=False, eq=False)
class Explanation:
    """One or more documents on a run, with the checker's report on it unless that was skipped."""

    _replay: Replay
    _report: Report | None
    _documents: Sequence[Document]

    def __repr__(self) -> str:
        texts = [
            "\n".join(plain(line.text) for line in text_lines(document, _TEXT_WIDTH))
            for document in self._documents
        ]
        verdict = "unchecked" if self._report is None else self._report.verdict
        return "\n\n".join([*texts, f"The trace is {verdict}."])

    def _repr_html_(self) -> str:
        builder, figures = SceneBuilder(self._replay), Figures()

        def figure(picture: Picture) -> str:
            return figures.html(builder.picture(picture, LIMITS, SEARCH_BUDGET))

        renderer, badge = DocumentRenderer(figure), verdict_badge(self._report)
        articles = (f"<article>{badge}{renderer.html(each)}</article>" for each in self._documents)
        return notebook_output("".join(articles))


def explanation_of(
    replay: Replay, inequality: int | None, part: int | None, leaf: int | None, *, check: bool
) -> Explanation:
    """Explain what the numbers name or, without any, the proofs of the whole run."""
    if not replay:
        raise ValueError("the trace has no event to explain")
    topic = _topic(replay, inequality, part, leaf)
    report = report_on(replay) if check else None
    explainer = Explainer(replay, report)
    topics = explainer.proofs() if topic is None else [topic]
    return Explanation(replay, report, list(map(explainer.document, topics)))


def report_on(replay: Replay) -> Report:
    """Return the checker's report on the events of a replay."""
    length = len(replay)
    if replay not in _REPORTS or _REPORTS[replay][0] != length:
        checker = Checker("replay")
        for seq in range(length):
            checker.feed(replay.recorded(seq), replay.line_number(seq))
        checker.close()
        _REPORTS[replay] = length, checker.report()
    return _REPORTS[replay][1]


def _topic(
    replay: Replay, inequality: int | None, part: int | None, leaf: int | None
) -> Topic | None:
    if part is None and leaf is None:
        if inequality is None:
            return None
        known = replay.state_at(-1).inequality_count
        _require(inequality, known, "inequality", "inequalities", "the trace")
        return AboutInequality(inequality)
    if inequality is not None:
        raise ValueError("an inequality belongs to no part: name either one, or a part or leaf")
    proof = replay.history.proofs.best
    if proof is None:
        raise ValueError("the trace has no parts or leaves: exact=True writes such a proof")
    if part is None and len(proof.parts) > 1:
        raise ValueError(f"the proof has {len(proof.parts):,} parts: name one with part=")
    part = 1 if part is None else part
    _require(part, len(proof.parts), "part", "parts", "the proof")
    found = proof.parts[part - 1]
    if leaf is None:
        return AboutTree(found.opened_at)
    _require(leaf, len(found.leaf_times), "leaf", "leaves", f"part {part}")
    return AboutLeaf(found.leaf_times[leaf - 1])


def _require(number: int, known: int, noun: str, plural: str, owner: str) -> None:
    if number not in range(1, known + 1):
        amount = count(known, noun, plural)
        raise ValueError(f"there is no {noun} {number!r}: {owner} has {amount}, counted from 1")
