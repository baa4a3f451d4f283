"""Index the proofs of improved bounds: when each of their cuts, parts and leaves was stated.

The state holds the content of a proof, but only of the latest, and without times. This index keeps
every proof, with a list of times beside each of the state's lists. A time is an event's position.
"""

from array import array
from bisect import bisect_right
from collections.abc import MutableSequence
from operator import attrgetter
from typing import assert_never

from attrs import define, field

from core import events
from tracer.state.improvement import Improvement, PartProof, Proof

ProofEvent = events.CutAdded | events.InequalitiesReused | events.TreeEvent | events.BoundImproved


def _times() -> MutableSequence[int]:
    return array("Q")


@define(eq=False)
class IndexedPart:
    """A part of a proof. Parts, and the cuts and leaves of each, are numbered from 1."""

    number: int
    opened_at: int
    content: PartProof
    cut_times: MutableSequence[int] = field(factory=_times)
    step_times: MutableSequence[int] = field(factory=_times)
    """The time of each branching and leaf of `content.tree`."""
    leaf_times: MutableSequence[int] = field(factory=_times)


@define(eq=False)
class IndexedProof:
    """The proof of one improved bound."""

    started_at: int
    content: Proof
    cut_times: MutableSequence[int] = field(factory=_times)
    """The time of each cut that belongs to no part."""
    parts: list[IndexedPart] = field(factory=list)
    closed_at: int | None = None

    def part_at(self, seq: int) -> IndexedPart | None:
        """Return the part that an event of this proof belongs to, or None."""
        count = bisect_right(self.parts, seq, key=attrgetter("opened_at"))
        return self.parts[count - 1] if count and seq != self.closed_at else None


class ProofIndex:
    """The proofs of a trace, in order. Only the last can lack the event that closes it."""

    def __init__(self, improvement: Improvement) -> None:
        self._improvement = improvement
        self._proofs: list[IndexedProof] = []

    def append(self, now: int, event: ProofEvent) -> None:
        """Record the event at the time `now`. The state has just applied it."""
        if not self._proofs or self._proofs[-1].closed_at is not None:
            closes = isinstance(event, events.BoundImproved)
            content = self._improvement.proof if closes else self._improvement.pending
            self._proofs.append(IndexedProof(now, content))
        proof = self._proofs[-1]
        part = proof.parts[-1] if proof.parts else None
        match event:
            case events.CutAdded():
                (part or proof).cut_times.append(now)
            case events.Branched():
                if part is not None:
                    part.step_times.append(now)
            case events.LeafClosed():
                if part is not None:
                    part.step_times.append(now)
                    part.leaf_times.append(now)
            case events.PartOpened():
                proof.parts.append(IndexedPart(len(proof.parts) + 1, now, proof.content.parts[-1]))
            case events.BoundImproved():
                proof.closed_at = now
            case events.InequalitiesReused():
                pass
            case _:
                assert_never(event)

    def at(self, seq: int) -> IndexedProof | None:
        """Return the proof that is being stated at this time, or None."""
        count = bisect_right(self._proofs, seq, key=attrgetter("started_at"))
        if not count:
            return None
        proof = self._proofs[count - 1]
        return proof if proof.closed_at is None or seq <= proof.closed_at else None

    @property
    def best(self) -> IndexedProof | None:
        """The proof of the trace's last bound or, if no proof is complete, the unfinished one."""
        complete = (proof for proof in reversed(self._proofs) if proof.closed_at is not None)
        return next(complete, self._proofs[0] if self._proofs else None)
