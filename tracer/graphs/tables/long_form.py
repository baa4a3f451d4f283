"""A matrix in long form: a row for each entry, as R's `melt` and pandas' `stack` write it.

The rows `a,b,0` and `a,c,1` look like an edge list with values, but here a zero is not an edge.
"""

from tracer.graphs.draft import Draft
from tracer.graphs.tables.grid import is_edge_entry, is_entry
from tracer.graphs.tables.table import Table

LongEntries = dict[tuple[str, str], bool]
"""Whether each pair of a row's label and a column's label is an edge."""

_MIN_SIDE = 3
"""The fewest rows, and the fewest columns, of a matrix that is recognised."""
_SAMPLE_ROWS = 200


def find_entries(table: Table) -> LongEntries:
    """Return the entries if the table is a matrix in long form, and otherwise an empty dictionary.

    The last three columns must be two labels and an entry, with each pair of labels exactly once,
    and at least a quarter of the entries zero.
    """
    rows = table.rows
    width = len(rows[-1][1]) if rows else 0
    if width not in (3, 4) or len(rows) < _MIN_SIDE**2 or table.widths[width] < len(rows) - 1:
        return {}
    top = rows[0][1]
    if min(table.widths) < min(len(top), 3):  # The one row of another width is not the header.
        return {}
    has_header = len(top) != width or not all(top) or not is_entry(top[-1])
    if has_header:
        rows = rows[1:]
    step = len(rows) // _SAMPLE_ROWS + 1
    sample = [fields[-1] for _, fields in rows[::step]]
    if not all(map(is_entry, sample)) or 4 * sum(map(is_edge_entry, sample)) > 3 * len(sample):
        return {}
    tails = {fields[-3] for _, fields in rows}
    heads = {fields[-2] for _, fields in rows}
    if len(tails) * len(heads) != len(rows) or min(len(tails), len(heads)) < _MIN_SIDE:
        return {}
    entries = {(fields[-3], fields[-2]): is_edge_entry(fields[-1]) for _, fields in rows}
    return entries if len(entries) == len(rows) and any(entries.values()) else {}


def fill(table: Table, entries: LongEntries, draft: Draft) -> str:
    """Fill in the draft. Nothing tells such a matrix from a complete graph with values, so ask."""
    if table.stated_format != "matrix":
        width = len(table.rows[-1][1])
        matrix = "a matrix, in which a zero is not an edge", {"format": "matrix"}
        complete = "an edge between every pair", {"columns": f"{width - 2},{width - 1}"}
        raise table.document.ambiguity(table.first_line, [matrix, complete])
    tails = list(dict.fromkeys(tail for tail, _ in entries))
    heads = list(dict.fromkeys(head for _, head in entries))
    if table.choices.two_mode:
        draft.set_two_mode_vertices(tails, heads)
        left = {label: v for v, label in enumerate(tails)}
        right = {label: v for v, label in enumerate(heads, len(tails))}
    else:
        left = {label: draft.vertex(label) for label in tails}
        right = {label: draft.vertex(label) for label in heads}
    draft.arcs += [(left[u], right[v]) for (u, v), is_edge in entries.items() if is_edge]
    return "matrix"
