"""`diamonds solve`: solves a graph, and can record the run and check it as it goes."""

import sys
from argparse import Namespace
from contextlib import closing
from typing import TYPE_CHECKING, TextIO

from tracer.verify.report import Report
from tui.cli import graph_input, options, reports, summary
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    path_text,
    print_error,
    print_json,
    require_writable,
    writing,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.graphs.read import Instance, LoadedGraph
    from tracer.log.writer import Sink
    from tracer.run.recording import Answer

EXAMPLES = """
    diamonds solve roads.edges
    diamonds solve roads.edges --weights roads.weights -o run.jsonl
    diamonds solve roads.edges --check
    diamonds solve roads.edges --improve 10
    diamonds solve roads.edges --exact -o run.jsonl
    diamonds solve roads.edges --algorithm log -o - | diamonds check -
"""


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands,
        "solve",
        run,
        "find a cheap set of vertices that hits every diamond",
        EXAMPLES,
        skip_garbage_collection=True,
    )
    parser.add_argument("graph", metavar="GRAPH", help="a graph file, or - for standard input")
    options.add_algorithm(parser)
    parser.add_argument(
        "--improve",
        metavar="SECONDS",
        type=options.seconds,
        help="afterwards, search this long for a cheaper answer and a higher lower bound; Ctrl-C "
        "stops the search and keeps the best so far",
    )
    parser.add_argument(
        "--exact",
        action="store_true",
        help="search until the answer is proved optimal, which can take very long; add --improve "
        "to set a time limit",
    )
    parser.add_argument(
        "--memory",
        metavar="GIB",
        type=float,
        default=2.0,
        help="stop the search once its proof takes this many GiB of memory (default: 2)",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="verify the run as it goes, print the verdict, and exit with the status that "
        "'diamonds check' would",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="TRACE",
        help="record the run as a trace in this file, compressed if the name ends in .gz; - is "
        "standard output",
    )
    options.add_force(parser)
    options.add_json(parser)
    graph_input.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Find a cheap set of vertices whose removal leaves no diamond, that is, no two cycles that
    share an edge. Print it with its cost, and with a lower bound on the cost of any such set.
    """
    require_writable(args.output, force=args.force, inputs=(args.graph, args.weights))
    loaded = graph_input.load_graph(args)
    if args.check:
        answer, report = _solve_and_check(args, loaded.instance)
    else:
        answer, report = _solve(args, loaded.instance), None
    if args.exact and answer.cost != answer.lower_bound:
        notice("the search ended before the optimum was proved: this is the best so far")
    # Standard output may be taken by the trace.
    stream = sys.stderr if args.output == "-" else sys.stdout
    _print_result(args, loaded, answer, report, stream)
    if not args.check:
        return Status.OK
    return Status.UNUSABLE if report is None else reports.STATUS_OF_VERDICT[report.verdict]


def _solve(args: Namespace, instance: "Instance", copy: "Sink | None" = None) -> "Answer":
    """Run the solver, and write its trace to `--output` and to `copy`, if they are given."""
    from tracer.run.recording import UnsupportedError, record

    output: str | None = args.output
    try:
        with writing(output or "-"), progress_bar() as progress:
            return record(
                instance,
                sys.stdout.buffer if output == "-" else output,
                args.algorithm,
                args.shaving,
                improve=args.improve,
                exact=args.exact,
                memory=args.memory,
                overwrite=args.force,
                copy=copy,
                progress=None if output == "-" else progress,
            )
    except UnsupportedError as error:
        raise UsageError(str(error)) from None


def _solve_and_check(args: Namespace, instance: "Instance") -> tuple["Answer", Report | None]:
    """Solve while a second process checks the trace. If that process dies, the report is None."""
    from tracer.run.checker_process import CheckerProcess, NoVerdictError

    with closing(CheckerProcess(args.output or "-")) as checker:
        answer = _solve(args, instance, checker)
        try:
            return answer, checker.finish().report
        except NoVerdictError as error:
            print_error(str(error))
            return answer, None


def _print_result(
    args: Namespace, loaded: "LoadedGraph", answer: "Answer", report: Report | None, stream: TextIO
) -> None:
    chosen = [loaded.instance.labels[v] for v in answer.hitting_set]
    description = summary.describe_input(args.graph, loaded)
    verdict = "unchecked" if report is None else report.verdict
    trusted = not args.check or verdict == "verified"
    if args.json:
        notice(f"read {description}")
        fields = summary.summary_json(loaded, chosen, answer.cost, answer.lower_bound)
        if not trusted:
            fields["optimal"] = False
        fields["trace"] = args.output and path_text(args.output)
        if args.check:
            fields["verdict"] = verdict
            fields["check"] = None if report is None else reports.as_json(report)
        print_json(fields, stream)
    else:
        summary.print_field("Graph", description, stream)
        summary.print_first_edges(loaded.instance, stream)
        summary.print_answer(chosen, answer.cost, answer.lower_bound, stream, trusted=trusted)
        summary.print_field("Trace", args.output or "not recorded (pass -o FILE)", stream)
        if args.check:
            detail = reports.verdict_detail(report) if report else "the checker gave no verdict"
            summary.print_field("Verdict", f"{verdict}: {detail}", stream)
