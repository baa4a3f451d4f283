"""The error that all bad input raises, and a safe way to quote that input in a message."""


class InputError(ValueError):
    """The input named `source` cannot be read, for the reason `cause`.

    `line` counts from 1, and is None if no single line is at fault.
    """

    def __init__(self, source: str, line: int | None, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source = source
        self.line = line
        self.cause = cause

    @property
    def headline(self) -> str:
        """The place and the cause."""
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"

    @property
    def details(self) -> list[str]:
        """The lines that follow the headline."""
        return []

    def __str__(self) -> str:
        return "\n".join([self.headline, *self.details])


def excerpt(text: str, limit: int = 60) -> str:
    """Quote a user's text for a message, cut to `limit` characters and with controls escaped."""
    return repr(text) if len(text) <= limit else f"{text[:limit]!r}..."
