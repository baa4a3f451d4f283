"""`diamonds import`: turns a loose log into an exact trace or certificate, and checks that."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, TextIO, get_args

from attrs import asdict, evolve

from core.events import Algorithm, Shaving
from tracer.importing.vertex_ids import MEANINGS
from tracer.log import text
from tracer.log.source import Input
from tracer.system.files import compressed_as_named
from tracer.verify.certificate.report import RULES as CERTIFICATE_RULES
from tui.cli import graph_input, options, reports
from tui.cli.output import (
    Status,
    UsageError,
    field_line,
    path_text,
    print_json,
    require_writable,
    write_output,
)

if TYPE_CHECKING:
    from tracer.importing.result import Imported

EXAMPLES = """
    diamonds import mine.log --graph roads.edges --weights roads.weights -o mine.jsonl
    python mine.py roads.edges | diamonds import - --graph roads.edges --algorithm log
    diamonds import duals.json --graph roads.edges -o certificate.json
"""
_CAUSES = {"formula": "a wrong formula or step", "rounding": "rounding"}


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    summary = "turn a log with floats and gaps into an exact trace, and check it"
    parser = options.add_command(commands, "import", run, summary, EXAMPLES)
    parser.add_argument(
        "log",
        metavar="LOG",
        help="what the program printed, a certificate, or - for standard input",
    )
    parser.add_argument("--graph", metavar="GRAPH", required=True, help="the graph that it ran on")
    parser.add_argument(
        "-o",
        "--output",
        metavar="TRACE",
        help="write the exact trace here, or the certificate if there can be no trace",
    )
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        help="what the program implements, if the log does not say (default: nine, or unweighted "
        "if the inequalities have the kind 'diamond')",
    )
    parser.add_argument(
        "--shaving",
        choices=get_args(Shaving),
        help="how the program shaves, if the log does not say (default: exact, as in the paper)",
    )
    parser.add_argument(
        "--ids",
        choices=MEANINGS,
        help="what the log's vertex ids are: the graph's labels, one less or one more than those, "
        "or positions in the graph's file from 0 or from 1 (default: detected)",
    )
    parser.add_argument(
        "--partial",
        action="store_true",
        help="the log leaves out collision or list_updated on purpose, although it has all other "
        "types of event",
    )
    options.add_force(parser)
    options.add_json(parser)
    graph_input.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Check your own implementation from what it prints. The log needs each inequality with its
    y, and the vertices in the order in which they joined X, as JSON objects among any other text.
    Numbers may be floats. A certificate from a floating-point solver is made exact too.

    The command follows the program's choices in exact arithmetic, fills in the steps that are not
    logged, and gives the result to the checker, with the rules of --audit. It repairs nothing, and
    says what it has filled in and what was not checked.

    The exit status is that of 'diamonds check': 0 if the result is verified, 1 if a rule is
    violated, 2 if the log cannot be read, and 3 if it is unfinished or leaves a doubt.
    """
    from tracer.importing.importer import import_log

    inputs = (args.log, args.graph, args.weights)
    if inputs.count("-") > 1:
        raise UsageError("standard input can be read only once")
    require_writable(args.output, force=args.force, inputs=inputs)
    imported = import_log(
        Input(args.log),
        graph_input.load_graph(args).instance,
        algorithm=args.algorithm,
        shaving=args.shaving,
        ids=args.ids,
        partial=args.partial,
    )
    written = None if imported.form is None else args.output
    if written is not None:
        write_output({written: [compressed_as_named(written, imported.output)]}, force=args.force)
    stream = sys.stderr if args.output == "-" else sys.stdout
    if args.json:
        print_json(_as_json(imported, written), stream)
    else:
        print(*_lines(imported, written, stream), sep="\n", file=stream)
    return reports.STATUS_OF_VERDICT[imported.report.verdict]


def _lines(imported: "Imported", written: str | None, stream: TextIO) -> Iterator[str]:
    """Yield what was done to the log, then the checker's findings, and last the verdict."""
    for name, values in _fields(imported, written):
        for position, value in enumerate(values):
            yield field_line("" if position else name, value, stream)
    if imported.form is not None:
        yield ""
    report = imported.report
    # Without events a trace gets no table of rules, in which inferred steps would show as passed.
    rules = {rule: result for rule, result in report.rules.items() if rule in CERTIFICATE_RULES}
    *findings, _ = reports.full_report(evolve(report, events=0, rules=rules))
    yield from findings
    if (diagnosis := imported.diagnosis) is not None:
        yield field_line("Cause", f"{_CAUSES[diagnosis.cause]}: {diagnosis.message}", stream)
        yield ""
    yield reports.verdict_line(report) + _reservation(imported)


def _fields(imported: "Imported", written: str | None) -> Iterator[tuple[str, list[str]]]:
    yield "Notes", list(imported.notes)
    if counts := [f"{count:,} {name}" for name, count in imported.filled_in.items()]:
        yield "Filled in", [", ".join(counts)]
    yield "Not checked", list(imported.unchecked)
    if written is not None and imported.form == "trace":
        up_to = ", up to the first violation" if imported.report.violations else ""
        yield "Wrote", [f"{written}: a trace of {text.count(len(imported.events), 'event')}{up_to}"]
    elif written is not None:
        yield "Wrote", [f"{written}: a certificate"]


def _reservation(imported: "Imported") -> str:
    """Return what must be added to a verdict that would otherwise claim too much."""
    if imported.report.violations or not imported.unchecked:
        return ""
    if imported.form == "certificate":
        return "; only as a certificate, and not as the paper's run"
    return "; as far as the log shows"


def _as_json(imported: "Imported", written: str | None) -> dict[str, object]:
    return reports.as_json(imported.report) | {
        "form": imported.form,
        "output": written and path_text(written),
        "papers_run": imported.is_papers_run,
        "notes": [path_text(note) for note in imported.notes],
        "filled_in": imported.filled_in,
        "unchecked": list(imported.unchecked),
        "diagnosis": imported.diagnosis and asdict(imported.diagnosis),
    }
