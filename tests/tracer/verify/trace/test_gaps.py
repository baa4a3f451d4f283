"""The checker reports the gaps in the paper's proofs, and still checks the answer and ratios."""

import pytest

from tests.helpers.paper_gaps import split_handle, undone_ties
from tests.helpers.traces import checked, of_type

GAP_MESSAGE = "the run falls into the paper's own gap"


@pytest.mark.parametrize("seed", [0, 1])
def test_a_bond_ends_inside_a_handle(seed):
    events = split_handle(seed).events
    report = checked(events, audit=True)
    (gap,) = report.gaps
    assert (report.verdict, report.cost, report.lower_bound) == ("verified", 6, 6)
    assert (gap.seq, gap.iteration) == (of_type(events, "support_chosen")[1]["seq"], 2)
    assert f"{GAP_MESSAGE}: a bond ends at 'a', 'b', inside a handle" in gap.message


def test_the_overlapping_cycle_may_join_the_list_or_not():
    runs = [run for seed in range(12) if (run := split_handle(seed)).gaps]
    assert {checked(run.trace, audit=True).verdict for run in runs} == {"verified"}
    passes = [[e["pass_number"] for e in of_type(run.events, "list_updated")] for run in runs]
    assert {each.count(1) for each in passes} == {1, 2}


def test_the_split_triple_must_still_leave_the_list():
    events = split_handle().events
    last = of_type(events, "list_updated")[-1]
    last["removed"] = [each for each in last["removed"] if each["top"] not in "ab"]
    assert checked(events).violations[0].rule == "list"


def test_a_tie_is_undone():
    report = checked(undone_ties(6).trace, audit=True)
    assert (report.verdict, [gap.iteration for gap in report.gaps]) == ("verified", [2, 3, 4, 5])
    assert f"{GAP_MESSAGE}: S holds the top handle through 't1' without" in report.gaps[0].message


@pytest.mark.slow
def test_undone_ties_can_break_the_factor_of_9_and_then_the_run_is_not_verified():
    report = checked(undone_ties(17).trace, audit=True)
    assert (report.verdict, len(report.gaps)) == ("violated", 15)
    assert {found.rule for found in report.violations} == {"ratio"}
    assert report.cost > 9 * report.lower_bound


def test_the_bottom_handle_alone_is_a_violation_and_not_a_gap():
    events = undone_ties(4).events
    pieces = of_type(events, "support_chosen")[1]["pieces"]
    next(piece for piece in pieces if piece["via"] == ["t1"])["via"] = ["b1"]
    report = checked(events)
    assert (report.violations[0].rule, report.gaps) == ("consistency", ())
