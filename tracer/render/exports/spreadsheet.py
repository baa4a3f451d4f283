"""A CSV table with a row for each inequality of the run, and for each cut of an improved bound.

Numbers are exact fractions, and the `_decimal` columns repeat them for programs that need floats.
Right sides and dual values are rounded down there, and left sides and ratios up.
"""

import csv
import io
import json
from collections.abc import Iterator, Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR

from core.events import CutAdded, Exact, Label
from tracer.log.numbers import decimal, float_text
from tracer.log.text import printable
from tracer.replay.queries.ratios import RatioRow, Ratios
from tracer.replay.replay import Replay

_COLUMNS = (
    "iteration seq kind terms rhs y lhs ratio ratio_decimal bound base coefficients "
    "rhs_decimal y_decimal lhs_decimal bound_decimal"
).split()


def spreadsheet(replay: Replay) -> Iterator[str]:
    """Yield the lines of the table, starting with its header."""
    yield ",".join(_COLUMNS)
    for row in Ratios(replay):
        terms = replay.history.payments.sizes[row.iteration - 1]
        yield _line(_inequality_cells(row, terms))
    for cut in replay.history.state.improvement.proof.all_cuts():
        yield _line(_cut_cells(cut))


def _inequality_cells(row: RatioRow, terms: int) -> dict[str, object]:
    event = row.event
    cells: dict[str, object] = {
        "iteration": row.iteration,
        "seq": row.seq,
        "kind": event.kind,
        "terms": terms,
        "rhs": event.rhs,
        "y": row.y,
        "bound": row.bound,
        "base": event.base,
        "coefficients": _coefficients_cell(event.coefficients),
        "rhs_decimal": float_text(event.rhs, ROUND_FLOOR),
        "y_decimal": float_text(row.y, ROUND_FLOOR),
        "bound_decimal": float(row.bound),
    }
    if row.ratio is not None:
        lhs = row.ratio * event.rhs
        cells.update(
            lhs=lhs,
            lhs_decimal=float_text(lhs, ROUND_CEILING),
            ratio=row.ratio,
            ratio_decimal=decimal(row.ratio, 4, "up"),
        )
    return cells


def _cut_cells(cut: CutAdded) -> dict[str, object]:
    return {
        "seq": cut.seq,
        "kind": f"{cut.kind} cut",
        "terms": len(cut.coefficients),
        "rhs": cut.rhs,
        "y": cut.y,
        "coefficients": _coefficients_cell(cut.coefficients),
        "rhs_decimal": float_text(cut.rhs, ROUND_FLOOR),
        "y_decimal": float_text(cut.y, ROUND_FLOOR),
    }


def _coefficients_cell(coefficients: Mapping[Label, Exact]) -> str:
    """Return the coefficients as a JSON object that no spreadsheet can take for a formula.

    It opens with a brace, and has no `;` at which a reader could start a cell with a label.
    """
    text = json.dumps({v: str(a) for v, a in coefficients.items()}, ensure_ascii=False)
    if printable(text) != text:
        text = json.dumps(json.loads(text), ensure_ascii=True)
    return text.replace(";", "\\u003b")


def _line(cells: Mapping[str, object]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(map(cells.get, _COLUMNS))
    return line.getvalue()
