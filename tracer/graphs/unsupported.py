"""Formats that are recognised but not read, so that the error can say what the file is.

Several of the text formats would otherwise pass for an edge list, and give the wrong graph.
"""

BINARY_FORMATS = {
    rb"\xd0\xcf\x11\xe0": "an old or an encrypted Excel workbook: save it as .xlsx or CSV",
    rb"PK.{28}mimetypeapplication/vnd.oasis": "an OpenDocument file: save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "compressed with zstd: pipe it through zstd -dc",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive: unpack it",
    rb"\x93NUMPY": "a numpy array: save it with numpy.savetxt",
    rb"PAR1\x15|ARROW1\0": "a Parquet or Arrow table: save it as CSV",
    rb"\x80[\x02-\x05][\x95c]": "a Python pickle, which is never loaded: pass the graph to tracer",
    rb"(RDX.\n)?X\n\0\0\0": "R's binary data: save it with write.csv",
    rb"MATLAB \d\.\d MAT|\x89HDF": "a MATLAB or HDF5 file: save it as Matrix Market",
    rb"SQLite format 3\0": "an SQLite database: export the table as CSV",
    rb"%PDF-\d": "a PDF document",
    rb"version https://git-lfs": "a Git LFS pointer, and not the file itself: run git lfs pull",
}
"""For a pattern of the first bytes: what the file is, and what to do about it."""

_LGL_GROUP = r"# \S++\n(?:[^#\s]\S*+(?: [\d.e+-]++)?\n)++"
"""In LGL, a line `# vertex` is followed by a line for each neighbour, perhaps with a value."""
_LGL_WITH_VALUES = (
    r"# (?P<u>\S++)\n(?:(?!(?P=u)\s)[^#\s]\S*+ \S++\n){0,50}?(?P<v>[^#\s]\S*+) [\d.e+-]++\n"
    rf"(?:(?!(?P=u)\s)[^#\s]\S*+ \S++\n)*+(?:{_LGL_GROUP})*?# (?P=v)\n(?!(?P=v)\s)"
)
"""With values, LGL looks like an edge list with comments. This pattern asks for more evidence: a
neighbour v of the first vertex u heads a later group, and neither is listed in its own group."""

_MULTILINE_ADJACENCY = r"(#[^\n]*+\n|\S+[ \t,;]0\n)*+\S+[ \t,;][1-9]\d*\n[^\s,;]+[ \t,;]\{['}]"
"""A line `VERTEX DEGREE` above a line `NEIGHBOUR {...}`, after comments and isolated vertices."""

TEXT_FORMATS = {
    "SteinLib's STP": (".stp", r"33D32945\s|SECTION\s+(comment|graph)\s*\n\s*(name|nodes)\s"),
    "UCINET's DL": (".dl", r"dl[\s,]+(n[rcm]?|format)\s*[=\s]\s*\w+.*\bdata\s*:"),
    "LEDA": (".gw", r"(#[^\n]*\n)*LEDA\.GRAPH\s"),
    "GUESS's GDF": (".gdf", r"nodedef>"),
    "the Trivial Graph Format": (".tgf", r"(\d++( [^\d\s][^\n]*+)?\n)++#\s*\n\d+ \d"),
    "LGL": (".lgl", rf"({_LGL_GROUP}){{2}}# \S++\n[^#\s]\S*+\n|{_LGL_WITH_VALUES}"),
    "a hypergraph or a formula": (".hgr", r"(c\b[^\n]*+\n)*+p +(hs|htd|w?cnf) +\d+ +\d"),
    "a tree decomposition": (".td", r"(c\b[^\n]*+\n)*+s +h?td +\d+ +\d+ +\d"),
    "the t/v/e format of graph mining": ("", r"t [#\d][^\n]*+\nv 0 [^\n]++\nv 1 "),
    "a MATPOWER case": (
        "",
        r"(%[^\n]*+\n\s*+)*+(function\s+(mpc|\[\s*baseMVA[^\n=]*)|mpc\.\w+)\s*=",
    ),
    "networkx's multi-line adjacency list": ("", _MULTILINE_ADJACENCY),
    "a GAL file of spatial neighbours": (".gal", r"0 \d+ \S+ [a-z_]\w*\s*\n\S+ \d+\s*\n"),
    "a GWT file of spatial weights": (".gwt", r"0 \d+ \S+\.shp [a-z_]"),
    "a mesh": (".mesh", r"MeshVersionFormatted\s"),
    "a multilayer network of multinet": (".mpx", r"#type\s+multi(plex|layer)\s"),
    "a Boolean network of BoolNet": (".bnet", r"targets, ?factors\s"),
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
"""For each name: an extension (or ""), and a pattern of how the text begins."""
