"""Labels in an edge list that may not be what they seem."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal
from itertools import pairwise

from tracer.graphs.draft import COST_NAMES, Draft, is_whole
from tracer.graphs.source.cells import UNSAVED
from tracer.graphs.tables.column_names import LABEL_NAMES
from tracer.graphs.tables.rows import Row, is_number
from tracer.system.errors import excerpt

_FRILLS = "()[]{}<>,;:'\""
_MISSING = ("NA", "NaN", "nan", "NULL", "null", "None", "<NA>", "N/A", "\\N")
_ERRORS = ("#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", UNSAVED)
_FLOAT = re.compile(r"\d{1,18}(\.\d{1,18})?(e\+[01]\d)?", re.ASCII)


def as_whole(label: str) -> str:
    """7 for pandas' `7.0` and numpy's `7.000e+00`. Any other label stays as it is."""
    if label.isdecimal() or not _FLOAT.fullmatch(label):
        return label
    return str(int(value)) if (value := Decimal(label)) == int(value) else label


def explain_labels(draft: Draft, body: Sequence[Row], ends: tuple[int, int]) -> None:
    """A missing value would join all the rows that have one."""
    labels = draft.number
    if "".join(labels).isdecimal():
        return
    missing, errors = labels.keys() & _MISSING, labels.keys() & _ERRORS
    if missing and (rest := labels.keys() - missing) and all(map(is_whole, map(as_whole, rest))):
        errors |= missing
    for line, fields in body if errors else ():
        if not errors.isdisjoint(fields[i] for i in ends):
            advice = "Fill it in, or write an isolated vertex as a loop"
            raise draft.document.bad_line(line, "an end of this edge is a missing value", advice)
    if missing:
        draft.note(f"{excerpt(min(missing))} is taken for a vertex, and not for a missing value")
    titles = labels.keys() & {*COST_NAMES, *map(str.title, COST_NAMES)}
    for (line, fields), (_, below) in pairwise(body if titles else ()):
        if fields[0].lower() in LABEL_NAMES and fields[1] in titles and is_number(below[1]):
            raise draft.document.bad_line(line, "a second table begins", "Pass it as --weights")
    _note_near_twins(draft, labels)


def with_whole_floats(body: Sequence[Row], source: int, target: int) -> Sequence[Row]:
    """pandas writes 7 as 7.0 in a column that once had a gap, and as 7 in the other."""
    for floats, wholes in ((source, target), (target, source)):
        needed = max(source, target)
        if body and all(
            len(fields) > needed and is_whole(fields[wholes]) and _is_whole_float(fields[floats])
            for _, fields in body
        ):
            return [(n, [*f[:floats], f[floats][:-2], *f[floats + 1 :]]) for n, f in body]
    return body


def _is_whole_float(text: str) -> bool:
    return text.endswith(".0") and is_whole(text[:-2])


def _note_near_twins(draft: Draft, labels: Collection[str]) -> None:
    text = " ".join(labels)
    if text.islower() and text.isascii() and text.replace(" ", "").isalnum():
        return
    plain: dict[str, str] = {}
    for label in labels:
        bare = as_whole(label) if "e+" in label else label.casefold().strip(_FRILLS)
        twin = plain.setdefault(bare.removesuffix(".0"), label)
        if twin is not label:
            draft.note(
                "labels that differ only in letter case or punctuation are different vertices, "
                f"such as {excerpt(twin)} and {excerpt(label)}"
            )
            return
