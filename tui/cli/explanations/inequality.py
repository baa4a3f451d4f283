"""Where an inequality comes from, and its ratio."""

from tracer.log import text
from tracer.log.numbers import brief, decimal
from tracer.replay.queries.inequality import Anatomy
from tui.cli.explanations.tables import listing, paragraph


def as_lines(anatomy: Anatomy, most: int | None) -> list[str]:
    event, counted, ratio = anatomy.event, anatomy.counted, anatomy.ratio
    y = "y is not raised yet" if anatomy.y is None else f"y = {brief(anatomy.y)}"
    lines = paragraph(
        f"Inequality {event.iteration} is a {event.kind} inequality, "
        f"added at seq {anatomy.seq}, and "
        f"{y}. Its right-hand side is {brief(event.rhs)}: {anatomy.rhs_origin}."
    )
    ranked = sorted(anatomy.terms, key=lambda term: term.vertex not in anatomy.answer)
    rows = (
        (
            text.label(term.vertex),
            brief(term.coefficient),
            "yes" * (term.vertex in anatomy.answer),
            term.origin,
        )
        for term in ranked
    )
    lines += listing(("vertex", "coefficient", "in X", "what it is"), rows, len(ranked), most)
    if ratio is None:
        return [*lines, "", "It has no ratio, since its right-hand side is not positive."]
    terms = [f"{brief(term.coefficient)} for {text.label(term.vertex)}" for term in counted[:most]]
    total = " + ".join(terms + ["..."] * (len(terms) < len(counted))) or "0"
    holds = "within" if anatomy.bound.allows(ratio) else "ABOVE"
    return [
        *lines,
        "",
        *paragraph(
            f"The ratio at X {'as reverse delete leaves it' if anatomy.final else 'so far'} "
            f"is ({total}) / "
            f"{brief(event.rhs)} = "
            f"{brief(ratio)}{f' ({decimal(ratio)})' * (ratio.denominator > 1)}, "
            f"which is {holds} its bound {anatomy.bound}."
        ),
    ]


def as_json(anatomy: Anatomy) -> dict[str, object]:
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
