"""Why a vertex is in or out of the answer."""

from collections.abc import Iterator

from tracer.log import text
from tracer.log.numbers import brief
from tracer.replay.explanations.account import milestones, verdict
from tracer.replay.queries.vertex import Account, Charge, charge_of
from tracer.replay.replay import Replay
from tui.cli.explanations.tables import listing, paragraph


def _payments(replay: Replay, account: Account) -> Iterator[Charge]:
    return (charge_of(replay, account.vertex, iteration) for iteration in account.charging)


def as_lines(replay: Replay, account: Account, most: int | None) -> list[str]:
    rows = ((*row[:3], *map(brief, row[3:])) for row in _payments(replay, account))
    happenings = milestones(account)
    lines = paragraph(verdict(account))
    lines += listing(
        ("iteration", "seq", "kind", "coefficient", "y", "paid"), rows, len(account.charging), most
    )
    lines += listing(("seq", "what happened"), happenings, len(happenings), most)
    if account.witness is not None:
        lines += ["", f"The three paths of a diamond that only {text.label(account.vertex)} hits:"]
        lines += ["  " + " - ".join(map(text.label, path)) for path in account.witness.paths]
    return lines


def as_json(replay: Replay, account: Account) -> dict[str, object]:
    payments = [
        {
            "iteration": i,
            "seq": seq,
            "kind": kind,
            "coefficient": str(a),
            "y": str(y),
            "paid": str(paid),
        }
        for i, seq, kind, a, y, paid in _payments(replay, account)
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
        "part_at": account.node and account.node[0],
        "node": account.node and account.node[1],
        "split_at": account.splits,
        "witness": account.witness
        and {"vertices": account.witness.vertices, "paths": account.witness.paths},
    }
