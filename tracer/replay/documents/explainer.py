"""`Explainer`: the entry point for documents. It explains any topic of one replay."""

from bisect import bisect_left
from functools import cached_property
from typing import assert_never

from tracer.replay.documents.cut import cut_document
from tracer.replay.documents.guarantee import guarantee_document
from tracer.replay.documents.higher_bound import bound_document
from tracer.replay.documents.inequality import inequality_document
from tracer.replay.documents.leaf import leaf_document
from tracer.replay.documents.model import Block, Document, Heading, Paragraph
from tracer.replay.documents.state import state_document
from tracer.replay.documents.topics import (
    AboutBound,
    AboutCut,
    AboutEvent,
    AboutGuarantee,
    AboutInequality,
    AboutLeaf,
    AboutTree,
    AboutVertex,
    Topic,
)
from tracer.replay.documents.tree import tree_document
from tracer.replay.documents.vertex import vertex_document
from tracer.replay.index.history import NEVER
from tracer.replay.queries.count import Count
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.higher_bound import BoundSum, leaf_at, part_at
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.queries.vertex import vertex_history_of
from tracer.replay.replay import Replay
from tracer.verify.report import Report

MAX_ROWS = 40
"""The default limit on the rows of a table."""


class Explainer:
    """Explains a replay as it is now. Make a new one if the replay has grown.

    With the checker's `report`, a proof says whether it is verified, and otherwise that it is only
    claimed. A table has about `max_rows` rows at most, or all its rows if that is None. A search of
    the graph gives up after about `budget` steps.
    """

    def __init__(
        self,
        replay: Replay,
        report: Report | None = None,
        max_rows: int | None = MAX_ROWS,
        budget: int = NEVER,
    ) -> None:
        self._replay = replay
        self._report = report
        self._max_rows = max_rows
        self._budget = budget

    @cached_property
    def guarantee(self) -> Guarantee:
        """The sums of the paper's argument. Finding them takes a pass over the inequalities."""
        return Guarantee(self._replay)

    def proofs(self) -> list[Topic]:
        """Return the paper's argument and, if the trace has one, the proof of its higher bound."""
        proof = self._replay.history.proofs.best
        return [AboutGuarantee()] + ([] if proof is None else [AboutBound(proof.started_at)])

    def refused_cuts(self) -> list[AboutCut]:
        """Return the cuts at which the checker has found a violation."""
        replay, violations = self._replay, self._report.violations if self._report else ()
        seqs = (each.seq for each in violations if each.rule == "cut" and each.seq < len(replay))
        return [AboutCut(seq) for seq in seqs if replay.recorded(seq).type == "cut_added"]

    def proof_at(self, seq: int) -> Topic:
        """Return the step of a proof that an event belongs to, or else the paper's argument.

        That is an iteration's inequality, a leaf with its cuts, a subtree, or an improved bound.
        """
        replay, history = self._replay, self._replay.history
        if iteration := history.iteration_at(seq):
            number = replay.state_at(history.span(iteration).stop - 1).inequality_count
            return AboutInequality(number) if number else AboutGuarantee()
        proof = history.proofs.at(seq)
        if proof is None:
            return AboutGuarantee()
        part = proof.part_at(seq)
        if part is None:
            is_cut = replay.recorded(seq).type == "cut_added"
            return AboutCut(seq) if is_cut else AboutBound(proof.started_at)
        if seq != part.opened_at and (i := bisect_left(part.step_times, seq)) < len(
            part.step_times
        ):
            step = part.step_times[i]
            is_leaf = replay.recorded(step).type == "leaf_closed"
            return AboutLeaf(step) if is_leaf else AboutTree(step)
        return AboutTree(part.opened_at)

    def document(self, topic: Topic) -> Document:
        """Return the document on a topic, or raise LookupError if the trace does not have it."""
        replay, report, max_rows = self._replay, self._report, self._max_rows
        match topic:
            case AboutEvent():
                return self._event_document(topic.seq)
            case AboutVertex():
                account = vertex_history_of(replay, topic.vertex, self._budget)
                return vertex_document(replay, account, max_rows)
            case AboutInequality():
                return inequality_document(self.count(topic.iteration), report, max_rows)
            case AboutGuarantee():
                run = self.guarantee
                worst = self.count(run.worst.iteration) if run.worst and run.final else None
                return guarantee_document(replay, run, worst, report, max_rows)
            case AboutBound():
                if (proof := replay.history.proofs.at(topic.seq)) is not None:
                    return bound_document(replay, BoundSum(replay, proof), report, max_rows)
            case AboutTree():
                if (place := part_at(replay, topic.seq)) is not None:
                    return tree_document(replay, place[1], topic.seq, report, max_rows)
            case AboutLeaf():
                if (leaf := leaf_at(replay, topic.seq)) is not None:
                    return leaf_document(leaf, report, max_rows)
            case AboutCut():
                return cut_document(replay, topic, report, max_rows)
            case _:
                assert_never(topic)
        raise LookupError(f"the trace has nothing for {topic}")

    def _event_document(self, seq: int) -> Document:
        """Return the state at an event or, in the proof of an improved bound, its step there."""
        replay = self._replay
        if replay.history.proofs.at(seq) is None:
            return state_document(replay, seq, self._max_rows)
        kind = replay.recorded(seq).type
        topic = AboutCut(seq) if kind == "cut_added" else self.proof_at(seq)
        # The replay may end at this event, and a tree or a sum that it opens would seem faulty.
        text = "This is a step in the proof of an improved bound, which starts from the full costs."
        step: list[Block] = [Paragraph(text, link=topic)]
        if kind in ("cut_added", "leaf_closed", "bound_improved"):
            document = self.document(topic)
            step = [Heading(document.title), *document.blocks]
        return state_document(replay, seq, self._max_rows, step)

    def count(self, iteration: int) -> Count:
        """Return the count for an inequality, or raise IndexError if the trace does not have it."""
        return Count(InequalityBreakdown(self._replay, iteration))
