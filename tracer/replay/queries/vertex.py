"""Collect what a trace says about one vertex: why it is in the answer or not, and what it paid.

A vertex *pays* its coefficient times y to each inequality, and is tight once it has paid its cost
(Section 5.1 of the paper). X is the set that the run builds, and H the shaved graph without X.
"""

from operator import attrgetter
from typing import Literal, NamedTuple, assert_never

from attrs import frozen

from core.events import Branched, CutAdded, Exact, InequalityKind, Label
from tracer.replay.index.history import NEVER
from tracer.replay.queries.witness import witness
from tracer.replay.replay import Replay
from tracer.replay.snapshot import Snapshot
from tracer.state.diamonds import Diamond
from tracer.state.improvement import Proof

Fate = Literal["kept", "dropped", "chosen", "shaved", "open", "added", "released"]
"""Where a vertex stands at the end of the trace.

kept, dropped: it joined X, and reverse delete kept or dropped it.
chosen: it is in X, and reverse delete has not visited it.
shaved: it left H without joining X.
open: it is still in H.
added: the improved answer has it, and the answer of the paper's run does not.
released: the answer of the paper's run has it, and the improved answer does not.
"""


@frozen
class VertexHistory:
    """What a trace says about one vertex. A time is an event's position, or None for never."""

    vertex: Label
    fate: Fate
    cost: Exact
    paid: Exact
    """What it paid in all to the inequalities of the paper's run."""
    paid_iterations: list[int]
    """The iterations in whose inequality it has a non-zero coefficient."""
    spliced: int | None
    """When it first became an internal vertex of a bond."""
    role_switches: list[int]
    """When it then became a branch vertex again, internal again, and so on."""
    shaved: int | None
    """When it left H without joining X."""
    joined: int | None
    """When it joined X."""
    decided: int | None
    """When reverse delete visited it."""
    exchanges: list[tuple[int, bool]]
    """When an improved answer took it in (True) or left it out (False)."""
    cuts: list[CutAdded]
    """The cuts that contain it, in the proof of the best bound."""
    node: tuple[int, Label] | None
    """When its part of that proof was opened, and the node into which it is merged there."""
    branchings: list[int]
    """When that proof branches on it."""
    witness: Diamond | None
    """A diamond that no other vertex of the answer hits."""

    @property
    def in_answer(self) -> bool:
        """Whether the vertex is in the trace's last answer."""
        return self.fate in ("kept", "chosen", "added")


def vertex_history_of(replay: Replay, vertex: str, budget: int = NEVER) -> VertexHistory:
    """Return the account of a vertex, or raise KeyError if the trace does not declare it.

    The search for a witness takes at most `budget` steps.
    """
    history, v = replay.history, Label(vertex)
    last = replay.state_at(-1)
    in_answer = last.role(v) == "chosen"
    joined = history.joined.get(v)
    decided = history.decided(v)
    in_first_answer = joined is not None and last.kept(v) is not False
    exchanges = _exchanges(replay, v, in_first_answer)
    proof = history.state.improvement.proof
    return VertexHistory(
        vertex=v,
        fate=_fate(last, v, exchanges),
        cost=history.state.costs[v],
        paid=history.payments.paid(v, last.last_raised_iteration),
        paid_iterations=history.payments.iterations_with(v, last.last_raised_iteration),
        spliced=history.spliced.get(v),
        role_switches=list(history.role_switches.get(v, ())),
        shaved=history.left.get(v),
        joined=joined,
        decided=None if decided == NEVER else decided,
        exchanges=exchanges,
        cuts=[cut for cut in proof.all_cuts() if v in cut.coefficients],
        node=_node_of(proof, v),
        branchings=_branchings_on(proof, v),
        witness=witness(replay, v, last.seq, budget) if in_answer else None,
    )


def _exchanges(replay: Replay, v: Label, in_answer: bool) -> list[tuple[int, bool]]:
    """Return when improved answers take v in or leave it out. `in_answer` is how it starts."""
    exchanges = []
    # The copy is needed because another thread may append an answer meanwhile.
    for time, answer in list(replay.history.answers):
        if (v in answer) != in_answer:
            in_answer = not in_answer
            exchanges.append((time, in_answer))
    return exchanges


def _fate(last: Snapshot, v: Label, exchanges: list[tuple[int, bool]]) -> Fate:
    # An even number of exchanges leaves the vertex where the paper's run put it.
    if len(exchanges) % 2 == 1:
        _, in_answer = exchanges[-1]
        return "added" if in_answer else "released"
    role = last.role(v)
    match role:
        case "chosen":
            return "kept" if last.kept(v) else "chosen"
        case "dropped" | "shaved":
            return role
        case "branch" | "internal":
            return "open"
        case _:
            assert_never(role)


def _node_of(proof: Proof, v: Label) -> tuple[int, Label] | None:
    for part in proof.parts:
        for node in part.opened.nodes:
            if v in node:
                return part.opened.seq, node[0]
    return None


def _branchings_on(proof: Proof, v: Label) -> list[int]:
    steps = (step for part in proof.parts for step in part.tree)
    return [step.seq for step in steps if isinstance(step, Branched) and step.vertex == v]


class Payment(NamedTuple):
    """What a vertex pays in one iteration: `paid` is `coefficient` times `y`, at event `seq`."""

    iteration: int
    seq: int
    kind: InequalityKind
    coefficient: Exact
    y: Exact
    paid: Exact


def payment_of(replay: Replay, v: Label, iteration: int) -> Payment:
    """Return what v pays to the inequality of an iteration."""
    ledger = replay.history.state.ledger
    coefficient = replay.history.payments.coefficient(iteration, v)
    y = ledger.ys[iteration - 1]
    kind = ledger.inequalities[iteration - 1].kind
    return Payment(iteration, raise_time(replay, iteration), kind, coefficient, y, coefficient * y)


def raise_time(replay: Replay, iteration: int) -> int:
    """Return when an iteration's y was raised, or else when its inequality was added."""
    history = replay.history
    return history.raised_at(iteration) or history.inequality_times[iteration - 1]


class Instalment(NamedTuple):
    """What a vertex pays, at one coefficient, to consecutive inequalities of one kind."""

    kind: InequalityKind
    first: int
    last: int
    """The iterations of the first and the last of them."""
    coefficient: Exact
    paid: Exact


def instalments_of(replay: Replay, v: Label) -> list[Instalment]:
    """Return all that v pays in the paper's run, in time linear in the events that name it."""
    last = replay.state_at(-1).inequality_count
    found = map(Instalment._make, replay.history.payments.stretches(v, last))
    return sorted(found, key=attrgetter("first"))
