"""Block shaving takes one pass over the graph in an iteration, and is no less strict for that."""

from unittest.mock import patch

import pytest

from tests.helpers.traces import checked, events_of, from_edges, of_type
from tracer.verify.trace import reductions


def path_shaved_one_vertex_per_event():
    """Return a run on two diamonds that a path joins, with an event for each vertex of the path."""
    path = [f"p{i}" for i in range(30)]
    words = [f"{u}-{v}" for u, v in zip(["b", *path], [*path, "c"], strict=True)]
    events = events_of(from_edges(" ".join([*words, "ab ab ab cd cd cd"]), b=5, c=5, d=5))
    shaved = [{"type": "reduction_applied", "kind": "block_shave", "vertices": [v]} for v in path]
    rest = events[of_type(events, "support_chosen")[0]["seq"] :]
    for event in of_type(rest, "reduction_applied"):
        event["kind"] = "block_shave"
    return [*events[:3], *shaved, *rest]


def test_block_shaving_takes_one_pass_an_iteration_however_it_is_split():
    events = path_shaved_one_vertex_per_event()
    with patch.object(
        reductions, "vertices_in_diamonds", wraps=reductions.vertices_in_diamonds
    ) as passes:
        assert checked(events).verdict == "verified"
    assert 1 <= passes.call_count <= 1 + len(of_type(events, "inequality_added"))


@pytest.mark.parametrize("index", [1, 30])
def test_an_earlier_pass_lets_no_vertex_of_a_diamond_be_shaved(index):
    events = path_shaved_one_vertex_per_event()
    event = of_type(events, "reduction_applied")[index]
    event["vertices"].append("c")
    (found,) = checked(events).violations
    assert (found.seq, "lies in a diamond" in found.message) == (events.index(event), True)
