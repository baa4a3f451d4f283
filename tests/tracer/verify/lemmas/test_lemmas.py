"""Whatever hints are given, both checkers derive the same inequality, and it is valid."""

import re
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import combinations, pairwise
from random import Random
from typing import get_args

import networkx as nx
import pytest

from core.events import CutKind, Exact
from core.improve.cuts.portfolio import SEPARATORS
from tests.helpers import brute_force
from tests.helpers.traces import ROOT
from tracer.standalone import check_certificate as small
from tracer.verify.certificate.findings import neighbours_of
from tracer.verify.certificate.forest import Forest
from tracer.verify.lemmas.catalogue import HINT_LEMMAS, LEMMAS, apply_lemma
from tracer.verify.lemmas.lemma import Hint, Inequality, PremiseError


def random_edges(rng):
    vertices = list("abcdefgh"[: rng.randint(2, 8)])
    return vertices, [tuple(rng.sample(vertices, 2)) for _ in range(rng.randint(1, 13))]


def random_bond(rng, vertices, edges, skeleton):
    """Mostly real paths between vertices of the skeleton, and now and then anything."""
    if len(skeleton) < 2 or rng.random() < 0.1:
        return [rng.choices(vertices, k=rng.randint(0, 4)) for _ in range(rng.randint(0, 3))]
    u, v = rng.sample(skeleton, 2)
    allowed = vertices if rng.random() < 0.2 else {u, v, *(set(vertices) - set(skeleton))}
    graph = nx.Graph(brute_force.multigraph(vertices, edges).subgraph(allowed))
    paths = sorted(path for path in nx.all_simple_paths(graph, u, v) if len(path) > 2)
    return rng.choices(paths, k=rng.randint(1, 2)) if paths else None


def derived(vertices, edges, lemma, skeleton, q, bonds):
    graph, results = neighbours_of(vertices, edges), []
    try:
        hint = Hint(lemma, vertices=skeleton, q=q, bonds=bonds)
        a, rhs, _ = apply_lemma(graph, None, hint)
        results.append(({v: Fraction(str(a[v])) for v in a}, Fraction(str(rhs))))
    except PremiseError:
        results.append(None)
    try:
        counted = {v: Counter(near) for v, near in graph.items()}
        inside, hint = (
            small.induced(counted, skeleton),
            small.Hint(lemma, 1, skeleton, q, bonds, [], [], {}, {}),
        )
        results.append(small.LEMMAS[lemma](counted, inside, hint, None))
    except small.PremiseError:
        results.append(None)
    assert results[0] == results[1]
    return results[0]


@pytest.mark.slow
def test_every_derived_inequality_holds_for_every_hitting_set():
    rng, tight = Random(0), Counter()
    for _ in range(500):
        vertices, edges = random_edges(rng)
        sizes = range(len(vertices) + 1)
        subsets = (chosen for size in sizes for chosen in combinations(vertices, size))
        sets = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        for lemma in ["diamond", "clique", *["sparsity"] * 10]:
            skeleton = rng.sample(vertices, rng.randint(0, len(vertices)))
            bonds = [random_bond(rng, vertices, edges, skeleton) for _ in range(rng.randint(0, 3))]
            bonds = [bond for bond in bonds if bond is not None]
            if found := derived(vertices, edges, lemma, skeleton, rng.randint(1, 7), bonds):
                least = min(sum(found[0].get(v, 0) for v in chosen) for chosen in sets)
                assert least >= found[1], (edges, lemma, skeleton, bonds)
                twin = lemma == "sparsity" and any(len(bond) == 2 for bond in bonds)
                tight[lemma, twin] += least == found[1] > 0
    assert len(+tight) == 4, tight


@pytest.mark.slow
def test_the_short_cycles_are_all_found():
    rng, counts = Random(1), Counter()
    for _ in range(400):
        graph = nx.gnm_random_graph(n := rng.randint(4, 14), n + rng.randint(0, 3), rng)
        edges, q = [(str(u), str(v)) for u, v in graph.edges], rng.randint(2, 8)
        rings = [
            {frozenset(map(str, pair)) for pair in pairwise([*ring, ring[0]])}
            for ring in nx.simple_cycles(graph, q)
        ]
        apart = not any(one & other for one, other in combinations(rings, 2))
        found = derived(vertices := list(map(str, graph)), edges, "sparsity", vertices, q, [])
        assert (found is not None) == apart
        if apart:
            counted = {v: Counter(near) for v, near in neighbours_of(vertices, edges).items()}
            counts[len(rings)] += 1
            assert len(small.short_cycles(counted, q)) == len(rings)
    assert counts[2] > 5


def test_the_forest_and_the_small_test_for_diamonds_agree_with_the_definition():
    rng = Random(2)
    for _ in range(500):
        vertices = list(map(str, range(rng.randint(2, 16))))
        edges = [tuple(rng.sample(vertices, 2)) for _ in range(rng.randint(1, 24))]
        graph = neighbours_of(vertices, edges)
        forest, removed = Forest(graph), set(vertices)
        for v in vertices:
            fits = brute_force.hits(edges, removed - {v})
            kept = set(vertices) - removed | {v}
            assert forest.try_add(v) == fits != small.has_diamond(small.induced(graph, kept))
            removed -= {v} if fits else set()


def test_each_kind_of_cut_has_a_separator_and_a_lemma_in_both_checkers():
    kinds = set(get_args(CutKind))
    separated = {separator.__module__.rpartition(".")[2] for separator in SEPARATORS}
    assert separated | {"toll"} == kinds  # Toll cuts have their own search, in core/improve/tolls.
    assert kinds <= set(LEMMAS), "add the lemma to tracer/verify/lemmas/catalogue.py"
    assert set(HINT_LEMMAS) == set(small.LEMMAS), "add it to check_certificate.py too"
    pages = ("improve.md", "trace-format.md", "certificates.md")
    texts = {page: (ROOT / "docs" / page).read_text(encoding="utf-8") for page in pages}
    unmentioned = [(p, k) for p in pages for k in kinds if not re.search(f'[`"]{k}[`"]', texts[p])]
    assert not unmentioned


@pytest.mark.parametrize("lemma", LEMMAS)
def test_a_lemma_proves_nothing_false_on_any_vertices(lemma):
    """This tries every lemma of the catalogue, also where its premise fails."""
    rng, proved = Random(3), 0
    for _ in range(25):
        vertices = list("abcdef")
        edges = [tuple(rng.sample(vertices, 2)) for _ in range(rng.randint(3, 16))]
        subsets = [chosen for size in range(7) for chosen in combinations(vertices, size)]
        hitting_sets = [chosen for chosen in subsets if brute_force.hits(edges, chosen)]
        graph = neighbours_of(vertices, edges)
        for subset in subsets:
            claimed = Inequality({v: Exact(rng.randint(0, 3)) for v in subset}, Exact(0))
            hint = Hint(lemma, q=rng.randint(1, 4))
            if lemma == "toll":
                tolls = {
                    u: {v: Exact(rng.randint(2, 3)) for v in graph[u] if u < v and v in subset}
                    for u in subset
                }
                hint = hint._replace(levels=dict.fromkeys(subset, Exact(6)), tolls=tolls)
            with suppress(PremiseError):
                a, rhs, _ = apply_lemma(graph, claimed, hint)
                assert min(sum(a.get(v, 0) for v in chosen) for chosen in hitting_sets) >= rhs
                proved += rhs > 0
    assert proved
