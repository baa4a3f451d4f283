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
    5. so do the inequalities of a *series*, each of which is given as changes to the one before;
    6. the dual values give the bound, to which disjoint *parts* add theirs by branch and bound.

The status is 0 if verified, 1 if violated, 2 if unreadable or beyond a limit, and 3 if undecided.
"""

import argparse
import json
import math
import re
import sys
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import cache, reduce
from heapq import heappop, heappush
from itertools import pairwise
from typing import Any, NamedTuple

MOST_EXHAUSTED = 16  # The most vertices of which every subset is tried.
MOST_STEPS_PER_TOLL, LARGEST_TOLL = 4000, 10**100  # Limits on the work of the toll lemma.
REFUSAL = "not checked, since it is beyond a limit"
ZERO, ONE = Fraction(0), Fraction(1)

Graph = dict[str, Counter[str]]  # For each vertex, the number of edges to each of its neighbours.
Edge = tuple[str, str, int]  # The two ends in sorted order, and an index among parallel edges.
Numbers = dict[str, Fraction]  # A number for each vertex.
Reader = Callable[[Any], Fraction]  # Reads a number.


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
    levels: Numbers  # For the toll lemma, as are the tolls.
    tolls: dict[tuple[str, str], Fraction]


class Row(NamedTuple):  # One entry of a certificate's list of inequalities.
    inequality: Inequality
    y: Fraction
    hints: list[Hint]
    series: str | None  # "sparsity" or "diamond". Then `inequality.a` has only the changes.
    splices: list[list[str]]  # This and `ends` are for the proof of a series.
    ends: list[list[str]]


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
    """A file cannot be read as a graph, as costs or as a certificate, or is beyond a limit."""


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


def limited_reader(costs: Numbers) -> Reader:
    """Return a `number` that keeps every sum short, by limiting the numbers' common denominator."""
    common = math.lcm(*{cost.denominator for cost in costs.values()})
    bits = (common * math.ceil(max(costs.values(), default=0) + 1)).bit_length()
    digits = 4000 + len(costs) // 10 + bits
    too_large = 10**digits

    @cache
    def read(text: str) -> Fraction:
        nonlocal common
        expect(len(text) <= 3 * digits, f"{REFUSAL}: a number has over {3 * digits} characters")
        common = math.lcm(common, (value := number(text)).denominator)
        expect(common < too_large, f"{REFUSAL}: the common denominator has over {digits} digits")
        return value

    return lambda text: read(text) if isinstance(text, str) else number(text)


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


def read_certificate(path: str, graph: Graph, number: Reader) -> Certificate:
    data = read_json(path)
    rows = [read_row(record(row), graph, number) for row in listed(data.get("inequalities"))]
    parts = [read_part(record(part), graph, number) for part in listed(data.get("parts", []))]
    chosen, cost, bound = (data.get(key) for key in ("hitting_set", "cost", "lower_bound"))
    expect(cost is None or chosen is not None, "there is a cost, but no hitting_set")
    if chosen is not None:
        expect(len(set(vertices_of(graph, chosen))) == len(chosen), "a vertex is listed twice")
    cost, bound = (None if claim is None else number(claim) for claim in (cost, bound))
    return Certificate(chosen, rows, parts, cost, bound)


def read_row(row: dict[str, Any], graph: Collection[str], number: Reader) -> Row:
    def lists(value: Any) -> list[list[str]]:
        return [vertices_of(graph, each) for each in listed(value)]

    def numbers(value: Any) -> Numbers:
        return {v: number(value[v]) for v in vertices_of(graph, list(record(value)))}

    series = None if "coefficients" in row else row.get("series")
    expect(series in (None, "sparsity", "diamond"), 'a series is "sparsity" or "diamond"')
    a, hints = numbers(row.get("changes" if series else "coefficients")), []
    inequality, y = Inequality(a, number(row.get("rhs"))), number(row.get("y"))
    if series:
        splices, ends = lists(row.get("splices", [])), lists(row.get("ends", []))
        expect(all(len(set(pair)) == len(pair) == 2 for pair in ends), "a bond must have two ends")
        expect(all(len(splice) == 3 for splice in splices), "a splice must have three vertices")
        return Row(inequality, y, [], series, splices, ends)
    for hint in map(record, listed(row.get("hints", []))):
        expect(hint.get("lemma") in list(LEMMAS), "a hint names no known lemma")
        q, weight = number(hint.get("q", "1")), number(hint.get("weight", "1"))
        expect(q.denominator == 1 and 1 <= q <= 1000, "q is not an integer from 1 to 1000")
        bonds = [lists(bond) for bond in listed(hint.get("bonds", []))]
        merged, dropped = lists(hint.get("merged", [])), lists(hint.get("dropped", []))
        expect(all(len(edge) == 2 for edge in dropped), "a dropped edge must have two ends")
        internal = {v for bond in bonds for path in bond for v in path[1:-1]}
        vertices = vertices_of(graph, hint.get("vertices", [v for v in a if v not in internal]))
        levels, at = numbers(hint.get("levels", {})), record(hint.get("tolls", {}))
        tolls = {(u, v): d for u in vertices_of(graph, list(at)) for v, d in numbers(at[u]).items()}
        fields = weight, vertices, int(q), bonds, merged, dropped, levels, tolls
        hints.append(Hint(hint["lemma"], *fields))
    return Row(inequality, y, hints, None, [], [])


def read_part(data: dict[str, Any], graph: Graph, number: Reader) -> Part:
    """Read a part. Its rows get y = 0, since each leaf gives its own dual values ("prices")."""
    nodes = [vertices_of(graph, node) for node in listed(data.get("nodes"))]
    names = {node[0] for node in nodes if node}
    entries = map(record, listed(data.get("inequalities")))
    rows = [read_row(row | {"y": "0", "series": None}, names, number) for row in entries]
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
    require(all(len(near) == len(inside) - 1 for near in inside.values()), "it is not a clique")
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


def toll_lemma(graph: Graph, inside: Graph, hint: Hint, row: Inequality) -> Inequality:
    """Return: sum of (weights at v - p(v)) x(v) >= sum of all weights - sum of all levels.

    Each vertex has a *level* p(v) >= 0, and each edge a *toll* >= 0, or is deleted. An edge has the
    lesser level of its ends, and the *weight* max(level - toll, 0). The premise is that the tolls
    on each cycle add up to at least its least level. Let F be what a hitting set leaves.

    (a) From each cycle of F set one edge aside, at a vertex of least level p. Each edge of the
        cycle weighs at least min(p, toll) less than its level, so together they make up for it.
    (b) The other edges are a forest. Each has its own end away from the root, of no lower level.
    (c) So F weighs at most the sum of p(v) (1 - x(v)).
    (d) F has the edge uv unless u or v is taken, so it weighs at least the sum of
        weight(uv) (1 - x(u) - x(v)). Rearranging (c) and (d) gives the inequality.

    The edges are inserted by falling level, so each has the least level of the cycles it closes.
    """
    numbers = [ZERO, *hint.levels.values(), *hint.tolls.values()]
    require(hint.levels.keys() == inside.keys(), "the levels are not those of the vertices")
    require(min(numbers) >= 0, "a level or a toll is negative")
    scale = math.lcm(*{each.denominator for each in numbers})
    expect(max(Fraction(scale), *numbers) <= LARGEST_TOLL, f"{REFUSAL}: tolls are too long")
    level = {v: int(p * scale) for v, p in hint.levels.items()}
    a, rhs = {v: -p for v, p in level.items()}, -sum(level.values())
    earlier: dict[str, list[tuple[str, int]]] = {v: [] for v in inside}
    steps_left = MOST_STEPS_PER_TOLL * len(hint.tolls)
    require(all(u in inside and inside[u][v] for u, v in hint.tolls), "a toll is on no edge")
    for u, v in sorted(hint.tolls, key=lambda edge: -min(level[edge[0]], level[edge[1]])):
        require((v, u) not in hint.tolls, "an edge has two tolls")
        toll, copies = int(hint.tolls[u, v] * scale), inside[u][v]
        if (weight := min(level[u], level[v]) - toll) > 0:  # Else it pays for any cycle alone.
            double = copies > 1 and toll < weight
            cycle, steps = ([u, v], 0) if double else cheap_path(earlier, u, v, weight)
            require(not cycle, f"the cycle {cycle} has less toll than its least level")
            expect((steps_left := steps_left - steps) >= 0, f"{REFUSAL}: tolls take too many steps")
            a[u], a[v], rhs = a[u] + copies * weight, a[v] + copies * weight, rhs + copies * weight
            earlier[u].append((v, toll))
            earlier[v].append((u, toll))
    return Inequality({v: Fraction(a[v], scale) for v in a}, Fraction(rhs, scale))


def cheap_path(
    graph: dict[str, list[tuple[str, int]]], source: str, target: str, limit: int
) -> tuple[list[str], int]:
    """Return a path whose toll is below the limit, or [] if there is none, and the steps taken.

    This is Dijkstra's algorithm from both ends. Each side has scanned all that is nearer than the
    top of its heap. Once the tops add up to the limit, such a path would have been seen.
    """
    heaps, steps = ([(0, source)], [(0, target)]), [0, 0]
    reached = {source: (0, source)}, {target: (0, target)}  # The distance, and the vertex before.
    while heaps[0] and heaps[1] and heaps[0][0][0] + heaps[1][0][0] < limit:
        side = steps[0] + len(graph[heaps[0][0][1]]) > steps[1] + len(graph[heaps[1][0][1]])
        (distance, u), mine, other = heappop(heaps[side]), reached[side], reached[not side]
        for v, toll in graph[u] if distance == mine[u][0] else ():
            steps[side] += 1
            if v in other and distance + toll + other[v][0] < limit:
                halves = [u], [v]
                for half, tree in zip(halves, (mine, other), strict=True):
                    while half[-1] not in (source, target):
                        half.append(tree[half[-1]][1])
                return halves[0][::-1] + halves[1], sum(steps)
            if distance + toll < (mine[v][0] if v in mine else limit):
                mine[v] = distance + toll, u
                heappush(heaps[side], (distance + toll, v))
    return [], sum(steps)


LEMMAS: dict[str, Callable[[Graph, Graph, Hint, Inequality], Inequality]] = {
    "diamond": diamond_lemma,
    "clique": clique_lemma,
    "local": local_lemma,
    "sparsity": sparsity_lemma,
    "toll": toll_lemma,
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


def judge_row(graph: Graph, row: Row, answer: Collection[str] | None) -> tuple[str, str]:
    """Return "valid", "invalid" or "undecided", and why. `answer` is a hitting set, or None."""
    given, flaws = row.inequality, []
    positive = [v for v, a in given.a.items() if a > 0]
    as_diamond = Hint("diamond", max(given.rhs, ZERO), positive, 1, [], [], [], {}, {})
    for hints in (row.hints, [as_diamond], [as_diamond._replace(lemma="local", weight=ONE)]):
        try:
            require(follows_from(graph, given, hints), "no hints prove it")
            return "valid", ""
        except PremiseError as error:
            flaws.append(str(error))
    broken = answer is not None and sum(given.a.get(v, ZERO) for v in answer) < given.rhs
    return "invalid" if broken or len(positive) <= MOST_EXHAUSTED else "undecided", flaws[0]


# 5. Series. The *bond* of u and w is at first the edges between them. The *splice* [u, v, w] joins
# the bond of u and v, the vertex v, and the bond of v and w in series, and adds that in parallel to
# the bond of u and w. Then v is *internal* for good, so no two bonds share an internal vertex. The
# *width* of a bond is the most parallel edges between its ends that it has as a minor. Its `costs`
# are lower bounds, in halves, on the coefficients that one must take to leave the width <= 0, 1, 2.

Costs = tuple[int, ...]


@cache
def in_series(x: Costs, y: Costs) -> Costs:
    """The width is 0 if either is, and otherwise the larger of the two."""
    return tuple(min(x[0], y[0], x[j] + y[j]) for j in range(3))


@cache
def in_parallel(x: Costs, y: Costs) -> Costs:
    """The widths add up. No proof needs a cost above 4 halves."""
    return tuple(min(4, *(x[i] + y[j - i] for i in range(j + 1))) for j in range(3))


class Bond:
    """Parallel edges, an internal vertex, or several *members* that `rule` joins."""

    def __init__(self, costs: Costs, rule: Any = None) -> None:
        self.costs, self.rule, self.size, self.ends = costs, rule, 1, ("", "")
        self.members: dict[Costs, int] = {}  # How many members have each value of `costs`.
        self.within: Bond | None = None

    def count(self, costs: Costs) -> Costs:
        """Count one more member with these costs, and return what all members give."""
        self.members[costs] = self.members.get(costs, 0) + 1
        some = [each for each, count in self.members.items() for _ in range(min(count, 3))]
        return reduce(self.rule, some)  # Fewer copies of a member never give higher costs.

    def update(self, costs: Costs) -> tuple[str, str]:
        """Set the costs, and those of the bonds around it. Return the ends of the last changed."""
        bond = self
        while (whole := bond.within) is not None and costs != bond.costs:
            whole.members[bond.costs] -= 1
            bond.costs = costs
            bond, costs = whole, whole.count(costs)
        bond.costs = costs
        return bond.ends


def join(rule: Any, one: Bond, other: Bond) -> Bond:
    """Join two bonds. Order does not matter, so the larger may take the smaller as a member."""
    small, large = sorted((one, other), key=lambda bond: bond.size)
    whole = large if large.rule is rule else Bond((), rule)
    for member in (small,) if whole is large else (small, large):
        member.within, whole.size = whole, whole.size + member.size
        whole.costs = whole.count(member.costs)
    return whole


class Skeleton:
    """The skeleton of the sparsity lemma for q = 5, with its short cycles, as its edges change."""

    def __init__(self, vertices: Collection[str]) -> None:
        self.near: dict[str, dict[str, int]] = {v: {} for v in vertices}
        self.a, self.edges, self.shares = dict.fromkeys(vertices, -12), 0, 0  # a, shares in tenths.
        self.cycle_on: dict[frozenset[str], tuple[str, ...]] = {}
        self.touched = set(vertices)  # The vertices whose a may have changed.

    def set_edges(self, u: str, v: str, width: int) -> None:
        """Give u and v so many edges. A short cycle comes or goes only with one of its edges."""
        self.edges += (gain := width - self.near[u].pop(v, 0))
        self.near[v].pop(u, 0)
        self.a[u], self.a[v] = self.a[u] + 10 * gain, self.a[v] + 10 * gain
        self.touched.update((u, v))
        if cycle := self.cycle_on.get(frozenset((u, v))):
            self.count(cycle, -1)
        if width:
            self.near[u][v] = self.near[v][u] = width
            for cycle in [(u, v)] * (width - 1) + list(self.cycles_along((u, v))):
                self.count(cycle, 1)

    def cycles_along(self, path: tuple[str, ...]) -> Iterator[tuple[str, ...]]:
        """Yield the short cycles that extend a path, which grows at its end of lower degree."""
        path = path[::-1] if len(self.near[path[0]]) < len(self.near[path[-1]]) else path
        for v in self.near[path[-1]]:
            if v in self.near[path[0]] and v not in path:
                yield (*path, v)
            if len(path) < 4 and v not in path:
                yield from self.cycles_along((*path, v))

    def count(self, cycle: tuple[str, ...], sign: int) -> None:
        """Add a short cycle, or with the sign -1 remove it."""
        for pair in set(map(frozenset, pairwise(cycle + cycle[:1]))):
            require(sign < 0 or not self.cycle_on.get(pair), "two short cycles share an edge")
            self.cycle_on[pair] = cycle if sign > 0 else ()
        self.shares += (share := sign * 2 * (6 - len(cycle)))
        self.a.update({v: self.a[v] - share // (len(cycle) // 2) for v in cycle})
        self.touched.update(cycle)


class Series:
    """Proves the rows of one series in turn, each in about the time that it takes to read it."""

    def __init__(self, graph: Graph) -> None:
        self.graph, self.skeleton = graph, Skeleton(graph)
        self.a: Numbers = {}
        self.tenths = dict.fromkeys(graph, 0)  # The coefficients, rounded down.
        self.internal: dict[str, Bond] = {}
        self.bonds: dict[tuple[str, str], Bond] = {}
        self.changed = {(u, v) for u in graph for v in graph[u] if u < v}

    def bond(self, u: str, v: str) -> Bond:
        bond = self.bonds.get((min(u, v), max(u, v)))
        return bond or Bond(tuple([4 if self.graph[u][v] > j else 0 for j in range(3)]))

    def prove(self, row: Row) -> None:
        """Apply the row's changes and splices. Raise PremiseError unless its lemma proves it."""
        self.a |= row.inequality.a
        for v, a in row.inequality.a.items():
            require(a.numerator >= 0, "a coefficient is negative")
            self.tenths[v] = 10 * a.numerator // a.denominator
            if v in self.internal:
                self.changed.add(self.internal[v].update((min(self.tenths[v] // 5, 4), 0, 0)))
        for u, v, w in row.splices:
            require(
                len({x for x in (u, v, w) if x not in self.internal}) == 3,
                "a splice is not possible",
            )
            self.internal[v] = bond = Bond((min(self.tenths[v] // 5, 4), 0, 0))
            bond = join(in_series, join(in_series, self.bond(u, v), bond), self.bond(v, w))
            if (ends := (min(u, w), max(u, w))) in self.bonds or w in self.graph[u]:
                bond = join(in_parallel, self.bond(u, w), bond)
            self.bonds[ends], bond.ends = bond, ends
            self.changed.add(ends)
        (self.prove_sparsity if row.series == "sparsity" else self.prove_diamond)(row)

    def prove_diamond(self, row: Row) -> None:
        """Less than 1 takes none of the `ends`, and leaves a bond an edge for each cost >= 1."""
        left: Graph = {v: Counter() for pair in row.ends for v in pair}
        require(all(self.tenths[v] >= 10 and v not in self.internal for v in left), "a bad end")
        for u, v in row.ends:
            left[u][v] = left[v][u] = sum(cost >= 2 for cost in self.bond(u, v).costs)
        require(has_diamond({v: +left[v] for v in left}), "its bonds hold no diamond")
        require(row.inequality.rhs <= 1, "the rhs is too high")

    def prove_sparsity(self, row: Row) -> None:
        """Apply the sparsity lemma to the vertices that are not internal, and never had under 1/10.

        A bond gives the skeleton up to two edges, if losing h of them costs at least h. With m >= 2
        the rhs needs no cut, since the sum over the skeleton exceeds it by at least 3m/5 - 6/5.
        """
        skeleton, near, tenths = self.skeleton, self.skeleton.near, self.tenths
        skeleton.touched.update(row.inequality.a, (v for _, v, _ in row.splices))
        for v in [v for v in skeleton.touched if v in self.internal or not tenths[v]]:
            for w in list(near.get(v, ())):
                skeleton.set_edges(v, w, 0)
            near.pop(v, None)
        pairs = [(u, v) for u, v in self.changed if u in near and v in near]
        for u, v in (pair for pair in pairs if pair[1] in near[pair[0]]):
            skeleton.set_edges(u, v, 0)
        for u, v in pairs:
            costs = self.bond(u, v).costs
            skeleton.set_edges(u, v, 2 if costs[0] >= 4 and costs[1] >= 2 else int(costs[0] >= 2))
        low = [v for v in skeleton.touched if v in near and tenths[v] < skeleton.a[v]]
        require(not low, f"the coefficients of {sorted(low)[:8]} are too low")
        rhs = Fraction(10 * skeleton.edges - 12 * (len(near) - 1) - skeleton.shares, 10)
        require(skeleton.edges >= 2 and row.inequality.rhs <= rhs, "the rhs is too high")
        skeleton.touched, self.changed = set(), set()


def judge_rows(
    graph: Graph, rows: list[Row], answer: list[str] | None
) -> Iterator[tuple[str, str]]:
    """Judge each row. The first of a series to fail is judged in full, and ends its proof."""
    series, broken = cache(lambda _: Series(graph)), set()
    for row in rows:
        if row.series is None:
            yield judge_row(graph, row, answer)
        elif row.series in broken:
            yield "undecided", "an earlier inequality of its series fails"
        else:
            try:
                series(row.series).prove(row)
                yield "valid", ""
            except PremiseError as error:
                broken.add(row.series)
                whole = Inequality(series(row.series).a, row.inequality.rhs)
                yield judge_row(graph, row._replace(inequality=whole), answer)[0], str(error)


# 6. The bound.


def priced(duals: list[tuple[Row, Fraction]]) -> tuple[Fraction, Counter[str]]:
    """Return the sum of y rhs over these inequalities, and what each vertex *pays*: the sum of y a.

    If the inequalities are valid, the vertices of a hitting set together pay at least the first.
    In a series, a coefficient counts for all y from its row on, less those from its next change on.
    """
    paid: Any = Counter()
    from_here: Any = Counter()
    from_next: dict[tuple[str, str], int] = {}
    scale = math.lcm(*{y.denominator for _, y in duals})  # Long fractions are slow to add up.
    for row, y in reversed(duals):
        require(y >= 0, "a dual value is negative")
        scaled = y.numerator * (scale // y.denominator)
        if row.series is None:
            paid.update({v: scaled * a for v, a in row.inequality.a.items() if y})
            continue
        from_here[row.series] = total = from_here[row.series] + scaled
        for v, a in row.inequality.a.items():
            paid[v] += a * (total - from_next.get((row.series, v), 0))
            from_next[row.series, v] = total
    paid = Counter({v: amount / scale for v, amount in paid.items()})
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
    value, paid = priced(
        [(row, ZERO if id(row) in left_out else row.y) for row in certificate.rows]
    )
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
    results = list(zip(certificate.rows, judge_rows(graph, certificate.rows, answer), strict=True))
    taken = set(answer or ())
    for nodes, rows, _ in certificate.parts:
        inside = minor(graph, [v for node in nodes for v in node], nodes, [])
        met = None if answer is None else [node[0] for node in nodes if taken.intersection(node)]
        results += [(row, judge_row(inside, row, met)) for row in rows]
    for place, (_, (result, flaw)) in enumerate(results, 1):
        require(result != "invalid", f"a hitting set violates inequality {place}; {flaw}")
        if result == "undecided":
            print(f"undecided: inequality {place}: {flaw}")

    bound, claimed = lower_bound(certificate, costs, set()), certificate.lower_bound
    require(claimed is None or claimed <= bound, f"the dual values give only the bound {bound}")
    if left_out := {id(row) for row, (result, _) in results if result != "valid"}:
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
        certificate = read_certificate(path := args.certificate, graph, limited_reader(costs))
        edges = sum(near.total() for near in graph.values()) // 2
        print(f"graph: {len(graph)} vertices, {edges} edges, total cost {sum(costs.values())}")
        return check(graph, costs, certificate)
    except (UnreadableError, OSError, ValueError, RecursionError) as error:
        print(f"unreadable: {path}: {error}", file=sys.stderr)
        return 2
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
