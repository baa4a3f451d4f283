"""The entry point. Whatever goes wrong, from the first import on, gets a message and a status.

Python's own status for an uncaught error is 1, which here means "violated".
"""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

_UNUSABLE, _INTERNAL_ERROR, _INTERRUPTED, _BROKEN_PIPE = 2, 70, 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    _prepare_streams()
    try:
        with _requests_to_end_as_ctrl_c():
            status = _run(argv)
            sys.stdout.flush()
    except KeyboardInterrupt:
        status = _failure(_INTERRUPTED, "interrupted")
    except BrokenPipeError:
        status = _BROKEN_PIPE
    except (OSError, MemoryError) as error:
        status = _failure(_UNUSABLE, str(error) or "out of memory")
    except ImportError as error:
        status = _failure(_INTERNAL_ERROR, str(error))
    except Exception as error:
        if os.environ.get("DIAMONDS_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        advice = "To report it, run this again with DIAMONDS_TRACEBACK=1"
        status = _failure(_INTERNAL_ERROR, f"this is a bug in Diamond Tracer: {error!r}. {advice}")
    _abandon_unwritable_streams()
    return status


def _run(argv: Sequence[str] | None) -> int:
    from tracer.system.errors import InputError
    from tui.cli.output import UsageError, complain, notice
    from tui.cli.parser import build_parser

    warnings.showwarning = lambda message, *_, **__: notice(str(message))
    parser = build_parser()
    try:
        args = parser.parse_args(argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    if "run" not in args:
        parser.print_help(sys.stderr)
        return _UNUSABLE
    try:
        with _leaving_garbage(argv is None and args.skip_garbage_collection):
            return int(args.run(args))
    except (InputError, UsageError) as error:
        complain(str(error))
        return _UNUSABLE


@contextmanager
def _leaving_garbage(to_the_system: bool) -> Iterator[None]:
    """A process that solves one graph and ends need not collect its millions of objects."""
    if to_the_system:
        gc.disable()
    try:
        yield
    finally:
        if to_the_system:
            gc.freeze()
            gc.enable()


def _failure(status: int, text: str) -> int:
    with suppress(OSError):
        print("error:", text if text.isprintable() else ascii(text), file=sys.stderr)
    return status


def _prepare_streams() -> None:
    """A closed stream gets a stand-in, or the next file to be opened would get its number.

    Those for input and output are opened the wrong way round, so that using them is an error.
    """
    stand_ins = (
        ("stdin", os.O_WRONLY, "r"),
        ("stdout", os.O_RDONLY, "w"),
        ("stderr", os.O_WRONLY, "w"),
    )
    for name, flags, mode in stand_ins:
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.open(os.devnull, flags), mode, encoding="utf-8"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


@contextmanager
def _requests_to_end_as_ctrl_c() -> Iterator[None]:
    """A signal that is ignored stays so, as `nohup` asks."""
    known = (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGBREAK"))
    taken = [each for each in known if each and signal.getsignal(each) == signal.SIG_DFL]
    try:
        for each in taken:
            signal.signal(each, signal.default_int_handler)
    except ValueError:
        taken = []  # Only the main thread may handle signals.
    try:
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)


def _abandon_unwritable_streams() -> None:
    """Python would try again at exit, and change the status when that fails."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
