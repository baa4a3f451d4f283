"""Any inequality on a few vertices, proved by trying every hitting set."""

from tracer.state.graph import Neighbours
from tracer.state.ledger import ZERO
from tracer.verify.lemmas.enumeration import MOST_ENUMERATED, cheapest_hitting_set
from tracer.verify.lemmas.lemma import Conclusion, Context, PremiseError


def local_lemma(graph: Neighbours, context: Context) -> Conclusion:
    """Prove a x >= b, where a has the claimed coefficients that are positive.

    b is the cost of the cheapest hitting set at the costs a.
    """
    if len(graph) > MOST_ENUMERATED:
        text = f"a local cut has {len(graph):,} nodes, and may have {MOST_ENUMERATED}"
        raise PremiseError(text, graph)
    costs = {v: max(context.claimed.coefficients.get(v, ZERO), ZERO) for v in graph}
    least, left = cheapest_hitting_set(graph, costs)
    return Conclusion(costs, least, attained_by=[v for v in graph if v not in left])
