"""A forest of cacti that grows by one vertex at a time, for reverse delete."""

from collections.abc import Iterator


class _Partition:
    """Union-find on the numbers that it has handed out."""

    def __init__(self, size: int) -> None:
        self._parent = list(range(size))

    def fresh(self) -> int:
        self._parent.append(len(self._parent))
        return self._parent[-1]

    def find(self, item: int) -> int:
        parent = self._parent
        while parent[item] != item:
            parent[item] = item = parent[parent[item]]
        return item

    def merge(self, item: int, into: int) -> None:
        self._parent[self.find(item)] = self.find(into)


class CactusForest:
    """An induced subgraph without diamonds.

    A new vertex makes a diamond if it has three edges into one component, or two whose ends are
    not joined by bridges alone. So the forest knows its components and its trees of bridges.
    Closing a cycle splits such a tree, and only the smaller parts are renamed: O(m log^2 n) in all.
    """

    def __init__(self, neighbours: list[list[int]]) -> None:
        order = len(neighbours)
        self._neighbours = neighbours
        self._bridges: dict[int, dict[int, None]] = {}
        self._components = _Partition(order)
        self._trees = _Partition(order)
        self._tree_name = list(range(order))

    def try_add(self, v: int) -> bool:
        """Add v unless that makes a diamond, and tell whether it was added."""
        entries: dict[int, list[int]] = {}
        for w in self._neighbours[v]:
            if w in self._bridges:
                ends = entries.setdefault(self._components.find(w), [])
                ends.append(w)
                if len(ends) > 2 or (len(ends) == 2 and self._tree(ends[0]) != self._tree(w)):
                    return False
        self._bridges[v] = {}
        for ends in entries.values():
            w = ends[0]
            self._components.merge(v, w)
            if len(ends) == 1:
                self._bridges[v][w] = self._bridges[w][v] = None
                self._trees.merge(self._tree_name[v], self._tree_name[w])
            else:
                for a, b in self._path(w, ends[1]):
                    self._unbridge(a, b)
        return True

    def _tree(self, v: int) -> int:
        return self._trees.find(self._tree_name[v])

    def _flood(self, parent: dict[int, int]) -> Iterator[int]:
        """Explore a tree of bridges one vertex at a time, from the one key of `parent`."""
        queue = list(parent)
        for u in queue:
            for v in self._bridges[u]:
                if v not in parent:
                    parent[v] = u
                    queue.append(v)
                    yield v

    def _path(self, u: int, v: int) -> list[tuple[int, int]]:
        """The bridges between two vertices of one tree."""
        from_u, from_v = {u: u}, {v: v}
        middle = u
        if u != v:
            floods = zip(self._flood(from_u), self._flood(from_v), strict=False)
            middle = next(w for step in floods for w in step if w in from_u and w in from_v)
        path: set[tuple[int, int]] = set()
        for parent in (from_u, from_v):
            w = middle
            while parent[w] != w:
                path ^= {(min(w, parent[w]), max(w, parent[w]))}
                w = parent[w]
        return sorted(path)

    def _unbridge(self, u: int, v: int) -> None:
        del self._bridges[u][v], self._bridges[v][u]
        side, other = {u: u}, {v: v}
        flood, other_flood = self._flood(side), self._flood(other)
        while next(flood, None) is not None:
            side, other, flood, other_flood = other, side, other_flood, flood
        name = self._trees.fresh()
        for w in side:
            self._tree_name[w] = name
