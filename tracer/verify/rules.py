"""The rules that a trace must obey, and the exception that reports a violation of one.

The table says which modules under tracer/verify/ check each rule, and where the rule comes from:
a place in the paper, our trace format (docs/trace-format.md), or our improvement of the paper's
result (docs/improve.md). Each module explains its rules at its top.
docs/algorithms.md has a glossary of the terms.

    rule                checked in                                    source
    ------------------  --------------------------------------------  ----------------------------
    event-order         trace/order.py, trace/iteration.py,           trace format
                        trace/answer.py
    input-graph         trace/declaration.py                          trace format
    algorithm           trace/declaration.py, trace/order.py,         Algorithms 1 to 3
                        trace/iteration.py
    reduction           trace/reductions.py                           Sections 3.1 and 3.2
    support             trace/support.py                              Lemma 5.1
    sparsity-premise    trace/loads.py                                Lemma 6.3
    inequality          trace/coefficients.py, trace/blended.py,      Sections 5.2.3 and 6.4
                        trace/sparsity.py, trace/iteration.py
    dual-feasible       trace/deadlines.py                            Section 5.1
    raise-stop          trace/deadlines.py                            Sections 5.1 and 5.2.4
    collision           trace/deadlines.py, trace/collisions.py       Section 5.2.4
    tight               trace/insertion.py                            Section 5.1
    list                trace/triples.py                              Sections 5.2.5 and 5.2.7
    handle-order        trace/triples.py, trace/collisions.py         Section 5.2.2
    consistency         trace/consistency.py                          Section 5.2.2, (C1) to (C4)
    insertion-order     trace/insertion.py                            Section 5.2.6
    reverse-order       trace/answer.py                               Section 5.2
    hitting-set         trace/answer.py                               Sections 2 and 5.2
    minimal             trace/answer.py                               Section 5.2
    totals              trace/answer.py                               trace format
    ratio               trace/ratios.py                               Lemmas 5.6, 6.4 and 6.5
    improved-answer     trace/improvement.py                          improvement
    cut                 trace/cuts.py                                 improvement
    part                parts.py, trace/improvement.py                improvement
    tree                parts.py, trace/improvement.py                improvement
    improved-bound      trace/improvement.py                          improvement
    exact-shaving       trace/audit.py                                Section 3.1
    support-induced     trace/audit.py                                Section 5.2.1
    support-size        trace/audit.py                                Lemma 4.4, Algorithm 3
    no-small-diamond    trace/audit.py                                Algorithm 3, Lemma 6.4
    reverse-decision    trace/audit.py                                Section 5.2
    piece-contribution  trace/contributions.py                        Claims 5.7 and 5.8
    same-graph          trace/declaration.py                          `--graph`
"""

from collections.abc import Iterable, Sequence
from itertools import islice

from core.events import Exact, Label
from tracer.system.errors import excerpt

DEFAULT_RULES = {
    "event-order": "events are numbered without gaps and come in a legal order",
    "input-graph": "the graph is declared whole, without loops or negative costs",
    "algorithm": "the costs and the kinds of inequality are those of the declared algorithm",
    "reduction": "every shaving and bond reduction is legal, and none is left undone",
    "support": "each support graph is a subgraph of H of the type that it claims",
    "sparsity-premise": "no two cycles of at most 5 edges share an edge when sparsity is used",
    "inequality": "every coefficient and right-hand side is the paper's, and so valid",
    "dual-feasible": "y is never negative, and no vertex pays more than its cost",
    "raise-stop": "each y rises until a vertex is tight or two handles collide",
    "collision": "every collision is real, and none is missed",
    "tight": "the vertices that join X are exactly the tight ones",
    "list": "L gains and loses exactly the triples that it should",
    "handle-order": "t(C) <= b(C) for every triple of L",
    "consistency": "each support graph is consistent with L",
    "insertion-order": "tight vertices join X in the paper's order",
    "reverse-order": "reverse delete visits all of X, last vertex first",
    "hitting-set": "the answer hits every diamond",
    "minimal": "the answer needs each of its vertices",
    "totals": "the answer, its cost and the lower bound are as claimed",
    "ratio": "every inequality meets its ratio bound",
    "improved-answer": "each improved answer hits every diamond, and is cheaper",
    "cut": "each cut that is added to prove a higher bound is valid for the graph",
    "part": "each part that is bounded by itself is a minor, and shares no vertex with another",
    "tree": "the leaves of each part cover all answers, and prove their bounds",
    "improved-bound": "each improved bound has a feasible dual solution, and is higher",
}
"""The rules that are always checked, each with a line that says when it holds."""

AUDIT_RULES = {
    "exact-shaving": "H is exactly the shaving of G - X, where that is claimed",
    "support-induced": "each support graph is induced in H",
    "support-size": "no support graph has more pieces than its algorithm allows",
    "no-small-diamond": "no diamond of at most 9 edges exists when sparsity is used",
    "reverse-decision": "each vertex that reverse delete left in X was needed at that moment",
    "piece-contribution": "the answer meets each piece as the paper says, and costs it no more",
}
"""The rules that `--audit` adds. The answer and the lower bound are proved without them."""

GRAPH_RULES = {"same-graph": "the trace is about the given graph and costs"}
"""The rule that `--graph` adds."""

RULES = DEFAULT_RULES | AUDIT_RULES | GRAPH_RULES

FINAL_RULES = {"hitting-set", "minimal", "totals", "ratio", "piece-contribution"}
"""The rules about the finished run. The app shows them as open until its last event."""
IMPROVEMENT_RULES = {"improved-answer", "cut", "part", "tree", "improved-bound"}
"""The rules about an improvement. The app lists them only for a trace that has one."""

PAPER_SOURCES = {
    "algorithm": "Algorithms 1 to 3",
    "reduction": "Sections 3.1 and 3.2",
    "support": "Section 5.2.1 and Lemma 5.1",
    "sparsity-premise": "Algorithm 3 and Lemma 6.3",
    "dual-feasible": "Section 5.1",
    "raise-stop": "Sections 5.1 and 5.2.4",
    "collision": "Section 5.2.4",
    "tight": "Section 5.1",
    "list": "Sections 5.2.5 and 5.2.7",
    "handle-order": "Section 5.2.2",
    "consistency": "Section 5.2.2",
    "insertion-order": "Section 5.2.6",
    "reverse-order": "Section 5.2",
    "hitting-set": "Sections 2 and 5.2",
    "minimal": "Section 5.2",
    "ratio": "Section 4.2 and Lemmas 5.6, 6.4 and 6.5",
    "exact-shaving": "Section 3.1",
    "support-induced": "Section 5.2.1",
    "support-size": "Lemma 4.4 and Algorithm 3",
    "no-small-diamond": "Algorithm 3 and Lemma 6.4",
    "reverse-decision": "Section 5.2",
    "piece-contribution": "Claims 5.7 and 5.8",
}
"""The place in the paper that a violation of each rule cites, unless it has a more exact one."""

_MAX_SHOWN = 200
"""The most characters that are shown of one number in a message."""

_SHOWN_AT_EACH_END = 40
"""How many characters are kept at each end of a number that is longer than that."""

MAX_VERTICES_REPORTED = 100
"""How many vertices a violation lists where it could otherwise list much of the graph."""

Value = Exact | int | str
"""What a trace claims, or what the checker recomputes in its place."""


class RuleError(Exception):
    """A violation of the rule named `rule`, with the vertices involved.

    A check raises it if the later events cannot be checked any more. Otherwise the check returns or
    yields it, and checking goes on. Where a value is wrong, `claimed` is what the trace says and
    `recomputed` is what the checker expects. `source` is a place in the paper. `details` are
    sentences that lead to the bug, and are read only if the violation is reported.
    """

    def __init__(
        self,
        rule: str,
        text: str,
        vertices: Iterable[Label] = (),
        claimed: Value | None = None,
        recomputed: Value | None = None,
        *,
        details: Iterable[str] = (),
        source: str | None = None,
    ) -> None:
        super().__init__(text)
        self.rule = rule
        self.text = text
        self.vertices = tuple(vertices)
        self.claimed = claimed
        self.recomputed = recomputed
        self.details = details
        self.source = source


def shown(value: Value) -> str:
    """Format a value for a message, and shorten it if it is very long."""
    if isinstance(value, str):
        return excerpt(value)
    text = str(value)
    if len(text) <= _MAX_SHOWN:
        return text
    return f"{text[:_SHOWN_AT_EACH_END]}...{text[-_SHOWN_AT_EACH_END:]} ({len(text)} characters)"


def quote(*vertices: Label) -> str:
    """Return the labels of a few vertices, quoted for a message."""
    return quote_list(vertices)


def quote_list(vertices: Sequence[Label], limit: int = 8) -> str:
    """Return the first `limit` labels, quoted for a message, and say how many more there are."""
    first = ", ".join(excerpt(v) for v in islice(vertices, limit))
    return first if len(vertices) <= limit else f"{first} and {len(vertices) - limit} more"
