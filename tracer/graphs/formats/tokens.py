"""The tokeniser of the GML and DOT readers."""

import re

from tracer.graphs.source.document import Document
from tracer.system.errors import InputError, excerpt


class Tokens:
    """A cursor over a document's tokens. Its attributes describe the current token.

    The pattern has a named group for each `kind` of token, and the group `skip` for white space
    and comments. At the end of the text, the kind is "end".
    """

    def __init__(self, document: Document, pattern: re.Pattern[str]) -> None:
        self._document = document
        self._pattern = pattern
        self.kind = self.text = ""
        self.line = 1
        self.start = self.end = 0
        self.take()

    def take(self) -> str:
        """Return the text of the current token, and move to the next."""
        taken = self.text
        source = self._document.text
        while True:
            self.line += source.count("\n", self.start, self.end)
            self.start = self.end
            if self.start == len(source):
                self.kind, self.text = "end", ""
                return taken
            if (match := self._pattern.match(source, self.start)) is None:
                cause = f"cannot parse the text at {excerpt(source[self.start : self.start + 20])}"
                raise self._document.bad_line(self.line, cause)
            self.kind = match.lastgroup or ""
            self.text = match[0]
            self.end = match.end()
            if self.kind != "skip":
                return taken

    def accept(self, text: str) -> bool:
        """Consume the current token if it is `text`, in any letter case. Return whether it was."""
        if found := self.text.lower() == text:
            self.take()
        return found

    def expect(self, text: str) -> None:
        """Consume the current token, and raise InputError unless it is `text`."""
        if not self.accept(text):
            raise self.unexpected(repr(text))

    def unexpected(self, wanted: str) -> InputError:
        """Return the error that the current token is not what is `wanted`."""
        found = "the end of the file" if self.kind == "end" else excerpt(self.text)
        line = min(self.line, len(self._document.lines))
        return self._document.bad_line(line, f"expected {wanted}, found {found}")
