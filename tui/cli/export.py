"""`diamonds export`."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from tracer.replay.replay import Replay
from tracer.verify.trace.checker import Checker, check_trace
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    UsageError,
    complain,
    notice,
    path_text,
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
_CROWDED = 1000
_PROOFS = ("certificate", "vipr")
_VIEWS = ("svg", "dot", "graphml", "html", "csv", "lp", "graph")


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "export", run, "convert a trace", EXAMPLES)
    options.add_trace(parser)
    parser.add_argument("--to", required=True, choices=_VIEWS + _PROOFS, help="the format")
    parser.add_argument(
        "--view",
        choices=("input", "reduced", "support", "cacti"),
        help="what svg and dot show; the default is input",
    )
    parser.add_argument(
        "--excerpt",
        metavar="N",
        type=options.whole,
        help="draw about N vertices around the event, if there are more",
    )
    parser.add_argument("--at", metavar="SEQ", type=options.whole, help="stop after this event")
    parser.add_argument(
        "--trim", action="store_true", help="leave the rows with y = 0 out of a certificate"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", default="-", help="the default is standard output"
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Write a trace as a picture, a report, a table, an LP or a certificate. Only a certificate
    needs a trace that verifies."""
    require_writable(args.output, force=args.force, inputs=(args.trace,))
    if args.trim and args.to != "certificate":
        raise UsageError("--trim goes with --to certificate")
    if (args.view or args.excerpt) and args.to not in ("svg", "dot"):
        raise UsageError(f"--{'view' if args.view else 'excerpt'} goes with --to svg or --to dot")
    status, chunks = _proof(args) if args.to in _PROOFS else _view(args)
    if chunks is not None:
        write_output({args.output: chunks}, force=args.force)
        if args.json and args.output != "-":
            print_json(
                {"trace": path_text(args.trace), "to": args.to, "file": path_text(args.output)}
            )
    return status


def _proof(args: Namespace) -> tuple[Status, Iterable[bytes] | None]:
    from tracer.render.exports.certificate import certificate
    from tracer.render.exports.vipr import vipr

    if args.at is not None:
        raise UsageError("a certificate is about the whole trace, and takes no --at")
    with progress_bar() as progress:
        checker = check_trace(args.trace, progress=progress)
    report = checker.report()
    if report.verdict != "verified" or checker.judge is None:
        complain(f"{report.trace} is {report.verdict}: {reports.detail(report)}")
        return reports.STATUS[report.verdict], None
    state = checker.judge.state
    return Status.OK, vipr(state) if args.to == "vipr" else certificate(state, trim=args.trim)


def _view(args: Namespace) -> tuple[Status, Iterable[bytes]]:
    from tracer.render.exports import graphml, lp, node_link, spreadsheet
    from tui.cli.loading import Reading

    reading = Reading(args.trace, args.at)
    checker = Checker(reading.reader.name)
    replay = reading.replay(checker if args.to == "html" else None)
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
        case _:
            lines = graphml.graphml(replay)
    return reading.status, (f"{line}\n".encode() for line in lines)


def _picture(replay: Replay, to: str, view: "View", most: int | None) -> Iterator[str]:
    from tracer.render.drawing.scene_builder import Room, Stage
    from tracer.render.exports.dot import dot
    from tracer.render.exports.svg import svg
    from tracer.replay.queries.moment import Moment

    moment = Moment(replay, -1)
    scene = Stage(replay).scene(view, moment, Room(most, excerpt=most) if most else Room())
    if view != "cacti" and len(scene.looks) > _CROWDED and not most:
        notice(f"{len(scene.looks):,} vertices make a crowded picture; --excerpt 60 draws a part")
    if view in ("reduced", "support") and not scene.looks:
        starts = replay.history.iteration_starts
        hint = (
            f"--at {starts[0]} shows the first iteration" if starts else "the run has no iteration"
        )
        notice(f"the {view} view is empty at event {moment.seq}; {hint}")
    return svg(scene) if to == "svg" else dot(scene)
