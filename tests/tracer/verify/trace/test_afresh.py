"""Runs that follow the paper to the letter are verified, and planted bugs are named."""

from collections import Counter
from fractions import Fraction

import pytest
from attrs import evolve

import tracer
from core.events import Exact
from tests.helpers.literal_algorithms import LiteralRun, internal_vertices
from tests.helpers.traces import (
    DATA,
    checked,
    events_of,
    from_edges,
    load,
    of_type,
    random_instances,
    replayed,
    unit_costs,
)

ALGORITHMS = "nine", "log", "nine", "unweighted", "nine"


def verified_run(instance, algorithm, seed):
    """Run the literal algorithm, assert that its trace is verified, and return run and report."""
    run = LiteralRun(
        unit_costs(instance) if algorithm == "unweighted" else instance, algorithm, seed
    )
    report = checked(run.trace, audit=True)
    assert (report.verdict, report.violations) == ("verified", ()), seed
    assert (report.lower_bound, set(report.hitting_set)) == (run.bound, set(run.x))
    assert [gap.iteration for gap in report.gaps] == [iteration for iteration, _ in run.gaps]
    return run, report


@pytest.mark.slow
def test_the_traces_of_a_separate_implementation():
    reports = [tracer.check(path, audit=True) for path in (DATA / "literal").glob("*.jsonl")]
    assert Counter((report.verdict, report.gaps) for report in reports) == {("verified", ()): 56}


@pytest.mark.slow
def test_every_free_choice_is_accepted():
    seen, cases = Counter(), Counter()
    for seed, instance in enumerate(random_instances(250, 40)):
        run, report = verified_run(instance, ALGORITHMS[seed % 5], seed)
        cases.update(report.cases)
        events = run.events
        inequalities = of_type(events, "inequality_added")
        seen["not named again"] += len(inequalities) - len(of_type(events, "reduction_applied"))
        seen.update("in full" if each["base"] is None else "as changes" for each in inequalities)
        seen.update(gap for _, gap in run.gaps)
        seen.update(each["support_type"] for each in of_type(events, "support_chosen"))
        seen["modified"] += sum(each["modified"] for each in of_type(events, "support_chosen"))
        seen["y = 0"] += any(each["y"] == "0" for each in of_type(events, "y_raised"))
    assert (len(seen), min(seen.values()) > 0) == (11, True), seen
    unused = {rule for rule, count in cases.items() if not count}
    assert unused == {"exact-shaving", "improved-answer", "cut", "improved-bound", "part", "tree"}


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(path.stem for path in (DATA / "cases").glob("*.edges")))
def test_the_hard_cases(name):
    for seed in range(1 if len(load(name).labels) > 50 else 4):
        verified_run(load(name), ALGORITHMS[seed], seed)


@pytest.mark.parametrize("algorithm", ["nine", "log", "unweighted"])
@pytest.mark.parametrize("name", ["collision", "cactus"])
def test_no_vertex_has_a_cost(name, algorithm):
    instance = evolve(load(name), costs=[Exact(0)] * len(load(name).labels))
    report = checked(LiteralRun(instance, algorithm).trace, audit=True)
    assert (report.verdict, report.cost) == ("verified", 0)


def test_a_top_handle_of_cost_0_may_stop_y_or_not():
    instance = from_edges(
        "ua av ub bv vw wc cx wd dx xy ye eu yf fu", a=0, **dict.fromkeys("uvwxy", 9)
    )
    runs = [verified_run(instance, "nine", seed)[0] for seed in range(20)]
    assert {of_type(run.events, "y_raised")[0]["y"] == "0" for run in runs} == {True, False}


@pytest.mark.slow
def test_a_modification_may_remove_the_top_handle_of_a_cycle_whose_bottom_is_an_edge():
    instance, removals = from_edges("uv ua av ub bv uc cv ux xv xv", u=9, v=9, a=5, b=5, c=5), 0
    for seed in range(150):
        events = verified_run(instance, "nine", seed)[0].events
        for event in of_type(events, "support_chosen"):
            if event["modified"]:
                tops = {triple.top for triple in replayed(events).state_at(event["seq"]).triples}
                removals += tops.isdisjoint(v for piece in event["pieces"] for v in piece["via"])
    assert removals


def test_a_support_is_not_called_modified_without_a_cause():
    events = LiteralRun(load("long-theta")).events
    of_type(events, "support_chosen")[0]["modified"] = True
    assert checked(events).violations[0].rule == "consistency"


class CollisionsIgnored(LiteralRun):
    def closing(self, coefficients, cycles):
        return []


class InsertionInAnyOrder(LiteralRun):
    def insertion_order(self, tight):
        return self.shuffled(tight)


class SupportNotModified(LiteralRun):
    def modified(self, support_type, pieces):
        return support_type, pieces


class WrongLoad(LiteralRun):
    def load_share(self, length):
        return Fraction(1, 5) if length == 5 else super().load_share(length)


class SpecialCycleNotTied(LiteralRun):
    def on_handles(self, cycles, full):
        self.all_cycles = cycles
        return super().on_handles(cycles, full)

    def special(self, candidates):
        return self.rng.choice(self.all_cycles)


class ReverseDeleteForwards(LiteralRun):
    def visiting_order(self):
        return list(self.x)


class ReverseDeleteKeepsEverything(LiteralRun):
    def needed(self, v):
        return True


class BrokenTriplesKept(LiteralRun):
    def broken(self, h):
        return super().broken(h)[1:]


class SmallDiamondsNeverFound(LiteralRun):
    small = 0


class SmallDiamondsUpToEightEdges(LiteralRun):
    small = 8


class SmallDiamondsUpToTwelveEdges(LiteralRun):
    small = 12


class SupportNotInduced(LiteralRun):
    def support(self, diamond):
        return 1, [[link] for link in diamond]


class InternalVerticesLeftOut(LiteralRun):
    def blended(self, pieces, cycles):
        coefficients, rhs = super().blended(pieces, cycles)
        return coefficients | dict.fromkeys(internal_vertices(pieces), 0), rhs


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "graph", "rule"),
    [
        (CollisionsIgnored, "collision", "collision"),
        (CollisionsIgnored, "sparsity-collision", "collision"),
        (InsertionInAnyOrder, "long-chain", "insertion-order"),
        (SupportNotModified, "modified", "consistency"),
        (WrongLoad, "loaded", "inequality"),
        (SpecialCycleNotTied, "collision", "inequality"),
        (InternalVerticesLeftOut, "long-theta", "inequality"),
        (ReverseDeleteForwards, "mcgee", "reverse-order"),
        (ReverseDeleteKeepsEverything, "mcgee", "minimal"),
        (BrokenTriplesKept, "collision", "list"),
        (SmallDiamondsNeverFound, "k4", "sparsity-premise"),
        (SmallDiamondsUpToEightEdges, "heawood", "no-small-diamond"),
        (SmallDiamondsUpToTwelveEdges, "mcgee", "support-size"),
        (SupportNotInduced, "k4", "support-induced"),
    ],
)
def test_the_bug_is_named(bug, graph, rule):
    for seed in range(40):
        if found := checked(bug(load(graph), seed=seed).trace, audit=True).violations:
            assert rule in {each.rule for each in found if each.seq == found[0].seq}
            return
    pytest.fail("no run shows the bug")


def with_branch_vertices(instance, *branch, **options):
    """Return the start of a run that reduces afresh and names these branch vertices."""
    start, *declarations = LiteralRun(instance).events[:3]
    start["options"] |= options
    event = {"type": "reduction_applied", "kind": "afresh", "vertices": list(branch)}
    return [start, *declarations, event]


K4 = from_edges("ab ac ad bc bd cx xd dt")
BRIDGED = from_edges("ab ab ab bp pc cd cd cd")


@pytest.mark.parametrize(
    ("instance", "branch", "words"),
    [
        (K4, "abc", "cannot be inside a bond"),
        (K4, "", "cannot be inside a bond"),
        (K4, "abcdx", "not reduced yet: 'x'"),
        (K4, "abcdt", "'t' is called a branch vertex, but lies in no diamond"),
        (K4, "abcda", "'a' is named twice"),
        (BRIDGED, "abcdp", "'p' is called a branch vertex, but lies in no diamond"),
        (from_edges("ab bc ca"), "ab", "lies in no diamond"),
    ],
)
def test_forged_branch_vertices(instance, branch, words):
    (found,) = checked(with_branch_vertices(instance, *branch)).violations
    assert (found.seq, found.rule, words in found.message) == (3, "reduction", True), found


def test_the_branch_vertices_are_named_whenever_x_has_grown():
    events = LiteralRun(from_edges("ab ab ab cd cd cd")).events
    first, second, *_ = of_type(events, "reduction_applied")
    for event in (first, second):
        (found,) = checked([each for each in events if each is not event]).violations
        assert (found.seq, "does not name its branch" in found.message) == (event["seq"], True)
    second["vertices"].append(of_type(events, "vertex_tight")[0]["vertex"])
    assert "but is in X" in checked(events).violations[0].message


def test_a_bond_of_a_path_that_should_have_been_shaved_is_not_a_piece():
    piece = {"ends": ["b", "c"], "edges": 0, "via": ["p"]}
    support = {"type": "support_chosen", "support_type": 1, "pieces": [piece], "modified": False}
    assert (
        "in no bond"
        in checked([*with_branch_vertices(BRIDGED, *"abcd"), support]).violations[0].message
    )


def test_the_two_forms_do_not_mix():
    assert checked(with_branch_vertices(K4, *"abcd")).verdict == "incomplete"
    shave = {"type": "reduction_applied", "kind": "block_shave", "vertices": ["t"]}
    early = {"type": "vertex_tight", "vertex": "t"}
    for rule, events in [
        ("algorithm", with_branch_vertices(K4, *"abcd", shaving="lazy")),
        ("algorithm", with_branch_vertices(K4, *"abcd", reduction="kept")),
        ("algorithm", [*with_branch_vertices(K4)[:3], shave]),
        ("event-order", [*with_branch_vertices(from_edges("ab ab ab bt", t=0))[:3], early]),
    ]:
        assert checked(events).violations[0].rule == rule


def test_format_version_1_cannot_reduce_afresh():
    events = events_of(K4)
    assert (events[0]["format_version"], "reduction" in events[0]["options"]) == (1, False)
    events[0]["options"]["reduction"] = "afresh"
    assert checked(events).verdict == "verified"
    assert (
        'needs "format_version": 2'
        in checked([*events[:3], with_branch_vertices(K4, *"abcd")[3]]).error
    )


def test_only_the_unweighted_algorithm_may_take_one_of_two_twins():
    instance = from_edges("ab ac ad bc bd cx cx xd")
    pieces = [{"ends": list(ends), "edges": 1, "via": []} for ends in ("ac", "ad", "bc", "bd")]
    pieces.append({"ends": ["c", "d"], "edges": 0, "via": ["x"]})
    support = {"type": "support_chosen", "support_type": 1, "pieces": pieces, "modified": False}
    events = [*with_branch_vertices(instance, *"abcd"), support]
    assert checked(events).violations[0].rule == "support"
    events[0]["algorithm"] = "unweighted"
    assert checked(events, audit=True).violations == ()
