"""A file split into rows, once for all the parsers, and the layouts that they propose for it."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple

from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.questions import Reading
from tracer.graphs.source.document import Document
from tracer.graphs.tables.comments import rows_among_comments
from tracer.graphs.tables.delimiters import find_delimiter, strip_line_punctuation
from tracer.graphs.tables.rows import (
    COMMENT_MARKS,
    DELIMITERS,
    SPACE,
    Row,
    comment_like_rows,
    split_rows,
)

_DELIMITERS_BY_FORMAT: dict[str | None, Sequence[str]] = {
    "edgelist": (SPACE,),
    "metis": (SPACE,),
    "csv": (";", "|", ","),
    "tsv": ("\t",),
}
_KONECT_COMMENT = re.compile(
    r"% *(?P<kind>sym|asym|bip)(?:\s+(?P<values>[\w-]+))?(?:\s+[a-z#]+)*", re.IGNORECASE
)
_SAYS_DIRECTED = re.compile(
    r"(?<![\w-])(?<!not )(?<!not a )directed\W*(graph|network|multigraph|edge|arc|true|yes|1\b|$)",
    re.IGNORECASE | re.MULTILINE,
)
_MAX_TOP_COMMENTS = 200
TWO_MODE_READINGS = (
    ("two kinds of vertices", {"two-mode": "yes"}),
    ("one kind of vertices", {"two-mode": "no"}),
)


class Evidence(IntEnum):
    """How strongly a file supports a layout."""

    NONE = 0
    """Nothing speaks for it. It is never accepted, but an error may offer it."""
    POSSIBLE = 1
    """It is never accepted, but the default is not accepted either without asking."""
    DEFAULT = 2
    """It is how such a file is usually meant."""
    PATTERN = 3
    """The file has a pattern that is unlikely to be chance."""
    STATED = 4
    """The file, its name or the user says so."""


class Layout(NamedTuple):
    """One way to read a table."""

    evidence: Evidence
    reading: Reading
    fill: Callable[[Draft], str]
    """Fills in the draft from every row and returns the format's key, or raises InputError."""


class Table:
    """The rows of a document without its comments and blank lines. A header is one of the rows."""

    def __init__(self, document: Document, choices: ReadOptions, stated_format: str | None) -> None:
        self.document = document
        self.choices = choices
        self.stated_format = stated_format
        """The format, if the user, the file's name or its punctuation gives one."""
        self.konect = _konect_comment(document)
        """The comment that gives the `kind` of a KONECT network and of its `values`, if any."""
        if not document.is_sheet and strip_line_punctuation(document):
            self.stated_format = stated_format or "adjlist"
            self.delimiter = SPACE
        elif choices.delimiter is not None:
            self.delimiter = choices.delimiter
        elif self.konect and "," not in document.lines[-1]:
            self.delimiter = SPACE
        elif document.extension == ".sif":
            self.delimiter = "\t" if "\t" in document.text else SPACE
        else:
            allowed = _DELIMITERS_BY_FORMAT.get(stated_format, DELIMITERS)
            self.delimiter = find_delimiter(document, allowed)
        self.rows = self._split()
        self.first_line = self.rows[0][0] if self.rows else len(document.lines) + 1
        """The line on which the rows begin."""

    @cached_property
    def widths(self) -> Counter[int]:
        """How many rows have each number of fields."""
        return Counter(map(len, map(itemgetter(1), self.rows)))

    @cached_property
    def top_comments(self) -> list[tuple[int, str]]:
        """The line and the text, including its mark, of each comment above the rows."""
        above = self.document.lines[: min(self.first_line - 1, _MAX_TOP_COMMENTS)]
        numbered = enumerate(map(str.strip, above), 1)
        return [(line, text) for line, text in numbered if text.startswith(COMMENT_MARKS)]

    @cached_property
    def says_directed(self) -> bool:
        """Whether a comment above the rows calls the graph directed."""
        text = "\n".join(comment for _, comment in self.top_comments)
        return bool(_SAYS_DIRECTED.search(text)) and "undirected" not in text.lower()

    def _split(self) -> list[Row]:
        rows = list(split_rows(self.document, self.delimiter))
        if self.choices.comments:
            return rows
        marked = list(comment_like_rows(self.document, self.delimiter))
        if self.choices.comments is None:
            marked = rows_among_comments(self.document, self.delimiter, marked, rows)
        return sorted(rows + marked) if marked else rows


def _konect_comment(document: Document) -> re.Match[str] | None:
    """Return the match of a comment such as `% sym unweighted` at the top of the file."""
    for line in map(str.strip, document.lines[:5]):
        if line and not line.startswith("%"):
            break
        if match := _KONECT_COMMENT.fullmatch(line):
            return match
    return None
