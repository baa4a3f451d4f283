"""What the check of an answer or a certificate finds."""

from typing import Literal

from attrs import field, frozen

from tracer.verify.report import Report

RULES = {
    "hitting-set": "the answer hits every diamond",
    "row": "every hitting set of the graph satisfies each inequality",
    "dual-feasible": "y is never negative, and no vertex pays more than its cost",
    "part": "each part is a minor, and shares no vertex with another",
    "tree": "the leaves of each part cover every subproblem, and no y is negative",
    "totals": "the cost is as claimed, and the inequalities prove the claimed bound",
}


@frozen
class Undecided:
    """An inequality that was neither proved nor refuted. It does not count towards the bound."""

    row: int
    """Its position among the certificate's inequalities, from 1."""
    line: int
    message: str


@frozen(repr=False)
class ResultReport(Report):
    """The verdict on an answer or a certificate.

    A violation's `seq` is the number of its inequality, from 1, or 0 if it is about none. The
    `vertices` of a violation of the rule `row` are a hitting set that breaks the inequality.
    """

    subject: Literal["answer", "certificate"] = field(kw_only=True)
    needless: tuple[str, ...] = field(default=(), kw_only=True)
    """Vertices of the answer, of which any one could be put back, though perhaps not two."""
    diamond: tuple[tuple[str, ...], ...] | None = field(default=None, kw_only=True)
    """A diamond that the answer leaves, as three paths with the same ends."""
    undecided: tuple[Undecided, ...] = field(default=(), kw_only=True)
