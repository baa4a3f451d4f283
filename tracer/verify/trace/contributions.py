"""What each piece of a support graph contributes to its inequality. This is part of `--audit`.

Rule `piece-contribution` checks two claims. By Claim 5.7, the answer contains

    (a) no internal vertex of the piece, or
    (b) exactly one vertex of it, a cut vertex, or
    (c) exactly two, in opposite handles of one cycle, or
    (d) exactly one in each of its cycles, inside a handle.

Cases (b) and (c) disconnect the piece, and (d) leaves one path through it. The coefficients of
these vertices add up to at most

    1, or 2 in the piece with the special cycle, in a blended inequality (Claim 5.8);
    the number of reduced edges that the piece loses, in a sparsity inequality (proof of Lemma 6.4).

The answer is known only at the end of the run, when the pieces are gone. So each piece is copied,
with its coefficients, when its inequality is added. Equal copies are stored once.

`diamonds explain` shows the same cases and caps, through `case_of` and `cap_of`.
docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from typing import Literal

from attrs import frozen

from core.events import Exact, InequalityAdded, Label
from tracer.state.fold import State
from tracer.state.graph import Bond, Ends, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.support import Support

Case = Literal["a", "b", "c", "d"]
"""The four ways in which the answer can meet a piece (Claim 5.7)."""

GroupCopy = tuple[tuple[Label, ...], Exact]
"""The internal vertices of a handle, or the cut vertices of a piece, and their coefficient."""


@frozen
class PieceCopy:
    """The internal vertices of a piece, with their coefficients in one inequality."""

    ends: Ends
    cut_vertices: GroupCopy
    cycles: tuple[tuple[GroupCopy, ...], ...]
    """For each cycle, its handles that have internal vertices."""
    in_sparsity_inequality: bool

    @property
    def groups(self) -> list[GroupCopy]:
        """The cut vertices, and then each handle."""
        return [self.cut_vertices, *(handle for cycle in self.cycles for handle in cycle)]

    def among(self, chosen: Set[Label]) -> list[Label]:
        """Return the internal vertices that are in `chosen`."""
        return [v for vertices, _ in self.groups for v in vertices if v in chosen]


def case_of(piece: PieceCopy, chosen: Set[Label]) -> Case | None:
    """Return the way in which the answer `chosen` meets a piece, or None for none of the four."""

    def count_chosen(group: GroupCopy) -> int:
        vertices, _ = group
        return sum(v in chosen for v in vertices)

    inside = len(piece.among(chosen))
    if not inside:
        return "a"
    if not chosen.isdisjoint(piece.ends):
        return None
    per_cycle = [[count_chosen(handle) for handle in cycle] for cycle in piece.cycles]
    if inside == 1 and count_chosen(piece.cut_vertices) == 1:
        return "b"
    if inside == 2 and [1, 1] in per_cycle:
        return "c"
    if inside == len(per_cycle) and all(sum(cycle) == 1 for cycle in per_cycle):
        return "d"
    return None


def cap_of(piece: PieceCopy, case: Case) -> int:
    """Return the most that the internal vertices of a piece may contribute in this case."""
    if piece.in_sparsity_inequality:
        if case == "a":
            return 0
        return 2 if case in ("b", "c") and piece.cycles else 1
    has_special_cycle = any(cycle and all(a == 1 for _, a in cycle) for cycle in piece.cycles)
    return 2 if has_special_cycle else 1


class ContributionRule:
    """Collects the pieces during the main loop, and checks them against the final answer."""

    def __init__(self, state: State, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._pieces: dict[PieceCopy, InequalityAdded] = {}
        """Each distinct piece, with the first inequality that had it."""

    def remember_pieces(self, event: InequalityAdded, support: Support | None) -> None:
        """Copy the pieces that have internal vertices. Without `support`, it is all of H."""
        if support is not None:
            for piece in support.pieces:
                if piece.bonds:
                    self._remember(event, piece.ends, piece.bonds, piece.width)
        else:
            graph = self._state.graph
            for (u, v), bonds in graph.bonds.items():
                if bonds:
                    self._remember(event, (u, v), tuple(bonds), graph.branch[u][v])

    def check(self, chosen: Set[Label], excused: Set[Label]) -> Iterator[RuleError]:
        """Yield a violation for each piece that breaks the rule at the answer `chosen`.

        The coefficients of `excused` vertices are not counted, as a gap of the paper affects them.
        """
        self._cases["piece-contribution"] += len(self._pieces)
        for piece, event in self._pieces.items():
            if (error := _check_piece(piece, chosen, excused, event.iteration)) is not None:
                yield error

    def _remember(
        self, event: InequalityAdded, ends: Ends, bonds: Sequence[Bond], width: int
    ) -> None:
        coefficients = self._state.ledger.series[event.kind].coefficients

        def copy(group: VertexGroup) -> GroupCopy:
            return tuple(group.members), coefficients.get(group.representative, ZERO)

        sparsity = event.kind == "sparsity"
        if bonds[0].width < width:
            # The piece is two parallel paths: one cycle, and no cut vertex.
            handles = tuple(copy(path.cut_vertices) for path in bonds)
            piece = PieceCopy(ends, ((), ZERO), (handles,), sparsity)
        else:
            cycles = tuple(tuple(map(copy, cycle.handles)) for cycle in bonds[0].cycles)
            piece = PieceCopy(ends, copy(bonds[0].cut_vertices), cycles, sparsity)
        self._pieces.setdefault(piece, event)


def _check_piece(
    piece: PieceCopy, chosen: Set[Label], excused: Set[Label], iteration: int
) -> RuleError | None:
    case = case_of(piece, chosen)
    if case == "a":
        return None
    inside = piece.among(chosen)
    where = f"the piece between {quote(*piece.ends)} in iteration {iteration}"
    if case is None:
        text = f"the answer meets {where} in {quote_list(inside)}, which is none of the four ways"
        return RuleError("piece-contribution", text, inside)
    counted = (
        a for vertices, a in piece.groups for v in vertices if v in chosen and v not in excused
    )
    total = sum(counted, ZERO)
    allowed = cap_of(piece, case)
    if total > allowed:
        text = f"{quote_list(inside)} contribute too much in {where}"
        return RuleError("piece-contribution", text, inside, total, allowed)
    return None
