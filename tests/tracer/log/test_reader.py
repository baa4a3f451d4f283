"""The reader accepts harmless variations of a trace, and says where and why others are wrong."""

import codecs
import gzip
import json
import re
from typing import get_args

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tracer
from core.events import FORMAT_VERSION, CutKind
from tests.helpers.traces import TRACES, checked, dumped, parsed, replayed
from tracer.log import source

TRACE = (TRACES / "modified.jsonl").read_bytes()
EVENTS = parsed(TRACE)
RAISE = next(event["seq"] for event in EVENTS if event["type"] == "y_raised")


def respelled(event):
    """Return the event as a line with its keys reversed and extra spaces."""
    return b" " + json.dumps(dict(reversed(event.items())), separators=(" , ", " : ")).encode()


@pytest.mark.parametrize(
    "variant",
    [
        codecs.BOM_UTF8 + TRACE,
        TRACE.replace(b"\n", b"\r\n"),
        b"\n" + TRACE.replace(b"\n", b"\n \t\n"),
        b"\n".join(map(respelled, EVENTS)),
        dumped([event | {"comment": ["mine"]} for event in EVENTS]),
        TRACE.decode().encode("utf-16"),
        gzip.compress(TRACE),
        gzip.compress(TRACE[:500]) + gzip.compress(TRACE[500:]),
    ],
    ids=["bom", "crlf", "blank", "spaces", "extra", "utf-16", "gzip", "two members"],
)
def test_harmless_variations_are_accepted(variant):
    assert checked(variant).verdict == "verified"
    assert list(replayed(variant)) == list(replayed(TRACE))


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        (b'"y":', b'"y":"999","y":', "y"),
        (b'"y":', b'"\\u0079":"999","y":', "y"),
        (b'"y":', b'"note":"\\u003a","y":"999","y":', "y"),
        (b'"y":', b'"note":"\\u003A","y":"999","y":', "y"),
        (b'"y":', b'"note":[{"a":1,"a":1}],"y":', "a"),
        (b'"costs":{', b'"costs":{"a:b":"1","a:b":"2",', "a:b"),
        (b'"shaving":', b'"shaving":"lazy","shaving":', "shaving"),
    ],
)
def test_a_repeated_key_is_refused(old, new, key):
    line = TRACE[: TRACE.index(old)].count(b"\n") + 1
    report = checked(forged := TRACE.replace(old, new, 1))
    assert report.verdict == "unreadable"
    assert f"line {line}: the key '{key}' is repeated" in report.error
    with pytest.raises(tracer.InputError, match="is repeated"):
        replayed(forged)


def test_colons_and_equal_keys_in_different_objects_are_not_repeats():
    note = b'"note":{"y":"a:b\\u003a","z":{"y":123456789012345678901234567890}},"y":'
    assert checked(TRACE.replace(b'"y":', note)).verdict == "verified"


def test_lines_are_counted_with_the_blank_ones():
    forged = dumped([*EVENTS[:RAISE], EVENTS[RAISE] | {"y": "99"}]).replace(b"\n", b"\n\n")
    assert checked(forged).violations[0].line == 2 * RAISE + 1


@pytest.mark.parametrize(
    ("seq", "changes", "cause"),
    [
        (RAISE, {"y": 0.5}, 'y_raised.y: expected an exact number in quotes, such as "7"'),
        (RAISE, {"y": 1}, "expected an exact number in quotes"),
        (RAISE, {"y": "0.5"}, "expected an integer or a fraction"),
        (RAISE, {"y": "1e999999999"}, "expected an integer or a fraction"),
        (RAISE, {"y": "\N{ARABIC-INDIC DIGIT ONE}"}, "expected an integer or a fraction"),
        (RAISE, {"y": "1/0"}, "'1/0' has a zero denominator"),
        (RAISE, {"y": "9" * 1_000_001}, "more than 1,000,000 digits"),
        (RAISE, {"stopped_by": "luck"}, 'expected "tight" or "collision" or "both"'),
        (RAISE, {"type": "y_lowered"}, "unknown event type 'y_lowered'"),
        (RAISE, {"type": "vertex_tight"}, 'the field "vertex" is missing'),
        (RAISE, {"type": "vertex_tight", "vertex": "nobody"}, "unknown vertex 'nobody'"),
        (RAISE, {"type": "reverse_delete", "vertex": "a", "kept": 1}, "expected true or false"),
        (2, {"edges": [["a", "b"], ["a", 7]]}, "edges[1][1]: expected the label of a vertex"),
        (2, {"edges": [["a", "b", "c"]]}, "expected 2 items, found 3"),
        (0, {"format_version": 99, "vertices": None}, "format version 99"),
        (0, {"vertices": True}, "expected a whole number"),
    ],
)
def test_a_malformed_event_is_named_by_its_line(seq, changes, cause):
    trace = dumped([*EVENTS[:seq], EVENTS[seq] | changes, *EVENTS[seq + 1 :]])
    report = checked(trace)
    assert report.verdict == "unreadable"
    assert f"line {seq + 1}: " in report.error
    assert cause in report.error
    with pytest.raises(tracer.InputError, match=re.escape(cause)):
        replayed(trace)


@pytest.mark.parametrize(
    ("trace", "cause"),
    [
        (b"", "no event"),
        (b"a b\nb c\n", "line 1: not JSON"),
        (b"[" * 100_000 + b"\n", "line 1: not JSON"),
        (TRACE.partition(b"\n")[2], "opens with run_started"),
        (TRACE + b"junk", f"line {len(EVENTS) + 1}: not JSON"),
        (TRACE.replace(b'"seq":3', b'"seq":1e999999999'), "line 4: not JSON"),
        (TRACE.replace(b'"top"', b'"t\xe9p"'), "line 2: not JSON"),
        (gzip.compress(TRACE)[:-8] + bytes(8), "damaged gzip"),
        (TRACE.replace(b"\n", b"\r"), "end in CR alone"),
        (json.dumps(EVENTS, indent=1).encode(), "a JSON array"),
        (json.dumps(EVENTS[0], indent=1).encode(), "spread over several lines"),
        (b"# my run\n" + TRACE, "no comments"),
        (TRACE.replace(b'"seq":3', b'"seq":NaN'), "NaN and Infinity"),
        (TRACE.replace(b'"seq":3', b'"seq":3.0'), "without a decimal point"),
    ],
    ids=range(14),
)
def test_a_file_that_is_not_a_trace_is_unreadable_and_the_cause_is_named(trace, cause):
    report = checked(trace)
    assert (report.verdict, cause in report.error) == ("unreadable", True)


def with_a_cut(kind, version):
    """Return the declarations of a trace in this format version, followed by one cut."""
    cut = {"type": "cut_added", "kind": kind, "k": None, "rhs": "1", "y": "0", "coefficients": {}}
    return dumped([EVENTS[0] | {"format_version": version}, *EVENTS[1:3], cut])


@pytest.mark.parametrize("kind", get_args(CutKind))
def test_version_1_has_only_diamond_clique_and_density_cuts(kind):
    assert replayed(with_a_cut(kind, FORMAT_VERSION))[-1].kind == kind
    if kind in ("diamond", "clique", "density"):
        assert replayed(with_a_cut(kind, 1))[-1].kind == kind
    else:
        with pytest.raises(tracer.InputError, match=f'"{kind}" needs "format_version"'):
            replayed(with_a_cut(kind, 1))


@pytest.mark.parametrize("kind", ["wheel", None, ["clique"]])
def test_version_1_offers_only_its_own_kinds_of_cut(kind):
    expected = 'cut_added.kind: expected "diamond" or "clique" or "density", found'
    assert expected in checked(with_a_cut(kind, 1)).error


def test_an_endless_line_is_refused_without_being_read(monkeypatch):
    class Endless:
        def read(self, size):
            return b"7" * size

    monkeypatch.setattr(source, "MAX_LINE_BYTES", 2**20)
    assert "over 1 MiB long" in tracer.check(Endless()).error


def test_a_violation_before_a_malformed_line_is_the_verdict():
    trace = dumped([*EVENTS[:RAISE], EVENTS[RAISE] | {"y": "99"}]) + b"junk\n"
    assert checked(trace).verdict == "violated"


VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(-2, 9)
    | st.floats()
    | st.text(max_size=4)
    | st.sampled_from([*EVENTS[1]["costs"], "0", "-1", "1/2", "sparsity", "bond", "unweighted"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text("abz"), inner, max_size=2),
    max_leaves=4,
)


def places(value):
    """Yield (container, key) for every value nested in a JSON value."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def assert_has_a_verdict_and_replays(trace):
    report = checked(trace, audit=True)
    if report.verdict == "verified":
        assert report.lower_bound <= report.cost
    if report.error is None:
        last = replayed(trace).state_at(-1)
        assert len([last.residual(v) for v in last.vertices]) == len(last.vertices)
    else:
        assert re.match(r"<stream>, line \d+: ", report.error)


@pytest.mark.slow
@settings(max_examples=600)
@given(st.data())
def test_any_value_in_any_place_gives_a_verdict(data):
    events = parsed(TRACE)
    container, key = data.draw(st.sampled_from([p for event in events for p in places(event)]))
    container[key] = data.draw(VALUES)
    assert_has_a_verdict_and_replays(dumped(events))


@pytest.mark.slow
@settings(max_examples=300)
@given(st.integers(0, len(TRACE)), st.integers(0, 30), st.binary(max_size=6))
def test_any_bytes_in_any_place_give_a_verdict(start, length, noise):
    assert_has_a_verdict_and_replays(TRACE[:start] + noise + TRACE[start + length :])


@pytest.mark.slow
@settings(max_examples=300)
@given(st.integers(1, len(EVENTS)), st.lists(st.sampled_from(EVENTS), max_size=12))
def test_any_events_in_any_order_give_a_verdict(start, events):
    assert_has_a_verdict_and_replays(dumped(EVENTS[:start] + events))
