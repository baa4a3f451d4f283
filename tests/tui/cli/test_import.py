"""`diamonds import`, and `diamonds check` on what it should have been given."""

import json
from pathlib import Path

import pytest

from tests.helpers.logs import outside_log
from tests.helpers.traces import TRACES, load

GRAPH = ("--graph", TRACES / "mcgee.edges", "--weights", TRACES / "mcgee.weights")


def log_with(**options):
    return outside_log(load("mcgee"), floats=True, log="partial", **options)


def test_a_log_becomes_a_trace_that_check_verifies(diamonds):
    Path("mine.log").write_bytes(log_with())
    status, out, _ = diamonds("check", "mine.log", *GRAPH)
    assert (status, "use: diamonds import mine.log --graph" in out) == (2, True)
    assert "diamonds import" in diamonds("check", "mine.log", "--json").err

    status, out, _ = diamonds("import", "mine.log", *GRAPH, "-o", "mine.jsonl.gz")
    assert (status, "Filled in" in out, "Not checked" in out) == (0, True, True)
    assert out.splitlines()[-1].startswith("verified   mine.log: cost")
    assert diamonds("check", "mine.jsonl.gz", "--audit", *GRAPH).status == 0
    assert diamonds("import", "mine.log", *GRAPH, "-o", "mine.jsonl.gz").status == 2


@pytest.mark.parametrize(
    ("edit", "status", "form"),
    [
        (lambda log: log, 0, "trace"),
        (lambda log: log.replace(b"1.8", b"1.7"), 1, "trace"),
        (lambda log: b"hello\n", 2, None),
        (lambda log: log[:-30], 3, "trace"),
        (lambda log: log.replace(b"vertex_tight", b"joined"), 0, "certificate"),
    ],
)
def test_the_statuses_are_those_of_check(diamonds, edit, status, form):
    log = edit(log_with())
    result = diamonds("import", "-", *GRAPH, "--json", "-o", "out", stdin=log)
    found = json.loads(result.out)
    assert (result.status, found["form"], Path("out").exists()) == (status, form, bool(form))
    assert found["papers_run"] == (status == 0 and form == "trace")
    assert form is None or diamonds("check", "out", *GRAPH).status == status
    in_words = diamonds("import", "-", *GRAPH, stdin=log)
    assert in_words.status == status
    assert ("not as the paper's run" in in_words.out) == (form == "certificate")


def test_the_trace_can_go_to_a_pipe(diamonds):
    _, out, err = diamonds("import", "-", *GRAPH, "-o", "-", stdin=log_with())
    assert "verified" in err
    assert diamonds("check", "-", stdin=out.encode()).status == 0


def test_check_names_import_for_a_certificate_in_floats(diamonds):
    Path("g.edges").write_text("a b\na c\na d\nb c\nb d\n")
    row = {"coefficients": dict.fromkeys("abcd", 1), "rhs": 1, "y": 1 + 3e-16}
    Path("duals.json").write_text(json.dumps({"inequalities": [row]}))
    status, out, _ = diamonds("check", "duals.json", "--graph", "g.edges")
    assert (status, "diamonds import duals.json" in out) == (1, True)
    assert diamonds("import", "duals.json", "--graph", "g.edges").status == 0


def test_check_does_not_name_import_where_it_cannot_help(diamonds):
    Path("junk").write_text("junk\n")
    for path in ("junk", "absent", TRACES / "faulty-wrong-load.jsonl"):
        assert "diamonds import" not in diamonds("check", path).out
