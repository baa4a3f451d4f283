"""The state of an improvement: for each part, its best answer and the proof of its bound."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from time import monotonic

from core import events
from core.events import Exact
from core.improve.branch_and_cut.proof_tree import Tree
from core.improve.branch_and_cut.updates import Found, Guide, News
from core.improve.heuristics import greedy
from core.improve.heuristics.annealing import Walk
from core.improve.inherited_bounds import inheritances
from core.improve.parts import Part
from core.primal_dual.recorder import Recorder, batches
from core.problem import Answer, Instance

_TURN_SECONDS = 0.02
_GUIDED_EVERY = 8
"""One turn in so many starts from the LP's solution, and fewer while that does not pay."""
_ZERO = Exact(0)


class Search:
    def __init__(
        self, instance: Instance, parts: Sequence[Part], answer: Answer, record: Recorder
    ) -> None:
        self._parts, self._record, self._answer = parts, record, answer
        self._whole = all(cost.denominator == 1 for cost in instance.costs)
        taken = set(answer.hitting_set)
        self._best = [
            [i for i, node in enumerate(p.nodes) if not taken.isdisjoint(node)] for p in parts
        ]
        self._untidy = set(range(len(parts)))
        """The parts whose best answer may not be minimal."""
        self.costs = [part.cost_of(best) for part, best in zip(parts, self._best, strict=True)]
        self.cost = sum(self.costs, _ZERO)
        self._trees = [Tree(part) for part in parts]
        self._shares = inheritances(parts, record.log)
        self._share_of = {number: share for share in self._shares for number in share.parts}
        self._bound = sum((share.value for share in self._shares), _ZERO)
        self._walks: dict[int, tuple[Walk, Iterator[None]]] = {}
        self._guides: dict[int, Guide] = {}
        self._polishing: dict[int, tuple[Walk, Iterator[None]]] = {}
        self._turn, self._guided_every = 0, _GUIDED_EVERY
        self._turns = [(0.0, -number) for number in reversed(range(len(parts)))]

    @property
    def bound(self) -> Exact:
        return Exact(-(-self._bound // 1)) if self._whole else self._bound

    def take(self, number: int, news: News) -> None:
        if isinstance(news, Found):
            self._offer(number, news.chosen)
        elif isinstance(news, Guide):
            self._guides[number] = news
        else:
            tree, share = self._trees[number], self._share_of[number]
            before = tree.bound
            tree.take(news)
            self._bound -= max(share.value, share.rival)
            share.rival += tree.bound - before
            self._bound += max(share.value, share.rival)

    def anneal(self, deadline: float) -> int | None:
        """Gives a part a short turn, more often the wider its gap. Tells which, if one is open."""
        while self._turns:
            waited, number = heappop(self._turns)
            if (gap := self.costs[number := -number] - self._trees[number].bound) > 0:
                break
            self._walks.pop(number, None)
        else:
            return None
        began, part = monotonic(), self._parts[number]
        self._turn += 1
        if number not in self._walks:
            walk = Walk(part, self._best[number])
            self._walks[number] = walk, walk.steps(deadline)
        if number not in self._polishing and (guide := self._guides.pop(number, None)):
            walk = Walk(part, guide.chosen)
            self._polishing[number] = walk, walk.polish(guide.x, deadline)
        guided = number in self._polishing and self._turn % self._guided_every == 0
        walk, steps = (walks := self._polishing if guided else self._walks)[number]
        known = walk.best
        if not any(monotonic() - began > _TURN_SECONDS for _ in steps):
            del walks[number]
            if guided:
                won = part.cost_of(walk.best) <= self.costs[number]
                self._guided_every = _GUIDED_EVERY if won else min(2 * self._guided_every, 64)
        if walk.best is not known:
            self._offer(number, walk.best)
        if number in self._walks:
            share = max(float(gap / (self.cost or gap)), 1e-6)
            heappush(self._turns, (waited + (monotonic() - began) / share, -number))
        return number

    def record_answer(self) -> None:
        """If it is cheaper than the last, once it is made minimal."""
        while self._untidy:
            part, best = self._parts[number := self._untidy.pop()], self._best[number]
            self._set(number, greedy.minimal(part, sorted(best, key=part.costs.__getitem__)))
        if self.cost < self._answer.cost:
            pairs = zip(self._parts, self._best, strict=True)
            chosen = tuple(sorted(part.nodes[v][0] for part, best in pairs for v in best))
            labels = tuple(self._record.label[v] for v in chosen)
            self._record.event(events.AnswerImproved, labels, self.cost)
            self._answer = Answer(chosen, self.cost, self._answer.lower_bound)

    def proof_size(self) -> int:
        return sum(tree.size() for tree in self._trees)

    def finish(self) -> Answer:
        """Where the run's own inequalities prove more than the trees, they keep their prices."""
        self.record_answer()
        record = self._record
        if self.bound > self._answer.lower_bound:
            kept = [
                i for share in self._shares if share.value >= share.rival for i in share.iterations
            ]
            for prices in batches(events.Price(i, record.log[i - 1].y) for i in sorted(kept)):
                record.event(events.InequalitiesReused, prices)
            for number, tree in enumerate(self._trees):
                if self._share_of[number].rival > self._share_of[number].value and tree.bound:
                    tree.record(record)
            record.event(events.BoundImproved, self.bound, {})
        return Answer(
            self._answer.hitting_set, self._answer.cost, max(self.bound, self._answer.lower_bound)
        )

    def _offer(self, number: int, chosen: list[int]) -> None:
        if self._parts[number].cost_of(chosen) < self.costs[number]:
            self._set(number, chosen)
            self._untidy.add(number)
            if number in self._walks:
                self._walks[number][0].offer(chosen)

    def _set(self, number: int, chosen: list[int]) -> None:
        cost = self._parts[number].cost_of(chosen)
        self.cost += cost - self.costs[number]
        self._best[number], self.costs[number] = chosen, cost
