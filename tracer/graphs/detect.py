"""Which format a file has. Content that is unmistakable outranks the extension."""

import re
from collections import Counter
from itertools import islice

from tracer.errors import InputError
from tracer.graphs.document import Document
from tracer.graphs.draft import Draft, is_whole
from tracer.graphs.formats import graph6, metis

_SUFFIXES = {
    "dimacs": (".dimacs", ".col", ".clq"),
    "pace": (".gr",),
    "metis": (".metis", ".mgraph", ".chaco"),
    "graphml": (".graphml", ".xml"),
    "gml": (".gml",),
    "gexf": (".gexf",),
    "pajek": (".net", ".pajek", ".paj"),
    "json": (".json",),
    "graph6": (".g6", ".graph6"),
    "sparse6": (".s6", ".sparse6"),
    "mtx": (".mtx", ".mm"),
    "dot": (".dot", ".gv"),
}
_TABLES = (".edges", ".edgelist", ".el", ".csv", ".tsv", ".ncol")
_UNSUPPORTED = (".adjlist", ".sif", ".lgl", ".tgf", ".gdf", ".d6")
_BLANKS = r"(?:\s|#[^\n]*+|//[^\n]*+|/\*.*?\*/)*+"
_GML_PREAMBLE = r'(?:Creator|Version|comment)\s++(?>"[^"]*"|\S+)'
_XML = r"\s*+(?:<[?!].*?)?<(?:\w+:)?"
_SIGNS = {
    "mtx": r"\s*+%%?MatrixMarket\s",
    "graphml": rf"{_XML}graphml[\s>/]",
    "gexf": rf"{_XML}gexf[\s>/]",
    "json": r'\s*+\{\s*+"[^"\n]*"\s*+:',
    "pajek": r"(?:\s|[%#][^\n]*+)*+\*(?:network\b[^\n]*\n.*?\*)?vertices[ \t]+\d",
    "gml": rf"{_BLANKS}(?:{_GML_PREAMBLE}{_BLANKS})*graph{_BLANKS}\[",
    "dot": rf'{_BLANKS}(?:strict\s++)?(?:di)?graph\b{_BLANKS}(?:"[^"]*"|[\w.]+)?{_BLANKS}\{{',
    "graph6": r"\s*+>>graph6<<",
    "sparse6": r"\s*+>>sparse6<<",
}
_HEAD = 2**16


def detect(document: Document) -> str | None:
    """None stands for an edge list, with whatever delimiter."""
    head = document.text[:_HEAD]
    for name, sign in _SIGNS.items():
        if re.match(sign, head, re.IGNORECASE | re.DOTALL):
            return name
    if (dialect := _dimacs(document)) is not None:
        return dialect
    for name, suffixes in _SUFFIXES.items():
        if document.suffix in suffixes:
            return name
    if document.suffix in _UNSUPPORTED or head.lstrip().startswith(("<?xml", "<!DOCTYPE", "<html")):
        raise document.error(1, "the format is none that can be read: see --format in --help")
    if document.suffix in _TABLES:
        return None
    first = document.text.lstrip().partition("\n")[0].strip()
    if first and (match := graph6.PATTERN.fullmatch(first)) and graph6.has_its_length(match):
        return "sparse6" if match[1] else "graph6"
    return "metis" if _is_metis(document) else None


def _dimacs(document: Document) -> str | None:
    """An edge list may have vertices called c, p or e, but not this header over these lines."""
    rows = (text.lower().split() for text in document.lines)
    rows = (row for row in rows if row and row[0] != "c" and not row[0].startswith(("#", "%")))
    header, *body = list(islice(rows, 20)) or [[]]
    tagged = [row for row in body if row[0] in ("e", "n", "a", "v") and len(row) in (3, 4)]
    tagged = [row for row in tagged if is_whole(row[1])]
    bare = [row for row in body if all(map(is_whole, row[:2]))]
    if len(header) == 4 and header[0] == "p" and not is_whole(header[1]):
        known = header[1] in ("edge", "edges", "col", "tw", "td", "tdp", "ds", "cep", "fvs", "sp")
        if known or (body and len(tagged) + len(bare) == len(body)):
            return "pace" if bare and not tagged else "dimacs"
    if (
        body[2:]
        and len(tagged) == len(body)
        and header[0] in "pen"
        and document.suffix not in _TABLES
    ):
        return "dimacs"
    return None


def _is_metis(document: Document) -> bool:
    """`.graph` is METIS to some and an edge list to others, and both are lines of numbers."""
    lines = (text.split() for text in document.lines)
    header = next((row for row in lines if row and not row[0].startswith(("%", "#"))), [])
    if not 2 <= len(header) <= 4 or not all(is_whole(word) and len(word) < 19 for word in header):
        return False
    order, named = int(header[0]), document.suffix == ".graph"
    if not named and order >= len(document.lines):
        return False
    if not named and order < sum(text[:1].isdecimal() for text in document.lines) - 1:
        return False
    (line, _), *body = metis.rows_of(document)
    widths = Counter(len(fields) for _, fields in body if fields)
    if _parses(document):
        if widths.keys() != {len(header)}:
            return bool(body) or order == 0 or named
        cause = "the file is valid both as METIS and as an edge list, and they differ"
        raise document.bad_line(line, cause, "Pass --format metis or --format edgelist")
    if not named or not widths:
        return False
    usual, count = widths.most_common(1)[0]
    if usual == len(header) == 2 and order == widths.total() == count and _is_symmetric(body):
        return True
    return usual != len(header) or widths.total() - count > 1


def _is_symmetric(body: list[tuple[int, list[str]]]) -> bool:
    arcs = {(str(v), w) for v, (_, fields) in enumerate(body, 1) for w in fields}
    return all(v != w and (w, v) in arcs for v, w in arcs)


def _parses(document: Document) -> bool:
    notices = len(document.notices)
    try:
        metis.read(Draft(document))
    except InputError:
        return False
    finally:
        del document.notices[notices:]
    return True
