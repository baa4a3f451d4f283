"""The improvement of a finished run, within a time."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from time import monotonic

from core.events import Exact
from core.improve.annealing import cheaper_answers
from core.improve.certificate import Certificate
from core.improve.own_rows import Logged
from core.problem import Answer, Instance
from core.recorder import Recorder

Bounder = Callable[
    [Instance, Sequence[Logged], float], AbstractContextManager[Callable[[], Certificate | None]]
]
"""Runs `cutting.certificates` elsewhere for some seconds, and tells its latest when asked."""

_SECONDS_A_PASS = 1e-6
"""For each vertex and edge: about the longest step that cannot be broken off."""


def improve(
    instance: Instance,
    answer: Answer,
    record: Recorder,
    seconds: float,
    bounder: Bounder,
    interrupted: Callable[[], bool],
    progress: Callable[[str, int, int], object],
) -> Answer:
    """Stops early if the bound meets the cost."""
    began = monotonic()
    reserve = _SECONDS_A_PASS * (len(instance.labels) + len(instance.edges)) + min(seconds / 50, 1)
    deadline = began + seconds - reserve
    chosen, cost, bound = answer.hitting_set, answer.cost, answer.lower_bound
    if cost == bound or deadline <= began:
        return answer
    with bounder(instance, record.log, deadline - began - reserve) as latest:

        def stop() -> bool:
            now, proof = monotonic(), latest()
            progress("Improving", int(100 * (now - began)), int(100 * seconds))
            return (
                now >= deadline
                or interrupted()
                or (proof is not None and proof.lower_bound >= cost)
            )

        for candidate in cheaper_answers(instance, chosen, deadline, stop):
            if (exact := sum((instance.costs[v] for v in candidate), Exact(0))) < cost:
                chosen, cost = tuple(sorted(candidate)), exact
                record.better_answer(chosen, cost)
        certificate = latest()
    if certificate is not None:
        record.better_bound(certificate)
        bound = certificate.lower_bound
    return Answer(chosen, cost, bound)
