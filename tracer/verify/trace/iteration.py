"""Takes each iteration of the main loop (Algorithms 1 to 3) through the rules for its steps.

    step of the paper               event               checked in
    choose the support graph S      support_chosen      support.py, consistency.py
    add an inequality               inequality_added    blended.py, sparsity.py
    increase y                      y_raised            deadlines.py
                                    collision           collisions.py
    update L                        list_updated        triples.py
    add the tight vertices to X     vertex_tight        insertion.py
    update L again                  list_updated        triples.py

Each step tells the later ones what to expect. For example, the check of y finds the vertices that
have become tight, and exactly those must then join X.

This module itself checks that an inequality fits into the run. Its kind is one that the algorithm
has (rule `algorithm`). By our trace format, it has the next iteration number, it follows a support
graph unless it is a sparsity inequality (rule `event-order`), and it is given in full or as changes
to the latest one of its kind (rule `inequality`).

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from typing import assert_never

from core import events
from core.events import Algorithm, InequalityKind, Label
from tracer.state.fold import State
from tracer.verify.rules import RuleError
from tracer.verify.trace.blended import BlendedCoefficients
from tracer.verify.trace.collisions import CollisionRules
from tracer.verify.trace.consistency import ConsistencyRule
from tracer.verify.trace.deadlines import Deadlines
from tracer.verify.trace.gaps import PaperGaps
from tracer.verify.trace.insertion import InsertionRules
from tracer.verify.trace.sparsity import SparsityCoefficients
from tracer.verify.trace.support import Support, check_support
from tracer.verify.trace.triples import ListRules


class IterationRules:
    """Checks the steps of the main loop, and carries what is expected from one to the next."""

    def __init__(
        self, state: State, algorithm: Algorithm, gaps: PaperGaps, cases: Counter[str]
    ) -> None:
        self._state = state
        self._cases = cases
        self._algorithm = algorithm
        self._unweighted = algorithm == "unweighted"
        self._allowed_kinds = _inequality_kinds(algorithm)
        self._blended = BlendedCoefficients(state, "diamond" if self._unweighted else "blended")
        self._sparsity = SparsityCoefficients(state)
        self._deadlines: dict[InequalityKind, Deadlines] = {}
        self._paid_since_sparsity: dict[Label, None] = {}
        """The vertices that were checked for other inequalities since the last sparsity one."""
        self._joining_x: list[Label] = []
        """The vertices that must join X after the latest raise of y."""
        self.support: Support | None = None
        """The support graph, from its event until y is raised. A sparsity inequality has none."""
        self.triples = ListRules(state, cases)
        self.collisions = CollisionRules(state, self.triples, cases)
        self.insertion = InsertionRules(state, (), {})
        self._consistency = ConsistencyRule(state, self.triples, gaps, cases)

    def choose_support(self, event: events.SupportChosen) -> Support:
        """Check that S is in H, has its type and is consistent with L, and return it."""
        any_diamond = self._state.afresh and self._unweighted
        self.support = check_support(self._state.graph, event, any_diamond=any_diamond)
        self._consistency.check(self.support)
        return self.support

    def add_inequality(self, event: events.InequalityAdded) -> None:
        """Add the inequality to the ledger, check it, and work out how far its y may rise."""
        ledger = self._state.ledger
        self._check_fits_the_run(event)
        after_other_kind = not ledger.inequalities or ledger.inequalities[-1].kind != event.kind
        ledger.add(event)
        if self.support is None:
            rechecked = self._sparsity.check(event, self._paid_since_sparsity)
            self._paid_since_sparsity = {}
        else:
            # A sparsity inequality in between may have moved every deadline, and tied any cycle.
            complete = after_other_kind or event.base is None
            rechecked = self._blended.check(event, self.support, complete=complete)
            self._paid_since_sparsity.update(rechecked.vertices)
        if event.kind not in self._deadlines:
            self._deadlines[event.kind] = Deadlines(self._state, event.kind, self._cases)
        self._deadlines[event.kind].update(rechecked)
        if not self._unweighted:
            self.triples.expect_cycles(rechecked.cycles.values())

    def raise_y(self, event: events.YRaised) -> None:
        """Check and apply the raise of y, and note which collisions and vertices must follow."""
        ledger = self._state.ledger
        deadlines = self._deadlines[ledger.inequalities[-1].kind]
        reached = deadlines.check(event, already_tight=bool(self._zero_cost_vertices_due()))
        ledger.raise_y(event.y)
        self.collisions.expect(reached.collisions)
        if self._unweighted and self.support is not None:
            self._joining_x = list(self.support.ends)  # Algorithm 1 takes the reduced diamond.
        else:
            self._joining_x = reached.tight
        self.support = None

    def end_first_pass(self) -> None:
        """Check that L has gained all its new triples, and prepare for the insertions into X."""
        self.triples.end_first_pass()
        expected = [*self._joining_x, *self._zero_cost_vertices_due()]
        # In a gap of the paper, L does not constrain the order of insertion.
        triple_of = {} if self.triples.in_gap else self.triples.triple_of
        self.insertion = InsertionRules(self._state, expected, triple_of)
        self._cases["insertion-order"] += self.insertion.count_in_triples

    def _zero_cost_vertices_due(self) -> list[Label]:
        """Return the vertices of cost 0 if they must join X now, and otherwise nothing.

        They are tight from the start, and the paper does not mention them. A run that keeps its
        reduced graph adds them before the first iteration, and one that reduces afresh adds them
        in it. Algorithm 1 does not look at costs.
        """
        state = self._state
        their_iteration = 1 if state.afresh else 0
        if len(state.ledger.inequalities) != their_iteration or self._unweighted:
            return []
        return [v for v, cost in state.costs.items() if not cost]

    def _check_fits_the_run(self, event: events.InequalityAdded) -> None:
        ledger = self._state.ledger
        expected = len(ledger.inequalities) + 1
        if event.iteration != expected:
            text = "the iteration is misnumbered"
            raise RuleError("event-order", text, (), event.iteration, expected)
        if event.kind not in self._allowed_kinds:
            text = f"the algorithm {self._algorithm} has no {event.kind} inequalities"
            why = f"It has only {' and '.join(self._allowed_kinds)} inequalities."
            if event.kind == "sparsity":
                why += " Only Algorithm 3 (nine) gives up on diamonds of more than 9 edges."
            raise RuleError("algorithm", text, details=[why])
        if event.kind == "sparsity" and self.support is not None:
            raise RuleError("event-order", "a sparsity inequality has no support_chosen")
        if event.kind != "sparsity" and self.support is None:
            text = f"a {event.kind} inequality must follow a support_chosen"
            raise RuleError("event-order", text)
        latest = ledger.series[event.kind].iteration if event.kind in ledger.series else None
        if event.base not in (None, latest):
            text = f"the base is not the latest {event.kind} inequality"
            raise RuleError("inequality", text, (), event.base, latest)


def _inequality_kinds(algorithm: Algorithm) -> tuple[InequalityKind, ...]:
    """Return the kinds of inequality that the algorithm uses."""
    match algorithm:
        case "nine":
            return ("blended", "sparsity")
        case "log":
            return ("blended",)
        case "unweighted":
            return ("diamond",)
        case _:
            assert_never(algorithm)
