"""When a loop asks for its machine code, and what it does with the answer."""

from contextvars import copy_context
from itertools import count

from core import jit
from core.jit import COMPILER, JitLoop


def results_with(monkeypatch, answers, calls):
    """Call a loop, for a second each time. Return its results, and whether it ends compiled."""
    monkeypatch.setattr(jit, "perf_counter", count().__next__)
    monkeypatch.setattr(JitLoop, "python_seconds_left", 2)
    loop, context = JitLoop(str.lower), copy_context()
    context.run(COMPILER.set, lambda *_: answers.pop(0))
    return "".join(context.run(loop, "x") for _ in range(calls)), loop.is_compiled


def test_a_loop_works_on_as_plain_python_until_its_machine_code_is_ready(monkeypatch):
    assert results_with(monkeypatch, [None, None, str.upper], 7) == ("xxxxXXX", True)


def test_a_loop_that_cannot_be_compiled_asks_no_more(monkeypatch):
    assert results_with(monkeypatch, [str.lower], 5) == ("xxxxx", False)
