"""The JSON of `explain --inequality`: its coefficients, and the count that bounds its ratio.

The ratio is the left-hand side at the chosen set X, over the right-hand side.
"""

from tracer.replay.figures import is_within
from tracer.replay.queries.count import Contribution, Count


def as_json(counted: Count, *, finished: bool) -> dict[str, object]:
    """Return the explanation as JSON fields, for a trace that is `finished` or not."""
    inequality = counted.inequality
    ratio = inequality.ratio
    return {
        "iteration": inequality.event.iteration,
        "seq": inequality.seq,
        "kind": inequality.event.kind,
        "rhs": str(inequality.event.rhs),
        "rhs_origin": inequality.rhs_origin(),
        "y": None if inequality.y is None else str(inequality.y),
        "terms": [
            {
                "vertex": v,
                "coefficient": str(inequality.coefficient(v)),
                "origin": inequality.origin(v),
                "in_x": v in inequality.answer,
            }
            for v in inequality.vertices
        ],
        "lhs": str(inequality.left_side),
        "ratio": None if ratio is None else str(ratio),
        "bound": str(inequality.bound),
        "within_bound": ratio is not None and is_within(ratio, inequality.bound),
        "final": finished,
        "support_type": inequality.support and inequality.support.support_type,
        "pieces": None if inequality.missing_reduction else counted.piece_count,
        "piece_bound": None if inequality.is_sparsity else str(counted.piece_bound),
        "contributions": [_contribution(counted, each) for each in counted.contributions],
        "count": [
            {"step": step.name, "value": str(step.value), "holds": step.holds}
            for step in counted.steps
        ],
        "holds": counted.holds,
        "tight": counted.is_tight,
        "warning": inequality.missing_reduction,
    }


def _contribution(counted: Count, each: Contribution) -> dict[str, object]:
    fields: dict[str, object] = {"source": each.source}
    if each.piece is not None:
        fields |= {"ends": each.piece.ends, "double": bool(each.piece.cycles), "case": each.case}
    elif each.source == "branch" and counted.inequality.is_sparsity:
        fields["load"] = str(counted.inequality.reduced_graph.load(each.vertices[0]))
    fields |= {"vertices": each.vertices, "value": str(each.value)}
    if each.cap is not None:
        fields["cap"] = str(each.cap)
    return fields
