"""What a shrunk graph must keep."""

import io
import os
import shlex
import signal
import subprocess
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory

from attrs import frozen

from core.events import Algorithm, Event, Exact, Shaving
from core.problem import Instance
from tracer.errors import InputError
from tracer.graphs.write import edge_lines, weight_lines
from tracer.hunt.trial import Case, judged, run_of
from tracer.log.reader import TraceReader


@frozen
class Command:
    """A line for the shell. `{graph}` and `{weights}` stand for the files, or else they follow."""

    line: str
    timeout: float

    def run(self, instance: Instance) -> tuple[int | None, bytes]:
        """Its status, which is None if it ran out of time, and its output."""
        with TemporaryDirectory() as folder:
            graph, weights = Path(folder, "graph.edges"), Path(folder, "graph.weights")
            graph.write_bytes(b"".join(edge_lines(instance)))
            weights.write_bytes(b"".join(weight_lines(instance)))
            line = self.line.replace("{}", "{graph}")
            line += "" if "{graph}" in line or "{weights}" in line else " {graph} {weights}"
            for name, path in (("{graph}", graph), ("{weights}", weights)):
                line = line.replace(name, shlex.quote(str(path)))
            return self._shell(line)

    def _shell(self, line: str) -> tuple[int | None, bytes]:
        quiet = subprocess.DEVNULL
        with subprocess.Popen(
            line,
            shell=True,
            stdin=quiet,
            stdout=subprocess.PIPE,
            stderr=quiet,
            start_new_session=True,
        ) as process:
            try:
                output, _ = process.communicate(timeout=self.timeout)
            except subprocess.TimeoutExpired:
                return None, b""
            finally:
                if process.returncode is None:
                    with suppress(ProcessLookupError):
                        os.killpg(process.pid, signal.SIGKILL)
            return process.returncode, output


@frozen
class Condition:
    """All that is given must hold."""

    algorithm: Algorithm = "nine"
    shaving: Shaving | None = None
    rule: str | None = None
    """`any` stands for every rule."""
    event: str | None = None
    ratio: Exact | None = None
    kind: str | None = None
    solver: Command | None = None
    """Prints a trace, in place of our solver."""
    failing: Command | None = None
    status: int | None = None
    """How `failing` must fail, so that one bug does not shrink into another."""

    def __call__(self, instance: Instance) -> bool:
        if self.failing is not None and self.failing.run(instance)[0] != self.status:
            return False
        if self.rule is None and self.event is None and self.ratio is None:
            return True
        if self.algorithm == "unweighted" and len(set(instance.costs)) > 1:
            return False
        emitted, crash = self._run(instance)
        if self.event is not None and not any(event.type == self.event for event in emitted):
            return False
        if self.rule is None and self.ratio is None:
            return True
        outcome = judged(instance, emitted, crash)
        ratios = [ratio for kind, ratio in outcome.ratios.items() if self.kind in (None, kind)]
        broken = (
            self.rule is None
            or self.rule in outcome.faults
            or (self.rule == "any" and bool(outcome.faults))
        )
        return broken and (self.ratio is None or any(ratio >= self.ratio for ratio in ratios))

    def _run(self, instance: Instance) -> tuple[list[Event], str | None]:
        if self.solver is None:
            return run_of(Case(instance, self.algorithm, self.shaving))
        (status, output), emitted = self.solver.run(instance), []
        try:
            for line in TraceReader(io.BytesIO(output)):
                emitted.append(line.event)
        except InputError as error:
            return emitted, str(error)
        return emitted, None if status == 0 else f"the solver ended with status {status}"
