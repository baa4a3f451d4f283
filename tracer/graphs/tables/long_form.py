"""A matrix with a row for each entry, zeros included, as R's `melt` and pandas' `stack` give it."""

from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.tables.grid import is_edge, is_entry
from tracer.graphs.tables.interpretations import Evidence, Reading, undecided
from tracer.graphs.tables.table import Table

Cells = dict[tuple[str, str], bool]
"""Whether each pair is an edge."""


def cells_of(table: Table) -> Cells:
    """Empty, unless the last three columns pair every label with every other, and many are zero."""
    width = len(table.rows[-1][1]) if table.rows else 0
    if width not in (3, 4) or len(table.rows) < 9 or table.widths[width] < len(table.rows) - 1:
        return {}
    top = table.rows[0][1]
    rows = table.rows[len(top) != width or not all(top) or not is_entry(top[-1]) :]
    sample = [fields[-1] for _, fields in rows[:: len(rows) // 200 + 1]]
    if not all(map(is_entry, sample)) or 4 * sum(map(is_edge, sample)) > 3 * len(sample):
        return {}
    tails, heads = ({fields[i] for _, fields in rows} for i in (-3, -2))
    if len(tails) * len(heads) != len(rows) or min(len(tails), len(heads)) < 3:
        return {}
    cells = {(fields[-3], fields[-2]): is_edge(fields[-1]) for _, fields in rows}
    return cells if len(cells) == len(rows) and any(cells.values()) else {}


def reading(table: Table, cells: Cells) -> Reading:
    """Nothing in the file tells it from a complete graph, so the user must ask for it."""
    what, width = "a matrix, in which a zero is no edge", len(table.rows[-1][1])
    if table.stated != "matrix":
        every = "an edge between every pair", f"--columns {width - 2},{width - 1}"
        raise undecided(table.document, table.line, [(what, "--format matrix"), every])
    return Reading(Evidence.STATED, what, {"format": "matrix"}, partial(_fill, table, cells))


def _fill(table: Table, cells: Cells, draft: Draft) -> str:
    tails, heads = (list(dict.fromkeys(side)) for side in zip(*cells, strict=True))
    if table.choices.two_mode:
        draft.two_sides(tails, heads)
        left = {v: i for i, v in enumerate(tails)}
        right = {v: i for i, v in enumerate(heads, len(tails))}
    else:
        left, right = ({v: draft.vertex(v) for v in side} for side in (tails, heads))
    draft.arcs += [(left[u], right[v]) for (u, v), is_one in cells.items() if is_one]
    return "matrix"
