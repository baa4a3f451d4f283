"""A trace written step by step, by an implementation that is not ours."""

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
from tracer.graphs.nodes import instance_of, labels_of
from tracer.log.decode import Decoder, MalformedError
from tracer.log.writer import Destination, open_writer
from tracer.system.errors import excerpt

if TYPE_CHECKING:
    import networkx as nx

Number = int | Fraction | Decimal | float
Piece = tuple[Hashable, Hashable, int, Iterable[Hashable]]
"""Its two ends, its number of input edges, and a node inside each of its bonds."""
Triple = tuple[Hashable, Hashable, Hashable, Hashable | None]
"""The two ends of a cycle, and a node inside its top and its bottom handle; None if trivial."""


class Writer:
    """Has a method for each event, and numbers the events and the iterations.

    It takes the graph's own nodes, and ordinary numbers; a float counts as the decimal that it
    prints as. It raises ValueError on what the format cannot hold, and judges nothing else. Each
    event is flushed, so a program that crashes or hangs leaves all that it did.
    """

    def __init__(self, destination: Destination | IO[str]) -> None:
        """A path, whose file is replaced, or a stream such as `sys.stdout`."""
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
        """The three events that open a trace, for a graph as `tracer.solve` reads it."""
        instance, nodes = instance_of(G, weight), list(G)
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
        self._emit(
            "run_started",
            format_version=version or (1 if reduction == "kept" else 2),
            algorithm=algorithm,
            options={"shaving": shaving, "reduction": reduction},
            vertices=_count(vertices),
            edges=_count(edges),
        )

    def vertices_declared(self, costs: Mapping[Any, Number]) -> None:
        new = [node for node in costs if node not in self.labels]
        self.labels.update(zip(new, labels_of(new, self.labels.values()), strict=True))
        self._emit("vertices_declared", costs=self._numbers(costs))

    def edges_declared(self, edges: Iterable[tuple[Hashable, Hashable]]) -> None:
        self._emit("edges_declared", edges=[self._labels(edge) for edge in edges])

    def reduction_applied(
        self, vertices: Iterable[Hashable], kind: ReductionKind = "afresh"
    ) -> None:
        """Afresh, `vertices` are the branch vertices of this iteration's reduced graph."""
        self._emit("reduction_applied", kind=kind, vertices=self._labels(vertices))

    def support_chosen(
        self, support_type: int, pieces: Iterable[Piece], modified: bool = False
    ) -> None:
        named = [
            {"ends": self._labels((u, v)), "edges": _count(edges), "via": self._labels(via)}
            for u, v, edges, via in pieces
        ]
        kind = _count(support_type)
        self._emit("support_chosen", support_type=kind, pieces=named, modified=bool(modified))

    def inequality_added(
        self,
        kind: InequalityKind,
        coefficients: Mapping[Any, Number],
        rhs: Number = 1,
        base: int | None = None,
    ) -> None:
        row = {
            "rhs": _exact(rhs),
            "base": _count(base),
            "coefficients": self._numbers(coefficients),
        }
        self._emit("inequality_added", iteration=self._iteration + 1, kind=kind, **row)
        self._iteration += 1

    def y_raised(self, y: Number, stopped_by: StopCause = "tight") -> None:
        self._emit("y_raised", y=_exact(y), stopped_by=stopped_by)

    def collision(self, cycle: Triple) -> None:
        self._emit("collision", cycle=self._triple(cycle))

    def list_updated(self, *, added: Iterable[Triple] = (), removed: Iterable[Triple] = ()) -> None:
        """`added` is the first pass, and `removed` the second. An empty pass is not written."""
        if triples := [self._triple(each) for each in added]:
            self._emit("list_updated", pass_number=1, added=triples, removed=[])
        if triples := [self._triple(each) for each in removed]:
            self._emit("list_updated", pass_number=2, added=[], removed=triples)

    def vertex_tight(self, vertex: Hashable) -> None:
        self._emit("vertex_tight", vertex=self._label(vertex))

    def reverse_delete(self, vertex: Hashable, kept: bool) -> None:
        self._emit("reverse_delete", vertex=self._label(vertex), kept=bool(kept))

    def answer_improved(self, hitting_set: Iterable[Hashable], cost: Number) -> None:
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
    ) -> None:
        minor = {"merged": [*map(self._labels, merged)], "dropped": [*map(self._labels, dropped)]}
        row = {"rhs": _exact(rhs), "y": _exact(y), "coefficients": self._numbers(coefficients)}
        self._emit("cut_added", kind=kind, k=None if k is None else _exact(k), **row, **minor)

    def inequalities_reused(self, prices: Mapping[int, Number]) -> None:
        """A new y for each of some iterations."""
        listed = [{"iteration": _count(i), "y": _exact(y)} for i, y in prices.items()]
        self._emit("inequalities_reused", prices=listed)

    def part_opened(self, nodes: Iterable[Iterable[Hashable]]) -> None:
        self._emit("part_opened", nodes=[*map(self._labels, nodes)])

    def branched(self, vertex: Hashable) -> None:
        self._emit("branched", vertex=self._label(vertex))

    def leaf_closed(self, lower_bound: Number, prices: Mapping[int, Number] | None = None) -> None:
        """A y for each of some earlier rows of the part, which count from 1."""
        cuts, ys = [*map(_count, prices or ())], [*map(_exact, (prices or {}).values())]
        self._emit("leaf_closed", lower_bound=_exact(lower_bound), cuts=cuts, ys=ys)

    def bound_improved(
        self, lower_bound: Number, upper: Mapping[Any, Number] | None = None
    ) -> None:
        multipliers = self._numbers(upper or {})
        self._emit("bound_improved", lower_bound=_exact(lower_bound), upper=multipliers)

    def run_finished(
        self, hitting_set: Iterable[Hashable], cost: Number, lower_bound: Number
    ) -> None:
        totals = {"cost": _exact(cost), "lower_bound": _exact(lower_bound)}
        self._emit("run_finished", hitting_set=self._labels(hitting_set), **totals)

    def _emit(self, name: str, **fields: object) -> None:
        """Through the reader's decoder, so that nothing is written that cannot be read."""
        try:
            event = self._decoder.decode({"seq": self._seq, "type": name, **fields})
        except MalformedError as error:
            raise ValueError(str(error)) from None
        self._log(event)
        self._log.flush()
        self._seq += 1

    def _label(self, node: Hashable) -> str:
        if node not in self.labels:
            raise ValueError(f"{excerpt(str(node))} is no node of the graph that was declared")
        return self.labels[node]

    def _labels(self, nodes: Iterable[Hashable]) -> list[str]:
        return [self._label(node) for node in nodes]

    def _numbers(self, values: Mapping[Any, Number]) -> dict[str, str]:
        return {self._label(node): _exact(value) for node, value in values.items()}

    def _triple(self, triple: Triple) -> dict[str, object]:
        u, v, top, bottom = triple
        below = None if bottom is None else self._label(bottom)
        return {"ends": self._labels((u, v)), "top": self._label(top), "bottom": below}


def _exact(value: object) -> str:
    if isinstance(value, numbers.Rational):
        return str(Exact(int(value.numerator), int(value.denominator)))
    try:
        return str(Exact(Fraction(str(value))))
    except (ValueError, ZeroDivisionError):
        raise ValueError(f"{excerpt(str(value))} is not a finite number") from None


def _count(value: object) -> object:
    """numpy's integers too."""
    return int(value) if isinstance(value, numbers.Integral) else value
