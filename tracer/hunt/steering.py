"""Which graph a hunt tries next: a bundled one, or one that aims at a branch seldom reached.

The *bundled graphs* are fixed draws from the families of `tracer.generate.targeted`. Between them
they reach every branch in the programs that we have tried. But another program makes other choices,
and reaching a branch once does not show every bug in it. So the hunt goes on to *aim*: at a branch
that the program's traces have not reached, or else at a branch or feature that few of them have.
It then draws anew from the branch's family, or varies the last graph that got there.

Every graph is shuffled, since programs break their ties by the order of the input.
"""

from functools import cache
from random import Random
from typing import NamedTuple

from core.events import Algorithm
from core.problem import Instance
from tracer.generate.targeted import FAMILIES
from tracer.hunt.branches import BRANCHES
from tracer.hunt.candidates import mutated, random_graph, with_other_costs
from tracer.hunt.results import HuntResults

BUNDLED = [
    *((family, draw) for draw in range(2) for family in FAMILIES),
    # What these show depends on the support that is taken, and so on the order of the input.
    *((family, draw) for draw in range(2, 5) for family in ("late paths", "chords", "halves")),
]
"""The bundled graphs, each as a family and the seed of a draw from it."""

_UNREACHED_SHARE = 0.6
"""How often the aim is an unreached branch, while there is one."""
_BRANCH_SHARE = 0.6
"""How often any other aim is a branch, and not a feature."""
_VARIATIONS = ("draw", "draw", "order", "order", "costs", "mutation")


class Aim(NamedTuple):
    """A family to draw from, a graph to vary, or both."""

    algorithm: Algorithm
    family: str | None
    example: Instance | None


@cache
def bundled_graph(position: int) -> Instance:
    """Return the bundled graph at this position of `BUNDLED`."""
    family, draw = BUNDLED[position]
    return FAMILIES[family](Random(f"{family} {draw}"))


def next_aim(results: HuntResults, rng: Random) -> Aim | None:
    """Choose what to aim at, or return None if no trace has shown anything yet."""
    unreached = [
        Aim(algorithm, BRANCHES[name].family, None)
        for algorithm, coverage in results.coverage.items()
        for name in coverage.unreached
    ]
    if unreached and rng.random() < _UNREACHED_SHARE:
        return rng.choice(unreached)
    at_a_branch = rng.random() < _BRANCH_SHARE
    keys = sorted(key for key in results.examples if (key[1] in BRANCHES) == at_a_branch)
    if not keys:
        return None
    (key,) = rng.choices(keys, [1 / results.runs_with[key] ** 2 for key in keys])
    algorithm, name = key
    family = BRANCHES[name].family if name in BRANCHES else None
    return Aim(algorithm, family, results.examples[key])


def aimed_graph(aim: Aim, rng: Random, max_vertices: int) -> Instance:
    """Return a graph for the aim, still to be shuffled. It is random if none is small enough."""
    variation = rng.choice(_VARIATIONS)
    if aim.family is not None and (aim.example is None or variation == "draw"):
        instance = FAMILIES[aim.family](rng)
        if len(instance.labels) <= max_vertices:
            return instance
    if aim.example is None:
        return random_graph(rng, max_vertices)
    if variation == "order":
        return aim.example
    if variation == "costs":
        return with_other_costs(aim.example, rng)
    return mutated(aim.example, rng, max_vertices)
