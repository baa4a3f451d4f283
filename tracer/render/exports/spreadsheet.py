"""A row of CSV for each inequality of the run, and each cut of an improved bound."""

import csv
import io
import json
from collections.abc import Iterator, Mapping

from core.events import Exact, Label
from tracer.log.numbers import decimal, floating
from tracer.log.text import printable
from tracer.replay.queries.ratios import Ratios
from tracer.replay.replay import Replay

_COLUMNS = (
    "iteration,seq,kind,terms,rhs,y,lhs,ratio,ratio_decimal,bound,base,coefficients,"
    "rhs_decimal,y_decimal,lhs_decimal,bound_decimal"
)


def spreadsheet(replay: Replay) -> Iterator[str]:
    yield _COLUMNS
    for row in Ratios(replay):
        event, ratio = row.event, row.ratio
        lhs = None if ratio is None else ratio * event.rhs
        figures = [lhs, ratio, None if ratio is None else decimal(ratio, 4), row.bound, event.base]
        terms = replay.history.payments.sizes[row.iteration - 1]
        head: list[object] = [row.iteration, row.seq, event.kind, terms, event.rhs, row.y]
        decimals = [None if each is None else floating(each) for each in (event.rhs, row.y, lhs)]
        yield _line([*head, *figures, _cell(event.coefficients), *decimals, float(row.bound)])
    for cut in replay.history.state.improvement.proof.all_cuts():
        head = ["", cut.seq, f"{cut.kind} cut", len(cut.coefficients), cut.rhs, cut.y]
        tail = [_cell(cut.coefficients), floating(cut.rhs), floating(cut.y), "", ""]
        yield _line([*head, *[""] * 5, *tail])


def _cell(coefficients: Mapping[Label, Exact]) -> str:
    """JSON opens with a brace, so no label starts a cell, even for a reader that splits at `;`."""
    text = json.dumps({v: str(a) for v, a in coefficients.items()}, ensure_ascii=False)
    if printable(text) != text:
        text = json.dumps(json.loads(text))
    return text.replace(";", "\\u003b")


def _line(cells: list[object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(cells)
    return line.getvalue()
