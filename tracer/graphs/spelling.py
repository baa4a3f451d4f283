"""Costs as spreadsheets spell them: with decimal commas, and with their digits in groups."""

import re
from collections.abc import Iterable

from core.events import Exact
from tracer.errors import excerpt
from tracer.graphs.costs import parse_cost

_SPACED = re.compile(r"[0-9]{1,3}([ \xa0\u2009\u202f'\u2019][0-9]{3})+([.,][0-9]+)?")
_GROUPED = {
    ".": re.compile(r"\+?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?"),
    ",": re.compile(r"\+?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?"),
}
"""By the decimal mark."""


def _marks(text: str) -> set[str]:
    """The decimal marks under which a text is a number."""
    return {
        mark
        for mark, other in (".,", ",.")
        if (other not in text and text.count(mark) <= 1) or _GROUPED[mark].fullmatch(text)
    }


class Spelling:
    """`1,234` is a thousand or one. The other costs in its column may tell which."""

    def __init__(self, column: Iterable[str], *, semicolons: bool = False) -> None:
        found = (_marks(text) for text in column if "," in text or "." in text)
        self._proved = {marks.pop() for marks in found if len(marks) == 1}
        self._semicolons = semicolons

    def cost(self, text: str) -> Exact:
        """Raises ValueError."""
        if _SPACED.fullmatch(text):
            text = re.sub(r"[^0-9.,]", "", text)
        if ("," not in text and "." not in text) or not (marks := _marks(text)):
            return parse_cost(text)
        if len(marks) == 2 and self._proved:
            marks = self._proved
        elif len(marks) == 2 and ("." in text or self._semicolons):
            marks = {"." if "." in text else ","}
        if len(marks) == 2:
            whole, point = re.sub("[.,]", "", text), text.replace(",", ".")
            raise ValueError(
                f"the cost {excerpt(text)} is {whole} or {point}: write it as one of these"
            )
        plain = text.replace(",", "") if "." in marks else text.replace(".", "").replace(",", ".")
        return parse_cost(plain)
