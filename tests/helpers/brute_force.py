"""The definitions, by brute force. Nothing here is shared with the product."""

from itertools import combinations

import networkx as nx


def multigraph(vertices, edges):
    graph = nx.MultiGraph()
    graph.add_nodes_from(vertices)
    graph.add_edges_from(edges)
    return graph


def in_diamonds(edges, removed=()):
    """The vertices of the blocks that have more edges than vertices."""
    graph = nx.MultiGraph([edge for edge in edges if set(edge).isdisjoint(removed)])
    blocks = nx.biconnected_components(nx.Graph(graph))
    return {v for block in blocks if graph.subgraph(block).size() > len(block) for v in block}


def hits(edges, removed):
    """Whether no two fundamental cycles of the rest share an edge."""
    near = {}
    for index, (u, v) in enumerate(edges):
        if u not in removed and v not in removed:
            near.setdefault(u, []).append((v, index))
            near.setdefault(v, []).append((u, index))
    parent, depth, tree = {}, {}, set()
    for root in near:
        queue = [] if root in depth else [root]
        depth.setdefault(root, 0)
        for u in queue:
            for v, index in near[u]:
                if v not in depth:
                    parent[v], depth[v] = u, depth[u] + 1
                    tree.add(index)
                    queue.append(v)
    on_cycle = set()
    for index, (u, v) in enumerate(edges):
        while index not in tree and u in near and v in near and u != v:
            u, v = (u, v) if depth[u] >= depth[v] else (v, u)
            if u in on_cycle:
                return False
            on_cycle.add(u)
            u = parent[u]
    return True


def minimal_hitting_sets(vertices, edges):
    found = []
    for size in range(len(vertices) + 1):
        for chosen in map(set, combinations(vertices, size)):
            if not any(smaller <= chosen for smaller in found) and hits(edges, chosen):
                found.append(chosen)
    return found


def pruned(edges, order):
    """The minimal hitting set that is left if the vertices are put back in this order."""
    chosen = set(order)
    for v in order:
        if hits(edges, chosen - {v}):
            chosen.remove(v)
    return chosen


def smallest_diamond(edges):
    """The fewest edges of three internally disjoint paths with common ends, up to 9; or None."""
    near = {}
    for u, v in edges:
        near.setdefault(u, []).append(v)
        near.setdefault(v, []).append(u)
    sizes = []
    for u in near:
        paths_to, walks = {}, [(u,)]
        for walk in walks:
            for v in near[walk[-1]]:
                if v not in walk:
                    paths_to.setdefault(v, []).append(set(walk[1:]))
                    walks += [(*walk, v)] if len(walk) < 7 else []
        for paths in paths_to.values():
            # The two shorter paths have at most four inner vertices between them.
            for a, b in combinations([path for path in paths if len(path) <= 3], 2):
                for c in paths if len(a | b) == len(a) + len(b) <= 4 else ():
                    other = c is not a and c is not b
                    if other and len(a | b | c) == len(a) + len(b) + len(c) <= 6:
                        sizes.append(len(a | b | c) + 3)
    return min(sizes, default=None)
