"""Rules for collisions and for the list L, on which the ratio bounds rest."""

from collections import Counter

from attrs import define

from core.events import Collision, Label, ListUpdated, Triple
from tracer.state.fold import State, TripleKey, triple_key
from tracer.state.graph import Cycle, VertexGroup, ends_of
from tracer.verify.rules import RuleError, named
from tracer.verify.trace.coefficients import Reading, Revision
from tracer.verify.trace.gaps import Gaps
from tracer.verify.trace.support import Support


@define(eq=False)
class Entry:
    """A triple of L, with its handles as the checker knows them."""

    triple: Triple
    top: VertexGroup
    bottom: VertexGroup | None
    inner: tuple[Label, ...]
    """The vertices inside both handles."""
    enclosed: bool
    """Whether the cycle has been inside a bond, and not just been two parallel paths."""


def _vertices(triple: Triple) -> list[Label]:
    return [triple.top, *([] if triple.bottom is None else [triple.bottom]), *triple.ends]


def _through(cycle: Cycle) -> list[Label]:
    return [handle.cheapest for handle in cycle.handles]


class ListRules:
    def __init__(self, state: State, gaps: Gaps, cases: Counter[str]) -> None:
        self._state = state
        self._gaps = gaps
        self._cases = cases
        self._lost = state.graph.lost.follow()
        self.entry_of: dict[VertexGroup, Entry] = {}
        self._unlisted: dict[VertexGroup, Reading] = {}
        """The cycles that the first pass owes, by each of their handles."""
        self._broken: dict[TripleKey, Entry] = {}
        """The triples that the second pass owes."""
        self._colliding: dict[VertexGroup, Cycle] = {}
        self._split: list[Entry] = []
        """The triples that have a branch vertex inside a handle."""
        self.in_gap = False
        """Whether the support holds one of them. The paper does not say what L then asks."""

    def find_handles(self) -> None:
        """The graph has been reduced afresh, so its parts may be new ones."""
        graph, entries = self._state.graph, dict.fromkeys([*self.entry_of.values(), *self._split])
        self.entry_of, self._split = {}, []
        for entry in entries:
            if any(v in graph.branch for v in entry.inner):
                self._split.append(entry)
            else:
                self._enter(entry.triple).enclosed |= entry.enclosed

    def check_consistent(self, support: Support) -> None:
        """The paper's conditions C1 to C4. A cycle inside a bond meets C1 or C4 by itself."""
        self._cases["consistency"] += bool(self.entry_of or support.event.modified)
        for split in self._split:
            if branch := [v for v in split.inner if v in support.ends]:
                self.in_gap = True
                self._gaps.split_handle(support.event.seq, split.triple, split.inner, branch)
        if self.in_gap:
            return
        held = {bond.spine for bond in support.bonds}
        holds_top = False
        for piece in support.pieces:
            for bond in piece.bonds:
                if (entry := self.entry_of.get(bond.spine)) is None:
                    continue
                holds_top |= entry.top in held
                if support.event.support_type == 1:
                    consistent = entry.top in held
                elif piece.width == 1:
                    consistent = entry.bottom not in held
                else:
                    handles = {entry.top, entry.bottom} - {None}
                    consistent = {each.spine for each in piece.bonds} == handles
                if not consistent:
                    v, triple = bond.spine.vertices[0], entry.triple
                    text = f"S holds {named(v)}, but not as the triple of L with the top handle"
                    raise RuleError(
                        "consistency", f"{text} through {named(triple.top)} asks", _vertices(triple)
                    )
                if entry.enclosed and entry.bottom not in held and self._is_tied(entry):
                    self._gaps.undone_tie(support.event.seq, entry.triple, entry.inner)
        if support.event.modified and not holds_top and not self._may_have_shed_a_top(support):
            text = "S is called modified, but holds no path of L that could have caused that"
            raise RuleError("consistency", text, support.ends)

    def expect_triples(self, revision: Revision) -> None:
        for reading in revision.cycles.values():
            if reading.top not in self.entry_of:
                self._unlisted.update(dict.fromkeys(reading.cycle.handles, reading))

    def expect_collisions(self, cycles: list[Cycle]) -> None:
        self._colliding = {handle: cycle for cycle in cycles for handle in cycle.handles}

    def collision(self, event: Collision) -> None:
        self._cases["handle-order"] += 1
        triple, graph = event.cycle, self._state.graph
        top = graph.part_of.get(triple.top)
        cycle = None if top is None else self._colliding.get(top)
        if top is None or cycle is None or not self._names(triple, cycle):
            text = f"no handles through {named(*_vertices(triple)[:-2])} have just collided"
            raise RuleError("collision", text, _vertices(triple))
        listed = self.entry_of.get(top) or self._unlisted[top]
        if listed.top is not top:
            text = f"{named(triple.top)} is in the bottom handle of the cycle that collided"
            raise RuleError("handle-order", text, _vertices(triple))
        for handle in cycle.handles:
            del self._colliding[handle]
            graph.recast.append(handle.vertices[0])

    def close_collisions(self) -> None:
        for cycle in self._colliding.values():
            text = f"the collision of the handles through {named(*_through(cycle))} is not reported"
            raise RuleError("collision", text, _through(cycle))

    def update(self, event: ListUpdated) -> None:
        stray = event.removed if event.pass_number == 1 else event.added
        if stray:
            text = "the first pass only adds triples, and the second only removes them"
            raise RuleError("list", text, _vertices(stray[0]))
        self._cases["list"] += len(event.added) + len(event.removed)
        self._cases["handle-order"] += len(event.added)
        for triple in event.added:
            self._add(triple)
        self._note_losses()
        for triple in event.removed:
            if self._broken.pop(triple_key(triple), None) is None:
                text = f"L has no broken triple with the top handle through {named(triple.top)}"
                raise RuleError("list", text, _vertices(triple))

    def close_first_pass(self) -> None:
        if self.in_gap:
            self._unlisted = {}
        for reading in self._unlisted.values():
            through = _through(reading.cycle)
            raise RuleError("list", f"L does not gain the cycle through {named(*through)}", through)

    def close_second_pass(self) -> None:
        self.in_gap = False
        self._note_losses()
        for entry in self._broken.values():
            text = f"L keeps the triple with the top handle through {named(entry.triple.top)}"
            raise RuleError("list", f"{text}, which has left H", _vertices(entry.triple))

    def _add(self, triple: Triple) -> None:
        part_of = self._state.graph.part_of
        top = part_of.get(triple.top)
        reading = None if top is None else self._unlisted.get(top)
        if top is None or reading is None or not self._names(triple, reading.cycle):
            text = f"the triple with the top handle through {named(triple.top)} is no cycle"
            raise RuleError("list", f"{text} of the support that L lacks", _vertices(triple))
        if reading.gap and top is not reading.top:
            text = f"the handle through {named(triple.top)} is called top, but t(C) - b(C) was"
            raise RuleError("handle-order", f"{text} positive", _vertices(triple), reading.gap, 0)
        for handle in reading.cycle.handles:
            del self._unlisted[handle]
        self._enter(triple)

    def _enter(self, triple: Triple) -> Entry:
        handles = [self._state.graph.part_of[v] for v in _vertices(triple)[:-2]]
        top, bottom = handles[0], None if triple.bottom is None else handles[1]
        inner = tuple(v for handle in handles for v in handle.vertices)
        entry = Entry(triple, top, bottom, inner, isinstance(top.holder, Cycle))
        self.entry_of.update(dict.fromkeys(handles, entry))
        return entry

    def _may_have_shed_a_top(self, support: Support) -> bool:
        """The paper may cut a necklace down to a diamond that has a trivial bottom handle alone."""
        if not self._state.afresh or support.event.support_type != 1:
            return False
        return any(
            entry.bottom is None and support.ends.keys() == set(entry.triple.ends)
            for entry in self.entry_of.values()
        )

    def _is_tied(self, entry: Entry) -> bool:
        residual, bottom = self._state.ledger.residual, entry.bottom
        return bottom is not None and residual(entry.top.cheapest) == residual(bottom.cheapest)

    def _names(self, triple: Triple, cycle: Cycle) -> bool:
        handles = [self._state.graph.part_of.get(v) for v in _vertices(triple)[:-2]]
        same = len(handles) == len(cycle.handles) and set(handles) == set(cycle.handles)
        return same and ends_of(*triple.ends) == cycle.ends

    def _note_losses(self) -> None:
        for part in self._lost():
            if (entry := self.entry_of.get(part)) is not None:
                self._broken[triple_key(entry.triple)] = entry
                del self.entry_of[entry.top]
                if entry.bottom is not None:
                    del self.entry_of[entry.bottom]
        for entry in list(self._split):
            if not all(v in self._state.graph for v in entry.inner):
                self._broken[triple_key(entry.triple)] = entry
                self._split.remove(entry)
