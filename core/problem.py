"""What the solver is given and what it gives back."""

from collections.abc import Sequence

from attrs import frozen

from core.events import Exact


@frozen
class Instance:
    """A loopless multigraph on the vertices 0 to n - 1, with distinct labels and costs >= 0."""

    labels: Sequence[str]
    costs: Sequence[Exact]
    edges: Sequence[tuple[int, int]]

    def neighbours(self) -> list[list[int]]:
        """Once for each parallel edge."""
        near: list[list[int]] = [[] for _ in self.labels]
        for u, v in self.edges:
            near[u].append(v)
            near[v].append(u)
        return near


@frozen
class Answer:
    """A hitting set, in the order of the input, and a lower bound on the cost of any other."""

    hitting_set: tuple[int, ...]
    cost: Exact
    lower_bound: Exact
