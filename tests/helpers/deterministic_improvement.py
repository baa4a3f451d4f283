"""Improvement in one process that ends by a count, and not by the clock."""

import io
from itertools import islice
from math import inf
from unittest.mock import patch

from core.improve.branch_and_cut import scheduler as proving
from core.improve.branch_and_cut import solver as branching
from core.improve.branch_and_cut.updates import Guide
from core.improve.cuts import portfolio as separator
from core.improve.parts import parts_of
from core.improve.search import Search
from core.primal_dual import solver
from core.primal_dual.recorder import Recorder
from tracer.log.writer import TraceWriter


def improved_trace(instance, algorithm="nine", steps=10**6):
    """So many steps of the search for bounds. The local search gets a turn at each new LP."""
    stream = io.BytesIO()
    record = Recorder(instance, TraceWriter(stream), improving=True)
    answer = solver.run(instance, record, algorithm)
    parts = parts_of(instance, record.log, lambda: False)
    search = Search(instance, parts, answer, record)
    for number, news in islice(proving.news_of(parts, search.costs, inf), steps):
        if news is not None:
            search.take(number, news)
        if isinstance(news, Guide):
            search.anneal(inf)
    record.finish(search.finish())
    return stream.getvalue()


def branched_trace(instance, algorithm="nine", steps=10**6):
    """With weak rows, so that even a small graph needs a tree."""
    with (
        patch.object(proving, "_OUTRIGHT", 0),
        patch.object(separator, "_REGIONS", [(9, 4)]),
        patch.object(separator.Separator, "_again", lambda *_: None),
        patch.object(branching.Brancher, "_has_stalled", lambda _, values: len(values) > 1),
    ):
        return improved_trace(instance, algorithm, steps)
