"""`diamonds generate`: writes a graph from one of the families in `tracer.generate`."""

from argparse import Namespace
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING

from tracer.generate.recipes import FAMILIES, Recipe
from tracer.log import text
from tui.cli import options
from tui.cli.output import (
    Status,
    UsageError,
    notice,
    path_text,
    print_json,
    require_writable,
    table,
    write_output,
)

if TYPE_CHECKING:
    from tracer.graphs.read import Instance

EXAMPLES = """
    diamonds generate regular --size 1000 --seed 7 -o cubic.edges
    diamonds generate lps --p 5 --q 13 --costs 1 -o expander.edges
    diamonds generate cage --girth 8 --costs 1 | diamonds solve -
"""
_INTEGER_OPTIONS = {
    "size": "the approximate number of vertices, for all families but cage and lps",
    "degree": "the degree, for regular, attachment, geometric and theta",
    "girth": "the length of a shortest cycle, for cage",
    "p": "an odd prime, for lps; every vertex has degree p + 1",
    "q": "another odd prime, for lps; there are about q^3 vertices, or half that",
    "seed": "the random seed; the same seed gives the same graph",
}
"""The help for each option that sets the field of its name in a `Recipe`."""
_OPEN_ENDED = 10**18
"""A range such as `3..` ends above this."""
_EDGE_LIST_SUFFIXES = ("", ".edges", ".edgelist", ".txt", ".graph", ".el")


def register(commands: options.Commands) -> None:
    """Add the command and its arguments."""
    parser = options.add_command(
        commands, "generate", run, "generate a graph to experiment with", EXAMPLES
    )
    listing = indent("\n".join(table(list(FAMILIES.items()))), "  ")
    parser.epilog = f"families:\n{listing}\n\n{parser.epilog}"
    parser.add_argument(
        "family", metavar="FAMILY", choices=FAMILIES, help="the kind of graph, from the list below"
    )
    defaults = Recipe("")
    for name, about in _INTEGER_OPTIONS.items():
        default = getattr(defaults, name)
        about = f"{about} (default: {default})"
        parser.add_argument(
            f"--{name}", metavar="N", type=options.whole_number, default=default, help=about
        )
    parser.add_argument(
        "--costs",
        metavar="RANGE",
        type=options.number_range,
        default="1..100",
        help="draw each cost from this range of integers, or give one cost for all (default: "
        "1..100)",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="EDGES",
        default="-",
        help="write an edge list to this file, and the costs to a .weights file beside it; by "
        "default the graph is printed, as DIMACS, or as an edge list if all costs are 1",
    )
    options.add_force(parser)
    options.add_json(parser, "print the graph as node-link JSON or, with -o, a summary as JSON")


def run(args: Namespace) -> Status:
    """Generate a graph from one of the families below, with random integer costs."""
    from tracer.generate.families import generate
    from tracer.graphs.write import edge_lines, weight_lines

    if args.costs.stop > _OPEN_ENDED:
        raise UsageError("--costs needs an upper limit, as in 1..100")
    weights = weights_beside(args.output) if args.output != "-" else None
    for path in (args.output, weights):
        require_writable(path, force=args.force)
    numbers = {name: getattr(args, name) for name in _INTEGER_OPTIONS}
    try:
        instance = generate(Recipe(args.family, costs=(args.costs[0], args.costs[-1]), **numbers))
    except ValueError as error:
        raise UsageError(str(error)) from None
    if weights is None:
        _print_graph(args, instance)
        return Status.OK
    files = {args.output: edge_lines(instance), weights: weight_lines(instance)}
    write_output(files, force=args.force)
    if args.json:
        sizes = {"vertices": len(instance.labels), "edges": len(instance.edges)}
        print_json({**sizes, "graph": path_text(args.output), "weights": path_text(weights)})
    else:
        notice(f"wrote {size_text(instance)} to {args.output}, and the costs to {weights}")
    return Status.OK


def _print_graph(args: Namespace, instance: "Instance") -> None:
    """Print the graph in a format that holds its costs too, unless they are all 1."""
    from tracer.graphs.write import dimacs_lines, edge_lines

    if args.json:
        labels = instance.labels
        nodes = [
            {"id": label, "weight": str(cost)}
            for label, cost in zip(labels, instance.costs, strict=True)
        ]
        edges = [{"source": labels[u], "target": labels[v]} for u, v in instance.edges]
        print_json({"multigraph": True, "nodes": nodes, "edges": edges})
    elif args.costs == range(1, 2):
        write_output({"-": edge_lines(instance)}, force=False)
    else:
        write_output({"-": dimacs_lines(instance)}, force=False)


def size_text(instance: "Instance") -> str:
    """Return a text such as "4 vertices and 6 edges"."""
    vertices = text.count(len(instance.labels), "vertex", "vertices")
    return f"{vertices} and {text.count(len(instance.edges), 'edge')}"


def weights_beside(edges: str) -> str:
    """Return the path of the weights file that belongs to an edge list.

    Raise UsageError if the edge list's suffix might make it read back as another format.
    """
    path = Path(edges)
    if path.suffix.lower() not in _EDGE_LIST_SUFFIXES or not path.name:
        raise UsageError(f"{edges}: the output is an edge list, so its name should end in .edges")
    return str(path.with_suffix(".weights"))
