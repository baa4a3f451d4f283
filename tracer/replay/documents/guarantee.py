"""The document on a whole run: why its answer costs at most 9 times the optimum.

`tracer.replay.queries.guarantee` has the argument, and computes its numbers.
"""

from collections.abc import Iterator, Sequence
from typing import assert_never

from tracer.log.text import count
from tracer.replay.documents.count import chain_table, count_table, count_verdict, step_row
from tracer.replay.documents.model import (
    Block,
    Document,
    Heading,
    Paragraph,
    Table,
)
from tracer.replay.documents.payments import payment_bars
from tracer.replay.documents.standing import assurance, is_verified, refutation
from tracer.replay.documents.topics import AboutBound, AboutInequality, AboutVertex
from tracer.replay.documents.two_sums import term_table
from tracer.replay.explanations.marks import abridged, names
from tracer.replay.explanations.optimality import OPTIMAL
from tracer.replay.figures import (
    as_factor,
    bound_figure,
    bound_phrase,
    down,
    is_within,
    times_bound,
    up,
    with_decimal,
)
from tracer.replay.queries.count import Count
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.ratios import RatioRow
from tracer.replay.replay import Replay
from tracer.verify.report import Report

_PREMISES = "the answer hits every diamond, and that every answer satisfies each inequality"
_MAX_NUMBERS_NAMED = 5


def guarantee_document(
    replay: Replay, run: Guarantee, worst: Count | None, report: Report | None, max_rows: int | None
) -> Document:
    """Return the argument for a run. `worst` is the count for its inequality of largest ratio."""
    refuted = refutation(report)
    sound = run.adds_up and not refuted
    blocks: list[Block] = [
        *refuted,
        *_faults(run),
    ]
    blocks += _improvement(replay, run, report, sound=sound)
    if run.terms:
        blocks += _argument(replay, run, worst, max_rows, sound=sound)
    else:
        blocks.append(
            Paragraph(
                f"The trace has no inequality, so its lower bound is 0. Its {_subject(run)} has "
                f"{count(len(run.answer), 'vertex', 'vertices')}, and costs {up(run.cost)}."
            )
        )
    if sound:
        blocks.append(assurance(report, _PREMISES))
        title = f"Why the answer costs at most {run.bound} times the optimum"
    elif run.final or refuted:
        title = f"This trace does NOT prove a factor of {run.bound}"
    else:
        title = f"The run is unfinished, and does not prove a factor of {run.bound} yet"
    return Document(title, blocks)


def _subject(run: Guarantee) -> str:
    return "answer" if run.final else "set X"


def _argument(
    replay: Replay, run: Guarantee, worst: Count | None, max_rows: int | None, *, sound: bool
) -> Iterator[Block]:
    """Yield the chain and its sums. Unless it is `sound`, draw no conclusion on the optimum."""
    yield Paragraph(
        "Each inequality gives some vertices a coefficient, and says that in every answer these "
        "add up to at least its right side. What they add up to in this "
        f"{_subject(run)} is its left side, and left side / right side is its ratio. It also has "
        "a dual value y, and each vertex pays it the coefficient times y."
    )
    improved = replay.state_at(-1).improved is not None
    yield _chain(run, "paper's answer" if improved else _subject(run), sound=sound)
    if sound and run.lower_bound:
        ratio = with_decimal(run.cost / run.lower_bound)
        yield Paragraph(
            f"The factor {run.bound} is only a limit, which holds on every graph. In this run, "
            f"cost / lower bound is {ratio}."
        )
    yield Heading("The two sums")
    yield term_table(run, max_rows)
    if run.answer:
        yield Heading("Why the first sum is the cost" if sound else "The payments")
        if sound:
            yield Paragraph(_why_paid(run))
        yield payment_bars(replay, run.answer, max_rows)
    if not sound:
        return
    yield Heading("Why the second sum is a lower bound")
    yield Paragraph(
        "Take any answer, even the cheapest. It satisfies each inequality, so its vertices have "
        "paid that inequality at least y × right side. No vertex pays more than its cost, since y "
        "stops rising when one has paid in full. So that answer costs at least the sum of y × "
        f"right side, {down(run.lower_bound)}."
    )
    yield Heading(f"Where {run.bound} comes from")
    yield from map(Paragraph, _origin_of_the_factor(run))
    if worst is not None:
        iteration = worst.inequality.iteration
        text = f"This is the count for inequality {iteration}, which has the worst ratio:"
        yield Paragraph(text, link=AboutInequality(iteration))
        yield count_table(worst)
        yield count_verdict(worst)


def _faults(run: Guarantee) -> Iterator[Paragraph]:
    """Yield a paragraph for each reason why the chain is no proof."""

    def numbers(terms: Sequence[RatioRow]) -> str:
        return abridged((f"#{term.iteration}" for term in terms), len(terms), _MAX_NUMBERS_NAMED)

    if not run.final:
        yield Paragraph(
            "The trace ends before the run does. The sums below are for X, the vertices chosen so "
            "far. X may still miss diamonds, and until reverse delete is done no ratio is bounded.",
            "bad",
        )
    elif run.exceeded:
        text = f"A ratio is ABOVE its bound, in {numbers(run.exceeded)}."
        yield Paragraph(text, "bad", AboutInequality(run.exceeded[0].iteration))
    if run.improper:
        text = f"A y is negative, or a right side is not positive, in {numbers(run.improper)}."
        yield Paragraph(text, "bad", AboutInequality(run.improper[0].iteration))
    if run.underpaid:
        text = f"In the answer without having paid in full: {names(run.underpaid)}."
        yield Paragraph(text, "bad", AboutVertex(run.underpaid[0]))
    if run.overpaid:
        text = f"Paid more than the cost, which voids the lower bound: {names(run.overpaid)}."
        yield Paragraph(text, "bad", AboutVertex(run.overpaid[0]))
    if run.misstated:
        yield Paragraph(
            "The last event states another answer, cost or bound than the events before it.", "bad"
        )


def _improvement(
    replay: Replay, run: Guarantee, report: Report | None, *, sound: bool
) -> Iterator[Paragraph]:
    """Say first what an improvement has achieved, and then how it relates to the argument."""
    last, proof = replay.state_at(-1), replay.history.proofs.best
    if last.improved is None and not replay.history.improved_bounds:
        return
    cost, bound = up(last.cost), down(last.lower_bound)
    link = None if proof is None else AboutBound(proof.started_at)
    if last.cost != last.lower_bound:
        text = f"After an improvement, the trace ends at the cost {cost} and the lower bound "
        yield Paragraph(f"{text}{bound}.", link=link)
    else:
        verified = is_verified(report)
        standing = OPTIMAL if verified else "optimal, the trace claims"
        text = f"After an improvement, the final answer costs {cost} and is {standing}."
        yield Paragraph(text, "good" if verified else "plain", link, "the proof of optimality")
    text = (
        "The argument below is about the paper's run, which came before that. It ended with the "
        f"cost {up(run.cost)} and the lower bound {down(run.lower_bound)}."
    )
    if sound and last.cost <= run.cost and last.lower_bound >= run.lower_bound:
        text += " The improvement only narrows the gap, so the factor carries over."
    yield Paragraph(text)


def _chain(run: Guarantee, subject: str, *, sound: bool) -> Table:
    factor, worst, bound = run.bound, run.worst_ratio, run.lower_bound
    largest = "" if run.worst is None else f", which is that of #{run.worst.iteration}"
    rows = [
        step_row("", f"cost of the {subject}", with_decimal(run.cost, brief=True), ""),
        step_row(
            "=",
            "Σ y × left side",
            with_decimal(run.paid, brief=True),
            "each of its vertices has paid its cost in full",
            holds=run.paid == run.cost and not run.underpaid,
        ),
        step_row(
            "≤",
            f"worst ratio × Σ y × right side = {up(worst)} × {down(bound)}",
            # Where this is equal to the next line, it must not look larger.
            with_decimal(worst * bound, "down" if worst == factor.constant else "up", brief=True),
            f"no ratio is above {up(worst)}{largest}",
            holds=not run.improper,
        ),
        step_row(
            "≤",
            f"{as_factor(factor)} × lower bound = {bound_figure(factor)} × {down(bound)}",
            times_bound(bound, factor),
            f"the paper bounds every ratio by {factor}",
            holds=is_within(worst, factor),
        ),
    ]
    if sound:
        why = f"no answer costs less than {down(bound)}"
        rows.append(step_row("≤", f"{as_factor(factor)} × optimum", "", why))
    return chain_table(rows)


def _why_paid(run: Guarantee) -> str:
    if run.start.algorithm == "unweighted":
        why = (
            "All vertices cost the same, each y is that cost, and no two supports share a vertex. "
            "So each vertex of the answer pays its whole cost to one inequality."
        )
    else:
        why = (
            "A vertex is chosen only once it has paid its whole cost. What the other vertices have "
            "paid does not count, even if reverse delete took them out of the answer."
        )
    return (
        f"{why} Below, the payments are added up by vertex. Added up by inequality instead, the "
        "same payments give y × left side."
    )


def _origin_of_the_factor(run: Guarantee) -> Iterator[str]:
    marks = (
        "Each vertex that reverse delete leaves is needed, and so the answer adds at most 1 for "
        "each piece of the diamond, and 1 more in all if it has a piece with a cycle."
    )
    short = (
        "The algorithm shrinks paths and chains of cycles, the pieces, to edges. What is left "
        "always has a diamond of at most 6 log n + 8 edges, where n is the number of vertices and "
        "the logarithm has the base 3/2. Its inequality has the right side 1."
    )
    algorithm = run.start.algorithm
    match algorithm:
        case "nine":
            yield (
                "The algorithm shrinks paths and chains of cycles, the pieces, to edges. If what "
                "is left has a diamond of at most 9 edges, it adds a blended inequality on that, "
                f"with the right side 1. {marks} A cycle takes one more of the 9 edges, so the "
                "left side is at most 9."
            )
            yield (
                "If there is no such diamond, short cycles are rare, and yet every vertex has "
                "three neighbours. That is far more edges than a graph without diamonds can have, "
                "and a sparsity inequality says that every answer must remove the excess. The "
                "answer that reverse delete leaves counts at most 8 times that (Lemma 6.4). The "
                "larger of the two bounds is 9."
            )
        case "log":
            yield f"{short} {marks} So the left side is at most {bound_phrase(run.bound)}."
        case "unweighted":
            yield (
                f"{short} The answer takes the vertices of that short diamond, so the left side is "
                f"at most {bound_phrase(run.bound)}."
            )
        case _:
            assert_never(algorithm)
