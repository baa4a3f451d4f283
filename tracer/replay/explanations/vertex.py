"""Say in words why a vertex is in or out of the answer, from the facts in its `VertexHistory`."""

from typing import assert_never

from tracer.log.text import count
from tracer.replay.explanations.marks import name, names
from tracer.replay.figures import up
from tracer.replay.queries.vertex import Fate, VertexHistory

_MAX_WITNESS_NAMES = 12


def outcome_paragraph(account: VertexHistory) -> str:
    """Return a short paragraph on whether the vertex is in the answer, and what it has paid."""
    cost = up(account.cost)
    if account.paid_iterations:
        inequalities = count(len(account.paid_iterations), "inequality", "inequalities")
        payment = f"It paid {up(account.paid)} of its cost of {cost}, to {inequalities}."
    else:
        payment = f"It costs {cost}, and is in no inequality."
    if account.cuts:
        payment += " The proof of the higher bound starts again from its full cost."
    return f"{name(account.vertex)} {_outcome(account.fate)}. {payment}"


def milestones(account: VertexHistory) -> list[tuple[int, str]]:
    """Return (seq, phrase) for all that happened to the vertex, but for its payments in the run."""
    return sorted([*_during_the_run(account), *_during_the_improvement(account)])


def _outcome(fate: Fate) -> str:
    match fate:
        case "kept":
            return "is in the answer: it joined X, and reverse delete found it needed"
        case "chosen":
            return "is in X, and reverse delete has not visited it"
        case "dropped":
            return "is out of the answer: it joined X, but reverse delete found it needless"
        case "shaved":
            return "is out of the answer: it was shaved off, since no diamond was left through it"
        case "open":
            return "is still in H where the trace ends"
        case "added":
            return "is in the answer: the paper's run left it out, and the local search took it in"
        case "released":
            return "is out of the answer: the paper's run chose it, but a cheaper answer lacks it"
        case _:
            assert_never(fate)


def _during_the_run(account: VertexHistory) -> list[tuple[int, str]]:
    found = []
    if account.spliced is not None:
        found.append((account.spliced, "spliced into a bond"))
    for i, seq in enumerate(account.role_switches):
        found.append((seq, "spliced into a bond again" if i % 2 else "a branch vertex again"))
    if account.shaved is not None:
        found.append((account.shaved, "shaved off"))
    if account.joined is not None:
        tight = account.paid == account.cost
        found.append((account.joined, "tight: joins X" if tight else "joins X"))
    if account.decided is not None:
        found.append((account.decided, _decision(account)))
    return found


def _decision(account: VertexHistory) -> str:
    # The witness is for the final answer, so it explains reverse delete only if that still stands.
    if account.witness and account.fate == "kept" and not account.exchanges:
        diamond = names(account.witness.vertices, _MAX_WITNESS_NAMES)
        return f"in the answer: it alone hits the diamond on {diamond}"
    if account.fate in ("kept", "released"):
        return "reverse delete leaves it in the answer"
    return "reverse delete takes it out of the answer"


def _during_the_improvement(account: VertexHistory) -> list[tuple[int, str]]:
    found = []
    for seq, in_answer in account.exchanges:
        found.append((seq, f"{'taken into' if in_answer else 'left out of'} a cheaper answer"))
    for cut in account.cuts:
        paid = up(cut.coefficients[account.vertex] * cut.y)
        found.append((cut.seq, f"pays {paid} to a {cut.kind} cut of the higher bound"))
    for seq in account.branchings:
        found.append((seq, "the search branches on it"))
    if account.node is not None:
        seq, node = account.node
        phrase = "in a part that gets a bound of its own"
        if node != account.vertex:
            phrase += f", merged with {name(node)}"
        found.append((seq, phrase))
    return found
