"""`diamonds gap`: tabulates the integrality gap of the diamond LP (Section 5.4 of the paper)."""

from argparse import Namespace

from tracer.log.numbers import decimal
from tui.cli import options
from tui.cli.output import Status, UsageError, print_error, print_json
from tui.cli.progress import progress_bar

EXAMPLES = """
    diamonds gap
    diamonds gap --p 3 --q 5 7 11 17
"""
_COLUMNS = ("q", "vertices", "girth", "fractional", "optimum at least", "gap at least")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "gap", run, "show the integrality gap of the basic LP relaxation", EXAMPLES
    )
    parser.add_argument(
        "--p",
        type=options.whole_number,
        default=5,
        help="an odd prime; every vertex has degree P + 1 (default: 5)",
    )
    parser.add_argument(
        "--q",
        type=options.whole_number,
        nargs="+",
        default=[7, 13, 29, 37],
        help="another odd prime for each graph, which has about Q^3 vertices or half that "
        "(default: 7 13 29 37)",
    )
    options.add_json(parser, "print one line of JSON for each graph, with exact numbers")


def run(args: Namespace) -> Status:
    """Show how far the diamond LP, which asks only that x sums to at least 1 on each diamond, can
    fall below the true optimum.

    For each Lubotzky-Phillips-Sarnak expander graph, print the value of the fractional solution
    x = 1 / girth, a verified lower bound on the true optimum, and the ratio of the two.
    """
    from tracer.generate.expanders import order_of_lps
    from tracer.run.integrality_gap import gap_of

    try:
        # Refuse a bad prime before any long work.
        for q in args.q:
            order_of_lps(args.p, q)
        if not args.json:
            _print_row(*_COLUMNS)
        for q in args.q:
            with progress_bar() as progress:
                found = gap_of(args.p, q, progress)
            if not found.verified:
                print_error(f"the trace for q = {q} fails the check")
                return Status.VIOLATED
            values = {
                "fractional": found.fractional,
                "lower_bound": found.lower_bound,
                "gap": found.gap,
            }
            if args.json:
                sizes = {"p": args.p, "q": q, "vertices": found.vertices, "girth": found.girth}
                print_json(sizes | {name: str(value) for name, value in values.items()})
            else:
                at_most = decimal(found.fractional, rounding="up")
                at_least = (decimal(x, rounding="down") for x in (found.lower_bound, found.gap))
                _print_row(q, f"{found.vertices:,}", found.girth, at_most, *at_least)
    except ValueError as error:
        raise UsageError(str(error)) from None
    return Status.OK


def _print_row(*cells: object) -> None:
    """Print a row at once, since the next may take a while. So the headings set the widths."""
    widths = (max(len(column), 3) for column in _COLUMNS)
    print(
        *(f"{cell:>{width}}" for cell, width in zip(cells, widths, strict=True)),
        sep="  ",
        flush=True,
    )
