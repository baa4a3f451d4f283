"""Logs as other people's programs print them."""

import gzip
import json
import re

import pytest

from tests.helpers.logs import events_in, instance_of, outside_log, printed
from tests.helpers.traces import labelled_edges, load
from tracer.importing.importer import import_log

K4 = instance_of([tuple(edge) for edge in ("12", "13", "14", "23", "24", "34")], {"1": "1/2"})
EVENTS = events_in(outside_log(K4, floats=True, log="loose"))
EXPECTED = import_log(printed(EVENTS), K4).output


def like_node(event):
    return re.sub(r'"(\w+)":', r"\1:", json.dumps(event, indent=2)).replace('"', "'")


def with_pairs(event):
    pairs = [[int(v), a] for v, a in event.get("coefficients", {}).items()]
    return json.dumps(event | {"coefficients": pairs})


LOGS = {
    "python": printed(EVENTS, repr),
    "numpy": printed(EVENTS, repr).replace(b"0.5", b"np.float64(0.5)"),
    "fractions": printed(EVENTS, repr).replace(b"0.5", b"Fraction(1, 2)"),
    "node": printed(EVENTS, like_node),
    "prefix": printed(EVENTS, lambda e: f"12:00 [main] {{x}} it's DEBUG: {json.dumps(e)} ok"),
    "colours": printed(EVENTS).replace(b"0.5", b"\x1b[33m0.5\x1b[39m"),
    "array": json.dumps(EVENTS, indent=1).encode(),
    "wrapped": printed({"level": 30, "data": event} for event in EVENTS),
    "unknown": printed(each for e in EVENTS for each in (e | {"ms": 3}, {"type": "timer"})),
    "pairs": printed(EVENTS, with_pairs),
    "trailing commas": printed(EVENTS).replace(b"}\n", b",}\n"),
    "float ids": re.sub(rb'("vertex": \d)', rb"\1.0", printed(EVENTS)),
    "from 0": printed(EVENTS).replace(b'"iteration": 1', b'"iteration": 0'),
    "powershell": printed(EVENTS).decode().replace("\n", "\r\n").encode("utf-16"),
    "capitals": printed(EVENTS).replace(b'"blended"', b'"Blended"'),
    "gzip": gzip.compress(printed(EVENTS)),
    "latin-1": b"d\xe9but\n" + printed(EVENTS),
}


@pytest.mark.parametrize("style", LOGS)
def test_a_style_of_printing_gives_the_same_trace(style):
    result = import_log(LOGS[style], K4)
    assert (result.report.verdict, result.output) == ("verified", EXPECTED)


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        (b'"y": 0.5', b'"y": NaN', "line 4: y_raised.y: expected a finite number, found 'NaN'"),
        (b'"y": 0.5', b'"y": -nan', "line 4: y_raised.y: expected a finite number"),
        (b'"y": 0.5', b'"y": null', "line 4: y_raised.y: expected a finite number, found null"),
        (b'"rhs": 1.0', b'"rhs": null', "line 3: inequality_added.rhs: expected a finite number"),
        (b'"blended"', rb'"\ud800"', "line 3: inequality_added.kind: expected"),
        (b'"y": 0.5', b'"y": 1e999999', "line 4: y_raised.y: expected a finite number"),
        (b'"y": 0.5', b'"y": 0,5', "line 4: the event cannot be read"),
        (b'"y": 0.5', b'"y": 0.5, "y": 1', "line 4: the event cannot be read: the key 'y' is rep"),
        (b'{"type": "y_raised"', b'"type": "y_raised"', "line 4: the event cannot be read"),
        (b'"tight"}', b'"tight"', "line 4: the event cannot be read"),
        (b'"vertex": 1}', b'"vertex": 77}', "the graph has no vertex '77'"),
        (b'"type"', b'"step"', "there is no event here"),
    ],
)
def test_a_damaged_event_is_never_skipped(old, new, error):
    result = import_log(printed(EVENTS).replace(old, new), K4)
    assert (result.report.verdict, result.form) == ("unreadable", None)
    assert error in result.report.error


@pytest.mark.parametrize("junk", [b"{" * 20_000, b'{"a":' * 9_000, b'{"\n' * 9_000, b"\x00\xff"])
def test_junk_between_events_is_skipped(junk):
    assert import_log(junk + b"\n;\n" + printed(EVENTS), K4).output == EXPECTED


@pytest.mark.parametrize(
    ("label", "program_id", "ids"),
    [
        (lambda i: str(40 - i), lambda i: str(39 - i), "one-less"),
        (lambda i: str(40 - i), lambda i: str(41 - i), "one-more"),
        (lambda i: f"v{i}", str, "from-0"),
        (lambda i: f"v{i}", lambda i: str(i + 1), "from-1"),
    ],
)
def test_ids_that_are_not_labels(label, program_id, ids):
    mcgee = load("mcgee")

    def renamed(name):
        names = {v: name(i) for i, v in enumerate(mcgee.labels)}
        costs = {new: 1 + i % 5 for i, new in enumerate(names.values())}
        return instance_of([(names[u], names[v]) for u, v in labelled_edges(mcgee)], costs)

    log = outside_log(renamed(program_id), floats=True, log="partial")
    result = import_log(log, renamed(label))
    assert result.is_papers_run
    assert any(f"--ids {ids}" in note for note in result.notes)
    assert import_log(log, renamed(label), ids="labels").report.verdict == "unreadable"


def test_ids_that_are_labels_too_are_not_shifted_unasked():
    edges = [("1", "2"), ("2", "3"), ("2", "3"), ("2", "3")]
    shifted = [(str(int(u) - 1), str(int(v) - 1)) for u, v in edges]
    log = outside_log(instance_of(shifted, {}), floats=True, log="partial")
    result = import_log(log, instance_of(edges, {}))
    assert result.report.verdict == "violated"
    assert "verified with --ids one-less" in result.notes[-1]
