"""What `--improve 5` is worth. Every trace is checked."""

import csv
import json
from fractions import Fraction
from random import Random
from statistics import geometric_mean

from tests.benchmarks.processes import diamonds, heading, row
from tests.benchmarks.scaling import PACE, generated


def solved(folder, graph, *options):
    """The cost, the bound, and the seconds."""
    trace = folder / "trace.jsonl"
    solve = diamonds("solve", *graph, *options, "-o", trace, "--force")
    report = json.loads(diamonds("check", trace, "--json").output)
    return Fraction(report["cost"]), Fraction(report["lower_bound"]), solve.seconds


def with_random_costs(folder, path):
    labels, rng = dict.fromkeys(path.read_text().split()), Random(0)
    (weights := folder / "random.weights").write_text(
        "".join(f"{v} {rng.randint(1, 100)}\n" for v in labels)
    )
    return [path, "--weights", weights]


def _mean(pairs):
    return f"{geometric_mean(float(a / b) for a, b in pairs):.3f}"


def reference(folder):
    if not PACE.exists():
        print(f"\nSkipped the reference graphs: there is no {PACE}")
        return
    with (PACE / "reference.tsv").open() as file:
        known = list(csv.DictReader(file, delimiter="\t"))
    columns = "cost / best known", "cost / bound", "proved optimal", "worse than the greedy"
    heading("The 50 reference graphs at unit costs, as geometric means", "options", *columns)
    for options in ([], ["--improve", "5"]):
        runs = [(*solved(folder, [PACE / each["file"]], *options)[:2], each) for each in known]
        row(
            " ".join(options) or "none",
            _mean((cost, int(each["best_known"])) for cost, _, each in runs),
            _mean((cost, bound) for cost, bound, _ in runs),
            sum(cost == bound for cost, bound, _ in runs),
            sum(cost > int(each["greedy"]) for cost, _, each in runs),
        )
    heading("Every third of them at random costs", "options", "cost / plain cost", "cost / bound")
    plain = None
    for options in ([], ["--improve", "5"]):
        graphs = (with_random_costs(folder, PACE / each["file"]) for each in known[::3])
        runs = [solved(folder, graph, *options)[:2] for graph in graphs]
        plain = plain or [cost for cost, _ in runs]
        row(
            " ".join(options) or "none",
            _mean(zip((c for c, _ in runs), plain, strict=True)),
            _mean(runs),
        )


def large(folder):
    heading(
        "Large graphs, without and with `--improve 5`",
        "graph",
        "costs",
        "cost",
        "lower bound",
        "seconds",
    )
    graphs = []
    for path in sorted(PACE.glob("*.graph"), key=lambda path: -path.stat().st_size)[:3]:
        graphs += [
            (path.name, "unit", lambda p=path: [p]),
            (path.name, "random", lambda p=path: with_random_costs(folder, p)),
        ]
    graphs.append(
        ("grid of 100,000", "random", lambda: generated(folder, "grid", 100_000, "random"))
    )
    for name, costs, graph in graphs:
        runs = [solved(folder, graph(), *options) for options in ([], ["--improve", "5"])]
        cells = zip(zip(*runs, strict=True), (0, 0, 1), strict=True)
        row(
            name,
            costs,
            *(f"{float(a):,.{places}f} to {float(b):,.{places}f}" for (a, b), places in cells),
        )
