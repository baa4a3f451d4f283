"""The proof of a part's bound: a tree of cases, each with a dual solution. It is always whole."""

from collections.abc import Iterator

from core import events
from core.events import Exact
from core.improve.branch_and_cut.updates import Bounded, Dual, Split
from core.improve.cuts.cut import Cut
from core.improve.parts import Part
from core.primal_dual.recorder import Recorder

_ZERO = Exact(0)


class Tree:
    def __init__(self, part: Part) -> None:
        self._part = part
        self._cuts: list[Cut] = []
        self._duals = [Dual()]
        self._bounds = [_ZERO]
        """What each case's own dual proves, or its two halves, if that is more."""
        self._parents = [-1]
        self._splits: dict[int, tuple[int, int]] = {}
        """The node, and the number of the half that has it."""

    @property
    def bound(self) -> Exact:
        return self._bounds[0]

    def take(self, news: Bounded | Split) -> None:
        if isinstance(news, Split):
            self._splits[news.case] = news.node, len(self._duals)
            self._duals += Dual(), Dual()
            self._bounds += _ZERO, _ZERO
            self._parents += news.case, news.case
            return
        self._cuts += news.new_cuts
        case, bound, bounds = news.case, news.dual.bound, self._bounds
        if bound > self._duals[case].bound:
            self._duals[case] = news.dual
        while bound > bounds[case]:
            bounds[case] = bound
            if (case := self._parents[case]) < 0:
                break
            first = self._splits[case][1]
            bound = min(bounds[first], bounds[first + 1])

    def size(self) -> int:
        """How many prices `record` would write."""
        return sum(len(self._duals[case].cuts) for case, node in self._needed() if node is None)

    def record(self, record: Recorder) -> None:
        """As little of it as proves its bound."""
        nodes = [tuple(record.label[v] for v in node) for node in self._part.nodes]
        record.event(events.PartOpened, tuple(nodes))
        written: dict[int, int] = {}
        for case, node in self._needed():
            if node is not None:
                record.event(events.Branched, nodes[node][0])
                continue
            dual, reused = self._duals[case], {}
            for number, steps in zip(dual.cuts, dual.steps, strict=True):
                if number in written:
                    reused[written[number]] = steps * dual.step
                    continue
                written[number], cut = len(written) + 1, self._cuts[number]
                named = {nodes[v][0]: a for v, a in cut.coefficients.items()}
                minor = [
                    tuple(tuple(nodes[v][0] for v in each) for each in sets)
                    for sets in (cut.merged, cut.dropped)
                ]
                record.event(
                    events.CutAdded, cut.kind, cut.k, cut.rhs, steps * dual.step, named, *minor
                )
            record.event(events.LeafClosed, dual.bound, tuple(reused), tuple(reused.values()))

    def _needed(self) -> Iterator[tuple[int, int | None]]:
        """Each case in the order of the trace, with the node that splits it, or None for a leaf."""
        stack = [0]
        while stack:
            if self._duals[case := stack.pop()].bound >= self.bound:
                yield case, None
            else:
                node, first = self._splits[case]
                yield case, node
                stack += first + 1, first
