import pytest

import tracer
from core.events import EVENT_TYPES
from tests.helpers.example_traces import IMPROVED, SOUND, examples
from tests.helpers.traces import DATA, TRACES, of_type, parsed


def test_the_examples_are_what_the_solver_writes_today():
    made = dict(examples())
    assert sorted([*made, IMPROVED]) == sorted(TRACES.rglob("*.jsonl"))
    for path, data in made.items():
        assert path.read_bytes() == data, f"{path.name} is out of date: run `make traces`"


def test_the_sound_examples_pass_the_audit():
    for name in (*SOUND, "improved", "petersen-tolls"):
        assert tracer.check(TRACES / f"{name}.jsonl", audit=True).verdict == "verified"


def test_the_examples_show_everything_between_them():
    paths = [
        IMPROVED,
        DATA / "frozen" / "v1" / "improved.jsonl",
        *(TRACES / f"{name}.jsonl" for name in SOUND),
    ]
    events = [event for path in paths for event in parsed(path.read_bytes())]
    assert {event["type"] for event in events} == set(EVENT_TYPES)
    supports = of_type(events, "support_chosen")
    assert {event["support_type"] for event in supports} == {1, 2, 3, 4}
    assert any(event["modified"] for event in supports)
    kinds = {event["kind"] for event in of_type(events, "inequality_added")}
    assert kinds == {"diamond", "blended", "sparsity"}


@pytest.mark.parametrize(("kind", "ratio"), [("blended", "9"), ("sparsity", "305/67")])
def test_the_worst_ratios_that_a_hunt_has_found(kind, ratio):
    assert str(tracer.check(TRACES / f"worst-{kind}.jsonl").ratios[kind].worst) == ratio
