"""Asking the user how to read a file, and offering only options that have been tried on it.

A reader names the readings that it can think of, each with the flags that select it. If it has
taken one, it lists the others in `Draft.doubts`; if it cannot take any, it raises `DoubtError`.
`settle` then reads the file again under each set of flags, and drops the readings that fail or
that give the same result as an earlier one. What is left is the question.
"""

import shlex
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, Protocol, Self, TypeVar

from tracer.system.errors import InputError

Flags = dict[str, str]
"""Options of the command line, without `--`, and their values."""
Reading = tuple[str, Flags]
"""A phrase that completes "this can be read as ...", and the flags that select that reading."""


class Offer(NamedTuple):
    """A reading under which the whole file is explained."""

    flags: Flags
    text: str
    """What the reading is and what it gives, such as its counts and first edges."""

    @property
    def command_line(self) -> str:
        """The flags as they are typed in a shell."""
        quoted = {k: f"'{v}'" if v == "," else shlex.quote(v) for k, v in self.flags.items()}
        return " ".join(f"--{name} {value}" for name, value in quoted.items())


class DoubtError(InputError):
    """An error that one of the untried `readings` may resolve."""

    readings: Sequence[Reading] = ()
    favours_rivals = False
    """Whether the first reading is only the default, and the others look better."""


class QuestionError(InputError):
    """The file can be read in the ways that `offers` lists. Its text has a line for each."""

    offers: Sequence[Offer] = ()

    @property
    def details(self) -> list[str]:
        """A numbered line for each offer."""
        return [f"  {i}. {each.command_line}: {each.text}" for i, each in enumerate(self.offers, 1)]


class Result(Protocol):
    """What a reader returns."""

    @property
    def doubts(self) -> Sequence[DoubtError]:
        """The decisions that were close. The first reading of each is the one that was taken."""

    def is_same(self, other: Self) -> bool:
        """Return whether the choice between the two makes no difference."""

    def preview(self) -> str:
        """Return a phrase by which a user can tell whether this is what the file means."""


R = TypeVar("R", bound=Result)
Ask = Callable[[QuestionError], Offer]
"""Returns the offer that the user picks, or raises the question."""


def settle(read: Callable[[Flags], R], ask: Ask | None) -> R:
    """Return the only result that `read` can give, or else the one that `ask` picks.

    Raise QuestionError if there is a choice and nobody to ask, and InputError if nothing fits.
    """
    doubt, found = _results(read, {}, [])
    if doubt is None:
        return found[0][1]
    if not found:
        raise InputError(doubt.source, doubt.line, doubt.cause)
    offers = [Offer(flags, f"{what}; {result.preview()}") for (what, flags), result in found]
    choice = " or ".join(each.command_line for each in offers)
    question = QuestionError(doubt.source, doubt.line, f"{doubt.cause}. Pass {choice}")
    question.offers = offers
    if ask is None:
        raise question
    return found[offers.index(ask(question))][1]


def _results(
    read: Callable[[Flags], R], flags: Flags, phrases: list[str]
) -> tuple[DoubtError | None, list[tuple[Reading, R]]]:
    """Return the doubt that is left under these flags, if any, and the different results."""

    def tried(readings: Iterable[Reading]) -> list[tuple[Reading, R]]:
        found: list[tuple[Reading, R]] = []
        for phrase, more in readings:
            if more.keys() <= flags.keys():
                continue
            try:
                _, results = _results(read, flags | more, [*phrases, phrase])
            except InputError:
                continue
            found += [new for new in results if not any(new[1].is_same(r) for _, r in found)]
        return found

    try:
        result = read(flags)
    except DoubtError as error:
        return error, tried(error.readings)
    for doubt in result.doubts:
        if rivals := [each for each in tried(doubt.readings[1:]) if not each[1].is_same(result)]:
            taken = tried(doubt.readings[:1])
            return doubt, rivals + taken if doubt.favours_rivals else taken + rivals
    return None, [((", ".join(phrases), flags), result)]
