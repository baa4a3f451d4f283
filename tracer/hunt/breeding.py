"""Where a hunt gets its graphs: fresh ones, and mutations of its best."""

from itertools import pairwise
from random import Random

from core.events import Exact
from core.problem import Instance
from tracer.generate import shapes
from tracer.generate.mixed import mixed, numbered
from tracer.hunt import edits

_CHEAP, _DEAR, _DEARER = 1, 100, 10_000


def fresh(rng: Random, most: int) -> Instance:
    """Nearly half are small enough for brute force."""
    choice = rng.random()
    if choice < 0.06:
        instance = (_crown if choice < 0.04 else _ring_of_triangles)(rng, most)
        if len(instance.labels) <= most:
            return instance
    return mixed(rng, min(most, 12) if choice > 0.6 else most)


def _with_cheap_chords(ring: list[int], chords: shapes.Edges, costs: list[int]) -> Instance:
    """A ratio is high if many tight vertices are all needed. Each chord of a dear cycle is."""
    edges = list(pairwise([*ring, ring[0]]))
    for u, v in chords:
        edges += [(u, len(costs)), (len(costs), v)]
        costs.append(_CHEAP)
    return numbered(edges, costs)


def _crown(rng: Random, most: int) -> Instance:
    """The chords are a diamond. A triple edge keeps each other vertex of the cycle branch."""
    order, between = rng.randint(3, 8), rng.randint(1, 6)
    ring, costs = [], [_DEAR] * order
    blocks: shapes.Edges = []
    for v in rng.sample(range(order), order):
        ring.append(v)
        for _ in range(between):
            ring.append(len(costs))
            blocks += [(len(costs), len(costs) + 1)] * 3
            costs += [2 * _DEARER, _DEARER]
    return edits.extended(_with_cheap_chords(ring, shapes.theta(order, 3, rng), costs), [], blocks)


def _ring_of_triangles(rng: Random, most: int) -> Instance:
    """Short cycles lower the right-hand side of a sparsity inequality."""
    count = 2 * rng.randint(2, max(most // 9, 2))
    tips = rng.sample(range(1, 3 * count, 3), count)
    chords = [(tip - 1, tip + 1) for tip in tips] + list(zip(tips[::2], tips[1::2], strict=True))
    return _with_cheap_chords(list(range(3 * count)), chords, [_DEAR] * (3 * count))


def mutated(instance: Instance, rng: Random, most: int) -> Instance:
    for _ in range(rng.choice((1, 1, 2, 3))):
        changed = _mutation(instance, rng) if instance.edges else instance
        instance = changed if len(changed.labels) <= most else instance
    return instance


def _mutation(instance: Instance, rng: Random) -> Instance:
    new = len(instance.labels)
    v, w, position = rng.randrange(new), rng.randrange(new), rng.randrange(len(instance.edges))
    a, b = rng.sample(instance.edges[position], 2)
    cost = rng.choice((rng.choice(instance.costs), min(instance.costs), Exact(rng.randint(0, 9))))
    match rng.randrange(10):
        case 0:
            return edits.without_vertices(instance, {v})
        case 1:
            return edits.without_edges(instance, {position})
        case 2:
            return edits.contracted(instance, a, b)
        case 3:
            return edits.extended(instance, [], [(v, w)])
        case 4:
            return edits.extended(instance, [cost], [(v, new), (new, w)])
        case 5:
            return edits.extended(
                edits.without_edges(instance, {position}), [cost], [(a, new), (new, b)]
            )
        case 6:
            return edits.extended(instance, [cost], [(a, new), (new, b)])
        case 7:
            other = rng.randrange(len(instance.edges))
            c, d = instance.edges[other]
            return edits.extended(
                edits.without_edges(instance, {position, other}), [], [(a, d), (c, b)]
            )
        case 8:
            return edits.repriced(instance, {v: instance.costs[v] * rng.choice((2, 10)) + 1})
    return edits.repriced(instance, {v: cost})
