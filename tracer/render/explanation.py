"""`Explanation`: what `tracer.explain` returns. It is text at a prompt, and HTML in a notebook."""

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from attrs import frozen

from tracer.render.drawing.scene_builder import SceneBuilder
from tracer.render.pages.documents import DocumentRenderer
from tracer.render.pages.figures import Figures
from tracer.render.pages.markup import verdict_badge
from tracer.render.pages.page import notebook_output
from tracer.render.pages.proofs import LIMITS, SEARCH_BUDGET
from tracer.replay.documents.explainer import Explainer
from tracer.replay.documents.lookup import Lookup
from tracer.replay.documents.model import Document
from tracer.replay.documents.text import text_lines
from tracer.replay.documents.topics import AboutInequality, AboutLeaf, AboutTree, Picture, Topic
from tracer.replay.explanations.marks import plain
from tracer.replay.replay import Replay
from tracer.verify.report import Report
from tracer.verify.trace.checker import Checker

_TEXT_WIDTH = 100
_LOOKUP = Lookup(ValueError, exact_option="exact=True", part_option="part=")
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
    replay: Replay,
    inequality: int | None,
    part: int | None,
    leaf: int | None,
    cut: int | None,
    *,
    check: bool,
) -> Explanation:
    """Explain what the numbers name or, without any, the proofs of the whole run."""
    if not replay:
        raise ValueError("the trace has no event to explain")
    topic = _topic(replay, inequality, part, leaf, cut)
    report = report_on(replay) if check else None
    explainer = Explainer(replay, report)
    topics = [*explainer.proofs(), *explainer.refused_cuts()] if topic is None else [topic]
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
    replay: Replay, inequality: int | None, part: int | None, leaf: int | None, cut: int | None
) -> Topic | None:
    if cut is not None and leaf is None:
        raise ValueError("a cut has a dual value only in a leaf: name one with leaf=")
    if part is None and leaf is None:
        if inequality is None:
            return None
        _LOOKUP.require_inequality(replay, inequality)
        return AboutInequality(inequality)
    if inequality is not None:
        raise ValueError("an inequality belongs to no part: name either one, or a part or leaf")
    if leaf is None:
        return AboutTree(_LOOKUP.find_part(replay, part)[1].opened_at)
    found = _LOOKUP.find_leaf(replay, part, leaf)
    return AboutLeaf(found.seq) if cut is None else _LOOKUP.find_cut(found, cut)
