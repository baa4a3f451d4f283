"""A table, as whichever shape of graph explains it."""

from collections.abc import Callable

from tracer.graphs.choices import Choices
from tracer.graphs.draft import Draft
from tracer.graphs.source.document import Document
from tracer.graphs.tables import adjacency, edge_list, matrix, metis
from tracer.graphs.tables.interpretations import weigh
from tracer.graphs.tables.table import Table

_SHAPES = (metis, matrix, adjacency, edge_list)


def read_table(
    document: Document, choices: Choices, stated: str | None, blank: Callable[[], Draft]
) -> tuple[Draft, str]:
    """`stated` is a format. CSV and TSV give the delimiter, and leave the shape open."""
    table = Table(document, choices, stated)
    shapes = [shape for shape in _SHAPES if table.stated in shape.FORMATS] or list(_SHAPES)
    if choices.columns is not None:
        shapes = [edge_list]
    return weigh([each for shape in shapes for each in shape.readings(table)], blank, table.line)
