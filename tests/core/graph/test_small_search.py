"""The search for small diamonds is exact. The audit's own search is the judge."""

from random import Random

import pytest

from core.graph.search import arrays, paths, small_diamonds
from tests.helpers.traces import checked, trace_of
from tracer.generate import shapes
from tracer.generate.mixed import numbered


def sparse_graphs(count):
    """Thin enough to have short cycles without ears, which then gain them by splices."""
    rng = Random(0)
    for _ in range(count):
        edges = rng.choice((shapes.regular, shapes.regular, shapes.attachment))(200, 3, rng)
        edges = shapes.with_chains(shapes.with_hub(edges, rng), 0.03, 1, rng)
        yield numbered(edges, [rng.randint(1, 30) for _ in range(shapes.order_of(edges))])


def rules_broken(instance):
    trace = trace_of(instance, shaving="lazy")
    return {found.rule for found in checked(trace, audit=True).violations}


@pytest.mark.parametrize("hub", [2, 4, paths.HUB])
def test_none_is_missed(monkeypatch, hub):
    monkeypatch.setattr(paths, "HUB", hub)
    monkeypatch.setattr(arrays, "longest_row", lambda _: hub + 1)
    assert not any(map(rules_broken, sparse_graphs(15)))


def test_these_graphs_need_the_long_cycles_through_new_edges(monkeypatch):
    def short_only(arrays, scratch, u, v, longest, *rest):
        return paths.diamond(arrays, scratch, u, v, min(longest, 6), *rest)

    monkeypatch.setattr(small_diamonds, "diamond", short_only)
    assert any("no-small-diamond" in rules_broken(each) for each in sparse_graphs(15))
