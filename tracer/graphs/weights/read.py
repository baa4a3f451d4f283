"""A file of costs: a table of labels and costs, or the same in JSON."""

from collections.abc import Container, Mapping
from operator import methodcaller

from core.events import Exact
from tracer.graphs.choices import Choices
from tracer.graphs.draft import COST_NAMES
from tracer.graphs.source.document import Document
from tracer.graphs.tables.column_names import LABEL_NAMES, names_a_value, names_the_row, plain_ends
from tracer.graphs.tables.interpretations import undecided
from tracer.graphs.tables.labels import as_whole
from tracer.graphs.tables.rows import SPACE, overflows
from tracer.graphs.weights.decimal_marks import Spelling
from tracer.graphs.weights.rows import CostRows, column_name, cost_rows
from tracer.system.errors import excerpt

Entry = tuple[int, str, str]
"""A line, a label and a cost."""
Keys = Mapping[str, int]
"""The vertex that each label stands for."""


def read_weights(
    document: Document, keys: Mapping[str, Keys], order: int, choices: Choices
) -> dict[int, Exact]:
    """`keys` has the vertices by "id" and by "name", where they have both. The first are labels."""
    if (by := choices.weights_by) is not None and by in keys:
        keys = {by: keys[by]}
    known = {label for each in keys.values() for label in each}
    rows = cost_rows(document, known)
    label, cost = _columns(document, rows, keys, choices)
    entries = _respelled(_entries(document, rows, label, cost, known), known)
    number = _matching(document, keys, entries, rows.header[1][label] if rows.header else "")
    texts = (text for _, _, text in entries)
    spelling = Spelling(texts, choices.decimal, semicolons=rows.delimiter == ";")
    costs = _costs(document, entries, number, order, spelling)
    if spelling.doubt:
        document.note(spelling.doubt)
    return costs


def _columns(
    document: Document, rows: CostRows, keys: Mapping[str, Keys], choices: Choices
) -> tuple[int, int]:
    """That of the labels, and that of the costs."""
    line, fields = rows.header or (1, [])
    names, asked = list(map(column_name, fields)), choices.attribute
    wanted = [column_name(asked)] if asked else COST_NAMES
    costs = [i for i, name in enumerate(names) if name in wanted]
    labelled = [name in LABEL_NAMES for name in names]
    if len(fields) > 2 and not asked and not any(labelled) and plain_ends(fields):
        raise document.bad_line(line, "this lists edges, and costs belong to vertices")
    if not rows.body and (line > 1 or (fields[2:] and not costs)) and not any(labelled):
        raise document.bad_line(line, "expected a label of the graph and a cost")
    if not costs and not asked:
        if len(fields) <= 2:
            return (1, 0) if labelled == [False, True] and names[0] else (0, 1)
        indexed = len(fields) == 3 and names_the_row(fields[0]) and names[0] != "id"
        labels = (row[1] if row[1:] else "" for _, row in rows.body)
        if indexed and all(any(v in each for each in keys.values()) for v in labels):
            return 1, 2
    if len(costs) != 1:
        missing = asked and not costs
        cause = (
            f"there is no column {excerpt(asked or '')}" if missing else "which column is the cost?"
        )
        raise document.bad_line(line, cause, "Name it with --weight-attribute")
    return _label_column(document, rows, keys, costs[0], choices.weights_by), costs[0]


def _label_column(
    document: Document, rows: CostRows, keys: Mapping[str, Keys], cost: int, by: str | None
) -> int:
    """Serial numbers, or another column of small numbers, may fit the vertices by chance."""
    line, fields = rows.header or (1, [])
    others = [i for i in range(len(fields)) if i != cost]
    if not others:
        raise document.bad_line(line, "expected a label and a cost")
    if len(others) == 1:
        return others[0]

    cells = {i: ["".join(row[i : i + 1]) for _, row in rows.body] for i in others}
    found = {
        i: min(
            (list(map(each.get, cells[i])) for each in keys.values()),
            key=methodcaller("count", None),
        )
        for i in others
    }

    def merit(i: int) -> tuple[bool, bool, int, bool]:
        name, covered = column_name(fields[i]), len(set(found[i]) - {None})
        likely = covered > 0 and name in LABEL_NAMES
        fits = 2 * covered > len(set(cells[i])) == len(cells[i]) and not names_the_row(fields[i])
        plain = not names_a_value(name)
        return likely and name in ("node", "vertex"), likely or (fits and plain), covered, plain

    most = max(map(merit, others))
    best = [i for i in others if merit(i) == most]
    ids = [i for i in best if column_name(fields[i]) == "id"]
    rest = [i for i in best if ids and found[i] != found[ids[0]]]
    if rest and by is None:
        ways = [
            (f"the costs of {excerpt(fields[i])}", f"--weights-by {flag}")
            for i, flag in ((ids[0], "id"), (rest[0], "name"))
        ]
        raise undecided(document, line, ways)
    named = [i for i in best if column_name(fields[i]) in LABEL_NAMES]
    return rest[0] if rest and by == "name" else (ids or named or best)[0]


def _entries(
    document: Document, rows: CostRows, label: int, cost: int, known: Container[str]
) -> list[Entry]:
    header, body, delimiter = rows
    width = len(header[1]) if header else 2
    advice = "A cost with a comma in it needs quotes here" * (delimiter == ",")
    if header and delimiter and (line := overflows(document, delimiter, header, body)):
        raise document.bad_line(line, "this has more cells than the header", advice)
    entries = []
    for line, fields in body:
        if delimiter == SPACE and width == 2 and " ".join(fields[:-1]) in known:
            fields = [" ".join(fields[:-1]), fields[-1]]
        if not any(fields[min(label, cost) :]):
            continue
        blank = len(fields) <= cost or not fields[cost]
        if blank and len(fields) > label and fields[label] in known and delimiter != SPACE:
            continue
        if blank or not label < len(fields) <= width:
            raise document.bad_line(line, "expected a label and a cost", advice)
        entries.append((line, fields[label], fields[cost]))
    return entries


def _respelled(entries: list[Entry], known: set[str]) -> list[Entry]:
    """If no label fits, one file may have 7 as `7.0`, or this one a colon after each."""
    if any(label in known for _, label, _ in entries):
        return entries
    whole = {as_whole(label): label for label in known}
    if len(whole) < len(known):
        return entries
    return [(n, whole.get(as_whole(v.removesuffix(":")), v), cost) for n, v, cost in entries]


def _matching(
    document: Document, keys: Mapping[str, Keys], entries: list[Entry], title: str
) -> Keys:
    """Whether the labels are the vertices' ids or their names."""
    found = {by: [each.get(label) for _, label, _ in entries] for by, each in keys.items()}
    usual, best = next(iter(keys)), min(keys, key=lambda by: found[by].count(None))
    tied = len(keys) == 2 and found["id"].count(None) == found["name"].count(None)
    if tied and usual == "id" and found["id"] != found["name"] and column_name(title) != "id":
        if column_name(title) not in ("name", "label"):
            ways = [(f"a vertex's {by}", f"--weights-by {by}") for by in keys]
            raise undecided(document, entries[0][0], ways)
        best = "name"
    if best != usual:
        document.note(f"the costs go by the {best}s of the vertices")
    return keys[best]


def _costs(
    document: Document, entries: list[Entry], number: Keys, order: int, spelling: Spelling
) -> dict[int, Exact]:
    costs: dict[int, Exact] = {}
    unknown, repeats = [], 0
    for line, label, text in entries:
        try:
            cost = spelling.cost(text)
        except ValueError as error:
            raise document.bad_line(line, str(error)) from None
        if (v := number.get(label)) is None:
            unknown.append((line, label))
        elif v not in costs:
            costs[v] = cost
        elif costs[v] == cost:
            repeats += 1
        else:
            raise document.bad_line(line, f"the vertex {excerpt(label)} has another cost already")
    if repeats:
        document.note(f"{repeats:,} line(s) repeat a cost that is given already")
    if unknown and len(costs) < order:
        lacking = next((label for label, v in number.items() if v not in costs), "another")
        cause = (
            f"the graph has no vertex {excerpt(unknown[0][1])}, and {excerpt(lacking)} has no cost"
        )
        raise document.error(unknown[0][0], f"{cause}: are they spelled differently?")
    if unknown:
        line, label = unknown[0]
        first = f"the first is {excerpt(label)} on line {line}"
        document.note(f"{len(unknown):,} label(s) are not in the graph, and play no part; {first}")
    return costs
