"""Parsing costs as spreadsheets write them: with decimal commas and thousands separators.

`1,234` is above a thousand in English and below two in German. The mark is decided by `--decimal`,
or else by the unambiguous costs in the same column. Failing that, a point is a decimal point, and a
comma is a decimal comma in a file with semicolons. What is still in doubt is an error.
"""

import re
from collections.abc import Iterable

from core.events import Exact
from tracer.graphs.costs import parse_cost
from tracer.system.errors import excerpt

_GROUPED_BY_SPACES = re.compile(r"[0-9]{1,3}([ \xa0\u2009\u202f'\u2019][0-9]{3})+([.,][0-9]+)?")
"""A number such as `1 200,5` or the Swiss `1'200.5`."""
_PYTHON_REPR = re.compile(r"(?:(?:np|numpy)\.\w+|Decimal|Fraction)\('?([^()']*)'?\)", re.IGNORECASE)
"""A number such as `np.int64(7)`, `Decimal('0.1')` or `Fraction(22, 7)`."""
_GROUPED = {
    ".": re.compile(r"\+?[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?"),
    ",": re.compile(r"\+?[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?"),
}
"""For each decimal mark, the numbers that have the other mark between thousands."""


def _possible_marks(text: str) -> set[str]:
    """Return the decimal marks that are consistent with the points and commas in the text."""
    return {
        mark
        for mark, other in ((".", ","), (",", "."))
        if (other not in text and text.count(mark) <= 1) or _GROUPED[mark].fullmatch(text)
    }


class CostParser:
    """Parses the costs of one column, using all of them to decide the decimal mark."""

    def __init__(
        self, column: Iterable[str], decimal: str | None, *, semicolons: bool = False
    ) -> None:
        """`decimal` is `--decimal`, and `semicolons` says whether they are the delimiter."""
        texts = list(column)
        with_marks = [(text, _possible_marks(text)) for text in texts if "," in text or "." in text]
        self._chosen = {"point": {"."}, "comma": {","}}.get(decimal or "")
        self._evident = {next(iter(marks)) for _, marks in with_marks if len(marks) == 1}
        """The decimal marks of the costs that can be read in only one way."""
        self._semicolons = semicolons
        ambiguous_points = [text for text, marks in with_marks if len(marks) == 2 and "." in text]
        # `1.500` beside `750` suggests thousands: a program that pads 1.5 would pad 750 too.
        has_padding = any(text.endswith("0") for text in ambiguous_points)
        self._suggests_thousands = has_padding and len(with_marks) < len(texts)
        self.notice: str | None = None
        """A notice for the user if a point may have been misread."""
        undecided = not self._chosen and not self._evident
        if ambiguous_points and undecided and (semicolons or self._suggests_thousands):
            self.notice = (
                f"the point in {excerpt(ambiguous_points[0])} is taken for a decimal point; if it "
                "groups thousands, pass --decimal comma"
            )

    def parse(self, text: str) -> Exact:
        """Return the exact cost. Raise ValueError if it is invalid or ambiguous."""
        if text.endswith(")") and (call := _PYTHON_REPR.fullmatch(text)):
            return parse_cost(call[1].replace(",", "/"))
        if _GROUPED_BY_SPACES.fullmatch(text):
            text = re.sub(r"[^0-9.,]", "", text)
        if "," not in text and "." not in text:
            return parse_cost(text)
        marks = _possible_marks(text)
        if not marks:
            return parse_cost(text)  # This raises the error for a text that is not a number.
        if self._chosen and not marks & self._chosen:
            raise ValueError(f"the decimal mark in the cost {excerpt(text)} contradicts --decimal")
        if len(marks) == 2:
            marks = self._resolve(text)
        if "." in marks:
            return parse_cost(text.replace(",", ""))
        return parse_cost(text.replace(".", "").replace(",", "."))

    def _resolve(self, text: str) -> set[str]:
        """Return the one decimal mark for a text like `1,234` or `1.500`, or raise ValueError."""
        if marks := self._chosen or self._evident:
            if len(marks) == 1:
                return marks
        elif "." in text and not (self._semicolons and self._suggests_thousands):
            return {"."}
        elif "," in text and self._semicolons:
            return {","}
        as_thousands = re.sub("[.,]", "", text)
        as_decimal = text.replace(",", ".")
        advice = "pass --decimal point or --decimal comma, whichever the file has for decimals"
        raise ValueError(f"the cost {excerpt(text)} is {as_thousands} or {as_decimal}: {advice}")
