"""Convert the index inside a `Snapshot` that release 0.1.0 pickled into today's `History`.

That release pickled its whole index, but not the events, so the history cannot be built again by
replaying them. Instead we copy the old index's lists of times, most of which still have the same
meaning. `tracer.old_pickles` directs such pickles here.

The old index holds a `State` and a `Ledger`, which unpickle as today's classes with the attributes
of 0.1.0. We read four of those attributes as plain data, and call no method of those objects.
"""

from typing import Any

from core.events import Label
from tracer.replay.index.history import NEVER, History, ListEntry

_TABLES = (
    "answers",
    "better_bounds",
    "bounds",
    "cost_times",
    "costs",
    "decided",
    "declared",
    "inequality_times",
    "iteration_starts",
    "joined",
    "left",
    "neighbours",
    "raise_times",
    "raise_values",
    "raised",
    "removal_times",
    "rewirings",
    "spliced",
    "x",
)
"""The attributes of the old index that a snapshot needs, and that hold only plain data."""


class MigratedHistory(History):
    """A history from a pickle of 0.1.0. It has what `Snapshot` reads, and cannot be appended to.

    Pickling it again writes only the plain `tables` and the name of this class, which must stay.
    """

    def __init__(self, tables: dict[str, Any]) -> None:
        super().__init__()
        self._tables = tables
        self._restore_graph(tables)
        self._restore_answers(tables)
        self._restore_inequalities(tables)
        self.iteration_starts = tables["iteration_starts"]
        self.list_entries = [ListEntry(*fields) for fields in tables["listings"]]
        self.removal_times = tables["removal_times"]

    def __setstate__(self, old_index: dict[str, Any]) -> None:
        """Take the attributes of an index that 0.1.0 pickled."""
        old_state = vars(old_index["state"])
        old_ledger = vars(old_state["ledger"])
        tables = {name: old_index[name] for name in _TABLES}
        tables["vertex_costs"] = old_state["costs"]
        tables["kept"] = old_state["kept"]
        tables["inequalities"] = old_ledger["inequalities"]
        tables["ys"] = old_ledger["ys"]
        tables["listings"] = [
            (entry["triple"], entry["top"], entry["bottom"], entry["added"], entry["removed"])
            for entry in map(vars, old_index["listings"])
        ]
        MigratedHistory.__init__(self, tables)

    def __reduce__(self) -> tuple[object, ...]:
        return MigratedHistory, (self._tables,)

    def decided(self, v: Label) -> int:
        time: int = self._tables["decided"].get(v, NEVER)
        return time

    def _restore_graph(self, tables: dict[str, Any]) -> None:
        self.state.costs.update(tables["vertex_costs"])
        self.neighbours = tables["neighbours"]
        # The old index has the time at which each vertex was declared, in that order.
        self.labels = list(tables["declared"])
        self.declarations = [(time, n) for n, time in enumerate(tables["declared"].values(), 1)]
        self.spliced = tables["spliced"]
        # This also lists the vertices that left by joining X, but `Snapshot.role` tests that first.
        self.left = tables["left"]
        self.edge_changes = tables["rewirings"]

    def _restore_answers(self, tables: dict[str, Any]) -> None:
        self.x = tables["x"]
        self.joined = tables["joined"]
        self.state.kept.update(tables["kept"])
        self.answers = tables["answers"]
        self.cost_times.extend(tables["cost_times"])
        for total in tables["costs"]:
            self.cost.add(total - self.cost.last)

    def _restore_inequalities(self, tables: dict[str, Any]) -> None:
        for inequality, y in zip(tables["inequalities"], tables["ys"], strict=True):
            self.state.ledger.add(inequality)
            self.payments.record_inequality()
            self.state.ledger.raise_y(y)
            self.payments.record_raise(y)
        self.inequality_times = tables["inequality_times"]
        self.raise_times = tables["raise_times"]
        self.raise_values = tables["raise_values"]
        self.raise_iterations = tables["raised"]
        self.raise_bounds = tables["bounds"]
        self.improved_bounds = tables["better_bounds"]
