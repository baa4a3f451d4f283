"""Exact numbers of any size, as HiGHS, pandas and networkx read them from the exports."""

import io
import re
from fractions import Fraction
from pathlib import Path

import highspy
import networkx as nx
import pandas as pd
import pytest
from attrs import evolve

from core.events import Exact
from tests.helpers.deterministic_improvement import trace_with_tolls
from tests.helpers.traces import TRACES, load, parsed, trace_of


@pytest.mark.parametrize(
    ("costs", "remarks"),
    [([7], 0), ([10**25], 1), ([Fraction(1, 10**25)], 1), ([10**400], 1), ([3, 3, 3, 10**25], 1)],
)
def test_highs_finds_the_bound_at_any_size_of_costs(costs, remarks, diamonds):
    mcgee = load("mcgee")
    labels = ["é" * 5000, *mcgee.labels[1:]]
    trace = trace_of(evolve(mcgee, labels=labels, costs=list(map(Exact, costs * 24))[:24]))
    err = diamonds("export", "-", "--to", "lp", "-o", "run.lp", stdin=trace).err
    assert err.count("note:") == remarks
    assert max(map(len, Path("run.lp").read_text().splitlines())) < 255
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel("run.lp")
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    unit = Fraction(match[1]) if (match := re.search(r"units of (\S+),", err)) else 1
    finish = {
        k: float(Fraction(v) / unit)
        for k, v in parsed(trace)[-1].items()
        if k in ("cost", "lower_bound")
    }
    assert finish["lower_bound"] * 0.999999 <= highs.getObjectiveValue() <= finish["cost"]


def test_each_fraction_has_a_decimal_beside_it(diamonds):
    frame = pd.read_csv(io.StringIO(diamonds("export", TRACES / "mcgee.jsonl", "--to", "csv").out))
    assert list(frame)[11:] == [
        "coefficients",
        *(f"{n}_decimal" for n in ("rhs", "y", "lhs", "bound")),
    ]
    for name in ("rhs", "y", "lhs", "bound"):
        exact = [float(Fraction(str(text))) for text in frame[name]]
        assert list(frame[f"{name}_decimal"]) == pytest.approx(exact)
    trace = trace_of(evolve(load("k4"), costs=[Exact(42, 5)] * 4))
    graph = nx.parse_graphml(diamonds("export", "-", "--to", "graphml", stdin=trace).out)
    assert [data for _, data in graph.nodes(data=True)] == [
        {"cost": "42/5", "cost_decimal": 8.4}
    ] * 3


@pytest.mark.slow
def test_the_lp_has_the_toll_cut(diamonds):
    _, trace = trace_with_tolls()
    events = parsed(trace)
    cut = [event for event in events if event.get("kind") == "toll"][-1]
    diamonds("export", "-", "--to", "lp", "-o", "run.lp", stdin=trace)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel("run.lp")
    names = highs.getLp().row_names_
    assert f"seq{cut['seq']}" in names
    # Without the constraints that state the rounded bounds, the cuts must prove it themselves.
    rounding = [row for row, name in enumerate(names) if name.startswith("rounding")]
    highs.deleteRows(len(rounding), rounding)
    highs.run()
    bound, cost = (Fraction(events[-1][key]) for key in ("lower_bound", "cost"))
    assert bound - 1 <= highs.getObjectiveValue() <= cost
