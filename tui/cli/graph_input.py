"""The options that say how to read a graph file, which `solve`, `check` and `shrink` share."""

import csv
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import TYPE_CHECKING

from attrs import fields_dict

from tracer.graphs.choices import FORMATS, ReadOptions, parse_delimiter
from tracer.log.text import printable
from tracer.system.errors import excerpt
from tui.cli.output import UsageError, has_terminal, notice

if TYPE_CHECKING:
    from tracer.graphs.questions import Offer, QuestionError
    from tracer.graphs.read import LoadedGraph

_YES_NO = ("yes", "no")


def add_graph_options(parser: ArgumentParser) -> None:
    """Add the options, as a section of their own in the help."""
    group = parser.add_argument_group(
        "reading the graph",
        "Most files need none of these but --weights. If a file can be read in two\n"
        "ways, the command asks; in a script, it stops and names the options.",
    )
    group.add_argument(
        "--weights",
        metavar="FILE",
        help="the costs of the vertices, with a label and a cost on each line; "
        "a vertex that is not listed costs 1",
    )
    group.add_argument(
        "--format",
        metavar="NAME",
        type=str.lower,
        choices=FORMATS,
        help=f"the format of the graph file (default: detected): {', '.join(FORMATS)}",
    )
    group.add_argument(
        "--weight-attribute",
        metavar="NAME",
        help="the vertex attribute, or the column of the weights file, that holds the costs "
        "(default: 'weight' or 'cost')",
    )
    group.add_argument(
        "--parallel",
        choices=("keep", "merge"),
        help="keep repeated edges as parallel edges, or merge them into one",
    )
    group.add_argument(
        "--columns",
        metavar="A,B",
        type=_columns,
        help="the two columns of a table that hold the ends of each edge, by name or by number "
        "from 1",
    )
    group.add_argument("--header", choices=_YES_NO, help="whether a table starts with a header row")
    group.add_argument(
        "--comments", choices=_YES_NO, help="whether a line such as '#a b' is a comment"
    )
    group.add_argument(
        "--two-mode",
        choices=_YES_NO,
        help="whether the two ends of each edge, or the rows and columns of a matrix, are "
        "different vertices even if their labels are equal",
    )
    group.add_argument(
        "--delimiter",
        metavar="CHAR",
        type=_delimiter,
        help="what separates the fields of a table: one character, 'tab' or 'space'",
    )
    group.add_argument(
        "--encoding",
        metavar="NAME",
        help="the text encoding of files that are not UTF-8, such as cp1251",
    )
    for flag, meaning in (
        ("--member", "the file to read from an archive, or the network from a Pajek project"),
        ("--sheet", "the sheet to read from a workbook"),
        ("--weights-member", "like --member, for the weights file"),
        ("--weights-sheet", "like --sheet, for the weights file"),
    ):
        group.add_argument(flag, metavar="NAME", help=meaning)
    group.add_argument(
        "--weights-by",
        choices=("id", "name"),
        help="whether the weights file refers to vertices by their ids or by their names",
    )
    group.add_argument(
        "--decimal", choices=("point", "comma"), help="whether costs are written as 1.5 or as 1,5"
    )


def load_graph(args: Namespace) -> "LoadedGraph":
    """Read `args.graph` as the options say, and print the reader's notices."""
    from tracer.graphs.read import read_graph

    if args.graph == "-" and args.weights == "-":
        raise UsageError("the graph and the weights cannot both come from standard input")
    can_ask = has_terminal() and sys.stdin is not None and sys.stdin.isatty()
    ask = _ask if can_ask and "-" not in (args.graph, args.weights) else None
    loaded = read_graph(args.graph, args.weights, args.parallel, _choices(args), ask)
    for text in loaded.notices:
        notice(text)
    return loaded


def graph_options_given(args: Namespace) -> bool:
    """Return whether any of the options was passed."""
    return bool(args.weights or args.parallel) or _choices(args) != ReadOptions()


def _ask(question: "QuestionError") -> "Offer":
    """Return the offer that the user picks on the terminal. Raise UsageError if they pick none."""
    for line in (question.headline, *question.details):
        print(printable(line), file=sys.stderr)
    offers = {str(number): offer for number, offer in enumerate(question.offers, 1)}
    while True:
        print(f"Type {' or '.join(offers)}, or just Enter to stop: ", end="", file=sys.stderr)
        sys.stderr.flush()
        answer = sys.stdin.readline().strip()
        if answer in offers:
            notice(f"next time, pass {offers[answer].command_line}")
            return offers[answer]
        if answer in ("", "q"):
            raise UsageError(f"no reading of {question.source} was chosen")


def _columns(text: str) -> tuple[str, str]:
    names = [name.strip() for name in next(csv.reader([text]), [])]
    if len(names) != 2 or not all(names):
        raise ArgumentTypeError(f"{excerpt(text)} is not two names or numbers, such as 2,3")
    return names[0], names[1]


def _delimiter(text: str) -> str:
    try:
        return parse_delimiter(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def _choices(args: Namespace) -> ReadOptions:
    """Convert the options to the reader's choices, whose fields have the same names but one."""
    given = vars(args) | {"attribute": args.weight_attribute}
    for name in ("header", "comments", "two_mode"):
        if given[name] is not None:
            given[name] = given[name] == "yes"
    return ReadOptions(**{name: given[name] for name in fields_dict(ReadOptions)})
