"""`diamonds solve`."""

import sys
from argparse import Namespace
from contextlib import closing
from fractions import Fraction
from typing import TYPE_CHECKING, TextIO

from tracer.log import text
from tracer.log.numbers import exact_text
from tracer.replay.explanations.optimality import ratio_text
from tracer.verify.report import Report
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    UsageError,
    complain,
    notice,
    paint,
    path_text,
    print_json,
    require_writable,
    writing,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.graphs.read import Instance, Loaded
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
_ON_A_TERMINAL = 200


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands,
        "solve",
        run,
        "solve a graph and record it",
        EXAMPLES,
        skip_garbage_collection=True,
    )
    parser.add_argument("graph", metavar="GRAPH", help="a graph file, or - for standard input")
    options.add_algorithm(parser)
    parser.add_argument(
        "--improve",
        metavar="SECONDS",
        type=options.seconds,
        help="then look this long for a cheaper answer and a higher bound; Ctrl-C ends it early",
    )
    parser.add_argument(
        "--exact",
        action="store_true",
        help="improve until the optimum is proved, or for as long as --improve allows",
    )
    parser.add_argument(
        "--memory",
        metavar="GIB",
        type=float,
        default=2.0,
        help="end the improvement once its proof takes this much memory (default 2)",
    )
    parser.add_argument(
        "--check",
        action="store_true",
        help="run the independent checker alongside, and end with its verdict and status",
    )
    parser.add_argument(
        "-o", "--output", metavar="TRACE", help="record the trace: a file, a .gz file, or -"
    )
    options.add_force(parser)
    options.add_json(parser)
    options.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Find a cheap set of vertices whose removal leaves no two cycles that share an edge, and a
    lower bound on the cost of any such set."""
    output: str | None = args.output
    require_writable(output, force=args.force, inputs=(args.graph, args.weights))
    loaded = options.load_graph(args)
    instance = loaded.instance
    answer, report = _checked(args, instance) if args.check else (_recorded(args, instance), None)
    if args.exact and answer.cost != answer.lower_bound:
        notice("the search ended before the optimum was proved: this is the best so far")
    chosen = [instance.labels[v] for v in answer.hitting_set]
    stream = sys.stderr if output == "-" else sys.stdout
    verdict = None if not args.check else report.verdict if report else "unchecked"
    sound = verdict in (None, "verified")
    if args.json:
        notice(f"read {describe_input(args.graph, loaded)}")
        summary = summary_json(loaded, chosen, answer.cost, answer.lower_bound)
        summary |= {"optimal": sound and summary["optimal"], "trace": output and path_text(output)}
        if args.check:
            summary |= {"verdict": verdict, "check": report and reports.as_json(report)}
        print_json(summary, stream)
    else:
        print_field("Graph", describe_input(args.graph, loaded), stream)
        if shown := [" - ".join(map(text.label, edge)) for edge in first_edges(instance)]:
            more = ", ..." * (len(instance.edges) > len(shown))
            print_field("Edges", ", ".join(shown) + more, stream)
        print_answer(chosen, answer.cost, answer.lower_bound, stream, sound=sound)
        print_field("Trace", output or "not recorded (pass -o FILE)", stream)
        if args.check:
            detail = reports.detail(report) if report else "the checker gave no verdict"
            print_field("Verdict", f"{verdict}: {detail}", stream)
    return reports.STATUS[report.verdict] if report else Status.OK if sound else Status.UNUSABLE


def _recorded(args: Namespace, instance: "Instance", copy: "Sink | None" = None) -> "Answer":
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


def _checked(args: Namespace, instance: "Instance") -> tuple["Answer", Report | None]:
    """If the checker fails, the answer and the trace are not lost with it."""
    from tracer.run.checker_process import CheckerProcess, NoVerdictError

    with closing(CheckerProcess(args.output or "-")) as checker:
        answer = _recorded(args, instance, checker)
        try:
            return answer, checker.finish().report
        except NoVerdictError as error:
            complain(str(error))
            return answer, None


def describe_input(name: str, loaded: "Loaded") -> str:
    vertices = text.count(len(loaded.instance.labels), "vertex", "vertices")
    edges = text.count(len(loaded.instance.edges), "edge")
    return f"{name}: {loaded.format}, {vertices}, {edges}, {loaded.cost_source}"


def first_edges(instance: "Instance") -> list[tuple[str, str]]:
    """Enough to see at a glance that a file was read as it was meant."""
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges[:4]]


def summary_json(
    loaded: "Loaded", chosen: list[str], cost: Fraction, bound: Fraction
) -> dict[str, object]:
    return {
        "vertices": len(loaded.instance.labels),
        "edges": len(loaded.instance.edges),
        "hitting_set": chosen,
        "cost": exact_text(cost),
        "lower_bound": exact_text(bound),
        "optimal": cost == bound,
        "format": loaded.format,
        "first_edges": first_edges(loaded.instance),
    }


def print_answer(
    chosen: list[str], cost: Fraction, bound: Fraction, stream: TextIO, *, sound: bool = True
) -> None:
    size = text.count(len(chosen), "vertex", "vertices")
    answer = f"{size}: {text.labels(chosen)}" if chosen else "nothing: the graph has no diamond"
    if len(chosen) > _ON_A_TERMINAL and stream.isatty():
        answer = f"{size}: {text.labels(chosen[:_ON_A_TERMINAL])}, ... (--json lists them all)"
    print_field("Remove", answer, stream)
    print_field("Cost", text.number(cost), stream)
    print_field("Lower bound", text.number(bound), stream)
    if not sound:
        print_field("Ratio", "not proved", stream)
    elif cost == bound:
        print_field("Ratio", ratio_text(cost, bound), stream)
    else:
        print_field("Ratio", f"{ratio_text(cost, bound)} (cost / lower bound)", stream)


def print_field(name: str, value: str, stream: TextIO) -> None:
    print(paint(f"{name:<12}", "bold", stream), text.printable(value), file=stream)
