"""A forest of cacti that grows by one vertex at a time, and refuses any that closes a diamond.

A forest of cacti is a graph without diamonds: no two of its cycles share an edge (Section 2 of the
paper). Reverse delete asks of each vertex in turn whether it can be put back into such a forest.
Testing the whole graph each time would be quadratic. This structure is our own.

Every edge of the forest is on one cycle, or is a bridge. The bridges form trees, which we call
bridge trees. Consider the edges from a new vertex into one component of the forest:

- One edge becomes a bridge.
- Two edges close a cycle. It shares no edge with another cycle exactly if their ends are joined
  by bridges alone, that is, lie in the same bridge tree. Those bridges then cease to be bridges.
- Three edges always make a diamond.

So it is enough to know the component and the bridge tree of each vertex. Both are kept by
union-find. A bridge tree also splits when it loses a bridge. Both sides are then explored in
lockstep, and the one that is exhausted first gets a new id, so a split costs only as much as its
smaller side. Adding all vertices takes O(m log^2 n) time.
"""

from collections.abc import Iterator


class _UnionFind:
    """Disjoint sets of the ids 0, 1, 2, ..., each of which starts in a set of its own."""

    def __init__(self, size: int) -> None:
        self._parent = list(range(size))

    def new_id(self) -> int:
        self._parent.append(len(self._parent))
        return self._parent[-1]

    def find(self, item: int) -> int:
        """Return the root of the item's set, and halve the path to it."""
        parent = self._parent
        while parent[item] != item:
            grandparent = parent[parent[item]]
            parent[item] = grandparent
            item = grandparent
        return item

    def merge(self, item: int, into: int) -> None:
        self._parent[self.find(item)] = self.find(into)


class CactusForest:
    """An induced subgraph without diamonds, which is empty at first.

    `neighbours` is the whole graph, with a neighbour repeated once for each parallel edge.
    """

    def __init__(self, neighbours: list[list[int]]) -> None:
        vertex_count = len(neighbours)
        self._neighbours = neighbours
        self._bridges: dict[int, dict[int, None]] = {}
        """For each vertex of the forest, the other ends of its bridges."""
        self._components = _UnionFind(vertex_count)
        self._tree_id = list(range(vertex_count))
        self._trees = _UnionFind(vertex_count)
        """Two vertices lie in the same bridge tree if their `_tree_id`s are in the same set."""

    def try_add(self, v: int) -> bool:
        """Add an absent vertex unless that makes a diamond. Return whether it was added."""
        ends_by_component: dict[int, list[int]] = {}
        for w in self._neighbours[v]:
            if w in self._bridges:
                ends = ends_by_component.setdefault(self._components.find(w), [])
                ends.append(w)
                if len(ends) > 2:
                    return False
                if len(ends) == 2 and self._tree_of(ends[0]) != self._tree_of(w):
                    return False

        self._bridges[v] = {}
        for ends in ends_by_component.values():
            w = ends[0]
            self._components.merge(v, w)
            if len(ends) == 1:
                self._bridges[v][w] = self._bridges[w][v] = None
                self._trees.merge(self._tree_id[v], self._tree_id[w])
            else:
                for a, b in self._bridges_between(w, ends[1]):
                    self._split_tree(a, b)
        return True

    def _tree_of(self, v: int) -> int:
        return self._trees.find(self._tree_id[v])

    def _explore(self, parent: dict[int, int]) -> Iterator[int]:
        """Search a bridge tree breadth-first, yielding each vertex as it is entered in `parent`.

        The search starts at the only key of `parent`, which is its own parent.
        """
        queue = list(parent)
        for u in queue:
            for v in self._bridges[u]:
                if v not in parent:
                    parent[v] = u
                    queue.append(v)
                    yield v

    def _bridges_between(self, u: int, v: int) -> list[tuple[int, int]]:
        """Return the path between two vertices of a bridge tree, found by searching from both."""
        from_u, from_v = {u: u}, {v: v}
        meeting = u
        if u != v:
            steps = zip(self._explore(from_u), self._explore(from_v), strict=False)
            meeting = next(w for step in steps for w in step if w in from_u and w in from_v)
        # If the searches met off the path, the edges that lead there occur twice and cancel.
        path: set[tuple[int, int]] = set()
        for parent in (from_u, from_v):
            w = meeting
            while parent[w] != w:
                path ^= {(min(w, parent[w]), max(w, parent[w]))}
                w = parent[w]
        return sorted(path)

    def _split_tree(self, u: int, v: int) -> None:
        """Take the bridge uv out of its tree, and give the smaller side a new id."""
        del self._bridges[u][v], self._bridges[v][u]
        side, other_side = {u: u}, {v: v}
        search, other_search = self._explore(side), self._explore(other_side)
        while next(search, None) is not None:
            side, other_side = other_side, side
            search, other_search = other_search, search
        tree_id = self._trees.new_id()
        for w in side:
            self._tree_id[w] = tree_id
