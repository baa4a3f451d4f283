"""Proves a *series*: inequalities that are each given as changes to the one before.

Each takes time for its changes and splices (`bonds.py`), and not for all its coefficients. No
coefficient may be negative. There are two series, which are named after their lemmas.

`diamond`: x(U) >= 1 with weights. The inequality lists pairs of vertices that are not internal and
have a coefficient of at least 1. A set that takes less than 1 has none of them, and leaves each
pair's bond at least one edge for each of its costs that is 1 or more. If those edges hold a
diamond, the set is no hitting set.

`sparsity`: the lemma of `tracer.verify.lemmas.sparsity` for q = 5. The skeleton has the vertices
that are not internal, and have had at least 1/10 in each inequality so far. A bond gives it up to
two edges, provided that losing h of them costs at least h. That is all the lemma needs of its
paths. Its right-hand side needs no cut for an empty F if the skeleton has m >= 2 edges, since the
sum over the skeleton exceeds it by at least 3m/5 - 6/5.
"""

from collections.abc import Container

from core.events import Exact, Label
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.verify.certificate.bonds import Bonds
from tracer.verify.certificate.reader import ClaimedChanges
from tracer.verify.certificate.skeleton import Skeleton
from tracer.verify.lemmas.lemma import Inequality, PremiseError
from tracer.verify.rules import quote


class Series:
    """The inequalities of one series so far."""

    def __init__(self, graph: Neighbours) -> None:
        self._bonds = Bonds(graph)
        self._skeleton = Skeleton(graph)
        self.claims: list[ClaimedChanges] = []
        self.first_unproved: ClaimedChanges | None = None
        """The inequality at which the proof has ended. None after it is proved either."""
        self.flaw = ""
        """Why the proof has ended."""

    def add(self, claim: ClaimedChanges) -> None:
        """Take the next inequality, and try to prove it."""
        self.claims.append(claim)
        if self.first_unproved is not None:
            return
        try:
            self._apply(claim)
            if claim.series == "sparsity":
                self._prove_sparsity(claim)
            else:
                self._prove_diamond(claim)
        except PremiseError as error:
            self.first_unproved, self.flaw = claim, f"its series fails, since {error}"

    def in_full(self, claim: ClaimedChanges) -> Inequality:
        """Return one of the inequalities with all its coefficients."""
        latest = {
            v: a
            for earlier in self.claims
            if earlier.number <= claim.number
            for v, a in earlier.changes.items()
        }
        return Inequality({v: a for v, a in latest.items() if a}, claim.rhs)

    def weighted_sum(self, numbers: Container[int]) -> Inequality:
        """Return the sum of the inequalities with these numbers, each times its y or at least 0.

        A coefficient counts for all y from its inequality on, less those from its next change on.
        """
        total: dict[Label, Exact] = {}
        from_next_change: dict[Label, Exact] = {}
        from_here = rhs = ZERO
        for claim in reversed(self.claims):
            if claim.number in numbers and claim.y > 0:
                from_here += claim.y
                rhs += claim.y * claim.rhs
            for v, a in claim.changes.items():
                total[v] = total.get(v, ZERO) + a * (from_here - from_next_change.get(v, ZERO))
                from_next_change[v] = from_here
        return Inequality(total, rhs)

    def _apply(self, claim: ClaimedChanges) -> None:
        for v, a in claim.changes.items():
            if a < 0:
                raise PremiseError(f"the coefficient of {quote(v)} is negative", [v])
            self._bonds.set_coefficient(v, int(10 * a.numerator // a.denominator))
        for splice in claim.splices:
            self._bonds.splice(*splice)

    def _prove_diamond(self, claim: ClaimedChanges) -> None:
        bonds = self._bonds
        left: Neighbours = {v: {} for ends in claim.ends for v in ends}
        for v in left:
            if bonds.is_internal(v) or bonds.tenths[v] < 10:
                raise PremiseError(f"the end {quote(v)} is spliced, or has less than 1", [v])
        for u, v in claim.ends:
            if edges := sum(halves >= 2 for halves in bonds.costs(u, v)):
                left[u][v] = left[v][u] = edges
        if claim.rhs > 1 or not vertices_in_diamonds(left):
            raise PremiseError(f"its bonds hold no diamond that takes {claim.rhs} to hit", left)

    def _prove_sparsity(self, claim: ClaimedChanges) -> None:
        bonds, skeleton = self._bonds, self._skeleton
        skeleton.touched |= dict.fromkeys([*claim.changes, *(v for _, v, _ in claim.splices)])
        for v in list(skeleton.touched):
            if v in skeleton.graph and (bonds.is_internal(v) or not bonds.tenths[v]):
                skeleton.remove_vertex(v)
        # All old edges go first, so that no new edge closes a cycle with one that is about to go.
        pairs = [(u, v) for u, v in bonds.changed if u in skeleton.graph and v in skeleton.graph]
        for u, v in pairs:
            skeleton.disconnect(u, v)
        for u, v in pairs:
            to_cut, to_narrow, _ = bonds.costs(u, v)
            if to_cut >= 2:
                skeleton.connect(u, v, 2 if to_cut >= 4 and to_narrow >= 2 else 1)
        for v in skeleton.touched:
            if v in skeleton.graph and bonds.tenths[v] < skeleton.tenths[v]:
                needed = Exact(skeleton.tenths[v], 10)
                raise PremiseError(f"{quote(v)} needs the coefficient {needed}", [v])
        if skeleton.edges < 2:
            raise PremiseError("the skeleton has fewer than two edges")
        if claim.rhs > skeleton.rhs():
            raise PremiseError(f"the skeleton gives only the right-hand side {skeleton.rhs()}")
        skeleton.touched.clear()
        bonds.changed.clear()
