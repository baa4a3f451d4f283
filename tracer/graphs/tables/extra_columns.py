"""The columns of an edge list beyond its two ends."""

from collections import Counter
from collections.abc import Container, Sequence

from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.tables.delimiters import is_value
from tracer.graphs.tables.end_columns import Ends
from tracer.graphs.tables.interpretations import Evidence
from tracer.graphs.tables.preamble import Opening
from tracer.graphs.tables.rows import SPACE, Row, is_number, overflows
from tracer.graphs.tables.table import Table


def explain_further_columns(
    draft: Draft, table: Table, opening: Opening, ends: Ends, body: Sequence[Row]
) -> None:
    """They belong to the edge, unless they look like the rest of a label or like neighbours."""
    header = opening.header
    linked = ends.columns == (0, 2) and ends.evidence == Evidence.STATED and header is None
    if not (wide := [row for row in body if len(row[1]) > 2 + linked]):
        return
    widths = table.widths - Counter(len(fields) for _, fields in table.rows[: opening.skipped])
    usual, line = max(sorted(widths), key=widths.__getitem__), None
    advice = "Quote a label that has a space or a delimiter in it"
    if header is not None:
        binding = ends.evidence >= Evidence.SHOWN and not ends.rival and not table.choices.columns
        most = max(len(header[1]), usual * (not binding))
        line = next((n for n, f in wide if len(f) > most and (f[3:] or not is_value(f[2]))), None)
        if line is None and most > 2 and opening.skipped and usual <= len(header[1]):
            line = overflows(table.document, table.delimiter, header, body)
    elif not table.choices.columns and not table.konect:
        advice += ". If the rest is of no account, pass --columns 1,2"
        line = _stray(body, wide, usual, draft.number if ends.columns == (0, 1) else None)
        if line is None and table.delimiter == SPACE and 2 in widths:
            line = _label_with_a_number(body, wide)
    if line is not None:
        raise draft.document.bad_line(line, "this is more than one edge and its values", advice)
    if any(fields[2:] != ["{}"] for _, fields in wide):
        source, target = (column + 1 for column in ends.columns)
        draft.note(
            f"columns {source} and {target} are the edges; the further column(s) on "
            f"{len(wide):,} line(s) belong to the edge and are ignored. Costs of vertices go "
            "in --weights"
        )


def _stray(
    body: Sequence[Row], wide: Sequence[Row], usual: int, labels: Container[str] | None
) -> int | None:
    """The line of a row that is too wide. With `labels`, the first two columns are the ends."""
    thirds = set() if labels is None else {fields[2] for _, fields in wide}
    words = {
        cell for cell in thirds if not cell.replace(".", "").isdecimal() and not is_number(cell)
    }
    for line, fields in wide:
        if len(fields) != usual and (len(fields) > 3 or not is_value(fields[2])):
            return line
        if fields[2] in words and _may_be_a_label(fields, labels or ()):
            return line
    if len(body) == 2 and usual > 4 and all(map(is_whole, body[0][1] + body[1][1])):
        return body[0][0]
    return None


def _may_be_a_label(fields: list[str], labels: Container[str]) -> bool:
    """networkx writes its dictionary straight after the two labels."""
    return fields[2] in labels or (
        len(fields) > 3 and fields[-1][:1] == "{" and is_value(fields[-1])
    )


def _label_with_a_number(body: Sequence[Row], wide: Sequence[Row]) -> int | None:
    """As in `Route 66`: a word that comes more than once, and never without a number after it."""
    bare = {f[0] for _, f in body if not is_whole(f[1])} | {f[1] for _, f in body if not f[2:]}
    words = Counter(f[1] for _, f in wide if is_whole(f[2]) and not is_number(f[1]))
    return next((line for line, f in wide if words[f[1]] > 1 and f[1] not in bare), None)
