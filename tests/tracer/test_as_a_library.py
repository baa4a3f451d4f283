"""`tracer` behaves well inside other programs: its warnings, numbers, copies and processes."""

import copy
import io
import pickle
import statistics
import subprocess
import sys
import warnings
from fractions import Fraction

import attrs
import networkx as nx
import pytest

import tracer
from core.events import Exact
from tests.helpers.traces import ROOT, TRACES


@pytest.mark.parametrize(
    ("attribute", "options", "warning"),
    [
        ("costs", {"weight": "cots"}, "no node has the attribute 'cots'.*the nodes have 'costs'"),
        ("cost", {}, "no node has the attribute 'weight'.*'cost'"),
        ("cost", {"weight": None}, None),
        ("colour", {}, None),
    ],
)
def test_a_cost_attribute_that_looks_mistaken_gives_a_warning(attribute, options, warning):
    graph = nx.complete_graph(4)
    nx.set_node_attributes(graph, 5, attribute)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert tracer.solve(graph, **options).cost == 1
    assert [each.filename for each in caught] == ([__file__] if warning else [])
    if warning:
        with pytest.warns(UserWarning, match=warning):
            tracer.check_answer([0], graph=graph, **options)


def numbers_in(value):
    """Return every exact number that is nested in a result."""
    if attrs.has(type(value)):
        value = attrs.astuple(value, recurse=False)
    if isinstance(value, dict | tuple):
        items = value.values() if isinstance(value, dict) else value
        return [number for each in items for number in numbers_in(each)]
    return [value] if isinstance(value, Exact | Fraction) else []


def test_every_number_is_a_real_fraction():
    replay = tracer.replay(TRACES / "improved.jsonl")
    report = tracer.check(TRACES / "faulty-wrong-load.jsonl")
    found = numbers_in((*replay, *replay[:3], replay.state_at(-1).inequality, report))
    assert {type(number) for number in found} == {Fraction}
    y = next(event.y for event in replay if event.type == "y_raised")
    assert (Fraction(y) + y, statistics.mean([y, y]), y + Exact(1)) == (2 * y, y, y + 1)


def test_a_fraction_of_many_digits_can_be_printed():
    graph, trace = nx.complete_graph(4), io.BytesIO()
    nx.set_node_attributes(graph, "1e5000", "weight")
    solution = tracer.solve(graph, trace=trace)
    cost = tracer.replay(io.BytesIO(trace.getvalue()))[-1].cost
    assert (len(str(cost)), cost + Exact(0), len(repr(solution)) < 200) == (5001, 10**5000, True)
    assert pickle.loads(pickle.dumps(cost)) == copy.deepcopy(cost) == Fraction(cost)


def results():
    """Yield results of every public type."""
    graph, trace = nx.grid_2d_graph(20, 20), io.BytesIO()
    yield tracer.solve(graph, trace=trace)
    yield tracer.check(io.BytesIO(trace.getvalue()))
    faulty = tracer.check(TRACES / "faulty-wrong-load.jsonl")
    yield from (faulty, *faulty.violations, *faulty.ratios.values())
    yield tracer.check_answer([], graph=graph)
    replay = tracer.replay(io.BytesIO(trace.getvalue()))
    yield from replay[:8]
    yield from (replay[-1], replay, replay.state_at(50), tracer.InputError("file", 3, "cause"))


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_every_result_can_be_copied_and_has_a_short_repr(clone):
    for result in results():
        other = clone(result)
        assert (type(other), repr(other)) == (type(result), repr(result))
        assert (len(repr(result)) < 700, " at 0x" in repr(result)) == (True, False)
        if isinstance(result, tracer.Replay):
            assert (list(other), other.line_number(7)) == (list(result), 8)
        elif isinstance(result, tracer.Snapshot):
            assert other.coefficients == result.coefficients
        elif not isinstance(result, Exception):
            assert other == result


def test_text_streams_are_accepted_and_bare_bytes_are_not(tmp_path):
    with open(tmp_path / "run.jsonl", "w", encoding="utf-8") as file:
        tracer.solve(nx.complete_graph(4), trace=file)
    with open(tmp_path / "run.jsonl", encoding="utf-8") as file:
        assert tracer.check(io.StringIO(file.read())).verdict == "verified"
    with pytest.raises(TypeError, match="a path or a stream"):
        tracer.check(b"{}")


def test_the_second_process_imports_as_its_parent_does(tmp_path):
    """This holds for a path added by hand, and after changing to a folder that has a core.py."""
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / "core.py").write_text("raise SystemExit")
    (tmp_path / "mine" / "echo.py").write_text("raise SystemExit")
    (tmp_path / "echo.py").write_text(
        "import sys, tracer.system.processes as p; p.Parent().send(sys.path); print('noise')"
    )
    program = f"""import os, sys
sys.path.append({str(ROOT)!r})
from tracer.system.processes import Child
expected = [os.path.abspath(each) for each in sys.path]
os.chdir("mine")
assert list(map(os.path.abspath, Child("echo").receive())) == expected"""
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode == 0
