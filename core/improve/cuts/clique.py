"""Clique cuts: any four nodes of a clique U hold a diamond, so x(U) >= |U| - 3.

The cut is violated if the LP leaves more than 3 of the clique, as the sum of 1 - x(v). The
heuristic grows a maximal clique greedily from the seed. It prefers the common neighbour that the LP
leaves most of and that keeps most other candidates.
"""

from collections.abc import Collection, Sequence

from core.events import Exact
from core.improve.cuts.cut import TOLERANCE, Cut
from core.improve.cuts.separator import MOST_NEIGHBOURS, Heuristic, Separator


def clique_cut(nodes: Collection[int]) -> Cut:
    """Return the cut on a set of nodes, which must be a clique."""
    return Cut("clique", dict.fromkeys(sorted(nodes), Exact(1)), Exact(len(nodes) - 3))


class CliqueSeparator(Separator):
    """Finds cliques of which the LP leaves more than three nodes' worth."""

    def heuristics(self) -> list[Heuristic]:
        return [self._greedy_clique]

    def _greedy_clique(self, x: Sequence[float], seed: int) -> Cut | None:
        adjacency, clique = self.adjacency, [seed]
        common = {w for w in adjacency[seed] if x[w] < 1 - TOLERANCE}
        while common:
            if len(clique) + len(common) < 4 or len(common) > MOST_NEIGHBOURS:
                return None
            v = max(common, key=lambda w: (1 - x[w]) * (1 + len(adjacency[w].keys() & common)))
            clique.append(v)
            common = adjacency[v].keys() & common
        return clique_cut(clique) if sum([1 - x[v] for v in clique]) > 3 + TOLERANCE else None
