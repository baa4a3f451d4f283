"""The branches of the paper's algorithms that a hunt has to reach, and what it has reached.

A *branch* is a situation in a run that an implementation needs code for, such as a tie in a
necklace. A hunt that finds no fault says nothing about a branch that it never reached.

A branch is *required* of a program only if its algorithm has it, and if it does not hang on a
choice that the paper or the trace format leaves free. So a correct program can reach all that is
required of it. The names are keys of the JSON output. `coverage.py` finds them in a trace.
"""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from attrs import define, field

from core.events import Algorithm, Options

_ALL: tuple[Algorithm, ...] = ("nine", "log", "unweighted")
_WEIGHTED: tuple[Algorithm, ...] = ("nine", "log")
_NINE: tuple[Algorithm, ...] = ("nine",)
_AS_IN_THE_PAPER = Options("exact", "afresh")


def _always(algorithm: Algorithm, options: Options) -> bool:
    return True


def _never(algorithm: Algorithm, options: Options) -> bool:
    return False


def _if_shaving_is_exact(algorithm: Algorithm, options: Options) -> bool:
    return options.shaving == "exact"


def _if_supports_are_induced(algorithm: Algorithm, options: Options) -> bool:
    """Algorithm 1 as the paper states it takes any diamond, and may call each one type 1."""
    return algorithm != "unweighted" or options.reduction == "kept"


class Branch(NamedTuple):
    """Which algorithms have a branch, and how to reach it."""

    algorithms: tuple[Algorithm, ...]
    family: str
    """The family of `tracer.generate.targeted` that is built to reach it."""
    required: Callable[[Algorithm, Options], bool] = _always


BRANCHES = {
    "run: no diamond": Branch(_ALL, "no diamond"),
    "reduction: shave": Branch(_ALL, "small supports"),
    "reduction: block_shave": Branch(_ALL, "small supports", _if_shaving_is_exact),
    "reduction: bond": Branch(_ALL, "small supports"),
    "reduction: double bond": Branch(_ALL, "crossing necklaces"),
    "support: type 1": Branch(_ALL, "small supports"),
    "support: type 2": Branch(_ALL, "necklace, ties", _if_supports_are_induced),
    "support: type 3": Branch(_ALL, "small supports", _if_supports_are_induced),
    "support: type 4": Branch(_ALL, "small supports", _if_supports_are_induced),
    "support: modified": Branch(_WEIGHTED, "late paths"),
    "support: with a cycle of L": Branch(_WEIGHTED, "necklace, collision"),
    "support: 9 edges or more": Branch(_ALL, "diamond of 9 edges"),
    "support: necklace of 9 edges": Branch(_NINE, "necklace of 9 edges"),
    "inequality: diamond": Branch(("unweighted",), "small supports"),
    "inequality: blended": Branch(_WEIGHTED, "small supports"),
    "inequality: blended, as changes": Branch(_WEIGHTED, "necklace, collision", _never),
    "inequality: blended, with a tie": Branch(_WEIGHTED, "necklace, ties"),
    "inequality: blended, tied and untied cycles": Branch(_WEIGHTED, "necklace, one tie"),
    "inequality: blended, several untied cycles": Branch(_WEIGHTED, "necklace, collision"),
    "inequality: blended, a trivial handle": Branch(_WEIGHTED, "necklace, trivial"),
    "inequality: blended, two trivial handles": Branch(_WEIGHTED, "necklace, trivial"),
    "inequality: blended, after sparsity": Branch(_NINE, "cycles of length 3"),
    "inequality: sparsity": Branch(_NINE, "cycles of length 3"),
    "inequality: sparsity, as changes": Branch(_NINE, "double pieces, collision", _never),
    "inequality: sparsity, after blended": Branch(_NINE, "alternating"),
    "inequality: sparsity, no short cycle": Branch(_NINE, "high girth"),
    "inequality: sparsity, cycle of length 2": Branch(_NINE, "double pieces, ties"),
    "inequality: sparsity, cycle of length 3": Branch(_NINE, "cycles of length 3"),
    "inequality: sparsity, cycle of length 4": Branch(_NINE, "cycles of length 4"),
    "inequality: sparsity, cycle of length 5": Branch(_NINE, "cycles of length 5"),
    "inequality: sparsity, vertex on two short cycles": Branch(_NINE, "double pieces, ties"),
    "inequality: sparsity, simple bond": Branch(_NINE, "double pieces, ties"),
    "inequality: sparsity, double bond": Branch(_NINE, "double pieces, ties"),
    "inequality: sparsity, two parallel paths": Branch(_NINE, "double pieces, ties"),
    "inequality: sparsity, two parallel edges": Branch(_NINE, "double pieces, trivial"),
    "inequality: sparsity, with a tie": Branch(_NINE, "double pieces, one tie"),
    "inequality: sparsity, tied and untied cycles": Branch(_NINE, "double pieces, one tie"),
    "inequality: sparsity, several untied cycles": Branch(_NINE, "double pieces, collision"),
    "inequality: sparsity, a trivial handle": Branch(_NINE, "double pieces, trivial"),
    "inequality: sparsity, two trivial handles": Branch(_NINE, "double pieces, trivial"),
    "raise: blended, tight": Branch(_WEIGHTED, "small supports"),
    "raise: blended, collision": Branch(_WEIGHTED, "necklace, collision"),
    "raise: blended, both": Branch(_WEIGHTED, "necklace, both"),
    "raise: sparsity, tight": Branch(_NINE, "cycles of length 3"),
    "raise: sparsity, collision": Branch(_NINE, "double pieces, collision"),
    "raise: sparsity, both": Branch(_NINE, "double pieces, both"),
    "raise: several collisions": Branch(_WEIGHTED, "necklace, collision"),
    "raise: blended, to a fraction": Branch(_WEIGHTED, "halves"),
    "list: pass 1": Branch(_WEIGHTED, "necklace, ties"),
    "list: pass 2": Branch(_WEIGHTED, "necklace, ties"),
    "list: a triple is shaved off": Branch(_WEIGHTED, "crossing necklaces"),
    "tight: at cost 0": Branch(_WEIGHTED, "zero costs"),
    "tight: several at once": Branch(_WEIGHTED, "necklace, ties"),
    "tight: inside and outside L": Branch(_WEIGHTED, "crossing necklaces"),
    "tight: both handles": Branch(_WEIGHTED, "necklace, ties"),
    "tight: both handles, and another top": Branch(_NINE, "double pieces, ties"),
    "reverse delete: kept": Branch(_WEIGHTED, "small supports"),
    "reverse delete: dropped": Branch(_WEIGHTED, "shared vertices"),
}


@define
class Coverage:
    """How often the runs of one algorithm have reached each branch."""

    algorithm: Algorithm
    counts: Counter[str] = field(factory=Counter)
    options: set[Options] = field(factory=set)
    """The ways of shaving and reducing that the runs have declared."""

    @property
    def branches(self) -> list[str]:
        """The branches that are required of these runs, and any others that they have reached."""
        return [name for name in BRANCHES if self.counts[name] or self._requires(name)]

    @property
    def unreached(self) -> list[str]:
        """The required branches that no run has reached."""
        return [name for name in self.branches if not self.counts[name]]

    def _requires(self, name: str) -> bool:
        branch = BRANCHES[name]
        return self.algorithm in branch.algorithms and any(
            branch.required(self.algorithm, each) for each in self.options or [_AS_IN_THE_PAPER]
        )
