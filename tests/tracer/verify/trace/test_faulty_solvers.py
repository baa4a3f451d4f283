"""A solver with a bug writes a trace in which all sums agree. The checker must name the bug."""

from collections import Counter

import pytest

import tracer
from tests.helpers import planted_bugs
from tests.helpers.traces import TRACES, checked, load, random_instances, trace_of


@pytest.mark.parametrize(
    ("fault", "graph", "rule"),
    [
        (planted_bugs.collisions_ignored, "collision", "collision"),
        (planted_bugs.collisions_ignored, "sparsity-collision", "collision"),
        (planted_bugs.insertion_in_index_order, "long-chain", "insertion-order"),
        (planted_bugs.support_not_modified, "modified", "consistency"),
        (planted_bugs.wrong_load, "loaded", "inequality"),
        (planted_bugs.reverse_delete_forwards, "mcgee", "reverse-order"),
        (planted_bugs.small_diamonds_never_found, "k4", "sparsity-premise"),
        (planted_bugs.broken_triples_kept, "collision", "list"),
        (planted_bugs.reverse_delete_keeps_everything, "mcgee", "minimal"),
    ],
)
def test_the_default_check_names_the_bug(fault, graph, rule):
    assert checked(trace_of(load(graph))).verdict == "verified"
    with fault():
        trace = trace_of(load(graph))
    assert checked(trace).violations[0].rule == rule


@pytest.mark.parametrize(
    ("fault", "graph", "rule"),
    [
        (planted_bugs.small_diamonds_up_to_eight_edges, "heawood", "no-small-diamond"),
        (planted_bugs.small_diamonds_up_to_twelve_edges, "mcgee", "support-size"),
        (planted_bugs.lazy_shaving_called_exact, "bridged", "exact-shaving"),
    ],
)
def test_the_audit_names_a_bug_that_leaves_the_bound_proved(fault, graph, rule):
    with fault():
        trace = trace_of(load(graph))
    assert checked(trace).verdict == "verified"
    assert checked(trace, audit=True).violations[0].rule == rule


def test_the_audit_sees_what_a_needless_vertex_does_to_a_piece():
    with planted_bugs.reverse_delete_keeps_everything():
        trace = trace_of(load("long-chain"))
    rules = {found.rule for found in checked(trace, audit=True).violations}
    assert rules >= {"reverse-decision", "piece-contribution"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("fault", "rule"),
    [(planted_bugs.collisions_ignored, "collision"), (planted_bugs.broken_triples_kept, "list")],
)
def test_no_run_that_a_bug_changes_gets_through(fault, rule):
    verdicts = Counter()
    for instance in random_instances(120, 60):
        correct = trace_of(instance)
        with fault():
            trace = trace_of(instance)
        if trace != correct:
            verdicts.update(found.rule for found in checked(trace).violations[:1] or [None])
    assert verdicts.keys() == {rule}
    assert verdicts[rule] >= 10


@pytest.mark.parametrize(
    ("name", "rule"), [("collisions-ignored", "collision"), ("wrong-load", "inequality")]
)
def test_the_faulty_example_traces_break_their_rules(name, rule):
    assert tracer.check(TRACES / f"faulty-{name}.jsonl").violations[0].rule == rule
