"""The entry point of `diamonds`. It turns every failure into a message and an exit status.

Python's own status for an uncaught error is 1, which here means "violated". So that even a failed
import is caught, this module imports our other modules only inside `_run`.
"""

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress

# The first and third repeat `output.Status`, which cannot be imported yet.
_UNUSABLE = 2
_INTERNAL_ERROR = 70
_INTERRUPTED = 130
_BROKEN_PIPE = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with these arguments, by default the process's own. Return its status."""
    _prepare_streams()
    try:
        with _termination_signals_as_ctrl_c():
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
    """Parse the arguments and run the command. Report wrong usage and bad input."""
    from tracer.system.errors import InputError
    from tui.cli.output import UsageError, notice, print_error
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
    # If `argv` is given, another program has called us, and goes on after the command.
    skip_collection = argv is None and args.skip_garbage_collection
    try:
        with _without_garbage_collection() if skip_collection else nullcontext():
            return int(args.run(args))
    except InputError as error:
        print_error(error.headline, error.details)
        return _UNUSABLE
    except UsageError as error:
        print_error(str(error))
        return _UNUSABLE


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Never collect what the block creates, not even at exit, which is slow for a large graph."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _failure(status: int, text: str) -> int:
    """Print an error message if that is possible, and return the status."""
    with suppress(OSError):
        print("error:", text if text.isprintable() else ascii(text), file=sys.stderr)
    return status


def _prepare_streams() -> None:
    """Replace any closed standard stream, and make output escape what it cannot encode.

    Without a stand-in, the next file to be opened would get the closed stream's descriptor. Those
    for input and output are opened in the wrong direction, so that using them is still an error.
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
def _termination_signals_as_ctrl_c() -> Iterator[None]:
    """Make SIGTERM, SIGHUP and SIGBREAK act like Ctrl-C, unless they are ignored, as by nohup."""
    known = (getattr(signal, name, None) for name in ("SIGTERM", "SIGHUP", "SIGBREAK"))
    replaced = [each for each in known if each and signal.getsignal(each) == signal.SIG_DFL]
    try:
        for each in replaced:
            signal.signal(each, signal.default_int_handler)
    except ValueError:
        replaced = []  # Only the main thread may handle signals.
    try:
        yield
    finally:
        for each in replaced:
            signal.signal(each, signal.SIG_DFL)


def _abandon_unwritable_streams() -> None:
    """Redirect any output stream that cannot be flushed to the null device.

    Otherwise Python would flush it again at exit, and change the status when that fails.
    """
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
