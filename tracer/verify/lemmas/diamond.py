"""The diamond inequality, from Section 2 of the paper."""

from tracer.state.blocks import vertices_in_diamonds
from tracer.state.graph import Neighbours
from tracer.verify.lemmas.lemma import ONE, Conclusion, Context, PremiseError
from tracer.verify.rules import quote_list


def diamond_lemma(graph: Neighbours, _: Context) -> Conclusion:
    """Prove x(U) >= 1 for a set U that holds a diamond. That is what a hitting set is."""
    if not vertices_in_diamonds(graph):
        raise PremiseError(f"there is no diamond among {quote_list(list(graph))}", graph)
    return Conclusion(dict.fromkeys(graph, ONE), ONE)
