"""`diamonds gap`."""

from argparse import Namespace

from tracer.log.numbers import decimal
from tui.cli import options
from tui.cli.output import Status, UsageError, complain, print_json
from tui.cli.progress import progress_bar

EXAMPLES = """
    diamonds gap
    diamonds gap --p 3 --q 5 7 11 17
"""
_COLUMNS = ("q", "vertices", "girth", "fractional", "optimum at least", "gap at least")


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "gap", run, "show the diamond LP's integrality gap", EXAMPLES
    )
    parser.add_argument(
        "--p", type=options.whole, default=5, help="the degree less one (default 5)"
    )
    parser.add_argument(
        "--q",
        type=options.whole,
        nargs="+",
        default=[7, 13, 29, 37],
        help="a prime for each expander",
    )
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """For Lubotzky-Phillips-Sarnak expanders of growing girth, compare the uniform fractional
    solution of the diamond LP with a verified lower bound on the optimum."""
    from tracer.generate.expanders import order_of_lps
    from tracer.run.integrality_gap import gap_of

    try:
        for q in args.q:
            order_of_lps(args.p, q)
        if not args.json:
            _print_row(*_COLUMNS)
        for q in args.q:
            with progress_bar() as progress:
                found = gap_of(args.p, q, progress)
            if not found.verified:
                complain(f"the trace for q = {q} does not verify")
                return Status.VIOLATED
            values = {name: getattr(found, name) for name in ("fractional", "lower_bound", "gap")}
            if args.json:
                sizes = {"p": args.p, "q": q, "vertices": found.vertices, "girth": found.girth}
                print_json(sizes | {name: str(value) for name, value in values.items()})
            else:
                _print_row(q, f"{found.vertices:,}", found.girth, *map(decimal, values.values()))
    except ValueError as error:
        raise UsageError(str(error)) from None
    return Status.OK


def _print_row(*cells: object) -> None:
    widths = (max(len(column), 3) for column in _COLUMNS)
    print(
        *(f"{cell:>{width}}" for cell, width in zip(cells, widths, strict=True)),
        sep="  ",
        flush=True,
    )
