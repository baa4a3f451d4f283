"""Families of small graphs, each built to lead any implementation into some rare branches.

The paper leaves many choices free, such as the diamond and the special cycle, so one graph cannot
force every program down one path. But expensive branch vertices and a few cheap handles leave
little room, and each graph holds several copies of what it aims at. Starting a program takes longer
than solving a small graph, so the copies cost little.

A cycle is given by the costs inside its two handles: `((2,), (3, 5))` has t(C) = 2 and b(C) = 3.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from itertools import combinations, pairwise
from random import Random

from core.problem import Instance
from tracer.generate import shapes, skeletons
from tracer.generate.costed import Chain, CostedBuilder, CycleCosts
from tracer.generate.mixed import numbered_instance
from tracer.generate.shapes import Edges

Family = Callable[[Random], Instance]

_EXPENSIVE = 60
"""A vertex of this cost does not become tight before the handles have had their turn."""

_LONE_DIAMONDS = ((1, 2, 6), (1, 3, 5), (1, 4, 4), (2, 2, 5), (2, 3, 4), (3, 3, 3), (1, 1, 8))
"""The lengths of the paths of each simple diamond of 9 edges, and of a necklace that has 10."""

_TIED: CycleCosts = (2,), (2,)
_TIED_LONG: CycleCosts = (2, 3, 2), (5, 2)
_ONE_TRIVIAL: CycleCosts = (2, 3), ()
_TWO_TRIVIAL: CycleCosts = (), ()

_NECKLACES: Mapping[str, Chain] = {
    # A bottom handle pays 1, and reaches its top before any vertex is tight.
    "collision": [((4,), (5,)), ((9, 4), (5,)), ((4,), (8, 5)), ((5,), (7,))],
    # Whichever cycle is special, its top is tight just when the others collide.
    "both": [((2,), (4,)), ((2, 2), (4,)), ((2,), (4, 6))],
    # Whichever tied cycle is special, it is tight in both handles when y is 2.
    "ties": [_TIED, _TIED_LONG, ((3,), (6,)), ((3,), (9,))],
    # Unless the first cycle is special, it is tight first, though it pays only a half.
    "uneven ties": [((1,), (1,)), ((7,), (7,)), ((8,), (8,)), ((9,), (9,))],
    # The special cycle has to be the one that is tied.
    "one tie": [((3,), (3,)), ((1,), (7,)), ((2,), (9,)), _TWO_TRIVIAL],
    "trivial": [_ONE_TRIVIAL, ((3,), ()), _TWO_TRIVIAL, ((3,), (4,))],
    # Cycles that are tight from the start, in both handles and in the top alone.
    "zero costs": [((0,), (0,)), ((0,), (3,)), ((2, 0), (4,)), ((1,), (2,))],
    # Costs that differ by one part in a million are not tied.
    "near ties": [((10**6,), (10**6 + 1,)), ((10**6 + 1,), (10**6 + 3,)), ((999_999,), (10**6,))],
}
"""The cycles of a necklace, by what happens in its blended inequality."""

_DOUBLE_PIECES: Mapping[str, Sequence[Chain]] = {
    # A bottom handle pays 2 here.
    "collision": [[((4,), (5,)), ((9, 4), (5,)), ((4,), (7, 5))], [((5,), (8,)), ((5,), (7,))]],
    "both": [[((2,), (6,)), ((2,), (6, 7))], [((3,), (4,))]],
    # Cycles that are tight in both handles, and in the top alone, at the same moment.
    "ties": [[((2,), (5,))], [_TIED_LONG, ((3,), (9,))], [((2, 2), (3,))], [_TIED]],
    "one tie": [[((3,), (3,)), ((1,), (9,)), ((2,), (9,))], [_TIED, _TIED]],
    "trivial": [
        [_ONE_TRIVIAL, ((3,), ())],
        [_TWO_TRIVIAL, ((3,), (4,))],
        [_ONE_TRIVIAL],
        [_TWO_TRIVIAL],
    ],
}
"""The double pieces of a graph without a small diamond, by what happens in its first iteration."""


def _no_diamond(rng: Random) -> Instance:
    """Return a cactus with a double edge, and an isolated vertex."""
    edges = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (3, 4), (4, 5)]
    return numbered_instance(edges, [rng.randint(0, 3) for _ in range(7)])


def _small_supports(rng: Random, least_cost: int = 1) -> Instance:
    """Return blocks for each type of support, joined at random, with something to shave."""
    k4 = list(combinations(range(4), 2))
    blocks: list[Edges] = [
        [(0, 1)] * rng.randint(4, 5),
        k4,
        [*k4[1:], (0, 4), (4, 1)],
        [(0, 1)] * rng.randint(2, 3) + [(0, 2), (2, 1), (0, 3), (3, 1)],
    ]
    others: list[Edges] = [
        [(0, 1)] * 3,
        [(0, 1)] * 4 + [(0, 2), (2, 1)],
        [(0, 1), (1, 2), (2, 0)] * 2,
        shapes.theta(5, rng.randint(3, 5), rng),
        shapes.with_chains([(0, 1)] * 3, 0.7, 2, rng),
        [*k4, *rng.sample(k4, 2)],
        list(combinations(range(5), 2)),
    ]
    blocks += rng.sample(others, 2)
    builder = CostedBuilder(rng)
    highest = rng.choice((2, 3, 9))

    def costs(count: int) -> list[int]:
        return [rng.randint(least_cost, highest) for _ in range(count)]

    for position, block in enumerate(rng.sample(blocks, len(blocks))):
        earlier = len(builder.costs)
        vertices = builder.add(*costs(shapes.order_of(block)))
        builder.edges += [(vertices[u], vertices[v]) for u, v in block]
        if position:
            # The local rules of shaving cannot remove a path or a cycle between two blocks.
            ends = rng.randrange(earlier), rng.choice(vertices)
            for _ in range(rng.randint(1, 2)):
                builder.path(*ends, costs(1))
    anchor = rng.randrange(len(builder.costs))
    builder.path(anchor, anchor, costs(rng.randint(1, 2)))
    (leaf,) = builder.add(*costs(1))
    builder.edges.append((anchor, leaf))
    return builder.instance()


def _shared_vertices(rng: Random) -> Instance:
    """Return a small dense multigraph, in which reverse delete has much to decide."""
    order = rng.randint(7, 11)
    edges = shapes.multigraph(order, 2 * order + 2, rng)
    return numbered_instance(edges, [rng.randint(1, 9) for _ in range(order)])


def _chords(rng: Random) -> Instance:
    """Return graphs whose short diamonds have chords, and so must be cut down to be induced."""
    k4 = shapes.cage(3)
    prism = skeletons.truncated([(0, 1)] * 3, rng)
    builder = CostedBuilder(rng)
    for block in (*[[*k4, k4[0]]] * 10, shapes.cage(4), prism):
        vertices = builder.add(*(rng.randint(1, 9) for _ in range(shapes.order_of(block))))
        builder.edges += [(vertices[u], vertices[v]) for u, v in block]
    return builder.instance()


def _high_degrees(rng: Random) -> Instance:
    """Return two vertices with many edges and paths between them, and a wheel with a cheap hub."""
    builder = CostedBuilder(rng)
    u, v, hub = builder.add(rng.randint(2, 9), rng.randint(2, 9), rng.randint(1, 3))
    builder.edges += [(u, v)] * rng.randint(4, 7)
    for _ in range(rng.randint(1, 3)):
        builder.path(u, v, [rng.randint(1, 9)])
    rim = builder.add(*(rng.randint(4, 9) for _ in range(rng.randint(7, 10))))
    builder.edges += [*pairwise([*rim, rim[0]]), *((hub, w) for w in rim + 2 * rim[1:5])]
    # These make most of the rim join X after the hub, which reverse delete may then drop.
    for w in rim[1:]:
        (pendant,) = builder.add(_EXPENSIVE)
        builder.edges += [(w, pendant)] * 3
    return builder.instance()


def _necklace(cycles: Chain, rng: Random) -> Instance:
    """Return a ring of these cycles and of one path, whose vertices are expensive."""
    builder = CostedBuilder(rng)
    expensive = _EXPENSIVE * max(cost for top, _ in cycles for cost in top)
    u, v = builder.add(expensive, expensive)
    builder.chain(u, v, cycles, expensive)
    builder.path(u, v, [expensive] * rng.randint(0, 1))
    return builder.instance()


def _crossing_necklaces(rng: Random) -> Instance:
    """Return chains of cycles on a small multigraph, so that cycles of L are in many supports."""
    builder = CostedBuilder(rng)
    skeleton = rng.choice(([(0, 1)] * 4, shapes.cage(3), [(0, 1), (1, 2), (2, 0)] * 2))
    builder.add(*[_EXPENSIVE] * shapes.order_of(skeleton))
    for u, v in skeleton:
        tops = [rng.randint(2, 6) for _ in range(rng.choice((0, 1, 1, 2)))]
        if tops:
            cycles = [((top,), (top + rng.randint(0, 2),)) for top in tops]
            builder.chain(u, v, cycles, rng.choice((4, _EXPENSIVE)))
        else:
            builder.path(u, v, [rng.randint(1, 4)])
    return builder.instance()


def _halves(rng: Random) -> Instance:
    """Return tied cycles side by side. Some pay a half, and later limit y to a fraction."""
    builder = CostedBuilder(rng)
    for _ in range(3):
        u, v = builder.add(_EXPENSIVE, _EXPENSIVE)
        cost = rng.choice((3, 5, 7))
        for _ in range(2):
            (middle,) = builder.add(_EXPENSIVE)
            builder.chain(u, middle, [((cost,), (cost,))], _EXPENSIVE)
            builder.path(middle, v, [])
        # With these the last tied cycle is still in a necklace, and is its special cycle.
        builder.chain(u, v, [((_EXPENSIVE,), ()), _TWO_TRIVIAL], _EXPENSIVE)
    return builder.instance()


def _late_paths(rng: Random) -> Instance:
    """Return copies of a graph in which the support has to be made consistent with L.

    Two paths between u and v join L in a necklace through a cheap vertex. When that is removed,
    further paths between u and v become bonds, and the next support cannot hold them all.
    """
    builder = CostedBuilder(rng)
    # Ends that cost little more than the cheap vertex draw a greedy search to them. Expensive ones
    # outlast the supports that a search takes first if it does not look at costs.
    for end_cost in (11, 11, 4 * _EXPENSIVE, 4 * _EXPENSIVE, 4 * _EXPENSIVE):
        u, v = builder.add(end_cost, end_cost)
        top = 2 * _EXPENSIVE
        builder.path(u, v, [top])
        builder.path(u, v, [top + rng.randint(0, 1)])
        (cheap,) = builder.path(u, v, [10])
        count, length = rng.choice(((2, 1), (2, 2)) if end_cost == 11 else ((3, 1), (4, 1), (5, 1)))
        for _ in range(count):
            late = builder.path(u, v, [rng.randint(11, 19)] * length)
            builder.edges += [(cheap, w) for w in late]
        if rng.random() < 0.3:  # The last of them becomes a double bond.
            builder.edges.append((u, late[0]))
    return builder.instance()


def _subdivided(skeleton: Edges, rng: Random, least_cost: int = 1) -> Instance:
    """Return the skeleton with random costs, and with paths in place of a few edges."""
    builder = CostedBuilder(rng)
    builder.add(*(rng.randint(3, 9) for _ in range(shapes.order_of(skeleton))))
    for u, v in skeleton:
        length = rng.randint(1, 2) if rng.random() < 0.1 else 0
        builder.path(u, v, [rng.randint(1, 3) for _ in range(length)])
    builder.costs[rng.randrange(len(builder.costs))] = least_cost
    return builder.instance()


def _short_cycles(length: int, rng: Random) -> Instance:
    """Return a graph without a small diamond that has cycles of this length."""
    return _subdivided(skeletons.truncated_bipartite(length, rng), rng)


def _high_girth(rng: Random) -> Instance:
    """Return the McGee graph, which has neither a small diamond nor a short cycle."""
    return _subdivided(shapes.cage(7), rng)


def _any_skeleton(rng: Random) -> Edges:
    length = rng.randint(3, 6)
    return shapes.cage(7) if length == 6 else skeletons.truncated_bipartite(length, rng)


def _irregular(rng: Random) -> Instance:
    """Return a graph without a small diamond, mostly with some vertices of degree 4."""
    skeleton = rng.choice((_any_skeleton, skeletons.truncated_petersen))(rng)
    return _subdivided(skeletons.varied(skeleton, rng), rng, least_cost=rng.randint(0, 1))


def _barely_small_diamond(size: int, rng: Random) -> Instance:
    """Return a graph whose smallest diamond has `size` edges, 8 or 9, once it is reduced."""
    return _subdivided(skeletons.with_diamond_of(size, _any_skeleton(rng), rng), rng)


def _one_diamond(lengths: tuple[int, int, int], rng: Random) -> Instance:
    """Return a graph with a diamond of this shape, and no other for a search to find."""
    return _subdivided(skeletons.with_one_diamond(lengths, rng), rng)


def _nine_edge_necklace(rng: Random) -> Instance:
    """Return a graph whose only small diamonds are a double edge on a cycle of length 8."""
    skeleton = skeletons.truncated_bipartite(3, rng)
    return _subdivided([*skeleton, skeleton[0]], rng)


def _double_pieces(chains: Sequence[Chain], rng: Random) -> Instance:
    """Return an expensive graph without a small diamond that has these double pieces.

    It also has a path whose vertex is tight when y is 2. Some bonds usually survive the first
    iterations, so that later inequalities meet the triples and the ties of earlier ones.
    """
    skeleton = skeletons.truncated_petersen(rng)
    builder = CostedBuilder(rng)
    builder.add(*(rng.randint(_EXPENSIVE, 2 * _EXPENSIVE) for _ in range(30)))
    links = rng.sample(skeleton[:15], 15)
    for chain in chains:
        builder.chain(*links.pop(), chain, _EXPENSIVE)
    builder.path(*links.pop(), [2])
    builder.edges += links + skeleton[15:]
    return builder.instance()


def _alternating(rng: Random) -> Instance:
    """Return a graph that has no small diamond once a cheap vertex has been removed."""
    builder = CostedBuilder(rng)
    skeleton = _any_skeleton(rng)
    vertices = builder.add(*(rng.randint(5, 12) for _ in range(shapes.order_of(skeleton))))
    u, v = rng.choice(skeleton)
    (cheap,) = builder.add(1)
    builder.edges += [*skeleton, *[(cheap, w) for w in (u, u, v, rng.choice(vertices))]]
    return builder.instance()


FAMILIES: Mapping[str, Family] = {
    "small supports": _small_supports,
    "zero costs": partial(_small_supports, least_cost=0),
    "no diamond": _no_diamond,
    "shared vertices": _shared_vertices,
    "high degrees": _high_degrees,
    **{f"necklace, {name}": partial(_necklace, cycles) for name, cycles in _NECKLACES.items()},
    "crossing necklaces": _crossing_necklaces,
    "late paths": _late_paths,
    "chords": _chords,
    "halves": _halves,
    **{f"cycles of length {length}": partial(_short_cycles, length) for length in (3, 4, 5)},
    "high girth": _high_girth,
    "irregular": _irregular,
    "alternating": _alternating,
    **{f"diamond of {size} edges": partial(_barely_small_diamond, size) for size in (8, 9)},
    **{
        f"diamond of paths {'+'.join(map(str, lengths))}": partial(_one_diamond, lengths)
        for lengths in _LONE_DIAMONDS
    },
    "necklace of 9 edges": _nine_edge_necklace,
    **{
        f"double pieces, {name}": partial(_double_pieces, chains)
        for name, chains in _DOUBLE_PIECES.items()
    },
}
"""The families by name, those with small graphs first."""
