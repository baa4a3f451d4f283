"""Checking the columns of an edge list beyond its two ends.

They normally hold values of the edge, and are ignored with a notice. But `New York Boston` also has
three fields, and so has a row of an adjacency list. Ignoring the third would give the wrong graph.
"""

from collections import Counter
from collections.abc import Container, Sequence

from tracer.graphs.draft import Draft
from tracer.graphs.fields import is_edge_value, is_number, is_whole
from tracer.graphs.tables.end_columns import EndColumns, reading_of
from tracer.graphs.tables.preamble import Preamble
from tracer.graphs.tables.rows import SPACE, Row, first_overlong_line
from tracer.graphs.tables.table import Evidence, Table


def check_extra_columns(
    draft: Draft, table: Table, preamble: Preamble, ends: EndColumns, body: Sequence[Row]
) -> None:
    """Raise InputError if extra fields look like parts of labels. Otherwise add a notice."""
    header = preamble.header
    has_edge_symbol = ends.columns == (0, 2) and ends.evidence == Evidence.STATED and not header
    edge_width = 3 if has_edge_symbol else 2
    wide = [row for row in body if len(row[1]) > edge_width]
    if not wide:
        return
    widths = table.widths - Counter(len(fields) for _, fields in table.rows[: preamble.length])
    usual_width = max(sorted(widths), key=widths.__getitem__)

    bad_line = None
    advice = "Quote a label that has a space or a delimiter in it"
    if header is not None:
        allowed = len(header[1])
        # A header that names the ends limits the width. Any other may leave columns unnamed.
        if ends.evidence < Evidence.PATTERN or table.choices.columns:
            allowed = max(allowed, usual_width)
        bad_line = next(
            (n for n, f in wide if len(f) > allowed and not _is_edge_and_value(f)), None
        )
        if bad_line is None and allowed > 2 and preamble.length and usual_width <= len(header[1]):
            bad_line = first_overlong_line(table.document, table.delimiter, header, body)
    elif not table.choices.columns and not table.konect:
        labels = draft.vertex_by_id if ends.columns == (0, 1) else None
        bad_line = _first_suspicious_line(wide, usual_width, labels)
        if bad_line is None and table.delimiter == SPACE and 2 in widths:
            bad_line = _first_label_with_a_number(body, wide)
    if bad_line is not None:
        # Between spaces, a row that is wider than the others has a label that was cut in two.
        has_columns = table.delimiter != SPACE or len(widths) == 1
        readings = [reading_of(ends.columns)] if has_columns and len(body) > 2 else []
        cause = "this is more than one edge and its values"
        raise draft.document.doubt(bad_line, cause, advice, readings)

    if any(fields[2:] != ["{}"] for _, fields in wide):
        source, target = (column + 1 for column in ends.columns)
        draft.note(
            f"columns {source} and {target} are the edges; the further column(s) on "
            f"{len(wide):,} line(s) belong to the edge and are ignored. Costs of vertices go "
            "in --weights"
        )


def _is_edge_and_value(fields: list[str]) -> bool:
    return len(fields) == 3 and is_edge_value(fields[2])


def _first_suspicious_line(
    wide: Sequence[Row], usual_width: int, labels: Container[str] | None
) -> int | None:
    """Return the first line that has an unusual width, or a third field that may be a label.

    `labels` are the vertices if the ends are the first two columns, and otherwise None.
    """
    thirds = set() if labels is None else {fields[2] for _, fields in wide}
    words = {
        cell for cell in thirds if not cell.replace(".", "").isdecimal() and not is_number(cell)
    }
    for line, fields in wide:
        if len(fields) != usual_width and not _is_edge_and_value(fields):
            return line
        # networkx writes its dictionary straight after the two labels, so all before it is labels.
        has_late_dictionary = len(fields) > 3 and fields[-1][:1] == "{" and fields[-1][-1:] == "}"
        if fields[2] in words and (fields[2] in (labels or ()) or has_late_dictionary):
            return line
    return None


def _first_label_with_a_number(body: Sequence[Row], wide: Sequence[Row]) -> int | None:
    """Return the first line like `bee Route 66`, whose word recurs, always with a number."""
    without_number = {fields[0] for _, fields in body if not is_whole(fields[1])}
    without_number |= {fields[1] for _, fields in body if len(fields) == 2}
    with_number = Counter(f[1] for _, f in wide if is_whole(f[2]) and not is_number(f[1]))
    for line, fields in wide:
        if with_number[fields[1]] > 1 and fields[1] not in without_number:
            return line
    return None
