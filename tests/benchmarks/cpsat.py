"""The same problem on CP-SAT, at unit costs: `cpsat.py EDGES SECONDS` prints cost and bound.

It starts with the rows that are cheap to list: a density row for each block, the cliques, and a
small diamond at each vertex. After each solve it repairs the solution greedily, adds each diamond
that this meets, and passes the best answer on as a hint. It has two workers, and no certificate.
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


def first_rows(model, x, graph, near):
    for block in nx.biconnected_components(graph):
        inside = graph.subgraph(block)
        if inside.size() > len(block):
            g = nx.girth(inside)
            terms = sum(((g - 1) * degree - g) * x[v] for v, degree in inside.degree)
            model.add(terms >= (g - 1) * inside.size() - g * (len(block) - 1))
    for clique in islice((c for c in nx.find_cliques(graph) if len(c) > 3), 5000):
        model.add(sum(x[v] for v in clique) >= len(clique) - 3)
    for v in graph:
        if diamond := diamond_near(near, v, lambda _: True):
            model.add_bool_or([x[w] for w in diamond.vertices])


def repaired(model, x, near, chosen):
    forest, kept, answer = Forest(near), set(), set()
    for v in sorted(near, key=lambda v: (v in chosen, len(near[v]))):
        if forest.try_add(v):
            kept.add(v)
            continue
        answer.add(v)
        if v not in chosen:
            model.add_bool_or([x[w] for w in diamond_near(near, v, kept.__contains__).vertices])
    return answer


def solve(graph, seconds):
    deadline, model = monotonic() + seconds, cp_model.CpModel()
    near, x = neighbours_of(graph, graph.edges), {v: model.new_bool_var(v) for v in graph}
    model.minimize(size := sum(x.values()))
    first_rows(model, x, graph, near)
    best, bound = repaired(model, x, near, set()), 0
    while bound < len(best) and (left := deadline - monotonic()) > 0:
        model.clear_hints()
        for v in graph:
            model.add_hint(x[v], v in best)
        solver = cp_model.CpSolver()
        solver.parameters.max_time_in_seconds, solver.parameters.num_workers = min(left, 3), 2
        if solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            bound = max(bound, ceil(solver.best_objective_bound - 1e-6))
            model.add(size >= bound)
            chosen = {v for v in graph if solver.value(x[v])}
            best = min(best, repaired(model, x, near, chosen), key=len)
    return len(best), bound


if __name__ == "__main__":
    print(*solve(nx.read_edgelist(sys.argv[1]), float(sys.argv[2])))
