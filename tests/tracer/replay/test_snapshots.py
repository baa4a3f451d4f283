"""A snapshot at any event has the state that applying the events one by one gives."""

from random import Random

import pytest

from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.paper_gaps import split_handle, undone_ties
from tests.helpers.traces import dumped, events_of, load, random_instances, replayed, trace_of
from tracer.state.fold import State


def facts_of_state(state):
    """Return what a `State` holds, in the same form as `facts_of_snapshot`."""
    graph, ledger = state.graph, state.ledger

    def role(v):
        if v in state.x:
            return "chosen" if state.kept.get(v, True) else "dropped"
        return "branch" if v in graph.branch else "internal" if v in graph else "shaved"

    latest = ledger.inequalities[-1] if ledger.inequalities else None
    return (
        {v: (role(v), ledger.residual(v), dict(graph.branch.get(v, {}))) for v in state.costs},
        (list(state.x), state.chosen, sum(state.costs[v] for v in state.chosen)),
        (latest, dict(ledger.series[latest.kind].coefficients) if latest else {}),
        (ledger.lower_bound, list(state.triples.values())),
    )


def facts_of_snapshot(state):
    return (
        {
            v: (state.role(v), state.residual(v), state.reduced_neighbours(v))
            for v in state.vertices
        },
        (state.inserted, state.hitting_set, state.cost),
        (state.inequality, state.coefficients),
        (state.lower_bound, state.triples),
    )


def assert_snapshots_match_the_states(trace):
    replay = replayed(trace)
    state = State()
    expected = []
    for event in replay:
        state.apply(event)
        expected.append(facts_of_state(state))
    for seq in Random(0).sample(range(2, len(replay)), min(len(replay) - 2, 60)):
        assert facts_of_snapshot(replay.state_at(seq)) == expected[seq]


@pytest.mark.slow
@pytest.mark.parametrize("algorithm", ["nine", "log"])
def test_snapshots_match_the_states_of_our_runs(algorithm):
    for instance in [load("sparsity-collision"), load("modified"), *random_instances(40, 150)]:
        assert_snapshots_match_the_states(trace_of(instance, algorithm))


def test_snapshots_match_the_states_in_a_trace_that_lacks_an_event():
    events = events_of(load("modified"))
    for gone in range(3, len(events)):
        assert_snapshots_match_the_states(dumped(events[:gone] + events[gone + 1 :]))


@pytest.mark.slow
def test_snapshots_match_the_states_in_runs_that_reduce_afresh():
    runs = [
        LiteralRun(instance, seed=seed) for seed, instance in enumerate(random_instances(40, 40))
    ]
    for run in [*runs, undone_ties(5)]:
        assert_snapshots_match_the_states(run.trace)
    events = undone_ties(3).events
    for gone in range(3, len(events)):
        assert_snapshots_match_the_states(dumped(events[:gone] + events[gone + 1 :]))


def test_an_internal_vertex_can_become_a_branch_vertex_again():
    replay = replayed(split_handle().trace)
    first, second = (replay.state_at(e.seq) for e in replay if e.type == "reduction_applied")
    assert [(state.iteration, state.role("b"), state.role("w")) for state in (first, second)] == [
        (1, "internal", "branch"),
        (2, "branch", "internal"),
    ]
    assert (first.reduced_neighbours("w"), second.reduced_neighbours("b")) == ({"x": 4}, {"a": 3})


def test_events_are_found_by_position():
    replay = replayed(trace_of(load("k4")))
    assert (replay[0].type, replay[-1].type, replay.finished) == (
        "run_started",
        "run_finished",
        True,
    )
    assert [event.seq for event in replay[1:3]] == [1, 2]
    with pytest.raises(IndexError, match="there is no event 99"):
        replay.state_at(99)
