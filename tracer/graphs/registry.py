"""The list of all graph file formats, from which `--format`, detection and dispatch are derived.

`formats/__init__.py` says how to add one. The command line imports this module at start-up, so it
names the readers instead of importing them.
"""

from typing import NamedTuple


class FileFormat(NamedTuple):
    """A value of `--format`: how to recognise such a file, and which module reads it."""

    title: str
    """The name that is shown to the user."""
    reader: str | None = None
    """The module in `formats/` that reads it, or None if it is a table, which `tables/` reads."""
    extensions: tuple[str, ...] = ()
    """The extensions, in lower case, that select it if the content does not decide."""
    signature: str | None = None
    """A regular expression that only the start of such a file matches. Letter case is ignored,
    and `.` matches a newline."""
    archive_extensions: tuple[str, ...] = ()
    """The extensions that mark a member as the graph in an archive with several members."""


_BLANKS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
"""White space and comments."""
_GML_PREAMBLE = r'(?:Creator|Version|comment)\s++(?>"[^"]*"|\S+)'
_XML_ROOT = r"\s*+(?:<[?!].*?)?<(?:\w+:)?"
"""An XML document up to the local name of its root element."""

FORMATS = {
    "edgelist": FileFormat("edge list"),
    "csv": FileFormat("CSV"),
    "tsv": FileFormat("TSV"),
    "matrix": FileFormat("adjacency matrix"),
    "edge-index": FileFormat("sources above targets"),
    "adjlist": FileFormat("adjacency list", extensions=(".adjlist",)),
    "sif": FileFormat("SIF", extensions=(".sif",), archive_extensions=(".sif",)),
    "konect": FileFormat("KONECT"),
    # One pattern cannot tell DIMACS and PACE from an edge list; `dimacs.detect_dialect` does.
    "dimacs": FileFormat("DIMACS", reader="dimacs", extensions=(".dimacs", ".col", ".clq")),
    "pace": FileFormat("PACE", reader="dimacs", extensions=(".gr",), archive_extensions=(".gr",)),
    "metis": FileFormat(
        "METIS", extensions=(".metis", ".mgraph", ".chaco"), archive_extensions=(".graph",)
    ),
    "mtx": FileFormat(
        "Matrix Market",
        reader="matrix_market",
        extensions=(".mtx", ".mm"),
        signature=r"\s*+%%?MatrixMarket\s",
        archive_extensions=(".mtx",),
    ),
    "graphml": FileFormat(
        "GraphML",
        reader="graphml",
        extensions=(".graphml", ".xml"),
        signature=rf"{_XML_ROOT}graphml[\s>/]",
        archive_extensions=(".graphml",),
    ),
    "gexf": FileFormat(
        "GEXF",
        reader="gexf",
        extensions=(".gexf",),
        signature=rf"{_XML_ROOT}gexf[\s>/]",
        archive_extensions=(".gexf",),
    ),
    "json": FileFormat(
        "node-link JSON",
        reader="node_link",
        extensions=(".json", ".cyjs"),
        signature=r'\s*+(?:\[\s*+)?\{\s*+"[^"\n]*"\s*+:|\s*+\[\s*+\[',
    ),
    "pajek": FileFormat(
        "Pajek",
        reader="pajek",
        extensions=(".net", ".pajek", ".paj"),
        signature=r"(?:\s|[%#][^\n]*+)*+(?:\*network\b.*?|(?:[^\n]*+\n){0,3}?)\*vertices[ \t]+\d",
        archive_extensions=(".net",),
    ),
    "gml": FileFormat(
        "GML",
        reader="gml",
        extensions=(".gml",),
        signature=rf"{_BLANKS}(?:{_GML_PREAMBLE}{_BLANKS})*graph{_BLANKS}\[",
        archive_extensions=(".gml",),
    ),
    "dot": FileFormat(
        "DOT",
        reader="dot",
        extensions=(".dot", ".gv"),
        signature=(
            rf'{_BLANKS}(?:strict\s++)?(?:di)?graph\b{_BLANKS}(?:"[^"]*"|[\w.]+)?{_BLANKS}\{{'
        ),
    ),
    # Without their optional headers, these two are recognised by `graph6.detect_dialect`.
    "graph6": FileFormat(
        "graph6", reader="graph6", extensions=(".g6", ".graph6"), signature=r"\s*+>>graph6<<"
    ),
    "sparse6": FileFormat(
        "sparse6", reader="graph6", extensions=(".s6", ".sparse6"), signature=r"\s*+>>sparse6<<"
    ),
}
"""The formats by their value of `--format`. Signatures are tried in this order."""

EDGE_LIST_EXTENSIONS = (".edges", ".edgelist", ".el", ".csv", ".tsv", ".ncol")
"""A file with one of these is not taken for METIS, graph6 or DIMACS on weak evidence."""
