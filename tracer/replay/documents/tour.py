"""A guided tour of a run, for someone who has not seen the paper.

It leads from what a diamond is to why the answer is within 9 times the optimum. Each step takes its
example and its figures from the trace, and a step is left out if the run has no example for it. A
step says what each of its terms means, unless an earlier one has. With short labels, its text fits
into 6 lines of 76 columns. `tour_count.py` has the steps that bound a left side.
"""

from collections.abc import Iterator
from typing import TypeVar

from core import events
from tracer.replay.documents.model import Document
from tracer.replay.documents.payments import payment_bars
from tracer.replay.documents.standing import refutation
from tracer.replay.documents.topics import (
    AboutGuarantee,
    AboutInequality,
    AnswerPicture,
    DiamondPicture,
    Picture,
    View,
    ViewPicture,
)
from tracer.replay.documents.tour_count import CountingSteps
from tracer.replay.documents.tour_step import TourStep
from tracer.replay.documents.two_sums import term_table
from tracer.replay.explanations.marks import name, names
from tracer.replay.figures import down, up
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.inequality import InequalityBreakdown
from tracer.replay.replay import TYPE_CODES, Replay
from tracer.state.diamonds import diamond_near
from tracer.verify.ratio_bounds import size_bound
from tracer.verify.report import Report

_MAX_NAMES = 5
_MAX_ROWS = 6
"""The rows of each table in the last step's exhibit."""
_SEARCH_BUDGET = 100_000
_MAX_CANDIDATES = 200
"""Only this many events of a type are searched for an example."""

_E = TypeVar("_E", bound=events.EventBase)


def tour_of(replay: Replay, report: Report | None = None) -> list[TourStep]:
    """Return the steps for a run. If `report` has a violation, the tour claims no guarantee."""
    return list(_Tour(replay, report).steps())


class _Tour:
    """Each public method yields its steps, or none if the run has no example for them."""

    def __init__(self, replay: Replay, report: Report | None) -> None:
        self._replay = replay
        self._history = replay.history
        self._run = Guarantee(replay)
        self._algorithm = replay.start.algorithm
        self._sound = self._run.adds_up and not refutation(report)
        self._most_edges = size_bound(self._algorithm, replay.start.vertices)
        self._reduced = "the graph"
        """What the text calls the reduced graph, which only the step on reducing introduces."""
        self._has_collision = False
        self._necklace: int | None = None
        """The inequality on which necklaces were explained, once they are."""

    def steps(self) -> Iterator[TourStep]:
        if not self._run.terms:
            return
        first = InequalityBreakdown(self._replay, 1)
        yield from self.diamonds(first)
        yield from self.reducing(first)
        yield from self.support(first)
        if (raised := self._history.raised_at(1)) is not None:
            yield from self.raising(first, raised)
            yield from self.lower_bound(first, raised)
            yield from self.necklace()
            yield from self.collision()
            yield from self.reverse_delete()
        if self._sound:
            end = self._end_of_run()
            yield from CountingSteps(self._replay, self._run, end, self._reduced, self._necklace)
        yield from self.conclusion()

    def diamonds(self, first: InequalityBreakdown) -> Iterator[TourStep]:
        seq = self._history.declaration_end
        support = set(first.vertices)
        diamond = None
        if support:
            graph, root = self._history.neighbours, first.vertices[0]
            diamond = diamond_near(graph, root, support.__contains__, _SEARCH_BUDGET)
        example = ""
        picture: Picture = ViewPicture("input", seq)
        if diamond is not None:
            path = diamond.paths[0]
            example = f", like those marked between {name(path[0])} and {name(path[-1])}"
            picture = DiamondPicture(seq, diamond)
        text = (
            f"A diamond is three separate paths between two vertices{example}. The task is to "
            "remove vertices until no diamond is left. Any set that does so is an answer. Each "
            "vertex has a cost, and the least cost of an answer is the optimum. That is hard to "
            f"find, so the algorithm promises at most {self._run.bound} times the optimum"
        )
        if self._run.bound.factor:
            text += ", on n vertices. This tour shows why."
        else:
            text += ". This tour shows how it can do that without knowing the optimum."
        yield TourStep("Diamonds", text, seq, picture)

    def reducing(self, first: InequalityBreakdown) -> Iterator[TourStep]:
        seq = first.seq - (1 if first.support is None else 2)
        state = self._replay.state_at(max(seq, 0))
        shaved = [v for v, time in list(self._history.left.items()) if time <= seq]
        internal = [v for v in list(self._history.spliced) if state.role(v) == "internal"]
        if not shaved and not internal:
            return
        self._reduced = "the reduced graph"

        def such_as(vertices: list[events.Label]) -> str:
            return f" (here {names(vertices, _MAX_NAMES)})" if vertices else ""

        text = (
            f"First the graph is made smaller. A vertex in no diamond{such_as(shaved)} is shaved "
            f"off. One that only carries a path onward{such_as(internal)} vanishes into a bond: a "
            "path, which is drawn as one edge, or a chain with cycles in it, drawn as two. What is "
            "left is the reduced graph, on the branch vertices. A diamond with long paths has only "
            "a few edges there."
        )
        yield self._at(seq, "reduced", "Reducing the graph", text)

    def support(self, first: InequalityBreakdown) -> Iterator[TourStep]:
        text = (
            f"Each iteration (round) looks for a diamond of at most {self._most_edges} edges in "
            f"{self._reduced}. "
        )
        if first.is_sparsity:
            text += "There is none, so it works on the whole graph, its support. "
        else:
            text += "Drawn in full, that is its support. "
        text += (
            "Every answer must remove something here, and an inequality says so: each vertex gets "
            "a coefficient (shown after ×), and those of an answer's vertices add up to at least "
            f"{down(first.event.rhs)}. That sum is called the left side, and "
            f"{down(first.event.rhs)} is the right side."
        )
        yield self._at(first.seq, "support", "A support and its inequality", text)

    def raising(self, first: InequalityBreakdown, seq: int) -> Iterator[TourStep]:
        state, y = self._replay.state_at(seq), down(first.y or 0)
        tight = [v for v in first.coefficients if not state.residual(v)]
        stop = f"At y = {y}, {name(tight[0])} is tight" if tight else f"It stops early, at y = {y}"
        text = (
            "Now a price y rises from 0, and each vertex pays its coefficient times y. What it has "
            "left to pay is its residual cost (in brackets). When that reaches 0 the vertex is "
            f"tight, and y must stop. {stop}. Only tight vertices are removed: they join X, the "
            "set of vertices chosen so far. Then the next iteration begins."
        )
        yield self._at(seq, "support", "Raising the price", text)

    def lower_bound(self, first: InequalityBreakdown, seq: int) -> Iterator[TourStep]:
        y, rhs = first.y or 0, first.event.rhs
        text = (
            "Every answer, even the cheapest, satisfies this inequality. So its vertices have just "
            f"paid at least y × right side = {down(y)} × {down(rhs)} = {down(y * rhs)}. No vertex "
            f"ever pays more than its cost, so every answer costs at least {down(y * rhs)}. Each "
            "later inequality adds its own y × right side. The total is the lower bound: the "
            "optimum cannot be less."
        )
        yield self._at(seq, "support", "The lower bound", text)

    def necklace(self) -> Iterator[TourStep]:
        """Show the necklace of the first collision, or else the first necklace of all."""
        history = self._history
        collisions = [history.iteration_at(seq) for seq in self._first(events.Collision)]
        necklaces = [
            seq + 1
            for seq, event in self._first(events.SupportChosen).items()
            if event.support_type == 2 and seq + 1 < len(self._replay)
        ]
        if not necklaces or self._algorithm == "unweighted":
            return
        seq = min(necklaces, key=lambda seq: history.iteration_at(seq) not in collisions[:1])
        text = (
            "This support is a necklace: a ring with cycles in it. A cycle's two sides are its "
            "handles. An answer may have a vertex on every cycle, and counting them all could make "
            "the left side huge. So the cheaper handle, which has the least residual cost inside, "
            "gets the coefficient 0, and the other 1. Equally cheap ones get 1/2 each. But one "
            "cycle, the special one, has 1 on both. Every other vertex has 1."
        )
        yield self._at(seq, "support", "A necklace", text)
        if number := self._replay.state_at(seq).inequality_count:
            self._necklace = number
            yield self._validity(InequalityBreakdown(self._replay, number), seq)

    def _validity(self, necklace: InequalityBreakdown, seq: int) -> TourStep:
        handles = (handle for piece in necklace.pieces for c in piece.cycles for handle in c)
        free = tuple(vertices[0] for vertices, a in handles if not a)
        such_as = f", like {names(free, 2)}," if free else ""
        text = (
            "An answer may use either handle, but its left side is at least 1. For suppose that it "
            f"were less. Then it has only vertices that count 0{such_as} and at most one that "
            "counts 1/2. So every cycle keeps a handle, and the ring stays closed. The special "
            "cycle stays whole. A ring with a cycle in it is a diamond: the two handles and the "
            "rest of the ring are its three paths. So that was no answer."
        )
        number = necklace.iteration
        picture, topic = AnswerPicture(number, supposed=free), AboutInequality(number)
        return TourStep("Why its inequality holds", text, seq, picture, topic=topic)

    def collision(self) -> Iterator[TourStep]:
        for seq, event in self._first(events.Collision).items():
            if event.cycle.bottom is not None:
                text = (
                    "Of a cycle's two handles (sides), only the costlier was paying. Now "
                    f"the one through {name(event.cycle.bottom)} is as cheap as the one through "
                    f"{name(event.cycle.top)}. That is a collision. It stops y, and the cycle is "
                    "tied: from now on both pay alike. Otherwise costlier handles could get into "
                    "the answer on many cycles, and each would add to the left side. This way, one "
                    "joins X only after its cheaper handle, which the next step needs."
                )
                self._has_collision = True
                yield self._at(seq, "support", "A collision", text)
                return

    def reverse_delete(self) -> Iterator[TourStep]:
        """Show the first vertex that is needless or, if there is none, the first that is needed."""
        decisions = self._first(events.ReverseDelete).items()
        visits = [(event.kept, seq, event.vertex) for seq, event in decisions]
        if not visits:
            return
        needed, seq, v = min(visits)
        example = "" if needed else f", like {name(v)}"
        text = (
            "When no diamond is left, X may hold more than it needs. Reverse delete goes through X "
            f"from last to first, and puts back each vertex that is needless{example}. The answer "
            f"is {self._answer()}. Each of its vertices is needed: some diamond has no other. "
        )
        if self._necklace is not None or self._has_collision:
            text += (
                "A costlier handle joins X after the cheaper one, and so is put back first. So an "
                "answer that ends with only one of the two has the cheaper."
            )
        else:
            text += "The promise rests on that."
        yield self._at(seq, "input", "Reverse delete", text)

    def conclusion(self) -> Iterator[TourStep]:
        run, seq = self._run, self._end_of_run()
        picture = ViewPicture("cacti", seq)
        if not self._sound:
            text = (
                f"Here a tour would show why the answer costs at most {run.bound} times the "
                f"optimum. But this trace is {'faulty' if run.final else 'unfinished'}, and does "
                "not prove that."
            )
            yield TourStep("No guarantee", text, seq, picture, topic=AboutGuarantee())
            return
        when = "" if seq == len(self._replay) - 1 else ", before any improvement"
        text = (
            "Each vertex of the answer has paid its cost in full, so the answer costs the sum of "
            f"y × left side: {up(run.cost)}{when}. The lower bound is the sum of y × right side: "
            f"{down(run.lower_bound)}. Row by row, no left side is more than {run.bound} times its "
            f"right side, so the first sum is at most {run.bound} times the second. And the "
            f"optimum is at least the lower bound. So the answer costs at most {run.bound} times "
            "the optimum, on every graph."
        )
        tables = (
            term_table(run, _MAX_ROWS, sums_only=True),
            payment_bars(self._replay, run.answer, _MAX_ROWS),
        )
        title = f"Why the answer is within {run.bound} times the optimum"
        exhibit, heading = Document("", tables), "The two sums, and who paid"
        yield TourStep(title, text, seq, picture, exhibit, AboutGuarantee(), heading)

    def _at(self, seq: int, view: View, title: str, text: str) -> TourStep:
        return TourStep(title, text, seq, ViewPicture(view, seq))

    def _answer(self) -> str:
        return f"{names(self._run.answer, _MAX_NAMES)}, at the cost {up(self._run.cost)}"

    def _end_of_run(self) -> int:
        """Return the last event at which the answer is that of the paper's run."""
        return min(self._history.improvement_start, len(self._replay)) - 1

    def _first(self, kind: type[_E]) -> dict[int, _E]:
        """Return the first events of a type, by their positions."""
        codes, code = self._replay.type_codes, TYPE_CODES[kind.type]
        found: dict[int, _E] = {}
        seq = -1
        while len(found) < _MAX_CANDIDATES and (seq := codes.find(code, seq + 1)) >= 0:
            if isinstance(event := self._replay.recorded(seq), kind):
                found[seq] = event
        return found
