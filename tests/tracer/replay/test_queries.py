"""The queries agree with a plain scan of the trace, and with the checker."""

import io
from collections import Counter
from random import Random

import pytest

from core.events import EVENT_TYPES
from tests.helpers.traces import checked, random_instances, replayed, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.log.reader import TraceReader
from tracer.replay.queries.ratios import Ratios
from tracer.replay.queries.select import Query, parse_query, parse_range
from tracer.replay.queries.support import support_of
from tracer.replay.queries.vertex import vertex_history_of
from tracer.state.graph import ends_of

TRACES = [trace_of(instance) for instance in random_instances(60, 60)]


@pytest.mark.slow
def test_the_index_finds_what_a_scan_finds():
    rng, hits = Random(0), 0
    for trace in TRACES:
        replay = replayed(trace)
        for _ in range(8):
            query = Query(
                frozenset(rng.sample(list(EVENT_TYPES), rng.choice((0, 4)))),
                frozenset(rng.sample(replay.history.labels, rng.choice((0, 1, 2)))),
                rng.choice((None, range(1), range(2, 4), parse_range("3.."))),
                parse_range(rng.choice(("0..", "5..30", "..9"))),
                rng.choice(((), (), ("BLEND",))),
            )
            scanned = [seq for seq, _, _ in query.among(TraceReader(io.BytesIO(trace)))]
            assert list(query.find(replay)) == scanned
            hits += bool(scanned)
    assert hits > 100


def test_a_bare_word_is_a_vertex_if_it_can_be():
    labels = {"collision", "New York"}
    assert parse_query("collision y_raised 1/2 seq:3-4", labels) == Query(
        {"y_raised"}, {"collision"}, None, range(3, 5), ("1/2",)
    )
    assert parse_query("New York", labels) == Query(vertices={"New York"})
    for wrong in ("vertex:Paris", "type:crash", "seq:9..3", "iteration:x"):
        with pytest.raises(ValueError, match=wrong.partition(":")[2]):
            parse_query(wrong, labels)


def test_each_kept_vertex_has_paid_in_full_and_has_a_witness():
    for trace in TRACES:
        replay = replayed(trace)
        answer, graph = set(replay[-1].hitting_set), replay.history.neighbours
        for v in graph:
            account = vertex_history_of(replay, v)
            assert (account.fate == "kept") == (v in answer) == (account.witness is not None)
            if v in answer:
                assert account.paid == account.cost
                paths = account.witness.paths
                assert len({(path[0], path[-1]) for path in paths}) == 1
                assert len(account.witness.vertices) == sum(map(len, paths)) - 4
                assert answer.intersection(account.witness.vertices) == {v}
                used = Counter(ends_of(*edge) for edge in account.witness.edges)
                assert all(count <= graph[u][w] for (u, w), count in used.items())


@pytest.mark.slow
def test_ratios_agree_with_the_checker_and_supports_hold_their_inequalities():
    for trace in TRACES:
        replay = replayed(trace)
        rows = list(Ratios(replay))
        for kind, ratio in checked(trace).ratios.items():
            assert max(row.ratio for row in rows if row.event.kind == kind) == ratio.worst
        for row in rows:
            support = support_of(replay, row.iteration)
            assert all(v in support for v in replay.state_at(row.seq).coefficients)


def test_a_hub_pays_the_same_in_any_order_of_asking():
    """The payments of a vertex of high degree are cached, which must not change any answer."""
    edges = [(0, v) for v in range(1, 200)] + shapes.grid(200)
    replay = replayed(
        trace_of(numbered_instance(edges, [10**6, *Random(0).choices(range(1, 99), k=199)]))
    )
    payments, raises = replay.history.payments, replay.state_at(-1).last_raised_iteration
    inequalities = replay.history.state.ledger.inequalities_in_full()
    amounts = [coefficients.get("0", 0) * y for _, coefficients, y in inequalities]
    assert sum(map(bool, amounts)) > 40
    for raised in Random(1).choices(range(raises + 1), k=200):
        assert payments.paid("0", raised) == sum(amounts[:raised])
