"""Finding the delimiter of a table, and removing punctuation that every line has.

A sample of the lines is split at each possible delimiter. One that reveals a header with a source
and a target wins. Otherwise those that split most lines compete: first the marks (tab, semicolon,
comma and bar) among themselves, and then the best mark against spaces.
"""

import re
from collections.abc import Sequence
from itertools import islice

from tracer.graphs.fields import is_edge_value
from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import find_source_target_header
from tracer.graphs.tables.rows import (
    COMMENT_MARKS,
    SPACE,
    TUPLE,
    Row,
    comment_like_rows,
    split_rows,
    stated_delimiter,
)
from tracer.system.errors import excerpt

_SAMPLE_ROWS = 2000
_WRAPPED_LINES = (
    re.compile(r"[(\[]([^()\[\],]*,[^()\[\]]*)[)\]],?"),
    re.compile(rf"[(\[]({TUPLE}, ?{TUPLE}[^()]*)[)\]],?"),
    re.compile(r"([^,;\s]*\s[^,;]*[^,;\s])\s*[,;]"),
)
"""Lines such as `(a, b),` and `((0, 1), (0, 2))` and `a b;`. The group is the part to keep.

Each has one way to split a line, at the first comma or space, so a long line takes linear time.
"""
_VERTEX_COLON_NEIGHBOURS = re.compile(r"([^\s:,;]+) ?:(?:\s+|$)[\[{]?([^\[\]{}:]*+)[\]}]?,?")
"""Lines such as `a: b c` and `a: [b, c]`."""


def strip_line_punctuation(document: Document) -> bool:
    """Remove from `document.lines` the brackets, terminators or colons that every row has.

    Return whether the rows had the form `a: b c`, which shows an adjacency list.
    """
    for pattern in (_VERTEX_COLON_NEIGHBOURS, *_WRAPPED_LINES):
        if lines := _stripped_lines(document.lines, pattern):
            document.lines = lines
            document.note("the punctuation on each line is not part of its labels")
            return pattern is _VERTEX_COLON_NEIGHBOURS
    return False


def _stripped_lines(lines: list[str], pattern: re.Pattern[str]) -> list[str] | None:
    """Return the lines without their punctuation, or None unless there are rows and all match."""
    result = []
    matched = False
    for line in map(str.strip, lines):
        if match := pattern.fullmatch(line):
            matched = True
            line = match[1]
            if pattern is _VERTEX_COLON_NEIGHBOURS:
                line += " " + match[2].replace(",", " ")
        elif line and not line.startswith(COMMENT_MARKS):
            return None
        result.append(line)
    return result if matched else None


def find_delimiter(document: Document, allowed: Sequence[str]) -> str:
    """Return the document's delimiter. Raise InputError if two of `allowed` do equally well."""
    if (stated := stated_delimiter(document)) is not None:
        return stated
    samples = {
        mark: _sample(document, mark) for mark in allowed if mark == SPACE or mark in document.text
    }
    lines_split = {mark: sum(len(row) > 1 for _, row in rows) for mark, rows in samples.items()}
    with_header = [mark for mark in samples if find_source_target_header(samples[mark]) is not None]
    fitting = [
        mark
        for mark in samples
        if 2 * lines_split[mark] > len(samples[mark]) or mark in with_header
    ]
    if not fitting:
        default = next(iter(samples), allowed[0]) if document.extension == ".csv" else allowed[-1]
        return max([default, *samples], key=lambda mark: lines_split.get(mark, 0))
    best = with_header[0] if with_header else _best_mark(document, fitting, samples)
    if best == SPACE or SPACE not in fitting:
        return best
    by_mark = samples[best]
    if best == "\t" and not any(" " in cell for _, row in by_mark if len(row) > 1 for cell in row):
        return best if _tabs_end_cells(by_mark, has_header=best in with_header) else SPACE
    if best in with_header or document.extension in (".csv", ".tsv"):
        return best
    return _mark_or_space(document, best, by_mark, samples[SPACE])


def _sample(document: Document, delimiter: str) -> list[Row]:
    """Return the first rows, or if there are none, the first comments that could be rows."""
    rows = list(islice(split_rows(document, delimiter, strict=False), _SAMPLE_ROWS))
    return rows or list(islice(comment_like_rows(document, delimiter), _SAMPLE_ROWS))


def _tabs_end_cells(rows: list[Row], *, has_header: bool) -> bool:
    """Return whether each tab ends a cell, as opposed to runs of tabs aligning the columns."""
    if all(len(row) > 1 and all(row) for _, row in rows):
        return True
    start = find_source_target_header(rows) or 0
    (_, top), *body = rows[start:]
    if not all(top[1:]) or not all(len(row) <= len(top) and row[0] for _, row in body):
        return False
    return has_header or not top[0] or all(all(row[:2]) for _, row in body)


def _best_mark(document: Document, fitting: list[str], samples: dict[str, list[Row]]) -> str:
    """Return the best of the fitting delimiters other than a space, if there is such a one."""
    marks = [mark for mark in fitting if mark != SPACE]
    if len(marks) < 2 or marks[0] == "\t":
        return fitting[0]

    def penalty(mark: str) -> tuple[bool, bool]:
        """Return whether most rows have another mark in a label, and whether their widths vary."""
        others = re.compile("|".join(f"{re.escape(each)}(?! )" for each in marks if each != mark))
        rows = samples[mark]
        with_other_mark = sum(bool(others.search("\n".join(row[:2]))) for _, row in rows)
        return 2 * with_other_mark > len(rows), len({len(row) for _, row in rows}) > 1

    best, second, *_ = sorted(marks, key=penalty)
    if penalty(best) == penalty(second) and penalty(best)[0]:
        alternatives = [
            (f"split at {excerpt(mark)}", {"delimiter": mark}) for mark in (best, second)
        ]
        raise document.ambiguity(samples[best][0][0], alternatives)
    return best


def _mark_or_space(document: Document, mark: str, by_mark: list[Row], by_space: list[Row]) -> str:
    """Return `mark` or `SPACE`, given the sample split at each. Raise InputError if in doubt."""
    is_tab = mark == "\t"
    labels = [re.sub(TUPLE, "()", word) for _, row in by_space for word in row[:2]]
    mark_in_labels = any(mark in label for label in labels)

    # The mark may belong inside the labels, as in `(0, 1) (0, 2)` or `a "Doe, J"`.
    only_in_tuples = "()" in labels and not mark_in_labels
    cuts_a_quote = any(
        len(row) > 1 and ' "' in row[0] and row[0].count('"') % 2 for _, row in by_mark
    )
    if only_in_tuples or (cuts_a_quote and all(len(row) > 1 for _, row in by_space)):
        return mark if is_tab else SPACE

    # Spaces are wrong unless they give two labels and then values, and no label such as `a,`.
    spaces_give_edges = all(
        len(row) > 1 and all(map(is_edge_value, row[2:])) for _, row in by_space
    )
    if not spaces_give_edges or any(v.startswith(mark) or v.endswith(mark) for v in labels):
        return mark

    if is_tab:
        if not all(" " in row[0] for _, row in by_mark):
            return mark
    elif not mark_in_labels:  # as in `a b 1,5`
        return SPACE
    elif any(row[0].count(mark) != row[1].count(mark) for _, row in by_space):  # `New York,Rome`
        return mark
    if any(len(row) < 2 for _, row in by_mark):
        return SPACE
    alternatives = [
        ("split at spaces", {"format": "edgelist"}),
        (f"split at {excerpt(mark)}", {"format": "tsv" if is_tab else "csv"}),
    ]
    raise document.ambiguity(by_mark[0][0], alternatives)
