"""All lemmas by name, and how one is applied to a minor of the graph.

A minor is made by deleting vertices and edges, and by contracting disjoint connected sets to nodes.
A minor of a forest of cacti is one too. So the nodes that a hitting set meets are a hitting set of
the minor, and satisfy whatever a lemma proves there. A hitting set that meets a contracted set has
at least one of its vertices, so the inequality holds in the graph if each vertex gets the
coefficient of its node, provided that this is not negative.
"""

from tracer.state.graph import Neighbours
from tracer.state.minors import NoMinorError, minor
from tracer.verify.lemmas.clique import clique_lemma
from tracer.verify.lemmas.diamond import diamond_lemma
from tracer.verify.lemmas.lemma import Conclusion, Context, Hint, Inequality, Lemma, PremiseError
from tracer.verify.lemmas.local import local_lemma
from tracer.verify.lemmas.sparsity import density_lemma, sparsity_lemma
from tracer.verify.lemmas.toll import toll_lemma
from tracer.verify.rules import quote

LEMMAS: dict[str, Lemma] = {
    "diamond": diamond_lemma,
    "clique": clique_lemma,
    "sparsity": sparsity_lemma,
    "density": density_lemma,
    "local": local_lemma,
    "toll": toll_lemma,
}
"""A cut in a trace is proved by the lemma that has the name of its kind."""

HINT_LEMMAS = tuple(name for name in LEMMAS if name != "density")
"""The lemmas that a certificate may name. It uses sparsity for density, which is a special case."""


def apply_lemma(graph: Neighbours, claimed: Inequality, hint: Hint) -> Conclusion:
    """Return what the hint's lemma proves for the graph, or raise PremiseError."""
    if hint.bonds and (hint.merged or hint.dropped):
        raise PremiseError("a hint has bonds or a minor, and not both")
    vertices = hint.vertices
    if vertices is None:
        internal = {v for bond in hint.bonds for path in bond for v in path[1:-1]}
        vertices = [v for v in claimed.coefficients if v not in internal]
    try:
        contracted, node_of = minor(graph, vertices, hint.merged, hint.dropped)
    except NoMinorError as error:
        raise PremiseError(str(error), vertices) from None
    proved = LEMMAS[hint.lemma](contracted, Context(hint, claimed, graph))
    if not hint.merged:
        return proved
    lifted = {v: proved.coefficients[node] for v, node in node_of.items() if v != node}
    for v, coefficient in lifted.items():
        if coefficient < 0:
            raise PremiseError(f"{quote(v)} is merged, but has a negative coefficient", [v])
    return proved._replace(coefficients={**proved.coefficients, **lifted})
