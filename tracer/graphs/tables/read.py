"""Reading a table as whichever kind of graph data explains it."""

from collections.abc import Callable

from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.source.document import Document
from tracer.graphs.tables import adjacency, edge_list, matrix, metis
from tracer.graphs.tables.interpretations import choose_interpretation
from tracer.graphs.tables.table import Table

_PARSERS = (metis, matrix, adjacency, edge_list)
"""Each has `FORMAT_NAMES`, the values of `--format` that select it, and `interpretations(table)`.

The edge list is last so that its error is reported when nothing fits.
"""


def read_table(
    document: Document,
    choices: ReadOptions,
    stated_format: str | None,
    new_draft: Callable[[], Draft],
) -> tuple[Draft, str]:
    """Return the table's graph and the key of its format.

    `stated_format` comes from `--format` or the file's extension. "csv" and "tsv" give only the
    delimiter, and leave all the parsers in the running.
    """
    table = Table(document, choices, stated_format)
    if choices.columns is not None:
        parsers = [edge_list]
    else:
        selected = [parser for parser in _PARSERS if table.stated_format in parser.FORMAT_NAMES]
        parsers = selected or list(_PARSERS)
    proposed = [each for parser in parsers for each in parser.interpretations(table)]
    return choose_interpretation(proposed, new_draft, table.first_line)
