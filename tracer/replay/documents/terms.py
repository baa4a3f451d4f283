"""A table of cuts or inequalities with their dual values, and the sum of y times the right side."""

from collections.abc import Sequence
from heapq import nlargest
from operator import attrgetter

from core.events import CutAdded
from tracer.replay.documents.model import Row, Table, columns, sum_footer, summary_size
from tracer.replay.documents.topics import AboutCut, AboutEvent, ProofPicture, Topic
from tracer.replay.explanations.cuts import minor_steps
from tracer.replay.explanations.marks import abridged, name
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.higher_bound import Term, total_of

_MAX_VERTICES_NAMED = 16
"""A cut can span a whole part, so a table of limited length names only this many vertices."""


def dual_value_table(
    terms: list[Term],
    max_rows: int | None,
    cuts: Sequence[CutAdded] | None = None,
    leaf_seq: int | None = None,
) -> Table:
    """List the terms or, if they are too many, the largest and then the sum of the others.

    If the terms are cuts, their numbers count in `cuts`. `leaf_seq` is the leaf that uses them.
    """
    size = summary_size(len(terms), max_rows)
    shown = sorted(nlargest(size, terms, key=attrgetter("value")))
    rows = []
    for term in shown:
        vertices, picture = "", None
        link: Topic = AboutEvent(term.seq)
        if cuts is not None:
            vertices = _coefficients(cuts[term.number - 1], whole=max_rows is None)
            picture = ProofPicture(leaf_seq, term.number) if leaf_seq else ProofPicture(term.seq)
            link = AboutCut(term.seq, leaf_seq)
        figures = (down(number, NARROW) for number in (term.y, term.rhs, term.value))
        cells = str(term.number), str(term.seq), term.kind, vertices, *figures
        rows.append(Row(cells, link, "bad" if term.y < 0 else "plain", 0, picture))
    total = total_of(terms)
    if omitted := len(terms) - len(shown):
        rows.append(Row(("", "", f"other {omitted:,}", "", "", "", down(total - total_of(shown)))))
    footer = sum_footer(rows, "", "", "sum", "", "", "", down(total))
    number, on = (">#", "") if cuts is None else (">cut", "on (×coefficient, if not 1)")
    header = columns(number, ">event", "kind", on, ">y", ">right", ">y × right")
    return Table(header, rows, footer, omitted, accounts_for_omitted=True)


def _coefficients(cut: CutAdded, *, whole: bool) -> str:
    size = len(cut.coefficients)
    if cut.kind == "toll" and size > _MAX_VERTICES_NAMED and not whole:
        return f"{size:,} nodes, with levels and tolls"
    items = (name(v) if a == 1 else f"{name(v)}(×{up(a)})" for v, a in cut.coefficients.items())
    text = abridged(items, size, size if whole else _MAX_VERTICES_NAMED)
    steps = minor_steps(cut, size + len(cut.dropped)) if whole else minor_steps(cut, 2)
    return f"{text}, with {steps}" if steps else text
