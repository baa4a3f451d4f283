"""`diamonds explain`: answers one question about a trace. `explanations/` formats the answers."""

from argparse import Namespace

from tracer.system.errors import excerpt
from tui.cli import options
from tui.cli.output import Status, UsageError, print_json

EXAMPLES = """
    diamonds explain run.jsonl --vertex a
    diamonds explain run.jsonl --inequality 3
    diamonds explain run.jsonl --at 120 --json
"""
_MAX_ROWS = 40


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "explain", run, "explain a vertex, an inequality or the state of a run", EXAMPLES
    )
    options.add_trace(parser)
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument(
        "--vertex", metavar="V", help="explain why this vertex is or is not in the answer"
    )
    subject.add_argument(
        "--inequality",
        metavar="I",
        type=options.whole_number,
        help="explain the coefficients and the ratio of the inequality of iteration I, "
        "counted from 1",
    )
    parser.add_argument(
        "--at",
        metavar="SEQ",
        type=options.whole_number,
        help="show the state after the event with this number; with --vertex or --inequality, "
        "ignore all later events",
    )
    parser.add_argument(
        "--all", action="store_true", help=f"show whole tables, not just the first {_MAX_ROWS} rows"
    )
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Explain part of a recorded run. With no option, show the state at its end. This reports what
    the trace claims: use 'diamonds check' to find out whether it is right.

    As in the paper, X is the set of vertices chosen so far, and y is an inequality's dual value.
    """
    from tracer.replay.queries.inequality import breakdown_of
    from tracer.replay.queries.vertex import vertex_history_of
    from tui.cli.explanations import inequality, state, vertex
    from tui.cli.trace_input import TraceInput

    trace = TraceInput(args.trace, args.at)
    max_rows = None if args.all else _MAX_ROWS
    if args.inequality is not None:
        try:
            anatomy = breakdown_of(trace, args.inequality)
        except IndexError as error:
            raise UsageError(
                f"there is no inequality {args.inequality}: {error}, counted from 1"
            ) from None
        result = (
            inequality.as_json(anatomy) if args.json else inequality.as_lines(anatomy, max_rows)
        )
    elif args.vertex is not None:
        replay = trace.replay()
        if args.vertex not in replay.history.declared:
            raise UsageError(f"{args.trace} has no vertex {excerpt(args.vertex)}")
        account = vertex_history_of(replay, args.vertex)
        result = (
            vertex.as_json(replay, account)
            if args.json
            else vertex.as_lines(replay, account, max_rows)
        )
    else:
        replay = trace.replay()
        result = state.as_json(replay) if args.json else state.as_lines(replay, max_rows)
    if isinstance(result, dict):
        print_json(result)
    else:
        print(*result, sep="\n")
    return trace.status
