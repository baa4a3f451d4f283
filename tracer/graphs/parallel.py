"""Deciding which of the pairs in a file are edges of the multigraph.

Two parallel edges are a cycle and three are a diamond, so repeats change the answer. Unless
`--parallel` is given, each pair is an edge, with two exceptions: two opposite arcs are one edge,
and so are `u v` and `v u` in a file that lists every edge exactly once in each direction and does
not declare itself a multigraph. Loops are always dropped.
"""

from collections import Counter

from tracer.graphs.choices import Parallel
from tracer.graphs.draft import Draft, Pairs


def resolve_edges(draft: Draft, parallel: Parallel | None) -> Pairs:
    """Return the undirected edges of the draft, and add a notice for each decision."""
    note = draft.document.note
    edges = _without_loops(draft.edges)
    arcs = _without_loops(draft.arcs)
    if loops := len(draft.edges) + len(draft.arcs) - len(edges) - len(arcs):
        note(f"dropped {loops:,} loop(s), which lie in no diamond")
    if parallel == "keep":
        return edges + arcs
    distinct = _distinct(edges + arcs)
    repeats = len(edges) + len(arcs) - len(distinct)
    if parallel == "merge":
        if repeats:
            note(f"merged {repeats:,} parallel edge(s)")
        return distinct
    if arcs:
        merged = _merge_opposite_arcs(arcs)
        edges += merged
        text = "directions are ignored"
        if pairs := len(arcs) - len(merged):
            text += f", and {pairs:,} pair(s) of opposite arcs are one edge each"
            text += "; --parallel keep makes every arc an edge"
        note(text)
    elif edges and repeats == len(distinct) and not draft.multigraph and _is_symmetric(edges):
        note(
            "every edge is listed once in each direction, so opposite arcs are one edge; "
            "--parallel keep makes them two"
        )
        return distinct
    if extra := len(edges) - len(distinct):
        note(f"kept {extra:,} parallel edge(s), which count as cycles; --parallel merge drops them")
    return edges


def _without_loops(pairs: Pairs) -> Pairs:
    return [pair for pair in pairs if pair[0] != pair[1]]


def _distinct(pairs: Pairs) -> Pairs:
    """Return the first occurrence of each unordered pair."""
    # One integer for a pair is cheaper to hash and to store than a sorted tuple.
    keys = [u << 32 | v if u < v else v << 32 | u for u, v in pairs]
    if len(set(keys)) == len(keys):
        return pairs
    first: dict[int, tuple[int, int]] = {}
    for key, pair in zip(keys, pairs, strict=True):
        first.setdefault(key, pair)
    return list(first.values())


def _is_symmetric(edges: Pairs) -> bool:
    listed = set(edges)
    return all((v, u) in listed for u, v in edges)


def _merge_opposite_arcs(arcs: Pairs) -> Pairs:
    """Return the arcs without each one that can be matched to an earlier opposite arc."""
    unmatched: Counter[tuple[int, int]] = Counter()
    kept = []
    for u, v in arcs:
        if unmatched[v, u]:
            unmatched[v, u] -= 1
        else:
            unmatched[u, v] += 1
            kept.append((u, v))
    return kept
