"""`diamonds events`."""

import sys
from argparse import ArgumentTypeError, Namespace

from core.events import EVENT_TYPES
from tracer.system.errors import excerpt
from tui.cli import options
from tui.cli.output import Status, UsageError, paint

EXAMPLES = """
    diamonds events run.jsonl --type collision,y_raised
    diamonds events run.jsonl --vertex a --iteration 2..5
    diamonds events run.jsonl --seq 100..120 --json
"""
_MOST_NAMES = 12


def _types(text: str) -> list[str]:
    if unknown := [name for name in text.split(",") if name not in EVENT_TYPES]:
        raise ArgumentTypeError(f"{excerpt(unknown[0])} is none of {', '.join(EVENT_TYPES)}")
    return text.split(",")


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "events", run, "list and filter events", EXAMPLES)
    options.add_trace(parser)
    parser.add_argument(
        "--type", type=_types, action="extend", default=[], help="any of these types"
    )
    parser.add_argument(
        "--vertex",
        metavar="V",
        action="append",
        default=[],
        help="events that name it; may be repeated",
    )
    parser.add_argument(
        "--iteration", metavar="RANGE", type=options.span, help="3, or 2..5; 0 is before the first"
    )
    parser.add_argument(
        "--seq", metavar="RANGE", type=options.span, help="100..120, 100.. or ..120"
    )
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Print the events that pass every filter, one a line: seq, iteration, type and a summary."""
    from tracer.replay.explanations.marks import plain
    from tracer.replay.explanations.summary import summary
    from tracer.replay.queries.select import EVERYTHING, Query
    from tui.cli.loading import Reading

    query = Query(
        frozenset(args.type), frozenset(args.vertex), args.iteration, args.seq or EVERYTHING
    )
    reading, width = Reading(args.trace, quiet=True), max(map(len, EVENT_TYPES))
    for seq, iteration, line in query.among(reading):
        if args.json:
            sys.stdout.buffer.write(line.text.strip() + b"\n")
        else:
            place = paint(f"{seq:>7} {f'#{iteration}' if iteration else '':>6}", "dim")
            print(place, f" {line.event.type:<{width}} ", plain(summary(line.event, _MOST_NAMES)))
    for v in args.vertex:
        if args.seq is None and not reading.reader.decoder.knows(v):
            raise UsageError(f"{args.trace} has no vertex {excerpt(v)}")
    return reading.status
