"""Writes the inequalities of the paper's run as changes, where in full they would be too long.

`tracer.verify.certificate.series` says how a checker proves them from the run's splices.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations

from core.events import Exact, InequalityAdded, InequalityKind, Label
from tracer.state.fold import State
from tracer.state.graph import Ends, ends_of
from tracer.state.ledger import ZERO

_MOST_IN_FULL = 20_000
"""So many coefficients of one kind are always written in full, which any release can read."""
_MOST_GROWTH = 3
"""More are written in full if that is at most this many times what the trace lists."""


def kinds_too_long_in_full(state: State, ys: Sequence[Exact | None]) -> set[InequalityKind]:
    """Return the kinds to write as a series. An inequality whose y is None is not written."""
    if state.afresh:  # Such a run has no lasting bonds, and its trace is quadratic as well.
        return set()
    listed, in_full = Counter[InequalityKind](), Counter[InequalityKind]()
    for (event, coefficients, _), y in zip(_changes(state), ys, strict=True):
        listed[event.kind] += len(event.coefficients)
        in_full[event.kind] += 0 if y is None else len(coefficients)
    return {k for k, size in in_full.items() if size > max(_MOST_IN_FULL, _MOST_GROWTH * listed[k])}


def run_entries(
    state: State, ys: Sequence[Exact | None]
) -> Iterator[tuple[InequalityAdded, Exact, dict[Label, Exact], dict[str, object] | None]]:
    """Yield each inequality that has a y, its coefficients, and its fields if it is in a series.

    The coefficients are valid only until the next inequality is asked for.
    """
    writers = {kind: _SeriesWriter(state) for kind in kinds_too_long_in_full(state, ys)}
    for (event, coefficients, changed), y in zip(_changes(state), ys, strict=True):
        writer = writers.get(event.kind)
        if writer is not None:
            writer.pending |= dict.fromkeys(changed)
        if y is not None:
            fields = None if writer is None else writer.fields(event, coefficients)
            yield event, y, coefficients, fields


def _changes(state: State) -> Iterator[tuple[InequalityAdded, dict[Label, Exact], list[Label]]]:
    """Yield each inequality, its non-zero coefficients, and the vertices that may have changed."""
    latest: dict[InequalityKind, dict[Label, Exact]] = {}
    for event in state.ledger.inequalities:
        changed = list(event.coefficients)
        if event.base is None:
            changed += latest.pop(event.kind, ())
        coefficients = latest.setdefault(event.kind, {})
        for v, a in event.coefficients.items():
            if a:
                coefficients[v] = a
            else:
                coefficients.pop(v, None)
        yield event, coefficients, changed


class _SeriesWriter:
    """Knows what a checker knows after the inequalities that have been written of one series."""

    def __init__(self, state: State) -> None:
        self._state = state
        self.pending: dict[Label, None] = {}
        """The vertices whose coefficient may differ from the one last written."""
        self._written: dict[Label, Exact] = {}
        self._internal: set[Label] = set()
        self._bonds: set[Ends] = set()
        self._branch: dict[Label, None] = {}
        """The vertices that have a coefficient and are not internal."""

    def fields(self, event: InequalityAdded, coefficients: dict[Label, Exact]) -> dict[str, object]:
        """Return the fields that lead from the last inequality that was written to this one."""
        changes = {}
        for v in self.pending:
            if (a := coefficients.get(v, ZERO)) != self._written.get(v, ZERO):
                self._written[v], changes[v] = a, str(a)
                if a and v not in self._internal:
                    self._branch[v] = None
                else:
                    self._branch.pop(v, None)
        self.pending = {}
        series = "sparsity" if event.kind == "sparsity" else "diamond"
        fields: dict[str, object] = {"series": series, "changes": changes}
        if splices := list(self._splices_before(event.iteration)):
            fields["splices"] = splices
        if series == "diamond":
            graph = self._state.graph.input
            pairs = combinations(sorted(self._branch), 2)
            fields["ends"] = [(u, v) for u, v in pairs if v in graph[u] or (u, v) in self._bonds]
        return fields

    def _splices_before(self, iteration: int) -> Iterator[tuple[Label, Label, Label]]:
        splices = self._state.splices
        for index in range(len(self._internal), len(splices)):
            earlier_inequalities, u, v, w = splices[index]
            if earlier_inequalities >= iteration:
                return
            self._internal.add(v)
            self._branch.pop(v, None)
            self._bonds.add(ends_of(u, w))
            yield u, v, w
