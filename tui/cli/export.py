"""`diamonds export`."""

from argparse import Namespace

from tracer.checker.verdict import check_trace
from tui.cli import options, reports
from tui.cli.output import (
    Status,
    complain,
    open_output,
    path_text,
    print_json,
    require_writable,
)
from tui.cli.progress import progress_bar

EXAMPLES = """
    diamonds export run.jsonl --to certificate -o certificate.json
    diamonds export run.jsonl --to vipr -o run.vipr
"""


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "export", run, "convert a trace", EXAMPLES)
    options.add_trace(parser)
    parser.add_argument("--to", required=True, choices=("certificate", "vipr"), help="the format")
    parser.add_argument(
        "-o", "--output", metavar="FILE", default="-", help="the default is standard output"
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Write a verified trace in another format."""
    from tracer.exports.certificate import certificate
    from tracer.exports.vipr import vipr

    require_writable(args.output, force=args.force, inputs=(args.trace,))
    with progress_bar() as progress:
        checker = check_trace(args.trace, progress=progress)
    report = checker.report()
    if report.verdict != "verified" or checker.judge is None:
        complain(f"{report.trace} is {report.verdict}: {reports.detail(report)}")
        return reports.STATUS[report.verdict]
    with open_output(args.output, force=args.force) as file:
        file.writelines((vipr if args.to == "vipr" else certificate)(checker.judge.state))
    if args.json and args.output != "-":
        print_json({"trace": path_text(args.trace), "to": args.to, "file": path_text(args.output)})
    return Status.OK
