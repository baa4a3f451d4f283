"""`diamonds demo`."""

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
from tui.cli.solve import describe_input, print_answer, print_field, summary_json
from tui.cli.view import view

EXAMPLES = """
    diamonds demo
    diamonds demo -o demo.jsonl
"""
GRAPH = Path(__file__).with_name("demo.edges")


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "demo", run, "solve, check and replay a small graph", EXAMPLES
    )
    parser.add_argument("-o", "--output", metavar="TRACE", help="keep the trace in this file")
    parser.add_argument("--no-view", action="store_true", help="do not open the replay")
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Solve a bundled graph, check its trace, and on a terminal open the replay."""
    from attrs import evolve

    from tracer.graphs.read import read_graph
    from tracer.run.recording import record

    if args.output == "-":
        raise UsageError("the demo prints its results on standard output: name a file for -o")
    require_writable(args.output, force=args.force)
    loaded = read_graph(str(GRAPH), str(GRAPH.with_suffix(".weights")), "keep")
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
        print_field("Graph", describe_input(GRAPH.name, loaded), sys.stdout)
        print_answer(chosen, answer.cost, answer.lower_bound, sys.stdout)
        print("", *reports.in_full(report), sep="\n")
    return reports.STATUS[report.verdict]


def _replay(trace: bytes) -> None:
    from tempfile import TemporaryFile

    with TemporaryFile(buffering=0) as file:
        file.write(trace)
        file.seek(0)
        view(io.FileIO(os.dup(file.fileno())), "demo")
