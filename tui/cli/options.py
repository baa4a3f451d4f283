"""Arguments that several commands share, and the functions that parse their values."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from textwrap import dedent, fill, indent
from typing import TYPE_CHECKING, Any, get_args

from core.events import Algorithm, Shaving
from tracer.system.errors import excerpt
from tui.cli.output import Status, UsageError

if TYPE_CHECKING:
    from argparse import _SubParsersAction

    from tracer.graphs.read import Instance
    from tracer.hunt.command import ShellCommand

    Commands = _SubParsersAction[ArgumentParser]
else:
    Commands = Any

_HELP_WIDTH = 79
_MAX_DIGITS = 18
"""A whole number of this many digits fits into 64 bits."""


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
    paragraphs = (run.__doc__ or summary).split("\n\n")
    parser = commands.add_parser(
        name,
        help=summary,
        description="\n\n".join(
            fill(" ".join(each.split()), _HELP_WIDTH, break_on_hyphens=False) for each in paragraphs
        ),
        epilog="examples:\n" + indent(dedent(examples).strip(), "  "),
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.set_defaults(run=run, skip_garbage_collection=skip_garbage_collection)
    return parser


def whole_number(text: str) -> int:
    """Parse an argument that is an integer from 0 up."""
    if not text.isascii() or not text.isdecimal():
        raise ArgumentTypeError(f"{excerpt(text)} is not a whole number of 0 or more")
    if len(text) > _MAX_DIGITS:
        raise ArgumentTypeError(f"{excerpt(text)} has more than {_MAX_DIGITS} digits")
    return int(text)


def seconds(text: str) -> float:
    """Parse an argument that is a time limit."""
    try:
        value = float(text)
        if 0 <= value < 1e9:
            return value
    except ValueError:
        pass
    raise ArgumentTypeError(f"{excerpt(text)} is not a number of seconds, at least 0 and below 1e9")


def number_range(text: str) -> range:
    """Parse an argument such as `7`, `7..9`, `7..` or `..9`. Both ends are included."""
    from tracer.replay.queries.select import parse_range

    try:
        return parse_range(text)
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def add_trace(parser: ArgumentParser) -> None:
    """Add the positional argument TRACE."""
    parser.add_argument("trace", metavar="TRACE", help="a trace file, or - for standard input")


def add_json(parser: ArgumentParser, meaning: str = "print the result as JSON") -> None:
    """Add `--json`."""
    parser.add_argument("--json", action="store_true", help=meaning)


def add_force(parser: ArgumentParser) -> None:
    """Add `--force`."""
    parser.add_argument("--force", action="store_true", help="overwrite existing output files")


def add_algorithm(parser: ArgumentParser) -> None:
    """Add `--algorithm` and `--shaving`."""
    parser.add_argument(
        "--algorithm",
        choices=get_args(Algorithm),
        default="nine",
        help="'nine' (the default) costs at most 9 times the optimum, and 'log' at most "
        "12 log n + 16 times; 'unweighted' needs equal costs, and costs at most 6 log n + 8 times "
        "the optimum (n vertices, logarithms to base 3/2)",
    )
    parser.add_argument(
        "--shaving",
        choices=get_args(Shaving),
        help="how to discard vertices that lie in no diamond: 'exact' finds them all, with a pass "
        "over the graph in each iteration; 'lazy' is faster and has the same guarantee (default: "
        "exact up to 500 vertices, lazy above)",
    )


def add_solver(parser: ArgumentParser, *, timeout: int) -> None:
    """Add `--solver`, `--import`, and `--timeout` with this default."""
    parser.add_argument(
        "--solver",
        metavar="CMD",
        help="test your own solver instead of ours: a shell command that prints a trace; {graph} "
        "and {weights} in it stand for the input files, and {algorithm} for the algorithm's name",
    )
    parser.add_argument(
        "--import",
        dest="imports",
        action="store_true",
        help="with --solver: it prints a log, perhaps in floats or with steps missing, which is "
        "read as 'diamonds import' does",
    )
    parser.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=seconds,
        default=timeout,
        help=f"the time limit for each run of a shell command (default: {timeout})",
    )


def try_command(
    command: "ShellCommand", instance: "Instance", algorithm: Algorithm, *, wait: bool
) -> int | None:
    """Run a user's shell command once, and raise UsageError if the shell cannot run it at all.

    Return its status, or None if it was stopped. Without `wait`, a slow command is stopped as soon
    as it has printed something.
    """
    from tracer.hunt.command import CANNOT_RUN_STATUSES

    result = command.run(instance, algorithm, None if wait else bool)
    if result.status in CANNOT_RUN_STATUSES:
        raise UsageError(f"the shell cannot run {command.line!r}: {result.last_error_line}")
    return result.status
