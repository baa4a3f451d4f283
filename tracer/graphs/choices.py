"""What a user may say about how to read a graph. The command line imports this alone at first."""

from typing import Literal

from attrs import frozen

Parallel = Literal["keep", "merge"]

FORMATS = {
    "edgelist": "edge list",
    "csv": "CSV",
    "tsv": "TSV",
    "dimacs": "DIMACS",
    "pace": "PACE",
    "metis": "METIS",
    "graphml": "GraphML",
    "gml": "GML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "json": "node-link JSON",
    "graph6": "graph6",
    "sparse6": "sparse6",
    "mtx": "Matrix Market",
    "dot": "DOT",
}
"""The values of `--format`, and the names that people know."""


@frozen
class Choices:
    """None leaves a choice to the reader."""

    format: str | None = None
    attribute: str | None = None
    header: bool | None = None
    encoding: str | None = None
