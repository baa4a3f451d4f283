"""Measures the answers and bounds of `--improve 10`, and of CP-SAT. Every trace is checked."""

import json
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import geometric_mean
from typing import NamedTuple

from core.events import Exact
from tests.benchmarks.processes import diamonds, heading, measure, row
from tests.benchmarks.scaling import generated
from tracer.log.numbers import decimal

SECONDS = 10
IMPROVE = ("--improve", SECONDS)
SPARSE_FAMILIES = "cubic", "attachment", "grid", "hub", "chains"
SECONDS_AT_SIZE = {1000: SECONDS, 10_000: SECONDS, 100_000: 60}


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


def _summary(name, method, best_known, results):
    pairs = [(result.cost, best) for best, result in zip(best_known, results, strict=True)]
    row(
        f"the {len(results)} {name}",
        method,
        _mean_ratio(pairs) if None not in best_known else "",
        _mean_ratio((each.cost, each.bound) for each in results),
        sum(each.cost == each.bound for each in results),
        _most_checking(results),
    )


def _most_checking(results):
    checked = [each.checking / each.solving for each in results if each.solving]
    return decimal(Exact(max(checked)), 2, "up") if checked else "no proof"


def _by_size(graphs):
    """Divide the graphs in two. Those with a best known answer, if any, count as the smaller."""
    known = [graph for graph in graphs if graph.best_known is not None]
    smaller = known or graphs[: (len(graphs) + 1) // 2]
    return {"smaller": smaller, "larger": [graph for graph in graphs if graph not in smaller]}


def _at_random_costs(graph):
    """Write costs from 1 to 100 for a real graph, and return the arguments that read both."""
    rng, weights = Random(graph.name), graph.path.with_suffix(".weights")
    labels = dict.fromkeys(graph.path.read_text().split())
    weights.write_text("".join(f"{label} {rng.randint(1, 100)}\n" for label in labels))
    return [graph.path, "--weights", weights]


def on_real_graphs(scratch, graphs, costs="unit"):
    """Print the results on real graphs, without and with the improvement."""
    _heading(f"Real graphs at {costs} costs")
    for name, subset in _by_size(graphs).items():
        inputs = [[g.path] if costs == "unit" else _at_random_costs(g) for g in subset]
        best_known = [g.best_known if costs == "unit" else None for g in subset]
        for method, options in {"the paper's run": (), f"`--improve {SECONDS}`": IMPROVE}.items():
            if subset:
                _summary(name, method, best_known, [solved(scratch, i, *options) for i in inputs])


def cpsat(_, graphs):
    """Print the results of CP-SAT on the smaller real graphs."""
    _heading("CP-SAT on real graphs at unit costs")
    subset = _by_size(graphs)["smaller"]
    results = [by_cpsat(graph.path) for graph in subset]
    _summary("smaller", f"CP-SAT, {SECONDS} s", [graph.best_known for graph in subset], results)


def families(scratch):
    """Print cost / bound after the improvement, for each sparse family at each size."""
    columns = *SPARSE_FAMILIES, "geometric mean", "check / solve, at most"
    heading("Generated graphs at random costs: cost / bound", "vertices", "seconds", *columns)
    for size, seconds in SECONDS_AT_SIZE.items():
        graphs = (generated(scratch, name, size, "random") for name in SPARSE_FAMILIES)
        runs = [solved(scratch, graph, "--improve", seconds) for graph in graphs]
        ratios = [decimal(Exact(each.cost / each.bound), 3, "up") for each in runs]
        mean = _mean_ratio((each.cost, each.bound) for each in runs)
        row(f"{size:,}", seconds, *ratios, mean, _most_checking(runs))
