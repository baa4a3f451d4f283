"""What a user would write on networkx: `baselines.py pass|greedy EDGES`."""

import sys

import networkx as nx


def blocks_with_diamonds(graph):
    for edges in nx.biconnected_component_edges(graph):
        vertices = dict.fromkeys(v for edge in edges for v in edge)
        if len(edges) > len(vertices):
            yield vertices


def greedy(graph):
    """At unit costs, the least cost / (degree - 1) is at the greatest degree."""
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
    print(len(greedy(graph) if sys.argv[1] == "greedy" else list(nx.biconnected_components(graph))))
