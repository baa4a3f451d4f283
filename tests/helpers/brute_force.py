"""Diamonds and hitting sets, computed by brute force, with no code from the product."""

from itertools import combinations

import networkx as nx


def multigraph(vertices, edges):
    """Return the networkx multigraph with these vertices and edges."""
    graph = nx.MultiGraph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    return graph


def in_diamonds(edges, removed=()):
    """Return the vertices that lie in a diamond of the graph without `removed`.

    These are the vertices of the blocks that have more edges than vertices.
    """
    graph = nx.MultiGraph([edge for edge in edges if set(edge).isdisjoint(removed)])
    blocks = nx.biconnected_components(nx.Graph(graph))
    return {v for block in blocks if graph.subgraph(block).size() > len(block) for v in block}


def hits(edges, removed):
    """Return whether `removed` hits every diamond.

    It does if no two fundamental cycles of a spanning forest of the rest share an edge.
    """
    neighbours = {}
    for index, (u, v) in enumerate(edges):
        if u not in removed and v not in removed:
            neighbours.setdefault(u, []).append((v, index))
            neighbours.setdefault(v, []).append((u, index))
    parent, depth, tree = {}, {}, set()
    for root in neighbours:
        if root in depth:
            continue
        depth[root] = 0
        queue = [root]
        for u in queue:
            for v, index in neighbours[u]:
                if v not in depth:
                    parent[v], depth[v] = u, depth[u] + 1
                    tree.add(index)
                    queue.append(v)
    # A tree edge is named by its lower end.
    on_cycle = set()
    for index, (u, v) in enumerate(edges):
        while index not in tree and u in neighbours and v in neighbours and u != v:
            if depth[u] < depth[v]:
                u, v = v, u
            if u in on_cycle:
                return False
            on_cycle.add(u)
            u = parent[u]
    return True


def minimal_hitting_sets(vertices, edges):
    """Return all minimal hitting sets, by trying every subset of the vertices."""
    found = []
    for size in range(len(vertices) + 1):
        for chosen in map(set, combinations(vertices, size)):
            if not any(smaller <= chosen for smaller in found) and hits(edges, chosen):
                found.append(chosen)
    return found


def pruned(edges, order):
    """Return the minimal hitting set that is left if the vertices are put back in this order."""
    chosen = set(order)
    for v in order:
        if hits(edges, chosen - {v}):
            chosen.remove(v)
    return chosen


def smallest_diamond(edges):
    """Return the number of edges of a smallest diamond, or None if none has at most 9."""
    neighbours = {}
    for u, v in edges:
        neighbours.setdefault(u, []).append(v)
        neighbours.setdefault(v, []).append(u)
    sizes = []
    for u in neighbours:
        # For each other end, the internal vertices of each path of at most 7 edges from u.
        paths_to = {}
        walks = [(u,)]
        for walk in walks:
            for v in neighbours[walk[-1]]:
                if v not in walk:
                    paths_to.setdefault(v, []).append(set(walk[1:]))
                    if len(walk) < 7:
                        walks.append((*walk, v))
        for paths in paths_to.values():
            # The two shorter paths have at most four internal vertices between them.
            for a, b in combinations([path for path in paths if len(path) <= 3], 2):
                if not a.isdisjoint(b) or len(a) + len(b) > 4:
                    continue
                for c in paths:
                    other = c is not a and c is not b
                    if other and len(a | b | c) == len(a) + len(b) + len(c) <= 6:
                        sizes.append(len(a | b | c) + 3)
    return min(sizes, default=None)
