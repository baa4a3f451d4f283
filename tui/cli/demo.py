"""`diamonds demo`: solves and checks a small bundled graph, and gives a guided tour of the run."""

import io
import os
import shlex
import sys
from argparse import Namespace
from pathlib import Path

from tracer.log.text import printable
from tracer.verify.report import Report
from tracer.verify.trace.checker import check_trace
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    UsageError,
    has_terminal,
    paint,
    path_text,
    print_json,
    require_writable,
    table,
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
        commands, "demo", run, "take a guided tour of a small example", EXAMPLES
    )
    parser.add_argument("-o", "--output", metavar="TRACE", help="also save the trace in this file")
    parser.add_argument("--no-view", action="store_true", help="print the tour as text")
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Solve a small bundled graph, verify the trace of that run, and give a guided tour of it: from
    what a diamond is to why the answer costs at most 9 times the optimum. On a terminal, → goes to
    the next step, e explains the terms, and q quits. Without one, the tour is printed.
    """
    from attrs import evolve

    from tracer.graphs.read import read_graph
    from tracer.run.recording import record

    if args.output == "-":
        raise UsageError("the demo prints its results on standard output: name a file for -o")
    require_writable(args.output, force=args.force)
    loaded = read_graph(str(DEMO_GRAPH), str(DEMO_GRAPH.with_suffix(".weights")), "keep")
    loaded = evolve(loaded, cost_source="with costs")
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
            _show_tour(trace.getvalue())
        else:
            _print_tour(trace.getvalue(), report)
        print_field("Graph", describe_input(DEMO_GRAPH.name, loaded), sys.stdout)
        print_answer(chosen, answer.cost, answer.lower_bound, sys.stdout)
        print("", *_next_steps(args.output), "", reports.verdict_line(report), sep="\n")
    return reports.STATUS_OF_VERDICT[report.verdict]


def _next_steps(path: str | None) -> list[str]:
    """Return lines that suggest what to try next. `path` is the saved trace, if there is one."""
    trace = "demo.jsonl" if path is None else printable(shlex.quote(path))
    rows = [] if path else [(f"diamonds demo --no-view -o {trace}", "save this run's trace")]
    rows += [
        (f"diamonds view {trace}", "step through it; p shows the proof"),
        (f"diamonds explain {trace} --proof", "print the proof, sum by sum"),
        (f"diamonds check {trace}", "list the rules that it satisfies"),
        ("diamonds solve GRAPH -o run.jsonl", "solve a graph of your own"),
    ]
    return [paint("Try next", "bold"), *(f"  {line}" for line in table(rows))]


def _print_tour(trace: bytes, report: Report) -> None:
    from tracer.replay.replay import Replay
    from tui.cli.explanations.tour import tour_lines

    print(*tour_lines(Replay.read(io.BytesIO(trace)), report), sep="\n")


def _show_tour(trace: bytes) -> None:
    """Give the tour in the replay app, which needs a real file and closes it itself."""
    from tempfile import TemporaryFile

    with TemporaryFile(buffering=0) as file:
        file.write(trace)
        file.seek(0)
        open_app(io.FileIO(os.dup(file.fileno())), "demo", tour=True)
