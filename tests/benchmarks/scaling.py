"""Solve and check on generated graphs, against one pass of networkx, at two sizes."""

from itertools import product
from typing import NamedTuple

from tests.benchmarks.processes import BASELINES, Measure, diamonds, heading, measure, row
from tests.helpers.traces import TRACES


class Family(NamedTuple):
    shape: str
    sizes: tuple[int, int] = (10_000, 100_000)
    """The second has ten times the edges."""
    degree: int = 3


FAMILIES = {
    "cubic": Family("regular"),
    **{
        name: Family(name) for name in ("grid", "attachment", "hub", "chains", "necklace", "blocks")
    },
    "10-regular": Family("regular", (2000, 20_000), 10),
    "geometric": Family("geometric", (2000, 20_000), 10),
    "G(n, 1/2)": Family("dense", (158, 500)),
    "bipartite": Family("bipartite", (158, 500)),
}
COSTS = {"unit": "1", "random": "1..100"}
COLUMNS = "one pass", "solve (passes)", "check (passes)", "memory", "trace"


class Run(NamedTuple):
    solve: Measure
    check: Measure
    size: int

    def cells(self, unit):
        peak = max(self.solve.peak, self.check.peak)
        times = (f"{m.seconds:.1f} s ({m.seconds / unit:.1f})" for m in (self.solve, self.check))
        return f"{unit:.2f} s", *times, f"{peak / 1e6:,.0f} MB", f"{self.size / 1e6:,.1f} MB"


def generated(scratch, name, size, costs):
    """Gives the arguments of `solve`."""
    shape, _, degree = FAMILIES[name]
    edges = scratch / f"{shape}-{degree}-{size}-{costs}.edges"
    if not edges.exists():
        options = "--size", size, "--degree", degree, "--costs", COSTS[costs]
        diamonds("generate", shape, *options, "-o", edges, once=True)
    return [edges] if costs == "unit" else [edges, "--weights", edges.with_suffix(".weights")]


def run(scratch, graph, algorithm="nine"):
    trace = scratch / "trace.jsonl"
    solve = diamonds("solve", *graph, "--algorithm", algorithm, "-o", trace, "--force", "--json")
    return Run(solve, diamonds("check", trace), trace.stat().st_size)


def one_pass(graph):
    return measure(BASELINES, "pass", graph[0]).seconds


def families(scratch):
    """One pass is timed before a family and after it. The faster counts: the other flatters."""
    columns = "family", "vertices", "costs", "algorithm", *COLUMNS, "growth: solve, check"
    heading("Generated graphs", *columns)
    for name, family in FAMILIES.items():
        plain = generated(scratch, name, family.sizes[1], "unit")
        before, runs = one_pass(plain), {}
        for costs, algorithm in product(COSTS, ("nine", "log")):
            graphs = [generated(scratch, name, size, costs) for size in family.sizes]
            runs[costs, algorithm] = [run(scratch, graph, algorithm) for graph in graphs]
        unit = min(before, one_pass(plain))
        for options, (small, large) in runs.items():
            growth = ", ".join(f"{large[i].seconds / small[i].seconds:.1f}" for i in (0, 1))
            row(name, f"{family.sizes[1]:,}", *options, *large.cells(unit), growth)


def checked(scratch):
    heading("Random costs, `nine`", "family", "`solve`", "`check`", "`solve --check`")
    for name in ("cubic", "10-regular"):
        graph = generated(scratch, name, FAMILIES[name].sizes[1], "random")
        both = diamonds("solve", *graph, "--check", "-o", scratch / "trace.jsonl", "--force")
        row(name, *(f"{each.seconds:.1f} s" for each in (*run(scratch, graph)[:2], both)))


def start_up(_):
    heading("Start-up", "command", "time")
    seconds = diamonds("check", TRACES / "mcgee.jsonl").seconds
    row("`diamonds check traces/mcgee.jsonl`", f"{seconds:.2f} s")


def million(scratch):
    heading("A cubic graph of 1,000,000 vertices, unit costs, `nine`", *COLUMNS)
    graph = generated(scratch, "cubic", 1_000_000, "unit")
    row(*run(scratch, graph).cells(one_pass(graph)))
    (scratch / "trace.jsonl").rename(scratch / "million.jsonl")
