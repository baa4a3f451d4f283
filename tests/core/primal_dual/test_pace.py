"""The solver on the graphs of the PACE 2016 challenge, against reference bounds."""

import csv

import pytest

from tests.helpers.traces import SHARED, checked, trace_of
from tracer.graphs.read import read_graph

PACE = SHARED / "pace2016"


@pytest.mark.skipif(not PACE.exists(), reason="the PACE 2016 graphs are not beside the project")
@pytest.mark.parametrize("algorithm", ["nine", "log", "unweighted"])
def test_answers_and_bounds_agree_with_the_reference(algorithm):
    with (PACE / "reference.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    for row in rows[::3]:
        instance = read_graph(str(PACE / row["file"])).instance
        report = checked(trace_of(instance, algorithm))
        assert report.verdict == "verified"
        assert report.lower_bound <= int(row["best_known"])
        assert report.cost >= float(row["lower_bound"])
