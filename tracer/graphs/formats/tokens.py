"""A cursor over the tokens of GML or DOT."""

import re

from tracer.graphs.source.document import Document
from tracer.system.errors import InputError, excerpt


class Tokens:
    """The pattern has a named group for each kind of token, and `skip` for blanks and comments."""

    def __init__(self, document: Document, pattern: re.Pattern[str]) -> None:
        self._document, self._pattern = document, pattern
        self.kind = self.text = ""
        self.line = 1
        self.start = self.end = 0
        self.take()

    def take(self) -> str:
        """Gives the text of the current token, and moves on. The last is of the kind `end`."""
        taken, source = self.text, self._document.text
        while True:
            self.line += source.count("\n", self.start, self.end)
            self.start = self.end
            if self.start == len(source):
                self.kind, self.text = "end", ""
                return taken
            if (match := self._pattern.match(source, self.start)) is None:
                cause = f"cannot read on from {excerpt(source[self.start : self.start + 20])}"
                raise self._document.bad_line(self.line, cause)
            self.kind, self.text, self.end = match.lastgroup or "", match[0], match.end()
            if self.kind != "skip":
                return taken

    def accept(self, text: str) -> bool:
        """Keywords are read in any letter case."""
        if found := self.text.lower() == text:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            raise self.unexpected(repr(text))

    def unexpected(self, wanted: str) -> InputError:
        found = "the end of the file" if self.kind == "end" else excerpt(self.text)
        line = min(self.line, len(self._document.lines))
        return self._document.bad_line(line, f"expected {wanted}, found {found}")
