"""Inner loops that run as plain Python at first, and change over to machine code once that pays.

Loading numba takes about half a second, which is longer than most graphs take to solve. So the
loops share a budget of time as plain Python. After that, each asks the `COMPILER` for its machine
code, and goes on as plain Python until that is ready. A loop computes the same either way, so the
moment of the change has no effect on the trace of the paper's run.

A loop and its helpers may use only what numba can compile: here numbers, arrays, `bytearray`s and
named tuples of these. They may allocate nothing: counting references to arrays would take half of
their time, so numba's runtime is switched off. Compiled code does not check its indices.
"""

from collections.abc import Callable
from contextvars import ContextVar
from time import perf_counter
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])

Function = Callable[..., Any]
Compiler = Callable[[Function, tuple[object, ...]], Function | None]
"""Given a loop's function and arguments, returns its machine code, or None if that is not ready.
It returns the function itself if there will never be any."""

COMPILER: ContextVar[Compiler | None] = ContextVar("compiler", default=None)
"""Compiling needs files and a process, so the caller provides it. Without it, loops stay plain."""
HELPERS: list[Function] = []
"""The functions marked with `jit_helper`."""
FORESEEN: dict[Function, tuple[object, ...]] = {}
"""The loops on which `foresee` was called, with those arguments."""

_SECONDS_BETWEEN_REQUESTS = 0.02
"""A loop asks again after it has itself run for this long, so the costliest asks most often."""


def jit_helper(function: F) -> F:
    """Mark a function that a `JitLoop` calls, so that it is compiled with the loop.

    It must be in the same file as the loop, and so must the constants that either reads, since a
    loop is compiled again only when that file or the types of its arguments change.
    """
    HELPERS.append(function)
    return function


class JitLoop(Generic[P, R]):
    """A decorator for an inner loop. The arguments must have the same types in every call."""

    python_seconds_left: ClassVar[float] = 0.4
    """The time that all loops together may still take before they ask for machine code."""

    def __init__(self, function: Callable[P, R]) -> None:
        self.plain = function
        self._final: Callable[P, R] | None = None
        """The compiler's answer, once there is one."""
        self._seconds_until_request = 0.0

    @property
    def is_compiled(self) -> bool:
        """Whether calls run as machine code, so that one may be given a hundred times the work."""
        return self._final not in (None, self.plain)

    def foresee(self, *args: P.args, **kwargs: P.kwargs) -> None:
        """Have the loop compiled for arguments of these types along with the others of its package.

        This is for a loop that a run first calls late, so that its machine code is ready by then.
        """
        FORESEEN[self.plain] = args

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if self._final is None and JitLoop.python_seconds_left <= 0:
            self._request(args)
        if self._final is not None:
            return self._final(*args, **kwargs)
        start = perf_counter()
        result = self.plain(*args, **kwargs)
        seconds = perf_counter() - start
        JitLoop.python_seconds_left -= seconds
        self._seconds_until_request -= seconds
        return result

    def _request(self, args: tuple[object, ...]) -> None:
        if self._seconds_until_request <= 0 and (compiler := COMPILER.get()) is not None:
            self._seconds_until_request = _SECONDS_BETWEEN_REQUESTS
            self._final = compiler(self.plain, args)
