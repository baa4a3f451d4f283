"""`diamonds export` of certificates. The other formats are tested in tests/tracer/render."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

from tests.helpers.traces import TRACES, dumped, load, parsed


def test_a_certificate_proves_the_bound_by_itself(diamonds):
    trace = TRACES / "sparsity-collision.jsonl"
    assert diamonds("export", trace, "--to", "certificate", "-o", "proof.json").status == 0
    certificate, finish = json.loads(Path("proof.json").read_text()), parsed(trace.read_bytes())[-1]
    paid, bound = Counter(), 0
    for inequality in certificate["inequalities"]:
        bound += Fraction(inequality["rhs"]) * Fraction(inequality["y"])
        paid.update(
            {
                v: Fraction(a) * Fraction(inequality["y"])
                for v, a in inequality["coefficients"].items()
            }
        )
    instance = load("sparsity-collision")
    costs = dict(zip(instance.labels, instance.costs, strict=True))
    assert bound == Fraction(finish["lower_bound"])
    assert sorted(certificate["hitting_set"]) == sorted(finish["hitting_set"])
    assert all(paid[v] <= costs[v] for v in costs)
    assert all(paid[v] == costs[v] for v in certificate["hitting_set"])


def test_there_is_no_certificate_for_a_trace_that_does_not_verify(diamonds):
    events = parsed((TRACES / "k4.jsonl").read_bytes())
    for trace, status in ((events[:-1], 3), ([*events[:-1], events[-1] | {"cost": "1"}], 1)):
        outcome = diamonds(
            "export", "-", "--to", "certificate", "-o", "c.json", stdin=dumped(trace)
        )
        assert (outcome.status, Path("c.json").exists()) == (status, False)
