"""The one kind of error that bad input raises."""


class InputError(ValueError):
    """A file that cannot be read, with the line and the cause."""

    def __init__(self, source: str, line: int | None, cause: str) -> None:
        super().__init__(source, line, cause)
        self.source = source
        self.line = line
        self.cause = cause

    def __str__(self) -> str:
        place = self.source if self.line is None else f"{self.source}, line {self.line}"
        return f"{place}: {self.cause}"


def excerpt(text: str, limit: int = 60) -> str:
    """Users' text, quoted for a message: short, and with control characters escaped."""
    return repr(text) if len(text) <= limit else f"{text[:limit]!r}..."
