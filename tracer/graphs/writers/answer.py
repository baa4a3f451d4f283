"""Writes an answer as `check --answer` reads it: a vertex on each line."""

import json
from collections.abc import Container, Iterable, Iterator

from tracer.verify.certificate.answer_reader import vertex_on


def answer_lines(chosen: Iterable[str], labels: Container[str]) -> Iterator[str]:
    """Yield a line for each chosen vertex. `labels` are those of the whole graph.

    A label that a line would not show faithfully, such as one with a newline, is a JSON string.
    """
    for label in chosen:
        if label and label.isprintable() and label == label.strip():
            yield label
            continue
        line = json.dumps(label, ensure_ascii=not label.isprintable())
        # That very text may be another vertex's label, and a comment tells the two apart.
        while vertex_on(line, labels) != label:
            line += " #"
        yield line
