"""A CP-SAT baseline at unit costs: `cpsat.py EDGES SECONDS` prints a cost and a lower bound.

It starts with the inequalities that are cheap to list: a density inequality for each block, the
cliques, and a small diamond at each vertex. After each solve it repairs the solution greedily, adds
each diamond that the repair meets, and passes the incumbent on as a hint. It gives no certificate.
"""

import sys
from itertools import islice
from math import ceil
from time import monotonic

import networkx as nx
from ortools.sat.python import cp_model

from tracer.state.diamonds import diamond_near
from tracer.verify.certificate.findings import neighbours_of
from tracer.verify.certificate.forest import Forest

MAX_CLIQUES = 5000
SECONDS_PER_SOLVE = 3
WORKERS = 2
"""Our own improvement uses two processes too."""


def add_first_inequalities(model, x, graph, neighbours):
    for block in nx.biconnected_components(graph):
        inside = graph.subgraph(block)
        if inside.size() > len(block):
            g = nx.girth(inside)
            terms = sum(((g - 1) * degree - g) * x[v] for v, degree in inside.degree)
            model.add(terms >= (g - 1) * inside.size() - g * (len(block) - 1))
    for clique in islice((c for c in nx.find_cliques(graph) if len(c) > 3), MAX_CLIQUES):
        model.add(sum(x[v] for v in clique) >= len(clique) - 3)
    for v in graph:
        if diamond := diamond_near(neighbours, v, lambda _: True):
            model.add_bool_or([x[w] for w in diamond.vertices])


def repaired(model, x, neighbours, chosen):
    """Return a hitting set close to `chosen`, and add the diamonds that `chosen` misses."""
    forest, kept, answer = Forest(neighbours), set(), set()
    for v in sorted(neighbours, key=lambda v: (v in chosen, len(neighbours[v]))):
        if forest.try_add(v):
            kept.add(v)
            continue
        answer.add(v)
        if v not in chosen:
            model.add_bool_or(
                [x[w] for w in diamond_near(neighbours, v, kept.__contains__).vertices]
            )
    return answer


def solve(graph, seconds):
    """Return the size of the best hitting set found in this time, and a lower bound."""
    deadline = monotonic() + seconds
    model = cp_model.CpModel()
    neighbours = neighbours_of(graph, graph.edges)
    x = {v: model.new_bool_var(v) for v in graph}
    size = sum(x.values())
    model.minimize(size)
    add_first_inequalities(model, x, graph, neighbours)
    best, bound = repaired(model, x, neighbours, set()), 0
    while bound < len(best) and (left := deadline - monotonic()) > 0:
        model.clear_hints()
        for v in graph:
            model.add_hint(x[v], v in best)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds = min(left, SECONDS_PER_SOLVE)
        solver.parameters.num_workers = WORKERS
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bound = max(bound, ceil(solver.best_objective_bound - 1e-6))
            model.add(size >= bound)
            chosen = {v for v in graph if solver.value(x[v])}
            best = min(best, repaired(model, x, neighbours, chosen), key=len)
    return len(best), bound


if __name__ == "__main__":
    print(*solve(nx.read_edgelist(sys.argv[1]), float(sys.argv[2])))
