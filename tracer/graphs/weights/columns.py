"""Finding the column of labels and the column of costs in a weights file."""

from collections.abc import Mapping
from operator import methodcaller

from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import COST_NAMES
from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import (
    LABEL_NAMES,
    is_row_id_name,
    mentions_value,
    source_target_columns,
)
from tracer.graphs.tables.rows import field_at
from tracer.graphs.weights.rows import WeightsTable, normalised_name
from tracer.system.errors import excerpt

Lookup = Mapping[str, int]
"""The vertex that each label stands for."""
Lookups = Mapping[str, Lookup]
"""The lookups by "id" and by "name", or one of them. The first has the graph's own labels."""


def find_columns(
    document: Document, table: WeightsTable, lookups: Lookups, choices: ReadOptions
) -> tuple[int, int]:
    """Return the column of the labels and that of the costs, or raise InputError."""
    line, fields = table.header or (1, [])
    names = list(map(normalised_name, fields))
    asked = choices.attribute
    cost_names = [normalised_name(asked)] if asked else COST_NAMES
    cost_columns = [i for i, name in enumerate(names) if name in cost_names]
    label_columns = [i for i, name in enumerate(names) if name in LABEL_NAMES]
    if not label_columns:
        if len(fields) > 2 and not asked and source_target_columns(fields):
            raise document.bad_line(line, "this lists edges, and costs belong to vertices")
        # Rows that fit no vertex have all been taken for a title and a header.
        if not table.body and (line > 1 or (len(fields) > 2 and not cost_columns)):
            raise document.bad_line(line, "expected a label of the graph and a cost")

    if not cost_columns and not asked:
        if len(fields) <= 2:
            return (1, 0) if label_columns == [1] and names[0] else (0, 1)
        has_index = len(fields) == 3 and is_row_id_name(fields[0]) and names[0] != "id"
        labels = (field_at(row, 1) for _, row in table.body)
        if has_index and all(any(v in lookup for lookup in lookups.values()) for v in labels):
            return 1, 2
    if len(cost_columns) != 1:
        if asked and not cost_columns:
            cause = f"there is no column {excerpt(asked)}"
        else:
            cause = "which column is the cost?"
        raise document.bad_line(line, cause, "Name it with --weight-attribute")
    cost_column = cost_columns[0]
    return _label_column(document, table, lookups, cost_column, choices.weights_by), cost_column


def _label_column(
    document: Document, table: WeightsTable, lookups: Lookups, cost_column: int, by: str | None
) -> int:
    """Return the column that refers to the vertices. `by` is the value of `--weights-by`.

    Serial numbers, or other small numbers, may match the vertices by chance. So a column's name
    counts for more than the number of vertices that it matches.
    """
    line, fields = table.header or (1, [])
    columns = [i for i in range(len(fields)) if i != cost_column]
    if not columns:
        raise document.bad_line(line, "expected a label and a cost")
    if len(columns) == 1:
        return columns[0]
    names = list(map(normalised_name, fields))
    cells = {i: [field_at(row, i) for _, row in table.body] for i in columns}
    vertices = {i: _look_up(cells[i], lookups) for i in columns}

    def rank(i: int) -> tuple[bool, bool, int, bool]:
        matches = len(set(vertices[i]) - {None})
        named_as_labels = matches > 0 and names[i] in LABEL_NAMES
        named_as_vertices = named_as_labels and names[i] in ("node", "vertex")
        not_a_value = not mentions_value(names[i])
        mostly_matches = len(set(cells[i])) == len(cells[i]) and 2 * matches > len(cells[i])
        plausible = mostly_matches and not_a_value and not is_row_id_name(fields[i])
        return named_as_vertices, named_as_labels or plausible, matches, not_a_value

    top_rank = max(map(rank, columns))
    best = [i for i in columns if rank(i) == top_rank]
    id_column = next((i for i in best if names[i] == "id"), None)
    if id_column is None:
        return next((i for i in best if names[i] in LABEL_NAMES), best[0])
    other_column = next((i for i in best if vertices[i] != vertices[id_column]), None)
    if other_column is None or by == "id":
        return id_column
    if by == "name":
        return other_column
    alternatives = [
        (f"the costs of {excerpt(fields[id_column])}", {"weights-by": "id"}),
        (f"the costs of {excerpt(fields[other_column])}", {"weights-by": "name"}),
    ]
    raise document.ambiguity(line, alternatives)


def _look_up(labels: list[str], lookups: Lookups) -> list[int | None]:
    """Return the vertex of each label, or None, under the lookup that finds the most."""
    results = (list(map(lookup.get, labels)) for lookup in lookups.values())
    return min(results, key=methodcaller("count", None))
