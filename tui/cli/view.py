"""`diamonds view`."""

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


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "view", run, "step through a trace", EXAMPLES)
    options.add_trace(parser)
    parser.add_argument("--at", metavar="SEQ", type=options.whole, help="open at this event")
    parser.add_argument(
        "--follow", action="store_true", help="keep reading a trace that is still being written"
    )
    parser.add_argument("--audit", action="store_true", help="check the rules of an audit too")
    parser.add_argument("--light", action="store_true", help="start in the light theme")


def run(args: Namespace) -> Status:
    """Replay a trace in the terminal, forwards and backwards, while the checker judges it. A trace
    with a violation opens there. Press ? for the keys."""
    if not has_terminal():
        raise UsageError(
            "view needs a terminal. Without one, use diamonds check, events or explain"
        )
    if args.trace == "-" and sys.stdin.isatty():
        raise UsageError("standard input is the terminal: pipe a trace in, or name a file")
    from tui.view import launch

    if args.follow and args.trace != "-" and not os.path.exists(args.trace):
        notice(f"waiting for {args.trace} to appear; Ctrl-C gives up")
    file = launch.open_trace(args.trace, wait=args.follow)
    name = "standard input" if args.trace == "-" else args.trace
    return view(file, name, args.at, follow=args.follow, audit=args.audit, light=args.light)


def view(
    file: io.FileIO,
    name: str,
    at: int | None = None,
    *,
    follow: bool = False,
    audit: bool = False,
    light: bool = False,
) -> Status:
    from tracer.run.live_trace import LiveTrace
    from tui.view import launch

    with closing(LiveTrace(file, name, follow=follow, audit=audit)) as trace:
        if not trace.begun.wait(1):
            notice(f"waiting for the first event of {name}; Ctrl-C gives up")
            trace.begun.wait()
        if at is not None and trace.read.wait(0.1) and at >= len(trace.replay) > 0:
            raise UsageError(f"{name} has no event {at}: its last is {len(trace.replay) - 1}")
        return Status.UNUSABLE if launch.show(trace, at, light=light) else Status.OK
