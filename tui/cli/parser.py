"""Builds the argument parser from the list of commands, and holds the top-level help."""

from argparse import SUPPRESS, Action, ArgumentParser, RawDescriptionHelpFormatter

from tui.cli import (
    check,
    demo,
    diff,
    events,
    explain,
    export,
    gap,
    generate,
    hunt,
    import_log,
    shrink,
    solve,
    view,
)

_COMMANDS = (
    demo,
    solve,
    check,
    import_log,
    view,
    events,
    explain,
    diff,
    export,
    generate,
    hunt,
    shrink,
    gap,
)
_DESCRIPTION = """\
Find a cheap set of vertices whose removal leaves no two cycles that share an
edge. Two such cycles contain a diamond, so this is the diamond hitting set
problem. Each step can be recorded in a file, called a trace, and verified by
an independent checker."""
_EPILOG = """\
examples:
  diamonds demo
  diamonds solve roads.edges --weights roads.weights -o run.jsonl
  diamonds check run.jsonl
  diamonds solve --help

exit status:
    0  success, or verified
    1  a rule is violated, or two traces differ
    2  wrong usage, or a file that cannot be read or written
    3  no violation was found, but the proof is incomplete
   70  an internal error
  130  interrupted"""


class _PrintVersion(Action):
    """Prints the version. Unlike argparse's own action, it looks the version up only if asked."""

    def __call__(self, parser: ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print("diamonds", version("diamond-tracer"))
        parser.exit()


def build_parser() -> ArgumentParser:
    """Return the parser of `diamonds`. The parsed arguments have the command's function `run`."""
    parser = ArgumentParser(
        prog="diamonds",
        description=_DESCRIPTION,
        epilog=_EPILOG,
        formatter_class=RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument(
        "--version",
        action=_PrintVersion,
        nargs=0,
        default=SUPPRESS,
        help="show the version and exit",
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for command in _COMMANDS:
        command.register(commands)
    return parser
