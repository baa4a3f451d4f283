"""The events of a trace: all that the solver shares with replay and the checker.

The terms and section numbers are those of Fiorini, Joret and Pietropaoli, "Hitting Diamonds and
Growing Cacti". X is the hitting set that a run builds, H is the graph without X after shaving, S
is the support graph of an inequality, and L is the list of cycles whose handles have been
labelled top and bottom. docs/algorithms.md has a glossary of the terms.

A vertex is named by its label. A bond or a handle is named by any one of its internal vertices,
so a piece or a triple takes the same space however long its paths are.

The docstrings of the classes are also the descriptions in docs/trace.schema.json, which
`make traces` writes. docs/trace-format.md gives the order of the events.
"""

import reprlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NewType, get_args

from attrs import field, frozen

if TYPE_CHECKING:
    # gmpy2 ships no type information, and its mpq has the interface of Fraction.
    from fractions import Fraction as _Rational
else:
    from gmpy2 import mpq as _Rational  # noqa: N812

FORMAT_VERSION = 3
"""The newest version of the trace format.

A run states its version in its first event, so it writes the lowest that has all the events that it
may come to use: 1 for the paper's run, 2 if an improvement is to follow, even one that finds
nothing, and 3 if that may use toll cuts.
"""

Exact = _Rational
"""An exact rational number."""

Label = NewType("Label", str)
"""The label of a vertex that the trace has declared."""

Algorithm = Literal["nine", "log", "unweighted"]
Shaving = Literal["exact", "lazy"]
Reduction = Literal["kept", "afresh"]
ReductionKind = Literal["shave", "block_shave", "bond", "afresh"]
InequalityKind = Literal["diamond", "blended", "sparsity"]
CutKind = Literal["diamond", "clique", "density", "local", "toll"]
SupportType = Literal[1, 2, 3, 4]
StopCause = Literal["tight", "collision", "both"]

_ABRIDGER = reprlib.Repr()
_ABRIDGER.maxother = _ABRIDGER.maxstring = 200
short_repr = _ABRIDGER.repr
"""A `repr` that shows only the first few items, for values that can be as large as the graph."""


@frozen
class Options:
    """How a run shaves and reduces the graph. Format version 1 has no `reduction`."""

    shaving: Shaving
    """Exact shaving removes every vertex that lies in no diamond (Section 3.1). Lazy shaving
    repeatedly removes a vertex with at most one neighbour and at most two edges."""
    reduction: Reduction = "kept"
    """Whether the reduced graph is kept between iterations, or found afresh as in the paper."""


@frozen
class Piece:
    """A piece of a support graph, between the branch vertices `ends`.

    It consists of `edges` input edges, and of the bond through each vertex of `via`.
    """

    ends: tuple[Label, Label]
    edges: int
    via: tuple[Label, ...]


@frozen
class Triple:
    """A cycle of a piece, named by its ends and by an internal vertex of each handle.

    `bottom` is null if the bottom handle is a single edge.
    """

    ends: tuple[Label, Label]
    top: Label
    bottom: Label | None


@frozen
class Price:
    """A new dual value `y` for the inequality that the main loop added in `iteration`."""

    iteration: int
    y: Exact


@frozen
class EventBase:
    """The base class of the events. Each is one line of a trace, and `seq` numbers them from 0."""

    type: ClassVar[str]
    seq: int


@frozen
class RunStarted(EventBase):
    """The first event of a trace. It says how many vertices and edges will be declared."""

    type = "run_started"
    format_version: int
    algorithm: Algorithm
    options: Options
    vertices: int
    edges: int


@frozen
class VerticesDeclared(EventBase):
    """A batch of the input's vertices, each with its cost."""

    type = "vertices_declared"
    costs: Mapping[str, Exact] = field(repr=short_repr)


@frozen
class EdgesDeclared(EventBase):
    """A batch of the input's edges. A pair is listed once for each parallel edge."""

    type = "edges_declared"
    edges: tuple[tuple[Label, Label], ...] = field(repr=short_repr)


@frozen
class ReductionApplied(EventBase):
    """A reduction is applied to each of `vertices` in turn.

    The kinds `shave` and `block_shave` delete the vertex, and `bond` makes it an internal vertex
    of a bond. With the kind `afresh`, `vertices` are the branch vertices of a new reduced graph.
    """

    type = "reduction_applied"
    kind: ReductionKind
    vertices: tuple[Label, ...] = field(repr=short_repr)


@frozen
class SupportChosen(EventBase):
    """The support graph S of the next inequality, after any change for consistency with L."""

    type = "support_chosen"
    support_type: SupportType
    """1 is a diamond, 2 a necklace, 3 four or more parallel edges, and 4 a K4 (Lemma 5.1)."""
    pieces: tuple[Piece, ...] = field(repr=short_repr)
    modified: bool
    """Whether S had to be changed to be consistent with L (Section 5.2.2)."""


@frozen
class InequalityAdded(EventBase):
    """An inequality is added to the working LP.

    If `base` is null, `coefficients` gives it in full. Otherwise `coefficients` gives only what
    differs from the inequality of the iteration `base`.
    """

    type = "inequality_added"
    iteration: int
    kind: InequalityKind
    rhs: Exact
    base: int | None
    coefficients: Mapping[Label, Exact] = field(repr=short_repr)


@frozen
class YRaised(EventBase):
    """The dual value of the newest inequality rises to `y`. `stopped_by` says why it stops."""

    type = "y_raised"
    y: Exact
    stopped_by: StopCause


@frozen
class Collision(EventBase):
    """The least residual costs in the two handles of a cycle have become equal."""

    type = "collision"
    cycle: Triple


@frozen
class ListUpdated(EventBase):
    """Triples join the list L in the first pass of an iteration, or leave it in the second."""

    type = "list_updated"
    pass_number: Literal[1, 2]
    added: tuple[Triple, ...] = field(repr=short_repr)
    removed: tuple[Triple, ...] = field(repr=short_repr)


@frozen
class VertexTight(EventBase):
    """A vertex whose residual cost is 0 joins the hitting set X."""

    type = "vertex_tight"
    vertex: Label


@frozen
class ReverseDelete(EventBase):
    """Reverse delete keeps a vertex of X, or drops it because X does not need it."""

    type = "reverse_delete"
    vertex: Label
    kept: bool


@frozen
class AnswerImproved(EventBase):
    """A hitting set has been found that is cheaper than any before it."""

    type = "answer_improved"
    hitting_set: tuple[Label, ...] = field(repr=short_repr)
    cost: Exact


@frozen
class CutAdded(EventBase):
    """A cut joins the proof of a higher bound, with its dual value `y`."""

    type = "cut_added"
    kind: CutKind
    k: Exact | None
    """For a density cut, g / (g - 1), where no cycle among its vertices is shorter than g.
    It is None for any other kind."""
    rhs: Exact
    y: Exact
    coefficients: Mapping[Label, Exact] = field(repr=short_repr)
    merged: tuple[tuple[Label, ...], ...] = field(default=(), repr=short_repr)
    """If the cut is about a minor, the disjoint connected sets of vertices that are contracted."""
    dropped: tuple[tuple[Label, Label], ...] = field(default=(), repr=short_repr)
    """If the cut is about a minor, the edges that are deleted, one entry for each copy."""
    levels: Mapping[Label, Exact] = field(factory=dict, repr=short_repr)
    """For a toll cut, the level of each of its vertices."""
    tolls: Mapping[Label, Mapping[Label, Exact]] = field(factory=dict, repr=short_repr)
    """For a toll cut, `tolls[u][v]` is the toll of each edge between u and v. A pair has one entry
    at most, and the cut leaves out the edges that have none."""


@frozen
class InequalitiesReused(EventBase):
    """Inequalities of the main loop join the proof of a higher bound, with new dual values."""

    type = "inequalities_reused"
    prices: tuple[Price, ...] = field(repr=short_repr)


@frozen
class PartOpened(EventBase):
    """The branch-and-bound tree of a part begins. A part is a minor with a bound of its own.

    Each of `nodes` is a connected set of vertices that is contracted to one node of the part,
    and is named by its first vertex.
    """

    type = "part_opened"
    nodes: tuple[tuple[Label, ...], ...] = field(repr=short_repr)


@frozen
class Branched(EventBase):
    """The current subproblem branches on the node `vertex`.

    The child with that node in the hitting set comes first, and then the child without it.
    """

    type = "branched"
    vertex: Label


@frozen
class LeafClosed(EventBase):
    """The current subproblem is closed as a leaf, with a lower bound.

    The bound is proved by the cuts added since the last leaf, and by the part's earlier `cuts`
    (numbered from 1) with the dual values `ys`.
    """

    type = "leaf_closed"
    lower_bound: Exact
    cuts: tuple[int, ...] = field(repr=short_repr)
    ys: tuple[Exact, ...] = field(repr=short_repr)


@frozen
class BoundImproved(EventBase):
    """The proof of a higher bound ends. `upper` has the dual values of the bounds x <= 1."""

    type = "bound_improved"
    lower_bound: Exact
    upper: Mapping[Label, Exact] = field(repr=short_repr)


@frozen
class RunFinished(EventBase):
    """The last event of a trace, with the answer, its cost and a lower bound on the optimum."""

    type = "run_finished"
    hitting_set: tuple[Label, ...] = field(repr=short_repr)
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


def fill_in_when_unpickled(attrs_class: Any, defaults: Mapping[str, object]) -> None:
    """Make unpickling fill in the fields that an old pickle lacks, which attrs leaves unset."""
    restore = attrs_class.__setstate__

    def restore_with_defaults(self: object, state: Mapping[str, object]) -> None:
        restore(self, {**defaults, **state})

    attrs_class.__setstate__ = restore_with_defaults


# These fields came after release 0.1.0. Unpickling an event imports only this module.
fill_in_when_unpickled(Options, {"reduction": "kept"})
fill_in_when_unpickled(CutAdded, {"merged": (), "dropped": (), "levels": {}, "tolls": {}})
