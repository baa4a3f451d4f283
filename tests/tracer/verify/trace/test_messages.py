"""The first violation that each planted bug causes leads its author to the bug."""

import re
from fractions import Fraction

import pytest

from tests.helpers.outside import BUGS, log_of
from tests.helpers.outside.witnesses import WITNESSES
from tests.helpers.traces import checked, of_type, parsed
from tracer.verify.rules import AUDIT_RULES

TELLTALES = {
    "shaving-misses-diamonds": "These three paths form a diamond",
    "bonds-only-simple": "two neighbours and at most two edges to each",
    "search-stops-at-8-edges": "a diamond of at most 9 edges",
    "support-necklace-as-diamond": "That is type 2, a necklace",
    "top-ignores-L": "keeps its top handle even in a tie",
    "ties-never-seen": "is inside a tied handle",
    "blended-without-cut-vertices": "is a cut vertex of the double piece",
    "density-5-4": "if 5/4 were subtracted in place of 6/5",
    "load-counts-neighbours": "if the degree counted two parallel edges, or twins, as one edge",
    "load-of-2-cycle": "if a 2-cycle took 2/5 in place of 4/5",
    "load-of-3-cycle": "if a 3-cycle took 1/5 in place of 3/5",
    "load-of-4-cycle": "if a 4-cycle took 1/10 in place of 1/5",
    "load-of-5-cycle": "if a 5-cycle took 1/5 in place of 1/10",
    "rhs-without-2-cycles": "0 in place of 4/5 for each 2-cycle",
    "rhs-of-3-cycle": "2/5 in place of 3/5 for each 3-cycle",
    "rhs-of-4-cycle": "1/5 in place of 2/5 for each 4-cycle",
    "rhs-of-5-cycle": "1/10 in place of 1/5 for each 5-cycle",
    "rhs-counts-pairs": "57 edges in place of 58",
    "sparsity-cut-vertex": "Such a vertex has 2 in a sparsity inequality",
    "sparsity-collision-speed": "= (2 - 1) / (2 - 0) = 1/2",
    "raise-uses-costs": "cost 4 - 1 x 1 in iteration 1 = 3",
    "zero-costs-wait": "Every vertex of cost 0 joins X in the first iteration",
    "list-cleared": "so it stays in L",
    "insertion-bottom-first": "in the top and then",
    "bound-of-last-iteration": "the sum is 1 x 2 + 1 x 2",
    "unweighted-takes-one-end": "all ends of pieces",
}
"""For some bugs of each step, the words of the message that give the bug away."""


def first_violation(bug):
    edges, costs, rule = WITNESSES[bug]
    log = log_of(edges, costs, bug=bug, max_iterations=25)
    return checked(log, audit=rule in AUDIT_RULES).violations[0]


@pytest.mark.parametrize("bug", BUGS)
def test_the_correct_program_is_verified_on_the_witness(bug):
    edges, costs, _ = WITNESSES[bug]
    log = log_of(edges, costs, algorithm=BUGS[bug].algorithms[0])
    assert checked(log, audit=True).verdict == "verified"


@pytest.mark.parametrize("bug", BUGS)
def test_the_first_message_explains_the_step_and_cites_the_paper(bug):
    found = first_violation(bug)
    assert found.rule == WITNESSES[bug].rule
    assert re.match(r"(Section|Lemma|Algorithm)s? \d", found.source)
    assert found.headline.endswith(f" ({found.source})")
    assert found.details
    assert f"{found.message}." == " ".join([f"{found.headline}.", *found.details])
    assert len(found.message) < 1000


@pytest.mark.parametrize("bug", TELLTALES)
def test_the_message_gives_the_bug_away(bug):
    assert TELLTALES[bug] in first_violation(bug).message


def test_floats_in_a_trace_are_recognised():
    edges, costs, _ = WITNESSES["density-5-4"]
    found = checked(log_of(edges, costs, floats=True)).violations[0]
    assert 0 < abs(found.difference) < Fraction(1, 10**12)
    assert "diamonds import" in found.message


def after_a_triple(edges):
    """Return a run up to its second support. L then has the triple (t, b) between v and w.

    The cheap vertex z has joined X, so that p and q are two more paths between v and w.
    """
    pairs = f"vt tw vb bw vz zw zp zq vp pw vq qw {edges}".split()
    costs = {"v": 9, "w": 9, "z": 1, "t": 2, "b": 3, "p": 5, "q": 5}
    events = parsed(log_of(map(tuple, pairs), costs))[:3]
    via = [("vw", 0, "tb"), ("vz", 1, ""), ("zw", 1, "")]
    inequality = {"iteration": 1, "kind": "blended", "rhs": "1", "base": None}
    triple = {"ends": ["v", "w"], "top": "t", "bottom": "b"}
    return [
        *events,
        {"type": "reduction_applied", "kind": "afresh", "vertices": list("vwzpq")},
        support(2, *via),
        {"type": "inequality_added", **inequality, "coefficients": dict.fromkeys("vwztb", "1")},
        {"type": "y_raised", "y": "1", "stopped_by": "tight"},
        {"type": "list_updated", "pass_number": 1, "added": [triple], "removed": []},
        {"type": "vertex_tight", "vertex": "z"},
        {"type": "reduction_applied", "kind": "afresh", "vertices": list("vw")},
    ]


def support(support_type, *pieces):
    named = [{"ends": list(ends), "edges": k, "via": list(via)} for ends, k, via in pieces]
    fields = {"support_type": support_type, "pieces": named, "modified": False}
    return {"type": "support_chosen", **fields}


def between_v_and_w(support_type, pieces):
    """Return a support whose pieces are words, with a letter for each bond and - for each edge."""
    parts = [("vw", word.count("-"), word.replace("-", "")) for word in pieces.split()]
    return support(support_type, *parts)


@pytest.mark.parametrize(
    ("edges", "chosen", "condition", "modified"),
    [
        ("", (1, "b p q"), "(C2) fails, since S has the bottom handle", (1, "t p q")),
        ("", (2, "pq b"), "(C2) fails, since S has the bottom handle", (2, "pq t")),
        ("", (2, "tp b"), "(C4) fails, since S has the two handles in different", (1, "t b p")),
        ("", (2, "tp q"), "(C4) fails, since S pairs the top handle", (1, "t b p")),
        ("", (2, "bp q"), "(C4) fails, since S pairs the bottom handle", (1, "t b p")),
        ("vw vw", (2, "b- -"), "(C4) fails, since S pairs the bottom handle", (1, "- - t")),
    ],
)
def test_an_inconsistency_names_the_triple_the_condition_and_the_papers_support(
    edges, chosen, condition, modified
):
    start = after_a_triple(edges)
    (found,) = checked([*start, between_v_and_w(*chosen)]).violations
    assert found.rule == "consistency"
    assert "the triple (top 't', bottom 'b', between 'v' and 'w')" in found.headline
    assert condition in found.headline
    support_type, words = modified
    ways = ["1 input edge" if w == "-" else bonds_through(w) for w in words.split()]
    pieces = "; ".join(f"'v' to 'w' by {way}" for way in ways)
    assert found.message.endswith(f"takes this support of type {support_type}: {pieces}")
    assert not checked([*start, between_v_and_w(*modified)]).violations


def bonds_through(vertices):
    return " and ".join(f"the bond through '{v}'" for v in vertices)


@pytest.mark.parametrize(
    ("free_vertex", "y", "stopped_by", "allowed"),
    [
        ("u", "0", "tight", True),
        ("u", "0", "both", False),
        ("u", "1", "tight", False),
        ("x", "0", "tight", True),
        ("x", "0", "collision", False),
        ("x", "1", "collision", True),
        ("x", "1", "both", True),
        ("x", "1", "tight", False),
    ],
)
def test_what_stops_y_when_a_vertex_costs_nothing(free_vertex, y, stopped_by, allowed):
    """The table in docs/trace-format.md. The vertex u is in the support, and x is outside it."""
    edges = map(tuple, "ua av ub bv vc cw vd dw uw wx".split())
    costs = dict.fromkeys("uvwx", 9) | {"a": 2, "b": 3, "c": 2, "d": 3, free_vertex: 0}
    events = parsed(log_of(edges, costs))
    raised = of_type(events, "y_raised")[0]
    raised.update(y=y, stopped_by=stopped_by)
    assert (not checked(events[: raised["seq"] + 1]).violations) == allowed
