"""Generating the graph and the costs that a recipe describes."""

from collections.abc import Callable, Mapping
from random import Random

from core.problem import Instance
from tracer.generate import shapes
from tracer.generate.expanders import lps, order_of_lps
from tracer.generate.mixed import numbered_instance
from tracer.generate.recipes import Recipe
from tracer.generate.shapes import Edges
from tracer.graphs import limits


def _hub(recipe: Recipe, rng: Random) -> Edges:
    """Return a cubic graph of girth at least 12, plus one vertex joined to a tenth of it."""
    cage = shapes.cage(12)
    sheets = max(recipe.size // shapes.order_of(cage), 1)
    return shapes.with_hub(shapes.lift(cage, sheets, rng), rng)


def _chains(recipe: Recipe, rng: Random) -> Edges:
    """Return a random cubic graph with every edge replaced by a path or a chain of cycles."""
    # The replacement multiplies the number of vertices by roughly 15/2.
    cubic = shapes.regular(recipe.size * 2 // 15, 3, rng)
    return shapes.with_chains(cubic, share=1, longest=4, rng=rng)


_BUILDERS: Mapping[str, Callable[[Recipe, Random], Edges]] = {
    "theta": lambda recipe, rng: shapes.theta(recipe.size, recipe.degree, rng),
    "necklace": lambda recipe, rng: shapes.necklace(recipe.size, rng),
    "cage": lambda recipe, _: shapes.cage(recipe.girth),
    "regular": lambda recipe, rng: shapes.regular(recipe.size, recipe.degree, rng),
    "grid": lambda recipe, _: shapes.grid(recipe.size),
    "chains": _chains,
    "attachment": lambda recipe, rng: shapes.attachment(recipe.size, recipe.degree, rng),
    "dense": lambda recipe, rng: shapes.half_of_all_pairs(recipe.size, rng),
    "geometric": lambda recipe, rng: shapes.geometric(recipe.size, recipe.degree, rng),
    "bipartite": lambda recipe, _: shapes.complete_bipartite(recipe.size),
    "hub": _hub,
    "blocks": lambda recipe, rng: shapes.small_blocks(recipe.size, rng),
    "lps": lambda recipe, _: lps(recipe.p, recipe.q),
}


def generate(recipe: Recipe) -> Instance:
    """Return the recipe's instance, which is always the same. Raise ValueError if there is none."""
    # The order and the degree are estimated first, so that a huge graph is never built.
    order = max(recipe.size, recipe.degree)
    degree = recipe.degree
    if recipe.family == "lps":
        order = order_of_lps(recipe.p, recipe.q)
        degree = recipe.p + 1
    elif recipe.family in ("dense", "bipartite") and degree:
        degree = order // 2
    if order > limits.MAX_VERTICES or order * degree > 2 * limits.MAX_EDGES:
        raise ValueError("the graph would be over the limits of what can be read")
    if not degree:
        raise ValueError("the degree must be at least 1")
    rng = Random(recipe.seed)
    edges = _BUILDERS[recipe.family](recipe, rng)
    costs = [rng.randint(*recipe.costs) for _ in range(shapes.order_of(edges))]
    return numbered_instance(edges, costs)
