"""Explains why a vertex is or is not in the answer.

In each iteration a vertex pays its coefficient times the dual value y. It is tight, and joins the
chosen set, once it has paid its whole cost.
"""

from collections.abc import Iterator

from tracer.log import text
from tracer.log.numbers import brief
from tracer.replay.explanations.vertex import milestones, outcome_paragraph
from tracer.replay.queries.vertex import Payment, VertexHistory, payment_of
from tracer.replay.replay import Replay
from tui.cli.explanations.tables import paragraph, truncated_listing


def _payments(replay: Replay, account: VertexHistory) -> Iterator[Payment]:
    return (payment_of(replay, account.vertex, iteration) for iteration in account.paid_iterations)


def as_lines(replay: Replay, account: VertexHistory, max_rows: int | None) -> list[str]:
    """Return the explanation as text: the outcome, the payments, the events and a witness."""
    payments = (
        (iteration, seq, kind, brief(coefficient), brief(y), brief(paid))
        for iteration, seq, kind, coefficient, y, paid in _payments(replay, account)
    )
    events = milestones(account)
    lines = paragraph(outcome_paragraph(account))
    columns = "iteration", "seq", "kind", "coefficient", "y", "paid"
    lines += truncated_listing(columns, payments, len(account.paid_iterations), max_rows)
    lines += truncated_listing(("seq", "what happened"), events, len(events), max_rows)
    if account.witness is not None:
        lines += ["", f"The three paths of a diamond that only {text.label(account.vertex)} hits:"]
        lines += ["  " + " - ".join(map(text.label, path)) for path in account.witness.paths]
    return lines


def as_json(replay: Replay, account: VertexHistory) -> dict[str, object]:
    """Return the explanation as JSON fields."""
    part_at, node = account.node or (None, None)
    witness = None
    if account.witness is not None:
        witness = {"vertices": account.witness.vertices, "paths": account.witness.paths}
    payments = [
        {
            "iteration": iteration,
            "seq": seq,
            "kind": kind,
            "coefficient": str(coefficient),
            "y": str(y),
            "paid": str(paid),
        }
        for iteration, seq, kind, coefficient, y, paid in _payments(replay, account)
    ]
    return {
        "vertex": account.vertex,
        "in_answer": account.in_answer,
        "fate": account.fate,
        "cost": str(account.cost),
        "paid": str(account.paid),
        "payments": payments,
        "spliced_at": account.spliced,
        "shaved_at": account.shaved,
        "tight_at": account.joined,
        "decided_at": account.decided,
        "exchanges": [{"seq": seq, "in_answer": inside} for seq, inside in account.exchanges],
        "cuts": [
            {
                "seq": cut.seq,
                "kind": cut.kind,
                "paid": str(cut.coefficients[account.vertex] * cut.y),
            }
            for cut in account.cuts
        ],
        "part_at": part_at,
        "node": node,
        "split_at": account.branchings,
        "witness": witness,
    }
