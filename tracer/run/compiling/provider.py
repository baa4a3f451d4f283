"""Gives a loop its machine code from the cache, or sees to it that the code will get there."""

import os
import sys

from core.jit import FORESEEN, Function
from tracer.run.compiling import background, machine_code
from tracer.run.compiling.cache import Folder, Request, folders

_LOADING_SECONDS = 0.7
"""About the time that it takes to load numba, which cannot be broken off."""
_MOST_ATTEMPTS = 2
"""How often a loop's request is written, and how often it starts a compiler, before it gives up."""


class CompilerError(Exception):
    """A loop has to stay plain Python."""


class _Order:
    """A request of this process, from its first look into the cache until the code is there."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._folder: Folder | None = None
        self._writes = self._starts = 0
        self._code = next(filter(None, (each.code(request) for each in folders(request))), None)

    def code(self) -> bytes | None:
        """Return the compiled loop. If it is not ready, make sure that a compiler is at work."""
        if self._code is None:
            self._follow_up(self._folder or self._place())
        return self._code

    def _place(self) -> Folder:
        """Leave the request in the first folder that takes it."""
        problem = ""
        for folder in folders(self._request):
            try:
                folder.prepare()
                self._add_foreseen(folder)
                folder.add(self._request)
            except OSError as error:
                problem = problem or str(error)
            else:
                self._folder, self._writes = folder, 1
                return folder
        raise CompilerError(f"no cache folder can be written ({problem}). Set NUMBA_CACHE_DIR")

    def _add_foreseen(self, folder: Folder) -> None:
        for function, args in FORESEEN.items():
            other = Request.of(function, args)
            if other.package == self._request.package and folder.code(other) is None:
                folder.add(other, urgent=False)

    def _follow_up(self, folder: Folder) -> None:
        request = self._request
        # The compiler removes a request only after it has written the code or the error.
        if not folder.renew(request):
            self._code = folder.code(request)
            if self._code is not None:
                return
            if (error := folder.error(request)) or self._writes == _MOST_ATTEMPTS:
                raise CompilerError(error or f"the compiler left no code in {folder.path}")
            self._writes += 1
            folder.prepare()
            folder.add(request)
        with folder.lock() as lock:
            if lock is None or not folder.renew(request):
                return
            if self._starts == _MOST_ATTEMPTS:
                raise CompilerError(f"the compiler ended early. {folder.log} has its output")
            self._starts += 1
            background.start(folder, lock)


_orders: dict[Function, _Order] = {}


def machine_code_of(
    function: Function, args: tuple[object, ...], seconds_left: float
) -> Function | None:
    """Return the loop's machine code, None if it is not ready, or the loop if numba is turned off.

    Raise CompilerError if it cannot be had.
    """
    if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0"):
        return function
    try:
        if function not in _orders:
            _orders[function] = _Order(Request.of(function, args))
        code = _orders[function].code()
        if code is None or (seconds_left < _LOADING_SECONDS and "numba" not in sys.modules):
            return None
        return machine_code.load(code, args)
    except CompilerError:
        raise
    except Exception as error:  # A broken numba can raise anything, and the run can do without it.
        raise CompilerError(machine_code.describe(error)) from error
