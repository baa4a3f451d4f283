"""How the lines of a table are cut into fields."""

import re
from collections.abc import Sequence
from itertools import islice

from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import header_among
from tracer.graphs.tables.interpretations import undecided
from tracer.graphs.tables.rows import (
    COMMENTS,
    SPACE,
    TUPLE,
    Row,
    comment_rows,
    is_number,
    rows,
    stated_delimiter,
)
from tracer.system.errors import excerpt

_SAMPLE = 2000
_WRAPPINGS = (
    re.compile(r"[(\[]([^()\[\],]*,[^()\[\]]*)[)\]],?"),
    re.compile(rf"[(\[]({TUPLE}, ?{TUPLE}[^()]*)[)\]],?"),
    re.compile(r"([^,;\s]*\s[^,;]*[^,;\s])\s*[,;]"),
)
"""A pair as Python prints it, and a line that ends like a statement.

Each has one way to split a line, at the first comma or space, so a long line takes linear time.
"""
_LISTING = re.compile(r"([^\s:,;]+) ?:(?:\s+|$)[\[{]?([^\[\]{}:]*+)[\]}]?,?")
"""A vertex, a colon, and its neighbours."""


def unwrap_lines(document: Document) -> bool:
    """Takes off punctuation that every line has. True if that shows an adjacency list."""
    for pattern in (_LISTING, *_WRAPPINGS):
        lines, stripped = [], 0
        for line in document.lines:
            if match := pattern.fullmatch(line := line.strip()):
                stripped += 1
                line = match[1]
                line += f" {match[2].replace(',', ' ')}" if pattern is _LISTING else ""
            elif line and not line.startswith(COMMENTS):
                break
            lines.append(line)
        else:
            if stripped:
                document.lines = lines
                document.note("the punctuation on each line is no part of its labels")
                return pattern is _LISTING
    return False


def find_delimiter(document: Document, allowed: Sequence[str]) -> str:
    """The one that splits a header, or else most lines. Two that do equally well are an error."""
    if (stated := stated_delimiter(document)) is not None:
        return stated
    samples = {
        mark: list(islice(rows(document, mark, strict=False), _SAMPLE)) or _marked(document, mark)
        for mark in allowed
        if mark == SPACE or mark in document.text
    }
    split = {mark: sum(len(row) > 1 for _, row in each) for mark, each in samples.items()}
    named = [mark for mark, each in samples.items() if header_among(each) is not None]
    fitting = [mark for mark in samples if 2 * split[mark] > len(samples[mark]) or mark in named]
    if not fitting:
        usual = next(iter(samples), allowed[0]) if document.suffix == ".csv" else allowed[-1]
        return max([usual, *samples], key=lambda mark: split.get(mark, 0))
    best = named[0] if named else _among_marks(document, fitting, samples)
    if best == SPACE or SPACE not in fitting:
        return best
    cells, words = samples[best], samples[SPACE]
    if best == "\t" and not any(" " in cell for _, row in cells if row[1:] for cell in row):
        return best if _has_cells(cells, named=best in named) else SPACE
    if best in named or document.suffix in (".csv", ".tsv"):
        return best
    return _against_spaces(document, best, cells, words)


def _marked(document: Document, mark: str) -> list[Row]:
    return list(islice(comment_rows(document, mark), _SAMPLE))


def _has_cells(cells: list[Row], *, named: bool) -> bool:
    """Whether each tab ends a cell. Otherwise runs of tabs and spaces line the columns up."""
    if all(row[1:] and all(row) for _, row in cells):
        return True
    (_, top), *body = cells[header_among(cells) or 0 :]
    fits = all(len(row) <= len(top) and row[0] for _, row in body)
    return fits and all(top[1:]) and (named or not top[0] or all(all(row[:2]) for _, row in body))


def _among_marks(document: Document, fitting: list[str], samples: dict[str, list[Row]]) -> str:
    """A wrong delimiter leaves the right one inside the first two fields."""
    marks = [mark for mark in fitting if mark != SPACE]
    if len(marks) < 2 or marks[0] == "\t":
        return fitting[0]

    def faults(mark: str) -> tuple[int, bool]:
        others = re.compile("|".join(f"{re.escape(each)}(?! )" for each in marks if each != mark))
        inside = sum(bool(others.search("\n".join(row[:2]))) for _, row in samples[mark])
        return 2 * inside > len(samples[mark]), len({len(row) for _, row in samples[mark]}) > 1

    best, second, *_ = sorted(marks, key=faults)
    if faults(best) == faults(second) and faults(best)[0]:
        ways = [(f"split at {excerpt(mark)}", f"--delimiter '{mark}'") for mark in (best, second)]
        raise undecided(document, samples[best][0][0], ways)
    return best


def _against_spaces(document: Document, mark: str, cells: list[Row], words: list[Row]) -> str:
    ends = [re.sub(TUPLE, "()", word) for _, row in words for word in row[:2]]
    tidy = all(len(row) > 1 and all(is_value(word) for word in row[2:]) for _, row in words)
    if any(word == "()" for word in ends) and not any(mark in word for word in ends):
        return mark if mark == "\t" else SPACE
    cuts_quotes = any(' "' in row[0] and row[0].count('"') % 2 for _, row in cells if row[1:])
    if cuts_quotes and all(row[1:] for _, row in words):
        return mark if mark == "\t" else SPACE
    if not tidy or any(word.startswith(mark) or word.endswith(mark) for word in ends):
        return mark
    if mark != "\t" and not any(mark in word for word in ends):
        return SPACE
    if mark != "\t" and any(row[0].count(mark) != row[1].count(mark) for _, row in words):
        return mark
    if mark == "\t" and not all(" " in row[0] for _, row in cells):
        return mark
    if any(len(row) < 2 for _, row in cells):
        return SPACE
    flag = "--format tsv" if mark == "\t" else "--format csv"
    ways = [("split at spaces", "--format edgelist"), (f"split at {excerpt(mark)}", flag)]
    raise undecided(document, cells[0][0], ways)


def is_value(field: str) -> bool:
    """A number, or the dictionary of attributes that networkx writes."""
    return is_number(field) or (field.startswith("{") and field.endswith("}"))
