"""The document on one cut: its inequality, why that is valid, and what it adds to a bound.

A cut of a part can serve many leaves, and each gives it a dual value of its own. So the document is
about the cut in one leaf, or else it lists all the leaves that use it.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping
from itertools import islice

from core.events import CutAdded, Exact, Label
from tracer.replay.documents.model import (
    Block,
    Document,
    Figure,
    Heading,
    Paragraph,
    Row,
    columns,
    first_rows,
)
from tracer.replay.documents.standing import assurance, named_at, refutation
from tracer.replay.documents.toll import TollSections
from tracer.replay.documents.topics import AboutBound, AboutCut, AboutLeaf, ProofPicture
from tracer.replay.explanations.cuts import kind_text, merged_nodes, minor_steps
from tracer.replay.explanations.marks import name
from tracer.replay.figures import NARROW, down, up
from tracer.replay.index.proofs import IndexedPart
from tracer.replay.queries.higher_bound import leaf_at
from tracer.replay.queries.tolls import toll_cut_at
from tracer.replay.replay import Replay
from tracer.state.improvement import Leaf
from tracer.verify.report import Report

DECISIONS = {True: "in", False: "out", None: "undecided"}
_MAX_TERMS_WRITTEN = 12
_MAX_SETS_NAMED = 16


def cut_document(
    replay: Replay, topic: AboutCut, report: Report | None, max_rows: int | None
) -> Document:
    """Return the document, or raise LookupError if there is no such cut, or the leaf lacks it."""
    cut, proof = replay.recorded(topic.seq), replay.history.proofs.at(topic.seq)
    if not isinstance(cut, CutAdded) or proof is None:
        raise LookupError(f"event {topic.seq} adds no cut")
    part = proof.part_at(topic.seq)
    number = bisect_right((part or proof).cut_times, topic.seq)
    title = f"Cut {number}" if part is None else f"Part {part.number}, cut {number}"
    named = named_at(report, topic.seq)
    picture, y = ProofPicture(topic.seq, cycle=named), cut.y
    use: list[Block]
    if topic.leaf is not None and (leaf := leaf_at(replay, topic.leaf)) is not None:
        y = {term.seq: term.y for term in leaf.terms}[topic.seq]
        title, picture = f"{title} in leaf {leaf.number}", ProofPicture(leaf.seq, number, named)
        use = [Paragraph(_worth(cut, y, f"Leaf {leaf.number}"), link=AboutLeaf(leaf.seq))]
        payments = _payments(cut, y, leaf.decisions, max_rows)
    elif part is None:
        use = [Paragraph(_worth(cut, cut.y, "The proof"), link=AboutBound(proof.started_at))]
        payments = _payments(cut, cut.y, None, max_rows)
    else:
        first = _worth(cut, cut.y, "The first")
        use = [Paragraph(f"Each leaf that uses it has a dual value of its own for it. {first}")]
        payments = _leaves(part, number, topic.seq, max_rows)
    inequality = _inequality(cut, lambda a: down(-a) if a < 0 else up(a), down(cut.rhs))
    validity: list[Block] = [
        Heading("Why every answer satisfies it"),
        *_validity(cut, part, max_rows),
    ]
    premise = f"these nodes are as a {cut.kind} cut requires"
    if (tolls := toll_cut_at(replay, topic.seq)) is not None:
        cycle = tolls.violated_cycle(named) or tolls.example
        sections = TollSections(tolls, cycle, max_rows)
        inequality = _inequality(cut, lambda a: sections.figure(abs(a)), sections.figure(cut.rhs))
        use += sections.scale(y)
        if cycle is not None and cycle.is_violated:
            validity = []
        validity += [*sections.cycle_condition(), *sections.sums()]
        premise = "every cycle meets the cycle condition"
        if part is None or topic.leaf is not None:
            payments = iter(())  # The table of coefficients already has every node.
    blocks = [
        *refutation(report),
        Paragraph(inequality, "strong"),
        Paragraph("Here x is 1 for a node that is in the answer, and 0 for one that is out of it."),
        *use,
        Figure(picture),
        *validity,
        *payments,
    ]
    if not refutation(report):
        blocks.append(assurance(report, premise))
    return Document(f"{title}: a {cut.kind} cut, stated at event {topic.seq}", blocks)


def _inequality(cut: CutAdded, size_of: Callable[[Exact], str], rhs: str) -> str:
    """Write out the first terms. `size_of` returns a coefficient without its sign."""
    text = ""
    for v, a in islice(cut.coefficients.items(), _MAX_TERMS_WRITTEN):
        factor = "" if (size := size_of(a)) == "1" else f"{size} "
        text += f" {'-' if a < 0 else '+'} {factor}x({name(v)})"
    if (rest := len(cut.coefficients) - _MAX_TERMS_WRITTEN) > 0:
        text += f" + … ({rest:,} more)"
    return f"{text.removeprefix(' +').strip() or 0} ≥ {rhs}"


def _worth(cut: CutAdded, y: Exact, user: str) -> str:
    return (
        f"{user} gives it the dual value y = {down(y)}. So it adds y × right side = {down(y)} × "
        f"{down(cut.rhs)} = {down(y * cut.rhs)} to the sum there."
    )


def _validity(cut: CutAdded, part: IndexedPart | None, max_rows: int | None) -> Iterator[Block]:
    most = len(cut.coefficients) + len(cut.dropped) if max_rows is None else _MAX_SETS_NAMED
    if steps := minor_steps(cut, most):
        yield Paragraph(
            f"It is about a minor: its nodes with {steps}. Neither merging connected nodes nor "
            "deleting edges can make a diamond in a graph that has none. So an answer also hits "
            "the minor's diamonds, where a merged set is hit if any of its members is. Each member "
            "has the coefficient of its set."
        )
    yield Paragraph(kind_text(cut.kind).proof(cut))
    nodes = part.content.opened.nodes if part else ()
    if text := merged_nodes([node for node in nodes if node and node[0] in cut.coefficients], most):
        yield Paragraph(text)


def _payments(
    cut: CutAdded, y: Exact, decisions: Mapping[Label, bool] | None, max_rows: int | None
) -> Iterator[Block]:
    rows = (
        Row((name(v), DECISIONS[(decisions or {}).get(v)], up(a, NARROW), up(a * y, NARROW)))
        for v, a in cut.coefficients.items()
    )
    header = columns("node", "decision", ">coefficient", ">pays coefficient × y")
    for table in first_rows(header, rows, len(cut.coefficients), max_rows):
        yield Heading("What its nodes pay")
        yield table if decisions else table.without("decision")


def _leaves(part: IndexedPart, number: int, seq: int, max_rows: int | None) -> Iterator[Block]:
    leaves = (step for step in part.content.tree if isinstance(step, Leaf))
    uses = [
        (position, time, y)
        for position, (time, leaf) in enumerate(zip(part.leaf_times, leaves, strict=False), 1)
        for used, y in leaf.dual_values
        if used == number and time > seq
    ]
    rows = (Row((str(position), down(y)), AboutCut(seq, time)) for position, time, y in uses)
    for table in first_rows(columns(">leaf", ">y"), rows, len(uses), max_rows):
        yield Heading("The leaves that use it")
        yield table
