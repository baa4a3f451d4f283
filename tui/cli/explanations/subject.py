"""Looks up the inequality, part or leaf that the options of `explain` and `export` name."""

from tracer.log.text import count
from tracer.replay.index.proofs import IndexedPart, IndexedProof
from tracer.replay.queries.higher_bound import LeafSum
from tracer.replay.replay import Replay
from tui.cli.output import UsageError


def require_inequality(replay: Replay, iteration: int) -> None:
    """Raise UsageError unless the trace has the inequality of this iteration."""
    known = replay.state_at(-1).inequality_count
    _require(iteration, known, "inequality", "inequalities", "the trace")


def find_part(replay: Replay, number: int | None) -> tuple[IndexedProof, IndexedPart]:
    """Return a part of the proof of the trace's bound. If there is just one, it needs no number."""
    proof = replay.history.proofs.best
    if proof is None:
        raise UsageError("the trace has no parts or leaves: 'solve --exact' writes such a proof")
    if number is None and len(proof.parts) > 1:
        raise UsageError(f"the proof has {len(proof.parts):,} parts: name one with --part")
    number = 1 if number is None else number
    _require(number, len(proof.parts), "part", "parts", "the proof")
    return proof, proof.parts[number - 1]


def find_leaf(replay: Replay, part_number: int | None, number: int) -> LeafSum:
    """Return a leaf of a part's tree."""
    proof, part = find_part(replay, part_number)
    _require(number, len(part.leaf_times), "leaf", "leaves", f"part {part.number}")
    return LeafSum(replay, proof, part, number)


def _require(number: int, known: int, noun: str, plural: str, owner: str) -> None:
    if not 1 <= number <= known:
        amount = count(known, noun, plural)
        raise UsageError(f"there is no {noun} {number}: {owner} has {amount}, counted from 1")
