"""`diamonds export`: converts a trace to another format. The writers are in `tracer.render`."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tracer.replay.replay import Replay
from tracer.verify.trace.checker import Checker, check_trace
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    path_text,
    print_error,
    print_json,
    require_writable,
    write_output,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.render.drawing.scene import View

EXAMPLES = """
    diamonds export run.jsonl --to html -o report.html
    diamonds export run.jsonl --to svg --view cacti -o cacti.svg
    diamonds export run.jsonl --to svg --view support --at 120 -o support.svg
    diamonds export run.jsonl --to certificate -o certificate.json
"""
_CROWDED_VERTICES = 1000
"""A picture with more vertices gets a notice that suggests `--excerpt`."""
_PROOF_FORMATS = ("certificate", "vipr")
"""These formats claim to be proofs, so they are written only for a verified trace."""
_OTHER_FORMATS = ("svg", "dot", "graphml", "html", "csv", "lp", "graph")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands,
        "export",
        run,
        "convert a trace to a picture, a report or another format",
        EXAMPLES,
    )
    options.add_trace(parser)
    parser.add_argument(
        "--to",
        required=True,
        choices=_OTHER_FORMATS + _PROOF_FORMATS,
        help="svg or dot: a picture; html: a report with a replay; graphml: the graph that "
        "remains; graph: the input graph as JSON; csv: a table of the inequalities; lp: the "
        "linear program; certificate: the answer and the proof of its bound as JSON; vipr: the "
        "same for a VIPR proof checker",
    )
    parser.add_argument(
        "--view",
        choices=("input", "reduced", "support", "cacti"),
        help="what a picture shows: the input graph (the default), the reduced graph, the support "
        "graph of the current inequality, or the cacti that remain without the answer",
    )
    parser.add_argument(
        "--excerpt",
        metavar="N",
        type=options.whole_number,
        help="draw only about N vertices, near those of the last event or of the one given by --at",
    )
    parser.add_argument(
        "--at",
        metavar="SEQ",
        type=options.whole_number,
        help="use the trace only up to the event with this number",
    )
    parser.add_argument(
        "--trim",
        action="store_true",
        help="leave the inequalities whose dual value is 0 out of a certificate",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        default="-",
        help="the file to write (default: standard output)",
    )
    options.add_force(parser)
    options.add_json(parser, "with -o: print the name of the written file as JSON")


def run(args: Namespace) -> Status:
    """Convert a trace to a picture, a report, a table, a linear program or a certificate. The
    formats 'certificate' and 'vipr' need a trace that passes the check. The others accept any.
    """
    require_writable(args.output, force=args.force, inputs=(args.trace,))
    if args.trim and args.to != "certificate":
        raise UsageError("--trim can be used only with --to certificate")
    if (args.view or args.excerpt) and args.to not in ("svg", "dot"):
        option = "--view" if args.view else "--excerpt"
        raise UsageError(f"{option} can be used only with --to svg or --to dot")
    status, chunks = _export_proof(args) if args.to in _PROOF_FORMATS else _export_other(args)
    if chunks is not None:
        write_output({args.output: chunks}, force=args.force)
        if args.json and args.output != "-":
            print_json(
                {"trace": path_text(args.trace), "to": args.to, "file": path_text(args.output)}
            )
    return status


def _export_proof(args: Namespace) -> tuple[Status, Iterable[bytes] | None]:
    """Check the trace. Return the status and, if the trace is verified, the bytes of the proof."""
    from tracer.render.exports.certificate import certificate
    from tracer.render.exports.vipr import vipr

    if args.at is not None:
        raise UsageError("--at cannot be used here: a certificate is about the whole trace")
    with progress_bar() as progress:
        checker = check_trace(args.trace, progress=progress)
    report = checker.report()
    if report.verdict != "verified" or checker.dispatcher is None:
        print_error(f"{report.trace} is {report.verdict}: {reports.verdict_detail(report)}")
        return reports.STATUS_OF_VERDICT[report.verdict], None
    state = checker.dispatcher.state
    return Status.OK, vipr(state) if args.to == "vipr" else certificate(state, trim=args.trim)


def _export_other(args: Namespace) -> tuple[Status, Iterable[bytes]]:
    """Read as much of the trace as there is. Return the status and the bytes of the export."""
    from tracer.render.exports import graphml, lp, node_link, spreadsheet
    from tui.cli.trace_input import TraceInput

    trace = TraceInput(args.trace, args.at)
    checker = Checker(trace.reader.name)
    replay = trace.replay(checker if args.to == "html" else None)
    match args.to:
        case "html":
            from tracer.render.exports.report import report_page

            lines = report_page(replay, checker.report())
        case "svg" | "dot":
            lines = _picture(replay, args.to, args.view or "input", args.excerpt)
        case "csv":
            lines = spreadsheet.spreadsheet(replay)
        case "lp":
            lines = lp.lp(replay.history.state, notice)
        case "graph":
            lines = node_link.node_link(replay.history.state)
        case "graphml":
            lines = graphml.graphml(replay)
        case _:
            raise AssertionError(args.to)
    return trace.status, (f"{line}\n".encode() for line in lines)


def _picture(replay: Replay, to: str, view: "View", excerpt: int | None) -> Iterator[str]:
    """Draw the state after the last event, with a notice if the picture is crowded or empty."""
    from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
    from tracer.render.exports.dot import dot
    from tracer.render.exports.svg import svg
    from tracer.replay.queries.moment import Moment

    moment = Moment(replay, -1)
    limits = SceneLimits(excerpt, excerpt=excerpt) if excerpt else SceneLimits()
    scene = SceneBuilder(replay).scene(view, moment, limits)
    if view != "cacti" and len(scene.vertex_styles) > _CROWDED_VERTICES and not excerpt:
        notice(f"{len(scene.vertex_styles):,} vertices make a crowded picture; try --excerpt 60")
    if view in ("reduced", "support") and not scene.vertex_styles:
        starts = replay.history.iteration_starts
        hint = (
            f"--at {starts[0]} shows the first iteration" if starts else "the run has no iteration"
        )
        notice(f"the {view} view is empty at event {moment.seq}; {hint}")
    return svg(scene) if to == "svg" else dot(scene)
