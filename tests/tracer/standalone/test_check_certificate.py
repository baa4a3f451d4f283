"""Tests of the small checker by itself. tests/tracer/verify/certificate compares both checkers."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.helpers.traces import TRACES
from tracer.standalone import check_certificate as small

SOURCE = Path(small.__file__)


def test_it_is_short_and_needs_only_the_standard_library():
    text = SOURCE.read_text()
    tree = list(ast.walk(ast.parse(text)))
    modules = {each.name for node in tree if isinstance(node, ast.Import) for each in node.names}
    modules |= {node.module for node in tree if isinstance(node, ast.ImportFrom)}
    assert {name.partition(".")[0] for name in modules} <= sys.stdlib_module_names
    assert text.count("\n") < 1000
    assert not any(isinstance(node, ast.Assert) for node in tree)


@pytest.mark.slow
def test_a_copy_runs_without_any_package(diamonds):
    name = TRACES / "sparsity-collision"
    shutil.copy(SOURCE, "copy_of_it.py")
    diamonds("export", f"{name}.jsonl", "--to", "certificate", "--trim", "-o", "c.json")
    diamonds("export", f"{name}.jsonl", "--to", "graph", "-o", "g.json")
    totals = diamonds("check", "c.json", "--graph", "g.json").out.rpartition(": ")[2]
    for graph in (["g.json"], [f"{name}.edges", f"--weights={name}.weights", "--parallel=keep"]):
        command = [sys.executable, "-I", "-S", "copy_of_it.py", "c.json", *graph]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert done.stdout.splitlines()[-1].startswith(
            f"verified: {totals.partition(' (')[0].strip()}"
        )


@pytest.mark.parametrize(
    ("edges", "options", "status", "message"),
    [
        ('# a comment\n"a ""1" b\n\nb c\nc c\n', [], 0, "3 vertices, 2 edges"),
        ("a b\nb a\na b\n", [], 2, "joined twice"),
        ("a b\nb a\na b\n", ["--parallel=merge"], 0, "2 vertices, 1 edges"),
        ("a b\nb a\na b\n", ["--parallel=keep"], 1, "leaves a diamond"),
        ("a b\nb c 7\n", [], 2, "g: line 2"),
        ("a,b c,d\n", [], 2, "g: line 1"),
        ("a b\n", ["--weights=g"], 2, "'b' is not a number"),
        ("a -1\n", ["--weights=g"], 2, "negative"),
    ],
)
def test_an_edge_list_is_read_strictly(edges, options, status, message, diamonds, capsys):
    Path("g").write_text(edges)
    Path("c").write_text('{"hitting_set": [], "inequalities": []}')
    assert small.main(["c", "g", *options]) == status
    assert message in "".join(capsys.readouterr())
