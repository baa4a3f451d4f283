"""`tracer.Writer`, with which another implementation of the paper's algorithms writes a trace.

docs/trace-format.md specifies the events, and tracer/examples/nine.py is a complete example.
"""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from contextlib import ExitStack
from decimal import Decimal
from fractions import Fraction
from typing import IO, TYPE_CHECKING, Any, Self

from core.events import (
    Algorithm,
    CutKind,
    Exact,
    InequalityKind,
    Reduction,
    ReductionKind,
    Shaving,
    StopCause,
)
from tracer.graphs.networkx_graphs import instance_from_networkx, node_labels
from tracer.log.decode import Decoder, MalformedError
from tracer.log.writer import Destination, open_writer
from tracer.system.errors import excerpt

if TYPE_CHECKING:
    import networkx as nx

Number = int | Fraction | Decimal | float
PieceTuple = tuple[Hashable, Hashable, int, Iterable[Hashable]]
"""A piece of a support graph as `(u, v, edges, via)`. See `Writer.support_chosen`."""
TripleTuple = tuple[Hashable, Hashable, Hashable, Hashable | None]
"""A cycle and its two handles as `(u, v, top, bottom)`. See `Writer.collision`."""


class Writer:
    """Writes a trace, with one method for each type of event. It numbers events and iterations.

    For a run that shaves and reduces afresh in each iteration, as the paper does, call:

        start
        in each iteration:
            reduction_applied
            support_chosen              except before a sparsity inequality
            inequality_added
            y_raised
            collision                   for each cycle whose handles collide
            list_updated(added=...)
            vertex_tight                for each vertex that joins the hitting set X
            list_updated(removed=...)
        reverse_delete                  for each vertex of X, the last first
        run_finished

    The algorithm `unweighted` has no collisions, list L or reverse delete. The methods from
    `answer_improved` to `bound_improved` go beyond the paper. They are optional, and come just
    before `run_finished`.

    Pass vertices as your graph's own nodes, and numbers as int, Fraction, Decimal or float. A float
    counts as the decimal that it prints as, so 0.1 is 1/10. The checker has no tolerance: compute
    with Fraction.

    A method raises ValueError if the format cannot hold its event, as for an undeclared vertex, and
    does not write that event. Whether a step is right is for `tracer.check` to say. Each event is
    flushed at once, so a program that crashes or hangs leaves a trace of all that it did.
    """

    def __init__(self, destination: Destination | IO[str]) -> None:
        """Open a trace on a path, a binary stream or `sys.stdout`.

        An existing file is replaced. A path that ends in `.gz` is compressed.
        """
        self._closing = ExitStack()
        self._log = self._closing.enter_context(open_writer(destination, overwrite=True))
        self._decoder = Decoder()
        self._seq = self._iteration = 0
        self.labels: dict[Hashable, str] = {}
        """The label that each declared node has in the trace."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Finish the trace and close its file. A stream that you passed in stays open."""
        self._closing.close()

    def start(
        self,
        G: "nx.Graph[Any]",  # noqa: N803
        algorithm: Algorithm = "nine",
        weight: Hashable | None = "weight",
        *,
        reduction: Reduction = "afresh",
        shaving: Shaving = "exact",
        version: int | None = None,
    ) -> None:
        """Open the run on a networkx graph or multigraph, whose loops are ignored.

        This calls `run_started`, which explains the options, `vertices_declared` and
        `edges_declared`. A vertex costs its attribute `weight`, or 1 if it has none.
        """
        instance = instance_from_networkx(G, weight)
        nodes = list(G)
        sizes = len(nodes), len(instance.edges)
        self.run_started(algorithm, *sizes, reduction=reduction, shaving=shaving, version=version)
        self.vertices_declared(dict(zip(nodes, instance.costs, strict=True)))
        self.edges_declared((nodes[u], nodes[v]) for u, v in instance.edges)

    def run_started(
        self,
        algorithm: Algorithm,
        vertices: int,
        edges: int,
        *,
        reduction: Reduction = "afresh",
        shaving: Shaving = "exact",
        version: int | None = None,
    ) -> None:
        """Write the first event, with the numbers of vertices and edges that you will declare.

        Use this instead of `start` if your graph is not a networkx graph. `algorithm` is "nine"
        (the paper's Algorithm 3), "log" (Algorithm 2) or "unweighted" (Algorithm 1).

        `reduction` is "afresh" if you shave and reduce anew in each iteration, or "kept" if you
        maintain one reduced graph and record each change to it. `shaving` is "exact" if you remove
        every vertex that lies in no diamond, or, only with "kept", "lazy" if you apply just the
        local rules. The format `version` is by default 2 for "afresh" and 1 for "kept". Pass 2 to
        use parts, minors or local cuts in a "kept" run, and 3 to use toll cuts in any run.
        """
        oldest_version = 1 if reduction == "kept" else 2
        self._emit(
            "run_started",
            format_version=version or oldest_version,
            algorithm=algorithm,
            options={"shaving": shaving, "reduction": reduction},
            vertices=_plain_int(vertices),
            edges=_plain_int(edges),
        )

    def vertices_declared(self, costs: Mapping[Any, Number]) -> None:
        """Declare vertices with their nonnegative costs. You may split them over several calls."""
        new = [node for node in costs if node not in self.labels]
        self.labels.update(zip(new, node_labels(new, self.labels.values()), strict=True))
        self._emit("vertices_declared", costs=self._numbers(costs))

    def edges_declared(self, edges: Iterable[tuple[Hashable, Hashable]]) -> None:
        """Declare edges between distinct vertices, after all the vertices.

        List a pair once for each parallel edge. You may split the edges over several calls.
        """
        self._emit("edges_declared", edges=[self._labels(edge) for edge in edges])

    def reduction_applied(
        self, vertices: Iterable[Hashable], kind: ReductionKind = "afresh"
    ) -> None:
        """Record shaving and bond reduction (Sections 3.1 and 3.2 of the paper).

        In an "afresh" run, pass all branch vertices of this iteration's reduced graph in one call.
        You may skip the call if the last iteration added no vertex to X.

        In a "kept" run, `kind` is applied to each vertex in turn. "shave" deletes a vertex with at
        most one neighbour and two edges. "bond" makes internal a vertex with two neighbours and at
        most two edges to each. "block_shave" deletes any vertex that lies in no diamond.
        """
        self._emit("reduction_applied", kind=kind, vertices=self._labels(vertices))

    def support_chosen(
        self, support_type: int, pieces: Iterable[PieceTuple], modified: bool = False
    ) -> None:
        """Record the support graph S of the next inequality (Section 5.2.1).

        Each piece is `(u, v, edges, via)`: its two ends, the number of input edges between them
        that it has, and one internal vertex of each of its bonds. `support_type` is 1 for a diamond
        of simple pieces, 2 for a necklace, 3 for two vertices joined by four or more edges, and 4
        for a K4. If you changed S to be consistent with the list L (Section 5.2.2), pass the pieces
        after the change, and set `modified`.
        """
        named = [
            {"ends": self._labels((u, v)), "edges": _plain_int(edges), "via": self._labels(via)}
            for u, v, edges, via in pieces
        ]
        kind = _plain_int(support_type)
        self._emit("support_chosen", support_type=kind, pieces=named, modified=bool(modified))

    def inequality_added(
        self,
        kind: InequalityKind,
        coefficients: Mapping[Any, Number],
        rhs: Number = 1,
        base: int | None = None,
    ) -> None:
        """Record the next iteration's inequality: the sum of coefficient times x is at least `rhs`.

        `kind` is "blended" (Section 5.2.3), "sparsity" (Section 6.4, only for "nine") or "diamond"
        (only for "unweighted"). A vertex that is not in `coefficients` has 0. To write only what
        changed, set `base` to the iteration, counted from 1, of the latest inequality of the same
        kind. Vertices that are not listed then keep the coefficient that they had there.
        """
        self._emit(
            "inequality_added",
            iteration=self._iteration + 1,
            kind=kind,
            rhs=_exact(rhs),
            base=_plain_int(base),
            coefficients=self._numbers(coefficients),
        )
        self._iteration += 1

    def y_raised(self, y: Number, stopped_by: StopCause = "tight") -> None:
        """Record the dual value `y` of the newest inequality.

        `stopped_by` says why y could rise no further: a vertex became "tight", two handles had a
        "collision", or "both".
        """
        self._emit("y_raised", y=_exact(y), stopped_by=stopped_by)

    def collision(self, cycle: TripleTuple) -> None:
        """Record that the two handles of a cycle have just collided (Section 5.2.4).

        They collide when the least residual cost in the bottom handle falls to that in the top
        handle. `cycle` is `(u, v, top, bottom)`: its two ends, and any internal vertex of each
        handle. Call this once for each such cycle, after `y_raised`.
        """
        self._emit("collision", cycle=self._triple(cycle))

    def list_updated(
        self, *, added: Iterable[TripleTuple] = (), removed: Iterable[TripleTuple] = ()
    ) -> None:
        """Record the triples that join or leave the list L. An empty pass writes nothing.

        A triple is `(u, v, top, bottom)`: the two ends of a cycle, and any internal vertex of each
        handle. `bottom` is None if that handle is a single edge. Pass `added` for the first pass
        (Section 5.2.5), before `vertex_tight`. Pass `removed` for the second (Section 5.2.7), after
        it, and name each triple by the vertices that it was added with.
        """
        if triples := [self._triple(each) for each in added]:
            self._emit("list_updated", pass_number=1, added=triples, removed=[])
        if triples := [self._triple(each) for each in removed]:
            self._emit("list_updated", pass_number=2, added=[], removed=triples)

    def vertex_tight(self, vertex: Hashable) -> None:
        """Record that a vertex, whose residual cost is 0, joins X.

        Vertices that become tight together must come in the insertion order of Section 5.2.6.
        """
        self._emit("vertex_tight", vertex=self._label(vertex))

    def reverse_delete(self, vertex: Hashable, kept: bool) -> None:
        """Record whether reverse delete keeps a vertex, or drops it because X does not need it.

        Call this for every vertex of X, in the reverse order of their insertion.
        """
        self._emit("reverse_delete", vertex=self._label(vertex), kept=bool(kept))

    def answer_improved(self, hitting_set: Iterable[Hashable], cost: Number) -> None:
        """Record a whole new hitting set and its cost, which must be less than any before it."""
        self._emit("answer_improved", hitting_set=self._labels(hitting_set), cost=_exact(cost))

    def cut_added(
        self,
        kind: CutKind,
        coefficients: Mapping[Any, Number],
        rhs: Number,
        y: Number,
        k: Number | None = None,
        *,
        merged: Iterable[Iterable[Hashable]] = (),
        dropped: Iterable[tuple[Hashable, Hashable]] = (),
        levels: Mapping[Any, Number] | None = None,
        tolls: Mapping[tuple[Any, Any], Number] | None = None,
    ) -> None:
        """Add a cut, with its dual value `y`, to the proof that the next `bound_improved` closes.

        The cut says that the sum of coefficient times x is at least `rhs`. List every vertex that
        it is about, even with the coefficient 0. docs/improve.md defines each `kind`. Only a
        "density" cut has `k`, which is g / (g - 1) if no cycle among its vertices is shorter than
        g.

        A cut may be about a minor: `merged` lists disjoint connected sets of vertices to contract,
        and `dropped` lists edges to delete, once for each copy. After `part_opened`, the cut is
        about that part's nodes, and `y` is its dual value in the next leaf.

        A "toll" cut (docs/tolls.md) needs `version=3` at the start. `levels` has the level of each
        of its nodes, and `tolls` maps pairs `(u, v)` to the toll of each edge between them.
        """
        rows: dict[str, dict[str, str]] = {}
        for (u, v), toll in (tolls or {}).items():
            rows.setdefault(self._label(u), {})[self._label(v)] = _exact(toll)
        self._emit(
            "cut_added",
            kind=kind,
            k=None if k is None else _exact(k),
            rhs=_exact(rhs),
            y=_exact(y),
            coefficients=self._numbers(coefficients),
            merged=[self._labels(vertices) for vertices in merged],
            dropped=[self._labels(edge) for edge in dropped],
            levels=self._numbers(levels or {}),
            tolls=rows,
        )

    def inequalities_reused(self, prices: Mapping[int, Number]) -> None:
        """Use the run's own inequalities in the proof of a higher bound, before any part is opened.

        `prices` maps iterations, counted from 1, to their dual values in that proof. An inequality
        that is not listed has 0.
        """
        listed = [{"iteration": _plain_int(i), "y": _exact(y)} for i, y in prices.items()]
        self._emit("inequalities_reused", prices=listed)

    def part_opened(self, nodes: Iterable[Iterable[Hashable]]) -> None:
        """Open a part: a minor of the graph, whose bound a branch-and-bound tree will prove.

        `nodes` are disjoint connected sets of vertices that no other part of this proof has. Each
        is contracted to one node, named by its first vertex. Then write the tree in preorder, with
        `branched` and `leaf_closed`.
        """
        self._emit("part_opened", nodes=[*map(self._labels, nodes)])

    def branched(self, vertex: Hashable) -> None:
        """Branch on the node named `vertex` in the current subproblem of the open part.

        Write the whole subtree of the child that has the node in the answer first, and then that of
        the child without it.
        """
        self._emit("branched", vertex=self._label(vertex))

    def leaf_closed(self, lower_bound: Number, prices: Mapping[int, Number] | None = None) -> None:
        """Close the current subproblem as a leaf, in which any answer costs at least `lower_bound`.

        The proof has the cuts added since the part's previous leaf. `prices` adds earlier cuts of
        the part: it maps their numbers, counted from 1, to their dual values in this leaf.
        """
        dual_values = prices or {}
        cuts = [_plain_int(number) for number in dual_values]
        ys = [_exact(y) for y in dual_values.values()]
        self._emit("leaf_closed", lower_bound=_exact(lower_bound), cuts=cuts, ys=ys)

    def bound_improved(
        self, lower_bound: Number, upper: Mapping[Any, Number] | None = None
    ) -> None:
        """Close the proof of a `lower_bound` that is higher than any before it.

        `upper` maps vertices to the dual values of x <= 1, and must be empty if there are parts.
        The bound is the sum of rhs times y over the inequalities before any part, less the sum of
        `upper`, plus the least leaf bound of each part. It may be rounded up if all costs are
        integers.
        """
        multipliers = self._numbers(upper or {})
        self._emit("bound_improved", lower_bound=_exact(lower_bound), upper=multipliers)

    def run_finished(
        self, hitting_set: Iterable[Hashable], cost: Number, lower_bound: Number
    ) -> None:
        """Write the last event: the answer in any order, its cost, and the lower bound.

        The bound is the sum of rhs times y over all iterations. After an improvement, pass the
        values of the last `answer_improved` and `bound_improved`.
        """
        totals = {"cost": _exact(cost), "lower_bound": _exact(lower_bound)}
        self._emit("run_finished", hitting_set=self._labels(hitting_set), **totals)

    def _emit(self, name: str, **fields: object) -> None:
        """Write one event. It passes through the reader's decoder first, so it can be read back."""
        try:
            event = self._decoder.decode({"seq": self._seq, "type": name, **fields})
        except MalformedError as error:
            raise ValueError(str(error)) from None
        self._log(event)
        self._log.flush()
        self._seq += 1

    def _label(self, node: Hashable) -> str:
        if node not in self.labels:
            raise ValueError(f"{excerpt(str(node))} is not a declared vertex of the graph")
        return self.labels[node]

    def _labels(self, nodes: Iterable[Hashable]) -> list[str]:
        return [self._label(node) for node in nodes]

    def _numbers(self, values: Mapping[Any, Number]) -> dict[str, str]:
        return {self._label(node): _exact(value) for node, value in values.items()}

    def _triple(self, triple: TripleTuple) -> dict[str, object]:
        u, v, top, bottom = triple
        below = None if bottom is None else self._label(bottom)
        return {"ends": self._labels((u, v)), "top": self._label(top), "bottom": below}


def _exact(value: object) -> str:
    """Spell a number as the trace does, as an integer or a fraction."""
    if isinstance(value, numbers.Rational):
        return str(Exact(int(value.numerator), int(value.denominator)))
    try:
        return str(Exact(Fraction(str(value))))
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{excerpt(str(value))} is not a finite number") from None


def _plain_int(value: object) -> object:
    """Convert any integer, such as numpy's, to int. Leave other values for the decoder to check."""
    return int(value) if isinstance(value, numbers.Integral) else value
