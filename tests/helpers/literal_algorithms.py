"""Algorithms 1, 2 and 3 to the letter of the paper, with each free choice made at random.

The checker must verify every correct run, whoever wrote it, and this module supplies such runs.
Unlike the solver, it shaves and reduces afresh in each iteration. It also varies how the trace
spells each step. It shares no code with the product but `tracer.Writer`.

Each step is a method, so that a subclass can plant a bug in it or steer its choice. A piece is a
list of links (input edges and bonds) with the same ends.
"""

import io
import math
from collections import Counter
from fractions import Fraction
from itertools import combinations
from random import Random

import tracer
from tests.helpers import brute_force
from tests.helpers.literal_reductions import Cycle, edges_of, reduced, short_cycles, some_diamond
from tests.helpers.traces import labelled_edges, parsed

Q = 5
DENSITY = Fraction(Q + 1, Q)


def ends_of(pieces):
    """Return the ends of the pieces, sorted."""
    return sorted({v for piece in pieces for v in piece[0].ends})


def pieces_of(links):
    """Return the links grouped into pieces, one for each pair of ends."""
    pieces = {}
    for link in links:
        pieces.setdefault(link.ends, []).append(link)
    return list(pieces.values())


def internal_vertices(pieces):
    """Return the internal vertices of the pieces."""
    return {v for piece in pieces for link in piece for v in link.internal}


class LiteralRun:
    """One run, which is carried out by the constructor. `trace` has its bytes."""

    small = 2 * Q - 1
    """The most edges of a diamond that Algorithm 3 takes."""

    def __init__(self, instance, algorithm="nine", seed=0):
        self.algorithm = algorithm
        self.rng = Random(seed)
        costs = zip(instance.labels, instance.costs, strict=True)
        self.cost = {v: Fraction(str(cost)) for v, cost in costs}
        self.edges = labelled_edges(instance)
        self.residual = dict(self.cost)
        self.bound = Fraction(0)
        self.iteration = 0
        self.x = []
        """The set X, in the order of insertion."""
        self.latest = {}
        """For each kind, the iteration and the coefficients of its last inequality."""
        self.listed = {}
        """The list L: each triple, with the vertices by which the trace names it."""
        self.enclosed = set()
        """The triples that have been inside a bond."""
        self.gaps = []
        """The iterations that fall into a gap in the paper's proofs (see paper_gaps.py).

        Each comes with "split" if a bond ends inside a handle of L, or "tie" if a tie is undone.
        """
        stream = io.BytesIO()
        with tracer.Writer(stream) as self.writer:
            self.writer.run_started(algorithm, len(self.cost), len(self.edges))
            self.writer.vertices_declared(self.cost)
            self.writer.edges_declared(self.edges)
            self.main_loop()
            if algorithm != "unweighted":
                self.reverse_delete()
            answer = self.shuffled(self.x)
            self.writer.run_finished(answer, sum(self.cost[v] for v in answer), self.bound)
        self.trace = stream.getvalue()

    @property
    def events(self):
        """The events of the trace, as parsed JSON."""
        return parsed(self.trace)

    def main_loop(self):
        x_has_grown = True
        h = self.shaving()
        while h:
            self.iteration += 1
            if x_has_grown or self.rng.random() < 0.5:
                self.links = self.reduction([edge for edge in self.edges if h.issuperset(edge)])
                self.writer.reduction_applied(self.shuffled(ends_of(pieces_of(self.links))))
            tight = self.take_a_diamond() if self.algorithm == "unweighted" else self.iterate()
            for v in tight:
                self.x.append(v)
                self.writer.vertex_tight(v)
            x_has_grown = bool(tight)
            h = self.shaving()
            self.writer.list_updated(removed=[self.listed.pop(c) for c in self.broken(h)])

    def shaving(self):
        """Return the vertices of H, which is the graph without X after shaving."""
        return brute_force.in_diamonds(self.edges, self.x)

    def reduction(self, edges):
        """Return the links of a random reduced graph."""
        return reduced(edges, self.rng.shuffle)

    def diamond(self):
        """Return the edges of a random diamond that is short enough for the algorithm, or None."""
        n = len(ends_of(pieces_of(self.links)))
        max_edges = self.small if self.algorithm == "nine" else int(6 * math.log(n, 1.5) + 8)
        return some_diamond(self.links, max_edges, self.rng)

    def take_a_diamond(self):
        """Do one iteration of Algorithm 1, and return the vertices that join X.

        The paper has no inequality there. The trace gets that of a diamond of H which lies within
        the primitive subgraph of the diamond that is taken.
        """
        uses = Counter(self.diamond())
        pieces = [[link] for link in uses]
        twins = [link for link in uses if uses[link] == 2]
        self.write_support(2 if twins else 1, pieces)
        whole = self.rng.choice(twins[0].cycles) if twins else None
        coefficients = dict.fromkeys(
            [*ends_of(pieces), *(v for link in uses for v in link.cut_vertices)], 1
        )
        for cycle in (cycle for link in uses for cycle in link.cycles):
            taken = self.rng.choice((cycle.top, cycle.bottom)) if cycle.top and cycle.bottom else ()
            coefficients |= dict.fromkeys(cycle.top + cycle.bottom if cycle is whole else taken, 1)
        self.add_inequality("diamond", coefficients, 1)
        y = next(iter(self.cost.values()))
        self.writer.y_raised(y)
        self.bound += y
        return self.shuffled(ends_of(pieces))

    def iterate(self):
        """Do an iteration of Algorithm 2 or 3, and return the vertices that join X, in order."""
        if diamond := self.diamond():
            pieces = self.consistent_support(diamond)
            cycles = [cycle for piece in pieces for cycle in self.cycles_of(piece)]
            kind = "blended"
            coefficients, rhs = self.blended(pieces, cycles)
        else:
            chains = [self.cycles_of(piece) for piece in pieces_of(self.links)]
            cycles = [cycle for chain in chains for cycle in chain]
            kind = "sparsity"
            coefficients, rhs = self.sparsity(chains)
        self.add_inequality(kind, coefficients, rhs)
        tight = self.raise_y(coefficients, rhs, cycles)
        new = [cycle for cycle in self.shuffled(cycles) if cycle.top and cycle not in self.listed]
        if (self.iteration, "split") in self.gaps and self.rng.random() < 0.5:
            new = []
        self.listed |= {cycle: self.name(cycle) for cycle in new}
        self.writer.list_updated(added=[self.listed[cycle] for cycle in new])
        in_bonds = {v for link in self.links if link.cycles for v in link.internal}
        self.enclosed |= {cycle for cycle in self.listed if cycle.top[0] in in_bonds}
        return self.insertion_order(tight)

    def consistent_support(self, diamond):
        """Choose S, make it consistent with L, write it, and return its pieces. Note any gap."""
        found = support_type, pieces = self.support(diamond)
        ends = set(ends_of(pieces))
        if any(ends.intersection(c.top + c.bottom) for c in self.listed):
            self.gaps.append((self.iteration, "split"))
            self.write_support(support_type, pieces, self.rng.random() < 0.5)
            return pieces
        support_type, pieces = self.modified(support_type, pieces)
        in_support = internal_vertices(pieces)
        for c in self.listed:
            alone = c.top[0] in in_support and in_support.isdisjoint(c.bottom)
            if alone and self.tied(c) and c in self.enclosed:
                self.gaps.append((self.iteration, "tie"))
        self.write_support(support_type, pieces, (support_type, pieces) != found)
        return pieces

    def support(self, diamond):
        """Return the type and the pieces of a support graph for the diamond (Lemma 5.1)."""
        keep = set(ends_of([[link] for link in diamond]))
        for v in self.shuffled(keep):
            rest = [e.ends for e in edges_of(self.links) if (keep - {v}).issuperset(e.ends)]
            if not brute_force.hits(rest, ()):
                keep.remove(v)
        pieces = pieces_of(link for link in self.links if keep.issuperset(link.ends))
        widest = max(len(edges_of(piece)) for piece in pieces)
        if widest > 2:
            return self.support_between_two(pieces[0])
        if len(pieces) < len(keep) + 2:
            # A diamond (type 1) has no parallel edges, and a necklace (type 2) has a pair.
            return (2 if widest == 2 else 1), pieces
        subdivided = [piece for piece in pieces if piece[0].internal]
        if not subdivided:
            return 4, pieces
        pieces.remove(self.rng.choice(subdivided))
        return 1, pieces

    def support_between_two(self, links):
        """Return a random support graph on two vertices that are joined by these links.

        It can be any induced diamond or necklace that is left when some of the bonds are removed.
        """
        edges = [link for link in links if not link.internal]
        if len(edges) >= 4:
            return 3, [edges]
        bonds = [link for link in links if link.internal]
        options = []
        for extra in (each for size in range(5) for each in combinations(bonds, size)):
            paths = self.shuffled([*edges, *(link for link in extra if not link.cycles)], key=repr)
            pieces = [[link] for link in extra if link.cycles] + [paths[:2], paths[2:]]
            pieces = [piece for piece in pieces if piece]
            if len(paths) == len(edges) + len(extra) == 3:
                options += [(1, [[path] for path in paths])] * 2
            if len(pieces) == 2 and len(paths) <= 4 and len(edges) < 3:
                options.append((2, pieces))
        return self.rng.choice(options)

    def modified(self, support_type, pieces):
        """Return S after the changes that make it consistent with L (Section 5.2.2)."""
        while wrong := [c for c in self.listed if not self.consistent(c, support_type, pieces)]:
            triple = self.rng.choice(wrong)
            between = [link for link in self.links if link.ends == triple.ends]
            top, bottom = (
                next(link for link in between if set(link.internal) == set(handle))
                for handle in (triple.top, triple.bottom)
            )
            links = [link for piece in pieces for link in piece]
            if top not in links and [bottom] in pieces:
                pieces = [[top] if piece == [bottom] else piece for piece in pieces]
                continue
            paths = [link for link in links if not link.cycles]
            paths += [link for link in (top, bottom) if link not in links]
            # S stays induced: it keeps every input edge.
            paths = sorted(self.shuffled(paths, key=repr), key=lambda link: bool(link.internal))
            support_type, pieces = 1, [[path] for path in paths[:3]]
        return support_type, pieces

    def consistent(self, triple, support_type, pieces):
        """Return whether S and the triple satisfy one of the conditions (C1) to (C4)."""
        in_support = internal_vertices(pieces)
        top, bottom = set(triple.top), set(triple.bottom)
        if in_support.isdisjoint(top | bottom):
            return True
        for piece in pieces:
            if (
                top <= internal_vertices([piece])
                and len(edges_of(piece)) == 1
                and in_support.isdisjoint(bottom)
            ):
                return True
        if support_type == 1:
            return top | bottom <= in_support
        cycles = [cycle for piece in pieces for cycle in self.unlabelled_cycles(piece)]
        return any({*cycle.top, *cycle.bottom} == top | bottom for cycle in cycles)

    def unlabelled_cycles(self, piece):
        """Return the cycles of a piece, with their handles in no particular order."""
        if len(piece) == 2:
            return [Cycle(piece[0].ends, piece[0].internal, piece[1].internal)]
        return piece[0].cycles

    def cycles_of(self, piece):
        """Return the cycles of a piece, with the cheaper handle on top, or as L has them."""
        known = {frozenset(c.top + c.bottom): c for c in self.listed}
        cycles = []
        for cycle in self.unlabelled_cycles(piece):
            handles = sorted(self.shuffled([cycle.top, cycle.bottom]), key=self.least)
            cycles.append(known.get(frozenset(sum(handles, ())), Cycle(cycle.ends, *handles)))
        return cycles

    def least(self, handle):
        """Return the least residual cost in a handle, or infinity if it is trivial."""
        return min((self.residual[v] for v in handle), default=math.inf)

    def tied(self, cycle):
        return bool(cycle.bottom) and self.least(cycle.top) == self.least(cycle.bottom)

    def on_handles(self, cycles, full):
        """Return the coefficients in the handles of these cycles, of which one is special.

        In any other cycle, those of the top and the bottom handle add up to `full`.
        """
        coefficients = {}
        if not cycles:
            return coefficients
        special = self.special([c for c in cycles if self.tied(c)] or cycles)
        for cycle in cycles:
            top = Fraction(full, 2) if self.tied(cycle) else 0
            coefficients |= dict.fromkeys(cycle.top, 1 if cycle is special else top)
            coefficients |= dict.fromkeys(cycle.bottom, 1 if cycle is special else full - top)
        return coefficients

    def special(self, candidates):
        """Return the special cycle."""
        return self.rng.choice(candidates)

    def blended(self, pieces, cycles):
        """Return the coefficients and the right-hand side of the inequality of Section 5.2.3."""
        coefficients = dict.fromkeys([*ends_of(pieces), *sorted(internal_vertices(pieces))], 1)
        return coefficients | self.on_handles(cycles, 1), 1

    def sparsity(self, chains):
        """Return the inequality of Section 6.4, given the list of cycles of each piece."""
        degree = Counter(v for link in edges_of(self.links) for v in link.ends)
        coefficients = {v: edges - DENSITY for v, edges in degree.items()}
        rhs = len(edges_of(self.links)) - DENSITY * (len(degree) - 1)
        for short_cycle in short_cycles(self.links):
            rhs -= Fraction(Q - len(short_cycle) + 1, Q)
            coefficients |= {
                v: coefficients[v] - self.load_share(len(short_cycle)) for v in short_cycle
            }
        for link in self.links:
            coefficients |= dict.fromkeys(link.cut_vertices, link.width)
        for cycles in chains:
            coefficients |= self.on_handles(cycles, 2)
        return coefficients, rhs

    def load_share(self, length):
        """Return lambda, what a cycle of this length takes from the load of each vertex."""
        return Fraction(Q - length + 1, length // 2 * Q)

    def raise_y(self, coefficients, rhs, cycles):
        """Raise y until a vertex is tight or two handles collide. Return the tight vertices."""
        closing = self.closing(coefficients, cycles)
        limits = [self.residual[v] / a for v, a in coefficients.items() if a]
        limits += [
            (self.least(c.bottom) - self.least(c.top)) / coefficients[c.bottom[0]] for c in closing
        ]
        # A vertex of cost 0 with the coefficient 0 is tight already, but does not become tight.
        # The paper can be read either way on whether it stops y.
        y = 0 if self.tight() and self.rng.random() < 0.5 else min(limits)
        self.residual |= {v: self.residual[v] - a * y for v, a in coefficients.items()}
        self.bound += rhs * y
        tight = self.tight()
        collided = [cycle for cycle in closing if self.tied(cycle)]
        if tight and collided:
            cause = "both"
        elif tight:
            cause = "tight"
        else:
            cause = "collision"
        if collided and all(not coefficients.get(v) for v in tight):
            cause = self.rng.choice((cause, "collision"))
        self.writer.y_raised(y, cause)
        for cycle in self.shuffled(collided):
            self.writer.collision(self.name(cycle))
        return tight

    def closing(self, coefficients, cycles):
        """Return the cycles whose b(C) falls faster than their t(C)."""
        return [
            c for c in cycles if c.bottom and coefficients[c.bottom[0]] > coefficients[c.top[0]]
        ]

    def tight(self):
        return [v for v, left in self.residual.items() if left <= 0 and v not in self.x]

    def insertion_order(self, tight):
        """Return the tight vertices in a random order that Section 5.2.6 allows."""
        tight = self.shuffled(tight)
        triples = sorted(self.shuffled(self.listed), key=lambda c: set(tight).isdisjoint(c.bottom))
        handles = [handle for triple in triples for handle in (triple.top, triple.bottom)]
        last = dict.fromkeys(v for handle in handles for v in tight if v in handle)
        return [v for v in tight if v not in last] + list(last)

    def broken(self, h):
        """Return the triples of L that have a vertex outside H."""
        return [c for c in self.shuffled(self.listed) if not h.issuperset(sum(c, ()))]

    def reverse_delete(self):
        for v in self.visiting_order():
            kept = self.needed(v)
            self.writer.reverse_delete(v, kept)
            if not kept:
                self.x.remove(v)

    def visiting_order(self):
        """Return X in the order in which reverse delete visits it."""
        return self.x[::-1]

    def needed(self, v):
        """Return whether X without v misses a diamond."""
        return not brute_force.hits(self.edges, set(self.x) - {v})

    def add_inequality(self, kind, coefficients, rhs):
        """Write an inequality, at random in full or as changes to the last of its kind."""
        base, before = self.latest.get(kind, (None, {}))
        self.latest[kind] = self.iteration, coefficients
        if base is None or self.rng.random() < 0.3:
            base, before = None, {}
        changed = [v for v in before | coefficients if before.get(v, 0) != coefficients.get(v, 0)]
        self.writer.inequality_added(
            kind, {v: coefficients.get(v, 0) for v in self.shuffled(changed)}, rhs, base
        )

    def write_support(self, support_type, pieces, modified=False):
        named = []
        for piece in self.shuffled(pieces, key=repr):
            via = [self.rng.choice(link.internal) for link in piece if link.internal]
            named.append((*self.shuffled(piece[0].ends), len(piece) - len(via), via))
        self.writer.support_chosen(support_type, named, modified)

    def name(self, cycle):
        """Return a random one of the ways in which a trace can name this cycle."""
        bottom = self.rng.choice(cycle.bottom) if cycle.bottom else None
        return *self.shuffled(cycle.ends), self.rng.choice(cycle.top), bottom

    def shuffled(self, things, key=None):
        """Return a shuffled list. It is sorted first, so that the order of a set has no effect."""
        things = sorted(things, key=key)
        self.rng.shuffle(things)
        return things
