"""Compiles the solver's inner loops (see `core.jit`) beside the run, which never waits for that.

A run leaves a request in a cache folder, and goes on in plain Python. One background process for
each folder compiles what is requested, and ends when nothing is left, even if the run ended first.
There is a folder for each package that has loops.

- provider.py: what a run does when a loop asks for its machine code (read this first)
- background.py: the process that compiles
- cache.py: the folder through which the two talk
- machine_code.py: all use of numba
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from time import monotonic
from warnings import warn

from core.jit import COMPILER, Function

_failures: list[str] = []


def warn_once(reason: str) -> None:
    """Warn that a loop stays plain Python, unless this process has done so before."""
    _failures.append(reason)
    if len(_failures) == 1:
        text = f"an inner loop cannot be compiled, so large graphs take longer: {reason}"
        warn(text, RuntimeWarning, stacklevel=1)


@contextmanager
def compiling(seconds: float = inf, report: Callable[[str], None] = warn_once) -> Iterator[None]:
    """Let the loops in this block be compiled, without making it overrun a limit of `seconds`.

    `report` is given the reason for each loop that has to stay plain.
    """
    deadline = monotonic() + seconds

    def compiler(function: Function, args: tuple[object, ...]) -> Function | None:
        from tracer.run.compiling import provider  # A small graph never gets here.

        try:
            return provider.machine_code_of(function, args, deadline - monotonic())
        except provider.CompilerError as error:
            report(str(error))
            return function

    token = COMPILER.set(compiler)
    try:
        yield
    finally:
        COMPILER.reset(token)
