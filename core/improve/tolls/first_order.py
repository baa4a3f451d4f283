"""The LP for the best toll inequality together with some cuts, and a first-order method for it.

The unknowns, all at least 0, are the levels p, the weights w, the tolls d, and a dual value y for
each cut. The LP maximises the bound, sum of w - sum of p + sum of y rhs, subject to

    weights at v - p(v) + sum of y a(v) <= cost(v)    for each node v,            multiplier x(v)
    w(e) + d(e) <= p(v)                               for each end v of an edge,  its *share*
    p(v) <= tolls on C                                for each listed cycle C,    its *flow*

where v had the least level on C when C was found. With x(v) <= 1, a node may pay more than its cost
if the excess is taken off the bound, and x is a fractional hitting set. Tolls also have a *floor*,
d >= floor * w, which keeps the searches of the sweep shallow.

The method is the primal-dual hybrid gradient of Chambolle and Pock, with their diagonal
preconditioning and with over-relaxation. An iteration is one pass over the matrix, and nothing is
factorised, so it scales where the simplex method does not. Its result is only nearly feasible.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.improve.cuts.cut import Row
from core.improve.tolls.edges import Edges, Floats, Indices
from core.improve.tolls.sweep import Cycles
from core.jit import JitLoop, jit_helper

Table = NDArray[np.float32]
"""A row of numbers for each node, edge, cycle or cut, which keeps them together in the cache."""

_RELAXATION = np.float32(1.7)
"""Each iteration moves this many times as far as the plain method. It must be below 2."""
_ENTRIES_PER_CALL = 1 << 22
"""The compiled loop returns after about this many entries of the matrix, so it can be paused."""
_ZERO, _ONE = np.float32(0), np.float32(1)

# The columns of the tables. Each has _VALUE, its unknown; _STEP, that one's step size; and _SUM,
# its sum over the iterations. _AHEAD is extrapolated from the last two values. _PULL is what
# multipliers add to the gradient of a level or a toll. _IDLE counts rounds without use.
_VALUE, _STEP, _SUM = range(3)
_AHEAD, _PULL = 3, 4
_X, _X_STEP, _X_SUM, _COST, _PAID = range(5, 10)
_WEIGHT, _WEIGHT_STEP, _WEIGHT_SUM, _COPIES, _TAIL_SHARE, _HEAD_SHARE = range(5, 11)
_IDLE, _RHS = 3, 4
_NODE_COLUMNS, _EDGE_COLUMNS, _CYCLE_COLUMNS, _CUT_COLUMNS = 10, 11, 4, 5


class _CutMatrix(NamedTuple):
    """The cuts in compressed sparse row form, each divided by its largest coefficient."""

    starts: Indices
    nodes: Indices
    entries: Table


class Point(NamedTuple):
    """The mean of some iterates."""

    levels: Floats
    weights: Floats
    tolls: Floats
    y: Floats
    x: Floats


class TollProgram:
    """The LP of one part and the current iterate. Costs are best scaled to make levels about 1."""

    def __init__(self, edges: Edges, costs: Floats) -> None:
        self._edges = edges
        self._nodes = np.zeros((edges.order, _NODE_COLUMNS), np.float32)
        self._nodes[:, _COST] = costs
        self._pairs = np.zeros((len(edges.copies), _EDGE_COLUMNS), np.float32)
        self._pairs[:, _COPIES] = edges.copies
        self._cycles = Cycles(np.zeros(1, np.int32), np.zeros(0, np.int32), np.zeros(0, np.int32))
        self._flows = np.zeros((0, _CYCLE_COLUMNS), np.float32)
        self.rows: list[Row] = []
        """The cuts."""
        self._matrix = _CutMatrix(np.zeros(1, np.int32), np.zeros(0, np.int32), np.zeros(0, "f"))
        self._cuts = np.zeros((0, _CUT_COLUMNS), np.float32)
        self._row_scales = np.zeros(0)
        self._iterations = 0

    @staticmethod
    def is_compiled() -> bool:
        return _iterate.is_compiled

    def add_cycles(self, new: Cycles, most_idle: int) -> None:
        """Add these cycles, and drop those that have had no flow for more than so many rounds."""
        old, flows = self._cycles, self._flows
        keep = flows[:, _IDLE] <= most_idle
        starts, entries = _extended(old.starts, keep, np.diff(new.starts))
        self._cycles = Cycles(
            starts,
            np.concatenate([old.edges[entries], new.edges]),
            np.concatenate([old.lowest_nodes[keep], new.lowest_nodes]),
        )
        new_flows = np.zeros((len(new.lowest_nodes), _CYCLE_COLUMNS), np.float32)
        self._flows = np.concatenate([flows[keep], new_flows])

    def add_cuts(self, rows: Sequence[Row], most_idle: int) -> None:
        """Add these cuts, and drop those that have had no y for more than so many rounds."""
        old, keep = self._matrix, self._cuts[:, _IDLE] <= most_idle
        starts, entries = _extended(old.starts, keep, [len(row.columns) for row in rows])
        scales = [np.abs(row.entries).max() for row in rows]
        scaled = [row.entries / scale for row, scale in zip(rows, scales, strict=True)]
        self._matrix = _CutMatrix(
            starts,
            np.concatenate([old.nodes[entries], *(row.columns for row in rows)]),
            np.concatenate([old.entries[entries], *scaled], dtype=np.float32),
        )
        new_cuts = np.zeros((len(rows), _CUT_COLUMNS), np.float32)
        new_cuts[:, _RHS] = np.divide([row.rhs for row in rows], scales)
        self._cuts = np.concatenate([self._cuts[keep], new_cuts])
        self._row_scales = np.concatenate([self._row_scales[keep], scales])
        self.rows = [self.rows[i] for i in np.flatnonzero(keep).tolist()] + list(rows)

    def iterate(self, iterations: int, balance: float, floor: float) -> Iterator[None]:
        """Run one round of iterations, with pauses.

        The steps of the unknowns are multiplied by `balance`, and those of the multipliers divided.
        """
        self._prepare(balance)
        nodes, pairs, flows, cuts = self._nodes, self._pairs, self._flows, self._cuts
        entries = 4 * len(pairs) + len(self._cycles.edges) + len(self._matrix.nodes)
        self._iterations = 0
        while self._iterations < iterations:
            count = _ENTRIES_PER_CALL // entries if _iterate.is_compiled else 0
            count = min(max(count, 1), iterations - self._iterations)
            share_step = np.float32(1 / (3 * balance))
            _iterate(
                self._edges, self._cycles, self._matrix, nodes, pairs, flows, cuts,
                share_step, np.float32(floor), count,
            )  # fmt: skip
            self._iterations += count
            yield
        for table in (flows, cuts):
            table[:, _IDLE] = np.where(table[:, _VALUE] > 1e-5, 0, table[:, _IDLE] + 1)

    def mean(self) -> Point:
        """Return the mean of the last round's iterates, which is steadier than the last one."""

        def of(table: Table, column: int) -> Floats:
            return table[:, column].astype(np.float64) / self._iterations

        levels, x = of(self._nodes, _SUM), of(self._nodes, _X_SUM)
        weights, tolls = of(self._pairs, _WEIGHT_SUM), of(self._pairs, _SUM)
        return Point(levels, weights, tolls, of(self._cuts, _SUM) / self._row_scales, x)

    def payments(self, y: Floats) -> tuple[Floats, float]:
        """Return what each node pays the cuts at these dual values, and the sum of y rhs."""
        starts, nodes, entries = self._matrix
        scaled = y * self._row_scales
        paid = np.bincount(nodes, entries * np.repeat(scaled, np.diff(starts)), self._edges.order)
        return paid.astype(np.float64), float(scaled @ self._cuts[:, _RHS])

    def _prepare(self, balance: float) -> None:
        """Clear the sums, and set each step size to 1 over the norm of its row or column."""
        edges, cycles, matrix = self._edges, self._cycles, self._matrix
        nodes, pairs, flows, cuts = self._nodes, self._pairs, self._flows, self._cuts
        order, size, lengths = edges.order, len(pairs), np.diff(cycles.starts)
        for table in (nodes, pairs, flows, cuts):
            table[:, _SUM] = 0
        nodes[:, _X_SUM] = pairs[:, _WEIGHT_SUM] = 0
        degrees = edges.sums_at_nodes(np.ones(size))
        nodes[:, _STEP] = balance / (1 + degrees + np.bincount(cycles.lowest_nodes, None, order))
        magnitudes = np.abs(matrix.entries)
        in_cuts = np.bincount(matrix.nodes, magnitudes, order)
        nodes[:, _X_STEP] = 1 / (balance * (1 + edges.sums_at_nodes(edges.copies) + in_cuts))
        pairs[:, _WEIGHT_STEP] = balance / (2 + 2 * edges.copies)
        pairs[:, _STEP] = balance / (2 + np.bincount(cycles.edges, None, size))
        flows[:, _STEP] = 1 / (balance * (1 + lengths))
        if len(cuts):
            cuts[:, _STEP] = balance / np.add.reduceat(magnitudes, matrix.starts[:-1])
        # The pulls are kept up to date by the loop, but some cycles may have gone since.
        flow = flows[:, _VALUE]
        pairs[:, _PULL] = np.bincount(cycles.edges, np.repeat(flow, lengths), size)
        nodes[:, _PULL] = (
            np.bincount(edges.tails, pairs[:, _TAIL_SHARE], order)
            + np.bincount(edges.heads, pairs[:, _HEAD_SHARE], order)
            - np.bincount(cycles.lowest_nodes, flow, order)
        )


def _extended(
    starts: Indices, keep: NDArray[np.bool_], new_lengths: Sequence[int] | Indices
) -> tuple[Indices, NDArray[np.bool_]]:
    """Return where the kept and the new rows of a matrix start, and which entries are kept."""
    lengths = np.diff(starts)
    all_lengths = np.concatenate([[0], lengths[keep], new_lengths])
    return np.cumsum(all_lengths).astype(np.int32), np.repeat(keep, lengths)


@JitLoop
def _iterate(
    edges: Edges,
    cycles: Cycles,
    matrix: _CutMatrix,
    nodes: Table,
    pairs: Table,
    flows: Table,
    cuts: Table,
    share_step: np.float32,
    floor: np.float32,
    count: int,
) -> None:
    """Each iteration moves the unknowns up their gradients, and then the multipliers down."""
    for _ in range(count):
        for v in range(len(nodes)):
            gradient = nodes[v, _X] - _ONE + nodes[v, _PULL]
            level = max(nodes[v, _VALUE] + nodes[v, _STEP] * gradient, _ZERO)
            ahead = _move(nodes, v, _VALUE, level)
            nodes[v, _AHEAD], nodes[v, _PAID], nodes[v, _PULL] = ahead, -ahead, _ZERO
        for k in range(len(cuts)):
            gradient = cuts[k, _RHS]
            for i in range(matrix.starts[k], matrix.starts[k + 1]):
                gradient -= matrix.entries[i] * nodes[matrix.nodes[i], _X]
            ahead = _move(cuts, k, _VALUE, max(cuts[k, _VALUE] + cuts[k, _STEP] * gradient, _ZERO))
            if abs(ahead) > 1e-12:
                for i in range(matrix.starts[k], matrix.starts[k + 1]):
                    nodes[matrix.nodes[i], _PAID] += matrix.entries[i] * ahead
        for e in range(len(pairs)):
            _update_edge(nodes, pairs, e, edges.tails[e], edges.heads[e], share_step, floor)
        for c in range(len(flows)):
            lowest = cycles.lowest_nodes[c]
            lack = nodes[lowest, _AHEAD]
            for i in range(cycles.starts[c], cycles.starts[c + 1]):
                lack -= pairs[cycles.edges[i], _AHEAD]
            _move(flows, c, _VALUE, max(flows[c, _VALUE] + flows[c, _STEP] * lack, _ZERO))
            flow = flows[c, _VALUE]
            if flow:
                nodes[lowest, _PULL] -= flow
                for i in range(cycles.starts[c], cycles.starts[c + 1]):
                    pairs[cycles.edges[i], _PULL] += flow
        for v in range(len(nodes)):
            x = nodes[v, _X] + nodes[v, _X_STEP] * (nodes[v, _PAID] - nodes[v, _COST])
            _move(nodes, v, _X, min(max(x, _ZERO), _ONE))


@jit_helper
def _update_edge(
    nodes: Table, pairs: Table, e: int, u: int, v: int, share_step: np.float32, floor: np.float32
) -> None:
    """Move the weight and the toll of an edge, and then the shares of its two ends."""
    shares, copies = pairs[e, _TAIL_SHARE] + pairs[e, _HEAD_SHARE], pairs[e, _COPIES]
    weight_step, toll_step = pairs[e, _WEIGHT_STEP], pairs[e, _STEP]
    gradient = copies * (_ONE - nodes[u, _X] - nodes[v, _X]) - shares
    weight = pairs[e, _WEIGHT] + weight_step * gradient
    toll = pairs[e, _VALUE] + toll_step * (pairs[e, _PULL] - shares)
    if copies > _ONE:  # Two copies are a cycle, so each toll is at least the weight.
        floor = _ONE
    if toll < floor * weight:  # Project onto the floor, in the metric of the step sizes.
        weight = (weight * toll_step + floor * toll * weight_step) / (
            toll_step + floor * floor * weight_step
        )
        toll = floor * weight
    weight = _move(pairs, e, _WEIGHT, max(weight, _ZERO))
    toll = _move(pairs, e, _VALUE, max(toll, _ZERO))
    pairs[e, _AHEAD], pairs[e, _PULL] = toll, _ZERO
    for end, column in ((u, _TAIL_SHARE), (v, _HEAD_SHARE)):
        old = pairs[e, column]
        new = max(old + share_step * (weight + toll - nodes[end, _AHEAD]), _ZERO)
        pairs[e, column] = share = _relaxed(old, new)
        nodes[end, _PULL] += share
        nodes[end, _PAID] += copies * weight


@jit_helper
def _move(table: Table, row: int, column: int, new: np.float32) -> np.float32:
    """Move a value towards `new`, add that to its sum, and return its extrapolation."""
    old: np.float32 = table[row, column]
    table[row, column] = _relaxed(old, new)
    table[row, column + _SUM] += new
    return new + new - old


@jit_helper
def _relaxed(old: np.float32, new: np.float32) -> np.float32:
    """Return the over-relaxed value. One that fades becomes 0, as subnormal floats are slow."""
    value = old + _RELAXATION * (new - old)
    return value if abs(value) > np.float32(1e-9) else _ZERO
