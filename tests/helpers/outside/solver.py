"""Algorithms 1 to 3 of the paper, plainly: each iteration shaves and reduces the graph afresh.

This is the correct program. Each bug of `bugs.py` replaces a text that occurs here exactly once.
A `row` maps vertices to their coefficients in one inequality.
"""

from fractions import Fraction
from itertools import pairwise

from .multigraph import Link, Piece, blocks, from_edges, induced, pieces_of, simple_cycles, size

Number = Fraction
EPSILON = 0
ZERO, ONE = Number(0), Number(1)
DENSITY = ONE * 6 / 5
LOAD_SHARE = {2: ONE * 4 / 5, 3: ONE * 3 / 5, 4: ONE / 5, 5: ONE / 10}
RHS_SHARE = {2: ONE * 4 / 5, 3: ONE * 3 / 5, 4: ONE * 2 / 5, 5: ONE / 5}


def solve(edges, costs, algorithm, trace):
    graph = from_edges(edges, costs)
    cost = {v: Number(c) for v, c in costs.items()}
    trace.start(edges, cost, algorithm)
    if algorithm == "unweighted":
        chosen, bound = take_diamonds(graph, cost, trace)
    else:
        chosen, bound = primal_dual(graph, cost, algorithm, trace)
        reverse_delete(graph, chosen, trace)
    trace.run_finished(chosen, sum(cost[v] for v in chosen), bound)


def take_diamonds(graph, cost, trace):
    """Run Algorithm 1. Return X and the lower bound."""
    chosen, bound = [], ZERO
    while rest := shave(graph, chosen):
        reduced = reduce(rest)
        trace.reduction_applied(reduced)
        support_type, pieces = support(reduced, small_diamond(reduced, len(graph) + 2), [])
        trace.support_chosen(support_type, pieces)
        row = diamond_row(pieces)
        trace.inequality_added("diamond", row, ONE)
        unit = cost[pieces[0].u]
        trace.y_raised(unit, "tight")
        bound += unit
        for v in dict.fromkeys(end for piece in pieces for end in (piece.u, piece.v)):
            chosen.append(v)
            trace.vertex_tight(v)
    return chosen, bound


def primal_dual(graph, cost, algorithm, trace):
    """Run the main loop of Algorithm 2 or 3. Return X and the lower bound."""
    residual, bound = dict(cost), ZERO
    chosen, listed = [], []
    while shaved := shave(graph, chosen):
        reduced = reduce(shaved)
        trace.reduction_applied(reduced)
        max_edges = 9 if algorithm == "nine" else len(graph) + 2
        if diamond := small_diamond(reduced, max_edges):
            support_type, pieces = support(reduced, diamond, listed)
            trace.support_chosen(support_type, pieces)
        else:
            pieces = pieces_of(reduced)
        chains = [oriented(piece.chain(), residual, listed) for piece in pieces]
        if diamond:
            row, rhs = blended(pieces, chains, residual), ONE
        else:
            row, rhs = sparsity(reduced, chains, residual)
        trace.inequality_added("blended" if diamond else "sparsity", row, rhs)

        cycles = [cycle for chain in chains for cycle in chain.cycles if cycle.top]
        closing = [c for c in cycles if c.bottom and row[c.bottom[0]] > row[c.top[0]]]
        limits = [residual[v] / a for v, a in row.items() if a]
        limits += [gap(c, residual) / row[c.bottom[0]] for c in closing]
        y = min(limits)
        residual.update({v: residual[v] - a * y for v, a in row.items()})
        bound += rhs * y
        tight = [v for v in graph if residual[v] <= EPSILON and v not in chosen]
        collided = [c for c in closing if tied(c, residual)]
        trace.y_raised(y, "both" if tight and collided else "tight" if tight else "collision")
        for cycle in collided:
            trace.collision(cycle)

        added = [cycle for cycle in cycles if cycle not in listed]
        listed += added
        trace.list_updated(added=added)
        for v in insertion_order(tight, listed):
            chosen.append(v)
            trace.vertex_tight(v)
        left = shave(graph, chosen)
        broken = [c for c in listed if not all(v in left for v in c.top + c.bottom)]
        listed = [cycle for cycle in listed if cycle not in broken]
        trace.list_updated(removed=broken)
    return chosen, bound


def reverse_delete(graph, chosen, trace):
    inserted = list(chosen)
    for v in reversed(inserted):
        needed = bool(shave(graph, set(chosen) - {v}))
        trace.reverse_delete(v, needed)
        if not needed:
            chosen.remove(v)


def shave(graph, removed):
    """Return the graph without `removed`, and without what then lies in no diamond."""
    rest = induced(graph, set(graph) - set(removed))
    dense = [block for block in blocks(rest) if size(induced(rest, block)) > len(block)]
    return induced(rest, set().union(*dense))


def reduce(shaved):
    """Return a reduced graph, with a list of links for each pair. Handles go first."""
    reduced = {u: {v: [Link()] * k for v, k in shaved[u].items()} for u in shaved}
    queue = sorted(shaved, key=lambda v: sum(shaved[v].values()))
    for v in queue:
        sides = [Piece(v, w, links) for w, links in reduced.get(v, {}).items()]
        if len(sides) == 2 and all(side.width() <= 2 for side in sides):
            u, w = (side.v for side in sides)
            one, other = (side.chain() for side in sides)
            bond = Link((v, *one.inner, *other.inner), one.cycles + other.cycles)
            del reduced[v], reduced[u][v], reduced[w][v]
            reduced[u][w] = reduced[w][u] = [*reduced[u].get(w, []), bond]
            queue += u, w
    return reduced


def rings(reduced, length):
    """Return the cycles of this length in the reduced graph. Two parallel edges have length 2."""
    if length == 2:
        return [[piece.u, piece.v] for piece in pieces_of(reduced) if piece.width() > 1]
    return simple_cycles(reduced, length)


def small_diamond(reduced, max_edges):
    """Return the vertices of a diamond of at most so many edges, or an empty list."""
    for piece in pieces_of(reduced):
        if piece.width() > 2:
            return [piece.u, piece.v]
    seen = []
    for length in range(2, max_edges):
        for ring in rings(reduced, length):
            edges = {frozenset(pair) for pair in pairwise([*ring, ring[0]])}
            for other in seen:
                if edges & other and len(edges | other) + (len(other) == 1) <= max_edges:
                    return [v for v in reduced if any(v in edge for edge in edges | other)]
            seen.append(edges)
    return []


def support(reduced, diamond, listed):
    """Return the type and the pieces of an induced S that is consistent with L."""
    among = from_edges((p.u, p.v) for p in pieces_of(reduced, diamond) for _ in range(p.width()))
    for v in diamond:
        if shave(among, [v]):
            among = induced(among, set(among) - {v})
    pieces = pieces_of(reduced, among)
    if len(pieces) == 1:
        u, v, links = pieces[0]
        if links.count(Link()) >= 4:
            return 3, [Piece(u, v, [link for link in links if not link.inner])]
        bottoms = {w for cycle in listed for w in cycle.bottom}
        paths = [link for link in links if not link.cycles]
        paths.sort(key=lambda path: (bool(path.inner), not bottoms.isdisjoint(path.inner)))
        if len(paths) >= 3:
            return 1, [Piece(u, v, [path]) for path in paths[:3]]
        doubles = [[link] for link in links if link.cycles]
        return 2, [Piece(u, v, doubles[0]), Piece(u, v, paths or doubles[1])]
    if len(pieces) == len(among) + 2:
        subdivided = [piece for piece in pieces if piece.links[0].inner]
        if not subdivided:
            return 4, pieces
        pieces.remove(subdivided[0])
    return (2 if len(pieces) == len(among) else 1), pieces


def least(handle, residual):
    return min(residual[v] for v in handle)


def gap(cycle, residual):
    return least(cycle.bottom, residual) - least(cycle.top, residual)


def tied(cycle, residual):
    return bool(cycle.bottom) and abs(gap(cycle, residual)) <= EPSILON


def oriented(chain, residual, listed):
    """Return the chain with the top handle of each cycle as in L, or else the cheaper one."""
    cycles = []
    for cycle in chain.cycles:
        if not cycle.top or (cycle.bottom and gap(cycle, residual) < -EPSILON):
            cycle = cycle._replace(top=cycle.bottom, bottom=cycle.top)
        inner = {*cycle.top, *cycle.bottom}
        cycles.append(next((known for known in listed if known.top[0] in inner), cycle))
    return chain._replace(cycles=tuple(cycles))


def on_handles(cycles, residual, full):
    """Return the coefficients in the handles of these cycles, of which one is special."""
    row = {}
    for place, cycle in enumerate(sorted(cycles, key=lambda cycle: not tied(cycle, residual))):
        if place == 0:
            top, bottom = ONE, ONE
        elif tied(cycle, residual):
            top, bottom = full / 2, full / 2
        else:
            top, bottom = ZERO, full
        row |= dict.fromkeys(cycle.top, top) | dict.fromkeys(cycle.bottom, bottom)
    return row


def blended(pieces, chains, residual):
    row = {v: ONE for piece in pieces for v in (piece.u, piece.v)}
    row |= {v: ONE for chain in chains for v in chain.inner}
    cycles = [cycle for chain in chains for cycle in chain.cycles]
    return row | on_handles(cycles, residual, ONE)


def diamond_row(pieces):
    """Return 1 on a diamond: both handles of one cycle, and the shorter one of each other."""
    row = {v: ONE for piece in pieces for v in (piece.u, piece.v, *piece.chain().inner)}
    for place, cycle in enumerate(c for piece in pieces for c in piece.chain().cycles):
        handle = min(cycle.top, cycle.bottom, key=len)
        row |= dict.fromkeys(handle if place else cycle.top + cycle.bottom, ONE)
    return row


def sparsity(reduced, chains, residual):
    row = dict.fromkeys(reduced, -DENSITY)
    rhs = -DENSITY * (len(reduced) - 1)
    for piece, chain in zip(pieces_of(reduced), chains, strict=True):
        rhs += piece.width()
        for end in piece.u, piece.v:
            row[end] += piece.width()
        row |= dict.fromkeys(chain.inner, ONE * piece.width())
        row |= on_handles(chain.cycles, residual, 2 * ONE)
    for length in range(2, 6):
        for ring in rings(reduced, length):
            rhs -= RHS_SHARE[length]
            row |= {v: row[v] - LOAD_SHARE[length] for v in ring}
    return row, rhs


def insertion_order(tight, listed):
    """Return those outside L, then the cycles that are tight in both handles, then the others."""
    in_turn = sorted(listed, key=lambda cycle: set(tight).isdisjoint(cycle.bottom))
    last = [v for cycle in in_turn for v in cycle.top + cycle.bottom if v in tight]
    return [v for v in tight if v not in last] + last
