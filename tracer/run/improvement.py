"""Runs the improvement after the paper's run: local search here, branch and cut in a worker."""

import warnings
from collections.abc import Callable
from contextlib import closing
from math import inf
from time import monotonic
from typing import NamedTuple

from core.events import Exact
from core.improve.parts import parts_of
from core.improve.proof.updates import bytes_held
from core.improve.search import Search
from core.primal_dual.recorder import Recorder
from core.primal_dual.solver import Progress
from core.problem import Answer, Instance
from tracer.log.numbers import decimal
from tracer.replay.explanations.optimality import totals_text
from tracer.run.bound_worker import BoundWorker
from tracer.run.write_schedule import WriteSchedule
from tracer.system.signals import deferred_interrupts

_PASS_SECONDS_PER_ITEM = 2e-6
"""For each vertex and edge, about the time of the longest step that cannot be broken off."""
_SECONDS_PER_DUAL_VALUE, _SECONDS_PER_TOLL = 8e-6, 3e-6
"""About the time that it takes to write one dual value of the proof, and one level or toll."""
_RESERVED_SHARE, _MOST_RESERVED_SECONDS = 0.02, 1.0
"""The search stops this share of its time early, up to so many seconds, to finish the trace."""
_IDLE_SECONDS = 0.02
"""How long to wait for the worker while there is nothing to anneal."""
_LEAST_REVIEW_SECONDS = 0.05
"""How often the search looks whether it has something better to write."""
_MOST_WRITING_SHARE = 0.05
"""But it looks, and writes, no more often than takes this share of the time."""
_LEAST_SHOWN_GAP = Exact(1, 10)
"""In percent. A smaller gap is rounded up to this, and not written with an exponent."""


class _Limits(NamedTuple):
    """When the search began, and what ends it."""

    began: float
    seconds: float
    deadline: float
    most_bytes: float
    interrupted: Callable[[], bool]


def improve(
    instance: Instance,
    answer: Answer,
    record: Recorder,
    seconds: float,
    most_bytes: float,
    progress: Progress,
    stop: Callable[[], bool],
) -> tuple[Answer, bool]:
    """Look for a cheaper answer and a higher bound, and record them.

    It ends when the bound meets the cost, the time is up, or the proof is too large. Ctrl-C
    interrupts it, and so does `stop` by returning true. Return the best answer, and whether the
    search was interrupted.
    """
    began = monotonic()
    items = len(instance.labels) + len(instance.edges)
    one_pass = _PASS_SECONDS_PER_ITEM * items
    reserve = 2 * one_pass + min(seconds * _RESERVED_SHARE, _MOST_RESERVED_SECONDS)
    deadline = began + seconds - reserve
    if answer.cost == answer.lower_bound or deadline <= began:
        return answer, False
    with deferred_interrupts() as signalled:

        def interrupted() -> bool:
            return signalled() or stop()

        with closing(BoundWorker()) as worker:
            last_start = deadline - 2 * one_pass
            parts = parts_of(
                instance, record.inequalities, lambda: interrupted() or monotonic() > last_start
            )
            if parts is None:
                return answer, interrupted()
            search = Search(instance, parts, answer, record)
            worker.begin(parts, search.costs, deadline - one_pass - monotonic())
            limits = _Limits(began, seconds, deadline, most_bytes, interrupted)
            _search(search, worker, limits, WriteSchedule(items, seconds), progress)
        return search.finish(), interrupted()


def _search(
    search: Search,
    worker: BoundWorker,
    limits: _Limits,
    schedule: WriteSchedule,
    progress: Progress,
) -> None:
    """Alternate between a turn of annealing and taking in the worker's updates."""
    began, seconds, deadline, most_bytes, interrupted = limits
    proof_bytes, seconds_to_write, next_review = 0, 0.0, began
    while search.bound < search.cost and not interrupted():
        now = monotonic()
        if now > deadline - seconds_to_write:
            return
        _show_progress(search, now - began, seconds, progress)
        worker_had_ended = worker.ended  # Read first, so that its last updates are not missed.
        annealed = search.anneal(deadline - seconds_to_write)
        if annealed is not None:
            worker.lower_incumbent_cost(annealed, search.costs[annealed])
        for number, update in worker.updates(wait=_IDLE_SECONDS if annealed is None else 0):
            search.apply(number, update)
            proof_bytes += bytes_held(update)
        if proof_bytes > most_bytes:
            text = f"the search ends, since its proof has filled {most_bytes / 2**30:g} GiB"
            warnings.warn(text, RuntimeWarning, stacklevel=1)
            return
        if worker_had_ended and (annealed is None or seconds == inf):
            return
        if (now := monotonic()) > next_review:
            seconds_to_write = _review(search, schedule, now - began)
            wait = max(_LEAST_REVIEW_SECONDS, (monotonic() - now) / _MOST_WRITING_SHARE)
            next_review = now + wait


def _review(search: Search, schedule: WriteSchedule, spent: float) -> float:
    """Write the answer and the bound if they are due. Return how long the proof takes to write."""
    if search.cost < search.recorded.cost and schedule.admits_answer(spent):
        search.record_answer()
    size = search.proof_size()
    if search.has_new_proof and schedule.admits_proof(spent, size):
        search.record_bound()
    return _SECONDS_PER_DUAL_VALUE * size.dual_values + _SECONDS_PER_TOLL * size.levels_and_tolls


def _show_progress(search: Search, spent: float, seconds: float, progress: Progress) -> None:
    percent = 100 * (search.cost - search.bound) / search.cost
    gap = decimal(max(percent, _LEAST_SHOWN_GAP), 1, "up")
    text = f"Improving: {totals_text(search.cost, search.bound)}, gap {gap}%"
    if seconds == inf:
        progress(text, 0, 0)
    else:
        progress(text, int(100 * spent), int(100 * seconds))
