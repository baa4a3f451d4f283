"""A sheet of an Excel workbook, as TSV in which each row has its own number as its line."""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from tracer.graphs import limits
from tracer.graphs.source.cells import UNSAVED
from tracer.system.errors import InputError

_MOST_ROWS = 2**20
"""Excel's own limit."""
_UNSAVED = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^<>]*t="str")[^<>]*+><f[^<]*+(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_NEEDS_QUOTES = re.compile(r"""["'#%/\t({]""")


def read_sheet(name: str, data: bytes, pick: Callable[[Sequence[str]], str]) -> tuple[str, bytes]:
    """A formula counts as the value that was saved with it."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
            for sheet in sheets.values():
                # The stated dimensions are often wrong, and every row would be padded to them.
                sheet.reset_dimensions()
            filled = [title for title, sheet in sheets.items() if any(_lines(name, sheet, {}))]
            sheet = sheets[title := pick(filled)]
            lines = list(_lines(name, sheet, _unsaved(sheet)))
    except InputError:
        raise
    except Exception as error:
        raise InputError(name, None, f"damaged workbook ({error})") from None
    margin = min(len(line) - len(line.lstrip("\t")) for line in lines if line)
    return title, "\n".join(line[margin:] for line in lines).encode(errors="replace")


def _unsaved(sheet: Any) -> dict[int, list[int]]:
    """Formulas that no spreadsheet has computed, by row. openpyxl gives them as empty cells."""
    columns: dict[int, list[int]] = {}
    with sheet._get_source() as source:
        for letters, row in _UNSAVED.findall(source.read()):
            columns.setdefault(int(row), []).append(column_index_from_string(letters.decode()) - 1)
    return columns


def _lines(name: str, sheet: Any, unsaved: dict[int, list[int]]) -> Iterable[str]:
    size = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = list(map(_text, row))
        for column in unsaved.get(number, ()):
            cells[column : column + 1] = [f'"{UNSAVED}"']
        line = "\t".join(cells)
        if (size := size + len(line)) > limits.MAX_BYTES or number > _MOST_ROWS:
            raise limits.too_large(name)
        yield line.rstrip("\t")


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # With a fourth decimal, the point cannot pass for a mark between thousands.
        text = repr(value).removesuffix(".0")
        return f"{text}0" if re.fullmatch(r"\d+\.\d{3}", text) else text
    text = re.sub(r"[\r\n]+", " ", str(value))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
