"""The terms that explanations use, each in a sentence or two, and a search for them in a text.

docs/algorithms.md has the same terms, defined precisely and with their places in the paper. A test
keeps the two lists in step.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tracer.replay.explanations.cuts import CUT_KINDS
from tracer.replay.explanations.marks import split_at_labels


class Entry(NamedTuple):
    """A term, and what it means."""

    term: str
    meaning: str
    forms: str = ""
    """A regular expression for how it occurs in a text, if not as the term with or without an s."""


def _cut_forms(kind: str) -> str:
    """Return the forms of a kind of cut. Its name counts by itself, unless it means more."""
    if kind in ("diamond", "toll"):
        return f"{kind} cuts?"
    return f"{kind}(?! search| rule)( cuts?)?"


GLOSSARY = (
    # The problem.
    Entry(
        "diamond",
        "Three separate paths between two vertices. A graph has one exactly if two of its cycles "
        "share an edge.",
    ),
    Entry("block", "A largest portion of a graph that no single vertex can disconnect."),
    Entry(
        "forest of cacti",
        "A graph without diamonds: no two of its cycles share an edge.",
        "(forests? of )?cacti|cactus",
    ),
    Entry("hitting set", "A set of vertices whose removal leaves no diamond."),
    Entry("X", "The set of vertices that the run has chosen to remove so far."),
    Entry(
        "answer",
        "A set of vertices whose removal leaves no diamond. A vertex is in the answer if it is "
        "removed from the graph, and out of the answer if it remains.",
    ),
    Entry("optimum", "The least cost that any answer has.", "optimum|optimal"),
    Entry("lower bound", "A number that is proved to be at most the cost of every answer."),
    Entry(
        "inequality",
        "A rule that every answer satisfies: the coefficients of its vertices add up to at least "
        "the right side.",
        "inequalit(y|ies)",
    ),
    Entry(
        "coefficient",
        "What a vertex counts in an inequality, if it is in the answer.",
        "coefficients?|coef",
    ),
    Entry(
        "left side",
        "The sum of an inequality's coefficients over the vertices of the answer.",
        "left([ -]hand)? sides?|lhs",
    ),
    Entry(
        "right side",
        "The least that an inequality allows its left side to be.",
        "right([ -]hand)? sides?|rhs",
    ),
    Entry(
        "dual value",
        "The price y of an inequality. Each vertex pays its coefficient times y, and the lower "
        "bound gains the right side times y.",
    ),
    Entry(
        "y",
        "The price, or dual value, of an inequality. It is raised from 0, and each vertex pays its "
        "coefficient times y.",
    ),
    Entry("trace", "The file that records a run, step by step."),
    Entry("event", "One step of a trace. Its number, from 0, is its seq.", "events?|seq"),
    # The paper's algorithms.
    Entry("iteration", "One round of the algorithm: it adds one inequality, and raises its y."),
    Entry("shave", "To set aside the vertices that lie in no diamond.", "shav(e[sd]?|ing)"),
    Entry("H", "What is left to work on: the graph without X, and without what is shaved off."),
    Entry(
        "bond",
        "A path, or a chain of cycles, whose inner vertices have no other neighbour. It counts as "
        "one edge, or as two if it has a cycle.",
    ),
    Entry("splice", "To make a vertex with just two neighbours vanish into a bond.", "splice[sd]?"),
    Entry(
        "reduced graph",
        "The graph still to be worked on, with each bond shrunk to one edge or two.",
        "reduced( graph)?",
    ),
    Entry(
        "branch vertex",
        "A vertex of the reduced graph, and so not one inside a bond.",
        "branch vert(ex|ices)|branch(?! on| and)",
    ),
    Entry("internal vertex", "A vertex inside a bond.", "internal( vert(ex|ices))?"),
    Entry(
        "cut vertex",
        "A vertex inside a piece that every path through the piece uses.",
        "cut vert(ex|ices)",
    ),
    Entry(
        "support",
        "The portion of the graph that an inequality is about: a small diamond or necklace, or "
        "all that is left to work on.",
    ),
    Entry("S", "The paper's name for the support. In a picture, it marks the special cycle."),
    Entry(
        "piece",
        "The stretch of a support between two neighbouring branch vertices: an edge, a path, or a "
        "chain with cycles.",
    ),
    Entry("necklace", "A ring of pieces with at least one cycle in it. It holds a diamond."),
    Entry("handle", "One of the two sides of a cycle in a piece."),
    Entry(
        "blended inequality",
        "The inequality of a small diamond or necklace. Its right side is 1.",
        "blended( inequalit(y|ies))?",
    ),
    Entry(
        "sparsity inequality",
        "The inequality that is used if no diamond is small. It says that the graph has too many "
        "edges, and that an answer must take away the excess.",
        "sparsity( inequalit(y|ies))?",
    ),
    Entry("residual cost", "What a vertex has not yet paid of its cost.", "residuals?( costs?)?"),
    Entry(
        "tight",
        "A vertex is tight when it has paid its whole cost, and only then can it join X. A bound "
        "is tight if some run reaches it.",
    ),
    Entry("top", "The cheaper handle of a cycle: the one with the least residual cost inside."),
    Entry("bottom", "The costlier handle of a cycle."),
    Entry("t(C)", "The least residual cost inside the top handle of the cycle C.", r"t\(C\)"),
    Entry("b(C)", "The least residual cost inside the bottom handle of the cycle C.", r"b\(C\)"),
    Entry(
        "collision",
        "The moment when the costlier handle of a cycle has paid its way down to the cheaper one. "
        "It stops the rise of y.",
        "collisions?|collide[sd]?",
    ),
    Entry("tied", "A cycle is tied if its two handles are equally cheap. They then pay alike."),
    Entry("triple", "A cycle as the list L has it: its top handle, its bottom handle, its ends."),
    Entry("L", "The list of the cycles of earlier supports. It fixes which handle is the top."),
    Entry(
        "special cycle",
        "The one cycle of a necklace that has the coefficient 1 on both handles. Without it, an "
        "answer could have the left side 0.",
        "special( cycles?)?",
    ),
    Entry(
        "load",
        "The degree of a branch vertex, less a share for each cycle of up to 5 edges through it.",
    ),
    Entry(
        "reverse delete",
        "The last step of a run: it goes through X from last to first, and puts each needless "
        "vertex back into the graph.",
        "reverse delete|put back",
    ),
    Entry(
        "ratio",
        "For an inequality, its left side divided by its right side. For an answer, its cost "
        "divided by the lower bound.",
    ),
    Entry(
        "mark",
        "A branch vertex that is in the answer, or a piece that has a vertex of the answer inside.",
    ),
    Entry("cap", "The most that one piece or one branch vertex can add to a left side."),
    Entry(
        "surplus",
        "Twice the edges of the reduced graph beyond one for each vertex, less 3/5 for each "
        "triangle. The left side of a sparsity inequality is at most that.",
    ),
    # Our implementation.
    Entry(
        "kept",
        "A word of the trace's JSON only. In reverse_delete, kept is true for a vertex that is in "
        "the answer. The option reduction: kept says that the reduced graph is updated from one "
        "iteration to the next, and not found afresh.",
        "kept reduced graph",
    ),
    Entry(
        "afresh",
        "A run reduces afresh if it finds the reduced graph anew in each iteration, as the paper "
        "does.",
    ),
    Entry(
        "exact and lazy shaving",
        "Exact shaving sets aside every vertex that lies in no diamond. Lazy shaving is faster, "
        "and may miss some.",
        "(exact|lazy) shaving",
    ),
    Entry("hub", "A vertex with very many neighbours."),
    Entry("group", "Vertices inside a bond that always have the same coefficient."),
    Entry("series", "Inequalities of one kind in a row, each written as changes to the last."),
    # The improvement.
    Entry(
        "improvement",
        "The search for a cheaper answer and a higher bound that can follow the paper's run.",
    ),
    Entry(
        "minor",
        "A graph with some vertices or edges deleted, and connected sets merged into one node "
        "each. An answer also hits its diamonds.",
        "minors?|merged",
    ),
    Entry("part", "A portion of the graph with a bound of its own. Parts share no vertex."),
    Entry("node", "A vertex of a part. It may stand for several vertices that are merged."),
    Entry("cut", "An inequality that the improvement adds, to prove a higher bound."),
    *(Entry(f"{kind} cut", text.meaning, _cut_forms(kind)) for kind, text in CUT_KINDS.items()),
    Entry(
        "level",
        "In a toll cut, how much weight of edges a node can carry if it remains. An edge has the "
        "lesser level of its ends.",
    ),
    Entry(
        "toll", "In a toll cut, what an edge gives up of its level, to pay for the cycles on it."
    ),
    Entry(
        "weight",
        "In a toll cut, the level of an edge less its toll, or 0 if that is negative.",
        "weights?|weighs",
    ),
    Entry(
        "cycle condition",
        "What a toll cut rests on: every cycle has a total toll of at least the least level on it.",
    ),
    Entry(
        "subproblem",
        "The answers of a part in which some nodes are decided to be in or out. Branching on one "
        "more node divides them in two.",
        "subproblems?|branch(es|ing)|branch on",
    ),
    Entry("incumbent", "The cheapest answer that the improvement has found so far."),
    Entry(
        "leaf",
        "A subproblem that is not divided further. Its cuts bound the cost of its answers.",
        r"leaf|(its|the|of|\d+) leaves|leaves \d+",
    ),
)


def terms_in(text: str) -> list[Entry]:
    """Return the entries whose terms occur in a text, in order. Marked labels are not searched."""
    stretches = (stretch for stretch, is_label in split_at_labels(text) if not is_label)
    words = " ".join(" | ".join(stretches).replace("_", " ").split())
    return list(dict.fromkeys(entry for _, _, entry in occurrences(words)))


def occurrences(text: str) -> Iterator[tuple[int, int, Entry]]:
    """Yield where each term starts and ends in a text. Of two in one place, the longer counts."""
    for match in _pattern().finditer(text):
        yield *match.span(), GLOSSARY[int((match.lastgroup or "").removeprefix("entry"))]


@cache
def _pattern() -> re.Pattern[str]:
    """Match any term, in a group named after its position. Longer terms are tried first."""
    alternatives = []
    for position, entry in sorted(enumerate(GLOSSARY), key=lambda each: -len(each[1].term)):
        forms = entry.term if len(entry.term) == 1 else f"(?i:{entry.forms or entry.term + 's?'})"
        alternatives.append(f"(?P<entry{position}>{forms})")
    return re.compile(rf"(?<!\w)(?:{'|'.join(alternatives)})(?!\w)")
