"""Properties of the source that docs/architecture.md and docs/checker.md promise."""

import ast
import re
import sys
from functools import cache

import pytest

from core import events
from tests.helpers.traces import ROOT
from tracer import Writer

EVENT_CLASSES = {kind.__name__ for kind in events.EVENT_TYPES.values()}
EVENT_NAMES = {*EVENT_CLASSES, *events.EVENT_TYPES}


@cache
def syntax_of(path):
    return ast.parse(path.read_bytes())


def source_nodes(kind):
    for package in ("core", "tracer", "tui"):
        for path in sorted((ROOT / package).rglob("*.py")):
            for node in ast.walk(syntax_of(path)):
                if isinstance(node, kind):
                    yield f"{path.relative_to(ROOT)}:{node.lineno}", node


def events_named(*nodes):
    """Return the event classes and event types that these pieces of syntax mention."""
    inside = [each for node in nodes if node is not None for each in ast.walk(node)]
    names = (getattr(each, field, None) for each in inside for field in ("id", "attr", "value"))
    return {name for name in names if isinstance(name, str)} & EVENT_NAMES


@pytest.mark.slow
def test_every_match_on_events_ends_in_assert_never():
    """That is what makes mypy name the place when a new event has no case there."""
    matches = {
        place: node
        for place, node in source_nodes(ast.Match)
        if events_named(*(case.pattern for case in node.cases)) & EVENT_CLASSES
    }
    assert len(matches) > 10
    open_ended = [
        place
        for place, node in matches.items()
        if not ast.unparse(node.cases[-1].body[-1]).startswith("assert_never(")
    ]
    assert not open_ended


@pytest.mark.slow
def test_every_table_of_events_has_them_all():
    tables = {place: events_named(*node.keys) for place, node in source_nodes(ast.Dict)}
    lacking = {
        place: sorted(EVENT_CLASSES - keys if keys & EVENT_CLASSES else events.EVENT_TYPES - keys)
        for place, keys in tables.items()
        if 3 <= len(keys) < len(EVENT_CLASSES)
    }
    assert not lacking


def test_every_event_is_in_the_union_the_writer_and_the_manual():
    assert {kind.__name__ for kind in events.EventBase.__subclasses__()} == EVENT_CLASSES
    manual = (ROOT / "docs" / "trace-format.md").read_text(encoding="utf-8")
    headings = " ".join(re.findall(r"^#+ .*", manual, re.MULTILINE))
    assert [name for name in events.EVENT_TYPES if not hasattr(Writer, name)] == []
    assert [name for name in events.EVENT_TYPES if f"`{name}`" not in headings] == []


def imported_by(start):
    """Return our files and the libraries that a file imports, directly or not."""
    files, libraries = [start], set()
    for path in files:
        for node in ast.walk(syntax_of(ROOT / path)):
            names = []
            if isinstance(node, ast.Import):
                names = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                names = [node.module, *(f"{node.module}.{alias.name}" for alias in node.names)]
            for name in names:
                file = name.replace(".", "/") + ".py"
                if (ROOT / file).exists() and file not in files:
                    files.append(file)
                libraries.add(name.partition(".")[0])
    return set(files), libraries - sys.stdlib_module_names - {"core", "tracer"}


def test_the_manual_lists_exactly_what_one_must_trust():
    page = (ROOT / "docs" / "checker.md").read_text(encoding="utf-8")
    section = page.partition("## What one must trust")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE))
    listed = set(re.findall(r"`(.*?)`", first_cells))
    files, libraries = imported_by("tracer/verify/certificate/checker.py")
    assert "tracer/verify/trace/checker.py" in files
    folders = tuple(name for name in listed if name.endswith("/"))
    assert {file for file in files if not file.startswith(folders)} | libraries == listed - {
        *folders
    }
    assert all(any(file.startswith(folder) for file in files) for folder in folders)
