"""`diamonds generate`."""

from argparse import Namespace
from pathlib import Path
from textwrap import indent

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

EXAMPLES = """
    diamonds generate regular --size 1000 --seed 7 -o cubic.edges
    diamonds generate lps --p 5 --q 13 --costs 1 -o expander.edges
    diamonds generate cage --girth 8 --costs 1 | diamonds solve -
"""
_NUMBERS = {
    "size": "about this many vertices; not for cage or lps",
    "degree": "for regular, attachment, geometric and theta",
    "girth": "for cage",
    "p": "for lps: the degree less one, an odd prime",
    "q": "for lps: another odd prime; there are about q^3 vertices, or half that",
    "seed": "the same seed gives the same graph",
}


def register(commands: options.Commands) -> None:
    parser = options.add_command(commands, "generate", run, "make a seeded graph", EXAMPLES)
    listing = indent("\n".join(table(list(FAMILIES.items()))), "  ")
    parser.epilog = f"families:\n{listing}\n\n{parser.epilog}"
    parser.add_argument("family", metavar="FAMILY", choices=FAMILIES, help="see below")
    usual = Recipe("")
    for name, about in _NUMBERS.items():
        default = getattr(usual, name)
        about = f"{about} (default {default})"
        parser.add_argument(
            f"--{name}", metavar="N", type=options.whole, default=default, help=about
        )
    parser.add_argument(
        "--costs",
        metavar="RANGE",
        type=options.span,
        default="1..100",
        help="such as 1, or 1..100 (the default)",
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="EDGES",
        default="-",
        help="the edge list; the costs go beside it, in a file that ends in .weights. On standard "
        "output, the default, a graph with costs is DIMACS",
    )
    options.add_force(parser)
    options.add_json(parser)


def run(args: Namespace) -> Status:
    """Write a graph of a family, with costs drawn at random from a range."""
    from tracer.generate.families import generate
    from tracer.graphs.write import dimacs_lines, edge_lines, weight_lines

    if args.costs.stop > 10**18:
        raise UsageError("--costs needs both its ends, as in 1..100")
    weights = weights_beside(args.output) if args.output != "-" else None
    for path in (args.output, weights):
        require_writable(path, force=args.force)
    numbers = {name: getattr(args, name) for name in _NUMBERS}
    try:
        instance = generate(Recipe(args.family, costs=(args.costs[0], args.costs[-1]), **numbers))
    except ValueError as error:
        raise UsageError(str(error)) from None
    sizes = {"vertices": len(instance.labels), "edges": len(instance.edges)}
    if weights is None:
        if args.json:
            edges = [[instance.labels[v] for v in edge] for edge in instance.edges]
            costs = dict(zip(instance.labels, map(str, instance.costs), strict=True))
            nodes = [{"id": v, "weight": cost} for v, cost in costs.items()]
            links = [{"source": u, "target": v} for u, v in edges]
            print_json({"multigraph": True, "nodes": nodes, "edges": links})
        else:
            lines = edge_lines if args.costs == range(1, 2) else dimacs_lines
            write_output({"-": lines(instance)}, force=False)
        return Status.OK
    files = {args.output: edge_lines(instance), weights: weight_lines(instance)}
    write_output(files, force=args.force)
    if args.json:
        print_json({**sizes, "graph": path_text(args.output), "weights": path_text(weights)})
    else:
        counts = (
            text.count(sizes["vertices"], "vertex", "vertices"),
            text.count(sizes["edges"], "edge"),
        )
        notice(f"wrote {' and '.join(counts)} to {args.output}, and the costs to {weights}")
    return Status.OK


def weights_beside(edges: str) -> str:
    """Refuses a name under which the edge list would not read back as one."""
    path = Path(edges)
    if (
        path.suffix.lower() not in ("", ".edges", ".edgelist", ".txt", ".graph", ".el")
        or not path.name
    ):
        raise UsageError(f"{edges}: this writes an edge list, so let the name end in .edges")
    return str(path.with_suffix(".weights"))
