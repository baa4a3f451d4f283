"""The vertices of the answer as bars of their costs, split by the inequalities that they paid."""

from collections.abc import Sequence
from heapq import nlargest
from typing import NamedTuple

from core.events import Exact, Label
from tracer.replay.documents.model import Bar, Bars, Segment, summary_size
from tracer.replay.documents.topics import AboutVertex
from tracer.replay.explanations.marks import name
from tracer.replay.figures import up
from tracer.replay.queries.vertex import instalments_of, payment_of
from tracer.replay.replay import Replay
from tracer.state.ledger import ZERO

_MAX_SEGMENTS = 6


class _Portion(NamedTuple):
    amount: Exact
    source: str
    iteration: int | None = None


def payment_bars(replay: Replay, answer: Sequence[Label], max_rows: int | None) -> Bars:
    """Return a bar for each vertex or, if they are too many, for the most costly ones."""
    costs = replay.history.state.costs
    shown = nlargest(summary_size(len(answer), max_rows), answer, key=costs.__getitem__)
    portions = {v: _portions(replay, v) for v in shown}
    # In a faulty trace, payments can be negative or add up to more than the cost.
    lengths = (sum((max(each.amount, ZERO) for each in portions[v]), ZERO) for v in shown)
    longest = max(lengths, default=ZERO) or 1
    bars = []
    for v in shown:
        segments = [
            Segment(f"{up(amount)} ({source})", float(max(amount, ZERO) / longest), iteration)
            for amount, source, iteration in portions[v]
        ]
        text = " + ".join(segment.text for segment in segments) or "nothing to pay"
        bars.append(Bar(name(v), up(costs[v]), segments, text, AboutVertex(v)))
    total = sum(map(costs.__getitem__, answer), ZERO)
    footer = [("sum", up(total))] if len(answer) != 1 else []
    if omitted := len(answer) - len(shown):
        rest = total - sum(map(costs.__getitem__, shown), ZERO)
        footer.insert(0, (f"other {omitted:,}", up(rest)))
    return Bars(("vertex", "cost", "paid (to inequality)"), bars, footer, omitted)


def _portions(replay: Replay, v: Label) -> list[_Portion]:
    """Split the cost of a vertex: by inequality if it paid few, and else by runs of them."""
    instalments = instalments_of(replay, v)
    if sum(each.last - each.first + 1 for each in instalments) <= _MAX_SEGMENTS:
        iterations = replay.history.payments.iterations_with(
            v, replay.state_at(-1).inequality_count
        )
        portions = [_Portion(payment_of(replay, v, i).paid, f"#{i}", i) for i in iterations]
    else:
        portions = [
            _Portion(paid, f"#{first}", first)
            if first == last
            else _Portion(paid, f"#{first}..{last}")
            for _, first, last, _, paid in instalments
        ]
    portions = [portion for portion in portions if portion.amount]
    paid = _total(portions)
    if len(portions) > _MAX_SEGMENTS:
        largest = set(nlargest(_MAX_SEGMENTS - 1, portions, key=lambda portion: portion.amount))
        portions = [portion for portion in portions if portion in largest]
        portions.append(_Portion(paid - _total(portions), "others"))
    if unpaid := replay.history.state.costs[v] - paid:
        portions.append(_Portion(unpaid, "UNPAID" if unpaid > 0 else "OVERPAID"))
    return portions


def _total(portions: list[_Portion]) -> Exact:
    return sum((portion.amount for portion in portions), ZERO)
