"""The formats that a graph can be written in, and what each of them loses.

A table has no syntax that settles how it is read: a first edge `6 2` may pass for the counts of
vertices and edges, and a vertex `source` for a header. So a table is read back before it is given
out, and written in another way if that gives a different graph.
"""

import os
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Literal, NamedTuple

from core.problem import Instance
from tracer.graphs.read import read_graph
from tracer.graphs.registry import FORMATS
from tracer.graphs.writers import attributed, numbered, tables
from tracer.log.text import count, label
from tracer.system.errors import InputError

_LOSSLESS = ".json keeps everything"
_HEADERS = (("source", "target"), ("from", "to"))
_LEADING_LOOP = "the first edge looks like a header, so a loop, which our readers drop, precedes it"


class OutputFormat(NamedTuple):
    """How to write a format, and what it can hold."""

    key: str
    """Its key in `FORMATS`, the list of the formats that can be read."""
    writers: Sequence[Callable[[Instance], Iterable[str]]]
    """The ways to write it, best first. Only a table needs more than one.

    The last way of a format with `isolated_as_loops` adds one more loop.
    """
    holds_label: Callable[[str], bool] | None
    """Whether a label reads back as it is. None if the format numbers its vertices instead."""
    costs: Literal["all", "whole", "none"]
    isolated_as_loops: bool = False
    parallel_edges: bool = True
    most_vertices: int | None = None

    @property
    def title(self) -> str:
        """The name that is shown to the user."""
        return FORMATS[self.key].title

    def require_room_for(self, instance: Instance) -> None:
        """Raise ValueError, with the cause, unless every subgraph of this can be written."""
        if self.most_vertices is not None and len(instance.labels) > self.most_vertices:
            most = count(self.most_vertices, "vertex", "vertices")
            raise ValueError(f"{self.title} is too large for over {most}: use .s6")
        if self.holds_label is not None:
            for text in instance.labels:
                if not _is_plain(text) and not self.holds_label(text):
                    cause = f"the format {self.title} cannot hold the label {label(text)}"
                    raise ValueError(f"{cause}; {_LOSSLESS}")

    def write(self, instance: Instance, extension: str) -> tuple[bytes, list[str]]:
        """Return the contents of a file, and a sentence for each way in which they fall short."""
        notices = list(self._losses(instance))
        is_table = FORMATS[self.key].reader is None and self.holds_label is not None
        first = None
        for writer in self.writers:
            data = "".join([f"{line}\n" for line in writer(instance)]).encode()
            if not is_table or _reads_back(data, extension, instance):
                if self.isolated_as_loops and writer is self.writers[-1]:
                    notices.append(_LEADING_LOOP)
                return data, notices
            first = first or data
        doubt = "some labels look like a missing value or like syntax, so it will not read back"
        return first or b"", [*notices, f"{doubt} as this graph; {_LOSSLESS}"]

    def _losses(self, instance: Instance) -> Iterator[str]:
        lacks = f"the format {self.title} has"
        if self.holds_label is None and instance.labels:
            yield f"{lacks} no labels, so the vertices are numbered anew, in order; {_LOSSLESS}"
        if self.costs == "none" and not numbered.has_unit_costs(instance):
            yield f"{lacks} no costs, so they are left out; {_LOSSLESS}"
        if self.costs == "whole" and not numbered.has_whole_costs(instance):
            yield f"{lacks} only whole costs, so all are left out; {_LOSSLESS}"
        if self.isolated_as_loops and (isolated := len(tables.isolated_vertices(instance))):
            amount = count(isolated, "isolated vertex is", "isolated vertices are")
            yield f"{lacks} only edges, so {amount} written with a loop, which our readers drop"
        if not self.parallel_edges:
            merged = len(instance.edges) - len(_edge_counts(instance.edges))
            if merged:
                amount = count(merged, "edge is", "edges are")
                yield f"{lacks} no parallel edges, so {amount} left out; {_LOSSLESS}"


def _is_plain(text: str) -> bool:
    """Return whether every format with labels holds this one. It spares most labels the tests."""
    return text.isascii() and text.isdecimal()


def _reads_back(data: bytes, extension: str, instance: Instance) -> bool:
    """Return whether a file with this extension is read as the instance, apart from its costs."""
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, f"graph{extension}")
        with open(path, "wb") as file:
            file.write(data)
        try:
            found = read_graph(path).instance
        except InputError:
            return False
    if set(found.labels) != set(instance.labels):
        return False
    index = {text: v for v, text in enumerate(instance.labels)}
    same = [index[text] for text in found.labels]
    edges = ((same[u], same[v]) for u, v in found.edges)
    return _edge_counts(edges) == _edge_counts(instance.edges)


def _edge_counts(edges: Iterable[tuple[int, int]]) -> Counter[tuple[int, int]]:
    return Counter((u, v) if u < v else (v, u) for u, v in edges)


def _edge_table(key: str, delimiter: str, headers: Sequence[tuple[str, ...]]) -> OutputFormat:
    writers = [partial(tables.edge_table, delimiter, header) for header in headers]
    writers.append(partial(tables.edge_table_after_loop, delimiter))
    holds = partial(tables.holds, delimiter)
    return OutputFormat(key, writers, holds, "none", isolated_as_loops=True)


_HOLDS_AT_SPACES = partial(tables.holds, " ")
_FORMATS_BY_EXTENSIONS = {
    # Most programs expect no header in an edge list, and one in CSV.
    ".edges .edgelist .el .ncol .txt": _edge_table("edgelist", " ", [(), *_HEADERS]),
    ".csv": _edge_table("csv", ",", _HEADERS),
    ".tsv": _edge_table("tsv", "\t", _HEADERS),
    ".adjlist": OutputFormat("adjlist", [tables.adjacency_list], _HOLDS_AT_SPACES, "none"),
    ".sif": OutputFormat(
        "sif", [tables.sif, tables.sif_after_vertices], partial(tables.holds, "\t"), "none"
    ),
    ".graphml .xml": OutputFormat("graphml", [attributed.graphml], attributed.xml_holds, "all"),
    ".gexf": OutputFormat("gexf", [attributed.gexf], attributed.xml_holds, "all"),
    ".gml": OutputFormat("gml", [attributed.gml], attributed.gml_holds, "all"),
    ".json": OutputFormat("json", [attributed.node_link], lambda _: True, "all"),
    ".cyjs": OutputFormat("json", [attributed.cytoscape], lambda _: True, "all"),
    ".dot .gv": OutputFormat("dot", [attributed.dot], attributed.dot_holds, "all"),
    ".net .pajek .paj": OutputFormat("pajek", [attributed.pajek], _HOLDS_AT_SPACES, "all"),
    ".dimacs .col .clq": OutputFormat("dimacs", [numbered.dimacs], None, "all"),
    ".gr": OutputFormat("pace", [numbered.pace], None, "none"),
    ".metis .mgraph .chaco": OutputFormat("metis", [numbered.metis], None, "whole"),
    ".mtx .mm": OutputFormat("mtx", [numbered.matrix_market], None, "none"),
    ".s6 .sparse6": OutputFormat("sparse6", [numbered.sparse6], None, "none"),
    ".g6 .graph6": OutputFormat(
        "graph6", [numbered.graph6], None, "none", parallel_edges=False, most_vertices=20_000
    ),
}
OUTPUT_FORMATS = {
    extension: each
    for extensions, each in _FORMATS_BY_EXTENSIONS.items()
    for extension in extensions.split()
}
"""The format of each extension."""


def output_format(extension: str) -> OutputFormat:
    """Return the format of an extension, or raise ValueError with those that there are."""
    if (found := OUTPUT_FORMATS.get(extension)) is None:
        usual = ", ".join(extensions.split()[0] for extensions in _FORMATS_BY_EXTENSIONS)
        raise ValueError(f"its extension names no format that can be written: use one of {usual}")
    return found
