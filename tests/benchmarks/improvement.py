"""Measures the answers and bounds of `--improve 10`, and of CP-SAT. Every trace is checked."""

import json
from fractions import Fraction
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from core.events import Exact
from tests.benchmarks.processes import diamonds, heading, measure, row
from tests.benchmarks.scaling import FAMILIES, generated
from tracer.log.numbers import decimal

SECONDS = 10
IMPROVE = ("--improve", SECONDS)


class Quality(NamedTuple):
    """The cost and the lower bound of one run, and the seconds that it took to solve and check."""

    cost: Fraction
    bound: Fraction
    solving: float = 0
    checking: float = 0


def solved(folder, graph, *options):
    """Solve a graph, check the trace, and return what the checker found."""
    trace = folder / "trace.jsonl"
    solve = diamonds("solve", *graph, *options, "-o", trace, "--force", once=True)
    check = diamonds("check", trace, "--json", once=True)
    report = json.loads(check.output)
    totals = Fraction(report["cost"]), Fraction(report["lower_bound"])
    return Quality(*totals, solve.seconds, check.seconds)


def by_cpsat(path):
    output = measure(Path(__file__).with_name("cpsat.py"), path, SECONDS, once=True).output
    return Quality(*map(int, output.split()))


def _mean_ratio(pairs):
    return decimal(Exact(geometric_mean(float(a / b) if a else 1 for a, b in pairs)), 3, "up")


def _heading(title):
    columns = "cost / best known", "cost / bound", "proved optimal", "check / solve, at most"
    heading(title, "graphs", "method", *columns)


def _summary(name, method, graphs, results):
    pairs = [(result.cost, graph.best_known) for graph, result in zip(graphs, results, strict=True)]
    checked = [each.checking / each.solving for each in results if each.solving]
    row(
        f"the {len(graphs)} {name}",
        method,
        _mean_ratio(pairs) if all(best is not None for _, best in pairs) else "",
        _mean_ratio((each.cost, each.bound) for each in results),
        sum(each.cost == each.bound for each in results),
        decimal(Exact(max(checked)), 2, "up") if checked else "no proof",
    )


def _by_size(graphs):
    """Divide the graphs in two. Those with a best known answer, if any, count as the smaller."""
    known = [graph for graph in graphs if graph.best_known is not None]
    smaller = known or graphs[: (len(graphs) + 1) // 2]
    return {"smaller": smaller, "larger": [graph for graph in graphs if graph not in smaller]}


def on_real_graphs(scratch, graphs):
    """Print the results on real graphs, without and with the improvement."""
    _heading("Real graphs at unit costs")
    for name, subset in _by_size(graphs).items():
        for method, options in {"the paper's run": (), f"`--improve {SECONDS}`": IMPROVE}.items():
            if subset:
                _summary(
                    name, method, subset, [solved(scratch, [g.path], *options) for g in subset]
                )


def cpsat(_, graphs):
    """Print the results of CP-SAT on the smaller real graphs."""
    _heading("CP-SAT on real graphs at unit costs")
    subset = _by_size(graphs)["smaller"]
    _summary("smaller", f"CP-SAT, {SECONDS} s", subset, [by_cpsat(graph.path) for graph in subset])


def families(scratch):
    """Print cost / bound after the improvement, for each sparse family."""
    sizes = 1000, 10_000
    columns = (f"{size:,} vertices" for size in sizes)
    heading("Generated graphs at random costs: cost / bound", "family", *columns)
    for name in (name for name, family in FAMILIES.items() if family.sizes[0] >= sizes[1]):
        runs = (solved(scratch, generated(scratch, name, n, "random"), *IMPROVE) for n in sizes)
        row(name, *(decimal(Exact(each.cost / each.bound), 2, "up") for each in runs))
