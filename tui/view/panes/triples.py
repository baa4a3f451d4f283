"""The list L, with t(C) and b(C)."""

from collections.abc import Iterator
from itertools import islice

from core.events import Exact
from tracer.log.text import label
from tracer.replay.index.history import Listing
from tui.view.lines import Line, cell, figure, wrapped
from tui.view.palette import Ink
from tui.view.panes.base import Rows, Seek, Sheet

_EMPTY = "Empty. L lists the cycles whose cheaper side (top) and dearer side (bottom) are fixed."
_RELATIONS: dict[str, Ink] = {"<": "dim", "=": "tight", ">": "bad"}


class Triples(Rows):
    _found: list[Listing]
    _rest: Iterator[Listing]

    def prepare(self, width: int) -> tuple[Sheet, int]:
        state = self.session.now.state
        self._found, self._rest = [], state.listings()
        if not (count := state.listed):
            return Sheet(wrapped([(_EMPTY, "dim")], width), "3 List L"), 0
        self._column = column = max((width - 17) * 3 // 5, 2)
        heading = f" {cell('top | bottom', column)}  t(C)   b(C)   ends"
        return Sheet([[(heading, "dim")]], "3 List L", f"{count:,}, newest first"), count

    def _listing(self, position: int) -> Listing:
        self._found += islice(self._rest, max(position + 1 - len(self._found), 0))
        return self._found[position]

    def row(self, position: int, width: int) -> Line:
        listing, state = self._listing(position), self.session.now.state
        triple, top = listing.triple, Exact(state.residual(listing.top))
        bottom = None if listing.bottom is None else Exact(state.residual(listing.bottom))
        relation = "<" if bottom is None or top < bottom else "=" if top == bottom else ">"
        right = "∞" if bottom is None else figure(bottom, 6).strip()
        handles = [label(triple.top), "-" if triple.bottom is None else label(triple.bottom)]
        return [
            *self.marker(position),
            (cell(" | ".join(handles), self._column), "label"),
            (figure(top, 6), "text"),
            (f" {relation} ", _RELATIONS[relation]),
            (f"{right:<7}", "text"),
            (" ".join(map(label, triple.ends)), "dim"),
            (" tied" * (relation == "="), "tight"),
        ]

    def choose(self, position: int) -> None:
        self.post_message(Seek(self._listing(position).added))
