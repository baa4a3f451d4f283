"""`diamonds check`."""

import os
from argparse import Namespace
from collections.abc import Iterator

from tracer.checker.declaration import KnownGraph
from tracer.checker.verdict import check_trace
from tui.cli import options, reports
from tui.cli.output import Status, UsageError, open_output, print_json, require_writable, worst
from tui.cli.progress import progress_bar

EXAMPLES = """
    diamonds check run.jsonl
    diamonds check run.jsonl --audit --graph roads.edges --weights roads.weights
    diamonds check runs/ --junit report.xml
"""
_SUFFIXES = (".jsonl", ".jsonl.gz")


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "check", run, "replay traces and verify them", EXAMPLES)
    parser.add_argument(
        "traces",
        metavar="TRACE",
        nargs="+",
        help="a trace, a folder of .jsonl and .jsonl.gz files, or - for standard input",
    )
    parser.add_argument(
        "--audit", action="store_true", help="add the rules that need a pass in each iteration"
    )
    parser.add_argument("--graph", metavar="GRAPH", help="the graph that the trace must be about")
    parser.add_argument("--junit", metavar="FILE", help="also write the verdicts as JUnit XML")
    options.add_force(parser)
    options.add_json(parser)
    options.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Verify that the answer hits every diamond, that the lower bound is proved, and that each
    step is the paper's. Status 0: verified; 1: violated; 2: unreadable; 3: sound but unfinished."""
    paths = [path for given in args.traces for path in _expand(given)]
    if [*paths, args.graph, args.weights].count("-") > 1:
        raise UsageError("standard input can be read only once")
    require_writable(args.junit, force=args.force, inputs=(*paths, args.graph, args.weights))
    known = _known_graph(args)
    alone = len(paths) == 1 and paths == args.traces
    found = []
    for path in paths:
        with progress_bar() as progress:
            report = check_trace(path, audit=args.audit, graph=known, progress=progress).report()
        found.append(report)
        if args.junit == "-":
            continue
        if args.json:
            print_json(reports.as_json(report))
        else:
            lines = reports.in_full(report) if alone else [reports.verdict_line(report)]
            print(*lines, sep="\n", flush=True)
    if args.junit is not None:
        from tui.cli.junit import junit

        with open_output(args.junit, force=args.force) as file:
            file.write(junit(found))
    return worst(reports.STATUS[report.verdict] for report in found)


def _expand(path: str) -> Iterator[str]:
    """A folder without traces is an error: an empty run of CI must not pass."""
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


def _known_graph(args: Namespace) -> KnownGraph | None:
    if args.graph is None:
        if options.graph_options_given(args):
            raise UsageError("the options for reading a graph need --graph GRAPH")
        return None
    instance = options.load_graph(args).instance
    return KnownGraph.numbered(instance.labels, instance.costs, instance.edges)
