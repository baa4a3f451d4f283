"""The input and the output of the solver."""

from collections.abc import Sequence

from attrs import frozen

from core.events import Exact


@frozen
class Instance:
    """A loopless multigraph on the vertices 0 to n - 1, with distinct labels and costs >= 0."""

    labels: Sequence[str]
    costs: Sequence[Exact]
    edges: Sequence[tuple[int, int]]
    """The pairs of adjacent vertices. A pair is listed once for each parallel edge."""

    def neighbours(self) -> list[list[int]]:
        """Return the neighbours of each vertex, each repeated once for each parallel edge."""
        neighbours: list[list[int]] = [[] for _ in self.labels]
        for u, v in self.edges:
            neighbours[u].append(v)
            neighbours[v].append(u)
        return neighbours


@frozen
class Answer:
    """A hitting set, in the order of the input, with its cost and a lower bound on the optimum."""

    hitting_set: tuple[int, ...]
    cost: Exact
    lower_bound: Exact
