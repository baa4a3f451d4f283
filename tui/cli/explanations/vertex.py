"""The JSON of `explain --vertex`: why a vertex is in the answer or out of it.

In each iteration a vertex pays its coefficient times the dual value y. It is tight, and joins the
chosen set, once it has paid its whole cost.
"""

from tracer.replay.queries.vertex import VertexHistory, payment_of
from tracer.replay.replay import Replay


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
        for iteration, seq, kind, coefficient, y, paid in (
            payment_of(replay, account.vertex, each) for each in account.paid_iterations
        )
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
