"""Shaving and bond reduction for a run that reduces afresh.

The paper shaves G - X (Section 3.1) and finds a reduced graph (Section 3.2) from scratch in every
iteration. The trace of such a run names only the branch vertices. These functions bring the graph
of the last iteration to the same result, and leave alone the bonds that have not changed. Each
takes a pass over the graph.

`graph.py` explains bonds, branch vertices and splicing.
"""

from collections.abc import Iterable

from core.events import Label
from tracer.state.blocks import vertices_in_diamonds
from tracer.state.graph import Graph


def shave(graph: Graph) -> None:
    """Delete every vertex that lies in no diamond."""
    marked = vertices_in_diamonds(graph.input_subgraph(graph))
    for v in [v for v in graph if v not in marked]:
        graph.delete(v)


def reduce_to(graph: Graph, branch: Iterable[Label]) -> None:
    """Make the given vertices branch vertices, and splice the others into bonds.

    A vertex that cannot be spliced stays a branch vertex, which the checker then reports.
    """
    wanted = dict.fromkeys(branch)
    for v in wanted:
        if v in graph.group_of and (bond := graph.group_of[v].bond) is not None:
            graph.reopen(bond)
    queue = list(graph.branch)
    for v in queue:
        if v not in wanted and graph.can_splice(v):
            queue += graph.branch[v]
            graph.splice(v)
