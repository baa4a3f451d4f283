"""`diamonds explain`."""

from argparse import Namespace

from tracer.system.errors import excerpt
from tui.cli import options
from tui.cli.output import Status, UsageError, print_json

EXAMPLES = """
    diamonds explain run.jsonl --vertex a
    diamonds explain run.jsonl --inequality 3
    diamonds explain run.jsonl --at 120 --json
"""
_MOST_ROWS = 40


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "explain", run, "explain a vertex, an inequality or a moment", EXAMPLES
    )
    options.add_trace(parser)
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument("--vertex", metavar="V", help="why it is in or out of the answer")
    subject.add_argument(
        "--inequality",
        metavar="I",
        type=options.whole,
        help="the coefficients and ratio of iteration I",
    )
    parser.add_argument(
        "--at",
        metavar="SEQ",
        type=options.whole,
        help="the state after this event; with a subject, read no further",
    )
    parser.add_argument(
        "--all", action="store_true", help=f"do not cut tables at {_MOST_ROWS} rows"
    )
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Explain what a trace says, right or wrong. With no option, show the state at its end."""
    from tracer.replay.queries.inequality import anatomy_of
    from tracer.replay.queries.vertex import account_of
    from tui.cli.explanations import inequality, state, vertex
    from tui.cli.loading import Reading

    reading, most = Reading(args.trace, args.at), None if args.all else _MOST_ROWS
    if args.inequality is not None:
        try:
            anatomy = anatomy_of(reading, args.inequality)
        except IndexError as error:
            raise UsageError(
                f"there is no inequality {args.inequality}: {error}, counted from 1"
            ) from None
        result = inequality.as_json(anatomy) if args.json else inequality.as_lines(anatomy, most)
    elif args.vertex is not None:
        replay = reading.replay()
        if args.vertex not in replay.history.declared:
            raise UsageError(f"{args.trace} has no vertex {excerpt(args.vertex)}")
        account = account_of(replay, args.vertex)
        result = (
            vertex.as_json(replay, account) if args.json else vertex.as_lines(replay, account, most)
        )
    else:
        replay = reading.replay()
        result = state.as_json(replay) if args.json else state.as_lines(replay, most)
    if isinstance(result, dict):
        print_json(result)
    else:
        print(*result, sep="\n")
    return reading.status
