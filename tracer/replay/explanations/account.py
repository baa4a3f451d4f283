"""Why a vertex is in or out of the answer, in words."""

from tracer.log.numbers import brief
from tracer.log.text import count
from tracer.replay.explanations.marks import name, names
from tracer.replay.queries.vertex import Account


def verdict(account: Account) -> str:
    cost, paid = brief(account.cost), brief(account.paid)
    inequalities = count(len(account.charging), "inequality", "inequalities")
    payment = f"It paid {paid} of its cost of {cost}, to {inequalities}."
    if not account.charging:
        payment = f"It costs {cost}, and is in no inequality."
    if account.cuts:
        payment += " The proof of the higher bound starts again from its full cost."
    outcome = {
        "kept": "is in the answer: it joined X, and reverse delete kept it",
        "chosen": "is in X, and reverse delete has not visited it",
        "dropped": "is out of the answer: it joined X, but reverse delete found it needless",
        "shaved": "is out of the answer: it was shaved off, since no diamond was left through it",
        "open": "is still in H where the trace ends",
        "added": "is in the answer: the paper's run left it out, and the local search took it in",
        "released": "is out of the answer: the paper's run chose it, but a cheaper answer lacks it",
    }
    return f"{name(account.vertex)} {outcome[account.fate]}. {payment}"


def milestones(account: Account) -> list[tuple[int, str]]:
    """What happened to the vertex, beside its payments, and when."""
    decision = (
        "kept by reverse delete"
        if account.fate in ("kept", "released")
        else "dropped by reverse delete"
    )
    alone = (
        account.witness and f"it alone hits the diamond on {names(account.witness.vertices, 12)}"
    )
    if alone and account.fate == "kept" and not account.exchanges:
        decision = f"kept: {alone}"
    happenings = [
        (account.spliced, "spliced into a bond"),
        *(
            (seq, "spliced into a bond again" if turn % 2 else "a branch vertex again")
            for turn, seq in enumerate(account.turned)
        ),
        (account.shaved, "shaved off"),
        (account.joined, "tight: joins X" if account.paid == account.cost else "joins X"),
        (account.decided, decision),
        *(
            (seq, f"{'taken into' if inside else 'left out of'} a cheaper answer")
            for seq, inside in account.exchanges
        ),
        *(
            (
                cut.seq,
                f"pays {brief(cut.coefficients[account.vertex] * cut.y)} "
                f"to a {cut.kind} row of the higher bound",
            )
            for cut in account.cuts
        ),
        *((seq, "a case is split on it") for seq in account.splits),
    ]
    if account.node is not None:
        seq, node = account.node
        merged = f", merged with {name(node)}" * (node != account.vertex)
        happenings.append((seq, f"in a part that gets a bound of its own{merged}"))
    return sorted((seq, text) for seq, text in happenings if seq is not None)
