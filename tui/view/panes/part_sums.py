"""What the Costs pane shows inside a part of an improved bound's proof.

That proof starts again from the full costs, so the residual costs of the paper's run play no role.
"""

from typing import NamedTuple

from core.events import Label
from tracer.replay.explanations.marks import name
from tracer.replay.figures import NARROW, down, up
from tracer.replay.queries.higher_bound import LeafSum, costs_of_nodes, leaf_at, part_at
from tracer.replay.replay import Replay


class SumRow(NamedTuple):
    """A line of a sum: a text with marked labels, a figure, and the node or event it is about."""

    text: str
    figure: str
    subject: Label | int | None = None


class PartSum(NamedTuple):
    """A title, the rows that head the list with its total, and the terms."""

    title: str
    totals: list[SumRow]
    terms: list[SumRow]


def part_sum(replay: Replay, seq: int) -> PartSum | None:
    """Return the sum of a leaf, or elsewhere in a part the costs of its nodes, or else None."""
    if (leaf := leaf_at(replay, seq)) is not None:
        return _leaf_sum(leaf)
    if (place := part_at(replay, seq)) is None:
        return None
    costs = costs_of_nodes(replay, *place)
    rows = [SumRow(f"node {name(v)}", down(cost, NARROW), v) for v, cost in costs.items()]
    return PartSum(f"Costs in part {place[1].number}", [], rows)


def _leaf_sum(leaf: LeafSum) -> PartSum:
    terms = [
        SumRow(
            f"cut {term.number}: y {down(term.y, NARROW)} × {down(term.rhs, NARROW)}",
            down(term.value, NARROW),
            term.seq,
        )
        for term in leaf.terms
    ]
    terms += [
        SumRow(
            f"{name(share.node)}: cost {down(share.cost, NARROW)} - paid {up(share.paid, NARROW)}",
            down(share.value, NARROW),
            share.node,
        )
        for share in (*leaf.in_answer, *leaf.overpaid)
    ]
    totals = [SumRow("sum of the lines below", down(leaf.total))]
    if leaf.is_rounded:
        totals.append(SumRow("rounded up", down(leaf.claimed)))
    elif leaf.claimed != leaf.total:
        totals.append(SumRow("but the trace CLAIMS", down(leaf.claimed)))
    return PartSum(f"The bound of leaf {leaf.number}", totals, terms)
