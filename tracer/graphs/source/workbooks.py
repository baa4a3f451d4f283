"""Turning a sheet of an Excel workbook (.xlsx) into TSV, with openpyxl.

Row i of the sheet becomes line i, so that errors give the row number that the user sees.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from tracer.graphs import limits
from tracer.graphs.source.cells import UNCOMPUTED_FORMULA
from tracer.system.errors import InputError

_MAX_ROWS = 2**20
"""Excel's own limit."""
_FORMULA_WITHOUT_VALUE = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^<>]*t="str")[^<>]*+><f[^<]*+(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
"""Such a cell in the XML of a sheet. The groups are its column and its row."""
_NEEDS_QUOTES = re.compile(r"""["'#%/\t({]""")


def read_sheet(name: str, data: bytes, pick: Callable[[Sequence[str]], str]) -> tuple[str, bytes]:
    """Return the title and the TSV of the sheet that `pick` chooses among the non-empty ones.

    A formula counts as the value that was saved with it. Empty columns on the left are dropped.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
            for sheet in sheets.values():
                # The stated dimensions are often wrong, and every row would be padded to them.
                sheet.reset_dimensions()
            title = pick([title for title, sheet in sheets.items() if any(_lines(name, sheet, {}))])
            sheet = sheets[title]
            lines = list(_lines(name, sheet, _uncomputed_cells(sheet)))
    except InputError:
        raise
    except Exception as error:
        raise InputError(name, None, f"damaged workbook ({error})") from None
    margin = min(len(line) - len(line.lstrip("\t")) for line in lines if line)
    return title, "\n".join(line[margin:] for line in lines).encode(errors="replace")


def _uncomputed_cells(sheet: Any) -> dict[int, list[int]]:
    """Return, by row, the columns of formulas without a value, which openpyxl gives as empty."""
    columns: dict[int, list[int]] = {}
    with sheet._get_source() as source:
        for letters, row in _FORMULA_WITHOUT_VALUE.findall(source.read()):
            columns.setdefault(int(row), []).append(column_index_from_string(letters.decode()) - 1)
    return columns


def _lines(name: str, sheet: Any, uncomputed: dict[int, list[int]]) -> Iterable[str]:
    size = 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = list(map(_cell_text, row))
        for column in uncomputed.get(number, ()):
            cells[column : column + 1] = [f'"{UNCOMPUTED_FORMULA}"']
        line = "\t".join(cells)
        size += len(line)
        if size > limits.MAX_BYTES or number > _MAX_ROWS:
            raise limits.too_large(name)
        yield line.rstrip("\t")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # With a fourth decimal, the point cannot be mistaken for a thousands separator.
        text = repr(value).removesuffix(".0")
        return f"{text}0" if re.fullmatch(r"\d+\.\d{3}", text) else text
    text = re.sub(r"[\r\n]+", " ", str(value))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
