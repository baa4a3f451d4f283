"""A forest of cacti that grows by one vertex at a time, to find hitting sets greedily.

A vertex fits if it has at most two edges into each component, and, where it has two, the path
between their ends uses only bridges. No verdict rests on this class: each set that it finds is
tested again by the definition.
"""

from core.events import Label
from tracer.state.graph import Neighbours


class Forest:
    """A rooted spanning forest, whose edges know whether they lie on a cycle."""

    def __init__(self, graph: Neighbours) -> None:
        self._graph = graph
        self._up: dict[Label, tuple[Label, bool]] = {}
        """Each vertex's parent, and whether the edge to it is on a cycle."""
        self._leader: dict[Label, Label] = {}
        """The vertex that names each vertex's component."""
        self._members: dict[Label, list[Label]] = {}

    def try_add(self, v: Label) -> bool:
        """Add the vertex unless it would close a diamond, and return whether it was added."""
        entries: dict[Label, list[Label]] = {}
        for w, edges in self._graph[v].items():
            if w in self._leader:
                entries.setdefault(self._leader[w], []).extend([w] * min(edges, 3))
        closing: list[Label] = []
        for ends in entries.values():
            if len(ends) > 2 or (path := self._bridges(ends[0], ends[-1])) is None:
                return False
            closing += path
        self._up.update({w: (self._up[w][0], True) for w in closing})
        self._leader[v], self._members[v] = v, [v]
        for ends in entries.values():
            self._link(v, ends[0], on_cycle=len(ends) == 2)
        return True

    def _bridges(self, a: Label, b: Label) -> list[Label] | None:
        """Return the lower end of each tree edge from a to b, or None if one is on a cycle."""
        climbs, reached = ([a], [b]), ({a}, {b})
        while climbs[0][-1] not in reached[1] and climbs[1][-1] not in reached[0]:
            moved = False
            for climb, seen in zip(climbs, reached, strict=True):
                # A root counts as having a cycle's edge above it, so that the climb stops there.
                parent, on_cycle = self._up.get(climb[-1], (a, True))
                if not on_cycle:
                    climb.append(parent)
                    seen.add(parent)
                    moved = True
            if not moved:
                return None
        meeting = next(w for w in climbs[0] if w in reached[1])
        return [w for climb in climbs for w in climb[: climb.index(meeting)]]

    def _link(self, u: Label, v: Label, *, on_cycle: bool) -> None:
        """Join two trees by the edge uv, rooting the smaller at its end of that edge."""
        u, v = sorted((u, v), key=lambda w: len(self._members[self._leader[w]]))
        moved = self._members.pop(self._leader[u])
        self._members[self._leader[v]] += moved
        self._leader.update(dict.fromkeys(moved, self._leader[v]))
        edge = v, on_cycle
        while (old := self._up.get(u)) is not None:
            self._up[u], edge, u = edge, (u, old[1]), old[0]
        self._up[u] = edge
