"""Each kind of cut in words. A new kind needs one entry in `CUT_KINDS`, and nothing else here.

The story of an event, the documents on a cut and on a leaf, and the glossary all read that entry.
`tracer.verify.lemmas` has the proofs that these words retell.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from core.events import CutAdded, Label
from tracer.replay.explanations.marks import abridged, name, names
from tracer.replay.figures import down, up

_MAX_SETS_NAMED = 4


class CutKindText(NamedTuple):
    """What there is to say about one kind of cut."""

    meaning: str
    """Its entry in the glossary, which is true of every such cut."""
    premise: Callable[[CutAdded], str]
    """Returns what the nodes of a cut do or are, such as "hold a diamond"."""
    proof: Callable[[CutAdded], str]
    """Returns a paragraph on why every answer satisfies the cut."""


def _diamond_proof(_: CutAdded) -> str:
    return (
        "These nodes hold a diamond: three separate paths between two of them. An answer leaves no "
        "diamond, so it has at least one of these nodes."
    )


def _clique_proof(cut: CutAdded) -> str:
    return (
        "Each two of these nodes are joined by an edge, so any four of them hold a diamond. An "
        "answer therefore leaves at most 3, and has all the others: at least "
        f"{down(cut.rhs)}."
    )


def _density_proof(cut: CutAdded) -> str:
    if cut.k is None:
        return "The trace does NOT give the k that a density cut needs."
    girth, k = cut.k.numerator, up(cut.k)
    return (
        f"No cycle among these nodes has fewer than {girth} edges. If r of them remain, a spanning "
        "forest of those has at most r - 1 edges. Each other edge closes a cycle with at least "
        f"{girth - 1} of them, and without a diamond no two cycles share one. So at most {k} × "
        f"(r - 1) edges remain, and an answer must take away the excess: edges - {k} × (nodes - 1) "
        f"= {down(cut.rhs)}. A node takes away at most its degree here, but also lowers the limit "
        f"by {k}. So its coefficient is its degree less {k}."
    )


def _local_proof(cut: CutAdded) -> str:
    return (
        "No formula gives this cut. Its nodes are so few that the checker tries every way to hit "
        "all the diamonds among them. The cut is valid if in each of these ways the coefficients "
        f"add up to at least {down(cut.rhs)}."
    )


def _toll_proof(_: CutAdded) -> str:
    return (
        "Each node has a level, and each edge a toll. The cycle condition says that every cycle "
        "has a total toll of at least the least level on it. An edge has the lesser level of its "
        "ends, and its weight is that less its toll. In what an answer leaves, no two cycles share "
        "an edge. Set aside one edge of each cycle, at its node of least level: the cycle's tolls "
        "make up for that edge. The rest is a forest, in which each edge can be given an end of "
        "its own. So the weights that remain add up to at most the levels that remain, and an "
        "answer must take away the excess: all weights - all levels. A node takes away at most the "
        "weights at it, but its level goes with it."
    )


CUT_KINDS: Mapping[str, CutKindText] = {
    "diamond": CutKindText(
        "Its nodes hold a diamond, so every answer has at least one of them.",
        lambda _: "hold a diamond",
        _diamond_proof,
    ),
    "clique": CutKindText(
        "Its nodes are all adjacent. Any four of them hold a diamond, so every answer has all but "
        "at most 3.",
        lambda _: "are all adjacent, and at most 3 of them can remain",
        _clique_proof,
    ),
    "density": CutKindText(
        "Its nodes have more edges among them than a graph without diamonds can have, so every "
        "answer takes away the excess.",
        lambda cut: f"can be left with at most {cut.k} edges for each vertex but one",
        _density_proof,
    ),
    "local": CutKindText(
        "It has at most 16 nodes, each of which may be a merged set. It is checked by trying every "
        "way to hit the diamonds among them.",
        lambda _: "are few enough to try every way to hit their diamonds",
        _local_proof,
    ),
    "toll": CutKindText(
        "Each node that remains can carry its level's worth of the weights of edges, so every "
        "answer takes away the excess. It rests on the cycle condition, and can span a whole part.",
        lambda _: "have levels, and every cycle among them has a toll of at least its least level",
        _toll_proof,
    ),
}


def kind_text(kind: str) -> CutKindText:
    """Return the words for a kind of cut. One without an entry is at least named."""
    premise = f"meet the conditions of the {kind} inequality"
    sentence = f"Its nodes {premise}."
    return CUT_KINDS.get(kind) or CutKindText(sentence, lambda _: premise, lambda _: sentence)


def merged_sets(sets: Sequence[Sequence[Label]], most: int = _MAX_SETS_NAMED) -> str:
    """Return sets of vertices as "{a, b}, {c, d}", and name about `most` of each."""
    return abridged((f"{{{names(each, most + 2)}}}" for each in sets), len(sets), most)


def minor_steps(cut: CutAdded, most: int = _MAX_SETS_NAMED) -> str:
    """Return how a cut's minor is made, as in "{a, b} merged and a-c deleted". It may be empty."""
    steps = []
    if cut.merged:
        steps.append(f"{merged_sets(cut.merged, most)} {'each ' * (len(cut.merged) > 1)}merged")
    if cut.dropped:
        edges = (f"{name(u)}-{name(v)}" for u, v in cut.dropped)
        noun = "edges" if len(cut.dropped) > 1 else "edge"
        steps.append(f"the {noun} {abridged(edges, len(cut.dropped), most)} deleted")
    return " and ".join(steps)


def merged_nodes(nodes: Sequence[Sequence[Label]], most: int = _MAX_SETS_NAMED) -> str:
    """Return a sentence that names those nodes of a part that are several vertices, if any are."""
    merged = [node for node in nodes if len(node) > 1]
    if not merged:
        return ""
    listed = (f"node {name(node[0])} is {merged_sets([node], most)}" for node in merged)
    return (
        "Connected vertices may be merged into one node, which costs what the cheapest of them "
        f"does: {abridged(listed, len(merged), most)}."
    )
