"""Each rule has a trace that violates it. Many are forgeries in which all sums still agree."""

import re
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import networkx as nx
import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers import planted_bugs
from tests.helpers.traces import (
    ROOT,
    TRACES,
    checked,
    events_of,
    from_edges,
    labelled_edges,
    load,
    of_type,
    parsed,
)
from tracer.verify import rules
from tracer.verify.ratio_bounds import Bound
from tracer.verify.rules import AUDIT_RULES, RULES


def declarations(instance, algorithm="nine"):
    """Return the three events that start a run and declare its graph."""
    return events_of(instance, algorithm, "lazy")[:3]


def support(support_type, *pairs):
    pieces = [{"ends": list(pair), "edges": 1, "via": []} for pair in pairs]
    return {
        "type": "support_chosen",
        "support_type": support_type,
        "pieces": pieces,
        "modified": False,
    }


def inequality(kind, rhs, vertices, coefficient="1"):
    named = {"iteration": 1, "kind": kind, "rhs": rhs, "base": None}
    return {
        "type": "inequality_added",
        **named,
        "coefficients": dict.fromkeys(vertices, coefficient),
    }


def raised(y):
    return {"type": "y_raised", "y": y, "stopped_by": "tight"}


def tight(*vertices):
    return [{"type": "vertex_tight", "vertex": v} for v in vertices]


def reduction(kind, *vertices):
    return {"type": "reduction_applied", "kind": kind, "vertices": list(vertices)}


def decided(**kept):
    return [{"type": "reverse_delete", "vertex": v, "kept": keep} for v, keep in kept.items()]


def finish(answer, cost, bound):
    return {"type": "run_finished", "hitting_set": answer, "cost": cost, "lower_bound": bound}


def changed(name, kind, index=0, **changes):
    """Return the solver's events for a named graph, with one event of this kind changed."""
    events = events_of(load(name))
    of_type(events, kind)[index].update(changes)
    return events


def planted(fault, name):
    """Return the events of a solver that has this planted bug."""
    with fault():
        return events_of(load(name))


K4 = from_edges("ab ac ad bc bd cd", b=5, c=5, d=5)
K4_EDGES = "ab", "ac", "ad", "bc", "bd", "cd"
K4_REST = [*tight("a"), reduction("bond", "b"), reduction("shave", "c", "d"), *decided(a=True)]


def inequality_over_part_of_the_diamond():
    """Claim x_b + x_c + x_d >= 1, and so a bound of 5, though {a} is a hitting set of cost 1."""
    forged = [support(4, *K4_EDGES), inequality("blended", "1", "bcd"), raised("5"), *tight(*"bcd")]
    rest = [reduction("shave", "a"), *decided(d=False, c=False, b=True), finish(["b"], "5", "5")]
    return [*declarations(K4), *forged, *rest]


def triangle_called_a_diamond():
    return [
        *declarations(K4),
        support(1, "bc", "cd", "db"),
        *inequality_over_part_of_the_diamond()[4:],
    ]


def sparsity_on_a_dense_graph():
    """Ignore the short cycles of K4, which gives 9/5 on each vertex and 6 - 6/5 * 3 as the rhs."""
    forged = [inequality("sparsity", "12/5", "abcd", "9/5"), raised("5/9")]
    return [*declarations(K4), *forged, *K4_REST, finish(["a"], "1", "4/3")]


def diamond_shaved_away(kind):
    return [*declarations(K4), reduction(kind, *"abcd"), finish([], "0", "0")]


def support_without_its_chord():
    events = [support(1, *K4_EDGES[:5]), inequality("blended", "1", "abcd"), raised("1")]
    return [*declarations(K4), *events, *K4_REST, finish(["a"], "1", "1")]


def support_so_long_that_the_ratio_fails():
    """Use a cycle with a chord, all of whose vertices the answer needs for their triple edges."""
    ring = [f"v{i}" for i in range(10)]
    pairs = [*pairwise([*ring, "v0"]), ("v0", "v5")]
    words = [f"{u}-{v}" for u, v in pairs] + [f"{v}-w{v}" for v in ring] * 3
    instance = from_edges(" ".join(words), **{f"w{v}": 9 for v in ring})
    steps = [support(1, *pairs), inequality("blended", "1", ring), raised("1"), *tight(*ring)]
    steps += [
        reduction("shave", *(f"w{v}" for v in ring)),
        *decided(**dict.fromkeys(ring[::-1], True)),
    ]
    return [*declarations(instance), *steps, finish(ring, "10", "1")]


def with_loop():
    events = events_of(K4)
    events[2]["edges"][0] = ["a", "a"]
    return events


def handles_swapped_throughout():
    events = events_of(load("collision"))
    for event in events:
        for triple in [*event.get("added", []), *event.get("removed", []), event.get("cycle")]:
            if triple:
                triple["top"], triple["bottom"] = triple["bottom"], triple["top"]
    return events


def improved(kind, **changes):
    """Return the events of traces/improved.jsonl, with the first of this kind changed."""
    events = parsed((TRACES / "improved.jsonl").read_bytes())
    of_type(events, kind)[0].update(changes)
    return events


def in_a_tree(name, **changes):
    """Do the same as `improved`, but compute each new value from the old one."""
    events = parsed((TRACES / "improved.jsonl").read_bytes())
    event = of_type(events, name)[0]
    event.update({field: change(event[field]) for field, change in changes.items()})
    return events


VIOLATING_TRACES = [
    ("event-order", lambda: [*events_of(K4), finish(["a"], "1", "1")]),
    ("event-order", lambda: changed("mcgee", "inequality_added", iteration=2)),
    ("event-order", lambda: [*declarations(K4), inequality("blended", "1", "abcd")]),
    ("input-graph", with_loop),
    ("input-graph", lambda: changed("k4", "run_started", edges=7)),
    ("input-graph", lambda: changed("k4", "run_started", vertices=10**18)),
    ("input-graph", lambda: changed("k4", "vertices_declared", costs={"a": "-1"})),
    ("algorithm", lambda: changed("mcgee", "run_started", algorithm="log")),
    ("algorithm", lambda: changed("collision", "run_started", algorithm="unweighted")),
    ("reduction", lambda: diamond_shaved_away("shave")),
    ("reduction", lambda: diamond_shaved_away("block_shave")),
    ("reduction", lambda: diamond_shaved_away("bond")),
    ("support", triangle_called_a_diamond),
    ("support", lambda: [*declarations(K4), support(1, "ab", "ab", "ab")]),
    ("sparsity-premise", sparsity_on_a_dense_graph),
    ("inequality", inequality_over_part_of_the_diamond),
    ("inequality", lambda: changed("collision", "inequality_added", base=7)),
    ("dual-feasible", lambda: changed("k4", "y_raised", y="-1")),
    ("dual-feasible", lambda: changed("k4", "y_raised", y="1000")),
    ("raise-stop", lambda: changed("k4", "y_raised", y="0")),
    ("collision", lambda: changed("collision", "y_raised", stopped_by="tight")),
    ("tight", lambda: [*support_without_its_chord()[:6], *tight("b")]),
    ("tight", lambda: [*support_without_its_chord()[:6], finish([], "0", "1")]),
    ("list", lambda: changed("collision", "list_updated", added=[])),
    ("handle-order", handles_swapped_throughout),
    ("consistency", lambda: planted(planted_bugs.support_not_modified, "modified")),
    ("consistency", lambda: changed("k4", "support_chosen", modified=True)),
    ("insertion-order", lambda: planted(planted_bugs.insertion_in_index_order, "long-chain")),
    ("reverse-order", lambda: planted(planted_bugs.reverse_delete_forwards, "mcgee")),
    ("hitting-set", lambda: [*declarations(K4), finish([], "0", "0")]),
    ("minimal", lambda: planted(planted_bugs.reverse_delete_keeps_everything, "mcgee")),
    ("totals", lambda: changed("k4", "run_finished", lower_bound="3")),
    ("ratio", support_so_long_that_the_ratio_fails),
    ("improved-answer", lambda: improved("answer_improved", hitting_set=[], cost="0")),
    ("cut", lambda: improved("cut_added", rhs="99")),
    ("improved-bound", lambda: improved("bound_improved", lower_bound="99")),
    ("part", lambda: in_a_tree("part_opened", nodes=lambda nodes: nodes + nodes[:1])),
    ("tree", lambda: in_a_tree("leaf_closed", lower_bound=lambda _: "99")),
    ("exact-shaving", lambda: planted(planted_bugs.lazy_shaving_called_exact, "bridged")),
    ("support-induced", support_without_its_chord),
    ("support-size", support_so_long_that_the_ratio_fails),
    ("no-small-diamond", lambda: planted(planted_bugs.small_diamonds_up_to_eight_edges, "heawood")),
    ("reverse-decision", lambda: planted(planted_bugs.reverse_delete_keeps_everything, "mcgee")),
    (
        "piece-contribution",
        lambda: planted(planted_bugs.reverse_delete_keeps_everything, "long-chain"),
    ),
]


@pytest.mark.parametrize(("rule", "trace"), VIOLATING_TRACES)
def test_the_rule_is_violated(rule, trace):
    report = checked(trace(), audit=rule in AUDIT_RULES)
    assert (report.verdict, report.rules[rule]) == ("violated", "violated")
    assert rule in AUDIT_RULES or report.violations[0].rule == rule


def test_every_rule_is_tested_and_documented():
    assert {rule for rule, _ in VIOLATING_TRACES} | {"same-graph"} == RULES.keys()
    page = (ROOT / "docs" / "checker.md").read_text()
    assert [rule for rule in RULES if f"| `{rule}` |" not in page] == []


def test_the_table_in_rules_py_leads_to_the_modules_that_check_each_rule():
    folder = Path(rules.__file__).parent
    table = rules.__doc__.rpartition("--\n")[2]
    modules_of = {}
    for entry in re.split(r"\n(?= {4}\S)", table):
        modules_of[entry.split()[0]] = re.findall(r"[\w/]+\.py", entry)
    assert list(modules_of) == list(RULES)
    for rule, modules in modules_of.items():
        assert modules, rule
        for module in modules:
            assert re.search(f'["`]{rule}["`]', (folder / module).read_text()), (rule, module)


def test_a_violation_has_its_place_its_vertices_and_its_numbers():
    report = checked(inequality_over_part_of_the_diamond())
    found = report.violations[0]
    assert (found.seq, found.line, found.vertices) == (4, 5, ("a",))
    assert (found.claimed, found.recomputed, found.difference) == (0, 1, -1)
    assert "'a'" in found.message
    assert found.headline.endswith("claimed 0, recomputed 1, difference -1 (Section 5.2.3)")
    assert (report.lower_bound, report.cost) == (0, None)


def test_a_gap_in_seq_is_a_violation():
    trace = (ROOT / "traces" / "k4.jsonl").read_bytes().replace(b'"seq":4,', b'"seq":5,')
    assert [(found.seq, found.rule) for found in checked(trace).violations] == [(4, "event-order")]


def as_networkx(instance):
    graph = nx.MultiGraph(labelled_edges(instance))
    graph.add_nodes_from(instance.labels)
    nx.set_node_attributes(graph, dict(zip(instance.labels, instance.costs, strict=True)), "weight")
    return graph


@pytest.mark.parametrize(
    "other",
    [
        evolve(K4, costs=[Exact(1), Exact(5), Exact(5), Exact(6)]),
        evolve(K4, edges=K4.edges[1:]),
        evolve(K4, edges=[*K4.edges, K4.edges[0]]),
        evolve(K4, labels=[*"abcde"], costs=[*K4.costs, Exact(1)]),
        evolve(K4, labels=[*"abce"]),
    ],
    ids=["cost", "fewer edges", "parallel edge", "isolated vertex", "label"],
)
def test_a_trace_about_another_graph(other):
    assert checked(events_of(K4), graph=as_networkx(K4)).verdict == "verified"
    assert checked(events_of(K4), graph=as_networkx(other)).violations[0].rule == "same-graph"


def test_a_logarithmic_bound_is_decided_in_integers():
    """(3/2)^100 lies between these two values of n, which are one and the same float."""
    below = 3**100 // 2**100
    assert float(below) == float(below + 1)
    assert not Bound(16, 12, below).allows(Fraction(1216))
    assert Bound(16, 12, below + 1).allows(Fraction(1216))
