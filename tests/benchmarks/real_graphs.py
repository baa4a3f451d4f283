"""Loads a folder of real graphs, and measures solving and checking on the largest of them."""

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
_DEFAULT_FOLDER = SHARED / "pace2016"
_GREEDY_MAX_EDGES = 23_000
"""The greedy baseline takes ten seconds on a graph of this size."""


class RealGraph(NamedTuple):
    """A graph of the folder. These sort by their numbers of edges."""

    edges: int
    vertices: int
    name: str
    path: Path
    """A copy as an edge list at unit costs, which networkx reads too."""
    best_known: int | None


def graphs_in(folder, scratch):
    """Return the folder's graphs, smallest first.

    A `reference.tsv` there may give the size of the `best_known` answer for each `file`.
    """
    folder = folder or _DEFAULT_FOLDER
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
        graphs.append(RealGraph(*sizes, path.name, copy, known.get(path.name)))
    return sorted(graphs)


def largest(scratch, graphs):
    """Print the times on the three largest graphs, and a comparison with the greedy baseline."""
    heading("The largest real graphs", "graph", "algorithm", "vertices", "edges", *COLUMNS)
    for graph in reversed(graphs[-3:]):
        unit = one_pass([graph.path])
        sizes = f"{graph.vertices:,}", f"{graph.edges:,}"
        for algorithm in ("nine", "log"):
            row(graph.name, algorithm, *sizes, *run(scratch, [graph.path], algorithm).cells(unit))
    if small_enough := [each for each in graphs if each.edges <= _GREEDY_MAX_EDGES]:
        graph = small_enough[-1]
        heading(f"Against the greedy, on {graph.name}", "method", "time", "answer")
        greedy = measure(BASELINES, "greedy", graph.path)
        row("greedy on networkx", f"{greedy.seconds:.1f} s", greedy.output.strip())
        for algorithm in ("nine", "log"):
            solve = diamonds("solve", graph.path, "--algorithm", algorithm, "--json")
            row(algorithm, f"{solve.seconds:.2f} s", json.loads(solve.output)["cost"])
