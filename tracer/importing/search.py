"""Searches the choices that a partial log leaves open for a run that the checker accepts.

The checker cannot undo a step, so each attempt starts from the beginning. The first nearly always
succeeds. If one fails, only choices that can bear on its violation are changed, and the attempt
that has got furthest is always the next to be varied.
"""

from collections.abc import Iterator
from typing import NamedTuple

from tracer.importing.choices import ChoiceKey, Choices
from tracer.importing.follower import Attempt
from tracer.importing.run import LoggedRun

_MAX_FRUITLESS_ATTEMPTS = 40
_RULES_ABOUT_L = ("consistency", "insertion-order", "list", "handle-order", "piece-contribution")
"""The rules that depend on the supports of earlier iterations."""

Plan = dict[ChoiceKey, int]


class Outcome(NamedTuple):
    """The attempt that has got furthest."""

    attempt: Attempt
    gave_up: bool
    """Whether it has a violation that an untried choice might have avoided."""


def follow(run: LoggedRun, *, unusual: bool) -> Outcome:
    """Follow a log. `unusual` admits supports that the paper's construction would not give."""
    best = Attempt(run, Choices({}, unusual=unusual))
    seen: set[frozenset[tuple[ChoiceKey, int]]] = {frozenset()}
    plans = list(_variations(best))
    fruitless = 0
    while plans and best.report.violations:
        plan = plans.pop(0)
        if (key := frozenset(plan.items())) in seen:
            continue
        if fruitless == _MAX_FRUITLESS_ATTEMPTS:
            return Outcome(best, gave_up=True)
        seen.add(key)
        attempt = Attempt(run, Choices(plan, unusual=unusual))
        if not attempt.report.violations or attempt.steps_followed > best.steps_followed:
            best, fruitless, plans = attempt, 0, list(_variations(attempt))
        else:
            fruitless += 1
            if attempt.steps_followed == best.steps_followed:
                plans += _variations(attempt)
    return Outcome(best, gave_up=False)


def _variations(attempt: Attempt) -> Iterator[Plan]:
    """Yield the plans that differ from the attempt's in one choice, the latest choice first."""
    for found in attempt.report.violations[:1]:
        if found.rule in ("totals", "hitting-set", "minimal", "reverse-order", "reverse-decision"):
            return
        for choice in reversed(attempt.choices.made):
            is_recent = choice.key[0] >= attempt.loop.iteration
            is_near = not choice.vertices.isdisjoint(found.vertices)
            if is_recent or (is_near and found.rule in _RULES_ABOUT_L):
                others = {key: i for key, i in attempt.choices.plan.items() if key != choice.key}
                yield others
                yield from (others | {choice.key: i} for i in range(1, choice.options))
