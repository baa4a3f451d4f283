"""Taking the costs from an attribute of the vertices in the graph file."""

from core.events import Exact
from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.weights.decimal_marks import CostParser
from tracer.system.errors import excerpt

_MAX_NAMES_SHOWN = 20
_NOT_COSTS = ("id", "label", "name", "key", "x", "y", "z", "pos")
"""Attributes that identify or place a vertex."""


def costs_from_attributes(draft: Draft, choices: ReadOptions) -> tuple[dict[int, Exact], str]:
    """Return the costs of the vertices that have one, and a phrase that says where they are from.

    Raise InputError if the chosen attribute is absent, or if `weight` and `cost` disagree.
    """
    asked = choices.attribute
    if not draft.cost_texts:
        if asked is None:
            _note_unused_numbers(draft)
            return {}, "unit costs"
        present = (
            ", ".join(map(excerpt, sorted(draft.attribute_names)[:_MAX_NAMES_SHOWN])) or "none"
        )
        cause = f"no vertex has the attribute {excerpt(asked)}; the vertices have: {present}"
        raise draft.document.error(None, cause)
    costs, *others = [_parse_attribute(draft, name, choices.decimal) for name in draft.cost_texts]
    if any(other != costs for other in others):
        cause = "the vertices have a 'weight' and a 'cost' that differ"
        raise draft.document.error(None, f"{cause}: choose with --weight-attribute")
    name = asked or next(iter(draft.cost_texts))
    return costs, f"costs from the attribute {excerpt(name)}"


def _note_unused_numbers(draft: Draft) -> None:
    """Add a notice if most vertices have a number that the user may have meant as their cost."""
    names = [
        excerpt(name)
        for name, count in draft.numeric_attributes.items()
        if 2 * count > len(draft.vertex_by_id) and name.casefold() not in _NOT_COSTS
    ]
    if names:
        draft.document.note(
            f"every vertex costs 1; the numbers in {', '.join(names[:_MAX_NAMES_SHOWN])} are not "
            f"used. To take one for the costs, pass it as in --weight-attribute {names[0]}"
        )


def _parse_attribute(draft: Draft, name: str, decimal: str | None) -> dict[int, Exact]:
    texts = draft.cost_texts[name]
    parser = CostParser((text for text, _ in texts.values()), decimal)
    costs = {}
    for v, (text, line) in texts.items():
        try:
            costs[v] = parser.parse(text)
        except ValueError as error:
            raise draft.document.error(line, str(error)) from None
    return costs
