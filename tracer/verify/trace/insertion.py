"""Rules for which vertices join X in an iteration, and in which order."""

from collections import Counter
from collections.abc import Iterable, Mapping

from core.events import Label
from tracer.state.fold import State
from tracer.state.graph import VertexGroup
from tracer.verify.rules import RuleError, listed, named
from tracer.verify.trace.triples import Entry


class Insertion:
    """The vertices that are due to join X.

    Those outside L go first. Then each triple has its turn, top handle before bottom, and the
    triples that are hit in both handles have theirs before the others.
    """

    def __init__(
        self, state: State, due: Iterable[Label], entry_of: Mapping[VertexGroup, Entry]
    ) -> None:
        self._state = state
        self._due: dict[Label, tuple[Entry, bool] | None] = {}
        for v in due:
            part = state.graph.part_of.get(v)
            entry = None if part is None else entry_of.get(part)
            self._due[v] = None if entry is None else (entry, part is entry.bottom)
        self._waiting = Counter(self._due.values())
        self._hit_twice = {place[0] for place in self._waiting if place and place[1]}
        self._turn: Entry | None = None
        self.in_triples = len(self._due) - self._waiting[None]
        """How many of the vertices have their place fixed by L."""

    def admit(self, v: Label) -> RuleError | None:
        """Raises if v is not due at all, and gives a breach if it is not its turn."""
        if v not in self._due:
            if v in self._state.x:
                raise RuleError("tight", f"{named(v)} is in X already", [v])
            if residual := self._state.ledger.residual(v):
                text = f"{named(v)} is called tight, but has a residual cost"
                raise RuleError("tight", text, [v], 0, residual)
            raise RuleError(
                "tight", f"{named(v)} is no branch vertex of the diamond just found", [v]
            )
        place = self._due.pop(v)
        self._waiting[place] -= 1
        if place is None or (overtaken := self._overtaken(*place)) is None:
            return None
        return RuleError("insertion-order", f"{named(v)} joins X before {overtaken}", [v])

    def close(self) -> None:
        if missing := list(self._due):
            raise RuleError("tight", f"tight, but not added to X: {listed(missing)}", missing)

    def _overtaken(self, entry: Entry, in_bottom: bool) -> str | None:
        turn, self._turn = self._turn, entry
        if self._waiting[None]:
            return "a tight vertex that is in no triple of L"
        if in_bottom and self._waiting[entry, False]:
            return "a tight vertex of the top handle of its cycle"
        if turn is not None and turn is not entry:
            if self._waiting[turn, False] or self._waiting[turn, True]:
                return f"the rest of the cycle through {named(turn.triple.top)}"
            self._hit_twice.discard(turn)
        if self._hit_twice and entry not in self._hit_twice:
            return "the vertices of a cycle that is tight in both handles"
        return None
