"""The summary of a graph and its answer that `solve` and `demo` print, as text or as JSON."""

from fractions import Fraction
from typing import TYPE_CHECKING, TextIO

from tracer.log import text
from tracer.log.numbers import exact_text
from tracer.replay.explanations.optimality import ratio_text
from tui.cli.output import field_line

if TYPE_CHECKING:
    from tracer.graphs.read import Instance, LoadedGraph

_EDGES_SHOWN = 4
"""This is enough to see at a glance whether a file was read as it was meant."""
_MAX_VERTICES_ON_A_TERMINAL = 200


def describe_input(name: str, loaded: "LoadedGraph") -> str:
    """Return the name, format and size of a graph file, and where its costs come from."""
    vertices = text.count(len(loaded.instance.labels), "vertex", "vertices")
    edges = text.count(len(loaded.instance.edges), "edge")
    return f"{name}: {loaded.format}, {vertices}, {edges}, {loaded.cost_source}"


def summary_json(
    loaded: "LoadedGraph", chosen: list[str], cost: Fraction, bound: Fraction
) -> dict[str, object]:
    """Return the JSON fields for the graph and for the answer `chosen`."""
    return {
        "vertices": len(loaded.instance.labels),
        "edges": len(loaded.instance.edges),
        "hitting_set": chosen,
        "cost": exact_text(cost),
        "lower_bound": exact_text(bound),
        "optimal": cost == bound,
        "format": loaded.format,
        "first_edges": _first_edges(loaded.instance),
    }


def print_field(name: str, value: str, stream: TextIO) -> None:
    """Print one line of the summary."""
    print(field_line(name, value, stream), file=stream)


def print_first_edges(instance: "Instance", stream: TextIO) -> None:
    """Print the first few edges, if there are any."""
    shown = [" - ".join(map(text.label, edge)) for edge in _first_edges(instance)]
    if len(instance.edges) > len(shown):
        shown.append("...")
    if shown:
        print_field("Edges", ", ".join(shown), stream)


def print_answer(
    chosen: list[str], cost: Fraction, bound: Fraction, stream: TextIO, *, trusted: bool = True
) -> None:
    """Print the answer, its cost, the lower bound and, if the run is `trusted`, their ratio."""
    size = text.count(len(chosen), "vertex", "vertices")
    if not chosen:
        answer = "nothing: the graph has no diamond"
    elif len(chosen) > _MAX_VERTICES_ON_A_TERMINAL and stream.isatty():
        first = text.labels(chosen[:_MAX_VERTICES_ON_A_TERMINAL])
        answer = f"{size}: {first}, ... (--json lists them all)"
    else:
        answer = f"{size}: {text.labels(chosen)}"
    print_field("Remove", answer, stream)
    print_field("Cost", text.number(cost, "up"), stream)
    print_field("Lower bound", text.number(bound, "down"), stream)
    if not trusted:
        print_field("Ratio", "not proved", stream)
    elif cost == bound:
        print_field("Ratio", ratio_text(cost, bound), stream)
    else:
        print_field("Ratio", f"{ratio_text(cost, bound)} (cost / lower bound)", stream)


def _first_edges(instance: "Instance") -> list[tuple[str, str]]:
    return [(instance.labels[u], instance.labels[v]) for u, v in instance.edges[:_EDGES_SHOWN]]
