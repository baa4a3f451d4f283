"""Solve and check, against one pass of networkx, at two sizes."""

import json
from typing import NamedTuple

from tests.benchmarks.processes import BASELINES, Measure, diamonds, heading, measure, row
from tests.runs import SHARED, TRACES

FAMILIES = ("regular", "grid", "attachment", "hub", "chains", "necklace", "blocks")
COSTS = {"unit": "1", "random": "1..100"}
PACE = SHARED / "pace2016"


class Run(NamedTuple):
    solve: Measure
    check: Measure
    size: int

    @property
    def peak(self):
        return max(self.solve.peak, self.check.peak)


def generated(folder, family, size, costs):
    """Gives the arguments of `solve`."""
    edges = folder / f"{family}-{size}-{costs}.edges"
    if not edges.exists():
        diamonds("generate", family, "--size", size, "--costs", COSTS[costs], "-o", edges)
    return [edges] if costs == "unit" else [edges, "--weights", edges.with_suffix(".weights")]


def run(folder, graph, algorithm="nine", repeats=1):
    trace = folder / "trace.jsonl"
    options = ["--algorithm", algorithm, "-o", trace, "--force", "--json"]
    solve = diamonds("solve", *graph, *options, repeats=repeats)
    return Run(solve, diamonds("check", trace, repeats=repeats), trace.stat().st_size)


def one_pass(graph):
    return measure(BASELINES, "pass", graph[0], repeats=2).seconds


def _timed(measured, unit):
    return f"{measured.seconds:.1f} s ({measured.seconds / unit:.1f})"


def families(folder):
    columns = "one pass", "solve (passes)", "check (passes)", "memory", "trace"
    growth = "growth from 10,000: solve, check, memory, trace"
    heading("At 100,000 vertices", "family", "costs", "algorithm", *columns, growth)
    for family in FAMILIES:
        for costs in COSTS:
            graphs = [generated(folder, family, size, costs) for size in (10_000, 100_000)]
            unit = one_pass(graphs[1])
            for algorithm in ("nine", "log"):
                small, large = (run(folder, graph, algorithm) for graph in graphs)
                pairs = zip(
                    *((r.solve.seconds, r.check.seconds, r.peak, r.size) for r in (small, large)),
                    strict=True,
                )
                factors = ", ".join(f"{after / before:.1f}" for before, after in pairs)
                times = f"{unit:.1f} s", _timed(large.solve, unit), _timed(large.check, unit)
                row(family, costs, algorithm, *times, *_sizes(large), factors)


def _sizes(done):
    return f"{done.peak / 1e6:,.0f} MB", f"{done.size / 1e6:,.1f} MB"


def real(folder):
    if not PACE.exists():
        print(f"\nSkipped the PACE 2016 graphs: there is no {PACE}")
        return
    columns = "vertices", "edges", "one pass", "solve (passes)", "check (passes)", "memory", "trace"
    heading("The largest PACE 2016 graphs", "graph", "algorithm", *columns)
    for path in sorted(PACE.glob("*.graph"), key=lambda path: -path.stat().st_size)[:3]:
        unit = one_pass([path])
        for algorithm in ("nine", "log"):
            done = run(folder, [path], algorithm)
            sizes = (f"{json.loads(done.solve.output)[key]:,}" for key in ("vertices", "edges"))
            times = f"{unit:.2f} s", _timed(done.solve, unit), _timed(done.check, unit)
            row(path.name, algorithm, *sizes, *times, *_sizes(done))
    heading("Against the greedy, on 038.graph", "method", "time", "speed-up", "answer")
    greedy = measure(BASELINES, "greedy", PACE / "038.graph")
    row("greedy on networkx", f"{greedy.seconds:.1f} s", 1, greedy.output.strip())
    for algorithm in ("nine", "log"):
        solve = run(folder, [PACE / "038.graph"], algorithm, repeats=3).solve
        cost = json.loads(solve.output)["cost"]
        row(algorithm, f"{solve.seconds:.2f} s", f"{greedy.seconds / solve.seconds:.0f}", cost)


def start_up(folder):
    heading("Start-up", "command", "time")
    seconds = diamonds("check", TRACES / "mcgee.jsonl", repeats=5).seconds
    row("`diamonds check traces/mcgee.jsonl`", f"{seconds:.2f} s")


def million(folder):
    columns = "one pass", "solve (passes)", "check (passes)", "memory", "trace"
    heading("A cubic graph of 1,000,000 vertices, unit costs, `nine`", *columns)
    graph = generated(folder, "regular", 1_000_000, "unit")
    unit, done = measure(BASELINES, "pass", graph[0]).seconds, run(folder, graph)
    row(f"{unit:.1f} s", _timed(done.solve, unit), _timed(done.check, unit), *_sizes(done))
