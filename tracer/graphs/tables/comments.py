"""Deciding whether a line such as `#ant,#bee` is a comment or an edge between two hashtags.

A marked row starts with `#`, `%` or `//` without a space after it. The others are unmarked.
"""

from tracer.graphs.fields import is_number
from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import MAX_HEADER_ROW, source_target_columns
from tracer.graphs.tables.rows import COMMENT_MARKS, SPACE, Row

_READINGS = ("a comment", {"comments": "yes"}), ("an edge", {"comments": "no"})


def rows_among_comments(
    document: Document, delimiter: str, marked: list[Row], unmarked: list[Row]
) -> list[Row]:
    """Return the marked rows that are data, and add notices. Raise InputError if in doubt.

    A marked row is data if its first field is a label elsewhere. One as wide as the unmarked rows
    is also data if labels in later columns start with the same mark, or if there is no other data.
    """
    headers = [fields for _, fields in marked[:MAX_HEADER_ROW] if source_target_columns(fields)]
    marked = [row for row in marked if row[1] not in headers]
    if not marked:
        return []
    labels = {label for _, fields in unmarked for label in fields[:2]}
    widths = {len(fields) for _, fields in unmarked} or {len(marked[-1][1])}
    same_width = [row for row in marked if len(row[1]) in widths]
    later_fields = [fields[1] for _, fields in unmarked if len(fields) > 1]
    later_fields += [field for _, fields in same_width for field in fields[1:]]
    marks_in_labels = {
        field[0] for field in later_fields if field.startswith(COMMENT_MARKS) and field.strip("#%/")
    }
    at_most_a_header = len(unmarked) <= 1 and all(source_target_columns(f) for _, f in unmarked)
    no_other_data = len(same_width) > 1 and at_most_a_header

    data = [(line, fields) for line, fields in marked if fields[0] in labels]
    for line, fields in same_width:
        if fields[0] not in labels and (no_other_data or fields[0][0] in marks_in_labels):
            data.append((line, fields))
    if data:
        document.note(f"{_describe(data)} were read as edges; --comments yes skips them")
    data_lines = {line for line, _ in data}
    if skipped := [row for row in same_width if row[0] not in data_lines]:
        has_words = not all(is_number(v) for _, row in unmarked[1:] or unmarked for v in row[:2])
        for line, (first, second, *_) in skipped if has_words else ():
            is_commented_out_edge = first.lstrip("#%/") in labels
            among_csv_rows = delimiter != SPACE and line > unmarked[0][0]
            if not is_commented_out_edge and (second in labels or among_csv_rows):
                raise document.ambiguity(line, _READINGS)
        document.note(f"{_describe(skipped)} were skipped as comments; --comments no reads them")
    return data


def _describe(rows: list[Row]) -> str:
    return f"{len(rows):,} line(s), from line {min(rows)[0]} on,"
