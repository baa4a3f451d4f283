"""`diamonds explain`: answers one question about a trace. `explanations/` formats the answers."""

from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import evolve

from core.events import Label
from tracer.system.errors import excerpt
from tui.cli import options
from tui.cli.output import Status, UsageError, paint, print_json

if TYPE_CHECKING:
    from tracer.replay.documents.model import Paragraph
    from tracer.replay.documents.topics import Topic
    from tracer.replay.replay import Replay
    from tracer.verify.report import Report

EXAMPLES = """
    diamonds explain run.jsonl --proof
    diamonds explain run.jsonl --inequality 3
    diamonds explain run.jsonl --part 1 --leaf 2
    diamonds explain run.jsonl --vertex a
    diamonds explain run.jsonl --at 120 --json
"""
_MAX_ROWS = 40


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands,
        "explain",
        run,
        "explain why the bound holds, a vertex, or the state of a run",
        EXAMPLES,
    )
    options.add_trace(parser)
    subject = parser.add_mutually_exclusive_group()
    subject.add_argument(
        "--proof",
        action="store_true",
        help="check the trace, and add up why its answer is within 9 times the optimum (or the "
        "algorithm's other factor), and why an improved lower bound holds",
    )
    subject.add_argument(
        "--inequality",
        metavar="I",
        type=options.whole_number,
        help="explain why the ratio of the inequality of iteration I, counted from 1, is within "
        "its bound, and where its coefficients come from",
    )
    subject.add_argument(
        "--vertex", metavar="V", help="explain why this vertex is in the answer or out of it"
    )
    parser.add_argument(
        "--part",
        metavar="P",
        type=options.whole_number,
        help="show the tree of part P, counted from 1, in the proof of an improved bound",
    )
    parser.add_argument(
        "--leaf",
        metavar="N",
        type=options.whole_number,
        help="add up the bound of leaf N of that tree; if there is only one part, --part can be "
        "left out",
    )
    parser.add_argument(
        "--cut",
        metavar="C",
        type=options.whole_number,
        help="with --leaf: explain why its cut C is valid, and what it adds",
    )
    parser.add_argument(
        "--at",
        metavar="SEQ",
        type=options.whole_number,
        help="show the state after the event with this number; with another subject, ignore all "
        "later events",
    )
    parser.add_argument(
        "--all",
        action="store_true",
        help=f"show whole tables, even those of more than {_MAX_ROWS} rows",
    )
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Explain part of a recorded run. With no option, show the state at its end. This reports what
    the trace claims, and first names any violation among the events that it has read. Of a long
    trace it checks only the start, but --proof checks all of it, as 'diamonds check' does.

    As in the paper, X is the set of vertices chosen so far, and y is an inequality's dual value.
    """
    from tracer.verify.trace.checker import Checker
    from tui.cli.explanations.caveat import OpeningCheck
    from tui.cli.trace_input import TraceInput

    in_a_tree = args.part is not None or args.leaf is not None
    if in_a_tree and (args.vertex is not None or args.inequality is not None):
        raise UsageError("--part and --leaf cannot be used with --vertex or --inequality")
    if args.cut is not None and args.leaf is None:
        raise UsageError("--cut can be used only with --leaf")
    trace = TraceInput(args.trace, args.at)
    checker = Checker(trace.reader.name) if args.proof else None
    opening = None if args.proof else OpeningCheck(trace.reader.name)
    replay = trace.replay(checker, opening.feed if opening else None)
    report = None if checker is None else checker.report()
    if args.vertex is not None and args.vertex not in replay.history.declared:
        raise UsageError(f"{args.trace} has no vertex {excerpt(args.vertex)}")
    if args.json:
        print_json(_as_json(args, replay, report) | (opening.as_json() if opening else {}))
    else:
        caveat = opening.paragraphs() if opening else []
        print(*_as_lines(args, replay, report, caveat), sep="\n")
    return trace.status


def _as_json(args: Namespace, replay: "Replay", report: "Report | None") -> dict[str, object]:
    from tracer.replay.queries.count import Count
    from tracer.replay.queries.inequality import InequalityBreakdown
    from tracer.replay.queries.vertex import vertex_history_of
    from tui.cli.explanations import inequality, proof, state, subject, vertex

    if args.leaf is not None:
        leaf = subject.find_leaf(replay, args.part, args.leaf)
        if args.cut is not None:
            return proof.cut_json(replay, leaf, subject.find_cut(leaf, args.cut).seq)
        return proof.leaf_json(replay, leaf)
    if args.part is not None:
        return proof.part_json(replay, *subject.find_part(replay, args.part))
    if report is not None:
        return proof.as_json(replay, report)
    if args.inequality is not None:
        subject.require_inequality(replay, args.inequality)
        counted = Count(InequalityBreakdown(replay, args.inequality))
        return inequality.as_json(counted, finished=replay.finished)
    if args.vertex is not None:
        return vertex.as_json(replay, vertex_history_of(replay, args.vertex))
    return state.as_json(replay)


def _as_lines(
    args: Namespace, replay: "Replay", report: "Report | None", caveat: list["Paragraph"]
) -> Iterator[str]:
    from tracer.replay.documents.explainer import Explainer
    from tui.cli.explanations.tables import document_lines

    explainer = Explainer(replay, report, None if args.all else _MAX_ROWS)
    topics, hints = _topics(args, replay, [*explainer.proofs(), *explainer.refused_cuts()])
    documents = list(map(explainer.document, topics))
    documents[0] = evolve(documents[0], blocks=[*caveat, *documents[0].blocks])
    for position, document in enumerate(documents):
        if position:
            yield from ("", "")
        yield from document_lines(document)
    if hints and any(document.is_abridged for document in documents):
        hints.append("--all lists every row")
    if hints:
        yield ""
        yield from (paint(hint, "dim") for hint in hints)


def _topics(
    args: Namespace, replay: "Replay", proofs: list["Topic"]
) -> tuple[list["Topic"], list[str]]:
    """Return what the options ask about, and hints at the options that lead on from there."""
    from tracer.replay.documents import topics
    from tui.cli.explanations import subject

    draw = "'diamonds export TRACE --to svg {}' draws it"
    if args.leaf is not None:
        leaf = subject.find_leaf(replay, args.part, args.leaf)
        where = f"--part {leaf.part.number} --leaf {leaf.number}"
        if args.cut is not None:
            return [subject.find_cut(leaf, args.cut)], [draw.format(f"{where} --cut {args.cut}")]
        return [topics.AboutLeaf(leaf.seq)], ["--cut C explains a cut", draw.format(where)]
    if args.part is not None:
        _, part = subject.find_part(replay, args.part)
        hint = f"--part {part.number} --leaf N adds up the bound of a leaf"
        return [topics.AboutTree(part.opened_at)], [hint]
    if args.proof:
        hints = ["--inequality I shows the count for an inequality, piece by piece"]
        if (proof := replay.history.proofs.best) is not None and proof.parts:
            hints.append("--part P shows a part's tree, and with --leaf N the sum of a leaf")
        return proofs, hints
    if args.inequality is not None:
        subject.require_inequality(replay, args.inequality)
        hints = [
            draw.format(f"--inequality {args.inequality}"),
            "--proof adds up the inequalities of the whole run",
        ]
        return [topics.AboutInequality(args.inequality)], hints
    if args.vertex is not None:
        return [topics.AboutVertex(Label(args.vertex))], []
    return [topics.AboutEvent(len(replay) - 1)], []
