"""Inner loops that run as plain Python at first, and are compiled by numba once that pays.

Loading numba takes over half a second, which is longer than most graphs take to solve. So the loops
share a budget of time as plain Python, and each is compiled at its first call after that is spent.
A loop computes the same either way, so the moment of the switch has no effect on a trace.

A loop and its helpers may use only what numba can compile: here numbers, arrays, `bytearray`s and
named tuples of these. They may allocate nothing: counting references to arrays would take half of
their time, so numba's runtime is switched off. Compiled code does not check its indices.
"""

from collections.abc import Callable
from contextlib import suppress
from time import perf_counter
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])

_UNREGISTERED_HELPERS: list[Callable[..., Any]] = []
"""The functions marked with `jit_helper` that numba has not been told of yet."""
_DISPATCHERS: list[object] = []
"""numba's dispatchers, which are kept alive here because they own the machine code."""


def jit_helper(function: F) -> F:
    """Mark a function that a `JitLoop` calls, so that it is compiled with the loop.

    It must be in the same file as the loop, since numba renews its cache of a loop only when that
    file changes.
    """
    _UNREGISTERED_HELPERS.append(function)
    return function


class JitLoop(Generic[P, R]):
    """A decorator for an inner loop. The arguments must have the same types in every call."""

    python_seconds_left: ClassVar[float] = 0.4
    """The time that all loops together may still take as plain Python."""

    def __init__(self, function: Callable[P, R]) -> None:
        self._plain = function
        self._compiled: Callable[P, R] | None = None

    @property
    def is_compiled(self) -> bool:
        """Whether calls run as machine code, so that one may be given a hundred times the work."""
        return self._compiled not in (None, self._plain)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if JitLoop.python_seconds_left > 0:
            start = perf_counter()
            result = self._plain(*args, **kwargs)
            JitLoop.python_seconds_left -= perf_counter() - start
            return result
        if self._compiled is None:
            self._compiled = _compile(self._plain, args)
        return self._compiled(*args, **kwargs)


def _compile(function: F, example_args: tuple[object, ...]) -> F:
    """Return the function compiled for arguments of these types.

    If numba's cache cannot be used, the function is compiled without it. If numba does not work at
    all, the function is returned as it is.
    """
    for cache in (True, False):
        with suppress(Exception):
            import numba.extending

            while _UNREGISTERED_HELPERS:
                numba.extending.register_jitable(_nrt=False)(_UNREGISTERED_HELPERS.pop())
            dispatcher = numba.njit(cache=cache, _nrt=False)(function)
            _DISPATCHERS.append(dispatcher)
            # Calling the machine code directly saves the dispatcher's look at the types.
            compiled: F = dispatcher.compile(tuple(map(numba.typeof, example_args)))
            return compiled
    return function
