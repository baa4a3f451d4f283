"""How commands report: exit statuses, messages, JSON, tables and output files.

Results go to standard output. Notices and errors go to standard error.
"""

import errno
import os
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from enum import IntEnum
from typing import TextIO

import orjson

from tracer.log.text import printable
from tracer.system.files import write_files

_STYLES = {"bold": "1", "dim": "2", "red": "1;31", "green": "32", "yellow": "33"}
"""The ANSI codes of the styles that `paint` knows."""
_FIELD_NAME_WIDTH = 12


class Status(IntEnum):
    """The exit status of a command."""

    OK = 0
    VIOLATED = 1
    """A rule is violated, or two traces differ."""
    UNUSABLE = 2
    """The usage is wrong, or a file cannot be read or written."""
    UNFINISHED = 3
    """Nothing is violated, but a trace is unfinished or an inequality cannot be decided."""
    INTERRUPTED = 130


def worst(statuses: Iterable[Status]) -> Status:
    """Return the most serious status, which is the lowest one other than OK."""
    return min((status for status in statuses if status), default=Status.OK)


class UsageError(Exception):
    """The command cannot do what its arguments ask. The exit status is 2."""


def has_terminal() -> bool:
    """Return whether the replay app can run. Textual draws on standard error."""
    return sys.stdout.isatty() and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, style: str, stream: TextIO | None = None) -> str:
    """Return the text in a style if the stream, by default standard output, can show colours."""
    # The old Windows console prints escape sequences literally.
    capable = os.name != "nt" or "WT_SESSION" in os.environ or "TERM" in os.environ
    coloured = capable and (stream or sys.stdout).isatty() and not os.environ.get("NO_COLOR")
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if coloured else text


def notice(text: str) -> None:
    """Print a note on standard error."""
    _print_message("note:", "yellow", text)


def print_error(text: str, details: Iterable[str] = ()) -> None:
    """Print an error message on standard error, with a further line for each detail."""
    _print_message("error:", "red", text)
    with suppress(OSError):
        sys.stderr.writelines(f"{printable(line)}\n" for line in details)


def _print_message(kind: str, style: str, text: str) -> None:
    # If standard error is closed, the command must still finish and give its status.
    with suppress(OSError):
        print(f"{paint(kind, style, sys.stderr)} {printable(text)}", file=sys.stderr)


def print_json(value: object, stream: TextIO | None = None) -> None:
    """Print a value as one line of JSON in UTF-8, whatever the stream's encoding."""
    stream = stream or sys.stdout
    stream.flush()
    stream.buffer.write(orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE))
    stream.flush()


def field_line(name: str, value: str, stream: TextIO | None = None) -> str:
    """Return a line with a bold name and its value, in two columns."""
    return f"{paint(name.ljust(_FIELD_NAME_WIDTH), 'bold', stream)} {printable(value)}"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Return the rows as lines, with the columns aligned on the left."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def path_text(path: str) -> str:
    """Return a path that JSON can hold, with escapes for any bytes that are not UTF-8."""
    return path.encode(errors="backslashreplace").decode()


def require_writable(path: str | None, *, force: bool, inputs: Iterable[str | None] = ()) -> None:
    """Raise UsageError unless `path` may be written. Call this before any long work.

    An existing file needs `force`, and even then must not be one of the `inputs`.
    """
    if path is None or path == "-":
        return
    if not path:
        raise UsageError("the name of a file to write is empty")
    if os.path.isdir(path):
        raise UsageError(f"{path} is a folder: name a file")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise UsageError(f"cannot write {path}: the folder {folder} does not exist")
    if not os.access(path if os.path.exists(path) else folder, os.W_OK):
        raise UsageError(f"cannot write {path}: {os.strerror(errno.EACCES)}")
    if not os.path.isfile(path):
        return
    if any(other and os.path.exists(other) and os.path.samefile(path, other) for other in inputs):
        raise UsageError(f"{path} is also the input: choose another name")
    if not force:
        raise UsageError(f"{path} exists: choose another name, or pass --force to overwrite it")


@contextmanager
def writing(path: str) -> Iterator[None]:
    """Turn a failure to write into a UsageError that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = error.filename or ("standard output" if path == "-" else path)
        raise UsageError(f"cannot write {name}: {error.strerror or error}") from None


def write_output(contents: Mapping[str, Iterable[bytes]], *, force: bool) -> None:
    """Write each path's chunks to it. The path `-` stands for standard output."""
    with writing("-"):
        files = {path: chunks for path, chunks in contents.items() if path != "-"}
        write_files(files, overwrite=force)
        if "-" in contents:
            sys.stdout.flush()
            sys.stdout.buffer.writelines(contents["-"])
            sys.stdout.flush()
