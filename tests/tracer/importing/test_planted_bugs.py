"""What a program did wrong stays wrong, in every kind of log."""

import pytest

from tests.helpers.logs import PARTIAL, events_in, instance_of, loosened, printed, reprinted
from tests.helpers.outside import BUGS, log_of
from tests.helpers.outside.witnesses import WITNESSES
from tests.helpers.traces import checked, parsed
from tracer.importing.importer import import_log

UNSEEN_IN_A_PARTIAL_LOG = {
    "shaving-keeps-bridges",
    "shaving-first-block-only",
    "bonds-only-simple",
    "bonds-one-pass",
    "support-not-induced",
    "support-three-of-four-edges",
    "support-necklace-as-diamond",
    "top-is-dearer",
    "collisions-first-only",
    "list-skips-trivial-bottoms",
    "list-skips-sparsity",
    "list-never-shrinks",
    "list-ignores-shaving",
    "list-needs-both-handles-gone",
    "list-cleared",
    "insertion-bottom-first",
    "reverse-delete-skips-first",
    "unweighted-both-handles",
}
"""On their witnesses, these bugs print the very partial log of some correct run."""


def imported(bug, style=None, **options):
    witness = WITNESSES[bug]
    log = log_of(witness.edges, witness.costs, bug=bug, **options)
    log = log if style is None else reprinted(log, style)
    instance = instance_of(witness.edges, witness.costs)
    return log, import_log(log, instance, algorithm=BUGS[bug].algorithms[0])


def essentials(events):
    fields = ("coefficients", "rhs", "y", "stopped_by", "cost", "lower_bound")
    return [
        (event["type"], str(event.get("vertex")), *(event.get(name) for name in fields))
        for event in events
    ]


@pytest.mark.slow
@pytest.mark.parametrize("bug", WITNESSES)
def test_a_planted_bug_is_never_repaired(bug):
    _, full = imported(bug, log="full", floats=True)
    assert full.report.verdict == "violated"
    assert checked(full.output, audit=True).violations[0].rule == full.report.violations[0].rule
    assert full.diagnosis is None or full.diagnosis.cause == "formula"

    _, loose = imported(bug, "%g", log="loose", floats=True)
    assert loose.report.verdict == "violated" or "--partial" in loose.notes[-1]
    assert not loose.is_papers_run

    log, partial = imported(bug, log="partial")
    if partial.is_papers_run:
        # The checker's own verdict on a run that prints the same log shows that nothing is hidden.
        assert bug in UNSEEN_IN_A_PARTIAL_LOG
        assert checked(partial.output, audit=True).verdict == "verified"
        assert essentials(loosened(partial.output)) == essentials(events_in(log))
        assert "inferred" in partial.unchecked[0]
    else:
        assert partial.report.verdict == "violated" or "a bug can print" in partial.unchecked[-1]
        assert partial.report.verdict != "verified"


def test_a_missed_collision_that_another_support_would_excuse_is_a_doubt():
    _, result = imported("collisions-ignored", log="partial")
    assert (result.form, result.report.verdict) == ("certificate", "incomplete")
    assert "rule collision" in result.unchecked[-1]
    assert result.report.rules["ratio"] == result.report.rules["row"] == "passed"


def test_a_list_that_is_the_only_thing_missing_is_not_taken_for_unlogged():
    log, result = imported("list-skips-trivial-bottoms", log="loose")
    assert result.form == "certificate"
    witness = WITNESSES["list-skips-trivial-bottoms"]
    assert import_log(log, instance_of(witness.edges, witness.costs), partial=True).is_papers_run


def test_a_violation_is_at_the_line_of_the_log():
    log, result = imported("sparsity-collision-speed", log="partial")
    line = log.splitlines()[result.report.violations[0].line - 1]
    assert parsed(line)[0]["type"] == "y_raised"


def test_an_inequality_of_no_support_is_a_violation():
    witness = WITNESSES["blended-without-ends"]
    events = events_in(log_of(witness.edges, witness.costs, log="partial"))
    events[0]["coefficients"] = dict([events[0]["coefficients"].popitem()])
    log = printed(event for event in events if event["type"] in PARTIAL)
    result = import_log(log, instance_of(witness.edges, witness.costs))
    (found,) = result.report.violations
    assert (found.rule, found.line) == ("support", 1)
    (in_the_trace,) = checked(result.output).violations
    assert (in_the_trace.rule, in_the_trace.seq) == ("support", found.seq)


def ring_log(order):
    """Return a log whose inequality is right only with the branch vertices u and v."""
    edges = [tuple(edge) for edge in "ua av ub bv uc cd de ev dv".split()]
    instance = instance_of(edges, {"u": 90, "v": 90, "a": 8, "b": 6, "c": 6, "d": 90, "e": 6})
    row = {"type": "inequality_added", "coefficients": dict.fromkeys("uvacde", 1), "y": 6}
    tight = [{"type": "vertex_tight", "vertex": v} for v in order]
    return import_log(printed([row, *tight]), instance, algorithm="log")


def test_a_step_that_another_support_allows_is_not_blamed():
    result = ring_log("ec")
    (found,) = result.report.violations
    assert (found.rule, found.line) == ("insertion-order", 2)
    assert "line 1 already breaks the rule collision" in result.doubt
    assert result.doubt in result.notes


def test_a_log_that_needs_another_support_lacks_only_that():
    result = ring_log("ce")
    assert (result.report.verdict, result.is_papers_run) == ("incomplete", False)
    assert [each.event for each in result.omissions] == ["support_chosen"]
    assert "a run that the paper allows" in result.unchecked[-1]
