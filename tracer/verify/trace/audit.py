"""The rules of `--audit`: finer claims of the paper, on which the answer and the bound do not rest.

They are optional because they can take a pass over the graph in each iteration.

Rule `exact-shaving` (Section 3.1): in a run that claims exact shaving, H has exactly the vertices
of G - X that lie in a diamond. If the run reduces afresh, the checker does the shaving itself.

Rule `support-induced` (Section 5.2.1): S is an induced subgraph of H. The other conditions for S to
be rooted in H follow from the way it is given, as whole bonds and input edges between branch
vertices.

Rule `support-size` (Lemma 4.4 and Algorithm 3): S comes from a diamond of the reduced graph with at
most 6 log n + 8 edges, or in Algorithm 3 with at most 9.

Rule `no-small-diamond` (Algorithm 3, and the premise of Lemma 6.4): a sparsity inequality is used
only if the reduced graph has no diamond with at most 9 edges.

Rule `reverse-decision` (Section 5.2): reverse delete keeps a vertex only if X, as it is at that
moment, would not be a hitting set without it.

The rule `piece-contribution` is in `contributions.py`.

docs/algorithms.md has a glossary of the terms.
"""

from collections import Counter
from collections.abc import Iterator

from core.events import Exact, InequalityAdded, Label, ReverseDelete, RunStarted
from tracer.state.blocks import Remainder, vertices_in_diamonds
from tracer.state.fold import State
from tracer.state.graph import Ends
from tracer.verify.ratio_bounds import SMALL_DIAMOND_EDGES, size_bound
from tracer.verify.rules import RuleError, quote, quote_list
from tracer.verify.trace.answer import DECISION_RULE
from tracer.verify.trace.contributions import ContributionRule
from tracer.verify.trace.loads import cycle_edges, cycles_through
from tracer.verify.trace.support import Support


class AuditRules:
    """Checks the rules of `--audit`. None of their violations stops the checker."""

    def __init__(self, state: State, start: RunStarted, cases: Counter[str]) -> None:
        self._state = state
        self._cases = cases
        self._start = start
        self._edge_updates = state.graph.edge_updates()
        self._remainder: Remainder | None = None
        """G - X as it was at some earlier moment of reverse delete."""
        self.contributions = ContributionRule(state, cases)

    def check_shaving(self) -> RuleError | None:
        """Return a violation if exact shaving is claimed, but H is not the shaving of G - X."""
        state, graph = self._state, self._state.graph
        if self._start.options.shaving != "exact" or state.afresh:
            return None
        self._cases["exact-shaving"] += 1
        expected = vertices_in_diamonds(
            graph.input_subgraph(v for v in state.costs if v not in state.x)
        )
        if wrong := [v for v in state.costs if (v in expected) != (v in graph)]:
            text = f"H and the shaving of G - X differ in {quote_list(wrong)}"
            return RuleError("exact-shaving", text, wrong)
        return None

    def check_support(self, support: Support) -> Iterator[RuleError]:
        """Yield the violations of `support-induced` and `support-size`."""
        ends = sorted(support.ends)
        # Algorithm 1, followed to the letter, takes any diamond, induced or not.
        if not (self._state.afresh and self._start.algorithm == "unweighted"):
            self._cases["support-induced"] += 1
            yield from self._check_induced(support, ends)
        self._cases["support-size"] += 1
        bound = size_bound(self._start.algorithm, len(self._state.graph.branch))
        edges = len(support.pieces)
        if support.event.support_type == 2:
            edges += 1  # A diamond in a necklace has an edge for each piece, and one of them twice.
        if not bound.allows(Exact(edges)):
            text = f"S comes from a diamond of more than {bound} edges"
            why = [
                f"S has {len(support.pieces)} pieces on {quote_list(ends)}. A diamond of the "
                "reduced graph needs an edge for each piece, and in a necklace one more."
            ]
            yield RuleError("support-size", text, ends, edges, int(float(bound)), details=why)

    def check_inequality(self, event: InequalityAdded, support: Support | None) -> RuleError | None:
        """Return any violation of `no-small-diamond`, and remember the inequality's pieces.

        `support` is None for a sparsity inequality.
        """
        if event.kind == "diamond":
            return None  # Algorithm 1 has no reverse delete, so Claim 5.7 does not apply.
        self.contributions.remember_pieces(event, support)
        if support is None:
            self._cases["no-small-diamond"] += 1
            if (diamond := self._find_small_diamond()) is not None:
                text = f"the reduced graph has a diamond of at most {SMALL_DIAMOND_EDGES} edges"
                among = quote_list(diamond, limit=SMALL_DIAMOND_EDGES)
                why = [
                    "Algorithm 3 then adds a blended inequality, and not a sparsity one. Such a "
                    "diamond need not consist of cycles of at most 5 edges: even a double edge on "
                    "a cycle of 8 edges is one."
                ]
                return RuleError("no-small-diamond", f"{text} among {among}", diamond, details=why)
        return None

    def check_decision(self, event: ReverseDelete) -> RuleError | None:
        """Return a violation if reverse delete keeps a vertex that X does not need now."""
        if not event.kept:
            return None
        self._cases["reverse-decision"] += 1
        state, v = self._state, event.vertex
        neighbours = state.graph.input[v]
        # G - X only grows, so a vertex that was needed at an earlier moment is needed still.
        if self._remainder is not None and self._remainder.would_create_diamond(neighbours):
            return None
        self._remainder = Remainder(
            state.graph.input_subgraph(state.costs.keys() - set(state.chosen))
        )
        if self._remainder.would_create_diamond(neighbours):
            return None
        text = f"{quote(v)} is kept, but at that moment the rest of X hits every diamond"
        return RuleError(
            "reverse-decision", text, [v], "kept", "not needed", details=[DECISION_RULE]
        )

    def _check_induced(self, support: Support, ends: list[Label]) -> Iterator[RuleError]:
        """Yield a violation for each two branch vertices of S between which S lacks an edge."""
        graph = self._state.graph
        for u in ends:
            for v in sorted(v for v in graph.branch[u].keys() & support.ends.keys() if u < v):
                in_support = sum(piece.edges for piece in support.pieces if piece.ends == (u, v))
                in_input = graph.input_edges(u, v)
                if in_support != in_input:
                    text = f"S leaves out an edge between its vertices {quote(u, v)}"
                    why = [
                        "S is an induced subgraph, so it has every input edge between two of its "
                        "vertices. Of parallel paths it takes these edges first, and four or more "
                        "of them are a support of type 3."
                    ]
                    yield RuleError(
                        "support-induced", text, (u, v), in_support, in_input, details=why
                    )

    def _find_small_diamond(self) -> list[Label] | None:
        """Return the vertices of a diamond of the reduced graph with at most 9 edges, or None.

        A diamond that was not there at the last search uses an edge that has changed since. A
        diamond is the union of the two of its cycles that pass through any one of its edges. Three
        parallel edges are not sought: the rule `sparsity-premise` has stopped the checker at those.
        """
        reduced = self._state.graph.branch
        for u, v in dict.fromkeys(next(self._edge_updates)):
            if v not in reduced.get(u, ()):
                continue
            earlier_cycles: list[set[Ends]] = []
            for cycle in cycles_through(reduced, (u, v), SMALL_DIAMOND_EDGES - 1):
                edges = cycle_edges(cycle)
                if any(reduced[a][b] > 1 for a, b in edges):
                    return sorted(cycle)  # The cycle and one parallel edge are a diamond.
                for other in earlier_cycles:
                    if len(edges | other) <= SMALL_DIAMOND_EDGES:
                        return sorted({w for edge in edges | other for w in edge})
                earlier_cycles.append(edges)
        return None
