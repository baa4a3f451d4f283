"""The files that `diamonds solve` saves, and what it says of a gap."""

import json
import os
import subprocess
from pathlib import Path

import networkx as nx
import pytest

import tracer
from tests.helpers.child_processes import PATIENCE, started
from tests.helpers.traces import TRACES, needs_posix
from tracer.run import recording

COLLISION = [TRACES / "collision.edges", "--weights", TRACES / "collision.weights"]


def save_graph(graph):
    Path("g.json").write_text(json.dumps(nx.node_link_data(graph, edges="edges")))
    return "g.json"


@pytest.mark.parametrize("name", ["answer.txt", "answer.gz"])
@pytest.mark.parametrize("order", [2, 8])
def test_check_reads_the_saved_answer(diamonds, name, order):
    labels = ["[", "a b", "# c", '"', "", " d ", "e\nf", "g"][:order]
    graph = save_graph(nx.complete_graph(labels))
    solved = json.loads(diamonds("solve", graph, "--save-answer", name, "--json").out)
    status, out, _ = diamonds("check", "--answer", name, "--graph", graph, "--json")
    assert (status, solved["answer_file"]) == (0, name)
    assert sorted(json.loads(out)["hitting_set"]) == sorted(solved["hitting_set"])
    assert len(solved["hitting_set"]) == max(order - 3, 0)


@pytest.mark.parametrize("name", ["rest.GraphML", "rest.json.gz", "rest.gml.xz", "rest.dot.bz2"])
def test_the_remaining_graph_has_its_costs_and_no_diamond(diamonds, name):
    status, out, err = diamonds("solve", *COLLISION, "--save-remaining", name, "--json")
    expected = tracer.read_graph(COLLISION[0], COLLISION[2])
    expected.remove_nodes_from(json.loads(out)["hitting_set"])
    found = tracer.read_graph(name)
    found.graph = expected.graph
    assert (status, name in err, tracer.solve(found).cost) == (0, False, 0)
    assert nx.utils.graphs_equal(found, expected)


def test_a_loss_is_noted_and_standard_output_is_left_to_the_file(diamonds):
    _, out, err = diamonds("solve", *COLLISION, "--save-remaining", "-")
    assert ("has no costs" in err, "Remove" in err) == (True, True)
    assert {len(line.split()) for line in out.splitlines()} == {2}


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["--save-remaining", "rest.png"], "use one of .edges"),
        (["--save-remaining", "rest.csv"], "cannot hold the label 'a\\nb'"),
        (["--save-remaining", "old.json"], "--force"),
        (["--save-answer", "old.json"], "--force"),
        (["--save-answer", "g.json", "--force"], "also the input"),
        (["--save-answer", "absent/a.txt"], "does not exist"),
        (["--save-answer", ""], "is empty"),
        (["--save-answer", "a.xz"], "only as .gz"),
        (["--save-answer", "a.txt", "--save-remaining", "./a.txt"], "both write to"),
        (["--save-answer", "old.json", "-o", "old.json", "--force"], "both write to"),
        (["--save-answer", "-", "-o", "-"], "both write to standard output"),
    ],
)
def test_an_unusable_output_is_refused_before_solving(diamonds, monkeypatch, args, message):
    monkeypatch.delattr(recording, "record")
    Path("old.json").write_text("old")
    status, _, err = diamonds("solve", save_graph(nx.path_graph(["a\nb", "c"])), *args)
    assert (status, message in err) == (2, True)
    assert (sorted(os.listdir()), Path("old.json").read_text()) == (["g.json", "old.json"], "old")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is full")
def test_a_full_disk_loses_neither_the_printed_answer_nor_the_other_file(diamonds):
    args = "--save-answer", "/dev/full", "--save-remaining", "rest.json"
    status, out, err = diamonds("solve", *COLLISION, *args)
    assert (status, "Remove" in out, "No space left" in err) == (2, True, True)
    assert os.listdir() == ["rest.json"]


def test_a_trace_that_is_not_named_like_one_gets_a_notice(diamonds):
    assert "--save-answer" in diamonds("solve", *COLLISION, "-o", "answer.txt").err
    assert tracer.check("answer.txt").verdict == "verified"
    assert diamonds("solve", *COLLISION, "-o", "run.jsonl.gz").err == ""


def test_only_a_gap_is_followed_by_the_options_that_narrow_it(diamonds):
    out = diamonds("solve", save_graph(nx.les_miserables_graph())).out
    assert "between 10 and 23: --improve SECONDS or --exact narrows" in out
    assert "--exact" not in diamonds("solve", TRACES / "k4.edges").out


def test_no_view_rounds_a_small_gap_away(diamonds):
    graph = nx.disjoint_union(nx.complete_graph(5), nx.complete_graph(4))
    nx.set_node_attributes(graph, dict.fromkeys(range(5, 9), "100000000000000/3"), "weight")
    assert "Ratio        1.01 " in diamonds("solve", save_graph(graph), "-o", "run.jsonl").out
    for page in (
        diamonds("export", "run.jsonl", "--to", "html").out,
        tracer.solve(graph)._repr_html_(),
    ):
        assert (">1.01<" in page, "35.3334<" in page, "34.3333<" in page) == (True, True, True)


@pytest.mark.slow
@needs_posix
@pytest.mark.parametrize(("options", "status"), [([], 141), (["--save-answer", "a.txt"], 0)])
@pytest.mark.parametrize("last_read", ["run_started", "bound_improved"])
def test_a_search_ends_with_the_reader_of_its_trace_and_still_saves(
    options, status, last_read, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    graph = nx.random_regular_graph(6, 200, seed=1)
    pipes = dict.fromkeys(("stdout", "stderr"), subprocess.PIPE)
    with started("solve", save_graph(graph), "--exact", "-o", "-", *options, **pipes) as solver:
        assert any(last_read.encode() in line for line in solver.stdout)
        solver.stdout.close()
        assert solver.wait(PATIENCE) == status
        printed = solver.stderr.read()
    if options:
        assert b"best so far" in printed
        assert tracer.check_answer("a.txt", graph=graph).verdict == "verified"
    else:
        assert printed == b""
