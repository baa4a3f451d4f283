"""Inner loops that run as plain Python at first, and compiled by numba once that pays.

Loading numba takes over half a second, longer than most graphs take. A loop does the same
either way, so when it changes over has no effect on a trace.
"""

from collections.abc import Callable
from contextlib import suppress
from time import perf_counter
from typing import Any, ClassVar, Generic, ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")
F = TypeVar("F", bound=Callable[..., Any])

_UNREGISTERED: list[Callable[..., Any]] = []
_DISPATCHERS: list[object] = []
"""They own the machine code, which is called directly, as the types never vary."""


def called_by_loops(function: F) -> F:
    """It must be in their file, since numba compiles a loop again only if that file changes."""
    _UNREGISTERED.append(function)
    return function


class Loop(Generic[P, R]):
    patience: ClassVar[float] = 0.4
    """The seconds that all loops together may still take as plain Python."""

    def __init__(self, function: Callable[P, R]) -> None:
        self._plain = function
        self._fast: Callable[P, R] | None = None

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> R:
        if Loop.patience > 0:
            start = perf_counter()
            result = self._plain(*args, **kwargs)
            Loop.patience -= perf_counter() - start
            return result
        if self._fast is None:
            self._fast = _compiled(self._plain, args)
        return self._fast(*args, **kwargs)


def _compiled(function: F, example: tuple[object, ...]) -> F:
    """Without a place for numba's cache it compiles anew, and without numba it stays plain."""
    for cache in (True, False):
        with suppress(Exception):
            import numba.extending

            while _UNREGISTERED:
                numba.extending.register_jitable(_UNREGISTERED.pop())
            _DISPATCHERS.append(dispatcher := numba.njit(cache=cache)(function))
            fast: F = dispatcher.compile(tuple(map(numba.typeof, example)))
            return fast
    return function
