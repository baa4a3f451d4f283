"""The branch-and-bound tree of one part, as a proof that can be written at any time.

Each subproblem keeps the best dual solution reported for it. Its bound is what that proves, or the
lesser bound of its two children if that is more. So the root's bound is always proved, however much
of the tree is unfinished. The trace gets only the top of the tree: a subproblem whose own dual
solution reaches the root's bound is written as a leaf.

A part is an independent piece of the graph, and a node is one of its vertices (see
`core.improve.parts`).
"""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from core import events
from core.events import Exact, Label
from core.improve.cuts.cut import Cut, Tolls
from core.improve.parts import Part
from core.improve.proof.updates import Branching, DualSolution, NewBound
from core.primal_dual.recorder import Recorder

_ZERO = Exact(0)
_NO_PARENT = -1


class ProofSize(NamedTuple):
    """What decides how long a proof takes to write and to check."""

    dual_values: int = 0
    levels_and_tolls: int = 0
    toll_work: int = 0
    """About how many edges the checks of the cycle condition look at."""


class _Children(NamedTuple):
    node: int
    first: int
    """The number of the child that takes the node. The other child has the next number."""


class ProofTree:
    """Collects the updates of one part. Its lists are indexed by the number of the subproblem."""

    def __init__(self, part: Part) -> None:
        self._part = part
        self._cuts: list[Cut] = []
        self._numbered_tolls: list[Tolls] = []
        self._duals = [DualSolution()]
        self._bounds = [_ZERO]
        self._parents = [_NO_PARENT]
        self._children: dict[int, _Children] = {}

    @property
    def bound(self) -> Exact:
        """The lower bound that the tree proves for the part."""
        return self._bounds[0]

    def apply(self, update: NewBound | Branching) -> None:
        """Add two children, or take a new bound and pass it up as far as it raises others.

        No update may be skipped or reordered, since the order numbers the subproblems and cuts.
        """
        subproblem = update.subproblem
        if isinstance(update, Branching):
            self._children[subproblem] = _Children(update.node, len(self._duals))
            self._duals += DualSolution(), DualSolution()
            self._bounds += _ZERO, _ZERO
            self._parents += subproblem, subproblem
            return
        self._cuts += update.new_cuts
        self._numbered_tolls += [cut.tolls for cut in update.new_cuts if cut.tolls]
        bound, bounds = update.dual.bound, self._bounds
        if bound > self._duals[subproblem].bound:
            self._duals[subproblem] = update.dual
        while bound > bounds[subproblem]:
            bounds[subproblem] = bound
            subproblem = self._parents[subproblem]
            if subproblem == _NO_PARENT:
                break
            first = self._children[subproblem].first
            bound = min(bounds[first], bounds[first + 1])

    def size(self) -> ProofSize:
        """Return how much `record` would write, counting every toll cut that has a number."""
        leaves = [self._duals[subproblem] for subproblem, node in self._needed() if node is None]
        own = [dual.own[0] for dual in leaves if dual.own]
        tolls = [cut.tolls for cut in own if cut.tolls] + self._numbered_tolls
        return ProofSize(
            len(own) + sum(len(dual.cuts) for dual in leaves),
            sum(len(each.levels) + len(each.edges) for each in tolls),
            sum(each.work for each in tolls),
        )

    def record(self, record: Recorder) -> None:
        """Write the part, and as much of the tree as proves its bound."""
        nodes = tuple(tuple(record.labels[v] for v in node) for node in self._part.nodes)
        names = [node[0] for node in nodes]
        record.event(events.PartOpened, nodes)
        # A cut is written with the first leaf that uses it. Later ones cite its number, from 1.
        number_in_trace: dict[int, int] = {}
        numbers = count(1)
        for subproblem, node in self._needed():
            if node is not None:
                record.event(events.Branched, names[node])
                continue
            dual, cited = self._duals[subproblem], {}
            if dual.own is not None:
                next(numbers)
                _record_cut(record, *dual.own, names)
            for cut, steps in zip(dual.cuts, dual.steps, strict=True):
                if cut in number_in_trace:
                    cited[number_in_trace[cut]] = steps * dual.step
                else:
                    number_in_trace[cut] = next(numbers)
                    _record_cut(record, self._cuts[cut], steps * dual.step, names)
            record.event(events.LeafClosed, dual.bound, tuple(cited), tuple(cited.values()))

    def _needed(self) -> Iterator[tuple[int, int | None]]:
        """Yield the subproblems to write, in preorder, each with its branching node or None."""
        stack = [0]
        while stack:
            subproblem = stack.pop()
            if self._duals[subproblem].bound >= self.bound:
                yield subproblem, None
            else:
                # Its bound is at least the root's and is not its own, so it comes from children.
                node, first = self._children[subproblem]
                yield subproblem, node
                stack += first + 1, first


def _record_cut(record: Recorder, cut: Cut, y: Exact, names: list[Label]) -> None:
    coefficients = {names[v]: Exact(a) for v, a in cut.coefficients.items()}
    merged = tuple(tuple(names[v] for v in members) for members in cut.merged)
    dropped = tuple((names[u], names[v]) for u, v in cut.dropped)
    levels: dict[Label, Exact] = {}
    tolls: dict[Label, dict[Label, Exact]] = {}
    if cut.tolls is not None:
        levels = dict(zip(coefficients, map(Exact, cut.tolls.levels.tolist()), strict=True))
        for u, v, toll in cut.tolls.edges.tolist():
            tolls.setdefault(names[u], {})[names[v]] = Exact(toll)
    record.event(
        events.CutAdded, cut.kind, cut.k, cut.rhs, y, coefficients, merged, dropped, levels, tolls
    )
