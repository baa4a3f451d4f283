"""What a document can be about, link to, or show a picture of. These are plain, hashable values.

A `seq` is the position of an event in the trace, and an iteration is counted from 1.
"""

from typing import Literal, assert_never

from attrs import field, frozen

from core.events import Label
from tracer.replay.explanations.marks import name
from tracer.state.diamonds import Diamond


@frozen
class AboutEvent:
    """The state of the run just after an event."""

    seq: int


@frozen
class AboutVertex:
    """Why a vertex is in the answer or out of it."""

    vertex: Label


@frozen
class AboutInequality:
    """Why the ratio of one of the run's inequalities is within the paper's bound."""

    iteration: int


@frozen
class AboutGuarantee:
    """Why the answer of the paper's run costs at most 9 times the optimum."""


@frozen
class AboutBound:
    """The proof of the improved bound that the event `seq` belongs to."""

    seq: int


@frozen
class AboutTree:
    """The tree of the part that is opened at `seq`, or its subtree that is branched on there."""

    seq: int


@frozen
class AboutLeaf:
    """The sum that gives the bound of the leaf that is closed at `seq`."""

    seq: int


@frozen
class AboutCut:
    """Why the cut that is stated at `seq` is valid, and what it adds to a bound."""

    seq: int
    leaf: int | None = None
    """The event that closes the leaf whose dual value to show."""


Topic = (
    AboutEvent
    | AboutVertex
    | AboutInequality
    | AboutGuarantee
    | AboutBound
    | AboutTree
    | AboutLeaf
    | AboutCut
)


def topic_name(topic: Topic) -> str:
    """Return a few words for a topic, such as "inequality 3". A label in them is marked."""
    match topic:
        case AboutEvent():
            return f"event {topic.seq}"
        case AboutVertex():
            return f"vertex {name(topic.vertex)}"
        case AboutInequality():
            return f"inequality {topic.iteration}"
        case AboutGuarantee():
            return "the guarantee"
        case AboutBound():
            return "the improved bound"
        case AboutTree():
            return f"the tree at event {topic.seq}"
        case AboutLeaf():
            return f"the leaf at event {topic.seq}"
        case AboutCut():
            return f"the cut at event {topic.seq}"
        case _:
            assert_never(topic)


View = Literal["input", "reduced", "support", "cacti"]


@frozen
class ViewPicture:
    """One of the four views of the graph, at an event."""

    view: View
    seq: int


@frozen
class DiamondPicture:
    """The input graph with one diamond marked, and with X as it is at an event."""

    seq: int
    diamond: Diamond = field(hash=False)


@frozen
class AnswerPicture:
    """The support of an inequality, with the answer of the paper's run on it."""

    iteration: int
    assigned: bool = False
    """Whether each vertex of the answer shows the piece that it takes, and not what it adds."""
    supposed: tuple[Label, ...] | None = None
    """Vertices to take out of the support in place of the answer, for the sake of an argument."""


@frozen
class ProofPicture:
    """An event in the proof of an improved bound: its part, with the decisions and the cuts."""

    seq: int
    cut: int | None = None
    """At a leaf, the number of the one cut to draw. By default all that it uses are drawn."""
    cycle: tuple[Label, ...] = ()
    """The nodes that the checker names in refusing a toll cut. A violated cycle is marked."""


Picture = ViewPicture | DiamondPicture | AnswerPicture | ProofPicture
"""A reference to a picture. `SceneBuilder.picture` turns it into a scene."""
