"""Writers of the formats that are rows of labels: edge lists, adjacency lists and SIF.

Each edge has its smaller end first, so that two parallel edges cannot pass for opposite arcs.
"""

import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import is_normalized

from core.problem import Instance
from tracer.graphs.tables.rows import SPACE, split_line

_NEEDS_NO_QUOTES = re.compile(r"\w([\w.:+-]*[\w.+-])?|-[0-9]+")
_FORMULA_STARTS = ('"=', '"+', '"-', '"@')
"""A spreadsheet would compute a quoted field that starts like this."""


def quoted(label: str) -> str:
    """Return a label as a field of a table."""
    return label if _NEEDS_NO_QUOTES.fullmatch(label) else '"' + label.replace('"', '""') + '"'


def survives_as_text(label: str) -> bool:
    """Return whether a label is still the same once a file's line ends and accents are unified."""
    return is_normalized("NFC", label) and not re.search("[\0\r\n]", label)


def holds(delimiter: str, label: str) -> bool:
    """Return whether a label reads back as itself from a row with this delimiter."""
    row = delimiter.join([quoted(label)] * 2)
    return survives_as_text(label) and split_line(row, delimiter) == [label] * 2


def isolated_vertices(instance: Instance) -> list[int]:
    """Return the vertices without an edge."""
    linked = {v for edge in instance.edges for v in edge}
    return [v for v in range(len(instance.labels)) if v not in linked]


def edge_rows(delimiter: str, instance: Instance) -> Iterator[str]:
    """Yield a row for each edge, and a loop for each isolated vertex."""
    labels = [quoted(label) for label in instance.labels]
    if delimiter != SPACE:
        # A blank keeps such a field text, and our reader strips it.
        labels = [f'" {v[1:]}' if v.startswith(_FORMULA_STARTS) else v for v in labels]
    for u, v in (*instance.edges, *((v, v) for v in isolated_vertices(instance))):
        yield f"{labels[min(u, v)]}{delimiter}{labels[max(u, v)]}"


def edge_table(delimiter: str, header: tuple[str, ...], instance: Instance) -> Iterator[str]:
    """Yield an edge list, CSV or TSV, below the names of its columns if there are any."""
    if header:
        yield delimiter.join(header)
    yield from edge_rows(delimiter, instance)


def edge_table_after_loop(delimiter: str, instance: Instance) -> Iterator[str]:
    """Yield an edge table that starts with a loop, which cannot pass for a second header."""
    yield delimiter.join(("from", "to"))
    yield from (delimiter.join([quoted(label)] * 2) for label in instance.labels[:1])
    yield from edge_rows(delimiter, instance)


def adjacency_list(instance: Instance) -> Iterator[str]:
    """Yield a row for each vertex, with its later neighbours, as networkx does."""
    labels = [quoted(label) for label in instance.labels]
    for u, neighbours in enumerate(instance.neighbours()):
        yield " ".join(labels[v] for v in (u, *neighbours) if v >= u)


def sif(instance: Instance) -> Iterator[str]:
    """Yield Cytoscape's SIF. It ignores a repeated row, so a parallel edge gets a new relation."""
    labels = [quoted(label) for label in instance.labels]
    copies: Counter[tuple[int, int]] = Counter()
    for u, v in map(sorted, instance.edges):
        copies[u, v] += 1
        yield f"{labels[u]}\tedge{copies[u, v]}\t{labels[v]}"
    yield from (labels[v] for v in isolated_vertices(instance))


def sif_after_vertices(instance: Instance) -> Iterator[str]:
    """Yield SIF that first lists each vertex, with a tab after it that settles the delimiter."""
    yield from (f"{quoted(label)}\t" for label in instance.labels)
    yield from sif(instance)
