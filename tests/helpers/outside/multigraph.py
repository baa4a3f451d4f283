"""Multigraphs as dicts of dicts, `graph[u][v]` being the number of edges, and chains in them."""

from collections import namedtuple

Cycle = namedtuple("Cycle", "u v top bottom")
"""A cycle of a piece: its ends, and the vertices inside each handle."""


class Link(namedtuple("Link", "inner cycles", defaults=((), ()))):
    """An input edge or a bond: its cut vertices, and its cycles."""

    def name(self):
        return self.inner[0]


class Piece(namedtuple("Piece", "u v links")):
    """Some of the links between the branch vertices u and v."""

    def width(self):
        """Return the number of edges of the reduced graph that the piece stands for."""
        return sum(2 if link.cycles else 1 for link in self.links)

    def chain(self):
        """Return a piece of one or two edges as a single link. Two parallel paths make a cycle."""
        if len(self.links) != 2:
            return self.links[0]
        return Link((), (Cycle(self.u, self.v, self.links[0].inner, self.links[1].inner),))


def from_edges(edges, vertices=()):
    graph = {v: {} for v in vertices}
    for u, v in edges:
        graph.setdefault(u, {})
        graph.setdefault(v, {})
        graph[u][v] = graph[v][u] = graph[u].get(v, 0) + 1
    return graph


def induced(graph, kept):
    return {u: {v: k for v, k in graph[u].items() if v in kept} for u in graph if u in kept}


def size(graph):
    return sum(sum(neighbours.values()) for neighbours in graph.values()) // 2


def blocks(graph):
    """Return the vertex sets of the blocks, by Hopcroft and Tarjan's depth-first search."""
    found, number, low = [], {}, {}
    for root in graph:
        if root in number:
            continue
        number[root] = low[root] = len(number)
        path, open_vertices = [(root, iter(graph[root]))], [root]
        while path:
            u, neighbours = path[-1]
            v = next(neighbours, None)
            if v is None:
                path.pop()
                if path:
                    parent = path[-1][0]
                    low[parent] = min(low[parent], low[u])
                    if low[u] >= number[parent]:
                        start = open_vertices.index(u)
                        found.append({parent, *open_vertices[start:]})
                        del open_vertices[start:]
            elif v in number:
                low[u] = min(low[u], number[v])
            else:
                number[v] = low[v] = len(number)
                open_vertices.append(v)
                path.append((v, iter(graph[v])))
    return found


def simple_cycles(graph, length):
    """Yield once each cycle of this length, which is at least 3, as a list of its vertices."""
    place = {v: i for i, v in enumerate(graph)}

    def extend(path):
        if len(path) == length:
            if path[0] in graph[path[-1]] and place[path[1]] < place[path[-1]]:
                yield path
            return
        for v in graph[path[-1]]:
            if place[v] > place[path[0]] and v not in path:
                yield from extend([*path, v])

    for first in graph:
        yield from extend([first])


def pieces_of(reduced, among=None):
    """Return a piece for each pair of adjacent branch vertices, or for each pair in `among`."""
    place = {v: i for i, v in enumerate(reduced) if among is None or v in among}
    return [
        Piece(u, v, links)
        for u in place
        for v, links in reduced[u].items()
        if place.get(v, -1) > place[u]
    ]
