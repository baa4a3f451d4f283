"""Runs to the letter of the paper, with the choices that lead into its gaps."""

from fractions import Fraction

from tests.helpers.literal_algorithms import Run
from tests.helpers.literal_reductions import reduced
from tests.helpers.traces import spelled


class Steered(Run):
    """In each of its first iterations, it reduces the maximal bond with the given ends first."""

    def __init__(self, instance, ends, seed=0):
        self.ends = ends
        super().__init__(instance, "nine", seed)

    def reduction(self, edges):
        wanted = self.ends[self.iteration - 1 : self.iteration]
        return reduced(edges, lambda bonds: bonds.sort(key=lambda bond: bond.ends not in wanted))

    def support_between_two(self, links):
        """All of them."""
        paths = [link for link in links if not link.cycles]
        return 2, [[link for link in links if link.cycles], paths]


def split_handle(seed=0):
    """The cycle between u and v joins L. Once e has gone, a bond ends inside its top handle."""
    edges = "ua ab bv uc cv vw wx xu we ex"
    instance = spelled(edges, e=1, a=5, b=5, c=6, **dict.fromkeys("uvwx", 50))
    return Steered(instance, [("w", "x"), ("a", "b")], seed)


class TiesUndone(Steered):
    """S has the top handle alone of the one cycle that is not inside the bond."""

    def support_between_two(self, links):
        double = [link for link in links if link.cycles]
        tops = [link for link in links if not link.cycles and "t" in "".join(link.inner)]
        if self.iteration > len(self.ends):
            return super().support_between_two(links)
        return 2, [double, tops]

    def special(self, candidates):
        return max(candidates, key=lambda cycle: self.least(cycle.top))

    def cycles_of(self, piece):
        cycles = super().cycles_of(piece)
        return [c._replace(top=max(c[1:]), bottom=min(c[1:])) for c in cycles]


def undone_ties(cycles):
    """A ring of tied cycles, of which X takes one top handle after another.

    Each y is a third of the last, so the bottom handles that are left never become tight. The
    first inequality has 1/2 on nearly every vertex of the answer, and nearly all of the bound.
    """
    ys = [Fraction(1, 3**i) for i in range(cycles)]
    words, costs = [], {}
    for i in range(cycles):
        for handle in (f"t{i}", f"b{i}"):
            words += [f"u{i}-{handle}", f"{handle}-v{i}"]
            costs[handle] = sum(ys[:i]) * Fraction(1, 2 if i < cycles - 1 else 1) + ys[i]
        words.append(f"v{i}-u{(i + 1) % cycles}")
        costs |= {f"u{i}": 9, f"v{i}": 9}
    branch = [(f"u{i}", f"v{i}") for i in range(cycles - 1)]
    return TiesUndone(spelled(" ".join(words), **costs), branch)
