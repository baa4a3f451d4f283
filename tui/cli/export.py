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
    from tracer.replay.documents.topics import Picture

EXAMPLES = """
    diamonds export run.jsonl --to html -o report.html
    diamonds export run.jsonl --to svg --view cacti -o cacti.svg
    diamonds export run.jsonl --to svg --view support --at 120 -o support.svg
    diamonds export run.jsonl --to svg --inequality 3 -o inequality.svg
    diamonds export run.jsonl --to certificate -o certificate.json
"""
_CROWDED_VERTICES = 1000
"""A picture with more vertices gets a notice that suggests `--excerpt`."""
_PROOF_FORMATS = ("certificate", "vipr")
"""These formats claim to be proofs, so they are written only for a verified trace."""
_OTHER_FORMATS = ("svg", "dot", "graphml", "html", "csv", "lp", "graph")
_PICTURE_SUBJECTS = ("view", "inequality", "part", "leaf", "cut")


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
        help="svg or dot: a picture; html: a report with the proofs and a replay; graphml: the "
        "graph that remains; graph: the input graph as JSON; csv: a table of the inequalities; lp: "
        "the linear program; certificate: the answer and the proof of its bound as JSON; vipr: the "
        "same for a VIPR proof checker",
    )
    parser.add_argument(
        "--view",
        choices=("input", "reduced", "support", "cacti"),
        help="what a picture shows: the input graph (the default), the reduced graph, the support "
        "graph of the current inequality or cut, or the cacti that remain without the answer",
    )
    parser.add_argument(
        "--inequality",
        metavar="I",
        type=options.whole_number,
        help="draw the support of the inequality of iteration I, with the answer on it",
    )
    parser.add_argument(
        "--part",
        metavar="P",
        type=options.whole_number,
        help="draw part P of the proof of an improved bound",
    )
    parser.add_argument(
        "--leaf",
        metavar="N",
        type=options.whole_number,
        help="draw leaf N of that part's tree, with its decisions and its cuts",
    )
    parser.add_argument(
        "--cut", metavar="C", type=options.whole_number, help="with --leaf: draw only its cut C"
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
    _check_picture_options(args)
    status, chunks = _export_proof(args) if args.to in _PROOF_FORMATS else _export_other(args)
    if chunks is not None:
        write_output({args.output: chunks}, force=args.force)
        if args.json and args.output != "-":
            print_json(
                {"trace": path_text(args.trace), "to": args.to, "file": path_text(args.output)}
            )
    return status


def _check_picture_options(args: Namespace) -> None:
    """Raise UsageError unless the options for a picture go with the format, and with each other."""
    subjects = [f"--{name}" for name in _PICTURE_SUBJECTS if getattr(args, name) is not None]
    given = [*subjects, "--excerpt"] if args.excerpt else subjects
    if given and args.to not in ("svg", "dot"):
        raise UsageError(f"{given[0]} can be used only with --to svg or --to dot")
    if len(subjects) > 1 and subjects[0] in ("--view", "--inequality"):
        raise UsageError(f"{subjects[0]} and {subjects[1]} name different pictures: choose one")
    if args.cut is not None and args.leaf is None:
        raise UsageError("--cut can be used only with --leaf")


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
            from tracer.render.pages.report import report_page

            lines = report_page(replay, checker.report())
        case "svg" | "dot":
            lines = _picture(replay, args.to, _chosen_picture(args, replay), args.excerpt)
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


def _chosen_picture(args: Namespace, replay: Replay) -> "Picture":
    """Return the picture that the options name. By default it is the input at the last event."""
    from tracer.replay.documents.topics import AnswerPicture, ProofPicture, ViewPicture
    from tui.cli.explanations import subject

    if args.inequality is not None:
        subject.require_inequality(replay, args.inequality)
        return AnswerPicture(args.inequality)
    if args.leaf is not None:
        leaf = subject.find_leaf(replay, args.part, args.leaf)
        if args.cut is not None:
            subject.find_cut(leaf, args.cut)
        return ProofPicture(leaf.seq, args.cut)
    if args.part is not None:
        _, part = subject.find_part(replay, args.part)
        return ProofPicture(part.opened_at)
    return ViewPicture(args.view or "input", len(replay) - 1)


def _picture(replay: Replay, to: str, picture: "Picture", excerpt: int | None) -> Iterator[str]:
    """Draw a picture, with a notice if it is crowded or empty."""
    from tracer.render.drawing.scene_builder import SceneBuilder, SceneLimits
    from tracer.render.exports.dot import dot
    from tracer.render.exports.svg import svg
    from tracer.replay.documents.topics import ViewPicture

    limits = SceneLimits(excerpt, excerpt=excerpt) if excerpt else SceneLimits()
    scene = SceneBuilder(replay).picture(picture, limits)
    if (order := len(scene.vertex_styles)) > _CROWDED_VERTICES and not excerpt:
        fault = "small cycles hard to see" if scene.view == "cacti" else "a crowded picture"
        notice(f"{order:,} vertices make {fault}; try --excerpt 60")
    is_empty = scene.view in ("reduced", "support") and not scene.vertex_styles
    if is_empty and isinstance(picture, ViewPicture):
        starts = replay.history.iteration_starts
        hint = (
            f"--at {starts[0]} shows the first iteration" if starts else "the run has no iteration"
        )
        notice(f"the {scene.view} view is empty at event {picture.seq}; {hint}")
    return svg(scene) if to == "svg" else dot(scene)
