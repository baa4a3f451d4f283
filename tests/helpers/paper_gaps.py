"""Runs that follow the paper to the letter, with choices that lead into the gaps in its proofs.

Both gaps need a reduced graph that is found afresh, so the solver, which keeps it, has neither.

- A split handle: Section 5.2.2 assumes that no internal vertex of a handle in L is a branch vertex,
  but a later maximal bond can end at one.
- An undone tie: the proof of Claim 5.8 assumes that t(C) = b(C) lasts, but a later support graph
  can have the top handle without the bottom handle.
"""

from fractions import Fraction

from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.literal_reductions import reduced
from tests.helpers.traces import from_edges


class SteeredRun(LiteralRun):
    """A run whose iteration i first reduces the maximal bond with the ends `ends[i - 1]`."""

    def __init__(self, instance, ends, seed=0):
        self.ends = ends
        super().__init__(instance, "nine", seed)

    def reduction(self, edges):
        wanted = self.ends[self.iteration - 1] if self.iteration <= len(self.ends) else None
        return reduced(edges, lambda bonds: bonds.sort(key=lambda bond: bond.ends != wanted))

    def support_between_two(self, links):
        """Return the necklace that has all the links."""
        paths = [link for link in links if not link.cycles]
        return 2, [[link for link in links if link.cycles], paths]


def split_handle(seed=0):
    """Return a run in which a bond ends inside a handle of L.

    The cycle between u and v joins L. Once e is in X, a bond ends inside its top handle.
    """
    edges = "ua ab bv uc cv vw wx xu we ex"
    instance = from_edges(edges, e=1, a=5, b=5, c=6, **dict.fromkeys("uvwx", 50))
    return SteeredRun(instance, [("w", "x"), ("a", "b")], seed)


class RunThatUndoesTies(SteeredRun):
    """A run whose S has only the top handle of the one cycle that is not inside the bond."""

    def support_between_two(self, links):
        double = [link for link in links if link.cycles]
        tops = [link for link in links if not link.cycles and "t" in "".join(link.internal)]
        if self.iteration > len(self.ends):
            return super().support_between_two(links)
        return 2, [double, tops]

    def special(self, candidates):
        return max(candidates, key=lambda cycle: self.least(cycle.top))

    def cycles_of(self, piece):
        """Return the cycles with the handle named t on top, and the one named b at the bottom."""
        return [
            cycle._replace(top=max(cycle.top, cycle.bottom), bottom=min(cycle.top, cycle.bottom))
            for cycle in super().cycles_of(piece)
        ]


def undone_ties(cycles):
    """Return a run on a ring of tied cycles, in which X takes one top handle after another.

    Each y is a third of the last, so the bottom handles that are left never become tight. The
    first inequality has 1/2 on nearly every vertex of the answer, and gives nearly all the bound.
    """
    ys = [Fraction(1, 3**i) for i in range(cycles)]
    edges, costs = [], {}
    for i in range(cycles):
        for handle in (f"t{i}", f"b{i}"):
            edges += [f"u{i}-{handle}", f"{handle}-v{i}"]
            costs[handle] = sum(ys[:i]) * Fraction(1, 2 if i < cycles - 1 else 1) + ys[i]
        edges.append(f"v{i}-u{(i + 1) % cycles}")
        costs |= {f"u{i}": 9, f"v{i}": 9}
    branch = [(f"u{i}", f"v{i}") for i in range(cycles - 1)]
    return RunThatUndoesTies(from_edges(" ".join(edges), **costs), branch)
