"""Two baselines on networkx, run as `baselines.py pass|greedy EDGES`.

`pass` reads the graph and finds its blocks once. Its time is the unit of the tables, "one pass".
`greedy` is the heuristic that a user might write, and prints the size of its answer.
"""

import sys

import networkx as nx


def blocks_with_diamonds(graph):
    """Yield the vertices of each block that has more edges than vertices."""
    for edges in nx.biconnected_component_edges(graph):
        vertices = dict.fromkeys(v for edge in edges for v in edge)
        if len(edges) > len(vertices):
            yield vertices


def greedy(graph):
    """Remove a vertex of greatest degree from each block until no diamond is left.

    Then put back, last first, the vertices that were not needed. Return the others.
    """
    rest, chosen = graph.copy(), []
    while blocks := list(blocks_with_diamonds(rest)):
        taken = [max(block, key=lambda v: sum(w in block for w in rest[v])) for block in blocks]
        chosen += dict.fromkeys(taken)
        rest.remove_nodes_from(taken)
    kept = []
    for v in reversed(chosen):
        rest.add_edges_from((v, w) for w in graph[v] if w in rest)
        rest.add_node(v)
        if any(blocks_with_diamonds(rest)):
            rest.remove_node(v)
            kept.append(v)
    return kept


if __name__ == "__main__":
    graph = nx.read_edgelist(sys.argv[2])
    if sys.argv[1] == "greedy":
        print(len(greedy(graph)))
    else:
        print(len(list(nx.biconnected_components(graph))))
