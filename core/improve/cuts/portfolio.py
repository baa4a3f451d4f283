"""Goes round a part, and tries each heuristic for a violated row where it has paid best."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from heapq import heapify, heappop, heappush
from operator import itemgetter
from random import Random
from time import monotonic
from typing import NamedTuple

from core.graph.reduced import Adjacency
from core.improve.cuts import cut as rows
from core.improve.cuts import density as separation
from core.improve.cuts.cut import Cut
from core.improve.cuts.girth import LONGEST, thinned
from core.improve.cuts.local import LocalRows
from core.improve.cuts.regions import Region

_REGIONS = [(8, 8), (12, 11), (16, 14), (24, 12), (48, 14)]
"""How many vertices a region reaches, and how many nodes it keeps."""
_MOST_USES = 6

Finder = Callable[[Sequence[float], int], Cut | None]


class _Thinned(NamedTuple):
    adjacency: Adjacency
    girth: int
    dropped: list[tuple[int, int]]


class Separator:
    def __init__(self, adjacency: Adjacency, local: LocalRows) -> None:
        self._adjacency, self._local = adjacency, local
        self._rng = Random(0)
        multiple = any(max(near.values()) > 1 for near in adjacency.values())
        self._finders: list[Finder] = [self._clique, self._diamond]
        self._finders += [partial(self._dense, k) for k in (1.5, 4 / 3, *[2.0] * multiple)]
        self._finders += [partial(self._in_a_region, *sizes) for sizes in _REGIONS]
        self._finders += [partial(self._again, most) for most in (12, 15)]
        self._fruitful: dict[int, list[int]] = {}
        """For each vertex, those of the last row that it was found in."""
        self._gain = [0.02] * len(self._finders)
        self._effort = [1e-3] * len(self._finders)
        self._thinned: list[_Thinned] = []

    def cuts(self, x: Sequence[float], until: float, most: int) -> list[Cut]:
        """The finders take turns. Each has a share of the time, larger if it has cut deep."""
        rates = [gain / effort for gain, effort in zip(self._gain, self._effort, strict=True)]
        shares = [0.1 + rate / (max(rates) or 1) for rate in rates]
        roots = [v for v, value in enumerate(x) if value < 1 - separation.MARGIN]
        self._rng.shuffle(roots)
        turns = [(self._rng.random() * 1e-3 / share, n, 0) for n, share in enumerate(shares)]
        heapify(turns)
        found: dict[object, Cut] = {}
        uses: dict[int, int] = {}
        while roots and turns and len(found) < most and (began := monotonic()) < until:
            waited, number, tries = heappop(turns)
            root = roots[(tries + number * len(roots) // len(shares)) % len(roots)]
            if uses.get(root, 0) < _MOST_USES and (cut := self._try(number, x, root)):
                found[frozenset(cut.coefficients.items())] = cut
                uses.update({v: uses.get(v, 0) + 1 for v in cut.coefficients})
            if tries + 1 < len(roots):
                heappush(
                    turns, (waited + (monotonic() - began) / shares[number], number, tries + 1)
                )
        return list(found.values())

    def _try(self, number: int, x: Sequence[float], root: int) -> Cut | None:
        began = monotonic()
        depth = 0.0 if (cut := self._finders[number](x, root)) is None else _depth(cut, x)
        self._gain[number] = 0.98 * self._gain[number] + max(depth, 0) ** 2
        self._effort[number] = 0.98 * self._effort[number] + monotonic() - began + 1e-6
        if cut is None or depth <= separation.MARGIN:
            return None
        if len(members := list(cut.coefficients)) <= _REGIONS[-1][0]:
            self._fruitful.update(dict.fromkeys(members, members))
        return cut

    def global_rows(self, x: Sequence[float]) -> list[Cut]:
        adjacency = self._adjacency
        dense = separation.trimmed(adjacency, x, adjacency, 1.5)
        cuts = (rows.density(adjacency, part) for part in separation.components(adjacency, dense))
        return [cut for cut in cuts if cut is not None and _depth(cut, x) > separation.MARGIN]

    def thin_out(self, x: Sequence[float], until: float) -> None:
        """Where short cycles are few, dropping an edge of each leaves a graph of high girth."""
        kept = separation.trimmed(self._adjacency, x, self._adjacency, 1.1)
        thin = {v: {w: n for w, n in self._adjacency[v].items() if w in kept} for v in kept}
        dropped: list[tuple[int, int]] = []
        found = []
        for least in (4, 5, 6, 7, 8, 9, 10, 11, 12, 14, LONGEST):
            if (more := thinned(thin, x, least, lambda: monotonic() > until)) is None:
                break
            dropped = dropped + more
            dense = separation.trimmed(thin, x, thin, least / (least - 1))
            if (cut := rows.density(thin, dense, least)) and _depth(cut, x) > -0.05:
                copy = {v: dict(near) for v, near in thin.items()}
                found.append((_depth(cut, x), _Thinned(copy, least, dropped)))
        best = [each for _, each in sorted(found, key=itemgetter(0))[-2:]]
        # The first is about the whole part, and so stays of use wherever x goes.
        kept_so_far = [*self._thinned, *best[::-1]]
        self._thinned = kept_so_far[:1] + kept_so_far[1:][-4:]

    def sparse_rows(self, x: Sequence[float]) -> Iterator[Cut]:
        for thin, least, dropped in self._thinned:
            dense = separation.trimmed(thin, x, thin, least / (least - 1))
            if (cut := rows.density(thin, dense, least)) and _depth(cut, x) > separation.MARGIN:
                yield cut._replace(dropped=[edge for edge in dropped if dense.issuperset(edge)])

    def _clique(self, x: Sequence[float], root: int) -> Cut | None:
        members = separation.light_clique(self._adjacency, x, root)
        return rows.clique(members) if members else None

    def _diamond(self, x: Sequence[float], root: int) -> Cut | None:
        vertices = separation.light_diamond(self._adjacency, x, root)
        return rows.diamond(vertices) if vertices else None

    def _dense(self, k: float, x: Sequence[float], root: int) -> Cut | None:
        most = self._rng.choice((8, 16, 32, 64))
        vertices = separation.dense_around(self._adjacency, x, root, k, most)
        return rows.density(self._adjacency, vertices) if vertices else None

    def _in_a_region(self, reach: int, most: int, x: Sequence[float], root: int) -> Cut | None:
        region = Region(self._adjacency, x, [root], reach, self._rng)
        region.cut_down(most)
        return self._local.row_in(region)

    def _again(self, most: int, x: Sequence[float], root: int) -> Cut | None:
        """Next to a row that was violated once, there is often another."""
        seeds = [v for v in self._fruitful.get(root, ()) if self._rng.random() < 0.85] or [root]
        region = Region(self._adjacency, x, seeds, max(len(seeds) + 3, most), self._rng)
        region.cut_down(most)
        return self._local.row_in(region)


def _depth(cut: Cut, x: Sequence[float]) -> float:
    """How far x lies beyond the row."""
    terms = [(float(a), x[v]) for v, a in cut.coefficients.items()]
    violation = float(cut.rhs) - sum([a * value for a, value in terms])
    return float(violation / (sum([a * a for a, _ in terms]) ** 0.5 or 1))
