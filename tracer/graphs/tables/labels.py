"""Checking an edge list for labels that are missing values, or two spellings of one vertex."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from itertools import pairwise
from unicodedata import normalize

from tracer.graphs.draft import COST_NAMES, Draft
from tracer.graphs.fields import is_number, is_whole
from tracer.graphs.source.cells import UNCOMPUTED_FORMULA
from tracer.graphs.tables.column_names import LABEL_NAMES
from tracer.graphs.tables.rows import Row
from tracer.system.errors import excerpt

_PUNCTUATION = "()[]{}<>.,;:'\""
_MISSING_VALUES = ("NA", "NaN", "nan", "NULL", "null", "None", "<NA>", "N/A", "\\N")
"""Among numbers these are missing values. Among words they may be real labels."""
_EXCEL_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", UNCOMPUTED_FORMULA)
_FLOAT = re.compile(r"\d{1,18}(\.\d{1,18})?(e\+[01]\d)?", re.ASCII | re.IGNORECASE)


def as_whole(label: str) -> str:
    """Return `7` for pandas' `7.0` and numpy's `7.000e+00`, and any other label as it is."""
    if label.isdecimal() or not _FLOAT.fullmatch(label):
        return label
    value = Decimal(label)
    return str(int(value)) if value == int(value) else label


def without_float_suffixes(body: Sequence[Row], source: int, target: int) -> Sequence[Row]:
    """Return the rows with `7` for `7.0`, if one end is always like that and the other never.

    pandas writes a column of integers as floats if it once had a gap.
    """
    last = max(source, target)
    for floats, wholes in ((source, target), (target, source)):
        if body and all(
            len(f) > last and is_whole(f[wholes]) and f"{as_whole(f[floats])}.0" == f[floats]
            for _, f in body
        ):
            return [(n, [*f[:floats], f[floats][:-2], *f[floats + 1 :]]) for n, f in body]
    return body


def check_labels(draft: Draft, body: Sequence[Row], ends: tuple[int, int]) -> None:
    """Raise InputError for a label that is surely not a vertex, and note doubtful ones."""
    labels = draft.vertex_by_id
    if "".join(labels).isdecimal():
        return
    _check_missing_values(draft, body, ends)
    _reject_appended_costs(draft, body)
    _note_similar_labels(draft, labels)


def _check_missing_values(draft: Draft, body: Sequence[Row], ends: tuple[int, int]) -> None:
    """Reject a missing end: read as a vertex, it would join all the rows that have one."""
    labels = draft.vertex_by_id.keys()
    invalid = labels & _EXCEL_ERRORS
    missing = labels & _MISSING_VALUES
    if missing:
        others = labels - missing
        if others and all(is_whole(as_whole(label)) for label in others):
            invalid |= missing
    if invalid:
        for line, fields in body:
            if not invalid.isdisjoint(fields[i] for i in ends):
                advice = "Fill it in, or write an isolated vertex as a loop"
                if UNCOMPUTED_FORMULA in fields:
                    advice = "Open the workbook and save it, so that its formulas have values"
                raise draft.document.bad_line(
                    line, "an end of this edge is a missing value", advice
                )
    if missing:
        draft.note(f"{excerpt(min(missing))} is taken for a vertex, and not for a missing value")


def _reject_appended_costs(draft: Draft, body: Sequence[Row]) -> None:
    """Raise InputError at a row such as `node,cost` that has a number below it."""
    cost_names = draft.vertex_by_id.keys() & {*COST_NAMES, *map(str.title, COST_NAMES)}
    if not cost_names:
        return
    for (line, fields), (_, below) in pairwise(body):
        if fields[0].lower() in LABEL_NAMES and fields[1] in cost_names and is_number(below[1]):
            raise draft.document.bad_line(line, "a second table begins", "Pass it as --weights")


def _note_similar_labels(draft: Draft, labels: Collection[str]) -> None:
    """Add a notice for the first two labels like `a` and `A`, or `7` and `7.0`."""
    text = " ".join(labels)
    if text.islower() and text.isascii() and text.replace(" ", "").isalnum():
        return
    first_by_key: dict[str, str] = {}
    for label in labels:
        key = as_whole(normalize("NFKC", label).casefold().strip(_PUNCTUATION))
        first = first_by_key.setdefault(key, label)
        if first != label:
            draft.note(
                "labels that differ only in letter case or punctuation are different vertices, "
                f"such as {excerpt(first)} and {excerpt(label)}"
            )
            return
