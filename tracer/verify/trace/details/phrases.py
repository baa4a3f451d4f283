"""Short descriptions of what a violation is about: handles, cycles, pieces, sums and diamonds."""

from collections.abc import Callable, Iterable, Sequence

from core.events import Label, Piece, Triple
from tracer.log.text import count
from tracer.state.diamonds import diamond_near
from tracer.state.fold import State
from tracer.state.graph import Cycle, VertexGroup
from tracer.verify.rules import quote, quote_list, shown

MAX_ITEMS = 9
"""How many items a sentence lists. That is enough for the pieces of a support of Algorithm 3."""


def listed(items: Sequence[str], separator: str = "; ") -> str:
    """Join the first few items, and say how many more there are."""
    text = separator.join(items[:MAX_ITEMS])
    more = len(items) - MAX_ITEMS
    return f"{text}{separator}{more:,} more" if more > 0 else text


def between(ends: Sequence[Label]) -> str:
    """Return "between u and v"."""
    return f"between {quote(ends[0])} and {quote(ends[1])}"


def handle_phrase(handle: VertexGroup | None) -> str:
    """Name a handle by its internal vertices. None stands for a trivial handle."""
    return "a single edge" if handle is None else f"through {quote_list(handle.members, 4)}"


def triple_phrase(triple: Triple) -> str:
    """Name a triple as the trace does."""
    bottom = "a single edge" if triple.bottom is None else quote(triple.bottom)
    return f"(top {quote(triple.top)}, bottom {bottom}, {between(triple.ends)})"


def top_first(state: State, cycle: Cycle) -> list[VertexGroup]:
    """Return the handles that have internal vertices, the one of least residual cost first."""
    return sorted(cycle.handles, key=lambda handle: state.ledger.residual(handle.cheapest))


def cycle_phrase(state: State, cycle: Cycle) -> str:
    """Describe a cycle by its ends, and by t(C) and b(C) with the vertices that attain them."""
    cheapest = [handle.cheapest for handle in top_first(state, cycle)]
    values = [f"{shown(state.ledger.residual(v))} at {quote(v)}" for v in cheapest]
    where = f"the cycle {between(cycle.ends)}"
    if not values:
        return f"{where} (two parallel edges)"
    if len(values) == 1:
        return f"{where} (t(C) = {values[0]}, and the bottom is a single edge)"
    return f"{where} (t(C) = {values[0]}, b(C) = {values[1]})"


def piece_phrase(piece: Piece) -> str:
    """Describe a piece as the trace gives it: its input edges, and a vertex of each bond."""
    parts = [count(piece.edges, "input edge")] if piece.edges else []
    parts += [f"the bond through {quote(v)}" for v in piece.via]
    return f"{quote(piece.ends[0])} to {quote(piece.ends[1])} by {listed(parts, ' and ')}"


def diamond_sentences(state: State, root: Label, present: Callable[[Label], bool]) -> Iterable[str]:
    """Yield the three paths of a diamond that `root` reaches through the vertices `present`."""
    if (diamond := diamond_near(state.graph.input, root, present)) is not None:
        paths = [listed([quote(v) for v in path], " - ") for path in diamond.paths]
        yield f"These three paths form a diamond that is not hit: {listed(paths)}."
