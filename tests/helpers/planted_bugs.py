"""Bugs that an implementer might well write, planted in the real solver.

Each function returns a context manager, inside which the solver has that bug.
"""

from unittest.mock import patch

from core.graph.cacti import CactusForest
from core.graph.search import short_cycles, small_diamonds
from core.graph.shaving import _apply_local_rules
from core.primal_dual import reverse_delete, solver
from core.primal_dual.series import Series
from core.primal_dual.triples import TripleList


def collisions_ignored():
    return patch.object(Series, "_set_collision_deadline", lambda self, cycle: None)


def insertion_in_index_order():
    return patch.object(TripleList, "insertion_order", lambda self, tight: tight)


def support_not_modified():
    return patch.object(solver, "make_consistent", lambda support, triples: support)


def wrong_load():
    """Make a 5-cycle take 1/5 from each load, as it does from the right-hand side, not 1/10."""
    return patch.dict(short_cycles.LOAD_TENTHS, {5: 2})


def reverse_delete_forwards():
    return patch.object(reverse_delete, "reversed", iter, create=True)


def small_diamonds_up_to_eight_edges():
    return patch.object(small_diamonds, "MAX_EDGES", 8)


def small_diamonds_never_found():
    return patch.object(small_diamonds.SmallDiamondSearch, "_search_at", lambda *_: None)


def small_diamonds_up_to_twelve_edges():
    return patch.object(small_diamonds, "MAX_EDGES", 12)


def lazy_shaving_called_exact():
    return patch.object(
        solver, "shave_and_reduce", lambda graph, shaving: _apply_local_rules(graph)
    )


def broken_triples_kept():
    """Leave the first broken triple of each second pass out of the trace."""
    remove = TripleList.remove_broken
    return patch.object(TripleList, "remove_broken", lambda self: remove(self)[1:])


def reverse_delete_keeps_everything():
    return patch.object(CactusForest, "try_add", lambda self, v: False)
