"""Turns a loop into machine code with numba, and loads that code in another process.

The code is stored as numba's own cache stores it, by `_reduce` and `_rebuild`. These are not
public: with a release of numba that lacks them, the loops stay plain and the run warns. None of
numba's settings is changed.
"""

import os
import pickle
import sys
from array import array
from functools import cache
from importlib.metadata import version
from typing import Any

from core.jit import HELPERS, Function

_SETTINGS = "CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK"
"""The environment variables, after `NUMBA_`, that change the machine code."""
_OPTIONS = {"_nrt": False, "no_cfunc_wrapper": True}

_loaded: list[object] = []
"""numba's results, which are kept alive here because they own the machine code."""


@cache
def target() -> tuple[object, ...]:
    """Return what machine code depends on besides its source, without loading numba."""
    from llvmlite import __version__, binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every platform.
        features = ""
    settings = [os.environ.get(f"NUMBA_{name}") for name in _SETTINGS]
    processor = binding.get_process_triple(), binding.get_host_cpu_name(), features
    return version("numba"), __version__, processor, settings


def sample_of(value: Any) -> object:
    """Return an empty or zero value to which numba gives the same type."""
    if hasattr(value, "_fields"):
        return type(value)._make(map(sample_of, value))
    if isinstance(value, array):
        return array(value.typecode)
    if getattr(value, "ndim", 0):
        return sys.modules["numpy"].empty((0,) * value.ndim, value.dtype)
    return type(value)()


def build(function: Function, samples: tuple[object, ...]) -> bytes:
    """Compile a loop for arguments of these types, which takes seconds.

    This spoils the helpers for plain Python, so only the compiler's process may call it.
    """
    import numba
    from numba.core.serialize import dumps

    while HELPERS:
        _replace_by_compiled(HELPERS.pop())
    dispatcher = numba.njit(**_OPTIONS)(function)
    types = tuple(map(numba.typeof, samples))
    dispatcher.compile(types)
    return bytes(dumps(dispatcher.overloads[types]._reduce()))


def _replace_by_compiled(helper: Function) -> None:
    """Put a version of the helper into its module that numba compiles when a loop calls it.

    It takes every integer as 64 bits. Left to itself, numba compiles a helper again for each mix of
    widths and constants that it is called with.
    """
    import numba
    from numba.core.types import Integer, int64
    from numba.core.types.misc import unliteral

    dispatcher = numba.njit(no_cpython_wrapper=True, **_OPTIONS)(helper)
    template_for = dispatcher.get_call_template

    def widened(kind: object) -> object:
        return int64 if isinstance(kind, Integer) else unliteral(kind)

    dispatcher.get_call_template = lambda args, kws: template_for(tuple(map(widened, args)), kws)
    helper.__globals__[helper.__name__] = dispatcher


def load(code: bytes, args: tuple[object, ...]) -> Function:
    """Return the function that `build` compiled. It must suit these arguments."""
    import numba
    from numba.core.compiler import CompileResult
    from numba.core.compiler_lock import global_compiler_lock
    from numba.core.registry import cpu_target

    with global_compiler_lock:
        cpu_target.target_context.refresh()
        result = CompileResult._rebuild(cpu_target.target_context, *pickle.loads(code))
    _loaded.append(result)
    # The machine code is called directly, which is faster, and never looks at the types again.
    if result.signature.args != tuple(map(numba.typeof, args)):
        raise TypeError(f"{result.fndesc.qualname} was compiled for other types of arguments")
    function: Function = result.entry_point
    return function


def describe(error: Exception) -> str:
    """Return an error in one line. Those of numba can fill pages."""
    lines = str(error).strip().splitlines()
    return " ".join([f"{type(error).__name__}:", *lines[:2]])
