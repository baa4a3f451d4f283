"""A folder of other people's graphs."""

import csv
import json
from pathlib import Path
from typing import NamedTuple

from tests.benchmarks.processes import BASELINES, diamonds, heading, measure, row
from tests.benchmarks.scaling import COLUMNS, one_pass, run
from tests.helpers.traces import SHARED
from tracer.graphs.read import read_graph
from tracer.system.errors import InputError

SOURCE = (
    "The published figures are on the 100 public graphs of the PACE 2016 challenge, track B, from "
    "https://github.com/ckomus/PACE-fvs. Pass their folder, or any other, as GRAPHS=FOLDER."
)
_BESIDE = SHARED / "pace2016"
_GREEDY_EDGES = 23_000
"""The greedy on networkx takes ten seconds for so many."""


class Graph(NamedTuple):
    edges: int
    vertices: int
    name: str
    path: Path
    """A copy as an edge list at unit costs, which networkx reads too."""
    best_known: int | None


def graphs_in(folder, scratch):
    """The smallest first. A `reference.tsv` may give `best_known` answers for each `file`."""
    folder = folder or _BESIDE
    known = {}
    if (reference := folder / "reference.tsv").exists():
        rows = csv.DictReader(reference.read_text().splitlines(), delimiter="\t")
        known = {each["file"]: int(each["best_known"]) for each in rows}
    graphs = []
    for path in sorted(folder.glob("[!.]*")):
        if not path.is_file() or path.suffix in (".md", ".weights") or path == reference:
            continue
        try:
            instance = read_graph(str(path)).instance
        except InputError as error:
            print(f"Left out: {error}")
            continue
        copy = scratch / f"real-{len(graphs)}.edges"
        copy.write_text("".join(f"v{u} v{v}\n" for u, v in instance.edges))
        sizes = len(instance.edges), len(instance.labels)
        graphs.append(Graph(*sizes, path.name, copy, known.get(path.name)))
    return sorted(graphs)


def largest(scratch, graphs):
    heading("The largest real graphs", "graph", "algorithm", "vertices", "edges", *COLUMNS)
    for graph in graphs[:-4:-1]:
        unit, sizes = one_pass([graph.path]), (f"{graph.vertices:,}", f"{graph.edges:,}")
        for algorithm in ("nine", "log"):
            row(graph.name, algorithm, *sizes, *run(scratch, [graph.path], algorithm).cells(unit))
    for graph in [each for each in graphs if each.edges <= _GREEDY_EDGES][-1:]:
        heading(f"Against the greedy, on {graph.name}", "method", "time", "answer")
        greedy = measure(BASELINES, "greedy", graph.path)
        row("greedy on networkx", f"{greedy.seconds:.1f} s", greedy.output.strip())
        for algorithm in ("nine", "log"):
            solve = diamonds("solve", graph.path, "--algorithm", algorithm, "--json")
            row(algorithm, f"{solve.seconds:.2f} s", json.loads(solve.output)["cost"])
