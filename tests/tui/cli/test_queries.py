"""The commands that query a trace: `events`, `explain` and `diff`."""

import html
import json
import re
from fractions import Fraction
from pathlib import Path

import pytest

from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.paper_gaps import split_handle, undone_ties
from tests.helpers.traces import (
    DATA,
    TRACES,
    dumped,
    events_of,
    load,
    of_type,
    parsed,
    random_instances,
    replayed,
    trace_of,
)
from tracer.graphs.read import read_graph
from tui.cli.explanations import caveat

SOUND, FAULTY = TRACES / "collision.jsonl", TRACES / "faulty-collisions-ignored.jsonl"
IMPROVED = TRACES / "improved.jsonl"
SAMPLER = trace_of(
    read_graph(str(DATA / "sampler.edges"), str(DATA / "sampler.weights"), "keep").instance
)


@pytest.mark.parametrize(
    ("filters", "seqs"),
    [
        (["--type", "collision,y_raised", "--iteration", "4"], [25, 26, 27]),
        (["--vertex", "t", "--vertex", "q"], [1, 2, 3, 4]),
        (["--vertex", "k", "--seq", "9.."], [10, 46]),
        (["--iteration", "0", "--seq", "5:9"], [5, 6]),
        (["--type", "vertex_tight", "--type", "run_finished", "--seq", "36.."], [36, 47]),
    ],
)
def test_events_filters(diamonds, filters, seqs):
    lines = diamonds("events", "-", *filters, stdin=SAMPLER).out.splitlines()
    assert [int(line.split()[0]) for line in lines] == seqs
    out = diamonds("events", "-", "--json", *filters, stdin=SAMPLER).out
    assert parsed(out) == [parsed(SAMPLER)[seq] for seq in seqs]


@pytest.mark.parametrize(
    "command",
    [["events"], ["explain"], ["explain", "--vertex", "k"], ["explain", "--inequality", "2"]],
)
def test_unfinished_and_damaged_traces_are_used_as_far_as_they_go(diamonds, command):
    name, *rest = command
    cut = diamonds(name, "-", *rest, stdin=SAMPLER[: SAMPLER.index(b'"seq":20')])
    assert (cut.status, "unfinished" in cut.err) == (0, True)
    damaged = diamonds(name, "-", *rest, stdin=SAMPLER.replace(b'"seq":20', b"oops"))
    assert (damaged.status, "line 21" in damaged.err, damaged.out) == (2, True, cut.out)


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["events", SOUND, "--vertex", "nobody"], "no vertex 'nobody'"),
        (["events", SOUND, "--type", "crash"], "not an event type: choose from run_started"),
        (["events", SOUND, "--seq", "9..3"], "ends before it starts"),
        (["explain", SOUND, "--vertex", "nobody"], "no vertex 'nobody'"),
        (["explain", SOUND, "--inequality", "0"], "no inequality 0"),
        (["explain", SOUND, "--leaf", "1"], "no parts or leaves"),
        (["explain", IMPROVED, "--part", "2"], "no part 2: the proof has 1 part,"),
        (["explain", IMPROVED, "--leaf", "4"], "no leaf 4: part 1 has 3 leaves"),
        (["explain", IMPROVED, "--leaf", "1", "--vertex", "1"], "cannot be used with --vertex"),
        (["explain", SOUND, "--at", "99"], "no event 99"),
        (["diff", SOUND, "absent"], "absent: No such file"),
    ],
)
def test_wrong_questions(diamonds, args, message):
    status, _, err = diamonds(*args)
    assert (status, message in err) == (2, True)


def explained(diamonds, trace, *args):
    return json.loads(diamonds("explain", "-", *args, "--json", stdin=trace).out)


def test_explain_a_vertex(diamonds):
    kept, shaved = (explained(diamonds, SAMPLER, "--vertex", v) for v in "ea")
    assert [(each["iteration"], each["paid"]) for each in kept["payments"]] == [
        (3, "1"),
        (4, "1"),
        (5, "2"),
    ]
    assert (kept["in_answer"], kept["tight_at"]) == (True, 32)
    assert set(kept["witness"]["vertices"]) & set("dem") == {"e"}
    assert (shaved["fate"], shaved["shaved_at"], shaved["witness"]) == ("shaved", 32, None)
    assert "c - f - b - e - a" in diamonds("explain", "-", "--vertex", "e", stdin=SAMPLER).out


@pytest.mark.slow
def test_each_coefficient_suits_what_explain_calls_its_vertex(diamonds):
    blended = {"branch": 1, "inside": 1, "cut": 1, "special": 1, "tied": 0.5, "top": 0, "bottom": 1}
    expected = {"blended": blended, "sparsity": blended | {"cut": 2, "tied": 1, "bottom": 2}}
    met = set()
    for instance in [load("sparsity-collision"), load("loaded"), *random_instances(12, 60)]:
        trace = dumped(events_of(instance))
        replay = replayed(trace)
        for event in of_type(parsed(trace), "inequality_added")[:6]:
            found = explained(diamonds, trace, "--inequality", event["iteration"])
            coefficients = replay.state_at(event["seq"]).coefficients
            assert Fraction(found["lhs"]) == sum(
                coefficients.get(v, 0) for v in replay[-1].hitting_set
            )
            for term in found["terms"]:
                word = next(word for word in blended if word in term["origin"])
                value = term["origin"].rpartition("= ")[2] if "degree" in term["origin"] else None
                assert Fraction(term["coefficient"]) == Fraction(
                    value or expected[found["kind"]][word]
                )
                met.add((found["kind"], word))
    assert len(met) >= 12


def test_explain_a_state(diamonds):
    state = explained(diamonds, FAULTY.read_bytes(), "--at", 7)
    assert (state["lower_bound"], state["inequality"]["y"]) == ("10", "10")
    assert state["vertices"]["b1"]["residual"] == "2"
    assert {"ends": ["u", "v"], "top": "t1", "bottom": "b1", "t": "10", "b": "2"} in state[
        "triples"
    ]


def respelled(events):
    """Yield the events of the same run, as another implementation might write it."""
    replay = replayed(events)
    for event in events:
        if event["type"] == "vertices_declared":
            yield from (event | {"costs": {v: c}} for v, c in reversed(event["costs"].items()))
        elif event["type"] == "reduction_applied":
            yield from (event | {"vertices": [v]} for v in event["vertices"])
        elif event["type"] == "inequality_added":
            coefficients = replay.state_at(event["seq"]).coefficients
            yield event | {
                "base": None,
                "coefficients": {v: str(a) for v, a in coefficients.items()},
            }
        else:
            lists = ("edges", "pieces", "added", "removed", "hitting_set")
            yield event | {k: event[k][::-1] for k in lists if isinstance(event.get(k), list)}


def test_diff_sees_through_spelling(diamonds):
    for name in ("sparsity-collision", "modified"):
        other = dumped(respelled(parsed((TRACES / f"{name}.jsonl").read_bytes())))
        outcome = diamonds("diff", TRACES / f"{name}.jsonl", "-", stdin=other)
        assert outcome[:2] == (0, "The runs are the same.\n")


@pytest.mark.slow
def test_diff_finds_the_first_event_that_differs(diamonds):
    status, out, _ = diamonds("diff", SOUND, FAULTY, "--json")
    result = json.loads(out)
    assert (status, result["parting"]["a"]["seq"], result["parting"]["b"]["event"]["y"]) == (
        1,
        6,
        "10",
    )
    assert result["parting"]["vertices"]["b1"] == {"role": "internal", "residual": "12"}
    assert result["only_in"] == {"a": ["b2", "t2"], "b": ["b3", "t3"]}
    Path("sampler.jsonl").write_bytes(SAMPLER)
    events = parsed(SAMPLER)
    for seq in range(3, len(events)):
        outcome = diamonds(
            "diff", "sampler.jsonl", "-", "--json", stdin=dumped(events[:seq] + events[seq + 1 :])
        )
        assert (outcome.status, json.loads(outcome.out)["parting"]["a"]["seq"]) == (1, seq)


@pytest.mark.parametrize(
    ("old", "new", "shown"),
    [
        (b'"q":"1"', b'"q":"2"', "cost q"),
        (b'["j","q"]', b'["k","q"]', "edges j, q"),
        (b'"d":"1/2"', b'"d":"1/3"', "coefficient d"),
        (b'"exact"', b'"lazy"', "The shaving is exact in A, and lazy in B"),
    ],
)
def test_diff_says_what_differs(diamonds, old, new, shown):
    Path("sampler.jsonl").write_bytes(SAMPLER)
    status, out, _ = diamonds("diff", "sampler.jsonl", "-", stdin=SAMPLER.replace(old, new))
    assert (status, shown in out) == (1, True)


def test_events_and_explain_on_a_run_that_reduces_afresh(diamonds):
    trace = split_handle().trace
    lines = diamonds("events", "-", "--iteration", 2, stdin=trace).out.splitlines()
    assert "reduce afresh to" in lines[0]
    seq = int(lines[0].split()[0])
    assert explained(diamonds, trace, "--at", seq)["vertices"]["b"]["role"] == "branch"
    assert "a branch vertex again" in diamonds("explain", "-", "--vertex", "b", stdin=trace).out
    origins = [
        {term["vertex"]: term["origin"] for term in found["terms"]}["b"]
        for found in (explained(diamonds, trace, "--inequality", i) for i in (1, 2))
    ]
    assert ("handle" in origins[0], origins[1]) == (True, "branch vertex of the support")


def test_diff_on_runs_that_reduce_afresh(diamonds):
    def compared(one, other):
        Path("one.jsonl").write_bytes(dumped(one))
        return json.loads(diamonds("diff", "one.jsonl", "-", "--json", stdin=dumped(other)).out)

    events = LiteralRun(load("collision")).events
    once = [e for e in events if e["type"] != "reduction_applied" or e["seq"] == 3]
    second = of_type(once, "support_chosen")[1]
    once = once[: once.index(second) + 1]
    assert of_type(once, "vertex_tight") == []
    assert compared(once, [*once[:-1], events[3], second])["same"]

    events = split_handle().events
    other = of_type(events, "reduction_applied")[1] | {"vertices": ["u", "v"]}
    seq = other["seq"]
    assert compared(events, [*events[:seq], other])["parting"]["b"]["seq"] == seq

    mixed = compared(events_of(load("k4")), LiteralRun(load("k4")).events)
    assert (mixed["setup"], mixed["parting"]) == ({"reduction": {"a": "kept", "b": "afresh"}}, None)


@pytest.mark.parametrize(
    "to", ["svg", "dot", "graphml", "html", "csv", "lp", "certificate", "vipr"]
)
def test_export_of_a_run_that_reduces_afresh(diamonds, to):
    status, out, err = diamonds("export", "-", "--to", to, stdin=undone_ties(3).trace)
    assert (status, err, "b1" in out) == (0, "", True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("run", "words"), [(split_handle(), "a bond ends at"), (undone_ties(3), "the tie lasts")]
)
def test_a_gap_is_reported_in_text_json_and_html(diamonds, run, words):
    status, out, _ = diamonds("check", "-", "--audit", stdin=run.trace)
    assert (status, words in " ".join(out.split())) == (0, True)
    assert re.fullmatch("verified .* a step that the paper's proofs overlook", out.splitlines()[-1])
    assert re.search(r"^unused +cut +0 ", out, re.MULTILINE)
    result = json.loads(diamonds("check", "-", "--json", stdin=run.trace).out)
    (gap,) = result["gaps"]
    assert (result["verdict"], gap["iteration"], words in gap["message"]) == ("verified", 2, True)
    assert (result["rules"]["cut"], result["cases"]["cut"]) == ("passed", 0)
    page = html.unescape(diamonds("export", "-", "--to", "html", stdin=run.trace).out)
    assert f"Event {gap['seq']}: {gap['message']}" in page


def test_explain_names_a_violation_at_or_before_its_event(diamonds):
    found = json.loads(diamonds("explain", FAULTY, "--json").out)["first_violation"]
    assert found["rule"] == "collision"
    warning = f"Event {found['seq']} breaks the rule collision"
    for subject in ([], ["--at", found["seq"]], ["--inequality", 1]):
        assert warning in diamonds("explain", FAULTY, *subject).out
    assert "breaks" not in diamonds("explain", FAULTY, "--at", found["seq"] - 1).out
    assert "claims" not in diamonds("explain", SOUND).out


def test_explain_speaks_of_claims_beyond_what_it_has_checked(diamonds, monkeypatch):
    monkeypatch.setattr(caveat, "MAX_BYTES", len(FAULTY.read_bytes().splitlines()[0]) + 2)
    assert "What follows is what the trace claims" in diamonds("explain", FAULTY).out
    fields = json.loads(diamonds("explain", FAULTY, "--json").out)
    assert (fields["first_violation"], fields["events_checked"]) == (None, 1)
