"""Costs as spreadsheets spell them: with decimal commas, and with their digits in groups."""

import re
from collections.abc import Iterable

from core.events import Exact
from tracer.graphs.costs import parse_cost
from tracer.system.errors import excerpt

_SPACED = re.compile(r"[0-9]{1,3}([ \xa0\u2009\u202f'\u2019][0-9]{3})+([.,][0-9]+)?")
_PRINTED = re.compile(r"(?:(?:np|numpy)\.\w+|Decimal|Fraction)\('?([^()']*)'?\)", re.IGNORECASE)
"""As Python prints numpy's numbers and its own exact ones."""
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

    def __init__(
        self, column: Iterable[str], decimal: str | None, *, semicolons: bool = False
    ) -> None:
        texts = list(column)
        found = [(text, _marks(text)) for text in texts if "," in text or "." in text]
        self._told = {"point": {"."}, "comma": {","}}.get(decimal or "")
        self._proved = {next(iter(marks)) for _, marks in found if len(marks) == 1}
        self._semicolons = semicolons
        dotted = [text for text, marks in found if len(marks) == 2 and "." in text]
        # No program pads 1.5 to three decimals, and leaves 750 without any.
        self._padded = any(text.endswith("0") for text in dotted) and len(found) < len(texts)
        self.doubt: str | None = None
        """What a notice should say."""
        if dotted and not self._told and not self._proved and (semicolons or self._padded):
            self.doubt = (
                f"the point in {excerpt(dotted[0])} is taken for a decimal point; if it groups "
                "thousands, pass --decimal comma"
            )

    def cost(self, text: str) -> Exact:
        """Raises ValueError."""
        if text.endswith(")") and (call := _PRINTED.fullmatch(text)):
            return parse_cost(call[1].replace(",", "/"))
        if _SPACED.fullmatch(text):
            text = re.sub(r"[^0-9.,]", "", text)
        if ("," not in text and "." not in text) or not (marks := _marks(text)):
            return parse_cost(text)
        if self._told and not marks & self._told:
            raise ValueError(f"the cost {excerpt(text)} has another decimal mark than --decimal")
        if len(marks) == 2 and (self._told or self._proved):
            marks = self._told or self._proved
        elif len(marks) == 2 and "." in text and not (self._semicolons and self._padded):
            marks = {"."}
        elif len(marks) == 2 and "," in text and self._semicolons:
            marks = {","}
        if len(marks) == 2:
            whole, point = re.sub("[.,]", "", text), text.replace(",", ".")
            advice = "pass --decimal point or --decimal comma, whichever the file has for decimals"
            raise ValueError(f"the cost {excerpt(text)} is {whole} or {point}: {advice}")
        plain = text.replace(",", "") if "." in marks else text.replace(".", "").replace(",", ".")
        return parse_cost(plain)
