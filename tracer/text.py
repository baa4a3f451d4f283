"""Users' text, made safe to show."""


def printable(text: str) -> str:
    """With control characters, and others that could reorder or hide text, as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)
