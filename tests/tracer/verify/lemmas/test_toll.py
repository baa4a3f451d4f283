"""The toll lemma against brute force, and against forged levels and tolls."""

import re
from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, product
from random import Random

import networkx as nx
import pytest

from core.events import CutAdded, Exact
from tests.helpers import brute_force
from tracer.standalone import check_certificate as small
from tracer.verify.certificate.findings import neighbours_of
from tracer.verify.lemmas import toll
from tracer.verify.lemmas.catalogue import apply_lemma
from tracer.verify.lemmas.lemma import Hint, PremiseError
from tracer.verify.limits import LimitError
from tracer.verify.rules import RuleError
from tracer.verify.trace.cuts import check_cut


def all_small_multigraphs():
    """Yield every multigraph on four vertices with up to three edges a pair, but for renaming,
    and every simple graph on five or six."""
    pairs, seen = list(combinations(range(4), 2)), set()
    for copies in product(range(4), repeat=len(pairs)):
        edges = [pair for pair, count in zip(pairs, copies, strict=True) for _ in range(count)]
        if (key := tuple(edges)) not in seen:
            for p in product(range(4), repeat=4):
                if len(set(p)) == 4:
                    seen.add(tuple(sorted(tuple(sorted((p[u], p[v]))) for u, v in key)))
            yield 4, edges
    yield from ((len(g), list(g.edges)) for g in nx.graph_atlas_g() if 5 <= len(g) <= 6)


def violated_cycles(edges, levels, tolls):
    """Return the vertex sets of the cycles that violate the condition, by listing all cycles."""
    graph = nx.MultiGraph([edge for edge in edges if frozenset(edge) in tolls])
    return [
        set(cycle)
        for cycle in nx.simple_cycles(graph)
        if sum(tolls[frozenset(pair)] for pair in pairwise([*cycle, cycle[0]]))
        < min(levels[v] for v in cycle)
    ]


def nested(tolls):
    rows = {}
    for (u, v), value in tolls.items():
        rows.setdefault(u, {})[v] = value
    return rows


def by_small(graph, levels, tolls):
    """Return what the small checker's lemma proves."""
    counted = {v: Counter(near) for v, near in graph.items()}
    levels = {v: Fraction(str(p)) for v, p in levels.items()}
    tolls = {tuple(edge): Fraction(str(toll)) for edge, toll in tolls.items()}
    hint = small.Hint("toll", 1, list(graph), 1, [], [], [], levels, tolls)
    return small.toll_lemma(counted, counted, hint, None)


def cycle_shown_by_small(graph, levels, tolls):
    with pytest.raises(small.PremiseError, match="the cycle") as caught:
        by_small(graph, levels, tolls)
    return re.findall("'(.*?)'", str(caught.value))


@pytest.mark.slow
def test_both_searches_find_a_path_exactly_if_it_is_below_the_limit():
    rng = Random(1)
    for _ in range(300):
        graph = nx.connected_watts_strogatz_graph(rng.randint(6, 30), 4, 0.3, seed=rng)
        for edge in graph.edges.values():
            edge["toll"] = rng.choice([0, 1, 1, 2, 3, 9, 20])
        lists = [[(w, graph[v][w]["toll"]) for w in graph[v]] for v in range(len(graph))]
        u, v = rng.sample(range(len(graph)), 2)
        distance = nx.shortest_path_length(graph, u, v, "toll")
        for limit in range(max(distance - 1, 1), distance + 3):
            path, _ = small.cheap_path(lists, u, v, limit)
            assert toll._has_path(lists, u, v, limit)[0] == bool(path) == (distance < limit)
            if path:
                assert {path[0], path[-1]} == {u, v}
                assert nx.is_simple_path(graph, path)
                assert nx.path_weight(graph, path, "toll") < limit


@pytest.mark.slow
def test_it_accepts_exactly_the_cycle_condition_and_then_holds_for_every_hitting_set():
    rng, outcomes = Random(0), Counter()
    for order, numbered in all_small_multigraphs():
        vertices, edges = list(map(str, range(order))), [(str(u), str(v)) for u, v in numbered]
        subsets = (s for size in range(order + 1) for s in combinations(vertices, size))
        answers = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        for _ in range(16):
            levels = {v: Exact(rng.choice([0, 4, 7, *[6] * 9]), 2) for v in vertices}
            pairs = [frozenset(pair) for pair in sorted(set(edges)) if rng.random() < 0.9]
            tolls = {pair: Exact(rng.choice([0, 2, 5, 12, *[3] * 8]), 3) for pair in pairs}
            violated = violated_cycles(edges, levels, tolls)
            hint = Hint("toll", vertices=vertices, levels=levels, tolls=nested(tolls))
            if violated:
                with pytest.raises(PremiseError, match="the cycle through") as caught:
                    apply_lemma(neighbours_of(vertices, edges), None, hint)
                assert set(caught.value.vertices) in violated
                shown = cycle_shown_by_small(neighbours_of(vertices, edges), levels, tolls)
                assert set(shown) in violated
                outcomes["violated"] += 1
                continue
            a, rhs, _ = apply_lemma(neighbours_of(vertices, edges), None, hint)
            assert by_small(neighbours_of(vertices, edges), levels, tolls) == (a, rhs)
            least = min(sum(a[v] for v in chosen) for chosen in answers)
            assert least >= rhs, (edges, levels, tolls)
            outcomes["tight" if least == rhs else "slack"] += 1
            outcomes["not trivial"] += rhs > 0
    assert min(outcomes[key] for key in ("violated", "tight", "slack", "not trivial")) > 20, (
        outcomes
    )


K4 = neighbours_of("abcde", list(combinations("abcd", 2)))
LEVELS = dict.fromkeys("abcd", Exact(3))
TOLLS = dict.fromkeys(combinations("abcd", 2), Exact(1))


def k4_cut(kind="toll", rhs=0, a=3, levels=LEVELS, tolls=TOLLS):
    coefficients = dict.fromkeys("abcd", Exact(a))
    return CutAdded(
        0, kind, None, Exact(rhs), Exact(1), coefficients, (), (), levels, nested(tolls)
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"rhs": 1}, "right-hand side"),
        ({"a": 2}, "coefficient"),
        ({"tolls": TOLLS | {("a", "b"): Exact(99, 100)}}, "total toll 299/100, .* least level 3"),
        ({"tolls": TOLLS | {("a", "b"): Exact(-1)}}, "negative toll"),
        ({"tolls": TOLLS | {("b", "a"): Exact(1)}}, "two tolls"),
        ({"tolls": TOLLS | {("a", "e"): Exact(1)}}, "no edge between"),
        ({"tolls": TOLLS | {("a", "a"): Exact(1)}}, "no edge between"),
        ({"levels": LEVELS | {"a": Exact(-1)}}, "negative"),
        ({"levels": LEVELS | {"e": Exact(1)}}, "must have a level"),
        ({"levels": {}}, "must have a level"),
        ({"kind": "clique"}, "only a toll cut"),
    ],
)
def test_a_forged_cut_is_refused(changes, message):
    check_cut(K4, k4_cut())
    with pytest.raises(RuleError, match=message):
        check_cut(K4, k4_cut(**changes))


def test_a_check_that_takes_too_much_work_is_refused(monkeypatch):
    graph = nx.relabel_nodes(nx.hypercube_graph(5), str)
    tolls = nested(dict.fromkeys(graph.edges, Exact(1)))
    hint = Hint("toll", vertices=list(graph), levels=dict.fromkeys(graph, Exact(4)), tolls=tolls)
    assert apply_lemma(neighbours_of(graph, graph.edges), None, hint).rhs == 80 * 3 - 32 * 4
    monkeypatch.setattr(toll, "MOST_WORK_PER_TOLL", 1)
    with pytest.raises(LimitError, match="more than 1 steps"):
        apply_lemma(neighbours_of(graph, graph.edges), None, hint)
