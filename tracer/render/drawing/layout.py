"""Places vertices so that distances in the plane follow distances in the graph.

This is stress majorization (Gansner, Koren and North, "Graph Drawing by Stress Majorization").
networkx's comparable layout needs SciPy, and its spring layout tangles chains of cycles. A point is
a complex number, and an edge is about 1 long.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.events import Label
from tracer.render.drawing.packing import packed
from tracer.state.blocks import components
from tracer.state.graph import Neighbours

Points = NDArray[np.complex128]
Table = NDArray[Any]

_ALL_PAIRS = 400
"""In a larger component, vertices keep their distance only from neighbours and from pivots."""
_PIVOTS = 60
_NEAREST = 0.75


def layout(graph: Neighbours, aspect: float = 1.6, *, careful: bool = True) -> dict[Label, complex]:
    """The same graph always gets the same picture. A `careful` one is the best of several."""
    placed: list[dict[Label, complex]] = []
    for component in components(graph):
        number = {v: i for i, v in enumerate(component)}
        numbered = [[number[w] for w in graph[v]] for v in component]
        points = _component(numbered, careful and len(placed) < 10)
        placed.append(dict(zip(component, points.tolist(), strict=True)))
    return packed(placed, aspect)


def _component(near: list[list[int]], careful: bool) -> Points:
    order = len(near)
    if order < 3:
        return np.arange(order, dtype=complex)
    pivots, distances = _pivots(near, order if order <= _ALL_PAIRS else _PIVOTS)
    edges = np.array([(v, w) for v in range(order) for w in near[v]]).T
    if order <= _ALL_PAIRS and max(map(len, near)) > 4:
        distances = _loosened(near, edges)[:, pivots]
    rng = np.random.RandomState(0)

    def noise() -> Points:
        return rng.rand(order) + 1j * rng.rand(order)

    axes = distances[:, :4] if order > 3 else np.zeros((order, 4))
    starts = [axes[:, 0] - axes[:, 1] + 1j * (axes[:, 2] - axes[:, 3]) + noise()]
    starts += [noise() for _ in range(min(11, 500 // order) if careful and order > 4 else 0)]
    rounds = 20 if not careful else 150 if order < 20_000 else 50
    tries = [_relaxed(start, pivots, distances, edges, rounds) for start in starts]
    if len(tries) > 1:
        tries.sort(key=lambda points: _flaws(points, pivots, distances, edges))
    return _spread(tries[0]) if order <= _ALL_PAIRS else tries[0]


def _loosened(near: list[list[int]], edges: Table) -> Table:
    """All distances, where an edge is the longer the more edges its ends have."""
    degrees = np.array([len(each) for each in near])
    ends = degrees[edges[0]], degrees[edges[1]]
    distances = np.full((len(near), len(near)), np.inf)
    distances[edges[0], edges[1]] = np.sqrt(
        np.maximum((np.maximum(*ends) + 2 * np.minimum(*ends)) / 12, 1)
    )
    np.fill_diagonal(distances, 0)
    for via in range(len(near)):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    return distances


def _pivots(near: list[list[int]], count: int) -> tuple[Table, Table]:
    """Vertices that lie far apart, and each vertex's distance from each of them."""
    pivots, columns = [], []
    nearest = np.full(len(near), np.inf)
    pivot = len(near) - 1
    for _ in range(count):
        distance, queue = [-1] * len(near), [pivot]
        distance[pivot] = 0
        for v in queue:
            for w in near[v]:
                if distance[w] < 0:
                    distance[w] = distance[v] + 1
                    queue.append(w)
        pivots.append(pivot)
        columns.append(distance)
        nearest = np.minimum(nearest, distance)
        pivot = int(nearest.argmax())
    return np.array(pivots), np.array(columns, dtype=float).T


def _relaxed(points: Points, pivots: Table, distances: Table, edges: Table, rounds: int) -> Points:
    """Moves each vertex to the weighted mean of where the others would have it."""
    order, sparse = len(points), len(pivots) < len(points)
    weights = (distances > 0) / np.maximum(distances, 1) ** (2 if sparse else 3)
    weights *= (order / len(pivots)) ** 0.7
    totals = weights.sum(axis=1) + sparse * np.bincount(edges[0], minlength=order)
    reach = weights * distances
    for _ in range(rounds):
        apart = points[:, None] - points[pivots]
        wanted = (weights * points[pivots] + apart * (reach / (np.abs(apart) + 1e-9))).sum(axis=1)
        if sparse:
            along = points[edges[0]] - points[edges[1]]
            np.add.at(wanted, edges[0], points[edges[1]] + along / (np.abs(along) + 1e-9))
        points = wanted / totals
    return points


def _flaws(points: Points, pivots: Table, distances: Table, edges: Table) -> tuple[int, float]:
    """Crossings and vertices that sit on other edges, and then the stress."""
    u, v = edges[:, edges[0] < edges[1]][:, :600]
    relative = (points - points[u, None]) / (points[v] - points[u] + 1e-9)[:, None]
    straddles = relative.imag[:, u] * relative.imag[:, v] < -1e-6
    on_edge = (abs(relative.imag) < 0.08) & (abs(relative.real - 0.5) < 0.45)
    error = (np.abs(points[:, None] - points[pivots]) - distances) / np.maximum(distances, 1)
    flaws = (straddles & straddles.T).sum() // 2 + 2 * on_edge.sum()
    return int(flaws), round(float((error**2).sum()), 3)


def _spread(points: Points) -> Points:
    """Pushes apart the vertices that are too near each other to be told apart and labelled."""
    for _ in range(40):
        apart = points[:, None] - points
        overlap = np.maximum(_NEAREST - np.abs(apart), 0)
        np.fill_diagonal(overlap, 0)
        if overlap.max() < 0.03:
            break
        points = points + 0.5 * (apart * overlap / (np.abs(apart) + 1e-9)).sum(axis=1)
    return points
