"""`diamonds export` of certificates and of proofs. The rest is tested in tests/tracer/render."""

import json
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest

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


@pytest.mark.parametrize("to", ["svg", "dot"])
@pytest.mark.parametrize(
    ("name", "options", "caption"),
    [
        ("worst-blended", ["--inequality", 1], "with the answer on it: left side 9, right side 1"),
        ("improved", ["--part", 1], "Part 1 at event 32"),
        ("improved", ["--leaf", 2], "Part 1, leaf 2: 3 cuts, bound 16"),
        ("improved", ["--leaf", 2, "--cut", 3], "cut 3 (clique), right side 2, y = 3"),
        ("improved", ["--view", "support", "--at", 36], "cut 3 (clique), right side 2, y = 1"),
    ],
)
def test_pictures_of_the_proofs(diamonds, to, name, options, caption):
    status, out, _ = diamonds("export", TRACES / f"{name}.jsonl", "--to", to, *options)
    assert (status, caption in out) == (0, True)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--to", "csv", "--leaf", 1], "only with --to svg"),
        (["--to", "svg", "--inequality", 1, "--leaf", 1], "different pictures"),
        (["--to", "svg", "--inequality", 5], "the trace has 4 inequalities"),
        (["--to", "svg", "--cut", 1], "only with --leaf"),
        (["--to", "svg", "--leaf", 2, "--cut", 4], "leaf 2 does not use cut 4"),
    ],
)
def test_pictures_that_do_not_exist(diamonds, options, message):
    status, _, err = diamonds("export", TRACES / "improved.jsonl", *options)
    assert (status, message in err) == (2, True)
