"""The paper's count for one inequality: why its left side is at most 9 times its right side.

The left side at the answer is split into *contributions*: one from each branch vertex of the
support that is in the answer, and one from the inside of each piece. The count is a short list of
ever larger numbers that leads from their sum to the bound.

A blended inequality on a diamond or a necklace (Lemmas 5.5, 5.6 and 6.5). The answer *marks* a
branch vertex that it contains, and a piece that it meets inside. A mark contributes at most its
*cap*: 1, or 2 for the piece with the special cycle (Claim 5.8). A marked piece has no marked end
(Claim 5.7), so there are no more marks than pieces. The diamond that the algorithm found is small,
so there are few pieces.

Parallel edges or a K4. The support has only 2 or 4 vertices, each with the coefficient 1.

A diamond inequality (Section 4.2). The answer has the support's branch vertices and no other of its
vertices. A 2-connected graph has no more vertices than edges, so there are no more than pieces.

A sparsity inequality (Lemma 6.4). If the reduced graph has n vertices, m edges and c triangles, the
proof has two halves, which meet at the *surplus* 2 (m - n) - 3/5 c. The left side is at most that
because the answer is minimal, and that is at most 8 times the right side because every vertex has
three neighbours.

Each step says whether it holds, since in a faulty or an unfinished trace it need not.
"""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from core.events import Exact, Label
from tracer.replay.figures import bound_value, is_within
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.state.ledger import ZERO
from tracer.verify.ratio_bounds import size_bound
from tracer.verify.trace.contributions import Case, PieceCopy, cap_of, case_of

TRIANGLE_SHARE = Exact(3, 5)
"""What each triangle takes off the surplus: the paper's nu_3, in the proof of Lemma 6.4."""

Argument = Literal["marks", "vertices", "branch vertices", "surplus", "none"]
"""Which count applies, in the order of the text above. A faulty trace may lack the support or the
reductions that a count needs."""

StepName = Literal["caps", "vertices", "pieces", "surplus", "bound"]


class Contribution(NamedTuple):
    """What one piece or one vertex of the support adds to the left side."""

    source: Literal["piece", "branch", "outside"]
    """Only a faulty inequality counts a vertex that is outside its support."""
    vertices: tuple[Label, ...]
    """The vertices of the answer that it comes from."""
    value: Exact
    cap: int | None = None
    """The most that the paper allows, where it sets a limit."""
    piece: PieceCopy | None = None
    case: Case | None = None
    """For a piece: how the answer meets it, or None if that is none of the four ways."""

    @property
    def is_allowed(self) -> bool:
        """Whether the paper's analysis allows this contribution."""
        if self.source == "outside" or (self.piece is not None and self.case is None):
            return False
        return self.cap is None or self.value <= self.cap


class Step(NamedTuple):
    """A number that the paper claims to be at least the one before it, and whether that holds."""

    name: StepName
    value: Exact
    """A bound with a logarithm is rounded down."""
    holds: bool


class Count:
    """The contributions to an inequality, and the steps from their sum to its bound."""

    def __init__(self, inequality: InequalityBreakdown) -> None:
        self.inequality = inequality
        self.argument = _argument(inequality)
        self.contributions = [] if inequality.missing_reduction else list(self._contributions())
        """The pieces, and then single vertices. The values add up to the left side."""
        self.marks = [each for each in self.contributions if each.vertices]
        """The contributions that come from some vertex of the answer."""
        self.piece_count = len(inequality.pieces)
        self.piece_bound = size_bound(inequality.start.algorithm, inequality.start.vertices)
        """The most edges that the algorithm's diamond may have, and so the most pieces."""
        self.special_pieces = sum(each.cap == 2 for each in self.contributions)
        """In a blended inequality: 1 if a piece has the cap 2 for its special cycle, or else 0."""
        self.steps = list(self._steps())

    @property
    def holds(self) -> bool:
        """Whether the count is right in every step, and is about the run's final answer."""
        return self.inequality.final and all(step.holds for step in self.steps)

    @property
    def is_tight(self) -> bool:
        """Whether the count holds, and the left side is the most that the paper allows."""
        bound = self.inequality.bound
        return self.holds and not bound.factor and self.inequality.ratio == bound.constant

    def share_of(self, source: str) -> Exact:
        """Return the sum of the contributions from one kind of source."""
        return sum((each.value for each in self.marks if each.source == source), ZERO)

    def _contributions(self) -> Iterator[Contribution]:
        inequality = self.inequality
        # A faulty support may have a vertex in two places. It counts only in the first.
        uncounted = set(inequality.answer)
        for piece in inequality.pieces:
            inside = tuple(dict.fromkeys(piece.among(uncounted)))
            uncounted.difference_update(inside)
            case = case_of(piece, inequality.answer)
            has_cap = self.argument in ("marks", "surplus")
            cap = cap_of(piece, case) if case and has_cap else None
            value = sum(map(inequality.coefficient, inside), ZERO)
            yield Contribution("piece", inside, value, cap, piece, case)
        for v in filter(uncounted.__contains__, inequality.vertices):
            if v in inequality.branch_vertices:
                cap = None if inequality.is_sparsity else 1
                yield Contribution("branch", (v,), inequality.coefficient(v), cap)
            else:
                yield Contribution("outside", (v,), inequality.coefficient(v))

    def _steps(self) -> Iterator[Step]:
        inequality = self.inequality
        allowed = not inequality.missing_reduction and all(each.is_allowed for each in self.marks)
        previous = inequality.left_side
        for name, value in self._numbers():
            yield Step(name, Exact(value), allowed and previous <= value)
            # The first step is the one that rests on the contributions.
            previous, allowed = Exact(value), True
        rhs = inequality.event.rhs
        holds = allowed and rhs > 0 and is_within(previous / rhs, inequality.bound)
        if self.argument in ("marks", "branch vertices"):
            holds = holds and is_within(Exact(self.piece_count), self.piece_bound)
        yield Step("bound", bound_value(inequality.bound) * rhs, holds)

    def _numbers(self) -> list[tuple[StepName, Exact | int]]:
        """Return the numbers between the left side and the bound."""
        branch_vertices = len(self.inequality.branch_vertices)
        match self.argument:
            case "marks":
                caps = sum(each.cap or 1 for each in self.marks)
                return [("caps", caps), ("pieces", self.piece_count + min(self.special_pieces, 1))]
            case "vertices":
                return [("vertices", branch_vertices)]
            case "branch vertices":
                return [("vertices", branch_vertices), ("pieces", self.piece_count)]
            case "surplus":
                graph = self.inequality.reduced_graph
                triangles = TRIANGLE_SHARE * graph.cycle_counts[3]
                return [("surplus", 2 * (graph.edge_count - branch_vertices) - triangles)]
            case "none":
                return []


def _argument(inequality: InequalityBreakdown) -> Argument:
    if inequality.missing_reduction:
        return "none"
    if inequality.is_sparsity:
        return "surplus"
    if inequality.support is None:
        return "none"
    if inequality.support.support_type in (3, 4):
        return "vertices"
    return "branch vertices" if inequality.event.kind == "diamond" else "marks"
