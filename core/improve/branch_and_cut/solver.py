"""Branch and cut on one part: rows for as long as they pay, and then cases."""

from collections.abc import Generator, Iterator, Mapping
from heapq import heappop, heappush
from math import inf
from time import monotonic
from typing import NamedTuple, TypeAlias

from core.events import Exact
from core.improve.branch_and_cut.relaxation import Relaxation
from core.improve.branch_and_cut.safe_bounds import Certifier
from core.improve.branch_and_cut.updates import Found, Guide, News, Split
from core.improve.cuts import cut as rows
from core.improve.cuts import density as separation
from core.improve.cuts.cut import Cut
from core.improve.cuts.local import LocalRows
from core.improve.cuts.portfolio import Separator
from core.improve.heuristics import greedy
from core.improve.parts import Part

_TOLERANCE = 1e-6
_TURNS = 8
"""How often the LP of one case is solved, at most."""

_Path: TypeAlias = "tuple[int, bool, _Path] | None"
"""The last decision on a node, and the path to it."""


class _Case(NamedTuple):
    estimate: float
    """The value of the case that it is half of."""
    lateness: int
    """Minus its number, so that of equals the newest comes first."""
    path: _Path


class Brancher:
    def __init__(self, part: Part, cost: Exact, local: LocalRows, deadline: float) -> None:
        self.cost = cost
        """Of the best answer. The caller may lower it between steps."""
        self.value = 0.0
        """About the least bound of the open cases, in the LP's scale."""
        self._part, self._deadline = part, deadline
        self._lp = Relaxation(part.floats)
        self._lp.add([rows.diamond(seed) for seed in part.seeds])
        self._separator = Separator(part.adjacency, local)
        self._certifier = Certifier(part)
        self._unit = float(part.unit / part.scale)
        self._cases = 1
        self._separating = self._solving = self._thinning = self._trimming = 0.0

    def steps(self) -> Iterator[News | None]:
        """Ends when the best answer is proved optimal. None is a chance to do something else."""
        if (yield from self._cut_the_root()):
            return
        heap: list[_Case] = []
        case: _Case | None = _Case(0.0, 0, None)
        while case is not None:
            halves = yield from self._settle(case)
            lowest = min([each.estimate for each in (*heap[:1], *halves)], default=inf)
            self.value = min(lowest, cutoff := self._cutoff())
            # The LP is quickest to solve for a half of the case that it has just solved.
            leeway = min(max(cutoff - lowest, 0) / 8, max(self._unit, 0.02) / 2)
            near = bool(halves) and halves[0].estimate <= lowest + leeway
            for half in halves[near:]:
                heappush(heap, half)
            case = halves[0] if near else heappop(heap) if heap else None

    def _cutoff(self) -> float:
        """A value above this rounds up to the best cost."""
        units = min((self.cost - self._part.unit) / self._part.scale, Exact(10**300))
        return float(units) + min(self._unit / 1000, 1e-4)

    def _cut_the_root(self) -> Generator[News | None, None, bool]:
        """True if that is enough."""
        lp, separator, order = self._lp, self._separator, len(self._part.nodes)
        began, proved, values, centre = monotonic(), Exact(0), [], lp.x
        while (left := self._deadline - (now := monotonic())) > 0:
            solved = lp.solve(min(left * 0.7, max(1.0, now - began)))
            if not solved or lp.value > float(proved / self._part.scale) + _TOLERANCE:
                yield (news := self._certifier.of_duals(0, {}, lp.duals()))
                proved = max(proved, news.dual.bound)
            if proved >= self.cost:
                return True
            if not solved and monotonic() - now < 0.2:
                break
            if not solved:
                continue
            self.value, took = lp.value, monotonic() - now
            values.append(lp.value)
            if len(values) % 4 == 0:
                yield Guide(lp.x, chosen := greedy.rounding(self._part, lp.x))
                yield from self._offer(chosen)
            if self._has_stalled(values):
                break
            lp.drop_idle_rows()
            lp.add(self._wide_rows(monotonic() - began, left))
            # A row that cuts off the mean of the last solutions tends to last longer.
            centre = [0.7 * old + 0.3 * new for old, new in zip(centre, lp.x, strict=True)]
            aim = centre if len(values) % 2 and len(values) > 4 else lp.x
            patience = min(max(2 * took, 0.025, 4e-5 * order), left / 3)
            lp.recall(order)
            lp.add(separator.cuts(aim, monotonic() + patience, max(order, 50)))
            yield None
        return False

    def _wide_rows(self, spent: float, left: float) -> list[Cut]:
        """Rows over most of the part are slow to find, so each sort has a share of the time."""
        x, separator, cuts = self._lp.x, self._separator, []
        if self._thinning <= 0.15 * spent:
            began = monotonic()
            seen = x if self._thinning else [0.0] * len(x)
            cuts += separator.global_rows(seen)
            separator.thin_out(seen, began + min(left / 6, 3e-4 * len(x) + 0.05))
            self._thinning += monotonic() - began
        if self._trimming <= 0.3 * spent:
            began = monotonic()
            cuts += separator.sparse_rows(x)
            self._trimming += monotonic() - began
        return cuts

    def _has_stalled(self, values: list[float]) -> bool:
        """By the gain of the last third of the rounds. On a plateau, more rounds are tried."""
        gain, gap = values[-1] - values[len(values) * 2 // 3 - 1], self._cutoff() - values[-1]
        # A split gains about half a typical cost, so it cannot close a gap of many.
        worth = 0.15 * min(max(gap, 2), 3)
        return len(values) > (10 if gain > _TOLERANCE or gap < 1 else 24) and gain < worth

    def _settle(self, case: _Case) -> Generator[News | None, None, list[_Case]]:
        """Bounds a case, and gives its halves unless that is enough."""
        lp, number, fixed = self._lp, -case.lateness, _decisions(case.path)
        if case.path and not case.path[1] and (diamond := self._kept_diamond(fixed, case.path[0])):
            yield self._certifier.of_one_row(number, fixed, rows.diamond(diamond), self.cost)
            return []
        lp.fix(fixed)
        for turn in range(1, _TURNS + 1):
            began = monotonic()
            solved = lp.solve(max(min(self._deadline - began, 60), 0.01))
            self._solving += monotonic() - began
            if not solved or lp.value > self._cutoff() or turn == _TURNS:
                break
            lp.drop_idle_rows()
            if not self._more_rows():
                break
        yield (news := self._certifier.of_duals(number, fixed, lp.duals()))
        if news.dual.bound < self.cost and (number % 16 == 1 or self._is_whole()):
            yield from self._round()
        if news.dual.bound >= self.cost:
            return []
        if (node := self._node_to_split(fixed)) is None:
            yield self._certifier.of_duals(number, fixed, [])
            yield from self._offer([v for v, taken in fixed.items() if taken])
            return []
        yield Split(number, node)
        self._cases += 2
        value = max(lp.value, case.estimate)
        return [
            _Case(value, 1 + taken - self._cases, (node, taken, case.path))
            for taken in (True, False)
        ]

    def _more_rows(self) -> bool:
        lp = self._lp
        if lp.recall(30):
            return True
        if self._separating > 1.5 * self._solving and not self._is_whole():
            return False
        began = monotonic()
        lp.add(cuts := self._separator.cuts(lp.x, began + 0.004, 10))
        self._separating += monotonic() - began
        return bool(cuts)

    def _is_whole(self) -> bool:
        return all(value < _TOLERANCE or value > 1 - _TOLERANCE for value in self._lp.x)

    def _kept_diamond(self, fixed: Mapping[int, bool], root: int) -> set[int] | None:
        """Nodes that are decided against, and hold a diamond through the newest of them."""
        adjacency = self._part.adjacency
        kept = [v for v, taken in fixed.items() if not taken]
        if sum(adjacency[root].get(v, 0) for v in kept) < 2:
            return None
        (near,) = [each for each in separation.components(adjacency, kept) if root in each]
        return near if greedy.left_over(self._part, near) else None

    def _round(self) -> Iterator[Found]:
        return self._offer(greedy.rounding(self._part, self._lp.x))

    def _offer(self, chosen: list[int]) -> Iterator[Found]:
        if (cost := self._part.cost_of(chosen)) < self.cost:
            self.cost = cost
            yield Found(chosen)

    def _node_to_split(self, fixed: Mapping[int, bool]) -> int | None:
        """One that is in doubt, dear, and has many neighbours that remain."""
        x, near, costs = self._lp.x, self._part.neighbours, self._part.floats
        free = [v for v in range(len(x)) if v not in fixed]
        if not (doubtful := [v for v in free if _TOLERANCE < x[v] < 1 - _TOLERANCE]):
            return max(free, key=x.__getitem__, default=None)

        def promise(v: int) -> float:
            remaining = sum([1 - x[w] + 2 * (not fixed.get(w, True)) for w in near[v]])
            return float(remaining * ((costs[v] + 1e-3) * x[v] * (1 - x[v])) ** 0.5)

        return max(doubtful, key=promise)


def _decisions(path: _Path) -> dict[int, bool]:
    fixed = {}
    while path is not None:
        node, taken, path = path
        fixed[node] = taken
    return fixed
