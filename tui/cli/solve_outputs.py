"""The files that `diamonds solve` writes: the trace, the answer, and the graph that remains.

A search can take hours, so whatever could keep a file from being written is refused before it.
"""

import os
import re
import stat
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import combinations
from typing import TYPE_CHECKING

from tracer.system.files import compressed_as_named
from tracer.system.pipes import Pipe
from tui.cli.output import UsageError, notice, print_error, require_writable, write_output, writing

if TYPE_CHECKING:
    from tracer.graphs.read import Instance
    from tracer.graphs.writers.catalogue import OutputFormat

_TRACE_NAME = re.compile(r".*\.(jsonl|ndjson|trace)(\.gz)?", re.IGNORECASE | re.DOTALL)
"""Whoever gives `-o` such a name knows that it is a trace."""


def add_output_options(parser: ArgumentParser) -> None:
    """Add the three options that name a file to write."""
    parser.add_argument(
        "--save-answer",
        metavar="FILE",
        help="write the vertices to remove, one on each line, as 'diamonds check --answer' reads "
        "them",
    )
    parser.add_argument(
        "--save-remaining",
        metavar="FILE",
        help="write the forest of cacti that remains, in the format of the file's extension, such "
        "as .edges, .csv, .graphml, .gml, .json or .dot",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="TRACE",
        help="record the run as a trace in this file, compressed if the name ends in .gz; - is "
        "standard output",
    )


class Outputs:
    """The files that the arguments name. Creating this raises UsageError if one is unusable."""

    def __init__(self, args: Namespace) -> None:
        self.trace: str | None = args.output
        self.answer: str | None = args.save_answer
        self.remaining: str | None = args.save_remaining
        self._saves_result = self.answer is not None or self.remaining is not None
        self._force: bool = args.force
        flags = {"-o": self.trace, "--save-answer": self.answer, "--save-remaining": self.remaining}
        named = {flag: path for flag, path in flags.items() if path is not None}
        for (flag, path), (other_flag, other) in combinations(named.items(), 2):
            if _are_one_file(path, other):
                name = "standard output" if path == "-" else path
                raise UsageError(f"{flag} and {other_flag} both write to {name}: choose two files")
        for path in named.values():
            require_writable(path, force=args.force, inputs=(args.graph, args.weights))
        if self.answer is not None and self.answer.lower().endswith((".bz2", ".xz")):
            raise UsageError(f"cannot write {self.answer}: an answer can be compressed only as .gz")
        self.takes_stdout = "-" in named.values()
        self._format = None if self.remaining is None else _format_of(self.remaining)

    def prepare_for(self, instance: "Instance") -> None:
        """Raise UsageError if the format cannot hold this graph. Note a misleading trace name."""
        if self._format is not None:
            try:
                self._format.require_room_for(instance)
            except ValueError as error:
                raise UsageError(f"cannot write {self.remaining}: {error}") from None
        trace = self.trace
        if trace is None or trace == "-" or _TRACE_NAME.fullmatch(trace):
            return
        if not self._saves_result and (os.path.isfile(trace) or not os.path.exists(trace)):
            notice(
                f"{trace} gets the trace of the run, not the answer. --save-answer FILE writes "
                "the vertices to remove, and --save-remaining FILE the graph without them"
            )

    @contextmanager
    def opened_pipe(self) -> Iterator[Pipe | None]:
        """Yield the pipe that the trace goes to, or None if it goes to a file or nowhere.

        If there are files to save, the run outlives the pipe's reader, so that they are not lost.
        """
        trace = self.trace
        if trace == "-":
            yield Pipe(sys.stdout.buffer, discard=self._saves_result)
        elif trace is not None and _is_pipe(trace) and not trace.endswith(".gz"):
            with open(trace, "wb") as stream:
                yield Pipe(stream, discard=self._saves_result)
        else:
            yield None

    def save(self, instance: "Instance", hitting_set: tuple[int, ...]) -> dict[str, str | None]:
        """Write the files that were asked for. Return the path of each, or None where that failed.

        A failure, such as a full disk, is only reported, so that the answer is still printed.
        """
        saved: dict[str, str | None] = {}
        for name, path, save in (
            ("answer", self.answer, self._save_answer),
            ("remaining", self.remaining, self._save_remaining),
        ):
            if path is not None:
                try:
                    save(path, instance, hitting_set)
                    saved[name] = path
                except UsageError as error:
                    print_error(str(error))
                    saved[name] = None
        return saved

    def _save_answer(self, path: str, instance: "Instance", hitting_set: tuple[int, ...]) -> None:
        from tracer.graphs.writers.answer import answer_lines

        lines = answer_lines((instance.labels[v] for v in hitting_set), set(instance.labels))
        self._write(path, "".join([f"{line}\n" for line in lines]).encode())

    def _save_remaining(
        self, path: str, instance: "Instance", hitting_set: tuple[int, ...]
    ) -> None:
        from tracer.graphs.source.containers import extension_of
        from tracer.graphs.write import without

        remainder = without(instance, hitting_set)
        with writing(path):
            data, notices = _format_of(path).write(remainder, extension_of(path))
        self._write(path, data)
        for text in notices:
            notice(f"{path}: {text}")

    def _write(self, path: str, data: bytes) -> None:
        write_output({path: [compressed_as_named(path, data)]}, force=self._force)


def _format_of(path: str) -> "OutputFormat":
    from tracer.graphs.source.containers import extension_of
    from tracer.graphs.writers.catalogue import output_format

    try:
        return output_format(".edges" if path == "-" else extension_of(path))
    except ValueError as error:
        raise UsageError(f"cannot write {path}: {error}") from None


def _are_one_file(path: str, other: str) -> bool:
    if "-" in (path, other):
        return path == other
    if os.path.exists(path) and os.path.exists(other):
        # A device such as /dev/null can take any number of outputs.
        return os.path.isfile(path) and os.path.samefile(path, other)
    return os.path.normcase(os.path.realpath(path)) == os.path.normcase(os.path.realpath(other))


def _is_pipe(path: str) -> bool:
    return os.path.exists(path) and stat.S_ISFIFO(os.stat(path).st_mode)
