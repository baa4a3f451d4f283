"""Why a vertex is in the answer, or out of it."""

from bisect import bisect_left
from typing import Literal, NamedTuple

from attrs import frozen

from core.events import Branched, CutAdded, Exact, InequalityKind, Label
from tracer.replay.index.history import NEVER
from tracer.replay.queries.witness import witness
from tracer.replay.replay import Replay
from tracer.state.diamonds import Diamond

Fate = Literal["kept", "dropped", "chosen", "shaved", "open", "added", "released"]
"""`chosen` is in X with no decision of reverse delete; `open` is still in H where a trace ends.
`added` and `released` are where an improved answer differs from that of the paper's run."""


@frozen
class Account:
    """What the whole trace says of one vertex. A time is None if the thing never happens."""

    vertex: Label
    fate: Fate
    cost: Exact
    paid: Exact
    charging: list[int]
    """The iterations whose inequality has the vertex."""
    spliced: int | None
    turned: list[int]
    """When it then became a branch vertex again, internal again, and so on."""
    shaved: int | None
    joined: int | None
    decided: int | None
    exchanges: list[tuple[int, bool]]
    """When an improved answer takes the vertex in (True) or leaves it out."""
    cuts: list[CutAdded]
    """The rows with the vertex in the proof of the best bound."""
    node: tuple[int, Label] | None
    """When its part of that proof is opened, and the vertex that names its node there."""
    splits: list[int]
    """When that proof splits a case on it."""
    witness: Diamond | None
    """A diamond that no other vertex of the answer hits."""

    @property
    def in_answer(self) -> bool:
        return self.fate in ("kept", "chosen", "added")


def account_of(replay: Replay, vertex: str, budget: int = NEVER) -> Account:
    """Raises KeyError for an unknown vertex. `budget` bounds the search for a witness."""
    index, v, last = replay.history, Label(vertex), replay.state_at(-1)
    role = last.role(v)
    fates: dict[str, Fate] = {"chosen": "chosen", "dropped": "dropped", "shaved": "shaved"}
    joined, left = index.joined.get(v), index.left.get(v)
    inside = at_first = joined is not None and last.kept(v) is not False
    exchanges = []
    for time, answer in list(index.answers):
        if (v in answer) != inside:
            exchanges.append((time, inside := not inside))
    fate = "kept" if role == "chosen" and last.kept(v) else fates.get(role, "open")
    if inside != at_first:
        fate = "added" if inside else "released"
    proof = index.state.improvement.proof
    return Account(
        v,
        fate,
        index.state.costs[v],
        index.payments.paid(v, last.raises),
        index.payments.charging(v, last.raises),
        index.spliced.get(v),
        list(index.turned.get(v, ())),
        left,
        joined,
        None if index.decided(v) == NEVER else index.decided(v),
        exchanges,
        [cut for cut in proof.all_cuts() if v in cut.coefficients],
        next(((p.opened.seq, n[0]) for p in proof.parts for n in p.opened.nodes if v in n), None),
        [s.seq for p in proof.parts for s in p.tree if isinstance(s, Branched) and s.vertex == v],
        witness(replay, v, last.seq, budget) if role == "chosen" else None,
    )


class Charge(NamedTuple):
    """What a vertex pays in one iteration, and when."""

    iteration: int
    seq: int
    kind: InequalityKind
    coefficient: Exact
    y: Exact
    paid: Exact


def charge_of(replay: Replay, v: Label, iteration: int) -> Charge:
    index, ledger = replay.history, replay.history.state.ledger
    a, y = index.payments.coefficient(iteration, v), ledger.ys[iteration - 1]
    kind = ledger.inequalities[iteration - 1].kind
    return Charge(iteration, raise_time(replay, iteration), kind, a, y, a * y)


def raise_time(replay: Replay, iteration: int) -> int:
    """When the y of this iteration was raised; failing that, when its inequality was added."""
    index = replay.history
    position = bisect_left(index.raised, iteration, hi=len(index.raise_times))
    if position < len(index.raise_times) and index.raised[position] == iteration:
        return index.raise_times[position]
    return index.inequality_times[iteration - 1]
