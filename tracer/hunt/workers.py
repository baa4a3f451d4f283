"""Runs a hunt's tasks: in this process, in a pool of local processes, or on a Dask cluster."""

import multiprocessing
import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from threading import Thread

from tracer.hunt.results import HuntResults
from tracer.hunt.search import HuntTask, Mapper
from tracer.system.signals import ignore_termination_signals, signals_blocked

_CONNECT_SECONDS = 10
"""How long to wait for a Dask scheduler."""
_FIRST_WORKER_SECONDS = 60
"""How long to wait for that scheduler to have a worker."""
_MAX_JOBS_ON_WINDOWS = 61
"""The limit of `ProcessPoolExecutor` there."""


class WorkersError(Exception):
    """The workers cannot be started or reached, or one of them has failed."""


@contextmanager
def local_workers(jobs: int) -> Iterator[Mapper]:
    """Yield a mapper that uses `jobs` processes. A single job runs in this process."""
    if jobs == 1:
        yield map
        return
    if os.name == "nt":
        jobs = min(jobs, _MAX_JOBS_ON_WINDOWS)
    pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _initialise_worker)

    def mapper(
        work: Callable[[HuntTask], HuntResults], tasks: list[HuntTask]
    ) -> Iterator[HuntResults]:
        # The pool starts its processes when it is given tasks.
        with signals_blocked():
            return pool.map(work, tasks)

    try:
        yield mapper
    except BrokenExecutor:
        raise WorkersError("a worker process died, perhaps because memory ran out") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _initialise_worker() -> None:
    """Make this worker ignore Ctrl-C, and exit as soon as its parent does."""

    def exit_with_parent() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    ignore_termination_signals()
    Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def dask_workers(address: str) -> Iterator[Mapper]:
    """Yield a mapper that uses the Dask scheduler at `address`."""
    try:
        from distributed import Client
    except ImportError:
        raise WorkersError(
            "--scheduler needs Dask: install this project with the extra [cluster]"
        ) from None
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise WorkersError(f"cannot reach a Dask scheduler at {address}: {error}") from None

    def mapper(
        work: Callable[[HuntTask], HuntResults], tasks: list[HuntTask]
    ) -> Iterator[HuntResults]:
        # `partial` hides the task from Dask, which would search the tuple and rebuild it.
        futures = [client.submit(partial(work, task), pure=False) for task in tasks]
        for future in futures:
            try:
                yield future.result()
            except Exception as error:
                advice = "each worker needs this release of Diamond Tracer"
                raise WorkersError(f"a task failed on the cluster ({error!r}); {advice}") from None

    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise WorkersError(f"the scheduler at {address} has no workers") from None
        yield mapper
