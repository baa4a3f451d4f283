"""Branch and cut on one part.

The LP minimises the cost over 0 <= x <= 1 and the cuts found so far, where x(v) = 1 means that the
hitting set takes node v. A node is a vertex of the part (`core.improve.parts`); the nodes of the
search tree are called subproblems, and the first of them the root. The search has two phases.

1. Cutting rounds at the root: solve the LP, add cuts that its solution violates, and repeat until
   the value stalls.
2. Branch and bound: a subproblem fixes some nodes as taken or spared. Solve its LP, with a few more
   rounds of cuts. If its bound reaches the cost of the incumbent, the cheapest hitting set known,
   it is closed. Otherwise branch on a fractional node, which gives two children. The open
   subproblem with the least bound goes next, or a child of the last one if that is nearly as low.

The LP counts costs as floats, in multiples of a typical cost. Exact costs are multiples of
`Part.unit`, so a bound rounds up to the next one. Cuts that leave the LP wait in a pool
(`relaxation.py`), and return when they are violated again.

Floats only steer. A subproblem is closed on the exact bound of `safe_bounds.py` alone. Every bound
and branching is reported at once, and the leaves always cover all hitting sets, so the search can
be stopped anywhere. It takes exponential time at worst. The method is standard, and not in the
paper.
"""

from collections.abc import Callable, Generator, Iterator, Mapping
from heapq import heappop, heappush
from math import inf
from time import monotonic
from typing import NamedTuple

from core.events import Exact
from core.graph.components import components
from core.improve.branch_and_cut.refinement import UNRESOLVED, refine
from core.improve.branch_and_cut.relaxation import Relaxation
from core.improve.cuts.cut import Row
from core.improve.cuts.diamond import diamond_cut
from core.improve.cuts.portfolio import Portfolio
from core.improve.heuristics import greedy
from core.improve.parts import Part
from core.improve.proof.safe_bounds import Duals, SafeBounds
from core.improve.proof.scaling import scale_of
from core.improve.proof.updates import Branching, NewIncumbent, RootSolution, Update
from core.improve.settings import SearchSettings

_NO_DUALS = Duals({}, Exact(1))


class _Decision(NamedTuple):
    """One branching decision, linked to those above it in the tree."""

    node: int
    taken: bool
    earlier: "_Decision | None"


class _Subproblem(NamedTuple):
    """An open subproblem. As tuples these sort by their estimate, and then the newest first."""

    estimate: float
    """The LP value of its parent."""
    minus_number: int
    decision: _Decision | None

    def fixed_nodes(self) -> dict[int, bool]:
        """Return, for each node that is decided here, whether the hitting set takes it."""
        fixed, decision = {}, self.decision
        while decision is not None:
            fixed[decision.node] = decision.taken
            decision = decision.earlier
        return fixed


class BranchAndCut:
    """The search on one part, which the caller advances through `steps`."""

    def __init__(
        self,
        part: Part,
        safe_bounds: SafeBounds,
        incumbent_cost: Callable[[], Exact],
        deadline: float,
        settings: SearchSettings,
    ) -> None:
        """`incumbent_cost` may fall between steps, and must do so after a `NewIncumbent`."""
        self._part = part
        self._safe_bounds = safe_bounds
        self._incumbent_cost = incumbent_cost
        self._deadline = deadline
        self._settings = settings
        self._lp = Relaxation(part.costs, scale_of(part, incumbent_cost()))
        self._lp.add([diamond_cut(nodes) for nodes in part.known_diamonds])
        self._separators = Portfolio(part.adjacency)
        self._lp_unit = float(part.unit / self._lp.scale)
        self._least_value = 0.0
        self._offered: list[Row] = []
        self._subproblem_count = 1
        self._seconds_separating = 0.0
        self._seconds_solving = 0.0

    @property
    def lp_bound(self) -> Exact:
        """About the least LP value of an open subproblem. It only decides the share of time."""
        return Exact(self._least_value) * self._lp.scale

    def offer_cuts(self, rows: list[Row]) -> None:
        """Take cuts that another search has found. They join the LP before it is next solved."""
        self._offered = rows

    def steps(self) -> Iterator[Update | None]:
        """Yield updates until the incumbent is proved optimal. None only offers a pause.

        The deadline ends only the cutting rounds at the root. The caller must stop the tree.
        """
        if (yield from self._cut_at_the_root()):
            return
        waiting: list[_Subproblem] = []
        subproblem: _Subproblem | None = _Subproblem(0.0, 0, None)
        while subproblem is not None:
            children = yield from self._bound_or_branch(subproblem)
            subproblem = self._choose_next(children, waiting)

    def _cutoff(self) -> float:
        """Return the LP value above which a bound rounds up to the cost of the incumbent."""
        settings = self._settings
        next_cheaper = (self._incumbent_cost() - self._part.unit) / self._lp.scale
        margin = min(self._lp_unit * settings.cutoff_margin_in_units, settings.most_cutoff_margin)
        return float(next_cheaper) + margin

    def _solve(self, seconds: float) -> bool:
        """Solve the LP with any cuts on offer, and return whether its optimum was reached."""
        if self._offered:
            present = set(self._lp.rows)
            self._lp.add_rows([row for row in self._offered if row not in present])
            self._offered = []
        return self._lp.solve(seconds)

    def _exact_bound(self, fixed: Mapping[int, bool]) -> tuple[Duals, Exact]:
        """Return exact dual values for the LP just solved, and the bound that they prove."""
        lp, bounds = self._lp, self._safe_bounds
        duals = bounds.rounded(lp.dual_values(), lp.scale)
        solved = duals, bounds.bound(fixed, duals)
        target, seconds = self._incumbent_cost(), self._subproblem_seconds()
        return refine(lp, self._part, bounds, fixed, solved, target, seconds)

    def _subproblem_seconds(self) -> float:
        return _clamp(self._deadline - monotonic(), self._settings.subproblem_lp_seconds)

    # Phase 1: the root.

    def _cut_at_the_root(self) -> Generator[Update | None, None, bool]:
        """Add cuts until the bound stalls, the LP fails or the time is up.

        Return whether the bound proves the incumbent optimal.
        """
        lp, settings = self._lp, self._settings
        began, proved = monotonic(), Exact(0)
        values: list[float] = []
        average = lp.x  # All zeros, before the first solve.
        while (now := monotonic()) < self._deadline:
            seconds_left = self._deadline - now
            lp_seconds = max(settings.least_root_lp_seconds, now - began)
            solved = self._solve(min(seconds_left * settings.root_lp_share, lp_seconds))
            if not solved or lp.value > float(proved / lp.scale) - settings.tolerance:
                duals, bound = self._exact_bound({})
                if bound > proved:
                    yield self._safe_bounds.report(0, bound, duals)
                    proved = bound
            if proved >= self._incumbent_cost():
                return True
            took = monotonic() - now
            if not solved:
                if took < settings.lp_failure_seconds:
                    break  # It did not run out of time, so trying again would fail again.
                continue
            self._least_value = lp.value
            values.append(lp.value)
            if len(values) % settings.rounds_between_roundings == 0:
                chosen = greedy.round_lp_solution(self._part, lp.x)
                yield RootSolution(lp.x, chosen)
                yield from self._offer(chosen)
            if self._has_stalled(values):
                break
            lp.drop_idle_rows()
            lp.add(self._separators.global_cuts(lp.x, monotonic() - began, seconds_left))
            # A cut that separates the average of recent solutions tends to stay useful for longer.
            weight = settings.average_weight
            average = [(1 - weight) * a + weight * x for a, x in zip(average, lp.x, strict=True)]
            use_average = len(values) > settings.rounds_before_averaging and len(values) % 2 == 1
            self._separate_at_the_root(average if use_average else lp.x, took, seconds_left)
            yield None
        return False

    def _separate_at_the_root(
        self, point: list[float], lp_seconds: float, seconds_left: float
    ) -> None:
        """Add violated cuts from the pool, and new cuts that `point` violates."""
        settings, order = self._settings, len(self._part.nodes)
        seconds = max(
            settings.separation_per_lp_second * lp_seconds,
            settings.least_separation_seconds,
            settings.separation_seconds_per_node * order,
        )
        seconds = min(seconds, seconds_left * settings.separation_share)
        self._lp.recall_violated(order)
        most = max(order, settings.least_root_cut_limit)
        self._lp.add(self._separators.cuts(point, monotonic() + seconds, most))

    def _has_stalled(self, values: list[float]) -> bool:
        """Return whether the last third of the rounds, with these LP values, gained too little."""
        settings = self._settings
        gain = values[-1] - values[len(values) * 2 // 3 - 1]
        gap = self._cutoff() - values[-1]
        on_a_plateau = gain <= settings.tolerance and gap >= settings.wide_gap
        least_rounds = settings.least_plateau_rounds if on_a_plateau else settings.least_root_rounds
        enough_gain = settings.stall_gain_share * _clamp(gap, settings.stall_gap_range)
        return len(values) > least_rounds and gain < enough_gain

    # Phase 2: the tree.

    def _bound_or_branch(
        self, subproblem: _Subproblem
    ) -> Generator[Update | None, None, list[_Subproblem]]:
        """Report a bound for a subproblem. Return its two children, or none if it is closed."""
        lp, bounds = self._lp, self._safe_bounds
        number, fixed = -subproblem.minus_number, subproblem.fixed_nodes()
        if diamond := self._spared_diamond(subproblem.decision, fixed):
            # No hitting set fits the decisions. Any dual value on that diamond is then a bound.
            own = diamond_cut(diamond), self._incumbent_cost()
            yield bounds.report(number, bounds.bound(fixed, _NO_DUALS, own), _NO_DUALS, own)
            return []
        duals, bound = self._solve_with_cuts(fixed)
        yield bounds.report(number, bound, duals)
        # Odd numbers are children that take their node, the first of which comes at once.
        rounding_is_due = number % self._settings.subproblems_between_roundings == 1
        if bound < self._incumbent_cost() and (rounding_is_due or self._is_integral()):
            yield from self._offer(greedy.round_lp_solution(self._part, lp.x))
        if bound >= self._incumbent_cost():
            return []
        node = self._branching_node(fixed)
        if node is None:
            # Every node is decided, so the taken ones are a hitting set, and their cost the bound.
            yield bounds.report(number, bounds.bound(fixed, _NO_DUALS), _NO_DUALS)
            yield from self._offer([v for v, taken in fixed.items() if taken])
            return []
        yield Branching(number, node)
        first = self._subproblem_count
        self._subproblem_count += 2
        estimate = max(lp.value, subproblem.estimate)
        return [
            _Subproblem(estimate, -first, _Decision(node, True, subproblem.decision)),
            _Subproblem(estimate, -(first + 1), _Decision(node, False, subproblem.decision)),
        ]

    def _choose_next(
        self, children: list[_Subproblem], waiting: list[_Subproblem]
    ) -> _Subproblem | None:
        """Return the subproblem to solve next. The other open ones are in the heap `waiting`."""
        settings, cutoff = self._settings, self._cutoff()
        lowest = min([each.estimate for each in (*waiting[:1], *children)], default=inf)
        self._least_value = min(lowest, cutoff)
        # Diving into a child is cheap, since the LP starts from its parent's basis.
        leeway = min(
            max(cutoff - lowest, 0) * settings.dive_gap_share,
            max(self._lp_unit, settings.least_dive_unit) * settings.dive_units,
        )
        if children and children[0].estimate <= lowest + leeway:
            heappush(waiting, children[1])
            return children[0]
        for child in children:
            heappush(waiting, child)
        return heappop(waiting) if waiting else None

    def _spared_diamond(self, last: _Decision | None, fixed: Mapping[int, bool]) -> set[int] | None:
        """Return nodes that are all fixed as spared and hold a diamond, if `last` has made some."""
        if last is None or last.taken:
            return None
        adjacency = self._part.adjacency
        spared = [v for v, taken in fixed.items() if not taken]
        # The parent had no such diamond, so one would pass through the last node, by two edges.
        if sum(adjacency[last.node].get(v, 0) for v in spared) < 2:
            return None
        (component,) = [nodes for nodes in components(adjacency, spared) if last.node in nodes]
        return component if greedy.rejected_nodes(self._part, component) else None

    def _solve_with_cuts(self, fixed: Mapping[int, bool]) -> tuple[Duals, Exact]:
        """Bound a subproblem, adding cuts to its LP until it passes the cutoff or none is found."""
        lp = self._lp
        lp.fix(fixed)
        for rounds_left in reversed(range(self._settings.most_subproblem_rounds)):
            began = monotonic()
            solved = self._solve(self._subproblem_seconds())
            self._seconds_solving += monotonic() - began
            if not solved or not rounds_left:
                break
            exact = None
            if self._lp_unit < UNRESOLVED and lp.value > self._cutoff() - UNRESOLVED:
                exact = self._exact_bound(fixed)  # Floats cannot tell whether it has passed.
                if exact[1] >= self._incumbent_cost():
                    return exact
            elif lp.value > self._cutoff():
                break
            lp.drop_idle_rows()
            if not self._add_cuts():
                return exact or self._exact_bound(fixed)
        return self._exact_bound(fixed)

    def _add_cuts(self) -> bool:
        """Add violated cuts to the LP, from the pool or else new. Return whether there were any."""
        lp, settings = self._lp, self._settings
        if lp.recall_violated(settings.most_recalled_cuts):
            return True
        budget = settings.most_separation_per_lp_second * self._seconds_solving
        if self._seconds_separating > budget and not self._is_integral():
            return False
        began = monotonic()
        deadline = began + settings.subproblem_separation_seconds
        cuts = self._separators.cuts(lp.x, deadline, settings.most_new_cuts)
        lp.add(cuts)
        self._seconds_separating += monotonic() - began
        return bool(cuts)

    def _branching_node(self, fixed: Mapping[int, bool]) -> int | None:
        """Return the node to branch on, or None if all are fixed.

        It prefers a node whose x is near 1/2, whose cost is high, and whose neighbours the LP
        spares, since both of its children are then likely to have a higher bound.
        """
        x, costs, part, settings = self._lp.x, self._lp.costs, self._part, self._settings
        free = [v for v in range(len(x)) if v not in fixed]
        fractional = [v for v in free if settings.tolerance < x[v] < 1 - settings.tolerance]
        if not fractional:
            return max(free, key=x.__getitem__, default=None)
        bonus = {v: settings.spared_neighbour_bonus for v, taken in fixed.items() if not taken}

        def score(v: int) -> float:
            spared_neighbours = sum([1 - x[w] + bonus.get(w, 0) for w in part.neighbours[v]])
            cost = costs[v] + settings.least_branching_cost
            return float(spared_neighbours * (cost * x[v] * (1 - x[v])) ** 0.5)

        return max(fractional, key=score)

    def _is_integral(self) -> bool:
        tolerance = self._settings.tolerance
        return all(value < tolerance or value > 1 - tolerance for value in self._lp.x)

    def _offer(self, chosen: list[int]) -> Iterator[NewIncumbent]:
        """Report a hitting set, if it is cheaper than the incumbent."""
        if self._part.cost_of(chosen) < self._incumbent_cost():
            yield NewIncumbent(chosen)


def _clamp(value: float, limits: tuple[float, float]) -> float:
    return min(max(value, limits[0]), limits[1])
