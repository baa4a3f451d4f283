"""What the check of an answer or a certificate finds."""

from typing import Literal

from attrs import field, frozen

from tracer.verify.report import Report

RULES = {
    "hitting-set": "the answer hits every diamond",
    "row": "every hitting set of the graph satisfies each row",
    "dual-feasible": "y is never negative, and no vertex pays more than its cost",
    "part": "each part is a minor, and shares no vertex with another",
    "tree": "the leaves of each part cover every case, and no price is negative",
    "totals": "the cost is as claimed, and the rows prove the claimed bound",
}


@frozen
class Undecided:
    """A row that was neither proved nor refuted. It has no part in the lower bound."""

    row: int
    line: int
    message: str


@frozen(repr=False)
class ResultReport(Report):
    """The verdict on an answer or a certificate.

    A violation's `seq` is the number of its row, from 1, or 0 if it is about no row. The
    `vertices` of a violation of `row` are a hitting set that breaks the row.
    """

    subject: Literal["answer", "certificate"] = field(kw_only=True)
    needless: tuple[str, ...] = field(default=(), kw_only=True)
    """The answer does without any one of these, though perhaps not without two."""
    diamond: tuple[tuple[str, ...], ...] | None = field(default=None, kw_only=True)
    """One that the answer leaves, as three paths with the same ends."""
    undecided: tuple[Undecided, ...] = field(default=(), kw_only=True)
