"""Turning a sheet of an Excel workbook (.xlsx) into TSV, with openpyxl.

Row i of the sheet becomes line i, so that errors give the row number that the user sees.
"""

import io
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape

from tracer.graphs import limits
from tracer.graphs.source.cells import UNCOMPUTED_FORMULA
from tracer.system.errors import InputError

_MAX_ROWS = 2**20
"""Excel's own limit."""
_LIKE_THOUSANDS = re.compile(r"\d+\.\d{3}")
_NEEDS_QUOTES = re.compile(r"""["'#%/\t({]""")


def read_sheet(
    name: str, data: bytes, pick: Callable[[Sequence[str]], str], numbers: set[str]
) -> tuple[str, bytes]:
    """Return the title and the TSV of the sheet that `pick` chooses among the non-empty ones.

    Numeric cells like `1.125`, whose point is known to be a decimal point, are added to `numbers`.
    A formula counts as the value that was saved with it. Empty columns on the left are dropped.
    """
    sheets = cache(partial(_sheets, data))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            title = pick([each for each in sheets(True) if any(_lines(name, sheets, each, set()))])
            lines = list(_lines(name, sheets, title, numbers))
    except InputError:
        raise
    except Exception as error:
        raise InputError(name, None, f"damaged workbook ({error})") from None
    margin = min(len(line) - len(line.lstrip("\t")) for line in lines if line)
    return title, "\n".join(line[margin:] for line in lines).encode(errors="replace")


def _sheets(data: bytes, saved_values: bool) -> dict[str, Any]:
    """Return the sheets by title, with either the formulas or the values saved with them."""
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=saved_values)
    sheets: dict[str, Any] = {sheet.title: sheet for sheet in book.worksheets}
    for sheet in sheets.values():
        # The stated dimensions are often wrong, and every row would be padded to them.
        sheet.reset_dimensions()
    return sheets


def _lines(
    name: str, sheets: Callable[[bool], dict[str, Any]], title: str, numbers: set[str]
) -> Iterator[str]:
    """Yield a line for each row, and add the cells like `1.125` to `numbers`."""
    size = 0
    formula_rows = None
    for number, row in enumerate(sheets(True)[title].iter_rows(), 1):
        cells = [_cell_text(cell.value) for cell in row]
        floats = (text for text, c in zip(cells, row, strict=True) if isinstance(c.value, float))
        numbers.update(filter(_LIKE_THOUSANDS.fullmatch, floats))
        # A formula without a value looks empty, so only then is the sheet parsed a second time.
        # One whose value is the empty text has the type "str".
        if empty := [i for i, c in enumerate(row) if c.value is None and c.data_type != "str"]:
            formula_rows = formula_rows or enumerate(sheets(False)[title].iter_rows(), 1)
            formulas = next(each for at, each in formula_rows if at == number)
            for i in empty:
                if formulas[i].data_type == "f":
                    cells[i] = f'"{UNCOMPUTED_FORMULA}"'
        line = "\t".join(cells)
        size += len(line)
        if size > limits.MAX_BYTES or number > _MAX_ROWS:
            raise limits.too_large(name)
        yield line.rstrip("\t")


def _cell_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    text = re.sub(r"[\r\n]+", " ", unescape(str(value)))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
