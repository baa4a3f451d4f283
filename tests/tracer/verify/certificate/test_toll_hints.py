"""Toll cuts in certificates, in both checkers."""

import json
from fractions import Fraction
from pathlib import Path
from random import Random
from unittest.mock import patch

import networkx as nx
import pytest

import tracer
from tests.helpers.certificates import by_both, by_large, by_small, exported
from tests.helpers.deterministic_improvement import trace_with_tolls
from tests.helpers.traces import parsed
from tracer.graphs.networkx_graphs import instance_from_networkx
from tracer.standalone import check_certificate as small
from tracer.verify.certificate import validity
from tracer.verify.lemmas import toll

MCGEE = nx.relabel_nodes(nx.LCF_graph(24, [12, 7, -7], 8), str)
INSTANCE = instance_from_networkx(MCGEE, None)


def toll_proof(graph=MCGEE, level=7, a=11, rhs=48, y="1/11", **hint):
    """With its defaults, this proves 5 on a cubic graph of girth 7."""
    tolls = {}
    for u, v in graph.edges:
        tolls.setdefault(u, {})[v] = 1
    hint = {"lemma": "toll", "levels": dict.fromkeys(graph, level), "tolls": tolls} | hint
    row = {"coefficients": dict.fromkeys(graph, a), "rhs": rhs, "y": y, "hints": [hint]}
    return {"inequalities": [row]}


def test_a_toll_hint_proves_its_inequality_also_on_networkx_nodes():
    assert by_both(INSTANCE, toll_proof()).lower_bound == 5
    graph = nx.relabel_nodes(MCGEE, lambda v: (v, 0))
    assert tracer.check_certificate(toll_proof(graph), graph=graph).lower_bound == 5


def test_both_checkers_show_a_violated_cycle(diamonds, capsys):
    proof = toll_proof(level=20, a=37, rhs=204, y="1/37")
    report = by_large(INSTANCE, proof)
    (finding,) = *report.violations, *report.undecided
    assert "which is less than its least level 20" in finding.message
    Path("c").write_text(json.dumps(proof))
    nx.write_edgelist(MCGEE, "g", data=False)
    assert small.main(["c", "g"]) == 3
    assert "has less toll than its least level" in capsys.readouterr().out


@pytest.mark.parametrize(
    "forge",
    [
        lambda hint: hint["levels"].pop("0"),
        lambda hint: hint["levels"].update({"0": -1}),
        lambda hint: hint["tolls"]["0"].update({"1": "99/100"}),
        lambda hint: hint["tolls"]["0"].update({"1": -1}),
        lambda hint: hint["tolls"]["0"].update({"0": 1}),
        lambda hint: hint["tolls"]["0"].update({"2": 1}),
        lambda hint: hint["tolls"]["1"].update({"0": 1}),
        lambda hint: hint.update(dropped=[["0", "1"]]),
        lambda hint: hint.update(vertices=list(MCGEE)[1:]),
    ],
)
def test_a_forged_hint_proves_nothing(forge):
    proof = toll_proof(a="111/10", y="1/12")
    forge(proof["inequalities"][0]["hints"][0])
    assert by_small(INSTANCE, proof) == ("incomplete", 0)
    with patch.object(validity, "guesses", lambda *_: ()):  # It would guess the density cut.
        assert by_both(INSTANCE, proof).lower_bound == 0


def test_a_toll_hint_holds_on_a_minor():
    graph = MCGEE.copy()
    graph.remove_edge("0", "1")
    graph.add_edges_from([("0", "m"), ("m", "1"), ("2", "4")])
    instance = instance_from_networkx(graph, None)
    proof = toll_proof(merged=[["0", "m"]], dropped=[["2", "4"]], vertices=list(graph))
    assert by_small(instance, proof) == ("incomplete", 0)
    proof["inequalities"][0]["coefficients"]["m"] = 11
    assert by_both(instance, proof).lower_bound == 5


def test_beyond_the_limits_a_toll_hint_is_refused_and_not_called_false(monkeypatch):
    for level in (10**101, 7 - Fraction(1, 3**300)):
        assert "beyond a limit" in by_both(INSTANCE, toll_proof(level=level)).error
    monkeypatch.setattr(toll, "MOST_WORK_PER_TOLL", 1)
    monkeypatch.setattr(small, "MOST_STEPS_PER_TOLL", 1)
    report = by_both(INSTANCE, toll_proof())
    assert (report.verdict, report.violations) == ("unreadable", ())


@pytest.mark.slow
def test_our_own_toll_cuts_verify_and_forged_ones_do_not():
    instance, trace = trace_with_tolls()
    report = by_both(instance, proof := exported(trace))
    assert report.verdict == "verified"
    assert report.lower_bound == Fraction(parsed(trace)[-1]["lower_bound"])
    (cut,) = (row for row in proof["parts"][0]["inequalities"] if row["kind"] == "toll")
    hint, rng = cut["hints"][0], Random(0)
    for u in rng.sample(sorted(hint["tolls"]), 5):
        honest, hint["tolls"][u] = hint["tolls"][u], dict.fromkeys(hint["tolls"][u], 0)
        assert by_both(instance, proof).verdict == "incomplete"
        hint["tolls"][u] = honest
