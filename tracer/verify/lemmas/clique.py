"""The clique inequality, which is not in the paper."""

from core.events import Exact
from tracer.state.graph import Neighbours
from tracer.verify.lemmas.lemma import ONE, Conclusion, Context, PremiseError
from tracer.verify.rules import quote_list


def clique_lemma(graph: Neighbours, _: Context) -> Conclusion:
    """Prove x(U) >= |U| - 3 for a clique U: any four of its vertices hold a diamond."""
    if apart := [v for v, near in graph.items() if len(near) < len(graph) - 1]:
        raise PremiseError(f"the vertices are not a clique: see {quote_list(apart)}", apart)
    return Conclusion(dict.fromkeys(graph, ONE), Exact(len(graph) - 3))
