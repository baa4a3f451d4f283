"""Text as HTML: labels are set as code, terms explain themselves, and a verdict has a badge."""

from collections.abc import Iterator

from tracer.render.exports.svg_styles import escape_text
from tracer.replay.explanations.glossary import Entry, occurrences
from tracer.replay.explanations.marks import MARK, split_at_labels
from tracer.replay.explanations.optimality import OPTIMAL
from tracer.verify.report import Report

_SIGNS = {
    "verified": "✓",
    "passed": "✓",
    "violated": "✗",
    "unreadable": "✗",
    "incomplete": "…",
    "unfinished": "…",
    "unchecked": "?",
    "unused": "·",
}
"""A sign for each verdict and each result of a rule, so that none depends on colour."""


def labelled(text: str) -> str:
    """Return a text with marked labels as HTML."""
    return "".join(
        f"<code>{escape_text(stretch)}</code>" if is_label else escape_text(stretch)
        for stretch, is_label in split_at_labels(text)
    )


def with_terms(text: str, explained: set[Entry]) -> Iterator[str]:
    """Yield a text with marked labels as pieces of HTML, in which a term opens its meaning.

    A term does so only where it first occurs, and is then added to `explained`.
    """
    for stretch, is_label in split_at_labels(text):
        if is_label:
            yield f"<code>{escape_text(stretch)}</code>"
            continue
        done = 0
        for start, end, entry in occurrences(stretch):
            if entry not in explained:
                explained.add(entry)
                yield escape_text(stretch[done:start])
                meaning = escape_text(f"{entry.term}: {entry.meaning}")
                word = escape_text(stretch[start:end])
                yield f'<dfn tabindex="0" data-meaning="{meaning}">{word}</dfn>'
                done = end
        yield escape_text(stretch[done:])


def as_far_as_checked(story: str, report: Report | None) -> str:
    """Return the story of an event. It calls an answer proved only if the checker agrees."""
    if report is not None and report.verdict == "verified":
        return story
    stretches = story.split(MARK)
    stretches[::2] = [text.replace(OPTIMAL, "optimal, the trace claims") for text in stretches[::2]]
    return MARK.join(stretches)


def badge(result: str) -> str:
    """Return a verdict, "unchecked", or the result of a rule, with its sign and its shape."""
    return f'<b class="badge {result}">{_SIGNS[result]} {result}</b>'


def verdict_badge(report: Report | None) -> str:
    """Return the badge for a trace. Without the checker's report it is "unchecked"."""
    return badge("unchecked" if report is None else report.verdict)
