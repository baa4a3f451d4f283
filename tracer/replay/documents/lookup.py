"""Find the inequality, part, leaf or cut that a user names by number, or say why there is none."""

from typing import NamedTuple

from tracer.log.text import count
from tracer.replay.documents.topics import AboutCut
from tracer.replay.index.proofs import IndexedPart, IndexedProof
from tracer.replay.queries.higher_bound import LeafSum
from tracer.replay.replay import Replay


class Lookup(NamedTuple):
    """Looks numbers up, and words its errors for one interface."""

    error: type[Exception]
    exact_option: str
    """How the user asks for a proof of the optimum."""
    part_option: str
    """How the user names a part."""

    def require_inequality(self, replay: Replay, iteration: int) -> None:
        """Raise unless the trace has the inequality of this iteration."""
        known = replay.state_at(-1).inequality_count
        self._require(iteration, known, "inequality", "inequalities", "the trace")

    def find_part(self, replay: Replay, number: int | None) -> tuple[IndexedProof, IndexedPart]:
        """Return a part of the proof of the trace's bound. The only one needs no number."""
        proof = replay.history.proofs.best
        if proof is None:
            text = f"the trace has no parts or leaves: {self.exact_option} writes such a proof"
            raise self.error(text)
        if number is None and len(proof.parts) > 1:
            text = f"the proof has {len(proof.parts):,} parts: name one with {self.part_option}"
            raise self.error(text)
        number = 1 if number is None else number
        self._require(number, len(proof.parts), "part", "parts", "the proof")
        return proof, proof.parts[number - 1]

    def find_leaf(self, replay: Replay, part_number: int | None, number: int) -> LeafSum:
        """Return a leaf of a part's tree."""
        proof, part = self.find_part(replay, part_number)
        self._require(number, len(part.leaf_times), "leaf", "leaves", f"part {part.number}")
        return LeafSum(replay, proof, part, number)

    def find_cut(self, leaf: LeafSum, number: int) -> AboutCut:
        """Return one of the cuts that a leaf uses."""
        for term in leaf.terms:
            if term.number == number:
                return AboutCut(term.seq, leaf.seq)
        raise self.error(
            f"leaf {leaf.number} does not use cut {number!r}: the leaf's explanation lists its cuts"
        )

    def _require(self, number: int, known: int, noun: str, plural: str, owner: str) -> None:
        if number not in range(1, known + 1):
            amount = count(known, noun, plural)
            raise self.error(f"there is no {noun} {number!r}: {owner} has {amount}, counted from 1")
