"""Reading a table in whichever layout explains it."""

from collections.abc import Callable

from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.questions import DoubtError
from tracer.graphs.source.document import Document
from tracer.graphs.tables import adjacency, edge_index, edge_list, matrix, metis
from tracer.graphs.tables.table import Evidence, Table
from tracer.system.errors import InputError

_PARSERS = (metis, matrix, edge_index, adjacency, edge_list)
"""Each has `FORMAT_NAMES`, the values of `--format` that select it, and `layouts(table)`."""


def read_table(
    document: Document,
    choices: ReadOptions,
    stated_format: str | None,
    new_draft: Callable[[], Draft],
) -> tuple[Draft, str]:
    """Return the graph of the best supported layout that explains every row, and its format.

    Layouts with as much support become a doubt of the draft. `stated_format` comes from `--format`
    or the extension; "csv" and "tsv" give only the delimiter.
    """
    table = Table(document, choices, stated_format)
    selected = [parser for parser in _PARSERS if table.stated_format in parser.FORMAT_NAMES]
    parsers = [edge_list] if choices.columns else selected or _PARSERS
    layouts = [layout for parser in parsers for layout in parser.layouts(table)]
    layouts.sort(key=lambda layout: -layout.evidence)
    # If what is stated fails, the file is at fault, and nothing weaker may take its place.
    least = Evidence.STATED if layouts[0].evidence == Evidence.STATED else Evidence.DEFAULT
    for layout in (each for each in layouts if each.evidence >= least):
        others = [each for each in layouts if each is not layout]
        draft = new_draft()
        try:
            format_name = layout.fill(draft)
        except InputError as error:
            failure = DoubtError(error.source, error.line, error.cause)
            own = error.readings if isinstance(error, DoubtError) else ()
            failure.readings = [*own, *(each.reading for each in others)]
            continue
        close = Evidence.POSSIBLE if layout.evidence == Evidence.DEFAULT else layout.evidence
        if rivals := [each.reading for each in others if close <= each.evidence <= layout.evidence]:
            rivals += [other for doubt in draft.doubts for other in doubt.readings[1:]]
            draft.doubts.insert(0, document.ambiguity(table.first_line, [layout.reading, *rivals]))
            draft.doubts[0].favours_rivals = others[0].evidence == Evidence.POSSIBLE
        return draft, format_name
    raise failure
