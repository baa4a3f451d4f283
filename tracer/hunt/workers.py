"""Where a hunt's tasks run: in this process, in local ones, or on Dask."""

import multiprocessing
import os
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from threading import Thread

from tracer.hunt.search import Findings, Mapper, Task
from tracer.system.signals import ignore_termination_signals, signals_blocked

_CONNECT_SECONDS = 10
_MOST_ON_WINDOWS = 61


class WorkersError(Exception):
    """The workers cannot be had, or have gone."""


@contextmanager
def local(jobs: int) -> Iterator[Mapper]:
    if jobs == 1:
        yield map
        return
    context = multiprocessing.get_context("spawn")
    pool = ProcessPoolExecutor(
        min(jobs, _MOST_ON_WINDOWS) if os.name == "nt" else jobs, context, _begin
    )

    def mapper(work: Callable[[Task], Findings], tasks: list[Task]) -> Iterator[Findings]:
        with signals_blocked():
            return pool.map(work, tasks)

    try:
        yield mapper
    except BrokenExecutor:
        raise WorkersError("a worker process died, perhaps for want of memory") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _begin() -> None:
    """In a worker, which must not outlive the hunt."""

    def watch() -> None:
        if (parent := multiprocessing.parent_process()) is not None:
            parent.join()
            os._exit(1)

    ignore_termination_signals()
    Thread(target=watch, daemon=True).start()


@contextmanager
def on_dask(address: str) -> Iterator[Mapper]:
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

    def mapper(work: Callable[[Task], Findings], tasks: list[Task]) -> Iterator[Findings]:
        # Dask would look for futures inside a tuple, and rebuild it.
        futures = [client.submit(partial(work, task), pure=False) for task in tasks]
        for future in futures:
            try:
                yield future.result()
            except Exception as error:
                advice = "each worker needs this release of Diamond Tracer"
                raise WorkersError(f"a task failed on the cluster ({error!r}); {advice}") from None

    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        except TimeoutError:
            raise WorkersError(f"the scheduler at {address} has no workers") from None
        yield mapper
