"""The registry is the only place in which a format is listed."""

import sys
from importlib import import_module
from itertools import pairwise
from types import SimpleNamespace

import pytest

from tests.helpers.graph_files import pairs, read
from tracer.graphs import unsupported
from tracer.graphs.registry import FORMATS, FileFormat


@pytest.mark.parametrize("name", [name for name, each in FORMATS.items() if each.reader])
def test_a_registered_reader_exists(name):
    assert callable(import_module(f"tracer.graphs.formats.{FORMATS[name].reader}").read)


def test_no_extension_is_claimed_twice():
    extensions = [extension for each in FORMATS.values() for extension in each.extensions]
    extensions += [extension for extension, _ in unsupported.TEXT_FORMATS.values() if extension]
    assert len(set(extensions)) == len(extensions)


def test_a_reader_and_one_entry_add_a_format(monkeypatch):
    def read_walk(draft):
        walk = [draft.vertex(label) for label in draft.document.lines[-1].split(">")]
        draft.edges += pairwise(walk)

    monkeypatch.setitem(sys.modules, "tracer.graphs.formats.walk", SimpleNamespace(read=read_walk))
    entry = FileFormat("a walk", reader="walk", extensions=(".walk",), signature="walk\n")
    monkeypatch.setitem(FORMATS, "walk", entry)
    for result in (read("walk\na>b>c\n"), read("a>b>c\n", "g.walk")):
        assert (result.edges, result.format) == (pairs("ab bc"), "a walk")
