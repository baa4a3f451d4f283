"""Takes one iteration of the main loop through the rules for each of its steps."""

from collections import Counter

from core import events
from core.events import Algorithm, InequalityKind, Label
from tracer.state.fold import State
from tracer.verify.rules import RuleError
from tracer.verify.trace.coefficients import DiamondCoefficients, SparsityCoefficients
from tracer.verify.trace.gaps import Gaps
from tracer.verify.trace.insertion import Insertion
from tracer.verify.trace.raising import Deadlines
from tracer.verify.trace.support import Support, find_support
from tracer.verify.trace.triples import ListRules

_KINDS: dict[Algorithm, tuple[InequalityKind, ...]] = {
    "nine": ("blended", "sparsity"),
    "log": ("blended",),
    "unweighted": ("diamond",),
}


class IterationRules:
    def __init__(self, state: State, algorithm: Algorithm, gaps: Gaps, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._algorithm = algorithm
        self._diamonds = DiamondCoefficients(state, _KINDS[algorithm][0])
        self._sparsity = SparsityCoefficients(state)
        self._deadlines: dict[InequalityKind, Deadlines] = {}
        self._disturbed: dict[Label, None] = {}
        self._tight: list[Label] = []
        self.support: Support | None = None
        self.triples = ListRules(state, gaps, cases)
        self.insertion = Insertion(state, (), {})

    def choose_support(self, event: events.SupportChosen) -> Support:
        any_diamond = self._state.afresh and self._algorithm == "unweighted"
        self.support = find_support(self._state.graph, event, any_diamond=any_diamond)
        self.triples.check_consistent(self.support)
        return self.support

    def add_inequality(self, event: events.InequalityAdded) -> None:
        ledger = self._state.ledger
        self._check_place(event)
        interrupted = not ledger.inequalities or ledger.inequalities[-1].kind != event.kind
        ledger.add(event)
        if self.support is None:
            revision = self._sparsity.check(event, self._disturbed)
            self._disturbed = {}
        else:
            revision = self._diamonds.check(event, self.support, interrupted or event.base is None)
            self._disturbed.update(revision.vertices)
        if event.kind not in self._deadlines:
            self._deadlines[event.kind] = Deadlines(self._state, event.kind, self._cases)
        self._deadlines[event.kind].revise(revision)
        if self._algorithm != "unweighted":
            self.triples.expect_triples(revision)

    def raise_y(self, event: events.YRaised) -> None:
        ledger = self._state.ledger
        stop = self._deadlines[ledger.inequalities[-1].kind].check(event, bool(self._free()))
        ledger.raise_y(event.y)
        self.triples.expect_collisions(stop.collisions)
        support, self.support = self.support, None
        unweighted = support is not None and self._algorithm == "unweighted"
        self._tight = list(support.ends) if support and unweighted else stop.tight

    def close_first_pass(self) -> None:
        self.triples.close_first_pass()
        due = [*self._tight, *self._free()]
        entry_of = {} if self.triples.in_gap else self.triples.entry_of
        self.insertion = Insertion(self._state, due, entry_of)
        self._cases["insertion-order"] += self.insertion.in_triples

    def _free(self) -> list[Label]:
        """The vertices of cost 0, if it is their turn: before the first iteration, or in it."""
        state, due = self._state, 1 if self._state.afresh else 0
        if len(state.ledger.inequalities) != due or self._algorithm == "unweighted":
            return []
        return [v for v, cost in state.costs.items() if not cost]

    def _check_place(self, event: events.InequalityAdded) -> None:
        ledger = self._state.ledger
        if event.iteration != (due := len(ledger.inequalities) + 1):
            raise RuleError("event-order", "the iteration is misnumbered", (), event.iteration, due)
        if event.kind not in _KINDS[self._algorithm]:
            text = f"the algorithm {self._algorithm} has no {event.kind} inequalities"
            raise RuleError("algorithm", text)
        if (event.kind == "sparsity") != (self.support is None):
            verb = "has no" if event.kind == "sparsity" else "must follow a"
            raise RuleError("event-order", f"a {event.kind} inequality {verb} support_chosen")
        latest = ledger.series[event.kind].iteration if event.kind in ledger.series else None
        if event.base not in (None, latest):
            text = f"the base is not the latest {event.kind} inequality"
            raise RuleError("inequality", text, (), event.base, latest)
