"""Files as people and their tools save them. Each row of expected.json is one `diamonds solve`."""

import json

import pytest

import tracer
from tests.helpers.traces import DATA

SAVED = DATA / "saved"
ROWS = json.loads((SAVED / "expected.json").read_text())
CAUSES = {
    "w_german.csv": "'1.500' is 1500 or 1.500: pass --decimal",
    "w_comma.csv": "line 2: this has more cells than the header",
    "cytoscape_edges.csv": "Cytoscape's table of edges",
    "multiline_adjlist.txt": "multi-line adjacency list",
    "route66.txt": "line 4: this is more than one edge and its values: 'bee Route 66'. Quote",
    "x.stp": "SteinLib's STP",
    "x.dl": "UCINET's DL",
    "one_end.csv": "line 1: the header names only one end",
    "formula_prefixed.xlsx": "saved without its value",
}


@pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join([row["file"], *row["options"][1:]]))
def test_a_saved_file(row, diamonds, tmp_path, monkeypatch):
    monkeypatch.chdir(SAVED)
    trace = tmp_path / "run.jsonl"
    command = ["solve", row["file"], *row["options"], "-o", trace]
    status, out, err = diamonds(*command)
    if "says" in row:
        assert (status, row["says"] in out + err) == (
            2 if row["file"] == "strict.xlsx" else 0,
            True,
        )
        return
    if "degrees" not in row:
        assert (status, CAUSES[[row["file"], *row["options"]][-1]] in err) == (2, True), err
        return
    if status:
        assert " ".join(row["may_ask_for"]) in err
        assert diamonds(*command, *row["may_ask_for"]).status == 0
    events = list(tracer.replay(trace))
    costs = {v: c for e in events if e.type == "vertices_declared" for v, c in e.costs.items()}
    ends = [v for e in events if e.type == "edges_declared" for edge in e.edges for v in edge]
    assert sorted(map(ends.count, costs)) == row["degrees"]
    assert sum(costs.values()) == row["total_cost"]
