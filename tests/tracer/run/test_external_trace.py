"""tracer.Writer, as someone else's implementation uses it."""

import gzip
import io
import sys
from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import tracer
from core.events import EVENT_TYPES
from tests.helpers.traces import DATA, TRACES, checked, parsed

ODD = [1, "1", (0, "a"), frozenset({2, 3})]


def k4(nodes=ODD):
    graph = nx.complete_graph(nodes)
    costs = [Fraction(1, 3), 2, 0.5, Decimal("1.25")]
    nx.set_node_attributes(graph, dict(zip(nodes, costs, strict=True)), "weight")
    return graph


def write_a_run(destination):
    with tracer.Writer(destination) as log:
        log.start(k4())
        log.reduction_applied(iter(ODD))
        log.support_chosen(4, [(u, v, 1, []) for u, v in combinations(ODD, 2)])
        log.inequality_added("blended", dict.fromkeys(ODD, 1))
        log.y_raised(Fraction(1, 3))
        log.list_updated(added=[], removed=[])
        log.vertex_tight(1)
        log.reverse_delete(1, np.True_)
        log.run_finished({1}, Fraction(1, 3), Fraction(2, 6))
    return log


def test_a_run_on_odd_nodes_and_ordinary_numbers():
    labels = write_a_run(stream := io.BytesIO()).labels
    report = checked(stream.getvalue(), audit=True, graph=k4())
    assert (report.verdict, report.hitting_set, report.events) == ("verified", (labels[1],), 10)
    assert (labels["1"], len(set(labels.values()))) == ("1", 4)
    assert list(parsed(stream.getvalue())[1]["costs"].values()) == ["1/3", "2", "1/2", "5/4"]


def test_every_destination_gets_the_same_bytes(tmp_path, capsysbinary):
    write_a_run(stream := io.BytesIO())
    (tmp_path / "run.jsonl").write_text("an older run")
    for destination in (tmp_path / "run.jsonl", str(tmp_path / "run.gz"), sys.stdout):
        write_a_run(destination)
    assert (tmp_path / "run.jsonl").read_bytes() == stream.getvalue()
    assert gzip.decompress((tmp_path / "run.gz").read_bytes()) == stream.getvalue()
    assert capsysbinary.readouterr().out == stream.getvalue()
    with pytest.raises(TypeError, match="a trace is bytes"):
        tracer.Writer(io.StringIO())


def test_each_event_is_in_the_file_at_once(tmp_path):
    with tracer.Writer(tmp_path / "run.jsonl") as log:
        log.start(k4())
        report = tracer.check(tmp_path / "run.jsonl")
    assert (report.verdict, report.events) == ("incomplete", 3)


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (0.1, "1/10"),
        (1e-3, "1/1000"),
        (np.int64(7), "7"),
        (np.float64(2.5), "5/2"),
        (-(10**5000), None),
    ],
    ids=["float", "small", "numpy int", "numpy float", "huge"],
)
def test_numbers_are_exact(number, text):
    with tracer.Writer(stream := io.BytesIO()) as log:
        log.y_raised(number)
    assert parsed(stream.getvalue())[0]["y"] == (text or "-1" + "0" * 5000)


@pytest.mark.parametrize(
    ("method", "args", "message"),
    [
        ("vertex_tight", ["nobody"], "'nobody' is not a declared vertex"),
        ("inequality_added", ["blended", {7: 1}], "'7' is not a declared vertex"),
        ("inequality_added", ["cubic", {}], "inequality_added.kind"),
        ("inequality_added", ["blended", {}, 1, 1.5], "inequality_added.base"),
        ("y_raised", [float("nan")], "not a finite number"),
        ("y_raised", [float("inf")], "not a finite number"),
        ("y_raised", [None], "not a finite number"),
        ("y_raised", [1, "luck"], "y_raised.stopped_by"),
        ("support_chosen", [5, []], "support_chosen.support_type"),
        ("support_chosen", [1, [(1, "1", -1, [])]], "support_chosen.pieces"),
        ("edges_declared", [[(1, "1", 1)]], "edges_declared.edges"),
    ],
)
def test_what_the_format_cannot_hold_is_refused_and_leaves_no_gap(method, args, message):
    with tracer.Writer(stream := io.BytesIO()) as log:
        log.start(k4())
        with pytest.raises(ValueError, match=message):
            getattr(log, method)(*args)
        log.inequality_added("blended", {})
    last = parsed(stream.getvalue())[-1]
    assert (last["seq"], last["iteration"]) == (3, 1)


def as_triple(each):
    return *each["ends"], each["top"], each["bottom"]


def copy(event, log):
    """Write an event, given as JSON, through the method of its name."""
    fields = {k: v for k, v in event.items() if k not in ("seq", "type", "iteration")}
    match event["type"]:
        case "run_started":
            fields["version"] = fields.pop("format_version")
            fields |= {"reduction": "kept", **fields.pop("options")}
        case "support_chosen":
            fields["pieces"] = [(*p["ends"], p["edges"], p["via"]) for p in event["pieces"]]
        case "collision":
            fields["cycle"] = as_triple(event["cycle"])
        case "list_updated":
            fields = {name: map(as_triple, event[name]) for name in ("added", "removed")}
        case "inequalities_reused":
            fields["prices"] = {each["iteration"]: each["y"] for each in event["prices"]}
        case "leaf_closed":
            fields["prices"] = dict(zip(fields.pop("cuts"), fields.pop("ys"), strict=True))
    getattr(log, event["type"])(**fields)


@pytest.mark.parametrize(
    "path",
    [TRACES / "collision.jsonl", TRACES / "improved.jsonl", DATA / "frozen/v1/improved.jsonl"],
)
def test_it_can_write_the_traces_of_our_solver(path):
    original = path.read_bytes()
    with tracer.Writer(stream := io.BytesIO()) as log:
        for event in parsed(original):
            copy(event, log)
    assert stream.getvalue() == original


def test_every_event_has_a_documented_method():
    for name in (*EVENT_TYPES, "start", "close"):
        assert getattr(tracer.Writer, name).__doc__, name
