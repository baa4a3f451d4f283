"""What `check`, `diff` and `explain` tell the author of a faulty program."""

import json
from pathlib import Path

import pytest

from tests.helpers.outside import log_of
from tests.helpers.outside.witnesses import WITNESSES
from tests.helpers.traces import TRACES, dumped, parsed


def write_runs(bug):
    """Write the correct run and the faulty one on the bug's witness."""
    edges, costs, _ = WITNESSES[bug]
    Path("right.jsonl").write_bytes(log_of(edges, costs))
    Path("wrong.jsonl").write_bytes(log_of(edges, costs, bug=bug))


def test_check_prints_the_details_above_a_verdict_of_one_line(diamonds):
    write_runs("load-of-4-cycle")
    out = diamonds("check", "wrong.jsonl").out
    (found,) = json.loads(diamonds("check", "wrong.jsonl", "--json").out)["violations"]
    assert out.endswith("difference 1/10 (Sections 6.3 and 6.4)\n")
    assert found["source"] == "Sections 6.3 and 6.4"
    assert len(found["details"]) == 2
    assert all(sentence in " ".join(out.split()) for sentence in found["details"])


def details_of_diff(diamonds, bug):
    write_runs(bug)
    parting = json.loads(diamonds("diff", "right.jsonl", "wrong.jsonl", "--json").out)["parting"]
    return [(each["what"], *each["vertices"], each["a"], each["b"]) for each in parting["details"]]


def test_diff_names_the_piece_in_which_two_supports_differ(diamonds):
    ((what, u, v, in_a, in_b),) = details_of_diff(diamonds, "support-ignores-L")
    assert (what, u, v, in_a, in_b) == ("piece", "0", "1", "bond via 2", "bond via 3")
    out = " ".join(diamonds("diff", "right.jsonl", "wrong.jsonl").out.split())
    assert "piece 0, 1 bond via 2 bond via 3" in out


@pytest.mark.parametrize(
    ("bug", "what", "only_one_has_it"),
    [
        ("support-subdivided-k4", "piece", True),
        ("bonds-only-simple", "reduction", True),
        ("collisions-first-only", "collision", True),
        ("top-is-dearer", "triple added", False),
    ],
)
def test_diff_names_what_only_one_step_lists(diamonds, bug, what, only_one_has_it):
    *_, (found, *_, in_a, in_b) = details_of_diff(diamonds, bug)
    assert found == what
    assert in_a != in_b
    assert ("absent" in (in_a, in_b)) == only_one_has_it


@pytest.mark.parametrize("bug", ["sparsity-cut-vertex", "blended-without-cut-vertices"])
def test_explain_derives_nothing_from_a_graph_that_is_not_reduced(diamonds, bug):
    write_runs(bug)
    events = parsed(Path("right.jsonl").read_bytes())
    Path("bare.jsonl").write_bytes(dumped(e for e in events if e["type"] != "reduction_applied"))
    out = " ".join(diamonds("explain", "bare.jsonl", "--inequality", 1).out.split())
    assert "reductions are missing or wrong" in out
    assert "degree" not in out
    assert "should have 0" not in out
    bare, right = (
        json.loads(diamonds("explain", name, "--inequality", 1, "--json").out)
        for name in ("bare.jsonl", "right.jsonl")
    )
    assert (right["warning"], right["holds"]) == (None, True)
    assert bare["warning"] in out
    assert (bare["contributions"], bare["holds"]) == ([], False)
    assert "NOT a proof" in diamonds("explain", "bare.jsonl", "--proof").out


def test_explain_says_when_a_sum_is_not_what_the_trace_has(diamonds):
    write_runs("rhs-of-4-cycle")
    for path in ("right.jsonl", "wrong.jsonl", TRACES / "faulty-wrong-load.jsonl"):
        events = parsed(Path(path).read_bytes())
        first = next(e["iteration"] for e in events if e.get("kind") == "sparsity")
        out = " ".join(diamonds("explain", path, "--inequality", first).out.split())
        assert ("NOT what the trace has" in out) == (path != "right.jsonl")
