"""`diamonds solve`: solves a graph, and can record the run and check it as it goes."""

import sys
from argparse import Namespace
from contextlib import closing, nullcontext
from typing import TYPE_CHECKING, TextIO

from tracer.replay.explanations.optimality import range_text
from tracer.verify.report import Report
from tui.cli import graph_input, options, reports, summary
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    path_text,
    print_error,
    print_json,
    worst,
    writing,
)
from tui.cli.progress import progress_bar
from tui.cli.solve_outputs import Outputs, add_output_options

if TYPE_CHECKING:
    from tracer.graphs.read import Instance, LoadedGraph
    from tracer.log.writer import Sink
    from tracer.run.checker_process import CheckerProcess
    from tracer.run.recording import Answer

EXAMPLES = """
    diamonds solve roads.edges
    diamonds solve roads.edges --weights roads.weights -o run.jsonl
    diamonds solve roads.edges --save-answer remove.txt --save-remaining cacti.graphml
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
    add_output_options(parser)
    options.add_force(parser)
    options.add_json(parser)
    graph_input.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Find a cheap set of vertices whose removal leaves no diamond, that is, no two cycles that
    share an edge. Print it with its cost, and with a lower bound on the cost of any such set.
    """
    outputs = Outputs(args)
    loaded = graph_input.load_graph(args)
    outputs.prepare_for(loaded.instance)
    with closing(_start_checker(args)) if args.check else nullcontext() as checker:
        answer = _solve(args, outputs, loaded.instance, checker)
        saved = outputs.save(loaded.instance, answer.hitting_set)
        report = None if checker is None else _verdict(checker)
    _note_if_unproved(args, answer)
    stream = sys.stderr if outputs.takes_stdout else sys.stdout
    _print_result(args, loaded, answer, report, saved, stream)
    statuses = [Status.UNUSABLE for path in saved.values() if path is None]
    if args.check:
        statuses.append(reports.STATUS_OF_VERDICT[report.verdict] if report else Status.UNUSABLE)
    return worst(statuses)


def _solve(
    args: Namespace, outputs: Outputs, instance: "Instance", copy: "Sink | None"
) -> "Answer":
    """Run the solver, and write its trace to `--output` and to `copy`, if they are given."""
    from tracer.run.recording import UnsupportedError, record

    output: str | None = args.output
    try:
        with writing(output or "-"), outputs.opened_pipe() as pipe, progress_bar() as progress:
            return record(
                instance,
                pipe or output,
                args.algorithm,
                args.shaving,
                improve=args.improve,
                exact=args.exact,
                memory=args.memory,
                overwrite=args.force,
                copy=copy,
                progress=None if output == "-" else progress,
                stop=lambda: pipe is not None and pipe.reader_has_gone(),
            )
    except UnsupportedError as error:
        raise UsageError(str(error)) from None


def _start_checker(args: Namespace) -> "CheckerProcess":
    from tracer.run.checker_process import CheckerProcess

    return CheckerProcess(args.output or "-")


def _verdict(checker: "CheckerProcess") -> Report | None:
    """Wait for the report of the process that checks the trace. Return None if it has died."""
    from tracer.run.checker_process import NoVerdictError

    try:
        return checker.finish().report
    except NoVerdictError as error:
        print_error(str(error))
        return None


def _note_if_unproved(args: Namespace, answer: "Answer") -> None:
    from tracer.run.recording import InterruptedAnswer

    if isinstance(answer, InterruptedAnswer) or (args.exact and answer.cost != answer.lower_bound):
        notice("the search ended before the optimum was proved: this is the best so far")


def _gap_text(args: Namespace, answer: "Answer") -> str:
    """Say between which numbers the optimum lies, and which option would narrow that."""
    known = range_text(answer.cost, answer.lower_bound)
    if args.exact:
        return known
    advice = "a longer --improve, or --exact," if args.improve else "--improve SECONDS or --exact"
    return f"{known}: {advice} narrows that"


def _print_result(
    args: Namespace,
    loaded: "LoadedGraph",
    answer: "Answer",
    report: Report | None,
    saved: dict[str, str | None],
    stream: TextIO,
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
        fields |= {f"{name}_file": path and path_text(path) for name, path in saved.items()}
        if args.check:
            fields["verdict"] = verdict
            fields["check"] = None if report is None else reports.as_json(report)
        print_json(fields, stream)
    else:
        summary.print_field("Graph", description, stream)
        summary.print_first_edges(loaded.instance, stream)
        summary.print_answer(chosen, answer.cost, answer.lower_bound, stream, trusted=trusted)
        if trusted and answer.cost != answer.lower_bound:
            summary.print_field("Gap", _gap_text(args, answer), stream)
        for name, path in saved.items():
            summary.print_field(name.capitalize(), path or "not written", stream)
        summary.print_field("Trace", args.output or "not recorded (pass -o FILE)", stream)
        if args.check:
            detail = reports.verdict_detail(report) if report else "the checker gave no verdict"
            summary.print_field("Verdict", f"{verdict}: {detail}", stream)
