"""The parser of two rows, the sources above the targets, as in PyTorch Geometric's `edge_index`."""

from collections.abc import Iterator
from functools import partial

from tracer.graphs.draft import Draft
from tracer.graphs.fields import are_consecutive, is_number, is_whole
from tracer.graphs.tables.column_names import source_target_columns
from tracer.graphs.tables.labels import as_whole, check_labels
from tracer.graphs.tables.rows import Row
from tracer.graphs.tables.table import Evidence, Layout, Table

FORMAT_NAMES = ("edge-index",)
_MAX_EDGE_WIDTH = 4
"""A row with more fields is seldom one edge and its values."""


def layouts(table: Table) -> Iterator[Layout]:
    """Yield the layout if the two rows look like ends: their values repeat, and are shared."""
    rows = table.rows
    title = [row for row in rows[:-2] if len(row[1]) == 1] if len(rows) < 6 else []
    rows = rows[len(title) :] if title and rows[: len(title)] == title else rows
    named = False
    if len(rows) in (2, 3) and len(rows[-1][1]) > 2:
        top = rows[0][1]
        named = bool(source_target_columns([fields[0] for _, fields in rows[-2:]]))
        # pandas numbers the columns from 0 in a header, and may put an index beside the rows.
        numbered = len(rows) == 3 and "0" in top[:2] and are_consecutive(top[top.index("0") :])
        start = 1 if named or (numbered and not top[0]) else 0
        rows = [(line, fields[start:]) for line, fields in (rows[1:] if numbered else rows)]
    if named or table.stated_format == "edge-index":
        evidence = Evidence.STATED
    elif len(rows) == 2 and len(rows[0][1]) == len(rows[1][1]) > 2:
        sources, targets = (list(map(as_whole, fields)) for _, fields in rows)
        labels = {*sources, *targets}
        is_alike = all(map(is_whole, labels)) or not any(map(is_number, labels))
        if not is_alike or len(labels) < 3 or set(sources).isdisjoint(targets):
            return
        if len(sources) > _MAX_EDGE_WIDTH:
            has_loops = any(u == v for u, v in zip(sources, targets, strict=True))
            is_scattered = len(labels) > 1.5 * len(sources)
            evidence = Evidence.POSSIBLE if has_loops or title or is_scattered else Evidence.PATTERN
        else:
            is_matching = set(sources[:2]).isdisjoint(targets[:2]) and len(labels) <= len(sources)
            evidence = Evidence.POSSIBLE if is_matching else Evidence.NONE
    else:
        return
    yield Layout(
        evidence, ("an edge in each column", {"format": "edge-index"}), partial(_fill, rows)
    )


def _fill(rows: list[Row], draft: Draft) -> str:
    if len(rows) != 2 or len(rows[0][1]) != len(rows[1][1]) or not all(rows[0][1] + rows[1][1]):
        line = rows[-1][0] if rows else 1
        raise draft.document.bad_line(line, "expected two rows, with a target below each source")
    (line, sources), (_, targets) = rows
    edges = [(line, [as_whole(u), as_whole(v)]) for u, v in zip(sources, targets, strict=True)]
    draft.edges += [(draft.vertex(u), draft.vertex(v)) for _, (u, v) in edges]
    check_labels(draft, edges, (0, 1))
    draft.note(f"the edges are the columns from line {line} on, each a source above a target")
    return "edge-index"
