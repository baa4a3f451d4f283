"""`diamonds events`: lists the events of a trace that pass some filters."""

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
_MAX_LABELS = 12
"""The summary of an event names at most this many vertices."""


def _types(text: str) -> list[str]:
    """Parse `--type`, a list of event types with commas between them."""
    if unknown := [name for name in text.split(",") if name not in EVENT_TYPES]:
        choices = ", ".join(EVENT_TYPES)
        raise ArgumentTypeError(
            f"{excerpt(unknown[0])} is not an event type: choose from {choices}"
        )
    return text.split(",")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(commands, "events", run, "list the events of a trace", EXAMPLES)
    options.add_trace(parser)
    parser.add_argument(
        "--type",
        type=_types,
        action="extend",
        default=[],
        help=f"only events of these types, separated by commas: {', '.join(EVENT_TYPES)}",
    )
    parser.add_argument(
        "--vertex",
        metavar="V",
        action="append",
        default=[],
        help="only events that mention this vertex; repeat it to allow several",
    )
    parser.add_argument(
        "--iteration",
        metavar="RANGE",
        type=options.number_range,
        help="only events of these iterations, such as 3 or 2..5; 0 is what comes before the first",
    )
    parser.add_argument(
        "--seq",
        metavar="RANGE",
        type=options.number_range,
        help="only events with these numbers, such as 100..120, 100.. or ..120",
    )
    options.add_json(parser, "print the matching lines of the trace itself, which are JSON")


def run(args: Namespace) -> Status:
    """List the events of a trace that pass all the given filters. Each line has the event's number
    (its seq, counted from 0), its iteration, its type and a summary.
    """
    from tracer.replay.explanations.marks import plain
    from tracer.replay.explanations.summary import summary
    from tracer.replay.queries.select import EVERYTHING, Query
    from tui.cli.trace_input import TraceInput

    query = Query(
        frozenset(args.type), frozenset(args.vertex), args.iteration, args.seq or EVERYTHING
    )
    trace = TraceInput(args.trace, quiet=True)
    width = max(map(len, EVENT_TYPES))
    for seq, iteration, line in query.among(trace):
        if args.json:
            sys.stdout.buffer.write(line.text.strip() + b"\n")
        else:
            iteration_text = f"#{iteration}" if iteration else ""
            place = paint(f"{seq:>7} {iteration_text:>6}", "dim")
            print(place, f" {line.event.type:<{width}} ", plain(summary(line.event, _MAX_LABELS)))
    # With --seq, reading may have stopped before the vertex was declared.
    for v in args.vertex:
        if args.seq is None and not trace.reader.decoder.knows(v):
            raise UsageError(f"{args.trace} has no vertex {excerpt(v)}")
    return trace.status
