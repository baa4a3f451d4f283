"""Which format a file says that it has. Content that is unmistakable outranks the extension."""

import re
from itertools import islice

from tracer.graphs.draft import is_whole
from tracer.graphs.formats import dimacs, graph6
from tracer.graphs.source.document import Document

_SUFFIXES = {
    "dimacs": (".dimacs", ".col", ".clq"),
    "pace": (".gr",),
    "metis": (".metis", ".mgraph", ".chaco"),
    "graphml": (".graphml", ".xml"),
    "gml": (".gml",),
    "gexf": (".gexf",),
    "pajek": (".net", ".pajek", ".paj"),
    "json": (".json", ".cyjs"),
    "adjlist": (".adjlist",),
    "sif": (".sif",),
    "graph6": (".g6", ".graph6"),
    "sparse6": (".s6", ".sparse6"),
    "mtx": (".mtx", ".mm"),
    "dot": (".dot", ".gv"),
}
_TABLES = (".edges", ".edgelist", ".el", ".csv", ".tsv", ".ncol")
_LGL_GROUP = r"# \S++\n(?:[^#\s]\S*+(?: [\d.e+-]++)?\n)++"
_LGL_WITH_VALUES = (
    r"# (?P<u>\S++)\n(?:(?!(?P=u)\s)[^#\s]\S*+ \S++\n){0,50}?(?P<v>[^#\s]\S*+) [\d.e+-]++\n"
    rf"(?:(?!(?P=u)\s)[^#\s]\S*+ \S++\n)*+(?:{_LGL_GROUP})*?# (?P=v)\n(?!(?P=v)\s)"
)
"""A neighbour of the first vertex heads a later group. Neither is on a line of its own group."""
_FOREIGN = {
    "SteinLib's STP": (".stp", r"33D32945\s|SECTION\s+(comment|graph)\s*\n\s*(name|nodes)\s"),
    "UCINET's DL": (".dl", r"dl[\s,]+(n[rcm]?|format)\s*[=\s]\s*\w+.*\bdata\s*:"),
    "LEDA": (".gw", r"(#[^\n]*\n)*LEDA\.GRAPH\s"),
    "GUESS's GDF": (".gdf", r"nodedef>"),
    "the Trivial Graph Format": (".tgf", r"(\d++( [^\d\s][^\n]*+)?\n)++#\s*\n\d+ \d"),
    "LGL": (".lgl", rf"({_LGL_GROUP}){{2}}# \S++\n[^#\s]\S*+\n|{_LGL_WITH_VALUES}"),
    "a hypergraph or a formula": (".hgr", r"(c\b[^\n]*+\n)*+p +(hs|htd|w?cnf) +\d+ +\d"),
    "a tree decomposition": (".td", r"(c\b[^\n]*+\n)*+s +h?td +\d+ +\d+ +\d"),
    "the t/v/e format of graph mining": ("", r"t [#\d][^\n]*+\nv 0 [^\n]++\nv 1 "),
    "TNTP": (".tntp", r"<number of (zones|nodes)>"),
    "a Python literal": ("", r"(\w+\()?[\[{]\([^\n]+?\),\s*\(|\{('[^'\n]*'|\d+): [\[{]"),
    "TSPLIB": (".tsp", r"(name|type|comment)\s*:.*\ndimension\s*:\s*\d"),
    "Tulip's TLP": (".tlp", r"\(tlp\s"),
    "NetDraw's VNA": (".vna", r"\*(node|tie) data"),
    "digraph6": (".d6", r">>digraph6<<"),
    "RDF": (".ttl", r"@prefix\s|<\w+:[^\s>]+> <\w+:[^\s>]+> [^\n]+\.\n"),
    "Harwell-Boeing": (".rb", r"[^\n]{72,80}\n[ \d]+\n[rcpi][suhzr][ae] +\d"),
    "YAML": (".yaml", r"(%YAML|---\s*\n\w+:|!!python/)"),
    "Cytoscape's XGMML": (".xgmml", r"<[^\0]*xmlns=.[^\s>]*XGMML"),
    "HTML": (".html", r"<(!doctype html|html[\s>])"),
    "XML of another kind than GraphML or GEXF": ("", r"<(\?xml|!doctype)\s"),
}
"""Formats that are known, and not read: an extension, and how the content begins."""
_BLANKS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_GML_PREAMBLE = r'(?:Creator|Version|comment)\s++(?>"[^"]*"|\S+)'
_XML = r"\s*+(?:<[?!].*?)?<(?:\w+:)?"
_SIGNS = {
    "mtx": r"\s*+%%?MatrixMarket\s",
    "graphml": rf"{_XML}graphml[\s>/]",
    "gexf": rf"{_XML}gexf[\s>/]",
    "json": r'\s*+(?:\[\s*+)?\{\s*+"[^"\n]*"\s*+:|\s*+\[\s*+\[',
    "pajek": r"(?:\s|[%#][^\n]*+)*+(?:\*network\b.*?|(?:[^\n]*+\n){0,3}?)\*vertices[ \t]+\d",
    "gml": rf"{_BLANKS}(?:{_GML_PREAMBLE}{_BLANKS})*graph{_BLANKS}\[",
    "dot": rf'{_BLANKS}(?:strict\s++)?(?:di)?graph\b{_BLANKS}(?:"[^"]*"|[\w.]+)?{_BLANKS}\{{',
    "graph6": r"\s*+>>graph6<<",
    "sparse6": r"\s*+>>sparse6<<",
}
_HEAD = 2**16


def detect(document: Document) -> str | None:
    """None stands for a table whose shape is yet to be weighed."""
    if document.is_sheet:
        return None
    head, flags = document.text[:_HEAD], re.IGNORECASE | re.DOTALL
    for name, sign in _SIGNS.items():
        if re.match(sign, head, flags):
            return name
    dialect = _dimacs(document)
    for name, (suffix, sign) in _FOREIGN.items():
        by_name = suffix and document.suffix == suffix and dialect is None
        if by_name or re.match(sign, head.lstrip(), flags):
            cause = f"this is {name}, which is not read"
            raise document.bad_line(1, cause, "Save the graph as GraphML or an edge list")
    if dialect is not None:
        return dialect
    for name, suffixes in _SUFFIXES.items():
        if document.suffix in suffixes:
            return name
    first = document.text.lstrip().partition("\n")[0].strip()
    match = None if document.suffix in _TABLES else graph6.PATTERN.fullmatch(first)
    if match and graph6.has_its_length(match):
        return "sparse6" if match[1] else "graph6"
    return None


def _dimacs(document: Document) -> str | None:
    """An edge list may have vertices called c, p or e, but not this header over these lines."""
    rows = (text.lower().split() for text in document.lines)
    rows = (row for row in rows if row and row[0] != "c" and not row[0].startswith(("#", "%")))
    header, *body = list(islice(rows, 20)) or [[]]
    tagged = [row for row in body if row[0] in ("e", "n", "a", "v") and len(row) in (3, 4)]
    tagged = [row for row in tagged if is_whole(row[1])]
    bare = [row for row in body if all(map(is_whole, row[:2]))]
    if len(header) == 4 + (header[1:2] == ["ocr"]) and header[0] == "p" and not is_whole(header[1]):
        fits = body and len(tagged) + len(bare) == len(body)
        if header[1] in dimacs.PROBLEMS or fits:
            return "pace" if bare and not tagged else "dimacs"
    if (
        body[2:]
        and len(tagged) == len(body)
        and header[0] in "pen"
        and document.suffix not in _TABLES
    ):
        return "dimacs"
    return None
