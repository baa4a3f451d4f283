"""`diamonds view`: opens a trace in the replay app, which is in `tui.view`."""

import io
import os
import sys
from argparse import Namespace
from contextlib import closing

from tui.cli import options
from tui.cli.output import Status, UsageError, has_terminal, notice

EXAMPLES = """
    diamonds view run.jsonl
    diamonds view run.jsonl --at 120
    diamonds view run.jsonl --follow
    diamonds solve roads.edges -o - | diamonds view -
"""
_NOTICE_AFTER_SECONDS = 1
"""If no event has come after this time, the user is told what we are waiting for."""
_SHORT_TRACE_SECONDS = 0.1
"""If the trace is read in this time, an `--at` beyond its end is refused before the app opens."""


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "view", run, "step through a trace interactively", EXAMPLES
    )
    options.add_trace(parser)
    parser.add_argument(
        "--at",
        metavar="SEQ",
        type=options.whole_number,
        help="open at the event with this number; events count from 0",
    )
    parser.add_argument(
        "--follow", action="store_true", help="keep reading a trace that is still being written"
    )
    parser.add_argument(
        "--audit",
        action="store_true",
        help="also check the slow rules, as 'diamonds check --audit' does",
    )
    theme = parser.add_mutually_exclusive_group()
    theme.add_argument(
        "--light",
        action="store_true",
        default=None,
        help="start in the light theme (default: if COLORFGBG says that the terminal is light)",
    )
    theme.add_argument(
        "--dark", dest="light", action="store_false", default=None, help="start in the dark theme"
    )


def run(args: Namespace) -> Status:
    """Replay a trace in the terminal, forwards and backwards, while it is checked in the
    background. If the trace violates a rule, the replay opens at the first violation. Press ? for
    the keys, and q to quit.
    """
    if not has_terminal():
        raise UsageError(
            "view needs a terminal. Without one, use diamonds check, events or explain"
        )
    if args.trace == "-" and sys.stdin.isatty():
        raise UsageError("standard input is the terminal: pipe a trace in, or name a file")
    from tui.view import launch

    if args.follow and args.trace != "-" and not os.path.exists(args.trace):
        notice(f"waiting for {args.trace} to appear; press Ctrl-C to stop")
    file = launch.open_trace(args.trace, wait=args.follow)
    name = "standard input" if args.trace == "-" else args.trace
    return open_app(file, name, args.at, follow=args.follow, audit=args.audit, light=args.light)


def open_app(
    file: io.FileIO,
    name: str,
    at: int | None = None,
    *,
    follow: bool = False,
    audit: bool = False,
    light: bool | None = None,
    tour: bool = False,
) -> Status:
    """Wait for the trace's first event, and run the replay app until the user quits."""
    from tracer.run.live_trace import LiveTrace
    from tui.view import launch

    with closing(LiveTrace(file, name, follow=follow, audit=audit)) as trace:
        if not trace.begun.wait(_NOTICE_AFTER_SECONDS):
            notice(f"waiting for the first event of {name}; press Ctrl-C to stop")
            trace.begun.wait()
        if at is not None and trace.read.wait(_SHORT_TRACE_SECONDS):
            last = len(trace.replay) - 1
            if 0 <= last < at:
                raise UsageError(f"{name} has no event {at}: its last event is {last}")
        return Status.UNUSABLE if launch.show(trace, at, light=light, tour=tour) else Status.OK
