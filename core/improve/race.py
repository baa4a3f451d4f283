"""Lets the toll search and branch and cut compete for the time of one part.

Neither is better everywhere. The toll search scales to any size, but only approaches the value of
an LP. Branch and cut can prove the optimum, and is quick where the LP's solution is nearly
integral, but it starts slowly, and its simplex method stalls on large sparse parts. So the two get
equal time while the one that is behind is gaining fast enough to catch up. A method's *gain* is
what the latter half of its time has added. Otherwise the one that is behind gets only a small
share, which shrinks with the length of the run.

When the toll search is ahead and gains little, branch and cut gets its cuts to go on from.

A part is an independent piece of the graph (see `core.improve.parts`).
"""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from functools import cached_property
from time import monotonic

from core.events import Exact
from core.improve.branch_and_cut.solver import BranchAndCut
from core.improve.parts import Part
from core.improve.proof.safe_bounds import SafeBounds
from core.improve.proof.updates import NewBound, Update
from core.improve.settings import SearchSettings
from core.improve.tolls.solver import TollSearch

_ZERO = Exact(0)


class _Record:
    """The bounds that one method has had, and after how many seconds of its own."""

    def __init__(self) -> None:
        self._times, self._bounds = [0.0], [_ZERO]

    @property
    def seconds(self) -> float:
        return self._times[-1]

    @property
    def bound(self) -> Exact:
        return self._bounds[-1]

    @property
    def gain(self) -> Exact:
        """What the latter half of the time has added."""
        return self.bound - self._bounds[bisect_right(self._times, self.seconds / 2) - 1]

    def add(self, seconds: float, bound: Exact) -> None:
        self._times.append(self.seconds + seconds)
        self._bounds.append(max(bound, self.bound))


class Race:
    """Both searches on one part, which the caller advances a turn at a time.

    `times` are the start and the deadline of the whole search. `check_share` is the share of that
    time which checking this part's toll inequality may take, or 0 to use none.
    """

    def __init__(
        self,
        part: Part,
        incumbent_cost: Callable[[], Exact],
        times: tuple[float, float],
        check_share: float,
        settings: SearchSettings,
    ) -> None:
        self.solved = False
        """Whether the incumbent is proved optimal."""
        self._part = part
        self._incumbent_cost = incumbent_cost
        self._times = times
        self._check_share = check_share
        self._settings = settings
        self._safe_bounds = SafeBounds(part)
        self._toll_record, self._tree_record = _Record(), _Record()
        self._root_bound = _ZERO
        self._last_handover = 0.0
        self._tolls_compiled = TollSearch.is_compiled()

    @property
    def gap(self) -> Exact:
        """About the cost of the incumbent less the bound."""
        return self._incumbent_cost() - max(self._toll_record.bound, self._tree_record.bound)

    def turn(self) -> Iterator[Update | None]:
        """Yield the updates of one short turn. None only offers a pause."""
        began = monotonic()
        search: TollSearch | BranchAndCut
        if self._tolls_go_next():
            (search, steps), record = self._tolls, self._toll_record
        else:
            (search, steps), record = self._tree, self._tree_record
            self._hand_over(search)
        for update in steps:
            yield update
            if isinstance(update, NewBound) and not update.subproblem:
                self._root_bound = max(self._root_bound, update.dual.bound)
            if monotonic() - began > self._settings.turn_seconds:
                break
        else:
            self.solved = True
        self.solved |= self._root_bound >= self._incumbent_cost()
        record.add(monotonic() - began, search.lp_bound)
        if record is self._toll_record and TollSearch.is_compiled() and not self._tolls_compiled:
            # Its pace in plain Python, and the loading of numba, say nothing about what it can do.
            self._tolls_compiled, self._toll_record = True, _Record()

    @cached_property
    def _tolls(self) -> tuple[TollSearch, Iterator[Update | None]]:
        cost, settings = self._incumbent_cost(), self._settings.tolls
        bounds, share = self._safe_bounds, self._check_share
        search = TollSearch(self._part, bounds, cost, self._times, share, settings)
        return search, search.steps()

    @cached_property
    def _tree(self) -> tuple[BranchAndCut, Iterator[Update | None]]:
        cost, (_, deadline) = self._incumbent_cost, self._times
        search = BranchAndCut(self._part, self._safe_bounds, cost, deadline, self._settings)
        return search, search.steps()

    def _tolls_go_next(self) -> bool:
        settings, tolls, tree = self._settings, self._toll_record, self._tree_record
        order = len(self._part.nodes)
        if not self._check_share or order < settings.least_toll_nodes:
            return False
        # Loading the compiled loops takes a second, which a small part may well put to better use.
        if order < settings.even_start_nodes and not self._tolls_compiled:
            is_close = self.gap < Exact(settings.close_gap_share) * self._incumbent_cost()
            if is_close or tree.seconds < settings.head_start_seconds:
                return False
        if self._handover_is_due():
            return False
        # On a large part even the first turns of branch and cut are long.
        tree_seconds = tree.seconds + (order / settings.slow_start_nodes) ** 2
        tolls_lead = tolls.bound + tolls.gain >= tree.bound + tree.gain
        leader, laggard = (tolls, tree) if tolls_lead else (tree, tolls)
        hope = laggard.bound + settings.catch_up_gains * laggard.gain
        may_catch_up = not laggard.bound or hope > leader.bound + leader.gain
        awaits_compiler = not self._tolls_compiled and tolls.seconds < settings.most_plain_seconds
        if may_catch_up or awaits_compiler:
            return tolls.seconds <= tree_seconds
        least_seconds = settings.laggard_seconds * (tolls.seconds + tree.seconds) ** 0.5
        return bool(tree_seconds >= least_seconds if tolls_lead else tolls.seconds < least_seconds)

    def _handover_is_due(self) -> bool:
        settings, tolls = self._settings, self._toll_record
        return (
            len(self._part.nodes) <= settings.most_handover_nodes
            and tolls.bound > self._tree_record.bound
            and tolls.gain < Exact(settings.handover_gain_share) * self.gap
            and tolls.seconds > 2 * self._last_handover
        )

    def _hand_over(self, search: BranchAndCut) -> None:
        if self._handover_is_due():
            self._last_handover = self._toll_record.seconds
            search.offer_cuts(self._tolls[0].cuts())
