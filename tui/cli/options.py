"""Arguments that several commands share."""

import csv
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from textwrap import dedent, fill, indent
from typing import TYPE_CHECKING, Any, get_args

from attrs import fields_dict

from core.events import Algorithm, Shaving
from tracer.graphs.choices import FORMATS, Choices, delimiter_of
from tracer.system.errors import excerpt
from tui.cli.output import Status, UsageError, notice

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    from tracer.graphs.read import Instance, Loaded
    from tracer.hunt.command import Command

    Commands = _SubParsersAction[ArgumentParser]
else:
    Commands = Any


def add_command(
    commands: Commands,
    name: str,
    run: Callable[[Namespace], Status],
    summary: str,
    examples: str,
    *,
    skip_garbage_collection: bool = False,
) -> ArgumentParser:
    """Add a command, whose description in `--help` is the docstring of `run`.

    A command that builds millions of objects and then exits sets `skip_garbage_collection`.
    """
    parser = commands.add_parser(
        name,
        help=summary,
        description=fill(" ".join((run.__doc__ or summary).split()), 79),
        epilog="examples:\n" + indent(dedent(examples).strip(), "  "),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run, skip_garbage_collection=skip_garbage_collection)
    return parser


def whole(text: str) -> int:
    if not text.isascii() or not text.isdecimal() or len(text) > 18:
        raise ArgumentTypeError(f"{excerpt(text)} is no whole number from 0 up")
    return int(text)


def seconds(text: str) -> float:
    try:
        if 0 <= (value := float(text)) < 1e9:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{excerpt(text)} is no number of seconds from 0 to below 1e9")


def span(text: str) -> range:
    from tracer.replay.queries.select import parse_range

    try:
        return parse_range(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def add_trace(parser: ArgumentParser) -> None:
    parser.add_argument("trace", metavar="TRACE", help="a trace, or - for standard input")


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_force(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="overwrite an existing file")


def add_algorithm(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        default="nine",
        help="nine (the default) is within 9 times the optimum, log within 12 log n + 16 times, "
        "and unweighted, for equal costs, within 6 log n + 8 times",
    )
    parser.add_argument(
        "--shaving",
        choices=get_args(Shaving),
        help="exact takes a pass over the graph in each iteration; it is the default up to 500 "
        "vertices",
    )


def add_solver(parser: ArgumentParser, *, timeout: int) -> None:
    parser.add_argument(
        "--solver",
        metavar="CMD",
        help="a shell command that prints a trace, to use in place of our solver; {graph}, "
        "{weights} and {algorithm} are filled in",
    )
    parser.add_argument(
        "--timeout",
        metavar="S",
        type=seconds,
        default=timeout,
        help=f"for one run of a command (default {timeout})",
    )


def tried_command(
    line: str, timeout: float, instance: "Instance", algorithm: Algorithm
) -> "tuple[Command, int | None]":
    """With its status on this graph. A command that cannot be run at all is wrong usage."""
    from tracer.hunt.command import CANNOT_RUN, Command

    command = Command(line, timeout)
    if (ending := command.run(instance, algorithm)).status in CANNOT_RUN:
        raise UsageError(f"the shell cannot run {line!r}: {ending.last_words}")
    return command, ending.status


def add_graph_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading the graph")
    group.add_argument(
        "--format",
        metavar="NAME",
        type=str.lower,
        choices=FORMATS,
        help=f"detected unless given: {', '.join(FORMATS)}",
    )
    group.add_argument("--weights", metavar="FILE", help="lines of label and cost; missing: 1")
    group.add_argument(
        "--weight-attribute",
        metavar="NAME",
        help="the attribute, or the column of --weights, that has the costs; by default weight or "
        "cost",
    )
    group.add_argument(
        "--parallel", choices=("keep", "merge"), help="whether a repeated edge counts again"
    )
    group.add_argument(
        "--columns", metavar="A,B", type=_columns, help="the two ends: names, or numbers from 1"
    )
    for flag, meaning in (
        ("--header", "whether a table opens with a header"),
        ("--comments", "whether a line such as '#a b' is a comment"),
        (
            "--two-mode",
            "whether rows and columns, or the two ends, are different kinds of vertices",
        ),
    ):
        group.add_argument(flag, choices=("yes", "no"), help=meaning)
    group.add_argument("--delimiter", metavar="CHAR", type=_delimiter, help="or tab, or space")
    group.add_argument(
        "--encoding", metavar="NAME", help="of files that are not UTF-8: cp1251, ..."
    )
    for flag, meaning in (
        ("--member", "the file in an archive, or the network in a Pajek project"),
        ("--sheet", "the sheet of a workbook"),
        ("--weights-member", "the same for --weights"),
        ("--weights-sheet", "the same for --weights"),
    ):
        group.add_argument(flag, metavar="NAME", help=meaning)
    group.add_argument(
        "--weights-by",
        choices=("id", "name"),
        help="whether --weights goes by ids or names, and so which of its columns",
    )
    group.add_argument("--decimal", choices=("point", "comma"), help="the decimal mark of costs")


def _columns(text: str) -> tuple[str, str]:
    names = [name.strip() for name in next(csv.reader([text]), [])]
    if len(names) != 2 or not all(names):
        raise ArgumentTypeError(f"{excerpt(text)} is not two names or numbers, such as 2,3")
    return names[0], names[1]


def _delimiter(text: str) -> str:
    try:
        return delimiter_of(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _choices(args: Namespace) -> Choices:
    given = vars(args) | {"attribute": args.weight_attribute}
    for name in ("header", "comments", "two_mode"):
        given[name] = None if given[name] is None else given[name] == "yes"
    return Choices(**{name: given[name] for name in fields_dict(Choices)})


def load_graph(args: Namespace) -> "Loaded":
    from tracer.graphs.read import read_graph

    if args.graph == "-" == args.weights:
        raise UsageError("only one of the graph and the weights can come from standard input")
    loaded = read_graph(args.graph, args.weights, args.parallel, _choices(args))
    for text in loaded.notices:
        notice(text)
    return loaded


def graph_options_given(args: Namespace) -> bool:
    return bool(args.weights or args.parallel) or _choices(args) != Choices()
