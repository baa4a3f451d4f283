"""Algorithms 1, 2 and 3 to the letter of the paper, with each free choice made at random.

It shares nothing with the product but `tracer.Writer`. A subclass plants a bug in one step.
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
    """A piece is a list of links with the same ends."""
    return sorted({v for piece in pieces for v in piece[0].ends})


def pieces_of(links):
    pieces = {}
    for link in links:
        pieces.setdefault(link.ends, []).append(link)
    return list(pieces.values())


def inside(pieces):
    return {v for piece in pieces for link in piece for v in link.inner}


class Run:
    small = 2 * Q - 1

    def __init__(self, instance, algorithm="nine", seed=0):
        self.algorithm, self.rng = algorithm, Random(seed)
        costs = zip(instance.labels, instance.costs, strict=True)
        self.cost = {v: Fraction(str(cost)) for v, cost in costs}
        self.edges = labelled_edges(instance)
        self.residual, self.bound, self.iteration = dict(self.cost), Fraction(0), 0
        self.x, self.latest = [], {}
        self.listed = {}
        """L: each triple, and how the trace names it."""
        self.enclosed = set()
        """The triples that have been inside a bond."""
        self.gaps = []
        """Each is an iteration, and "split" or "tie"."""
        stream = io.BytesIO()
        with tracer.Writer(stream) as self.log:
            self.log.run_started(algorithm, len(self.cost), len(self.edges))
            self.log.vertices_declared(self.cost)
            self.log.edges_declared(self.edges)
            self.main_loop()
            if algorithm != "unweighted":
                self.reverse_delete()
            answer = self.shuffled(self.x)
            self.log.run_finished(answer, sum(self.cost[v] for v in answer), self.bound)
        self.trace = stream.getvalue()

    @property
    def events(self):
        return parsed(self.trace)

    def main_loop(self):
        grown, h = True, self.shaving()
        while h:
            self.iteration += 1
            if grown or self.rng.random() < 0.5:
                self.links = self.reduction([edge for edge in self.edges if h.issuperset(edge)])
                self.log.reduction_applied(self.shuffled(ends_of(pieces_of(self.links))))
            tight = self.take_a_diamond() if self.algorithm == "unweighted" else self.iterate()
            for v in tight:
                self.x.append(v)
                self.log.vertex_tight(v)
            grown, h = bool(tight), self.shaving()
            self.log.list_updated(removed=[self.listed.pop(c) for c in self.broken(h)])

    def shaving(self):
        return brute_force.in_diamonds(self.edges, self.x)

    def reduction(self, edges):
        return reduced(edges, self.rng.shuffle)

    def diamond(self):
        n = len(ends_of(pieces_of(self.links)))
        most = self.small if self.algorithm == "nine" else int(6 * math.log(n, 1.5) + 8)
        return some_diamond(self.links, most, self.rng)

    def take_a_diamond(self):
        """Algorithm 1 has no inequality. Ours is that of a diamond of H behind the one it takes."""
        uses = Counter(self.diamond())
        pieces, twins = [[link] for link in uses], [link for link in uses if uses[link] == 2]
        self.name_support(2 if twins else 1, pieces)
        whole = self.rng.choice(twins[0].cycles) if twins else None
        row = dict.fromkeys([*ends_of(pieces), *(v for link in uses for v in link.cut_vertices)], 1)
        for cycle in (cycle for link in uses for cycle in link.cycles):
            taken = self.rng.choice((cycle.top, cycle.bottom)) if cycle.top and cycle.bottom else ()
            row |= dict.fromkeys(cycle.top + cycle.bottom if cycle is whole else taken, 1)
        self.add_inequality("diamond", row, 1)
        self.log.y_raised(y := next(iter(self.cost.values())))
        self.bound += y
        return self.shuffled(ends_of(pieces))

    def iterate(self):
        if diamond := self.diamond():
            pieces = self.agreed_support(diamond)
            cycles = [cycle for piece in pieces for cycle in self.cycles_of(piece)]
            kind, (row, rhs) = "blended", self.blended(pieces, cycles)
        else:
            chains = [self.cycles_of(piece) for piece in pieces_of(self.links)]
            cycles = [cycle for chain in chains for cycle in chain]
            kind, (row, rhs) = "sparsity", self.sparsity(chains)
        self.add_inequality(kind, row, rhs)
        tight = self.raise_y(row, rhs, cycles)
        new = [cycle for cycle in self.shuffled(cycles) if cycle.top and cycle not in self.listed]
        if (self.iteration, "split") in self.gaps and self.rng.random() < 0.5:
            new = []
        self.listed |= {cycle: self.name(cycle) for cycle in new}
        self.log.list_updated(added=[self.listed[cycle] for cycle in new])
        in_bonds = {v for link in self.links if link.cycles for v in link.inner}
        self.enclosed |= {cycle for cycle in self.listed if cycle.top[0] in in_bonds}
        return self.insertion_order(tight)

    def agreed_support(self, diamond):
        found = support_type, pieces = self.support(diamond)
        ends = set(ends_of(pieces))
        if any(ends.intersection(c.top + c.bottom) for c in self.listed):
            self.gaps.append((self.iteration, "split"))
            self.name_support(support_type, pieces, self.rng.random() < 0.5)
            return pieces
        support_type, pieces = self.modified(support_type, pieces)
        held = inside(pieces)
        for c in self.listed:
            alone = c.top[0] in held and held.isdisjoint(c.bottom)
            if alone and self.tied(c) and c in self.enclosed:
                self.gaps.append((self.iteration, "tie"))
        self.name_support(support_type, pieces, (support_type, pieces) != found)
        return pieces

    def support(self, diamond):
        """The lemma on the four types."""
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
            return widest, pieces
        if long := [piece for piece in pieces if piece[0].inner]:
            pieces.remove(self.rng.choice(long))
        return (1 if long else 4), pieces

    def support_between_two(self, links):
        """Any induced diamond or necklace that is left when some of the bonds are removed."""
        edges = [link for link in links if not link.inner]
        if len(edges) >= 4:
            return 3, [edges]
        bonds, options = [link for link in links if link.inner], []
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
        """The section on modifying S."""
        while wrong := [c for c in self.listed if not self.consistent(c, support_type, pieces)]:
            triple = self.rng.choice(wrong)
            between = [link for link in self.links if link.ends == triple.ends]
            top, bottom = (
                next(link for link in between if set(link.inner) == set(handle))
                for handle in (triple.top, triple.bottom)
            )
            links = [link for piece in pieces for link in piece]
            if top not in links and [bottom] in pieces:
                pieces = [[top] if piece == [bottom] else piece for piece in pieces]
                continue
            paths = [link for link in links if not link.cycles]
            paths += [link for link in (top, bottom) if link not in links]
            # S stays induced: it keeps every input edge.
            paths = sorted(self.shuffled(paths, key=repr), key=lambda link: bool(link.inner))
            support_type, pieces = 1, [[path] for path in paths[:3]]
        return support_type, pieces

    def consistent(self, triple, support_type, pieces):
        """The conditions (C1) to (C4)."""
        held, top, bottom = inside(pieces), set(triple.top), set(triple.bottom)
        if held.isdisjoint(top | bottom):
            return True
        for piece in pieces:
            if top <= inside([piece]) and len(edges_of(piece)) == 1 and held.isdisjoint(bottom):
                return True
        if support_type == 1:
            return top | bottom <= held
        cycles = [cycle for piece in pieces for cycle in self.raw_cycles(piece)]
        return any({*cycle.top, *cycle.bottom} == top | bottom for cycle in cycles)

    def raw_cycles(self, piece):
        if len(piece) == 2:
            return [Cycle(piece[0].ends, piece[0].inner, piece[1].inner)]
        return piece[0].cycles

    def cycles_of(self, piece):
        """With top and bottom as the paper labels them. L remembers how a tie was broken."""
        known = {frozenset(c.top + c.bottom): c for c in self.listed}
        cycles = []
        for cycle in self.raw_cycles(piece):
            handles = sorted(self.shuffled([cycle.top, cycle.bottom]), key=self.least)
            cycles.append(known.get(frozenset(sum(handles, ())), Cycle(cycle.ends, *handles)))
        return cycles

    def least(self, handle):
        return min((self.residual[v] for v in handle), default=math.inf)

    def tied(self, cycle):
        return bool(cycle.bottom) and self.least(cycle.top) == self.least(cycle.bottom)

    def on_handles(self, cycles, full):
        row = {}
        special = cycles and self.special([c for c in cycles if self.tied(c)] or cycles)
        for cycle in cycles:
            top = Fraction(full, 2) if self.tied(cycle) else 0
            row |= dict.fromkeys(cycle.top, 1 if cycle is special else top)
            row |= dict.fromkeys(cycle.bottom, 1 if cycle is special else full - top)
        return row

    def special(self, candidates):
        return self.rng.choice(candidates)

    def blended(self, pieces, cycles):
        row = dict.fromkeys([*ends_of(pieces), *sorted(inside(pieces))], 1)
        return row | self.on_handles(cycles, 1), 1

    def sparsity(self, chains):
        degree = Counter(v for link in edges_of(self.links) for v in link.ends)
        row = {v: edges - DENSITY for v, edges in degree.items()}
        rhs = len(edges_of(self.links)) - DENSITY * (len(degree) - 1)
        for ring in short_cycles(self.links):
            rhs -= Fraction(Q - len(ring) + 1, Q)
            row |= {v: row[v] - self.load_share(len(ring)) for v in ring}
        for link in self.links:
            row |= dict.fromkeys(link.cut_vertices, link.width)
        for cycles in chains:
            row |= self.on_handles(cycles, 2)
        return row, rhs

    def load_share(self, length):
        return Fraction(Q - length + 1, length // 2 * Q)

    def raise_y(self, row, rhs, cycles):
        closing = self.closing(row, cycles)
        limits = [self.residual[v] / a for v, a in row.items() if a]
        limits += [(self.least(c.bottom) - self.least(c.top)) / row[c.bottom[0]] for c in closing]
        # A vertex of cost 0 without a coefficient is tight already, but does not become so.
        y = 0 if self.tight() and self.rng.random() < 0.5 else min(limits)
        self.residual |= {v: self.residual[v] - a * y for v, a in row.items()}
        self.bound += rhs * y
        tight, collided = self.tight(), [cycle for cycle in closing if self.tied(cycle)]
        cause = "both" if tight and collided else "tight" if tight else "collision"
        if collided and all(not row.get(v) for v in tight):
            cause = self.rng.choice((cause, "collision"))
        self.log.y_raised(y, cause)
        for cycle in self.shuffled(collided):
            self.log.collision(self.name(cycle))
        return tight

    def closing(self, row, cycles):
        return [c for c in cycles if c.bottom and row[c.bottom[0]] > row[c.top[0]]]

    def tight(self):
        return [v for v, left in self.residual.items() if left <= 0 and v not in self.x]

    def insertion_order(self, tight):
        tight = self.shuffled(tight)
        triples = sorted(self.shuffled(self.listed), key=lambda c: set(tight).isdisjoint(c.bottom))
        handles = [handle for triple in triples for handle in (triple.top, triple.bottom)]
        last = dict.fromkeys(v for handle in handles for v in tight if v in handle)
        return [v for v in tight if v not in last] + list(last)

    def broken(self, h):
        return [c for c in self.shuffled(self.listed) if not h.issuperset(sum(c, ()))]

    def reverse_delete(self):
        for v in self.visiting_order():
            self.log.reverse_delete(v, kept := self.needed(v))
            if not kept:
                self.x.remove(v)

    def visiting_order(self):
        return self.x[::-1]

    def needed(self, v):
        return not brute_force.hits(self.edges, set(self.x) - {v})

    def add_inequality(self, kind, row, rhs):
        base, before = self.latest.get(kind, (None, {}))
        self.latest[kind] = self.iteration, row
        if base is None or self.rng.random() < 0.3:
            base, before = None, {}
        changed = [v for v in before | row if before.get(v, 0) != row.get(v, 0)]
        self.log.inequality_added(
            kind, {v: row.get(v, 0) for v in self.shuffled(changed)}, rhs, base
        )

    def name_support(self, support_type, pieces, modified=False):
        named = []
        for piece in self.shuffled(pieces, key=repr):
            via = [self.rng.choice(link.inner) for link in piece if link.inner]
            named.append((*self.shuffled(piece[0].ends), len(piece) - len(via), via))
        self.log.support_chosen(support_type, named, modified)

    def name(self, cycle):
        bottom = self.rng.choice(cycle.bottom) if cycle.bottom else None
        return *self.shuffled(cycle.ends), self.rng.choice(cycle.top), bottom

    def shuffled(self, things, key=None):
        """Sorted first, so that a seed gives one run whatever the order of a set."""
        things = sorted(things, key=key)
        self.rng.shuffle(things)
        return things
