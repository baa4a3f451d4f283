"""Choosing among the ways in which a table can be read.

The parsers propose interpretations, each with a level of evidence. An interpretation succeeds if it
can fill in a draft from the whole file. The levels are tried from the strongest down. At the first
level with a success that may be accepted, all the successes must give the same graph; otherwise the
user is asked to choose. If what is stated fails, weaker levels are not tried, since the file is at
fault. An error suggests only options whose interpretations have succeeded on this file.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from tracer.graphs.draft import Draft
from tracer.system.errors import InputError


class Evidence(IntEnum):
    """How strongly a file supports an interpretation."""

    NONE = 0
    """Nothing speaks for it. It is never accepted, but an error may suggest it."""
    DEFAULT = 1
    """It is how such a file is usually meant."""
    PATTERN = 2
    """The file has a pattern that is unlikely to be chance."""
    STATED = 3
    """The file, its name or the user says so."""


class Fit(NamedTuple):
    """How well the rows fit a parser. The fields are those of `Interpretation`."""

    evidence: Evidence
    doubt_only: bool


NO_FIT = Fit(Evidence.NONE, doubt_only=True)
POSSIBLE_FIT = Fit(Evidence.DEFAULT, doubt_only=True)
"""The rows fit well enough that they must not be read as an edge list without asking."""
PATTERN_FIT = Fit(Evidence.PATTERN, doubt_only=False)
STATED_FIT = Fit(Evidence.STATED, doubt_only=False)


class Interpretation(NamedTuple):
    """One way to read a table."""

    evidence: Evidence
    description: str
    """It completes the sentence "this can be read as ..."."""
    options: Mapping[str, str]
    """The flags that select it, without `--`, and their values. The most telling one is first."""
    fill: Callable[[Draft], str]
    """Fills in the draft and returns the format's key, or raises InputError."""
    doubt_only: bool = False
    """Whether it can make the others of its level ambiguous, but cannot be accepted itself."""


def choose_interpretation(
    proposed: Iterable[Interpretation], new_draft: Callable[[], Draft], first_line: int
) -> tuple[Draft, str]:
    """Return the draft and the format of the accepted interpretation, or raise InputError."""
    ranked = sorted(proposed, key=lambda each: (-each.evidence, each.doubt_only))
    document = new_draft().document
    failures = []
    for level in (Evidence.STATED, Evidence.PATTERN, Evidence.DEFAULT):
        successes = []
        results = []
        for interpretation in (each for each in ranked if each.evidence == level):
            draft = new_draft()
            try:
                results.append((draft, interpretation.fill(draft)))
                successes.append(interpretation)
            except InputError as error:
                if not interpretation.doubt_only:
                    failures.append((interpretation, error))
        if successes and not successes[0].doubt_only:
            draft, format_name = results[0]
            if all(draft.has_same_graph(other) for other, _ in results[1:]):
                return draft, format_name
            raise document.ambiguity(first_line, _alternatives(successes))
        if failures and level == Evidence.STATED:
            break

    # Report the failure of what was stated, or else that of the last resort, the edge list.
    failed, failure = failures[0] if level == Evidence.STATED else failures[-1]
    others = [each for each in ranked if each is not failed and _succeeds(each, new_draft())]
    advice = [
        f"For {description}, pass {flags}"
        for description, flags in _alternatives([failed, *others])[1:]
        if flags and flags not in failure.cause
    ]
    raise document.error(failure.line, ". ".join([failure.cause, *advice]))


def _succeeds(interpretation: Interpretation, draft: Draft) -> bool:
    try:
        interpretation.fill(draft)
    except InputError:
        return False
    return True


def _alternatives(interpretations: Sequence[Interpretation]) -> list[tuple[str, str]]:
    """Return each one's description, and the flags that tell it from the others."""
    alternatives = []
    for interpretation in interpretations:
        options = interpretation.options
        names = [
            name
            for name, value in options.items()
            if any(other.options.get(name, value) != value for other in interpretations)
        ]
        # Different parsers have different flags, so the first flag is needed to select this one.
        several_parsers = any(other.options.keys() != options.keys() for other in interpretations)
        if several_parsers and "format" not in names:
            names = list(dict.fromkeys([next(iter(options)), *names]))
        flags = " ".join(f"--{name} {options[name]}" for name in names)
        alternatives.append((interpretation.description, flags))
    return alternatives
