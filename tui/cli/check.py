"""`diamonds check`: verifies traces, certificates and answers, one file or many."""

import os
import shlex
from argparse import Namespace
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING

from tracer.log.source import Input
from tracer.log.text import printable
from tracer.verify.certificate.answer_reader import read_answer
from tracer.verify.certificate.checker import check_file
from tracer.verify.report import Report
from tracer.verify.trace.declaration import KnownGraph
from tui.cli import graph_input, options, reports
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    paint,
    print_json,
    require_writable,
    worst,
    write_output,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.graphs.read import Instance

EXAMPLES = """
    diamonds check run.jsonl
    diamonds check run.jsonl --audit --graph roads.edges --weights roads.weights
    diamonds check runs/ --junit report.xml
    diamonds check certificate.json --graph roads.edges
    diamonds check --answer mine.txt --graph roads.edges
"""
_SUFFIXES = (".jsonl", ".jsonl.gz")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    summary = "verify traces, certificates and answers"
    parser = options.add_command(commands, "check", run, summary, EXAMPLES)
    parser.add_argument(
        "traces",
        metavar="FILE",
        nargs="*",
        help="a trace, a certificate, a folder to search for .jsonl and .jsonl.gz files, or - for "
        "standard input",
    )
    parser.add_argument(
        "--answer",
        metavar="FILE",
        help="check a set of vertices from any source, listed one per line or as JSON; "
        "needs --graph",
    )
    parser.add_argument(
        "--improve",
        metavar="SECONDS",
        type=options.seconds,
        help="with --answer: search this long for a higher lower bound to compare it with",
    )
    parser.add_argument(
        "--audit",
        action="store_true",
        help="also check the slow rules, which need a pass over the graph in each iteration",
    )
    parser.add_argument(
        "--graph",
        metavar="GRAPH",
        help="the graph to check a certificate or an answer against; a trace contains its graph, "
        "which must then match this one",
    )
    parser.add_argument("--junit", metavar="FILE", help="also write the verdicts as JUnit XML")
    options.add_force(parser)
    options.add_json(parser, "print one line of JSON for each file")
    graph_input.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Verify, in exact arithmetic, that an answer hits every diamond and that its lower bound is
    proved. A trace records a whole run, and each of its steps must follow the published algorithm.
    A certificate holds only the inequalities and dual values that prove a bound, and perhaps an
    answer.

    The exit status is 0 if everything is verified, 1 if a rule is violated, 2 if a file cannot be
    read, and 3 if a trace is unfinished or an inequality can be neither proved nor refuted.
    """
    _require_consistent_options(args)
    paths = [path for given in args.traces for path in _expand(given)]
    inputs = (*paths, args.answer, args.graph, args.weights)
    if inputs.count("-") > 1:
        raise UsageError("standard input can be read only once")
    require_writable(args.junit, force=args.force, inputs=inputs)
    instance = None if args.graph is None else graph_input.load_graph(args).instance
    file_count = len(paths) if args.answer is None else len(paths) + 1
    # A folder always gets one line for each trace, even if it holds only one.
    in_full = file_count == 1 and paths == args.traces
    found = []
    for report in _reports(args, paths, instance):
        found.append(report)
        if args.junit == "-":
            continue  # Standard output is taken by the XML.
        advice = None if report.trace == args.answer else _import_advice(report, args)
        if advice is not None and (args.json or not in_full):
            notice(advice)
        if args.json:
            print_json(reports.as_json(report))
        else:
            lines = [*reports.full_report(report)] if in_full else [reports.verdict_line(report)]
            if advice is not None and in_full:
                lines.insert(-1, f"{paint('note:', 'yellow')} {printable(advice)}")
            print(*lines, sep="\n", flush=True)
    if args.junit is not None:
        from tui.cli.junit import junit

        write_output({args.junit: [junit(found)]}, force=args.force)
    return worst(reports.STATUS_OF_VERDICT[report.verdict] for report in found)


def _import_advice(report: Report, args: Namespace) -> str | None:
    """Return a sentence that names `diamonds import`, if that may make more of the file."""
    if report.verdict == "verified":
        return None
    from tracer.importing.advice import why_import_may_help

    if (reason := why_import_may_help(report)) is None:
        return None
    words = ["diamonds", "import", report.trace, "--graph", args.graph or "GRAPH"]
    if args.weights:
        words += ["--weights", args.weights]
    return f"{reason}, use: {shlex.join(words)}"


def _require_consistent_options(args: Namespace) -> None:
    if not args.traces and args.answer is None:
        raise UsageError("name a trace or a certificate to check, or pass --answer FILE")
    if args.answer is None and args.improve is not None:
        raise UsageError("--improve can be used only with --answer")
    if args.graph is None and args.answer is not None:
        raise UsageError("--answer needs --graph GRAPH")
    if args.graph is None and graph_input.graph_options_given(args):
        raise UsageError("the options for reading a graph need --graph GRAPH")


def _reports(args: Namespace, paths: list[str], instance: "Instance | None") -> Iterator[Report]:
    """Check each of the files in turn, and then the answer."""
    known = None
    if instance is not None:
        known = KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
    for path in paths:
        with progress_bar() as progress:
            report = check_file(path, audit=args.audit, graph=known, progress=progress)
        yield report
    if instance is not None and args.answer is not None:
        from tracer.run.answer_check import check_answer_with_bound

        read = partial(read_answer, Input(args.answer), set(instance.labels), args.encoding)
        with progress_bar() as progress:
            report = check_answer_with_bound(args.answer, read, instance, args.improve, progress)
        yield report


def _expand(path: str) -> Iterator[str]:
    """Yield the path itself or, for a folder, the traces in and below it.

    A folder without traces is an error, so that a CI job that has checked nothing does not pass.
    """
    if path == "-" or not os.path.isdir(path):
        yield path
        return

    def refuse(error: OSError) -> None:
        raise UsageError(f"{error.filename}: {error.strerror}")

    walk = os.walk(path, onerror=refuse)
    files = sorted(os.path.join(folder, name) for folder, _, names in walk for name in names)
    if not (traces := [file for file in files if file.lower().endswith(_SUFFIXES)]):
        raise UsageError(f"{path}: the folder has no {' or '.join(_SUFFIXES)} file")
    yield from traces
