"""A file's rows, split once, and what its comments say about them."""

import re
from collections import Counter
from collections.abc import Container, Sequence
from functools import cached_property
from itertools import takewhile
from operator import itemgetter

from tracer.graphs.choices import Choices
from tracer.graphs.source.document import Document
from tracer.graphs.tables import column_names as names
from tracer.graphs.tables import delimiters as splitting
from tracer.graphs.tables.interpretations import undecided
from tracer.graphs.tables.rows import (
    COMMENTS,
    DELIMITERS,
    SPACE,
    Row,
    comment_rows,
    is_number,
    rows,
)

_DELIMITERS: dict[str | None, Sequence[str]] = {
    "edgelist": (SPACE,),
    "metis": (SPACE,),
    "csv": (";", "|", ","),
    "tsv": ("\t",),
}
_KONECT = re.compile(r"% *(sym|asym|bip)(?:\s+([\w-]+))?(?:\s+[a-z#]+)*", re.IGNORECASE)
_DIRECTED = re.compile(
    r"(?<![\w-])(?<!not )(?<!not a )directed\W*(graph|network|multigraph|edge|arc|true|yes|1\b|$)",
    re.IGNORECASE | re.MULTILINE,
)


class Table:
    def __init__(self, document: Document, choices: Choices, stated: str | None) -> None:
        self.document = document
        self.choices = choices
        self.stated = stated
        """The format, if the user or the file's name gives one."""
        top = takewhile(lambda line: line[:1] in "%", map(str.strip, document.lines[:5]))
        self.konect = next(filter(None, map(_KONECT.fullmatch, top)), None)
        """The comment that gives the kind of a KONECT network, and of its values."""
        if not document.is_sheet and splitting.unwrap_lines(document):
            self.stated, self.delimiter = stated or "adjlist", SPACE
        elif choices.delimiter is not None:
            self.delimiter = choices.delimiter
        elif self.konect and "," not in document.lines[-1]:
            self.delimiter = SPACE
        elif document.suffix == ".sif":
            self.delimiter = "\t" if "\t" in document.text else SPACE
        else:
            self.delimiter = splitting.find_delimiter(document, _DELIMITERS.get(stated, DELIMITERS))
        self.rows = self._rows()
        self.line = self.rows[0][0] if self.rows else len(document.lines) + 1
        """Where the rows begin."""

    @cached_property
    def widths(self) -> Counter[int]:
        return Counter(map(len, map(itemgetter(1), self.rows)))

    @cached_property
    def remarks(self) -> list[tuple[int, str]]:
        """The comments above the rows, each with its line and its mark."""
        lines = enumerate(map(str.strip, self.document.lines[: min(self.line - 1, 200)]), 1)
        return [(line, text) for line, text in lines if text.startswith(COMMENTS)]

    @cached_property
    def says_directed(self) -> bool:
        text = "\n".join(remark for _, remark in self.remarks)
        return bool(_DIRECTED.search(text)) and "undirected" not in text.lower()

    def _rows(self) -> list[Row]:
        found = list(rows(self.document, self.delimiter))
        if self.choices.comments:
            return found
        marked = list(comment_rows(self.document, self.delimiter))
        if self.choices.comments is None:
            marked = self._edges_among(marked, found)
        return sorted(found + marked) if marked else found

    def _edges_among(self, marked: list[Row], plain: list[Row]) -> list[Row]:
        """Which of the lines that start with a comment's mark, and no space, are data."""
        headers = [fields for _, fields in marked[: names.TITLE_LINES] if names.plain_ends(fields)]
        marked = [row for row in marked if row[1] not in headers]
        if not marked:
            return []
        labels = {label for _, fields in plain for label in fields[:2]}
        widths = {len(fields) for _, fields in plain} or {len(marked[-1][1])}
        alike = [row for row in marked if len(row[1]) in widths]
        seconds = [f[1] for _, f in plain if f[1:]] + [each for _, f in alike for each in f[1:]]
        marks = {label[0] for label in seconds if label.startswith(COMMENTS) and label.strip("#%/")}
        alone = len(alike) > 1 and len(plain) <= 1 and all(names.plain_ends(f) for _, f in plain)
        taken = [row for row in marked if row[1][0] in labels]
        taken += [r for r in alike if r[1][0] not in labels and (alone or r[1][0][0] in marks)]
        if taken:
            self.document.note(f"{_lines(taken)} read as edges; --comments yes skips them")
        lines = {line for line, _ in taken}
        if left := [row for row in alike if row[0] not in lines]:
            self._refuse_doubt(left, labels, plain)
            self.document.note(f"{_lines(left)} skipped as comments; --comments no reads them")
        return taken

    def _refuse_doubt(self, left: list[Row], labels: Container[str], plain: list[Row]) -> None:
        """An edge that is commented out has vertices of the graph behind its mark."""
        if all(is_number(label) for _, fields in plain[1:] or plain for label in fields[:2]):
            return
        for line, (first, second, *_) in left:
            inside = self.delimiter != SPACE and line > plain[0][0]
            if first.lstrip("#%/") not in labels and (second in labels or inside):
                ways = [("a comment", "--comments yes"), ("an edge", "--comments no")]
                raise undecided(self.document, line, ways)


def _lines(some: list[Row]) -> str:
    return f"{len(some):,} line(s), from line {min(some)[0]} on, were"
