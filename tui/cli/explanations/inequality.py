"""Explains one inequality: where each coefficient comes from, and its ratio.

The ratio is the left-hand side at the chosen set X, over the right-hand side.
"""

from tracer.log import text
from tracer.log.numbers import brief, decimal
from tracer.replay.queries.inequality import InequalityBreakdown
from tui.cli.explanations.tables import paragraph, truncated_listing


def as_lines(anatomy: InequalityBreakdown, max_rows: int | None) -> list[str]:
    """Return the explanation as text. The vertices of X come first in its table."""
    event = anatomy.event
    y = "y is not raised yet" if anatomy.y is None else f"y = {brief(anatomy.y)}"
    introduction = paragraph(
        f"Inequality {event.iteration} is a {event.kind} inequality, added at seq {anatomy.seq}, "
        f"and {y}. Its right-hand side is {brief(event.rhs)}: {anatomy.rhs_origin}."
    )
    terms = sorted(anatomy.terms, key=lambda term: term.vertex not in anatomy.answer)
    rows = (
        (
            text.label(term.vertex),
            brief(term.coefficient),
            "yes" if term.vertex in anatomy.answer else "",
            term.origin,
        )
        for term in terms
    )
    columns = "vertex", "coefficient", "in X", "what it is"
    return [
        *introduction,
        *truncated_listing(columns, rows, len(terms), max_rows),
        "",
        *paragraph(_ratio_sentence(anatomy, max_rows)),
    ]


def _ratio_sentence(anatomy: InequalityBreakdown, max_terms: int | None) -> str:
    ratio = anatomy.ratio
    if ratio is None:
        return "It has no ratio, since its right-hand side is not positive."
    counted = anatomy.counted
    terms = [
        f"{brief(term.coefficient)} for {text.label(term.vertex)}" for term in counted[:max_terms]
    ]
    if len(terms) < len(counted):
        terms.append("...")
    total = " + ".join(terms) or "0"
    value = brief(ratio)
    if ratio.denominator > 1:
        value += f" ({decimal(ratio)})"
    when = "after reverse delete" if anatomy.final else "so far"
    relation = "within" if anatomy.bound.allows(ratio) else "ABOVE"
    return (
        f"The ratio at X {when} is ({total}) / ({brief(anatomy.event.rhs)}) = {value}, "
        f"which is {relation} its bound {anatomy.bound}."
    )


def as_json(anatomy: InequalityBreakdown) -> dict[str, object]:
    """Return the explanation as JSON fields."""
    ratio = anatomy.ratio
    return {
        "iteration": anatomy.event.iteration,
        "seq": anatomy.seq,
        "kind": anatomy.event.kind,
        "rhs": str(anatomy.event.rhs),
        "rhs_origin": anatomy.rhs_origin,
        "y": None if anatomy.y is None else str(anatomy.y),
        "terms": [
            {
                "vertex": term.vertex,
                "coefficient": str(term.coefficient),
                "origin": term.origin,
                "in_x": term.vertex in anatomy.answer,
            }
            for term in anatomy.terms
        ],
        "lhs": str(anatomy.total),
        "ratio": None if ratio is None else str(ratio),
        "bound": str(anatomy.bound),
        "within_bound": ratio is not None and anatomy.bound.allows(ratio),
        "final": anatomy.final,
    }
