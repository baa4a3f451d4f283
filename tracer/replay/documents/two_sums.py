"""The table of a run's inequalities, which adds up y × left side and y × right side."""

from heapq import nlargest
from operator import attrgetter

from core.events import Exact
from tracer.replay.documents.model import (
    Row,
    Table,
    columns,
    sum_footer,
    summary_size,
)
from tracer.replay.documents.topics import AboutInequality
from tracer.replay.figures import (
    NARROW,
    down,
    up,
)
from tracer.replay.queries.guarantee import Guarantee
from tracer.replay.queries.ratios import RatioRow
from tracer.state.ledger import ZERO


def term_table(run: Guarantee, max_rows: int | None, *, sums_only: bool = False) -> Table:
    """List the inequalities. Of a long run, list those that paid most and those of worst ratio.

    `sums_only` leaves out the kinds and the ratios, which the two sums do not need.
    """
    size = summary_size(len(run.terms), max_rows)
    shown = {term.iteration: term for term in nlargest(size, run.terms, key=_paid)}
    notable = [*run.exceeded[:size], *run.improper[:size], *([run.worst] if run.worst else [])]
    shown.update((term.iteration, term) for term in notable)
    terms = sorted(shown.values(), key=attrgetter("iteration"))
    rows = [_term_row(run, term) for term in terms]
    if omitted := len(run.terms) - len(terms):
        paid = run.paid - sum(map(_paid, terms), ZERO)
        proved = run.lower_bound - sum((term.y * term.event.rhs for term in terms), ZERO)
        rest = (term.ratio for term in run.terms if term.iteration not in shown and term.ratio)
        ratio = f"≤ {up(max(rest, default=ZERO), NARROW)}"
        sums = up(paid, NARROW), down(proved, NARROW)
        rows.append(Row(("rest", f"{omitted:,} more", "", "", "", ratio, *sums)))
    sums = up(run.paid, NARROW), down(run.lower_bound, NARROW)
    footer = sum_footer(rows, "sum", "", "", "", "", "", *sums)
    header = columns("#", "kind", ">y", ">left", ">right", ">ratio", ">y × left", ">y × right")
    table = Table(header, rows, footer, omitted, accounts_for_omitted=True)
    return table.without("kind", "ratio") if sums_only else table


def _paid(term: RatioRow) -> Exact:
    return term.y * term.left_side


def _term_row(run: Guarantee, term: RatioRow) -> Row:
    rhs = term.event.rhs
    cells = (
        str(term.iteration),
        term.event.kind,
        down(term.y, NARROW),
        up(term.left_side, NARROW),
        down(rhs, NARROW),
        "none" if term.ratio is None else up(term.ratio, NARROW),
        up(_paid(term), NARROW),
        down(term.y * rhs, NARROW),
    )
    faulty = (term.exceeded and run.final) or term.ratio is None or term.y < 0
    return Row(cells, AboutInequality(term.iteration), "bad" if faulty else "plain")
