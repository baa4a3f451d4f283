"""The events of a trace: all that the solver shares with replay and the checker.

A vertex is named by its label. A path whose inner vertices have two neighbours (a bond or a
handle) is named by any one of those vertices, so no event grows with the length of a path.
"""

import reprlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, ClassVar, Literal, NewType, get_args

from attrs import field, frozen

if TYPE_CHECKING:
    # gmpy2 ships no type information, and its mpq has the interface of Fraction.
    from fractions import Fraction as _Rational
else:
    from gmpy2 import mpq as _Rational  # noqa: N812

FORMAT_VERSION = 2
"""The newest. A run that needs nothing of it writes version 1."""

Exact = _Rational
"""An exact rational number."""

Label = NewType("Label", str)
"""The label of a vertex that the trace has declared."""

Algorithm = Literal["nine", "log", "unweighted"]
Shaving = Literal["exact", "lazy"]
Reduction = Literal["kept", "afresh"]
ReductionKind = Literal["shave", "block_shave", "bond", "afresh"]
InequalityKind = Literal["diamond", "blended", "sparsity"]
CutKind = Literal["diamond", "clique", "density", "local"]
SupportType = Literal[1, 2, 3, 4]
StopCause = Literal["tight", "collision", "both"]

_ABRIDGER = reprlib.Repr()
_ABRIDGER.maxother = _ABRIDGER.maxstring = 200
abridged = _ABRIDGER.repr
"""The first few items of what may be as large as the graph."""


@frozen
class Options:
    """The choices that a run makes beside its algorithm. Version 1 has no `reduction`."""

    shaving: Shaving
    reduction: Reduction = "kept"


@frozen
class Piece:
    """Part of a support graph: `edges` input edges between `ends`, and a bond for each of `via`."""

    ends: tuple[Label, Label]
    edges: int
    via: tuple[Label, ...]


@frozen
class Triple:
    """A cycle, by its ends and an inner vertex of each handle. A trivial bottom handle is null."""

    ends: tuple[Label, Label]
    top: Label
    bottom: Label | None


@frozen
class Price:
    """A new dual value for one of the run's inequalities."""

    iteration: int
    y: Exact


@frozen
class EventBase:
    """One line of a trace. `seq` counts the events from 0."""

    type: ClassVar[str]
    seq: int


@frozen
class RunStarted(EventBase):
    """Opens a trace, and says how many vertices and edges follow."""

    type = "run_started"
    format_version: int
    algorithm: Algorithm
    options: Options
    vertices: int
    edges: int


@frozen
class VerticesDeclared(EventBase):
    """Some vertices of the input, each with its cost."""

    type = "vertices_declared"
    costs: Mapping[str, Exact] = field(repr=abridged)


@frozen
class EdgesDeclared(EventBase):
    """Some edges of the input. A pair is listed once for each parallel edge."""

    type = "edges_declared"
    edges: tuple[tuple[Label, Label], ...] = field(repr=abridged)


@frozen
class ReductionApplied(EventBase):
    """Vertices that are shaved off or spliced into bonds; under `afresh`, the branch vertices."""

    type = "reduction_applied"
    kind: ReductionKind
    vertices: tuple[Label, ...] = field(repr=abridged)


@frozen
class SupportChosen(EventBase):
    """The support graph S of the next inequality, after any modification to agree with L."""

    type = "support_chosen"
    support_type: SupportType
    pieces: tuple[Piece, ...] = field(repr=abridged)
    modified: bool


@frozen
class InequalityAdded(EventBase):
    """A row of the working LP: in full if `base` is null, else as changes to that iteration's."""

    type = "inequality_added"
    iteration: int
    kind: InequalityKind
    rhs: Exact
    base: int | None
    coefficients: Mapping[Label, Exact] = field(repr=abridged)


@frozen
class YRaised(EventBase):
    """The value of the newest inequality's dual variable, and what stopped its rise."""

    type = "y_raised"
    y: Exact
    stopped_by: StopCause


@frozen
class Collision(EventBase):
    """The cheapest vertices of a cycle's two handles have reached the same residual cost."""

    type = "collision"
    cycle: Triple


@frozen
class ListUpdated(EventBase):
    """Triples that join L in the first pass, or leave it in the second."""

    type = "list_updated"
    pass_number: Literal[1, 2]
    added: tuple[Triple, ...] = field(repr=abridged)
    removed: tuple[Triple, ...] = field(repr=abridged)


@frozen
class VertexTight(EventBase):
    """A vertex whose cost is paid joins X."""

    type = "vertex_tight"
    vertex: Label


@frozen
class ReverseDelete(EventBase):
    """Reverse delete keeps a vertex of X, or finds that X does not need it."""

    type = "reverse_delete"
    vertex: Label
    kept: bool


@frozen
class AnswerImproved(EventBase):
    """A hitting set that is cheaper than any before it."""

    type = "answer_improved"
    hitting_set: tuple[Label, ...] = field(repr=abridged)
    cost: Exact


@frozen
class CutAdded(EventBase):
    """A row of the proof of a higher bound, with its dual value. Only a density row has a `k`."""

    type = "cut_added"
    kind: CutKind
    k: Exact | None
    rhs: Exact
    y: Exact
    coefficients: Mapping[Label, Exact] = field(repr=abridged)
    merged: tuple[tuple[Label, ...], ...] = field(default=(), repr=abridged)
    dropped: tuple[tuple[Label, Label], ...] = field(default=(), repr=abridged)


@frozen
class InequalitiesReused(EventBase):
    """Inequalities of the paper's run, as rows of the proof of a higher bound."""

    type = "inequalities_reused"
    prices: tuple[Price, ...] = field(repr=abridged)


@frozen
class PartOpened(EventBase):
    """A minor of the graph that gets a bound of its own. Each node is named by its first vertex."""

    type = "part_opened"
    nodes: tuple[tuple[Label, ...], ...] = field(repr=abridged)


@frozen
class Branched(EventBase):
    """Splits a case in two: first with this node in the answer, and then without it."""

    type = "branched"
    vertex: Label


@frozen
class LeafClosed(EventBase):
    """Bounds a case, by the rows since the last leaf and by earlier `cuts` at the prices `ys`."""

    type = "leaf_closed"
    lower_bound: Exact
    cuts: tuple[int, ...] = field(repr=abridged)
    ys: tuple[Exact, ...] = field(repr=abridged)


@frozen
class BoundImproved(EventBase):
    """Closes the proof of a higher bound, with the multipliers of x <= 1."""

    type = "bound_improved"
    lower_bound: Exact
    upper: Mapping[Label, Exact] = field(repr=abridged)


@frozen
class RunFinished(EventBase):
    """Closes a trace with the answer, its cost and the lower bound on the optimum."""

    type = "run_finished"
    hitting_set: tuple[Label, ...] = field(repr=abridged)
    cost: Exact
    lower_bound: Exact


TreeEvent = PartOpened | Branched | LeafClosed
"""The events of a branch-and-bound tree. Format version 1 has none of these."""

ImprovementEvent = AnswerImproved | CutAdded | InequalitiesReused | TreeEvent | BoundImproved
"""The events that `--improve` and `--exact` append to the paper's run."""

Event = (
    RunStarted
    | VerticesDeclared
    | EdgesDeclared
    | ReductionApplied
    | SupportChosen
    | InequalityAdded
    | YRaised
    | Collision
    | ListUpdated
    | VertexTight
    | ReverseDelete
    | ImprovementEvent
    | RunFinished
)
"""Any event. Every `match` on one ends in `assert_never`, so mypy names each that lacks a case."""

AfterMainLoop = ReverseDelete | ImprovementEvent | RunFinished
"""The events that belong to no iteration and follow them all."""

EVENT_TYPES: Mapping[str, type[Event]] = {kind.type: kind for kind in get_args(Event)}
"""Each event class, by the "type" that it has in a trace."""
