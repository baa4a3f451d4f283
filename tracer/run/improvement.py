"""Runs the improvement after the paper's run: local search here, branch and cut in a worker."""

import warnings
from collections.abc import Callable
from contextlib import closing
from math import inf
from time import monotonic

from core.improve.branch_and_cut.updates import bytes_held
from core.improve.parts import parts_of
from core.improve.search import Search
from core.primal_dual.recorder import Recorder
from core.primal_dual.solver import Progress
from core.problem import Answer, Instance
from tracer.log.numbers import brief, decimal
from tracer.run.bound_worker import BoundWorker
from tracer.system.signals import deferred_interrupts

_PASS_SECONDS_PER_ITEM = 2e-6
"""For each vertex and edge, about the time of the longest step that cannot be broken off."""
_SECONDS_PER_DUAL_VALUE = 8e-6
"""About the time that it takes to write one dual value of the proof."""
_RESERVED_SHARE, _MOST_RESERVED_SECONDS = 0.02, 1.0
"""The search stops this share of its time early, up to so many seconds, to finish the trace."""
_IDLE_SECONDS = 0.02
"""How long to wait for the worker while there is nothing to anneal."""
_ANSWERS_PER_RUN = 20
"""The answer is written each time the run has grown by half, and at least about this often."""
_MOST_WRITING_SHARE = 0.05
"""But no more often than takes this share of the time."""


def improve(
    instance: Instance,
    answer: Answer,
    record: Recorder,
    seconds: float,
    most_bytes: float,
    progress: Progress,
) -> Answer:
    """Look for a cheaper answer and a higher bound, record them, and return the best.

    It ends when the bound meets the cost, the time is up, the proof is too large, or on Ctrl-C.
    """
    began = monotonic()
    one_pass = _PASS_SECONDS_PER_ITEM * (len(instance.labels) + len(instance.edges))
    reserve = 2 * one_pass + min(seconds * _RESERVED_SHARE, _MOST_RESERVED_SECONDS)
    deadline = began + seconds - reserve
    if answer.cost == answer.lower_bound or deadline <= began:
        return answer
    with deferred_interrupts() as interrupted:
        with closing(BoundWorker()) as worker:
            last_start = deadline - 2 * one_pass
            parts = parts_of(
                instance, record.inequalities, lambda: interrupted() or monotonic() > last_start
            )
            if parts is None:
                return answer
            search = Search(instance, parts, answer, record)
            worker.begin(parts, search.costs, deadline - one_pass - monotonic())
            _search(search, worker, began, seconds, deadline, most_bytes, interrupted, progress)
        return search.finish()


def _search(
    search: Search,
    worker: BoundWorker,
    began: float,
    seconds: float,
    deadline: float,
    most_bytes: float,
    interrupted: Callable[[], bool],
    progress: Progress,
) -> None:
    """Alternate between a turn of annealing and taking in the worker's updates."""
    proof_bytes, seconds_to_write, next_answer = 0, 0.0, monotonic()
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
        if now > next_answer:
            search.record_answer()
            seconds_to_write = _SECONDS_PER_DUAL_VALUE * search.proof_size()
            interval = min((now - began) / 2, seconds / _ANSWERS_PER_RUN)
            next_answer = now + max(interval, (monotonic() - now) / _MOST_WRITING_SHARE)


def _show_progress(search: Search, spent: float, seconds: float, progress: Progress) -> None:
    gap = decimal(100 * (search.cost - search.bound) / search.cost, 1)
    text = f"Improving: cost {brief(search.cost)}, bound {brief(search.bound)}, gap {gap}%"
    if seconds == inf:
        progress(text, 0, 0)
    else:
        progress(text, int(100 * spent), int(100 * seconds))
