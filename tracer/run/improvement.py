"""The improvement of a finished run: local search here, and bounds in a second process."""

import warnings
from contextlib import closing
from time import monotonic

from core.improve.branch_and_cut.updates import bytes_of
from core.improve.parts import parts_of
from core.improve.search import Search
from core.primal_dual.recorder import Recorder
from core.primal_dual.solver import Progress
from core.problem import Answer, Instance
from tracer.log.numbers import brief, decimal
from tracer.run.bound_worker import Prover
from tracer.system.signals import interruptions

_SECONDS_A_PASS = 2e-6
"""For each vertex and edge: about the longest step that cannot be broken off."""
_SECONDS_A_PRICE = 8e-6
"""To write it."""


def improve(
    instance: Instance,
    answer: Answer,
    record: Recorder,
    seconds: float,
    most_bytes: float,
    progress: Progress,
) -> Answer:
    """Until the bound meets the cost, the time is up, the proof is too large, or Ctrl-C."""
    began = monotonic()
    a_pass = _SECONDS_A_PASS * (len(instance.labels) + len(instance.edges))
    deadline = began + seconds - 2 * a_pass - min(seconds / 50, 1)
    if answer.cost == answer.lower_bound or deadline <= began:
        return answer
    with interruptions() as interrupted:
        with closing(Prover()) as prover:
            parts = parts_of(
                instance, record.log, lambda: interrupted() or monotonic() > deadline - 2 * a_pass
            )
            if parts is None:
                return answer
            search = Search(instance, parts, answer, record)
            prover.begin(parts, search.costs, deadline - a_pass - monotonic())
            held, to_write, due = 0, 0.0, monotonic()
            while search.bound < search.cost and not interrupted():
                if (now := monotonic()) > deadline - to_write:
                    break
                progress(_standing(search), *_share(now - began, seconds))
                ended, number = prover.ended, search.anneal(deadline - to_write)
                if number is not None:
                    prover.lower_cost(number, search.costs[number])
                for each, news in prover.news(0.02 if number is None else 0):
                    search.take(each, news)
                    held += bytes_of(news)
                if held > most_bytes:
                    text = f"the search ends, since its proof has filled {most_bytes / 2**30:g} GiB"
                    warnings.warn(text, RuntimeWarning, stacklevel=1)
                    break
                if ended and (number is None or seconds == float("inf")):
                    break
                if now > due:
                    search.record_answer()
                    to_write = _SECONDS_A_PRICE * search.proof_size()
                    due = now + max(min(now - began, seconds / 10) / 2, 20 * (monotonic() - now))
        return search.finish()


def _standing(search: Search) -> str:
    gap = decimal(100 * (search.cost - search.bound) / search.cost, 1)
    return f"Improving: cost {brief(search.cost)}, bound {brief(search.bound)}, gap {gap}%"


def _share(spent: float, seconds: float) -> tuple[int, int]:
    return (0, 0) if seconds == float("inf") else (int(100 * spent), int(100 * seconds))
