"""Layout of any graph by stress majorization, so that distances in the plane follow the graph's.

The stress of a drawing is the weighted sum, over pairs of vertices, of the squared difference
between their distance in the plane and their distance in the graph. Each round moves every vertex
to the weighted mean of the positions at which the others would have it. This is the local update
of Gansner, Koren and North, "Graph Drawing by Stress Majorization", applied to all vertices at
once. We do not use networkx, because its comparable layout needs SciPy and its spring layout
tangles chains of cycles.

A small component uses all pairs: a round takes O(n^2) time, and the distances up to O(n^3). In a
large one, a vertex keeps its distance only from its neighbours and from a fixed number of pivots,
so a round takes O(n + m) time. The number of rounds is fixed too.

A point is a complex number, and an edge is about 1 long.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from core.events import Label
from tracer.render.layout.packing import pack_components
from tracer.state.blocks import components
from tracer.state.graph import Neighbours

Points = NDArray[np.complex128]
Array = NDArray[Any]

_MAX_ALL_PAIRS = 400
"""In a component of up to this many vertices, every vertex is a pivot."""
_PIVOTS = 60
"""The number of pivots in a larger component."""
_MAX_CAREFUL_COMPONENTS = 10
"""Only the first few components are laid out carefully, so that many small ones stay quick."""
_MAX_RESTARTS = 11
_RESTART_BUDGET = 500
"""The random restarts of one component have at most this many vertices in total."""
_CAREFUL_ROUNDS = 150
_HUGE_COMPONENT = 20_000
_HUGE_ROUNDS = 50
"""The rounds of a careful layout from `_HUGE_COMPONENT` vertices on."""
_QUICK_ROUNDS = 20
_MAX_PLAIN_DEGREE = 4
"""A small component with a higher degree gets longer edges at its busy vertices."""
_MAX_SCORED_EDGES = 600
"""Crossings are counted among this many edges, since that takes quadratic time."""
_MIN_SEPARATION = 0.75
"""Vertices that are closer than this cannot be told apart and labelled."""
_SEPARATION_TOLERANCE = 0.03
_SEPARATION_ROUNDS = 40


def stress_layout(
    graph: Neighbours, aspect: float = 1.6, *, careful: bool = True
) -> dict[Label, complex]:
    """Return a position for each vertex. The same graph always gets the same positions.

    `aspect` is the desired ratio of width to height. A `careful` layout runs more rounds, and keeps
    the best of several starts.
    """
    drawings: list[dict[Label, complex]] = []
    for component in components(graph):
        number = {v: i for i, v in enumerate(component)}
        adjacency = [[number[w] for w in graph[v]] for v in component]
        points = _lay_out_component(adjacency, careful and len(drawings) < _MAX_CAREFUL_COMPONENTS)
        drawings.append(dict(zip(component, points.tolist(), strict=True)))
    return pack_components(drawings, aspect)


def _lay_out_component(adjacency: list[list[int]], careful: bool) -> Points:
    order = len(adjacency)
    if order < 3:
        return np.arange(order, dtype=complex)
    all_pairs = order <= _MAX_ALL_PAIRS
    pivots, distances = _choose_pivots(adjacency, order if all_pairs else _PIVOTS)
    # Two rows, of tails and of heads. Each edge is there in both directions.
    edges = np.array([(v, w) for v in range(order) for w in adjacency[v]]).T
    if all_pairs and max(map(len, adjacency)) > _MAX_PLAIN_DEGREE:
        distances = _degree_weighted_distances(adjacency, edges)[:, pivots]

    if not careful:
        rounds = _QUICK_ROUNDS
    elif order < _HUGE_COMPONENT:
        rounds = _CAREFUL_ROUNDS
    else:
        rounds = _HUGE_ROUNDS
    candidates = [
        _majorize(start, pivots, distances, edges, rounds)
        for start in _starting_points(distances, careful)
    ]
    if len(candidates) > 1:
        candidates.sort(key=lambda points: _badness(points, pivots, distances, edges))
    return _separate(candidates[0]) if all_pairs else candidates[0]


def _starting_points(distances: Array, careful: bool) -> list[Points]:
    """Return a start whose axes run between the first four pivots, and perhaps some random ones."""
    order = len(distances)
    rng = np.random.RandomState(0)

    def noise() -> Points:
        return rng.rand(order) + 1j * rng.rand(order)

    axes = distances[:, :4] if order > 3 else np.zeros((order, 4))
    starts = [axes[:, 0] - axes[:, 1] + 1j * (axes[:, 2] - axes[:, 3]) + noise()]
    if careful and order > 4:
        starts += [noise() for _ in range(min(_MAX_RESTARTS, _RESTART_BUDGET // order))]
    return starts


def _degree_weighted_distances(adjacency: list[list[int]], edges: Array) -> Array:
    """Return all distances, by Floyd-Warshall, with longer edges between vertices of high degree.

    That leaves room for labels in the dense parts. An edge has length 1 up to degree 4.
    """
    degrees = np.array([len(neighbours) for neighbours in adjacency])
    end_degrees = degrees[edges[0]], degrees[edges[1]]
    distances = np.full((len(adjacency), len(adjacency)), np.inf)
    distances[edges[0], edges[1]] = np.sqrt(
        np.maximum((np.maximum(*end_degrees) + 2 * np.minimum(*end_degrees)) / 12, 1)
    )
    np.fill_diagonal(distances, 0)
    for via in range(len(adjacency)):
        np.minimum(distances, distances[:, via, None] + distances[via], out=distances)
    return distances


def _choose_pivots(adjacency: list[list[int]], count: int) -> tuple[Array, Array]:
    """Return pivots, each farthest from those before it, and the vertex-by-pivot distances."""
    pivots, columns = [], []
    to_nearest_pivot = np.full(len(adjacency), np.inf)
    pivot = len(adjacency) - 1
    for _ in range(count):
        distance = [-1] * len(adjacency)
        distance[pivot] = 0
        queue = [pivot]
        for v in queue:
            for w in adjacency[v]:
                if distance[w] < 0:
                    distance[w] = distance[v] + 1
                    queue.append(w)
        pivots.append(pivot)
        columns.append(distance)
        to_nearest_pivot = np.minimum(to_nearest_pivot, distance)
        pivot = int(to_nearest_pivot.argmax())
    return np.array(pivots), np.array(columns, dtype=float).T


def _majorize(points: Points, pivots: Array, distances: Array, edges: Array, rounds: int) -> Points:
    """Return the points after some rounds of stress majorization."""
    order = len(points)
    sparse = len(pivots) < order
    weights = (distances > 0) / np.maximum(distances, 1) ** (2 if sparse else 3)
    # A pivot stands for the vertices around it, and so weighs more than one vertex.
    weights *= (order / len(pivots)) ** 0.7
    total_weights = weights.sum(axis=1)
    if sparse:
        total_weights += np.bincount(edges[0], minlength=order)
    weighted_distances = weights * distances
    for _ in range(rounds):
        apart = points[:, None] - points[pivots]
        offsets = apart * (weighted_distances / (np.abs(apart) + 1e-9))
        targets = (weights * points[pivots] + offsets).sum(axis=1)
        if sparse:
            along = points[edges[0]] - points[edges[1]]
            np.add.at(targets, edges[0], points[edges[1]] + along / (np.abs(along) + 1e-9))
        points = targets / total_weights
    return points


def _badness(points: Points, pivots: Array, distances: Array, edges: Array) -> tuple[int, float]:
    """Return a sort key: first the crossings and the vertices on other edges, then the stress."""
    u, v = edges[:, edges[0] < edges[1]][:, :_MAX_SCORED_EDGES]
    # Row e has every point in the coordinates in which edge e runs from 0 to 1.
    relative = (points - points[u, None]) / (points[v] - points[u] + 1e-9)[:, None]
    straddles = relative.imag[:, u] * relative.imag[:, v] < -1e-6
    crossings = (straddles & straddles.T).sum() // 2
    on_edge = (abs(relative.imag) < 0.08) & (abs(relative.real - 0.5) < 0.45)
    error = (np.abs(points[:, None] - points[pivots]) - distances) / np.maximum(distances, 1)
    return int(crossings + 2 * on_edge.sum()), round(float((error**2).sum()), 3)


def _separate(points: Points) -> Points:
    """Push apart the vertices that are too close to each other."""
    for _ in range(_SEPARATION_ROUNDS):
        apart = points[:, None] - points
        overlap = np.maximum(_MIN_SEPARATION - np.abs(apart), 0)
        np.fill_diagonal(overlap, 0)
        if overlap.max() < _SEPARATION_TOLERANCE:
            break
        points = points + 0.5 * (apart * overlap / (np.abs(apart) + 1e-9)).sum(axis=1)
    return points
