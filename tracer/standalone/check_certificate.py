"""Checks a certificate for the diamond hitting set problem. It needs only Python 3.11.

    python check_certificate.py CERTIFICATE GRAPH [--weights FILE] [--parallel keep|merge]

A *diamond* is two cycles that share an edge; two parallel edges are a cycle. A *hitting set* is a
set of vertices whose removal leaves no diamond. A certificate has a hitting set, and inequalities

    sum of a(v) x(v) >= rhs,        where x is 1 on a hitting set and 0 elsewhere,

each with a dual value y. "Verified" means that the given set hits every diamond, and that no
hitting set costs less than the bound that is printed. The sections below show, in turn, that

    1. the graph and the certificate are read as they are written;
    2. a set hits every diamond;
    3. each lemma gives an inequality that all hitting sets satisfy, on the graph or on a minor;
    4. each inequality of the certificate follows from the lemmas that its *hints* name;
    5. the dual values give the bound, to which disjoint *parts* add theirs by branch and bound.

The status is 0 if verified, 1 if violated, 2 if unreadable, and 3 if an inequality is undecided.
"""

import argparse
import contextlib
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

MOST_EXHAUSTED = 16  # The most vertices of which every subset is tried.
ZERO, ONE = Fraction(0), Fraction(1)

Graph = dict[str, Counter[str]]  # For each vertex, the number of edges to each of its neighbours.
Edge = tuple[str, str, int]  # The two ends in sorted order, and an index among parallel edges.
Numbers = dict[str, Fraction]  # A number for each vertex.


class Inequality(NamedTuple):
    a: Numbers
    rhs: Fraction


class Hint(NamedTuple):
    lemma: str  # A key of LEMMAS.
    weight: Fraction  # The multiplier of the lemma's inequality.
    vertices: list[str]  # The lemma is applied to the subgraph that these induce.
    q: int  # For the sparsity lemma: the length up to which a cycle is short.
    bonds: list[list[list[str]]]  # For the sparsity lemma: each bond is one path or two.
    merged: list[list[str]]  # For a minor: the sets of vertices to contract.
    dropped: list[list[str]]  # For a minor: the edges to delete.


class Row(NamedTuple):  # One entry of a certificate's list of inequalities.
    inequality: Inequality
    y: Fraction
    hints: list[Hint]


class Part(NamedTuple):  # A minor of the graph, with its branch-and-bound tree in preorder.
    nodes: list[list[str]]  # Connected sets, each contracted and named by its first vertex.
    rows: list[Row]
    tree: list[str | list[tuple[int, Fraction]]]  # A node to branch on, or a leaf's (index, y)s.


class Certificate(NamedTuple):
    hitting_set: list[str] | None
    rows: list[Row]
    parts: list[Part]
    cost: Fraction | None  # This and the bound are claims, which may be left out.
    lower_bound: Fraction | None


class UnreadableError(Exception):
    """A file cannot be read as a graph, as costs or as a certificate."""


class PremiseError(Exception):
    """The premise of a lemma does not hold, or a claim of the certificate is wrong."""


# 1. Reading. Nothing is guessed, and no number is rounded.

NUMBER = re.compile(r"-?[0-9]+(/0*[1-9][0-9]*|(\.[0-9]+)?([eE][-+]?[0-9]{1,3})?)")
WORD = r'"(?:[^"]|"")*"|[^\s",;]+'
PAIR = re.compile(rf"({WORD})[ \t]+({WORD})")


def expect(holds: object, otherwise: str) -> None:
    """Raise UnreadableError with the message unless the condition holds."""
    if not holds:
        raise UnreadableError(otherwise)


def number(text: Any) -> Fraction:
    expect(isinstance(text, str) and NUMBER.fullmatch(text), f"{text!r:.60} is not a number")
    return Fraction(text)


def listed(value: Any) -> list[Any]:
    expect(isinstance(value, list), f"{value!r:.60} is not a list")
    return list(value)


def record(value: Any) -> dict[str, Any]:
    expect(isinstance(value, dict), f"{value!r:.60} is not an object")
    return dict(value)


def vertices_of(graph: Collection[str], value: Any) -> list[str]:
    """Return the value, which must be a list of vertices of the graph."""
    for v in listed(value):
        expect(isinstance(v, str) and v in graph, f"the graph has no vertex {v!r:.60}")
    return list(value)


def read_text(path: str) -> str:
    with open(path, encoding="utf-8-sig") as file:
        return file.read()


def read_json(path: str) -> dict[str, Any]:
    """Read a JSON object, with numbers as text. Refuse repeated keys, on which parsers differ."""

    def distinct(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        expect(len(dict(pairs)) == len(pairs), "an object has a repeated key")
        return dict(pairs)

    text = read_text(path)
    return record(json.loads(text, object_pairs_hook=distinct, parse_int=str, parse_float=str))


def read_pairs(path: str) -> Iterator[tuple[str, str]]:
    """Yield the two words, plain or quoted, of each line that is not blank or a "# comment"."""
    for place, line in enumerate(map(str.strip, read_text(path).split("\n")), 1):
        if line and not re.match(r"#(\s|$)", line):
            if (match := PAIR.fullmatch(line)) is None:
                raise UnreadableError(f"line {place} does not have exactly two words")
            one, other = (w[1:-1].replace('""', '"') if w[0] == '"' else w for w in match.groups())
            yield one, other


def read_graph(path: str, parallel: str | None) -> tuple[Graph, Numbers]:
    """Read the graph and its costs from node-link JSON, or from an edge list with all costs 1."""
    if path.endswith(".json"):
        data = read_json(path)
        nodes = [record(node) for node in listed(data.get("nodes"))]
        edges = [record(edge) for edge in listed(data.get("edges", data.get("links")))]
        expect(all(isinstance(node.get("id"), str) for node in nodes), "a node has no simple id")
        expect(all("cost" not in node for node in nodes), 'costs must be called "weight"')
        costs = {node["id"]: number(node.get("weight", "1")) for node in nodes}
        expect(len(costs) == len(nodes), "two nodes have the same id")
        pairs: list[Any] = [(edge.get("source"), edge.get("target")) for edge in edges]
        if data.get("multigraph") is True and not data.get("directed"):
            parallel = parallel or "keep"
    else:
        pairs = list(read_pairs(path))
        costs = {v: ONE for pair in pairs for v in pair}
    graph: Graph = {v: Counter() for v in costs}
    for u, v in (vertices_of(graph, list(pair)) for pair in pairs):
        if u != v:  # A loop lies in no diamond.
            repeated = f"{u!r} and {v!r} are joined twice: pass --parallel keep, or merge"
            expect(parallel or v not in graph[u], repeated)
            graph[u][v] = graph[v][u] = 1 if parallel == "merge" else graph[u][v] + 1
    return graph, costs


def read_weights(path: str, graph: Graph) -> Numbers:
    pairs = list(read_pairs(path))
    expect(len(dict(pairs)) == len(pairs), "a vertex has two costs")
    vertices_of(graph, [v for v, _ in pairs])
    return {v: number(cost) for v, cost in pairs}


def read_certificate(path: str, graph: Graph) -> Certificate:
    data = read_json(path)
    rows = [read_row(record(row), graph) for row in listed(data.get("inequalities"))]
    parts = [read_part(record(part), graph) for part in listed(data.get("parts", []))]
    chosen, cost, bound = (data.get(key) for key in ("hitting_set", "cost", "lower_bound"))
    expect(cost is None or chosen is not None, "there is a cost, but no hitting_set")
    if chosen is not None:
        expect(len(set(vertices_of(graph, chosen))) == len(chosen), "a vertex is listed twice")
    cost, bound = (None if claim is None else number(claim) for claim in (cost, bound))
    return Certificate(chosen, rows, parts, cost, bound)


def read_row(row: dict[str, Any], graph: Collection[str]) -> Row:
    def lists(value: Any) -> list[list[str]]:
        return [vertices_of(graph, each) for each in listed(value)]

    given = record(row.get("coefficients"))
    a = {v: number(given[v]) for v in vertices_of(graph, list(given))}
    hints = []
    for hint in map(record, listed(row.get("hints", []))):
        expect(hint.get("lemma") in list(LEMMAS), "a hint names no known lemma")
        q, weight = number(hint.get("q", "1")), number(hint.get("weight", "1"))
        expect(q.denominator == 1 and 1 <= q <= 1000, "q is not an integer from 1 to 1000")
        bonds = [lists(bond) for bond in listed(hint.get("bonds", []))]
        merged, dropped = lists(hint.get("merged", [])), lists(hint.get("dropped", []))
        expect(all(len(edge) == 2 for edge in dropped), "a dropped edge must have two ends")
        internal = {v for bond in bonds for path in bond for v in path[1:-1]}
        vertices = vertices_of(graph, hint.get("vertices", [v for v in a if v not in internal]))
        hints.append(Hint(hint["lemma"], weight, vertices, int(q), bonds, merged, dropped))
    return Row(Inequality(a, number(row.get("rhs"))), number(row.get("y")), hints)


def read_part(data: dict[str, Any], graph: Graph) -> Part:
    """Read a part. Its rows get y = 0, since each leaf gives its own dual values ("prices")."""
    nodes = [vertices_of(graph, node) for node in listed(data.get("nodes"))]
    names = {node[0] for node in nodes if node}
    rows = [read_row(record(row) | {"y": "0"}, names) for row in listed(data.get("inequalities"))]
    part = Part(nodes, rows, [])
    for step in map(record, listed(data.get("tree"))):
        if "split" in step:
            part.tree.append(vertices_of(names, [step["split"]])[0])
            continue
        duals = [(number(n), number(y)) for n, y in map(listed, listed(step.get("prices")))]
        known = all(n.denominator == 1 and 1 <= n <= len(rows) for n, _ in duals)
        expect(known, "a leaf uses an inequality that its part does not have")
        part.tree.append([(int(n) - 1, y) for n, y in duals])
    return part


# 2. Cycles. Each edge outside a spanning forest closes one *fundamental* cycle. Every cycle is a
# sum of these, modulo 2. So if they share no edge, there is no other cycle, and no diamond.


def induced(graph: Graph, vertices: Collection[str]) -> Graph:
    """Return a copy of the subgraph that the vertices induce."""
    inside = dict.fromkeys(vertices)
    return {u: Counter({v: n for v, n in graph[u].items() if v in inside}) for u in inside}


def fundamental_cycles(
    graph: Graph, root: str, skipped: set[str], longest: float, depth: dict[str, int]
) -> Iterator[frozenset[Edge]]:
    """Grow a breadth-first tree from the root that avoids `skipped`, and fill in `depth`.

    Yield, once or twice, the cycle of each other edge uv with depth(u) + depth(v) + 1 <= longest.
    """
    parent: dict[str, tuple[str, Edge]] = {}
    depth[root] = 0
    queue = [root]
    for u in queue:
        for v, count in graph[u].items():
            if v in skipped or depth[u] + depth.get(v, depth[u] + 1) + 1 > longest:
                continue
            for copy in range(count):
                edge = (min(u, v), max(u, v), copy)
                if v not in depth:
                    depth[v], parent[v] = depth[u] + 1, (u, edge)
                    queue.append(v)
                elif parent.get(u) != (v, edge):
                    cycle, lower, upper = [edge], u, v
                    while lower != upper:
                        if depth[lower] < depth[upper]:
                            lower, upper = upper, lower
                        lower, step = parent[lower]
                        cycle.append(step)
                    yield frozenset(cycle)


def claim_edges(cycle_on: dict[Edge, frozenset[Edge]], cycle: frozenset[Edge]) -> bool:
    """Record the cycle on each of its edges. Return False if another cycle has one of them."""
    if cycle_on.get(next(iter(cycle))) == cycle:
        return True
    return all(cycle_on.setdefault(edge, cycle) is cycle for edge in cycle)


def has_diamond(graph: Graph) -> bool:
    """Return whether two fundamental cycles of a spanning forest share an edge."""
    cycle_on: dict[Edge, frozenset[Edge]] = {}
    depth: dict[str, int] = {}
    for root in graph:
        if root not in depth:
            for cycle in fundamental_cycles(graph, root, set(), math.inf, depth):
                if not claim_edges(cycle_on, cycle):
                    return True
    return False


def short_cycles(graph: Graph, q: int) -> set[frozenset[Edge]]:
    """Return all cycles of at most q edges. Raise PremiseError if two of them share an edge.

    None is missed. When the first vertex of such a cycle is the root, each of its edges uv has
    depth(u) + depth(v) + 1 <= q, so it is a sum of cycles that are found, and so one of them.
    """
    cycle_on: dict[Edge, frozenset[Edge]] = {}
    done: set[str] = set()
    for root in sorted(graph, key=lambda v: -len(graph[v])):
        for cycle in fundamental_cycles(graph, root, done, q, {}):
            require(claim_edges(cycle_on, cycle), f"two cycles of at most {q} edges share an edge")
        done.add(root)
    return set(cycle_on.values())


# 3. The lemmas. Each checks its premise on `inside`, the hint's subgraph or minor, and returns an
# inequality that every hitting set satisfies. `row` is the inequality that is to be proved.


def require(holds: object, otherwise: str) -> None:
    """Raise PremiseError with the message unless the condition holds."""
    if not holds:
        raise PremiseError(otherwise)


def minor(
    graph: Graph, vertices: list[str], merged: list[list[str]], dropped: list[list[str]]
) -> Graph:
    """Return the induced subgraph, less the `dropped` edges, with each `merged` set contracted.

    The vertices of this minor are its *nodes*, each named by the first vertex of its set. A minor
    of a graph without a diamond has none, so the nodes that a hitting set meets hit the minor.
    """
    inside, node_of = induced(graph, vertices), {}
    for u, v in dropped:
        require(u in inside and inside[u][v] > 0, "an edge that is dropped is not there")
        inside[u][v] = inside[v][u] = inside[u][v] - 1
    for members in merged:
        require(members and all(v in inside and v not in node_of for v in members), "sets overlap")
        reached, unreached = members[:1], set(members[1:]) - {members[0]}
        for v in reached:
            node_of[v] = members[0]
            reached += (near := unreached.intersection(+inside[v]))
            unreached -= near
        require(len(reached) == len(members), "a set that is merged is not connected")
    result: Graph = {node_of.get(v, v): Counter() for v in inside}
    for u, edges in inside.items():
        for v in (v for v in +edges if node_of.get(u, u) != node_of.get(v, v)):
            result[node_of.get(u, u)][node_of.get(v, v)] += edges[v]
    return result


def diamond_lemma(graph: Graph, inside: Graph, hint: Hint, row: Inequality) -> Inequality:
    """A hitting set has at least one vertex of any set that contains a diamond."""
    require(has_diamond(inside), "the vertices contain no diamond")
    return Inequality(dict.fromkeys(inside, ONE), ONE)


def clique_lemma(graph: Graph, inside: Graph, hint: Hint, row: Inequality) -> Inequality:
    """A hitting set leaves at most three vertices of a clique, since four contain a diamond."""
    require(
        all(len(near) == len(inside) - 1 for near in inside.values()), "the set is not a clique"
    )
    return Inequality(dict.fromkeys(inside, ONE), Fraction(len(inside) - 3))


def local_lemma(graph: Graph, inside: Graph, hint: Hint, row: Inequality) -> Inequality:
    """With the row's positive coefficients as costs, every hitting set costs at least the optimum.

    The optimum is found by trying all sets of vertices at once. They are numbered in binary, and a
    family of sets is an integer with a bit for each, so a shift by 2^i adds vertex i to sets that
    lack it. A set has a diamond exactly if a subset is 2-connected and has a vertex of degree >= 3.
    """
    require(len(inside) <= MOST_EXHAUSTED, "there are too many vertices to try every set")
    shift, size = {v: 2**i for i, v in enumerate(inside)}, 2 ** len(inside)
    lack = {v: int(("0" * s + "1" * s) * (size // 2 // s), 2) for v, s in shift.items()}
    beside, branching, connected = {}, 0, sum(1 << s for s in shift.values())
    for v, near in inside.items():
        one = two = three = 0  # The sets with at least so many edges to v.
        for has in (~lack[w] for w in near for _ in range(min(near[w], 3))):
            one, two, three = one | has, two | (one & has), three | (two & has)
        beside[v], branching = one & lack[v], branching | (three & ~lack[v])
    for v in list(inside) * len(inside):  # Grow the connected sets by one neighbour at a time.
        connected |= (connected & beside[v]) << shift[v]
    bad = connected & branching
    for v in inside:  # Keep the sets that stay connected without v.
        bad &= lack[v] | (connected & lack[v]) << shift[v]
    for v in inside:  # Add their supersets, to get all sets with a diamond.
        bad |= (bad & lack[v]) << shift[v]
    largest = ~bad & (2**size - 1)
    for v in inside:  # Keep the maximal sets without a diamond.
        largest &= ~lack[v] | bad >> shift[v]
    a = {v: max(row.a.get(v, ZERO), ZERO) for v in inside}
    left = [match.start() for match in re.finditer("1", bin(largest)[::-1])]
    return Inequality(a, min(sum((a[v] for v in a if not s & shift[v]), ZERO) for s in left))


def sparsity_lemma(graph: Graph, skeleton: Graph, hint: Hint, row: Inequality) -> Inequality:
    """Return the extended sparsity inequality (Lemma 6.3 of arXiv:0911.4366), for any q.

    The *skeleton* is the graph on the hint's n vertices, with one more edge for each path of a
    bond. It has m edges, and no two of its cycles of at most q edges may share an edge. Let
    k = (q + 1) / q, and give each such short cycle, of i edges, the share (q - i + 1) / q.

    Let a hitting set take the vertices Y of the skeleton, and meet h of the paths. What is left of
    the skeleton, F, is a minor of what is left of the graph, and so it has no diamond either.

    (a) If F is not empty, it has at most k (n - |Y| - 1) edges, plus the shares of its short
        cycles. For a spanning forest has at most n - |Y| - 1 edges, each other edge closes a cycle
        on i - 1 of them that no other cycle uses, and 1 <= (i - 1) / q + its share.
    (b) F has at least m - (the degrees of Y) + (the edges within Y) - h edges.
    (c) A short cycle with j vertices in Y has at least 2j - i edges within Y. So its share, plus
        those edges, is at least j share / floor(i / 2); and if j > 0 it is not a cycle of F.

    Together they give the inequality below, where the paths' internal vertices count at least h. If
    F is empty, the left-hand side is at least the sum over the skeleton, so the rhs is cut to that.
    """
    on_paths: Counter[str] = Counter()
    for bond in hint.bonds:
        require_bond(graph, bond)
        u, v = bond[0][0], bond[0][-1]
        require(u in skeleton and v in skeleton, "a bond does not end in the skeleton")
        internal = [w for path in bond for w in path[1:-1]]
        require(all(w not in skeleton and w not in on_paths for w in internal), "bonds overlap")
        on_paths.update(internal)
        skeleton[u][v] = skeleton[v][u] = skeleton[u][v] + len(bond)
    k = Fraction(hint.q + 1, hint.q)
    a = {v: near.total() - k for v, near in skeleton.items()}
    rhs = sum(near.total() for near in skeleton.values()) // 2 - k * (len(skeleton) - 1)
    for cycle in short_cycles(skeleton, hint.q):
        share = Fraction(hint.q - len(cycle) + 1, hint.q)
        rhs -= share
        for v in {end for edge in cycle for end in edge[:2]}:
            a[v] -= share / (len(cycle) // 2)
    rhs = min(rhs, sum(a.values(), ZERO))
    return Inequality(a | {v: Fraction(count) for v, count in on_paths.items()}, rhs)


def require_bond(graph: Graph, bond: list[list[str]]) -> None:
    """Require one path, or two different ones between the same ends (a double edge as a minor)."""
    require(len(bond) in (1, 2), "a bond is one path or two")
    for path in bond:
        require(len(set(path)) == len(path) >= 3, "a path needs three or more distinct vertices")
        require(all(graph[u][v] for u, v in pairwise(path)), "a path uses a missing edge")
        require((path[0], path[-1]) == (bond[0][0], bond[0][-1]), "two paths differ in their ends")
    if len(bond) == 2 and bond[0] == bond[1]:
        require(any(graph[u][v] > 1 for u, v in pairwise(bond[0])), "one path is given twice")


LEMMAS: dict[str, Callable[[Graph, Graph, Hint, Inequality], Inequality]] = {
    "diamond": diamond_lemma,
    "clique": clique_lemma,
    "local": local_lemma,
    "sparsity": sparsity_lemma,
}


# 4. The inequalities of the certificate.


def follows_from(graph: Graph, row: Inequality, hints: list[Hint]) -> bool:
    """Return whether the row, less its hints' weighted inequalities, follows from 0 <= x <= 1.

    A hitting set meets a node of a minor only if it has one of the node's vertices. So each of
    those may get the node's coefficient, provided that is not negative.
    """
    rest, rhs = dict(row.a), row.rhs
    for hint in hints:
        require(hint.weight >= 0, "a weight is negative")
        require(not (hint.bonds and hint.merged + hint.dropped), "a minor cannot have bonds")
        inside = minor(graph, hint.vertices, hint.merged, hint.dropped)
        known = LEMMAS[hint.lemma](graph, inside, hint, row)
        lifted = {v: known.a[members[0]] for members in hint.merged for v in members[1:]}
        require(all(a >= 0 for a in lifted.values()), "a merged set has a negative coefficient")
        rhs -= hint.weight * known.rhs
        for v, a in (known.a | lifted).items():
            rest[v] = rest.get(v, ZERO) - hint.weight * a
    return sum(a for a in rest.values() if a < 0) >= rhs


def judge_row(graph: Graph, row: Row, answer: Collection[str] | None) -> str:
    """Return "valid", "invalid" or "undecided". `answer`, if given, is a known hitting set."""
    given = row.inequality
    positive = [v for v, a in given.a.items() if a > 0]
    as_diamond = Hint("diamond", max(given.rhs, ZERO), positive, 1, [], [], [])
    for hints in (row.hints, [as_diamond], [as_diamond._replace(lemma="local", weight=ONE)]):
        with contextlib.suppress(PremiseError):
            if follows_from(graph, given, hints):
                return "valid"
    broken = answer is not None and sum(given.a.get(v, ZERO) for v in answer) < given.rhs
    return "invalid" if broken or len(positive) <= MOST_EXHAUSTED else "undecided"


# 5. The bound.


def priced(duals: list[tuple[Row, Fraction]]) -> tuple[Fraction, Counter[str]]:
    """Return the sum of y rhs over these inequalities, and what each vertex *pays*: the sum of y a.

    If the inequalities are valid, the vertices of a hitting set together pay at least the first.
    """
    paid: Any = Counter()
    for row, y in duals:
        require(y >= 0, "a dual value is negative")
        paid.update({v: y * a for v, a in row.inequality.a.items() if y})
    return sum((y * row.inequality.rhs for row, y in duals), ZERO), paid


def part_bound(part: Part, unpaid: Numbers, left_out: set[int]) -> Fraction:
    """Return a lower bound on the unpaid cost of the part's nodes that a hitting set meets.

    A node costs as much as its cheapest vertex. In a leaf's subproblem, the nodes met cost what
    they pay to its inequalities, plus the rest of their costs. That rest is known for the decided
    nodes; of the others, only a negative rest can lower the sum. Each bound is rounded up to a
    multiple of the costs' greatest common divisor.
    """
    costs = {node[0]: max(min(unpaid[v] for v in node), ZERO) for node in part.nodes}
    numerator = math.gcd(*(cost.numerator for cost in costs.values())) or 1
    unit = Fraction(numerator, math.lcm(*(cost.denominator for cost in costs.values())))
    subproblems: list[dict[str, bool]] = [{}]  # Those still open: whether each decided node is met.
    bounds = []
    for step in part.tree:
        require(subproblems, "a tree goes on after its last subproblem")
        decided = subproblems.pop()
        if isinstance(step, str):
            require(step not in decided, "a tree branches on a node twice")
            subproblems += [decided | {step: False}, decided | {step: True}]
            continue
        duals = [(part.rows[n], y) for n, y in step if id(part.rows[n]) not in left_out]
        value, paid = priced(duals)
        value += sum(costs[v] - paid[v] for v in decided if decided[v])
        value += sum(min(costs[v] - paid[v], ZERO) for v in paid if v not in decided)
        bounds.append(math.ceil(value / unit) * unit)
    require(not subproblems, "a tree leaves a subproblem without a leaf")
    return max(min(bounds), ZERO)


def lower_bound(certificate: Certificate, costs: Numbers, left_out: set[int]) -> Fraction:
    """Return the lower bound that is proved without the rows whose `id` is in `left_out`.

    A hitting set costs what it pays to the inequalities, plus an unpaid rest that the parts bound.
    """
    value, paid = priced([(row, row.y) for row in certificate.rows if id(row) not in left_out])
    unpaid = {v: cost - paid[v] for v, cost in costs.items()}
    require(left_out or min(unpaid.values(), default=0) >= 0, "a vertex pays more than its cost")
    value += sum(min(rest, ZERO) for rest in unpaid.values())
    value += sum(part_bound(part, unpaid, left_out) for part in certificate.parts)
    whole = all(cost.denominator == 1 for cost in costs.values())
    return max(Fraction(math.ceil(value)) if whole else value, ZERO)


def check(graph: Graph, costs: Numbers, certificate: Certificate) -> int:
    """Print the verdict and return the exit status, or raise PremiseError at the first fault."""
    answer, totals = certificate.hitting_set, ""
    if answer is not None:
        cost = sum((costs[v] for v in answer), ZERO)
        require(certificate.cost in (None, cost), f"the answer costs {cost}")
        rest = induced(graph, graph.keys() - set(answer))
        require(not has_diamond(rest), "the answer leaves a diamond")
        totals = f"cost {cost}, "

    in_parts = [v for part in certificate.parts for node in part.nodes for v in node]
    require(len(set(in_parts)) == len(in_parts), "a vertex is in two nodes")
    results = [(row, judge_row(graph, row, answer)) for row in certificate.rows]
    taken = set(answer or ())
    for nodes, rows, _ in certificate.parts:
        inside = minor(graph, [v for node in nodes for v in node], nodes, [])
        met = None if answer is None else [node[0] for node in nodes if taken.intersection(node)]
        results += [(row, judge_row(inside, row, met)) for row in rows]
    for place, (_, result) in enumerate(results, 1):
        require(result != "invalid", f"a hitting set violates inequality {place}")
        if result == "undecided":
            print(f"undecided: no hints prove inequality {place}, and it is too large to enumerate")

    bound, claimed = lower_bound(certificate, costs, set()), certificate.lower_bound
    require(claimed is None or claimed <= bound, f"the dual values give only the bound {bound}")
    if left_out := {id(row) for row, result in results if result != "valid"}:
        bound = lower_bound(certificate, costs, left_out)
    bound = bound if claimed is None else max(min(bound, claimed), ZERO)
    print(f"{'incomplete' if left_out else 'verified'}: {totals}lower bound {bound}")
    return 3 if left_out else 0


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description="Check a certificate against a graph.")
    parser.add_argument("certificate")
    parser.add_argument("graph", help="lines of two labels, or node-link JSON if named .json")
    parser.add_argument("--weights", help="lines of a label and its cost")
    parser.add_argument("--parallel", choices=("keep", "merge"), help="what a repeated edge means")
    args = parser.parse_args(argv)
    try:
        graph, costs = read_graph(path := args.graph, args.parallel)
        if args.weights is not None:
            costs = dict.fromkeys(graph, ONE) | read_weights(path := args.weights, graph)
        expect(all(cost >= 0 for cost in costs.values()), "a cost is negative")
        certificate = read_certificate(path := args.certificate, graph)
    except (UnreadableError, OSError, ValueError, RecursionError) as error:
        print(f"unreadable: {path}: {error}", file=sys.stderr)
        return 2
    edges = sum(near.total() for near in graph.values()) // 2
    print(f"graph: {len(graph)} vertices, {edges} edges, total cost {sum(costs.values())}")
    try:
        return check(graph, costs, certificate)
    except PremiseError as error:
        print(f"violated: {error}")
        return 1


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    try:
        sys.exit(main())
    except Exception as crash:  # Python would exit with 1, which means "violated".
        print(f"failed: {crash!r}", file=sys.stderr)
        sys.exit(70)
