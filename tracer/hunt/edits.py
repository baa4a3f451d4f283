"""Small changes to an instance. Each returns a new one, with what remains in the same order."""

from collections.abc import Container, Iterable, Mapping
from itertools import count, islice

from core.events import Exact
from core.problem import Instance


def without_vertices(instance: Instance, gone: Container[int]) -> Instance:
    """Delete vertices with their edges. The others keep their labels, and are renumbered."""
    kept = [v for v in range(len(instance.labels)) if v not in gone]
    number = {v: i for i, v in enumerate(kept)}
    edges = [(number[u], number[v]) for u, v in instance.edges if u in number and v in number]
    return Instance([instance.labels[v] for v in kept], [instance.costs[v] for v in kept], edges)


def without_edges(instance: Instance, gone: Container[int]) -> Instance:
    """Delete the edges at these positions of `instance.edges`."""
    edges = [edge for position, edge in enumerate(instance.edges) if position not in gone]
    return Instance(instance.labels, instance.costs, edges)


def contracted(instance: Instance, gone: int, into: int) -> Instance:
    """Merge the vertex `gone` into the vertex `into`, and delete the edges between them."""
    others = (edge for edge in instance.edges if set(edge) != {gone, into})
    edges = [(into if u == gone else u, into if v == gone else v) for u, v in others]
    return without_vertices(Instance(instance.labels, instance.costs, edges), {gone})


def with_costs(instance: Instance, costs: Mapping[int, Exact]) -> Instance:
    """Change the costs of some vertices."""
    changed = [costs.get(v, cost) for v, cost in enumerate(instance.costs)]
    return Instance(instance.labels, changed, instance.edges)


def extended(instance: Instance, costs: list[Exact], edges: Iterable[tuple[int, int]]) -> Instance:
    """Add a vertex for each of `costs`, numbered after the old ones, and all `edges` but loops."""
    taken = set(instance.labels)
    labels = islice((str(v) for v in count() if str(v) not in taken), len(costs))
    added = [(u, v) for u, v in edges if u != v]
    return Instance(
        [*instance.labels, *labels], [*instance.costs, *costs], [*instance.edges, *added]
    )
