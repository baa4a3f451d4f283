"""The document on an improved bound: the inequalities and the parts that add up to it."""

from collections.abc import Iterator
from heapq import nlargest
from itertools import islice

from core.events import Exact
from tracer.log.text import count
from tracer.replay.documents.model import (
    Block,
    Document,
    Heading,
    Paragraph,
    Row,
    Table,
    columns,
    sum_footer,
    summary_size,
)
from tracer.replay.documents.standing import assurance, is_verified, refutation
from tracer.replay.documents.terms import dual_value_table
from tracer.replay.documents.topics import AboutTree, ProofPicture
from tracer.replay.documents.tree import TREE_RULE, tree_table
from tracer.replay.explanations.cuts import merged_nodes
from tracer.replay.explanations.marks import names
from tracer.replay.explanations.optimality import OPTIMAL
from tracer.replay.figures import down, up, with_decimal
from tracer.replay.queries.higher_bound import BoundSum, total_of
from tracer.replay.queries.trees import Tree
from tracer.replay.replay import Replay
from tracer.state.ledger import ZERO
from tracer.verify.report import Report

_PREMISES = (
    "every cut is valid, and that whatever a vertex or a node pays above its cost is subtracted"
)
_MAX_TREES_SHOWN = 3


def bound_document(
    replay: Replay, bound: BoundSum, report: Report | None, max_rows: int | None
) -> Document:
    """Return the sum that gives an improved bound, each of its terms, and the first few trees."""
    trees = [Tree(part) for part in bound.proof.parts]
    covered = all(tree.bound is not None for tree in trees)
    refuted = refutation(report)
    sound = bound.adds_up and covered and not refuted
    blocks: list[Block] = [*refuted, Paragraph(_introduction(bound))]
    if len((table := _sum_table(bound)).rows) + len(table.footer) > 1:
        blocks.append(table)
    if not covered:
        blocks.append(Paragraph("The leaves of a part do not cover all its answers.", "bad"))
    if sound:
        blocks.append(_conclusion(replay, bound, report))
    if bound.reused:
        blocks.append(Heading("The run's own inequalities, with new dual values"))
        blocks.append(dual_value_table(bound.reused, max_rows))
    if bound.cuts:
        blocks.append(Heading("The cuts outside the parts" if trees else "The cuts"))
        blocks.append(dual_value_table(bound.cuts, max_rows, bound.proof.content.cuts))
    if trees:
        blocks += _parts(replay, bound, trees, max_rows)
    if sound:
        blocks.append(assurance(report, _PREMISES))
    return Document(_title(bound, Exact(replay.state_at(-1).cost), sound=sound), blocks)


def _title(bound: BoundSum, cost: Exact, *, sound: bool) -> str:
    if bound.claimed is None:
        return "The proof of a higher bound is unfinished, and proves nothing yet"
    if not sound:
        return f"This trace does NOT prove its lower bound {down(bound.claimed)}"
    if cost == bound.claimed:
        return f"Why the answer is optimal: no answer costs less than {down(cost)}"
    return f"Why no answer costs less than {down(bound.claimed)}"


def _introduction(bound: BoundSum) -> str:
    sentences = ["This proof starts again from the full costs, and is not in the paper."]
    outside = bound.reused or bound.cuts
    if outside:
        sentences.append(
            "It gives a dual value y to inequalities that every answer satisfies: the run's own, "
            "and new ones, called cuts. Each vertex pays its coefficient times y, out of its "
            "cost, so every answer costs at least the sum of y × right side."
        )
    if bound.proof.parts:
        sentences.append(
            "A part is a portion of the graph that gets a bound of its own"
            f"{', at the costs that are then left unpaid' if outside else ''}. Parts share no "
            "vertex, so their bounds add up."
        )
    return " ".join(sentences)


def _sum_table(bound: BoundSum) -> Table:
    terms: list[tuple[str, Exact]] = []
    if bound.reused:
        terms.append((f"{len(bound.reused):,} of the run's inequalities", total_of(bound.reused)))
    if bound.cuts:
        terms.append((count(len(bound.cuts), "cut"), total_of(bound.cuts)))
    if bound.upper:
        terms.append((f"less what {names(bound.upper)} paid above the cost", -bound.refund))
    if bound.part_bounds:
        terms.append((count(len(bound.part_bounds), "part"), sum(bound.part_bounds, ZERO)))
    rows = [Row((text, down(value))) for text, value in terms]
    footer = sum_footer(rows, "sum", down(bound.total))
    if bound.claimed is not None and bound.claimed != bound.total:
        if bound.is_rounded:
            text = "rounded up, since every cost is a whole number"
            footer.append(Row((text, down(bound.claimed)), tone="strong"))
        else:
            footer.append(Row(("but the trace CLAIMS", down(bound.claimed)), tone="bad"))
    return Table(columns("", ">"), rows, footer)


def _conclusion(replay: Replay, bound: BoundSum, report: Report | None) -> Paragraph:
    cost, claimed = replay.state_at(-1).cost, bound.claimed or ZERO
    if cost == claimed and is_verified(report):
        return Paragraph(f"The answer costs {up(cost)} too, so it is {OPTIMAL}.", "good")
    if cost == claimed:
        return Paragraph(f"The answer costs {up(cost)} too, so by this claim it is optimal.")
    if not 0 < claimed < cost:
        return Paragraph(f"The answer costs {up(cost)}.")
    return Paragraph(
        f"The answer costs {up(cost)}, so it is not proved to be optimal. Its ratio to this bound "
        f"is {with_decimal(Exact(cost) / claimed)}."
    )


def _parts(
    replay: Replay, bound: BoundSum, trees: list[Tree], max_rows: int | None
) -> Iterator[Block]:
    parts, bounds = bound.proof.parts, bound.part_bounds
    size = summary_size(len(parts), max_rows)
    shown = sorted(nlargest(size, range(len(parts)), key=bounds.__getitem__))
    rows = []
    for i in shown:
        part = parts[i]
        nodes = [node[0] for node in part.content.opened.nodes if node]
        vertices = [v for node in part.content.opened.nodes for v in node]
        sizes = (f"{len(each):,}" for each in (vertices, nodes, part.cut_times, part.leaf_times))
        rows.append(
            Row(
                (str(part.number), names(vertices, 4), *sizes, down(bounds[i])),
                AboutTree(part.opened_at),
                "plain" if trees[i].bound is not None else "bad",
                picture=ProofPicture(part.opened_at),
            )
        )
    total = sum(bounds, ZERO)
    if omitted := len(parts) - len(shown):
        rest = total - sum((bounds[i] for i in shown), ZERO)
        rows.append(Row(("", f"the other {omitted:,}", "", "", "", "", down(rest))))
    footer = sum_footer(rows, "", "sum", "", "", "", "", down(total))
    header = columns(">part", "on", ">vertices", ">nodes", ">cuts", ">leaves", ">bound")
    yield Heading("The parts")
    yield Table(header, rows, footer, omitted, accounts_for_omitted=True)
    nodes_of_all = [node for part in parts for node in part.content.opened.nodes]
    sentences = [merged_nodes(nodes_of_all)]
    in_parts = {v for node in nodes_of_all for v in node}
    if outside := [v for v in replay.history.labels if v not in in_parts]:
        sentences.append(f"In no part, which cannot raise the bound: {names(outside)}.")
    if text := " ".join(sentences).strip():
        yield Paragraph(text)
    yield Paragraph(TREE_RULE)
    branching_first = sorted(shown, key=lambda i: len(parts[i].leaf_times) == 1)
    for i in sorted(islice(branching_first, None if max_rows is None else _MAX_TREES_SHOWN)):
        if subproblems := trees[i].subproblems:
            rows_allowed = summary_size(len(subproblems), max_rows)
            yield Heading(f"The tree of part {parts[i].number}")
            yield tree_table(replay, parts[i], subproblems[0], rows_allowed)
