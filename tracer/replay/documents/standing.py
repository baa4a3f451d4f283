"""Say how far a proof can be trusted. Adding up a trace's numbers does not check its premises."""

from core.events import Label
from tracer.log.text import printable
from tracer.replay.documents.model import Paragraph
from tracer.replay.documents.topics import AboutEvent
from tracer.verify.report import Report

_MAX_MESSAGE_LENGTH = 300


def is_verified(report: Report | None) -> bool:
    """Return whether the checker has verified the whole trace."""
    return report is not None and report.verdict == "verified"


def named_at(report: Report | None, seq: int) -> tuple[Label, ...]:
    """Return the vertices that a violation at this event names, such as a violated cycle."""
    found = (each for each in (report.violations if report else ()) if each.seq == seq)
    return next((tuple(map(Label, each.vertices)) for each in found), ())


def refutation(report: Report | None) -> list[Paragraph]:
    """Return a warning to open a document with, or nothing unless the checker found a violation."""
    if report is None or not report.violations:
        return []
    first = report.violations[0]
    text = (
        f"This is NOT a proof. The checker finds that event {first.seq} breaks the rule "
        f"{first.rule}: {printable(first.headline[:_MAX_MESSAGE_LENGTH])}. What follows is only "
        "what the trace claims."
    )
    return [Paragraph(text, "bad", AboutEvent(first.seq))]


def assurance(report: Report | None, premises: str) -> Paragraph:
    """Return the end of a proof that adds up. `premises` is a clause on what it takes on trust."""
    if is_verified(report):
        return Paragraph(f"These sums assume that {premises}. The checker has verified it.", "good")
    text = f"This is what the trace claims. The sums assume that {premises}"
    if report is None:
        return Paragraph(f"{text}, which only the checker can verify.")
    return Paragraph(f"{text}, and the checker's verdict on the trace is: {report.verdict}.")
