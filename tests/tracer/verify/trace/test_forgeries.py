"""Correct traces are forged at every possible position, and the checker must refuse each one."""

from collections import Counter
from fractions import Fraction
from functools import cache, partial

import pytest

from tests.helpers.literal_algorithms import LiteralRun
from tests.helpers.paper_gaps import split_handle, undone_ties
from tests.helpers.traces import checked, events_of, load, random_instances, replayed, unit_costs

TINY = Fraction(1, 10**30)


@cache
def kept_runs():
    """Return the events of runs of our solver, which keeps its reduced graph."""
    names = ["collision", "modified", "mcgee", "zero-costs", "bridged", "k4", "sparsity-collision"]
    runs = [events_of(load(name), shaving="lazy") for name in names]
    runs.append(events_of(load("heawood"), "log", "lazy"))
    runs.append(events_of(unit_costs(load("modified")), "unweighted", "lazy"))
    return runs + [events_of(instance, shaving="lazy") for instance in random_instances(25, 30)]


@cache
def afresh_runs():
    """Return the events of runs that reduce afresh, as the paper does."""
    names = ["collision", "modified", "mcgee", "zero-costs", "bridged", "k4"]
    runs = [LiteralRun(load(name)) for name in names]
    runs += [LiteralRun(load("collision"), seed=seed) for seed in (1, 2, 3)]
    runs += [
        LiteralRun(load("heawood"), "log"),
        LiteralRun(unit_costs(load("modified")), "unweighted"),
    ]
    runs += [
        LiteralRun(instance, seed=seed) for seed, instance in enumerate(random_instances(14, 24))
    ]
    return [run.events for run in [*runs, split_handle(), undone_ties(4)]]


@pytest.fixture(params=[kept_runs, afresh_runs])
def positions(request):
    """Give a function that yields (events, seq, event) for each event of the given types."""
    return partial(_positions, request.param())


def _positions(originals, *types):
    for events in originals:
        for seq, event in enumerate(events):
            if not types or event["type"] in types:
                yield events, seq, event


def edited(events, seq, **changes):
    """Return a copy of the events in which some fields of one event are changed."""
    return [*events[:seq], events[seq] | changes, *events[seq + 1 :]]


def shifted(number, change):
    return str(Fraction(number) + change)


def refused_at(events, seq, *rules):
    """Assert that the first violation is at `seq` and of one of the rules, and return it."""
    found = checked(events).violations
    assert found, f"the forgery at {seq} passes"
    assert (found[0].seq, found[0].rule in rules) == (seq, True), found[0]
    return found[0]


def is_optional(events, seq):
    """Return whether the event names the branch vertices again, though X has not grown."""
    if events[seq].get("kind") != "afresh":
        return False
    before = [e["type"] for e in events[:seq] if e["type"] in ("vertex_tight", "y_raised")]
    return before[-1:] == ["y_raised"]


@pytest.mark.slow
def test_no_event_can_be_dropped(positions):
    for events, seq, _ in positions():
        if is_optional(events, seq):
            continue
        report = checked(events[:seq] + events[seq + 1 :])
        assert report.verdict != "verified"
        assert all(found.seq >= seq for found in report.violations)


@pytest.mark.slow
def test_no_event_can_be_repeated(positions):
    for events, seq, _ in positions():
        assert checked(events[: seq + 1] + events[seq:]).violations[0].seq == seq + 1


@pytest.mark.parametrize(
    ("change", "rules"),
    [(TINY, ("dual-feasible", "collision")), (-TINY, ("raise-stop", "dual-feasible"))],
)
def test_y_cannot_move_at_all(positions, change, rules):
    for events, seq, event in positions("y_raised"):
        found = refused_at(edited(events, seq, y=shifted(event["y"], change)), seq, *rules)
        assert (found.recomputed, found.difference) == (Fraction(event["y"]), change)


@pytest.mark.parametrize("change", [TINY, -TINY])
def test_no_right_hand_side_can_change(positions, change):
    for events, seq, event in positions("inequality_added"):
        forged = edited(events, seq, rhs=shifted(event["rhs"], change))
        assert refused_at(forged, seq, "inequality").difference == change


@pytest.mark.slow
@pytest.mark.parametrize("change", [TINY, -TINY])
def test_no_coefficient_can_change(positions, change):
    for events, seq, event in positions("inequality_added"):
        for v, a in event["coefficients"].items():
            coefficients = event["coefficients"] | {v: shifted(a, change)}
            refused_at(edited(events[: seq + 1], seq, coefficients=coefficients), seq, "inequality")


def may_be_special_or_not(events, seq, v):
    """Return whether v alone is a handle opposite an edge, and a double edge could be special."""
    edges = [set(edge) for edge in events[2]["edges"]]
    beside = {w for edge in edges if v in edge for w in edge} - {v}
    return beside in edges and any(p["edges"] == 2 for p in events[seq - 1].get("pieces", ()))


@pytest.mark.slow
def test_no_coefficient_can_be_left_out_or_added(positions):
    for events, seq, event in positions("inequality_added"):
        coefficients = event["coefficients"]
        for v in events[1]["costs"]:
            forged = (
                {w: a for w, a in coefficients.items() if w != v}
                if v in coefficients
                else coefficients | {v: "3/7"}
            )
            if checked(edited(events, seq, coefficients=forged)).verdict != "violated":
                assert (coefficients[v], may_be_special_or_not(events, seq, v)) == ("1", True)


@pytest.mark.slow
def test_no_decision_of_reverse_delete_can_be_flipped(positions):
    for events, seq, event in positions("reverse_delete"):
        forged = edited(events, seq, kept=not event["kept"])
        refused_at(forged, seq, "hitting-set" if event["kept"] else "minimal")


def swapped(triple):
    return triple | {"top": triple["bottom"], "bottom": triple["top"]}


def test_handles_cannot_be_swapped(positions):
    rules = Counter()
    for events, seq, event in positions("collision", "list_updated"):
        forgeries = [{"cycle": swapped(event["cycle"])}] if "cycle" in event else []
        for field in ("added", "removed"):
            triples = event.get(field, [])
            forgeries += [
                {field: [*triples[:i], swapped(triple), *triples[i + 1 :]]}
                for i, triple in enumerate(triples)
                if triple["bottom"] is not None
            ]
        for changes in forgeries:
            found = checked(edited(events, seq, **changes)).violations[0]
            assert found.seq >= seq
            rules[found.rule] += 1
    assert min(rules["handle-order"], rules["list"]) > 5


def reordered(events, seq):
    """Return the events with the insertions at `seq` and after it swapped, and their decisions."""
    u, v = events[seq]["vertex"], events[seq + 1]["vertex"]
    forged = list(events)
    for kind in ("vertex_tight", "reverse_delete"):
        i, j = (e["seq"] for e in events if e["type"] == kind and e["vertex"] in (u, v))
        forged[i], forged[j] = forged[j], forged[i]
    return forged


@pytest.mark.slow
def test_insertions_can_change_places_only_where_the_paper_leaves_their_order_free(positions):
    seen = Counter()
    for events, seq, event in positions("vertex_tight"):
        following = events[seq + 1]
        if following["type"] != "vertex_tight" or events[0]["algorithm"] == "unweighted":
            continue
        alone = [*events[:seq], following, event, *events[seq + 2 :]]
        assert checked(alone).verdict == "violated"
        triples = replayed(events).state_at(seq).triples
        pair = event["vertex"], following["vertex"]
        if pair in [(triple.top, triple.bottom) for triple in triples]:
            seen["top and bottom"] += 1
            refused_at(reordered(events, seq), seq, "insertion-order")
        elif not triples:
            seen["free"] += 1
            assert checked(reordered(events, seq)).rules["insertion-order"] != "violated"
    assert min(seen["top and bottom"], seen["free"]) > 5


@pytest.mark.parametrize("field", ["cost", "lower_bound"])
def test_no_total_can_change(positions, field):
    for events, seq, event in positions("run_finished"):
        refused_at(edited(events, seq, **{field: shifted(event[field], TINY)}), seq, "totals")


def test_the_answer_cannot_lose_or_repeat_a_vertex(positions):
    for events, seq, event in positions("run_finished"):
        for answer in (event["hitting_set"][1:], event["hitting_set"] * 2):
            if answer != event["hitting_set"]:
                refused_at(edited(events, seq, hitting_set=answer), seq, "totals")
