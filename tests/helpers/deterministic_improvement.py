"""The improvement in one process, on a simulated clock, so that each run is the same."""

import io
import sys
from contextlib import ExitStack, contextmanager
from functools import cache
from itertools import count, islice
from math import inf
from random import Random
from unittest.mock import patch

from core.improve.branch_and_cut.solver import BranchAndCut
from core.improve.cuts import local
from core.improve.parts import parts_of
from core.improve.proof.updates import RootSolution
from core.improve.scheduler import bound_parts
from core.improve.search import Search
from core.improve.settings import SearchSettings
from core.primal_dual import solver
from core.primal_dual.recorder import Recorder
from tests.helpers.traces import load
from tracer.generate import shapes
from tracer.generate.mixed import numbered_instance
from tracer.log.writer import TraceWriter

TICK = 2**-15
"""The seconds by which the simulated clock advances each time that it is read."""


@contextmanager
def simulated_clock():
    ticks = count()
    with ExitStack() as stack:
        for name, module in list(sys.modules.items()):
            if name.startswith("core.improve.") and hasattr(module, "monotonic"):
                stack.enter_context(patch.object(module, "monotonic", lambda: TICK * next(ticks)))
        yield


def improved_trace(instance, algorithm="nine", steps=10**6, *, every_bound=False, **settings):
    """Run so many steps of branch and cut, with a turn of annealing at each root solution."""
    stream = io.BytesIO()
    record = Recorder(instance, TraceWriter(stream), improving=True)
    answer = solver.run(instance, record, algorithm)
    parts = parts_of(instance, record.inequalities, lambda: False)
    search = Search(instance, parts, answer, record)
    # HiGHS reads the real clock, so its limit is set beyond reach.
    settings = SearchSettings(least_root_lp_seconds=3600, **settings)
    with simulated_clock():
        for number, update in islice(bound_parts(parts, search.costs, inf, settings), steps):
            if update is not None:
                search.apply(number, update)
            if isinstance(update, RootSolution):
                search.anneal(inf)
            if every_bound and search.has_new_proof:
                search.record_bound()
                search.record_answer()
    record.finish(search.finish())
    return stream.getvalue()


def branched_trace(instance, algorithm="nine", steps=10**6, **options):
    """Improve with weak cuts, so that even a small graph needs a tree."""
    with (
        patch.object(local, "REGION_SIZES", [(9, 4)]),
        patch.object(local, "REVISIT_SIZES", []),
        patch.object(BranchAndCut, "_has_stalled", lambda _, values: len(values) > 1),
    ):
        return improved_trace(instance, algorithm, steps, most_enumerated_nodes=0, **options)


@cache
def trace_with_several_proofs():
    """Return a trace of `traces/improved.edges` that has a proof of each bound on the way."""
    return branched_trace(load("improved"), every_bound=True)


@cache
def trace_with_tolls():
    """Return a cubic graph at random costs, and a trace whose last proof has a toll cut."""
    rng = Random(60)
    edges = shapes.regular(60, 3, rng)
    instance = numbered_instance(edges, [rng.randint(1, 100) for _ in range(60)])
    settings = {"even_start_nodes": 0, "slow_start_nodes": 1}
    return instance, improved_trace(instance, steps=150, **settings)
