"""Measurements how solving and checking scale, on generated graphs of two sizes.

Times are also given in *passes*. One pass is the time that networkx takes to read the same graph
and find its blocks, which makes the figures comparable between machines.
"""

from itertools import product
from typing import NamedTuple

from tests.benchmarks.processes import BASELINES, Measurement, diamonds, heading, measure, row
from tests.helpers.traces import TRACES


class Workload(NamedTuple):
    """A family of `diamonds generate`, with the options to measure it at."""

    shape: str
    sizes: tuple[int, int] = (10_000, 100_000)
    """Two numbers of vertices. The second graph has ten times the edges of the first."""
    degree: int = 3


FAMILIES = {
    "cubic": Workload("regular"),
    **{
        name: Workload(name)
        for name in ("grid", "attachment", "hub", "chains", "necklace", "blocks")
    },
    "10-regular": Workload("regular", (2000, 20_000), 10),
    "geometric": Workload("geometric", (2000, 20_000), 10),
    "G(n, 1/2)": Workload("dense", (158, 500)),
    "bipartite": Workload("bipartite", (158, 500)),
}
COSTS = {"unit": "1", "random": "1..100"}
COLUMNS = "one pass", "solve (passes)", "check (passes)", "memory", "trace"


class SolveAndCheck(NamedTuple):
    """The measurements of solving one graph and of checking its trace."""

    solve: Measurement
    check: Measurement
    trace_bytes: int

    def cells(self, unit):
        """Return the cells for `COLUMNS`, given the seconds of one pass."""
        peak = max(self.solve.peak, self.check.peak)
        times = (f"{m.seconds:.1f} s ({m.seconds / unit:.1f})" for m in (self.solve, self.check))
        return f"{unit:.2f} s", *times, f"{peak / 1e6:,.0f} MB", f"{self.trace_bytes / 1e6:,.1f} MB"


def generated(scratch, name, size, costs):
    """Generate a graph unless it exists. Return the arguments with which `solve` reads it."""
    shape, _, degree = FAMILIES[name]
    edges = scratch / f"{shape}-{degree}-{size}-{costs}.edges"
    if not edges.exists():
        options = "--size", size, "--degree", degree, "--costs", COSTS[costs]
        diamonds("generate", shape, *options, "-o", edges, once=True)
    return [edges] if costs == "unit" else [edges, "--weights", edges.with_suffix(".weights")]


def run(scratch, graph, algorithm="nine"):
    trace = scratch / "trace.jsonl"
    solve = diamonds("solve", *graph, "--algorithm", algorithm, "-o", trace, "--force", "--json")
    return SolveAndCheck(solve, diamonds("check", trace), trace.stat().st_size)


def one_pass(graph):
    """Return the seconds of one pass."""
    return measure(BASELINES, "pass", graph[0]).seconds


def families(scratch):
    """Print the main table.

    One pass is timed before and after each family. The faster time counts, since the slower would
    make our figures look better.
    """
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
            solve_growth = large.solve.seconds / small.solve.seconds
            check_growth = large.check.seconds / small.check.seconds
            growth = f"{solve_growth:.1f}, {check_growth:.1f}"
            row(name, f"{family.sizes[1]:,}", *options, *large.cells(unit), growth)


def checked(scratch):
    """Compare `solve --check` with solving and checking in turn."""
    heading("Random costs, `nine`", "family", "`solve`", "`check`", "`solve --check`")
    for name in ("cubic", "10-regular"):
        graph = generated(scratch, name, FAMILIES[name].sizes[1], "random")
        both = diamonds("solve", *graph, "--check", "-o", scratch / "trace.jsonl", "--force")
        apart = run(scratch, graph)
        row(name, *(f"{each.seconds:.1f} s" for each in (apart.solve, apart.check, both)))


def start_up(_):
    """Print the time to check a tiny trace."""
    heading("Start-up", "command", "time")
    seconds = diamonds("check", TRACES / "mcgee.jsonl").seconds
    row("`diamonds check traces/mcgee.jsonl`", f"{seconds:.2f} s")


def million(scratch):
    """Print the figures for a million vertices, and leave that trace for the part `view`."""
    heading("A cubic graph of 1,000,000 vertices, unit costs, `nine`", *COLUMNS)
    graph = generated(scratch, "cubic", 1_000_000, "unit")
    row(*run(scratch, graph).cells(one_pass(graph)))
    (scratch / "trace.jsonl").rename(scratch / "million.jsonl")
