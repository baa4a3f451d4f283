"""Keeps what is needed to give the trace of a run later, in far less memory than the trace takes.

The paper's run is deterministic, so only its input is kept, and it is run again when the trace is
asked for. That costs a plain `solve` almost nothing. An improvement goes by the clock and cannot be
repeated, so a run that has one keeps its whole trace, compressed.
"""

import gzip
import io
from array import array
from itertools import chain

from attrs import frozen

from core.events import Algorithm, Exact, Shaving
from core.problem import Answer, Instance

_GZIP_LEVEL = 1
"""The fastest level already makes a trace about five times smaller."""


class CompressedTrace:
    """A sink that keeps a trace in memory, as gzip."""

    def __init__(self) -> None:
        self._buffer = io.BytesIO()
        self._zipped = gzip.GzipFile("", "wb", _GZIP_LEVEL, self._buffer, mtime=0)

    def write(self, data: bytes) -> None:
        self._zipped.write(data)

    def flush(self) -> None:
        """Do nothing, since nobody reads the trace before it is finished."""

    def finish(self) -> bytes:
        """End the trace, and return it."""
        self._zipped.close()
        return self._buffer.getvalue()


@frozen(repr=False)
class RepeatableRun:
    """The input, the options and the answer of a run. Pickles name this class and its fields."""

    labels: tuple[str, ...]
    costs: str
    """The exact costs with spaces between them, which take far less room than objects."""
    ends: "array[int]"
    """The two ends of the first edge, then those of the second, and so on."""
    algorithm: Algorithm
    shaving: Shaving | None
    answer: Answer
    compressed_trace: bytes | None
    """The trace, if the run cannot be repeated."""

    @classmethod
    def of(
        cls,
        instance: Instance,
        algorithm: Algorithm,
        shaving: Shaving | None,
        answer: Answer,
        trace: CompressedTrace | None,
    ) -> "RepeatableRun":
        """Pack a finished run. It needs its `trace` if it had an improvement."""
        costs = " ".join(map(str, instance.costs))
        ends = array("I", chain.from_iterable(instance.edges))
        data = None if trace is None else trace.finish()
        return cls(tuple(instance.labels), costs, ends, algorithm, shaving, answer, data)

    @property
    def size(self) -> int:
        """The number of vertices and edges together."""
        return len(self.labels) + len(self.ends) // 2

    def instance(self) -> Instance:
        """Return the graph that was solved."""
        edges = list(zip(self.ends[::2], self.ends[1::2], strict=True))
        return Instance(self.labels, list(map(Exact, self.costs.split())), edges)

    def trace(self) -> bytes:
        """Return the trace as gzip. Raise ValueError if repeating the run gives another answer."""
        from tracer.run.recording import record

        if self.compressed_trace is not None:
            return self.compressed_trace
        trace = CompressedTrace()
        if record(self.instance(), None, self.algorithm, self.shaving, copy=trace) != self.answer:
            raise ValueError(
                "this solution comes from another release, whose run this one cannot repeat: "
                "solve the graph again"
            )
        return trace.finish()
