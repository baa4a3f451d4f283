"""Recognising the format of a file. Unmistakable content takes precedence over the extension."""

import re

from tracer.graphs import unsupported
from tracer.graphs.formats import dimacs, graph6
from tracer.graphs.registry import FORMATS
from tracer.graphs.source.document import Document

_HEAD_LENGTH = 2**16
"""The number of characters that signatures are matched against."""
_FLAGS = re.IGNORECASE | re.DOTALL


def detect_format(document: Document) -> str | None:
    """Return a key of `FORMATS`, or None for a table whose kind `tables/` has to work out.

    Raise InputError if the format is one that is recognised but not read.
    """
    if document.is_sheet:
        return None
    head = document.text[:_HEAD_LENGTH]
    for name, file_format in FORMATS.items():
        if file_format.signature and re.match(file_format.signature, head, _FLAGS):
            return name
    dimacs_dialect = dimacs.detect_dialect(document)
    for title, (extension, signature) in unsupported.TEXT_FORMATS.items():
        by_extension = extension and document.extension == extension and dimacs_dialect is None
        if by_extension or re.match(signature, head.lstrip(), _FLAGS):
            cause = f"this is {title}, which is not supported"
            raise document.bad_line(1, cause, "Save the graph as GraphML or an edge list")
    if dimacs_dialect is not None:
        return dimacs_dialect
    for name, file_format in FORMATS.items():
        if document.extension in file_format.extensions:
            return name
    return graph6.detect_dialect(document)
