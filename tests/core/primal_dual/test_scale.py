"""The solver on large graphs. These tests measure sizes, and never time."""

from random import Random

import pytest

from tests.helpers.traces import checked, events_of, of_type, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance


def with_random_costs(edges):
    rng = Random(0)
    return numbered_instance(edges, [rng.randint(1, 100) for _ in range(shapes.order_of(edges))])


@pytest.mark.slow
@pytest.mark.parametrize(
    "shape",
    [
        lambda size: shapes.regular(size, 3, Random(0)),
        lambda size: shapes.necklace(size, Random(0)),
        lambda size: shapes.with_chains(shapes.regular(size // 10, 3, Random(0)), 1, 4, Random(0)),
    ],
    ids=["cubic", "necklace", "chains"],
)
def test_a_trace_grows_with_the_graph_and_not_with_its_square(shape):
    small, large = (
        trace_of(with_random_costs(shape(size)), shaving="lazy") for size in (600, 2400)
    )
    assert len(large) < 7 * len(small)
    assert checked(large).verdict == "verified"


@pytest.mark.slow
@pytest.mark.parametrize("shaving", ["exact", "lazy"])
def test_long_paths_need_no_recursion(shaving):
    trace = trace_of(with_random_costs(shapes.theta(6000, 3, Random(0))), shaving=shaving)
    assert checked(trace, audit=True).verdict == "verified"


@pytest.mark.parametrize(("size", "shaving"), [(500, "exact"), (501, "lazy")])
def test_shaving_is_exact_up_to_500_vertices(size, shaving):
    events = events_of(with_random_costs(shapes.theta(size, 3, Random(0))))
    assert events[0]["options"] == {"shaving": shaving}


def test_the_graph_is_declared_in_events_of_bounded_size():
    events = events_of(with_random_costs(shapes.theta(2500, 3, Random(0))))
    assert [len(event["costs"]) for event in of_type(events, "vertices_declared")] == [
        1000,
        1000,
        500,
    ]
