"""The rules by name, and how a breach of one is raised."""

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
    "cut": "each row that is added to prove a higher bound is valid for the graph",
    "part": "each part that is bounded by itself is a minor, and shares no vertex with another",
    "tree": "the leaves of each part cover every case, and each proves its bound",
    "improved-bound": "each improved bound has a feasible dual solution, and is higher",
}
AUDIT_RULES = {
    "exact-shaving": "H is exactly the shaving of G - X, where that is claimed",
    "support-induced": "each support graph is induced in H",
    "support-size": "no support graph has more pieces than its algorithm allows",
    "no-small-diamond": "no diamond of at most 9 edges exists when sparsity is used",
    "reverse-decision": "each vertex that reverse delete kept was needed at that moment",
    "piece-contribution": "the answer meets each piece as the paper says, and costs it no more",
}
GRAPH_RULES = {"same-graph": "the trace is about the given graph and costs"}
RULES = DEFAULT_RULES | AUDIT_RULES | GRAPH_RULES

Value = Exact | int | str


class RuleError(Exception):
    """The current event breaks a rule. Raised if nothing after it can be judged."""

    def __init__(
        self,
        rule: str,
        text: str,
        vertices: Iterable[Label] = (),
        claimed: Value | None = None,
        recomputed: Value | None = None,
    ) -> None:
        super().__init__(text)
        self.rule = rule
        self.text = text
        self.vertices = tuple(vertices)
        self.claimed = claimed
        self.recomputed = recomputed


def named(*vertices: Label) -> str:
    return listed(vertices)


def listed(vertices: Sequence[Label], limit: int = 8) -> str:
    shown = ", ".join(excerpt(v) for v in islice(vertices, limit))
    return shown if len(vertices) <= limit else f"{shown} and {len(vertices) - limit} more"
