"""Say in what two steps of the same kind differ: which value, coefficient, piece or triple.

Both runs are in the same state before these steps. `difference.py` finds them.
"""

from collections import Counter
from collections.abc import Iterator, Mapping

from core import events
from core.events import Event, Exact, Label, Piece, Triple
from tracer.log import text
from tracer.replay.queries.steps import (
    Step,
    changed_coefficients,
    cycle_fact,
    latest_coefficients,
    piece_fact,
    tolls_by_ends,
)
from tracer.state.fold import State
from tracer.state.graph import Ends, ends_of
from tracer.state.ledger import ZERO

Detail = tuple[str, tuple[Label, ...], str, str]
"""(what differs, the vertices that it concerns, its value in one run, its value in the other)."""

_SCALAR_FIELDS = (
    "kind",
    "rhs",
    "y",
    "stopped_by",
    "kept",
    "support_type",
    "modified",
    "cost",
    "lower_bound",
)
"""The fields of events whose two values are reported if they differ."""

_MAX_LISTED = 4
"""How many bonds of a piece, or pieces or triples between two vertices, are named."""

_Item = tuple[str, tuple[Label, ...], object]
"""One thing that a step lists: its kind, the vertices that place it, and a fact to compare."""


def event_details(state: State, one: Event, other: Event) -> Iterator[Detail]:
    """Yield the values that differ between two events of the same type."""
    for name in _SCALAR_FIELDS:
        a, b = getattr(one, name, None), getattr(other, name, None)
        if a != b:
            yield name, (), str(a), str(b)
    if (
        isinstance(one, events.InequalityAdded)
        and isinstance(other, events.InequalityAdded)
        and one.kind == other.kind
    ):
        old = latest_coefficients(state, one)
        changes_a, changes_b = changed_coefficients(state, one), changed_coefficients(state, other)
        for v in {**changes_a, **changes_b}:
            unchanged = old.get(v, ZERO)
            a, b = changes_a.get(v, unchanged), changes_b.get(v, unchanged)
            if a != b:
                yield "coefficient", (v,), str(a), str(b)
    if isinstance(one, events.CutAdded) and isinstance(other, events.CutAdded):
        yield from _cut_details(one, other)


def _cut_details(one: events.CutAdded, other: events.CutAdded) -> Iterator[Detail]:
    """Yield the levels and tolls that differ, and then the coefficients, which follow from them."""

    def tables(cut: events.CutAdded) -> dict[str, Mapping[tuple[Label, ...], Exact]]:
        return {
            "level": {(v,): level for v, level in cut.levels.items()},
            "toll": {(u, v): toll for (u, v), toll in tolls_by_ends(cut).items()},
            "coefficient": {(v,): a for v, a in cut.coefficients.items()},
        }

    for (what, in_a), in_b in zip(tables(one).items(), tables(other).values(), strict=True):
        for vertices in {**in_a, **in_b}:
            a, b = in_a.get(vertices, "absent"), in_b.get(vertices, "absent")
            if a != b:
                yield what, vertices, str(a), str(b)


def item_details(state: State, steps: tuple[Step, Step]) -> Iterator[Detail]:
    """Yield the pieces, triples and reduced vertices that only one of two steps lists."""
    items_a, items_b = ([each for _, e in step for each in _items(state, e)] for step in steps)
    places: dict[tuple[str, tuple[Label, ...]], tuple[list[str], list[str]]] = {}
    for side, (items, others) in enumerate(((items_a, items_b), (items_b, items_a))):
        unmatched = Counter(item for item, _ in items) - Counter(item for item, _ in others)
        for item, phrase in items:
            if unmatched[item]:
                unmatched[item] -= 1
                places.setdefault(item[:2], ([], []))[side].append(phrase)
    for (what, vertices), (in_a, in_b) in places.items():
        yield what, vertices, _joined(in_a, "; "), _joined(in_b, "; ")


def _items(state: State, event: Event) -> Iterator[tuple[_Item, str]]:
    """Yield each thing that an event lists, with a phrase for it."""
    if isinstance(event, events.SupportChosen):
        for piece in event.pieces:
            yield ("piece", _ends(piece), piece_fact(state, piece)), _piece_phrase(piece)
    elif isinstance(event, events.Collision):
        cycle = event.cycle
        yield ("collision", _ends(cycle), cycle_fact(state, cycle)), _triple_phrase(cycle)
    elif isinstance(event, events.ListUpdated):
        for triple in event.added:
            yield ("triple added", _ends(triple), cycle_fact(state, triple)), _triple_phrase(triple)
        for triple in event.removed:
            yield ("triple removed", _ends(triple), None), _triple_phrase(triple)
    elif isinstance(event, events.ReductionApplied):
        phrase = "branch vertex" if event.kind == "afresh" else event.kind
        yield from ((("reduction", (v,), event.kind), phrase) for v in event.vertices)


def _ends(item: Piece | Triple) -> Ends:
    return ends_of(*item.ends)


def _piece_phrase(piece: Piece) -> str:
    parts = [text.count(piece.edges, "edge")] if piece.edges else []
    parts += [f"bond via {text.label(v)}" for v in piece.via]
    return _joined(parts, " + ") if parts else "empty"


def _triple_phrase(triple: Triple) -> str:
    bottom = "an edge" if triple.bottom is None else text.label(triple.bottom)
    return f"top {text.label(triple.top)}, bottom {bottom}"


def _joined(phrases: list[str], separator: str) -> str:
    if len(phrases) > _MAX_LISTED:
        phrases = [*phrases[:_MAX_LISTED], f"{len(phrases) - _MAX_LISTED:,} more"]
    return separator.join(phrases) or "absent"
