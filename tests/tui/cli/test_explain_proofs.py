"""`diamonds explain` on the two proofs: the printed numbers add up, and a broken chain says so."""

import json
import re
from fractions import Fraction

import pytest

from tests.helpers.paper_gaps import undone_ties
from tests.helpers.traces import DATA, TRACES, dumped, from_edges, of_type, parsed, trace_of

FROZEN = DATA / "frozen"


def as_json(diamonds, trace, *args):
    return json.loads(diamonds("explain", trace, *args, "--json").out)


def words(outcome):
    return " ".join(outcome.out.split())


def total(items, field="value"):
    return sum(Fraction(item[field]) for item in items)


def test_the_worst_inequality_meets_every_cap(diamonds):
    trace = TRACES / "worst-blended.jsonl"
    found = as_json(diamonds, trace, "--inequality", 1)
    assert [(c["case"], c["value"], c["cap"]) for c in found["contributions"]] == [
        ("b", "1", "1")
    ] * 9
    assert [step["value"] for step in found["count"]] == ["9"] * 3
    assert (found["lhs"], found["tight"]) == ("9", True)
    assert not as_json(diamonds, trace, "--inequality", 2)["tight"]
    assert words(diamonds("explain", trace, "--inequality", 1)).count("cap met") == 9
    assert "the analysis is tight" in words(diamonds("explain", trace, "--proof"))


def test_a_sparsity_inequality_has_loads_and_caps_only_for_its_pieces(diamonds):
    found = as_json(diamonds, TRACES / "sparsity-collision.jsonl", "--inequality", 1)
    assert total(found["contributions"]) == Fraction(found["lhs"])
    for each in found["contributions"]:
        if each["source"] == "piece":
            assert each["value"] == each["cap"]
        else:
            assert "cap" not in each
            assert Fraction(each["value"]) == Fraction(each["load"]) - Fraction(6, 5)
    assert [Fraction(step["value"]) for step in found["count"]] == [72, 8 * Fraction(found["rhs"])]


@pytest.mark.parametrize("name", ["mcgee", "mcgee-log", "mcgee-unweighted", "sparsity-collision"])
def test_the_terms_of_a_run_add_up(diamonds, name):
    trace = TRACES / f"{name}.jsonl"
    found, finish = as_json(diamonds, trace, "--proof"), parsed(trace.read_bytes())[-1]
    for side, stated in (("lhs", "cost"), ("rhs", "lower_bound")):
        products = (Fraction(term["y"]) * Fraction(term[side]) for term in found["terms"])
        assert sum(products) == Fraction(finish[stated]) == Fraction(found[stated])
    assert all(total(v["payments"], "paid") == Fraction(v["cost"]) for v in found["answer"])
    assert (found["holds"], found["verdict"], found["improvement"]) == (True, "verified", None)


def test_a_long_run_is_summarised_and_still_adds_up(diamonds):
    costs = {f"{v}{i}": i + 1 for i in range(60) for v in "uv"}
    trace = trace_of(from_edges(" ".join(f"u{i}-v{i} " * 3 for i in range(60)), **costs))
    short = diamonds("explain", "-", "--proof", stdin=trace).out
    paid = re.findall(r"^  (?:\d+ +blended|rest) .* (\d+) +\d+$", short, re.MULTILINE)
    assert len(paid) < 20
    assert sum(map(int, paid)) == sum(range(61))
    assert max(map(len, short.splitlines())) <= 80
    assert diamonds("explain", "-", "--proof", "--all", stdin=trace).out.count(" blended  ") == 60


@pytest.mark.parametrize(
    "trace",
    [TRACES / "improved.jsonl", FROZEN / "v1" / "improved.jsonl", FROZEN / "v2" / "tree.jsonl"],
)
def test_an_improved_bound_adds_up(diamonds, trace):
    found, finish = as_json(diamonds, trace, "--proof"), parsed(trace.read_bytes())[-1]
    assert Fraction(found["cost"]) > Fraction(found["improvement"]["cost"])
    proof = found["improvement"]["proof"]
    exact = total(proof["inequalities"]) + total(proof["cuts"])
    exact += total(proof["parts"], "lower_bound")
    assert exact == Fraction(proof["sum"])
    assert -(-exact // 1) == Fraction(finish["lower_bound"])
    for part in proof["parts"]:
        for leaf in part["leaves"]:
            assert total(leaf["cuts"]) + total(leaf["nodes"]) == Fraction(leaf["sum"])
    assert "optimal, proved" in words(diamonds("explain", trace, "--proof"))


def test_a_part_and_a_leaf(diamonds):
    trace = TRACES / "improved.jsonl"
    tree = as_json(diamonds, trace, "--part", 1)["tree"]
    assert tree == [{"branch": "9"}, {"leaf": 1}, {"branch": "0"}, {"leaf": 2}, {"leaf": 3}]
    assert "0 out 15 leaf 3: 29/2 from 6 cuts, rounded up" in words(
        diamonds("explain", trace, "--part", 1)
    )
    leaf = as_json(diamonds, trace, "--leaf", 2)
    assert leaf["decisions"] == [
        {"node": "9", "in_answer": False},
        {"node": "0", "in_answer": True},
    ]
    assert {n["node"]: n["value"] for n in leaf["nodes"] if n["value"] != "0"} == {
        "0": "3",
        "2": "-2",
    }
    assert "cuts 29/2 rounded up, since every cost in the part is a multiple of 1 15" in words(
        diamonds("explain", trace, "--leaf", 3)
    )


def edited(name, kind, **fields):
    """Return an example trace with these fields changed in its first event of a kind."""
    events = parsed((TRACES / f"{name}.jsonl").read_bytes())
    of_type(events, kind)[0].update(fields)
    return dumped(events)


@pytest.mark.parametrize(
    ("trace", "sign"),
    [
        ((TRACES / "faulty-wrong-load.jsonl").read_bytes(), "breaks the rule inequality"),
        (edited("k4", "y_raised", y="1000"), "Paid more than the cost"),
        (edited("k4", "y_raised", y="1/1000"), "without having paid in full"),
        (edited("k4", "y_raised", y="-1"), "A y is negative"),
        (edited("k4", "inequality_added", rhs="1/100"), "ABOVE its bound"),
        (edited("k4", "run_finished", cost="0"), "states another answer"),
        (edited("improved", "leaf_closed", lower_bound="17"), "does NOT give its bound"),
        (edited("improved", "bound_improved", lower_bound="16"), "but the trace CLAIMS 16"),
        (dumped(parsed((TRACES / "collision.jsonl").read_bytes())[:18]), "The run is unfinished"),
    ],
)
def test_a_broken_chain_is_not_called_a_proof(diamonds, trace, sign):
    text = words(diamonds("explain", "-", "--proof", stdin=trace))
    assert sign in text
    assert not re.search("Why the answer|Why no answer costs|, proved|has verified", text)
    assert not json.loads(diamonds("explain", "-", "--proof", "--json", stdin=trace).out)["holds"]


def test_a_gap_of_the_paper_shows_as_a_cap_that_is_exceeded(diamonds):
    text = words(diamonds("explain", "-", "--inequality", 1, stdin=undone_ties(8).trace))
    assert all(sign in text for sign in ("ABOVE its cap", "FAILS", "assumes that a tie lasts"))
