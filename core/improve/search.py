"""The state of an improvement: for each part, its incumbent and the proof of its lower bound.

The incumbent is the cheapest hitting set known. The caller alternates between `anneal`, which gives
one part a turn of local search, and `apply`, which takes an update from branch and cut. `cost` and
`bound` are right after every call, so it can record either, or `finish`, at any time.

A part is an independent piece of the graph (see `core.improve.parts`).
"""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from time import monotonic
from typing import NamedTuple

from attrs import evolve

from core import events
from core.events import Exact
from core.improve.heuristics import greedy
from core.improve.heuristics.annealing import Annealing
from core.improve.inherited_bounds import clusters_of
from core.improve.parts import Part
from core.improve.proof.tree import ProofSize, ProofTree
from core.improve.proof.updates import NewIncumbent, RootSolution, Update
from core.primal_dual.recorder import Recorder, batches
from core.problem import Answer, Instance

_TURN_SECONDS = 0.02
"""How long one part is annealed before the caller gets control again."""
_LEAST_GAP_SHARE = 1e-6
"""A part's gap counts as at least this share of the cost, so that each gets turns."""
_ZERO = Exact(0)


class _Annealer(NamedTuple):
    """A local search that is paused between two of its steps."""

    annealing: Annealing
    steps: Iterator[None]


class Search:
    """Improves on the answer of the paper's run. Parts are known by their position in `parts`.

    `record` must have recorded that run with `improving` set, so that it has the inequalities.
    """

    def __init__(
        self, instance: Instance, parts: Sequence[Part], answer: Answer, record: Recorder
    ) -> None:
        self._parts = parts
        self._record = record
        self.recorded = answer
        """The answer and the bound that the trace has so far."""
        self._integer_costs = all(cost.denominator == 1 for cost in instance.costs)

        taken = set(answer.hitting_set)
        self._incumbents = [
            [i for i, node in enumerate(p.nodes) if not taken.isdisjoint(node)] for p in parts
        ]
        self._maybe_not_minimal = set(range(len(parts)))
        self.costs = [p.cost_of(each) for p, each in zip(parts, self._incumbents, strict=True)]
        """The cost of each part's incumbent."""
        self.cost = sum(self.costs, _ZERO)

        self._trees = [ProofTree(part) for part in parts]
        self._clusters = clusters_of(parts, record.inequalities)
        self._cluster_of = {number: each for each in self._clusters for number in each.parts}
        self._bound = sum((cluster.bound for cluster in self._clusters), _ZERO)
        self._inherited_bound = self._bound

        self._annealers: dict[int, _Annealer] = {}
        self._root_solutions: dict[int, RootSolution] = {}
        self._turns = [(0.0, -number) for number in reversed(range(len(parts)))]
        """A heap of each open part's seconds over its gap, and minus its number: largest first."""

    @property
    def bound(self) -> Exact:
        """The lower bound for the whole graph, rounded up if all costs are integers."""
        return Exact(-(-self._bound // 1)) if self._integer_costs else self._bound

    @property
    def has_new_proof(self) -> bool:
        """Whether the trees prove a higher bound than the trace has. Mere rounding is not that."""
        return self._bound > self._inherited_bound and self.bound > self.recorded.lower_bound

    def apply(self, number: int, update: Update) -> None:
        """Take in what branch and cut reports about a part."""
        if isinstance(update, NewIncumbent):
            self._offer(number, update.chosen)
        elif isinstance(update, RootSolution):
            self._root_solutions[number] = update
        else:
            tree, cluster = self._trees[number], self._cluster_of[number]
            tree_before, cluster_before = tree.bound, cluster.bound
            tree.apply(update)
            cluster.tree_bound += tree.bound - tree_before
            self._bound += cluster.bound - cluster_before

    def anneal(self, deadline: float) -> int | None:
        """Give one part a short turn of local search, and return its number; None if none is open.

        Parts get time in proportion to their gap between cost and bound.
        """
        while self._turns:
            virtual_time, minus_number = heappop(self._turns)
            number = -minus_number
            gap = self.costs[number] - self._trees[number].bound
            if gap <= 0:
                self._annealers.pop(number, None)
                continue
            began = monotonic()
            self._take_turn(number, began, deadline)
            if number in self._annealers:
                share = max(float(gap / (self.cost or gap)), _LEAST_GAP_SHARE)
                heappush(self._turns, (virtual_time + (monotonic() - began) / share, -number))
            return number
        return None

    def record_answer(self) -> None:
        """Make the incumbents minimal, and write their union if it is cheaper than the last."""
        while self._maybe_not_minimal:
            number = self._maybe_not_minimal.pop()
            part = self._parts[number]
            # Reverse delete starts from the end, and so tries to drop the costliest node first.
            by_cost = sorted(self._incumbents[number], key=part.costs.__getitem__)
            self._set_incumbent(number, greedy.minimal(part, by_cost))
        if self.cost < self.recorded.cost:
            pairs = zip(self._parts, self._incumbents, strict=True)
            chosen = tuple(sorted(part.nodes[v][0] for part, nodes in pairs for v in nodes))
            labels = tuple(self._record.labels[v] for v in chosen)
            self._record.event(events.AnswerImproved, labels, self.cost)
            self.recorded = evolve(self.recorded, hitting_set=chosen, cost=self.cost)

    def proof_size(self) -> ProofSize:
        """Return how much `record_bound` would write now."""
        sizes = [ProofSize()]
        for cluster in self._clusters:
            if cluster.uses_trees:
                sizes += (self._trees[number].size() for number in cluster.parts)
            else:
                sizes.append(ProofSize(len(cluster.iterations)))
        return ProofSize(*map(sum, zip(*sizes, strict=True)))

    def finish(self) -> Answer:
        """Write the answer and the proof of the bound, where they are better, and return both."""
        self.record_answer()
        self.record_bound()
        return self.recorded

    def record_bound(self) -> None:
        """Write a whole proof of the bound, if that is higher than the last one written.

        For each cluster of parts, the proof has its trees or else the run's own inequalities.
        """
        if self.bound <= self.recorded.lower_bound:
            return
        record = self._record
        reused = sorted(
            i for each in self._clusters if not each.uses_trees for i in each.iterations
        )
        for dual_values in batches(events.Price(i, record.inequalities[i - 1].y) for i in reused):
            record.event(events.InequalitiesReused, dual_values)
        for number, tree in enumerate(self._trees):
            if self._cluster_of[number].uses_trees and tree.bound:
                tree.record(record)
        record.event(events.BoundImproved, self.bound, {})
        self.recorded = evolve(self.recorded, lower_bound=self.bound)

    def _take_turn(self, number: int, began: float, deadline: float) -> None:
        part = self._parts[number]
        if number not in self._annealers:
            annealing = Annealing(part, self._incumbents[number])
            self._annealers[number] = _Annealer(annealing, annealing.steps(deadline))
        annealing, steps = self._annealers[number]
        if (root := self._root_solutions.pop(number, None)) is not None:
            annealing.guide(root)
        best_before = annealing.best
        for _ in steps:
            if monotonic() - began > _TURN_SECONDS:
                break
        else:
            del self._annealers[number]
        if annealing.best is not best_before:
            self._offer(number, annealing.best)

    def _offer(self, number: int, chosen: list[int]) -> None:
        """Make a hitting set the incumbent of its part, if it is cheaper."""
        if self._parts[number].cost_of(chosen) < self.costs[number]:
            self._set_incumbent(number, chosen)
            self._maybe_not_minimal.add(number)
            if number in self._annealers:
                self._annealers[number].annealing.offer(chosen)

    def _set_incumbent(self, number: int, chosen: list[int]) -> None:
        cost = self._parts[number].cost_of(chosen)
        self.cost += cost - self.costs[number]
        self._incumbents[number], self.costs[number] = chosen, cost
