"""The code agrees with the format's reference page, its schema, and earlier releases' traces."""

import hashlib
import json
import re
from typing import get_args

import attrs
import pytest
from jsonschema import Draft202012Validator

import tracer
from core.events import EVENT_TYPES, FORMAT_VERSION, CutKind, ReductionKind
from tests.helpers.example_traces import SCHEMA, schema_text
from tests.helpers.traces import DATA, ROOT, TRACES, checked, parsed
from tracer.log.versions import EVENTS_ADDED_IN, KINDS_ADDED_IN

PAGE = (ROOT / "docs" / "trace-format.md").read_text()
LITERAL = sorted((DATA / "literal").glob("*.jsonl"))
FROZEN = DATA / "frozen"
RELEASED = json.loads((FROZEN / "manifest.json").read_text())


def validator():
    Draft202012Validator.check_schema(schema := json.loads(SCHEMA.read_text()))
    return Draft202012Validator(schema)


def test_the_published_schema_is_that_of_the_event_classes():
    assert SCHEMA.read_text() == schema_text(), "run `make traces`"


@pytest.mark.slow
def test_every_example_meets_the_schema():
    valid = validator()
    for path in [*TRACES.rglob("*.jsonl"), *FROZEN.rglob("*.jsonl"), *LITERAL[::8]]:
        for event in parsed(path.read_bytes()):
            valid.validate(event)


@pytest.mark.parametrize("change", [{"y": 0.5}, {"y": "1/0"}, {"seq": -1}, {"type": "collision"}])
def test_the_schema_refuses_what_the_reader_refuses(change):
    event = {"seq": 5, "type": "y_raised", "y": "1/2", "stopped_by": "tight"}
    assert validator().is_valid(event)
    assert not validator().is_valid(event | change)


@pytest.mark.parametrize(
    "change",
    [
        {"format_version": FORMAT_VERSION + 1},
        {"options": {"shaving": "exact", "reduction": "anew"}},
    ],
)
def test_the_schema_and_the_reader_know_the_same_versions_and_forms(change):
    start, *rest = parsed(LITERAL[0].read_bytes())
    assert (start["format_version"], validator().is_valid(start)) == (2, True)
    assert not validator().is_valid(start | change)
    assert checked([start | change, *rest]).verdict == "unreadable"


def test_the_traces_on_the_reference_page_verify():
    examples = re.findall(r"```jsonl\n(.*?)```", PAGE, re.DOTALL)
    assert [checked(each.encode(), audit=True).verdict for each in examples] == ["verified"] * 2


@pytest.mark.parametrize("name", EVENT_TYPES)
def test_the_page_describes_every_field(name):
    section = PAGE.split(f"### `{name}`\n")[1].split("\n#")[0]
    fields = attrs.fields_dict(EVENT_TYPES[name]).keys() - {"seq"}
    assert [field for field in fields if f"`{field}`" not in section] == []


@pytest.mark.parametrize("name", RELEASED)
def test_a_frozen_trace_is_untouched_and_still_opens_whole(name):
    """Never write these again: they stand for the traces that users have kept."""
    path, expected = FROZEN / name, RELEASED[name]
    assert hashlib.sha256(path.read_bytes()).hexdigest() == expected["sha256"]
    report = tracer.check(path, audit=True)
    assert (report.verdict, str(report.lower_bound)) == (expected["verdict"], expected["bound"])
    assert len(tracer.replay(path)) == expected["events"]


def test_each_version_and_each_event_is_frozen():
    replays = [tracer.replay(FROZEN / name) for name in RELEASED]
    assert {replay.start.format_version for replay in replays} == {*range(1, FORMAT_VERSION + 1)}
    assert {event.type for replay in replays for event in replay} == EVENT_TYPES.keys()


@pytest.mark.parametrize(
    ("names", "additions"),
    [
        (EVENT_TYPES, EVENTS_ADDED_IN),
        (get_args(CutKind), KINDS_ADDED_IN["cut_added"]),
        (get_args(ReductionKind), KINDS_ADDED_IN["reduction_applied"]),
    ],
)
def test_each_event_and_kind_has_the_version_that_added_it(names, additions):
    listed = [name for added in additions.values() for name in added]
    assert sorted(listed) == sorted(names), "add it to tracer/log/versions.py"
    assert max(additions) <= FORMAT_VERSION
