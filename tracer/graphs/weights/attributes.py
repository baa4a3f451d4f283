"""Taking the costs from an attribute of the vertices in the graph file."""

from core.events import Exact
from tracer.graphs.choices import ReadOptions
from tracer.graphs.draft import Draft
from tracer.graphs.weights.decimal_marks import CostParser
from tracer.system.errors import excerpt

_MAX_NAMES_SHOWN = 20


def costs_from_attributes(draft: Draft, choices: ReadOptions) -> tuple[dict[int, Exact], str]:
    """Return the costs of the vertices that have one, and a phrase that says where they are from.

    Raise InputError if the chosen attribute is absent, or if `weight` and `cost` disagree.
    """
    asked = choices.attribute
    if not draft.cost_texts:
        if asked is None:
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
