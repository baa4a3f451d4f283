"""`diamonds shrink`."""

from argparse import ArgumentTypeError, Namespace
from typing import TYPE_CHECKING, get_args

from core.events import EVENT_TYPES, Exact, InequalityKind
from tracer.log import text
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, GRAPH_RULES
from tui.cli import options
from tui.cli.generate import weights_beside
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    path_text,
    print_json,
    require_writable,
    write_output,
)
from tui.cli.progress import progress_bar

if TYPE_CHECKING:
    from tracer.graphs.read import Instance
    from tracer.hunt.conditions import Condition

EXAMPLES = """
    diamonds shrink big.edges --weights big.weights --event collision -o small.edges
    diamonds shrink big.edges --ratio 5 --kind blended -o small.edges
    diamonds shrink big.edges --rule any --solver './mine {graph} {weights}' -o small.edges
    diamonds shrink big.edges --command './test.sh {graph}' -o small.edges
"""


def _ratio(given: str) -> Exact:
    from tracer.graphs.costs import parse_cost

    try:
        return parse_cost(given)
    except ValueError as error:
        raise ArgumentTypeError(str(error).replace("the cost", "the ratio")) from None


def register(commands: options.Commands) -> None:
    parser = options.add_command(
        commands, "shrink", run, "minimise a graph that shows something", EXAMPLES
    )
    parser.add_argument("graph", metavar="GRAPH", help="a graph file, or - for standard input")
    group = parser.add_argument_group("conditions, of which all that are given must hold")
    rules = [
        "any",
        *DEFAULT_RULES,
        *AUDIT_RULES,
        *GRAPH_RULES,
        "crash",
        "hang",
        "garbage",
        "brute-force",
    ]
    group.add_argument(
        "--rule",
        metavar="RULE",
        choices=rules,
        help="this rule is violated; or any, crash, hang, garbage, brute-force",
    )
    group.add_argument(
        "--event", metavar="TYPE", choices=EVENT_TYPES, help="an event of this type occurs"
    )
    group.add_argument(
        "--ratio", metavar="R", type=_ratio, help="some inequality has at least this ratio"
    )
    group.add_argument(
        "--kind", choices=get_args(InequalityKind), help="--ratio counts only this kind"
    )
    group.add_argument(
        "--command",
        metavar="CMD",
        help="this shell command fails as it does on GRAPH; {graph} "
        "and {weights} stand for the files",
    )
    options.add_solver(parser, timeout=60)
    options.add_algorithm(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="EDGES",
        default="shrunk.edges",
        help="the result (default shrunk.edges); its costs go in a .weights file beside it",
    )
    options.add_force(parser)
    options.add_json(parser)
    options.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Delete vertices and edges, contract edges and simplify costs for as long as a condition
    holds. Ctrl-C keeps the smallest graph so far."""
    from tracer.graphs.write import dimacs_lines, edge_lines, weight_lines
    from tracer.hunt.shrink import Shrinker

    files = (
        {"-": dimacs_lines}
        if args.output == "-"
        else {args.output: edge_lines, weights_beside(args.output): weight_lines}
    )
    for path in files:
        require_writable(path, force=args.force, inputs=(args.graph, args.weights))
    original = options.load_graph(args).instance
    condition, status = _condition(args, original), Status.OK
    with progress_bar() as progress:

        def holds(instance: "Instance") -> bool:
            if progress is not None:
                progress(f"Shrinking: {_size(shrinker.best)}", 0, 0)
            return condition(instance)

        shrinker = Shrinker(original, holds)
        if not holds(original):
            raise UsageError(
                f"the condition does not hold for {args.graph}, so there is nothing to shrink"
            )
        try:
            shrinker.run()
        except KeyboardInterrupt:
            notice("interrupted: this is the smallest graph so far")
            status = Status.INTERRUPTED
    best = shrinker.best
    write_output({path: lines(best) for path, lines in files.items()}, force=args.force)
    if args.output == "-":
        notice(f"shrunk {_size(original)} to {_size(best)}")
    elif args.json:
        paths = dict(zip(("graph", "weights"), map(path_text, files), strict=True))
        sizes = {"vertices": len(best.labels), "edges": len(best.edges)}
        print_json({**sizes, **paths, "tries": shrinker.tries, "minimal": not status})
    else:
        print(
            text.printable(
                f"Shrunk {_size(original)} to {_size(best)} in "
                f"{shrinker.tries:,} tries: {', '.join(files)}"
            )
        )
    return status


def _size(instance: "Instance") -> str:
    vertices = text.count(len(instance.labels), "vertex", "vertices")
    return f"{vertices} and {text.count(len(instance.edges), 'edge')}"


def _condition(args: Namespace, instance: "Instance") -> "Condition":
    from tracer.hunt.conditions import Condition

    if all(given is None for given in (args.rule, args.event, args.ratio, args.command)):
        raise UsageError("say what to keep: --rule, --event, --ratio or --command")
    if args.kind is not None and args.ratio is None:
        raise UsageError("--kind goes with --ratio")
    solver = failing = status = None
    if args.solver:
        solver, _ = options.tried_command(args.solver, args.timeout, instance, args.algorithm)
    if args.command:
        failing, status = options.tried_command(
            args.command, args.timeout, instance, args.algorithm
        )
    if failing and status == 0:
        raise UsageError(
            f"the command does not fail on {args.graph}, so there is nothing to shrink"
        )
    return Condition(
        args.algorithm,
        args.shaving,
        args.rule,
        args.event,
        args.ratio,
        args.kind,
        solver,
        failing,
        status,
    )
