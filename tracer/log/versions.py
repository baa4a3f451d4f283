"""What each version of the trace format has added. A released version never changes."""

from functools import cache

EVENTS_ADDED_IN = {
    1: """run_started vertices_declared edges_declared reduction_applied support_chosen
        inequality_added y_raised collision list_updated vertex_tight reverse_delete
        answer_improved cut_added inequalities_reused bound_improved run_finished""".split(),
    2: ["part_opened", "branched", "leaf_closed"],
}
KINDS_ADDED_IN = {
    "reduction_applied": {1: ["shave", "block_shave", "bond"], 2: ["afresh"]},
    "cut_added": {1: ["diamond", "clique", "density"], 2: ["local"], 3: ["toll"]},
}
"""For each event whose `kind` has gained values: the values that each version has added."""
FIELDS_ADDED_IN = {"cut_added": {2: ["merged", "dropped"], 3: ["levels", "tolls"]}}
"""Optional fields. An older version ignores them, as it does any field that it does not know."""


def first_version(additions: dict[int, list[str]], name: object) -> int | None:
    """Return the version that has added the name, by one of the tables above, or None."""
    return next((version for version, names in additions.items() if name in names), None)


@cache
def events_changed_after(version: int) -> frozenset[str]:
    """Return the types of event that later versions have added or extended."""
    added = [name for later, names in EVENTS_ADDED_IN.items() if later > version for name in names]
    tables = [*KINDS_ADDED_IN.items(), *FIELDS_ADDED_IN.items()]
    return frozenset(added + [name for name, additions in tables if max(additions) > version])
