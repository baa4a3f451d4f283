"""Runs the heuristics of all separators in turn, and gives more time to those that cut deeper.

The efficacy of a cut is the distance by which the LP's solution lies beyond it. A heuristic's rate
is the squared efficacy of its recent cuts over the seconds that its recent tries took. The turns
follow stride scheduling: each heuristic has a virtual time, which advances by the seconds it uses
divided by its share, and the one whose virtual time is least goes next.
"""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from random import Random
from time import monotonic

from core.graph.reduced import Adjacency
from core.improve.cuts.clique import CliqueSeparator
from core.improve.cuts.cut import TOLERANCE, Cut, efficacy
from core.improve.cuts.density import DensitySeparator
from core.improve.cuts.diamond import DiamondSeparator
from core.improve.cuts.local import LocalSeparator
from core.improve.cuts.separator import Separator

SEPARATORS: list[type[Separator]] = [
    CliqueSeparator,
    DiamondSeparator,
    DensitySeparator,
    LocalSeparator,
]
"""One for each kind of cut."""

_LEAST_SHARE = 0.1
"""Every heuristic has this share, and up to 1 more in proportion to its rate."""
_FIRST_GAIN, _FIRST_SECONDS = 0.02, 1e-3
"""Each heuristic starts with this record, which is good enough to get it tried."""
_MEMORY = 0.98
"""With each try, a heuristic's record so far fades by this factor."""
_LEAST_SECONDS = 1e-6
"""Added to each try, since a coarse clock may measure none."""
_START_JITTER = 1e-3
"""Virtual times start up to this far apart, so that short rounds do not always favour the first."""
_MOST_CUTS_AT_A_SEED = 6
"""A node that is in this many cuts of the round is not used as a seed again."""


class Portfolio:
    """All separators, on one part."""

    def __init__(self, adjacency: Adjacency) -> None:
        self._rng = Random(0)
        self._separators = [separator(adjacency, self._rng) for separator in SEPARATORS]
        self._heuristics = [h for separator in self._separators for h in separator.heuristics()]
        self._gains = [_FIRST_GAIN] * len(self._heuristics)
        self._seconds = [_FIRST_SECONDS] * len(self._heuristics)

    def global_cuts(self, x: Sequence[float], spent: float, left: float) -> list[Cut]:
        """Return the violated cuts that span much of the part, given the seconds spent and left."""
        return [cut for each in self._separators for cut in each.global_cuts(x, spent, left)]

    def cuts(self, x: Sequence[float], deadline: float, most: int) -> list[Cut]:
        """Return up to `most` cuts that x violates, found before the deadline."""
        rates = [gain / seconds for gain, seconds in zip(self._gains, self._seconds, strict=True)]
        shares = [_LEAST_SHARE + rate / (max(rates) or 1) for rate in rates]
        seeds = [v for v, value in enumerate(x) if value < 1 - TOLERANCE]
        self._rng.shuffle(seeds)
        # Each entry is a heuristic's virtual time, its number, and how many seeds it has tried.
        turns = [(self._rng.random() * _START_JITTER / s, n, 0) for n, s in enumerate(shares)]
        heapify(turns)
        found: dict[object, Cut] = {}
        cuts_at: dict[int, int] = {}
        while seeds and turns and len(found) < most and (began := monotonic()) < deadline:
            virtual_time, number, tried = heappop(turns)
            # Each heuristic goes round the seeds from a starting point of its own.
            seed = seeds[(tried + number * len(seeds) // len(shares)) % len(seeds)]
            if cuts_at.get(seed, 0) < _MOST_CUTS_AT_A_SEED and (cut := self._try(number, x, seed)):
                found[frozenset(cut.coefficients.items())] = cut
                cuts_at.update({v: cuts_at.get(v, 0) + 1 for v in cut.coefficients})
            if tried + 1 < len(seeds):
                virtual_time += (monotonic() - began) / shares[number]
                heappush(turns, (virtual_time, number, tried + 1))
        return list(found.values())

    def _try(self, number: int, x: Sequence[float], seed: int) -> Cut | None:
        """Run one heuristic at one seed, and update its record. Return its cut if x violates it."""
        began = monotonic()
        cut = self._heuristics[number](x, seed)
        depth = 0.0 if cut is None else efficacy(cut, x)
        seconds = monotonic() - began
        self._gains[number] = _MEMORY * self._gains[number] + max(depth, 0) ** 2
        self._seconds[number] = _MEMORY * self._seconds[number] + seconds + _LEAST_SECONDS
        if cut is None or depth <= TOLERANCE:
            return None
        for separator in self._separators:
            separator.note_violated(cut)
        return cut
