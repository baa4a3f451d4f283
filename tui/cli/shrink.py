"""`diamonds shrink`: makes a graph as small as it can while it still shows some behaviour."""

from argparse import ArgumentTypeError, Namespace
from typing import TYPE_CHECKING, get_args

from core.events import EVENT_TYPES, Exact, InequalityKind
from tracer.log import text
from tracer.verify.rules import AUDIT_RULES, DEFAULT_RULES, GRAPH_RULES
from tui.cli import graph_input, options
from tui.cli.generate import size_text, weights_beside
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
    from tracer.hunt.conditions import ShrinkCondition
    from tracer.hunt.files import Spelling
    from tracer.hunt.shrink import Shrinker

EXAMPLES = """
    diamonds shrink big.edges --weights big.weights --event collision -o small.edges
    diamonds shrink big.edges --ratio 5 --kind blended -o small.edges
    diamonds shrink big.edges --rule any --solver './mine {graph} {weights}' -o small.edges
    diamonds shrink big.edges --command './test.sh {graph}' -o small.edges
"""


def _ratio(given: str) -> Exact:
    """Parse `--ratio`, which is written like a cost."""
    from tracer.graphs.costs import parse_cost

    try:
        return parse_cost(given)
    except ValueError as error:
        raise ArgumentTypeError(str(error).replace("the cost", "the ratio")) from None


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "shrink", run, "reduce a graph to a small example of some behaviour", EXAMPLES
    )
    parser.add_argument("graph", metavar="GRAPH", help="a graph file, or - for standard input")
    group = parser.add_argument_group(
        "conditions", "Give at least one. The graph must go on meeting all that you give."
    )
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
        help="the run violates this rule of 'diamonds check --audit'; or the solver fails with "
        "'hang' (out of time), 'garbage' (not a whole trace) or 'crash' (an error, or either of "
        "those); or 'brute-force' refutes its result; or 'any' of all these",
    )
    group.add_argument(
        "--event",
        metavar="TYPE",
        choices=EVENT_TYPES,
        help="the run has an event of this type, such as collision",
    )
    group.add_argument(
        "--ratio",
        metavar="R",
        type=_ratio,
        help="some inequality has a ratio of at least R: its left-hand side at the answer, over "
        "its right-hand side",
    )
    group.add_argument(
        "--kind",
        choices=get_args(InequalityKind),
        help="with --ratio: count only inequalities of this kind",
    )
    group.add_argument(
        "--command",
        metavar="CMD",
        help="this shell command fails with the same exit status as on GRAPH; {graph} and "
        "{weights} in it stand for the input files",
    )
    options.add_solver(parser, timeout=60)
    options.add_algorithm(parser)
    parser.add_argument(
        "-o",
        "--output",
        metavar="EDGES",
        default="shrunk.edges",
        help="write the result to this edge list, and its costs to a .weights file beside it "
        "(default: shrunk.edges); - prints both as DIMACS",
    )
    options.add_force(parser)
    options.add_json(parser)
    graph_input.add_graph_options(parser)


def run(args: Namespace) -> Status:
    """Make a graph as small and simple as possible while it still meets a condition, such as
    triggering a bug. This deletes vertices and edges, contracts edges and simplifies costs, until
    no single such step keeps the condition. Ctrl-C stops early and keeps the smallest graph so far.

    A bug may depend on the order of the input, so the edges and the costs that remain keep the
    order that they have in the files.
    """
    from tracer.graphs.write import dimacs_lines
    from tracer.hunt.files import as_in_files, as_read, without_loops

    paths = ["-"] if args.output == "-" else [args.output, weights_beside(args.output)]
    for path in paths:
        require_writable(path, force=args.force, inputs=(args.graph, args.weights))
    original = graph_input.load_graph(args).instance
    start, spelling = as_in_files(original, args.graph, args.weights)
    shrinker, status = _shrink(args, original, start, spelling)
    if args.output == "-":
        contents = [dimacs_lines(as_read(shrinker.best))]
    else:
        contents = [spelling.edge_lines(shrinker.best), spelling.weight_lines(shrinker.best)]
    write_output(dict(zip(paths, contents, strict=True)), force=args.force)
    best = without_loops(shrinker.best)
    change = f"{size_text(original)} to {size_text(best)}"
    if args.output == "-":
        notice(f"shrunk {change}")
    elif args.json:
        graph, weights = paths
        print_json(
            {
                "vertices": len(best.labels),
                "edges": len(best.edges),
                "graph": path_text(graph),
                "weights": path_text(weights),
                "tries": shrinker.tries,
                "minimal": status == Status.OK,
            }
        )
    else:
        print(text.printable(f"Shrunk {change} in {shrinker.tries:,} tries: {', '.join(paths)}"))
    return status


def _shrink(
    args: Namespace, original: "Instance", start: "Instance", spelling: "Spelling"
) -> "tuple[Shrinker, Status]":
    """Run a shrinker until it has finished or is interrupted. The status says which.

    `original` is the graph as it was read, and `start` is the same in the order of its files.
    """
    from tracer.hunt.files import as_read, with_declarations
    from tracer.hunt.shrink import Shrinker

    if not (args.solver or args.command) and as_read(start).labels != list(original.labels):
        # Our solver goes by the order of the vertices, which this file gives apart from the edges.
        start = with_declarations(original)
    condition = _condition(args, start, spelling).settled_on(start)
    with progress_bar() as progress:

        def holds(instance: "Instance") -> bool:
            if progress is not None:
                progress(f"Shrinking: {size_text(shrinker.best)}", 0, 0)
            return condition(instance)

        shrinker = Shrinker(start, holds)
        if not holds(start):
            raise UsageError(
                f"the condition does not hold for {args.graph}, so there is nothing to shrink"
            )
        try:
            shrinker.run()
        except KeyboardInterrupt:
            notice("interrupted: this is the smallest graph so far")
            return shrinker, Status.INTERRUPTED
    return shrinker, Status.OK


def _condition(args: Namespace, instance: "Instance", spelling: "Spelling") -> "ShrinkCondition":
    """Build the condition from the options. Any shell command is tried on the instance first."""
    from tracer.hunt.command import ShellCommand
    from tracer.hunt.conditions import ShrinkCondition

    if all(given is None for given in (args.rule, args.event, args.ratio, args.command)):
        raise UsageError("give a condition to keep: --rule, --event, --ratio or --command")
    if args.kind is not None and args.ratio is None:
        raise UsageError("--kind can be used only with --ratio")
    if args.imports and not args.solver:
        raise UsageError("--import can be used only with --solver")
    solver = command = status = None
    if args.solver:
        solver = ShellCommand(args.solver, args.timeout, spelling, imports=args.imports)
        options.try_command(solver, instance, args.algorithm, wait=False)
    if args.command:
        command = ShellCommand(args.command, args.timeout, spelling)
        status = options.try_command(command, instance, args.algorithm, wait=True)
        if status == 0:
            raise UsageError(
                f"the command does not fail on {args.graph}, so there is nothing to shrink"
            )
    return ShrinkCondition(
        algorithm=args.algorithm,
        shaving=args.shaving,
        solver=solver,
        rule=args.rule,
        event=args.event,
        ratio=args.ratio,
        kind=args.kind,
        command=command,
        command_status=status,
    )
