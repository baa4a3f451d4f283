"""The state of a run as a fold over its trace: `State.apply` takes the events one at a time.

X is the growing hitting set, H what shaving leaves of the graph without X, and L the list of cycles
with a fixed top handle. docs/algorithms.md has a glossary of the terms.
"""

from typing import assert_never

from core import events
from core.events import Event, Exact, Label, ReductionKind, Triple
from tracer.state import afresh
from tracer.state.graph import Ends, Graph, ends_of
from tracer.state.improvement import Improvement
from tracer.state.ledger import Ledger

TripleKey = tuple[Ends, Label, Label | None]
"""The ends of a triple in sorted order, and the vertices that name its top and bottom handles."""

_CHANGES_G_MINUS_X = (events.VerticesDeclared, events.EdgesDeclared, events.VertexTight)


def triple_key(triple: Triple) -> TripleKey:
    """Return a key for the triple that does not depend on the order of its two ends."""
    return ends_of(*triple.ends), triple.top, triple.bottom


class State:
    """The variables of Algorithms 1 to 3 (H, X, L and y) after the events applied so far.

    It accepts any well-formed events, right or wrong, so that a faulty trace can still be viewed.
    A step that cannot be carried out, such as splicing a vertex with three neighbours, has no
    effect. Finding the faults is the job of the checker.
    """

    def __init__(self) -> None:
        self.start: events.RunStarted | None = None
        self.costs: dict[Label, Exact] = {}
        self.ledger = Ledger(self.costs)
        self.graph = Graph(self.ledger.residual)
        self.triples: dict[TripleKey, Triple] = {}
        """The list L (Section 5.2.2)."""
        self.x: dict[Label, None] = {}
        """Every vertex that has joined X, in insertion order."""
        self.kept: dict[Label, bool] = {}
        """For each vertex that reverse delete has visited, whether it stays in X."""
        self.splices: list[tuple[int, Label, Label, Label]] = []
        """For each splice: how many inequalities came before it, and the vertex between its two
        neighbours. A certificate needs them to give inequalities as changes."""
        self.improvement = Improvement()
        self.finish: events.RunFinished | None = None
        self.afresh = False
        """Whether the run finds its reduced graph anew in each iteration, as the paper does. No
        event then describes the shaving, so the state does that by itself."""
        self._needs_shaving = False

    @property
    def chosen(self) -> list[Label]:
        """X as it is now, without the vertices that reverse delete has dropped."""
        return [v for v in self.x if self.kept.get(v, True)]

    @property
    def answer(self) -> list[Label]:
        """The latest improved answer, or X if there is none."""
        return self.chosen if self.improvement.answer is None else list(self.improvement.answer)

    @property
    def lower_bound(self) -> Exact:
        """The latest improved bound, or the value of the dual solution if there is none."""
        closing = self.improvement.proof.closing
        return self.ledger.lower_bound if closing is None else closing.lower_bound

    def apply(self, event: Event) -> None:
        """Update the state with the next event of the trace."""
        if self.afresh:
            # Several vertices may join X in a row, and shaving waits for the last of them.
            if isinstance(event, _CHANGES_G_MINUS_X):
                self._needs_shaving = True
            else:
                self.shave()
        match event:
            case events.VertexTight():
                self.x[event.vertex] = None
                self.graph.delete(event.vertex)
            case events.ReverseDelete():
                self.kept.setdefault(event.vertex, event.kept)
            case events.ReductionApplied():
                if event.kind == "afresh":
                    afresh.reduce_to(self.graph, event.vertices)
                else:
                    for v in event.vertices:
                        self._reduce(event.kind, v)
            case events.InequalityAdded():
                self.ledger.add(event)
            case events.YRaised():
                if self.ledger.inequalities:
                    self.ledger.raise_y(event.y)
            case events.SupportChosen() | events.Collision():
                pass  # Their effect shows in the coefficients of the next inequality.
            case events.ListUpdated():
                self._update_list(event)
            case events.VerticesDeclared():
                self._declare_vertices(event)
            case events.EdgesDeclared():
                for u, v in event.edges:
                    if u != v:
                        self.graph.add_edge(u, v)
            case (
                events.CutAdded()
                | events.LeafClosed()
                | events.Branched()
                | events.PartOpened()
                | events.InequalitiesReused()
                | events.AnswerImproved()
                | events.BoundImproved()
            ):
                self.improvement.apply(event)
            case events.RunStarted():
                if self.start is None:
                    self.start = event
                    self.afresh = event.options.reduction == "afresh"
            case events.RunFinished():
                if self.finish is None:
                    self.finish = event
            case _:
                assert_never(event)

    def shave(self) -> None:
        """In a run that reduces afresh, shave H if G - X has changed since the last shaving."""
        if self._needs_shaving:
            afresh.shave(self.graph)
            self._needs_shaving = False

    def splice(self, v: Label) -> None:
        """Make v internal to a bond, and record that. Needs `graph.can_splice(v)`."""
        u, w = self.graph.branch[v]
        self.splices.append((len(self.ledger.inequalities), u, v, w))
        self.graph.splice(v)

    def _reduce(self, kind: ReductionKind, v: Label) -> None:
        """Splice v into a bond if `kind` is "bond", and otherwise shave it off."""
        if kind != "bond":
            self.graph.delete(v)
        elif self.graph.can_splice(v):
            self.splice(v)

    def _update_list(self, event: events.ListUpdated) -> None:
        for triple in event.removed:
            self.triples.pop(triple_key(triple), None)
        for triple in event.added:
            self.triples.setdefault(triple_key(triple), triple)

    def _declare_vertices(self, event: events.VerticesDeclared) -> None:
        for label, cost in event.costs.items():
            v = Label(label)
            if v not in self.costs:
                self.costs[v] = cost
                self.graph.add_vertex(v)
