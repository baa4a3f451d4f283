"""Cutting planes: solve the LP, add rows that its solution violates, and go round again."""

from collections.abc import Iterator, Sequence
from random import Random
from statistics import median_low
from time import monotonic

from core.events import Exact
from core.graph.reduced import Adjacency
from core.improve import own_rows, rows, separation
from core.improve.certificate import Certificate, certify
from core.improve.girth import LONGEST, thinned
from core.improve.own_rows import Logged
from core.improve.relaxation import Relaxation
from core.improve.rows import Cut
from core.problem import Instance

_DEAREST = 10**9
"""In typical costs. The LP sees no cost above this, which can only lower its bound."""
_FRUITLESS_ROUNDS = 8
_LONGEST_SOLVE = 1.0


def certificates(
    instance: Instance, log: Sequence[Logged], seconds: float
) -> Iterator[Certificate]:
    """Ever higher bounds. It ends in about this time, or when it finds no more rows."""
    deadline = monotonic() + seconds
    typical = median_low([cost for cost in instance.costs if cost] or [Exact(1)])
    scale = Exact(10) ** (len(str(typical.numerator)) - len(str(typical.denominator)))
    lp = Relaxation([float(min(cost / scale, Exact(_DEAREST))) for cost in instance.costs])
    separator = _Separator(instance)
    best = sum((each.rhs * each.y for each in log), Exact(0))
    whole = all(cost.denominator == 1 for cost in instance.costs)
    own = [own_rows.summed(log, max(best, scale)), *own_rows.singly(log)]
    lp.add([*own, *separator.global_rows(lp.x), *separator.sparse_rows(monotonic() + seconds / 10)])
    fruitless = 0
    while (left := deadline - monotonic()) > 0 and fruitless < _FRUITLESS_ROUNDS:
        began = monotonic()
        solved = lp.solve(min(left * 0.8, max(_LONGEST_SOLVE, seconds / 5)))
        # With whole costs, any value above a whole number proves the next one.
        mark = int(best) + Exact(1, 10**7) if whole else best
        if not solved or Exact(lp.value) * scale > mark:
            certificate = certify(instance.costs, scale, lp.duals())
            if certificate.lower_bound > best:
                best = certificate.lower_bound
                yield certificate
        if solved:
            lp.drop_idle_rows()
            patience = min(max(monotonic() - began, seconds / 25, 1e-4 * len(lp.x)), left / 3)
            cuts = separator.cuts(lp.x, monotonic() + patience, blur=0.03 * fruitless)
            fruitless = 0 if cuts else fruitless + 1
            lp.add(cuts)
        elif monotonic() - began < min(left * 0.8, _LONGEST_SOLVE) / 2:
            return


class _Separator:
    def __init__(self, instance: Instance) -> None:
        self._adjacency = _two_core(instance)
        self._rng = Random(0)
        multiple = any(max(near.values()) > 1 for near in self._adjacency.values())
        self._slopes = [1.5, 4 / 3, *[2.0] * multiple]
        self._nothing = [0.0] * len(instance.labels)
        self._roots: list[int] = []

    def global_rows(self, x: Sequence[float]) -> list[Cut]:
        adjacency = self._adjacency
        dense = separation.trimmed(adjacency, x, adjacency, 1.5)
        cuts = (rows.density(adjacency, part) for part in separation.components(adjacency, dense))
        return [cut for cut in cuts if cut is not None and _violation(cut, x) > separation.MARGIN]

    def sparse_rows(self, until: float) -> Iterator[Cut]:
        """Where short cycles are few, most of the graph has a high girth, and so a strong row."""
        kept = set(self._adjacency)
        for least in (4, 5, 6, 7, 8, 10, 12, LONGEST):
            if (thin := thinned(self._adjacency, kept, least, lambda: monotonic() > until)) is None:
                return
            kept = thin
            dense = separation.trimmed(self._adjacency, self._nothing, kept, least / (least - 1))
            if cut := rows.density(self._adjacency, dense, least):
                yield cut

    def cuts(self, x: Sequence[float], until: float, blur: float) -> list[Cut]:
        """Goes through the vertices once, or on from where the last call had to stop.

        With `blur`, the heuristics see x lowered at random, and so take other ways.
        """
        seen = [value * (1 - blur * self._rng.random()) for value in x] if blur else x
        found: dict[frozenset[int], Cut] = {}
        self._roots = self._roots or self._rng.sample(list(self._adjacency), len(self._adjacency))
        uses: dict[int, int] = {}
        while self._roots and (monotonic() < until or not found):
            root = self._roots.pop()
            if x[root] < 1 - separation.MARGIN and uses.get(root, 0) < 6:
                for cut in self._around(root, seen):
                    key = frozenset(cut.coefficients)
                    if key not in found and _violation(cut, x) > separation.MARGIN:
                        found[key] = cut
                        uses.update({v: uses.get(v, 0) + 1 for v in key})
        # Rows over most of a large graph are slow both to find and to solve with.
        return [*found.values(), *([] if self._roots else self.global_rows(x))]

    def _around(self, root: int, x: Sequence[float]) -> Iterator[Cut]:
        adjacency, most = self._adjacency, self._rng.choice((8, 16, 32, 64))
        if members := separation.light_clique(adjacency, x, root):
            yield rows.clique(members)
        for k in self._slopes:
            vertices = separation.dense_around(adjacency, x, root, k, most)
            if vertices and (cut := rows.density(adjacency, vertices)):
                yield cut
        if vertices := separation.light_diamond(adjacency, x, root):
            yield rows.diamond(vertices)


def _violation(cut: Cut, x: Sequence[float]) -> float:
    return float(cut.rhs) - sum([float(a) * x[v] for v, a in cut.coefficients.items()])


def _two_core(instance: Instance) -> Adjacency:
    adjacency: Adjacency = {v: {} for v in range(len(instance.labels))}
    for u, v in instance.edges:
        adjacency[u][v] = adjacency[v][u] = adjacency[u].get(v, 0) + 1
    stack = list(adjacency)
    while stack:
        near = adjacency.get(v := stack.pop())
        if near is not None and len(near) < 2 and sum(near.values()) < 3:
            for w in adjacency.pop(v):
                del adjacency[w][v]
                stack.append(w)
    return adjacency
