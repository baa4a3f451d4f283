"""Results, notices, exit statuses and the files that commands write."""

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


class Status(IntEnum):
    OK = 0
    VIOLATED = 1
    UNUSABLE = 2
    UNFINISHED = 3
    INTERRUPTED = 130


def worst(statuses: Iterable[Status]) -> Status:
    return min((status for status in statuses if status), default=Status.OK)


class UsageError(Exception):
    """The command cannot do as it is told."""


def has_terminal() -> bool:
    """Whether the replay app can run. Textual draws on standard error."""
    return sys.stdout.isatty() and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def paint(text: str, style: str, stream: TextIO | None = None) -> str:
    # The old console of Windows prints escapes as they are.
    capable = os.name != "nt" or "WT_SESSION" in os.environ or "TERM" in os.environ
    coloured = capable and (stream or sys.stdout).isatty() and not os.environ.get("NO_COLOR")
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if coloured else text


def notice(text: str) -> None:
    _tell("note:", "yellow", text)


def complain(text: str) -> None:
    _tell("error:", "red", text)


def _tell(kind: str, style: str, text: str) -> None:
    """With nobody there to read it, the work and the status still count."""
    with suppress(OSError):
        print(f"{paint(kind, style, sys.stderr)} {printable(text)}", file=sys.stderr)


def print_json(value: object, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    stream.flush()
    stream.buffer.write(orjson.dumps(value, option=orjson.OPT_APPEND_NEWLINE))
    stream.flush()


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in rows
    ]


def path_text(path: str) -> str:
    """A file name that is not UTF-8 cannot go into JSON as it is."""
    return path.encode(errors="backslashreplace").decode()


def require_writable(path: str | None, *, force: bool, inputs: Iterable[str | None] = ()) -> None:
    """Refuse early, before any long work. Even --force does not write over the input."""
    if path is None or path == "-":
        return
    if os.path.isdir(path):
        raise UsageError(f"{path} is a folder: name a file")
    if not os.path.isdir(folder := os.path.dirname(path) or "."):
        raise UsageError(f"cannot write {path}: there is no folder {folder}")
    if not os.path.isfile(path):
        return
    if any(other and os.path.exists(other) and os.path.samefile(path, other) for other in inputs):
        raise UsageError(f"{path} is also the input: choose another name")
    if not force:
        raise UsageError(f"{path} exists: choose another name, or pass --force to overwrite it")


@contextmanager
def writing(path: str) -> Iterator[None]:
    """Name the file in any failure to write it."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        name = error.filename or ("standard output" if path == "-" else path)
        raise UsageError(f"cannot write {name}: {error.strerror or error}") from None


def write_output(contents: Mapping[str, Iterable[bytes]], *, force: bool) -> None:
    """Whole files, or under the name `-`, standard output."""
    with writing("-"):
        write_files({k: v for k, v in contents.items() if k != "-"}, overwrite=force)
        if "-" in contents:
            sys.stdout.flush()
            sys.stdout.buffer.writelines(contents["-"])
            sys.stdout.flush()
