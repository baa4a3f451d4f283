"""Reading a weights file: a table of labels and costs, or the same in JSON."""

from collections.abc import Container

from core.events import Exact
from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.source.document import Document
from tracer.graphs.tables.labels import as_whole
from tracer.graphs.tables.rows import SPACE, field_at, first_overlong_line
from tracer.graphs.weights.columns import Lookup, Lookups, find_columns
from tracer.graphs.weights.decimal_marks import CostParser
from tracer.graphs.weights.rows import WeightsTable, normalised_name, split_weights
from tracer.system.errors import excerpt

CostEntry = tuple[int, str, str]
"""A line, a label and the text of a cost."""


def read_weights(
    document: Document, draft: Draft, labels: list[str], choices: ReadOptions
) -> dict[int, Exact]:
    """Return the costs that the document gives to vertices of the draft, which has these labels."""
    lookups = _lookups(draft, labels)
    if choices.weights_by is not None and choices.weights_by in lookups:
        lookups = {choices.weights_by: lookups[choices.weights_by]}
    known = {label for lookup in lookups.values() for label in lookup}
    table = split_weights(document, known)
    label_column, cost_column = find_columns(document, table, lookups, choices)
    entries = _entries(document, table, label_column, cost_column, known)
    entries = _with_graph_spelling(entries, known)
    column_name = table.header[1][label_column] if table.header else ""
    lookup = _choose_lookup(document, lookups, entries, normalised_name(column_name))
    texts = (text for _, _, text in entries)
    parser = CostParser(texts, choices.decimal, semicolons=table.delimiter == ";")
    costs = _parse_costs(document, entries, lookup, len(labels), parser)
    if parser.notice:
        document.note(parser.notice)
    return costs


def _lookups(draft: Draft, labels: list[str]) -> Lookups:
    """Return the vertices by their ids and, if they have distinct names, also by those."""
    if draft.given_labels and labels != list(draft.vertex_by_id):
        return {"name": {label: v for v, label in enumerate(labels)}, "id": draft.vertex_by_id}
    by_alias = {alias: v for v, alias in draft.aliases.items()}
    if by_alias and len(by_alias) == len(draft.aliases):
        return {"id": draft.vertex_by_id, "name": by_alias}
    return {"id": draft.vertex_by_id}


def _entries(
    document: Document,
    table: WeightsTable,
    label_column: int,
    cost_column: int,
    known: Container[str],
) -> list[CostEntry]:
    """Return each row's label and cost. A vertex's row with an empty cost is skipped."""
    header, body, delimiter = table
    width = len(header[1]) if header else 2
    advice = "A cost with a comma in it needs quotes here" if delimiter == "," else ""
    if header and delimiter and (line := first_overlong_line(document, delimiter, header, body)):
        raise document.bad_line(line, "this has more cells than the header", advice)
    first_column = min(label_column, cost_column)
    entries = []
    for line, fields in body:
        if delimiter == SPACE and width == 2 and " ".join(fields[:-1]) in known:
            fields = [" ".join(fields[:-1]), fields[-1]]  # an unquoted label with spaces
        if not any(fields[first_column:]):
            continue
        cost = field_at(fields, cost_column)
        has_label = label_column < len(fields)
        if not cost and has_label and fields[label_column] in known and delimiter != SPACE:
            continue
        if not cost or not has_label or len(fields) > width:
            raise document.bad_line(line, "expected a label and a cost", advice)
        if cost in document.sheet_numbers:
            cost += "0"  # With a fourth decimal, the point cannot pass for a thousands separator.
        entries.append((line, fields[label_column], cost))
    return entries


def _with_graph_spelling(entries: list[CostEntry], known: set[str]) -> list[CostEntry]:
    """Return the entries. If no label is in the graph, match `7`, `7.0` and `7:` to each other."""
    if any(label in known for _, label, _ in entries):
        return entries
    graph_label = {as_whole(label): label for label in known}
    if len(graph_label) < len(known):
        return entries
    return [
        (line, graph_label.get(as_whole(label.removesuffix(":")), label), cost)
        for line, label, cost in entries
    ]


def _choose_lookup(
    document: Document, lookups: Lookups, entries: list[CostEntry], column_name: str
) -> Lookup:
    """Return the lookup, by id or by name, that finds more of the entries' labels.

    A tie goes to the graph's own labels. But if those are ids, and the names would give the costs
    to other vertices, then the name of the column or the user must decide.
    """
    found = {by: [lookup.get(label) for _, label, _ in entries] for by, lookup in lookups.items()}
    misses = {by: vertices.count(None) for by, vertices in found.items()}
    default = next(iter(lookups))
    best = min(lookups, key=misses.__getitem__)
    tied = len(lookups) == 2 and misses["id"] == misses["name"]
    if tied and default == "id" and found["id"] != found["name"] and column_name != "id":
        if column_name not in ("name", "label"):
            alternatives = [(f"a vertex's {by}", {"weights-by": by}) for by in lookups]
            raise document.ambiguity(entries[0][0], alternatives)
        best = "name"
    if best != default:
        document.note(f"the costs are matched to the vertices by their {best}s")
    return lookups[best]


def _parse_costs(
    document: Document, entries: list[CostEntry], lookup: Lookup, order: int, parser: CostParser
) -> dict[int, Exact]:
    """Return the costs by vertex. Raise InputError for a conflict or a likely misspelling."""
    costs: dict[int, Exact] = {}
    unknown = []
    repeats = 0
    for line, label, text in entries:
        try:
            cost = parser.parse(text)
        except ValueError as error:
            raise document.bad_line(line, str(error)) from None
        if (v := lookup.get(label)) is None:
            unknown.append((line, label))
        elif v not in costs:
            costs[v] = cost
        elif costs[v] == cost:
            repeats += 1
        else:
            raise document.bad_line(line, f"the vertex {excerpt(label)} has another cost already")
    if repeats:
        document.note(f"{repeats:,} line(s) repeat a cost that is given already")
    if unknown:
        line, label = unknown[0]
        if len(costs) < order:
            without_cost = next((name for name, v in lookup.items() if v not in costs), "another")
            raise document.error(
                line,
                f"the graph has no vertex {excerpt(label)}, and {excerpt(without_cost)} has no "
                "cost: are they spelled differently?",
            )
        first = f"the first is {excerpt(label)} on line {line}"
        document.note(f"{len(unknown):,} label(s) are not in the graph, and are ignored; {first}")
    return costs
