"""`diamonds demo`: solves, checks and replays a small bundled graph."""

import io
import os
import sys
from argparse import Namespace
from pathlib import Path

from tracer.verify.trace.checker import check_trace
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    UsageError,
    has_terminal,
    path_text,
    print_json,
    require_writable,
    write_output,
)
from tui.cli.summary import describe_input, print_answer, print_field, summary_json
from tui.cli.view import open_app

EXAMPLES = """
    diamonds demo
    diamonds demo -o demo.jsonl
"""
DEMO_GRAPH = Path(__file__).with_name("demo.edges")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "demo", run, "solve, check and replay a small example", EXAMPLES
    )
    parser.add_argument("-o", "--output", metavar="TRACE", help="also save the trace in this file")
    parser.add_argument("--no-view", action="store_true", help="do not open the interactive replay")
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Solve a small bundled graph, and verify the trace of that run. On a terminal, open an
    interactive replay of it first: press ? there for the keys, and q to quit.
    """
    from attrs import evolve

    from tracer.graphs.read import read_graph
    from tracer.run.recording import record

    if args.output == "-":
        raise UsageError("the demo prints its results on standard output: name a file for -o")
    require_writable(args.output, force=args.force)
    loaded = read_graph(str(DEMO_GRAPH), str(DEMO_GRAPH.with_suffix(".weights")), "keep")
    loaded = evolve(loaded, cost_source="costs from demo.weights")
    trace = io.BytesIO()
    answer = record(loaded.instance, trace)
    if args.output is not None:
        write_output({args.output: [trace.getvalue()]}, force=args.force)
    trace.seek(0)
    report = evolve(check_trace(trace, audit=True).report(), trace=args.output or "demo")
    chosen = [loaded.instance.labels[v] for v in answer.hitting_set]
    if args.json:
        summary = summary_json(loaded, chosen, answer.cost, answer.lower_bound)
        path = args.output and path_text(args.output)
        print_json(summary | {"trace": path, "verdict": report.verdict})
    else:
        if has_terminal() and sys.stdin.isatty() and not args.no_view:
            _replay(trace.getvalue())
        print_field("Graph", describe_input(DEMO_GRAPH.name, loaded), sys.stdout)
        print_answer(chosen, answer.cost, answer.lower_bound, sys.stdout)
        print("", *reports.full_report(report), sep="\n")
    return reports.STATUS_OF_VERDICT[report.verdict]


def _replay(trace: bytes) -> None:
    """Show the trace in the replay app, which needs a real file and closes it itself."""
    from tempfile import TemporaryFile

    with TemporaryFile(buffering=0) as file:
        file.write(trace)
        file.seek(0)
        open_app(io.FileIO(os.dup(file.fileno())), "demo")
