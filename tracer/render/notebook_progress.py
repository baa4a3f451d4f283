"""A line of progress below the running cell of a Jupyter notebook.

It is an ordinary output that is updated in place, so it needs no widget extension. IPython is not
a dependency: it is used only if the program is already running in its kernel.
"""

import sys
from html import escape
from importlib import import_module
from time import monotonic
from typing import Any

_DELAY_SECONDS = 0.5
"""Work that ends sooner leaves no output."""
_REDRAW_SECONDS = 0.25


def _in_a_kernel() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class NotebookProgress:
    """A progress callback, which does nothing outside a notebook or unless it is `wanted`.

    Use it in a `with` block. When that ends, `outcome` replaces the progress, if any was shown.
    """

    def __init__(self, *, wanted: bool) -> None:
        self.outcome = "Finished."
        self._active = wanted and _in_a_kernel()
        self._began = monotonic()
        self._due = self._began + _DELAY_SECONDS
        self._handle: Any = None

    def __call__(self, stage: str, done: int, total: int) -> None:
        if not self._active or (now := monotonic()) < self._due:
            return
        self._due = now + _REDRAW_SECONDS
        text = f"{stage} ({int(now - self._began):,} s)"
        if stage.startswith("Improving"):
            text += ". Interrupt the kernel to stop with the best so far."
        # Without a value, the bar shows only that work is going on.
        amount = f' value="{done}" max="{total}"' if total else ""
        self._show(text, f"<progress{amount}></progress> ")

    def __enter__(self) -> "NotebookProgress":
        return self

    def __exit__(self, failure: object, *_: object) -> None:
        if self._handle is not None:
            self._show("Stopped without a result." if failure else self.outcome)

    def _show(self, text: str, bar: str = "") -> None:
        bundle = {"text/plain": text, "text/html": f"<div>{bar}{escape(text)}</div>"}
        if self._handle is None:
            display = import_module("IPython.display").display
            self._handle = display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)
