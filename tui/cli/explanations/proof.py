"""The JSON of `explain --proof`, `--part`, `--leaf` and `--cut`. It lists every term."""

from collections.abc import Mapping, Sequence

from core.events import Branched, CutAdded, Exact, Label
from tracer.log.numbers import exact_text
from tracer.replay.index.proofs import IndexedPart, IndexedProof
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.higher_bound import BoundSum, LeafSum, Term, costs_of_nodes
from tracer.replay.queries.tolls import TollCut, toll_cut_at
from tracer.replay.queries.trees import Tree
from tracer.replay.queries.vertex import instalments_of
from tracer.replay.replay import Replay
from tracer.verify.report import Report

Fields = dict[str, object]


def as_json(replay: Replay, report: Report) -> Fields:
    """Return the paper's argument for a run, and the proof of its improved bound."""
    run = Guarantee(replay)
    return {
        "algorithm": run.start.algorithm,
        "final": run.final,
        "verdict": report.verdict,
        "holds": run.adds_up and not report.violations,
        "cost": str(run.cost),
        "paid": str(run.paid),
        "lower_bound": str(run.lower_bound),
        "worst_ratio": None if run.worst is None else str(run.worst_ratio),
        "worst_iteration": None if run.worst is None else run.worst.iteration,
        "bound": str(run.bound),
        "terms": [
            {
                "iteration": term.iteration,
                "seq": term.seq,
                "kind": term.event.kind,
                "y": str(term.y),
                "lhs": str(term.left_side),
                "rhs": str(term.event.rhs),
                "ratio": _optional(term.ratio),
                "bound": str(term.bound),
            }
            for term in run.terms
        ],
        "answer": [_payments(replay, v) for v in run.answer],
        "improvement": _improvement(replay),
    }


def _optional(number: Exact | None) -> str | None:
    return None if number is None else str(number)


def _by_vertex(numbers: Mapping[Label, Exact]) -> dict[Label, str]:
    return {v: str(number) for v, number in numbers.items()}


def _payments(replay: Replay, v: Label) -> Fields:
    payments = [
        {"kind": kind, "first": first, "last": last, "coefficient": str(a), "paid": str(paid)}
        for kind, first, last, a, paid in instalments_of(replay, v)
    ]
    return {"vertex": v, "cost": str(replay.history.state.costs[v]), "payments": payments}


def _improvement(replay: Replay) -> Fields | None:
    if replay.history.improvement_start >= len(replay):
        return None
    last, proof = replay.state_at(-1), replay.history.proofs.best
    return {
        "hitting_set": last.hitting_set,
        "cost": exact_text(last.cost),
        "lower_bound": exact_text(last.lower_bound),
        "proof": None if proof is None else _bound(replay, BoundSum(replay, proof)),
    }


def _bound(replay: Replay, bound: BoundSum) -> Fields:
    proof = bound.proof
    cuts = _cuts(replay, proof.cut_times, proof.content.cuts)
    return {
        "inequalities": [{"iteration": term.number} | _term(term) for term in bound.reused],
        "cuts": [cut | _term(term) for cut, term in zip(cuts, bound.cuts, strict=True)],
        "upper": _by_vertex(bound.upper),
        "parts": [part_json(replay, proof, part) for part in proof.parts],
        "sum": str(bound.total),
        "lower_bound": _optional(bound.claimed),
        "adds_up": bound.adds_up,
    }


def _term(term: Term) -> Fields:
    return {"y": str(term.y), "rhs": str(term.rhs), "value": str(term.value)}


def _cuts(replay: Replay, times: Sequence[int], cuts: Sequence[CutAdded]) -> list[Fields]:
    numbered = enumerate(zip(times, cuts, strict=True), 1)
    return [_cut(replay, number, *each) for number, each in numbered]


def _cut(replay: Replay, number: int, seq: int, cut: CutAdded) -> Fields:
    coefficients = _by_vertex(cut.coefficients)
    fields: Fields = {
        "cut": number,
        "seq": seq,
        "kind": cut.kind,
        "coefficients": coefficients,
        "rhs": str(cut.rhs),
    }
    if cut.kind == "toll" and (tolls := toll_cut_at(replay, seq)) is not None:
        fields |= toll_json(tolls)
    return fields


def toll_json(tolls: TollCut) -> Fields:
    """Return what a toll cut is derived from, in the trace's own numbers, and one of its cycles."""
    example = None
    if (cycle := tolls.example) is not None:
        example = {
            "nodes": cycle.nodes,
            "toll": str(cycle.toll),
            "least_level": str(cycle.least_level),
            "holds": not cycle.is_violated,
        }
    return {
        "levels": _by_vertex(tolls.cut.levels),
        "edges": [
            {
                "ends": edge[:2],
                "copies": edge.copies,
                "toll": str(edge.toll),
                "weight": str(edge.weight),
            }
            for edge in tolls.edges()
        ],
        "total_weight": str(tolls.totals.weight),
        "total_level": str(tolls.totals.level),
        "cycle": example,
    }


def cut_json(replay: Replay, leaf: LeafSum, seq: int) -> Fields:
    """Return the cut that is stated at `seq`, with the dual value that this leaf gives it."""
    term = next(term for term in leaf.terms if term.seq == seq)
    cut = _cut(replay, term.number, seq, leaf.cut(term.number))
    return {"part": leaf.part.number, "leaf": leaf.number} | cut | _term(term)


def part_json(replay: Replay, proof: IndexedProof, part: IndexedPart) -> Fields:
    """Return a part: its nodes, its cuts, its tree in preorder, and the sum of each leaf."""
    costs = costs_of_nodes(replay, proof, part)
    leaves = range(1, len(part.leaf_times) + 1)
    numbers = iter(leaves)
    return {
        "part": part.number,
        "seq": part.opened_at,
        "lower_bound": _optional(Tree(part).bound),
        "nodes": [
            {"node": node[0], "vertices": node, "cost": str(costs[node[0]])}
            for node in part.content.opened.nodes
            if node
        ],
        "cuts": _cuts(replay, part.cut_times, part.content.cuts),
        "tree": [
            {"branch": step.vertex} if isinstance(step, Branched) else {"leaf": next(numbers)}
            for step in part.content.tree
        ],
        "leaves": [_leaf(LeafSum(replay, proof, part, number)) for number in leaves],
    }


def leaf_json(replay: Replay, leaf: LeafSum) -> Fields:
    """Return a leaf by itself, so with the coefficients of its cuts, and every node that pays."""
    cuts = [
        _cut(replay, term.number, term.seq, leaf.cut(term.number)) | _term(term)
        for term in leaf.terms
    ]
    return {"part": leaf.part.number} | _leaf(leaf, every_node=True) | {"cuts": cuts}


def _leaf(leaf: LeafSum, *, every_node: bool = False) -> Fields:
    return {
        "leaf": leaf.number,
        "seq": leaf.seq,
        "decisions": [{"node": v, "in_answer": inside} for v, inside in leaf.decisions.items()],
        "cuts": [{"cut": term.number} | _term(term) for term in leaf.terms],
        "nodes": [
            {
                "node": share.node,
                "in_answer": share.in_answer,
                "cost": str(share.cost),
                "paid": str(share.paid),
                "value": str(share.value),
            }
            for share in leaf.shares
            if every_node or share.value
        ],
        "sum": str(leaf.total),
        "unit": str(leaf.unit),
        "lower_bound": str(leaf.claimed),
        "adds_up": leaf.adds_up,
    }
