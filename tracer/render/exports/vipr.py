"""The working LP, the answer and the proof of the bound as a VIPR 1.1 certificate.

The objective is derived as the sum of y times each row, of each part's bound, and of what is left
of each cost times `x >= 0`. A node of several vertices has a variable that is at most their sum.

viprchk needs a constraint, and an objective that is not 0. Where no vertex has a cost, one more
variable, of cost 1 and in no row, gives it both and leaves the optimum at 0.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.events import Branched, Exact, Label
from tracer.render.exports.linear_program import PartVariables, parts_of, rows_of
from tracer.state.fold import State
from tracer.state.improvement import Leaf, unit_of
from tracer.state.ledger import ZERO

_ONE = Exact(1)


def vipr(state: State) -> Iterator[bytes]:
    return (f"{line}\n".encode() for line in _lines(state))


def _lines(state: State) -> Iterator[str]:
    index, proof = {v: i for i, v in enumerate(state.costs)}, state.improvement.proof
    parts, chosen = parts_of(state), set(state.answer)
    merged = [(part, node) for part in parts for node in part.merged]
    objective = dict(enumerate(state.costs.values()))
    n = len(index) + len(merged)
    yield "% A hitting set for diamonds, and a lower bound on the cost of any other."
    yield "% This file takes its rows on trust: `diamonds check` proves them valid for the graph."
    yield from (f"% x{i} is the vertex {json.dumps(v)}" for v, i in index.items())
    yield from (f"% x{p.variables[node[0]]} is the node {json.dumps(node)}" for p, node in merged)
    if not any(objective.values()):
        yield f"% x{n} is no vertex: it keeps the objective from being empty"
        objective[n], n = _ONE, n + 1
    rows = len(state.ledger.inequalities) + sum(1 for _ in proof.all_cuts()) + len(merged)
    rows += len(proof.closing.upper) if proof.closing else 0
    yield from ("VER 1.1", f"VAR {n}", " ".join(f"x{i}" for i in range(n)))
    yield from (f"INT {n}", " ".join(map(str, range(n))), "OBJ min", _sparse(objective.items()))
    yield f"CON {2 * n + rows} {2 * n}"
    yield from (f"lower{i} G 0 1 {i} 1" for i in range(n))
    yield from (f"upper{i} L 1 1 {i} 1" for i in range(n))
    left, sums, value, place = dict(objective), {}, ZERO, 2 * n
    for row in rows_of(state):
        terms = [(index[v], a) for v, a in row.coefficients.items()]
        yield f"{row.name} G {row.rhs} {_sparse(terms)}"
        left.update({index[v]: left[index[v]] - a * row.y for v, a in row.coefficients.items()})
        sums[place], value, place = row.y, value + row.rhs * row.y, place + 1
    for part, node in merged:
        terms = [*((index[v], _ONE) for v in node), (part.variables[node[0]], -_ONE)]
        yield f"node{part.variables[node[0]]} G 0 {_sparse(terms)}"
        sums[place], place = part.costs[node[0]], place + 1
    derivation = _Derivation(n, 2 * n + rows)
    for part in parts:
        for cut in part.proof.cuts:
            terms = [(part.variables[v], a) for v, a in cut.coefficients.items()]
            yield f"seq{cut.seq} G {cut.rhs} {_sparse(terms)}"
        sums[derivation.bound(part, place)] = unit_of(part.costs)
        value, place = value + part.proof.lower_bound, place + len(part.proof.cuts)
        for node in part.proof.opened.nodes:
            left.update({index[v]: left[index[v]] - part.costs[node[0]] for v in node})
    ones = [index[v] for v in chosen] + [p.variables[m[0]] for p, m in merged if chosen & set(m)]
    yield f"RTP range {state.lower_bound} {sum(state.costs[v] for v in chosen)}"
    yield from ("SOL 1", f"answer {_sparse((i, _ONE) for i in ones)}")
    reason = "lin" if value == state.lower_bound else "rnd"
    derivation.add(f"G {state.lower_bound} OBJ", f"{reason} {_sparse((left | sums).items())}")
    yield from (f"DER {len(derivation.lines)}", *derivation.lines)


class _Split(NamedTuple):
    node: Label
    assumptions: tuple[int, int]
    """That the node is taken, and that it is not."""
    halves: list[tuple[int, Exact]]
    """The constraints that are derived for them so far, each with its bound."""


class _Derivation:
    def __init__(self, variables: int, constraints: int) -> None:
        self._variables, self._first = variables, constraints
        self.lines: list[str] = []

    def add(self, constraint: str, reason: str) -> int:
        number = self._first + len(self.lines)
        self.lines.append(f"derived{number} {constraint} {{ {reason} }} -1")
        return number

    def bound(self, part: PartVariables, first_row: int) -> int:
        """Derives that the part's cost, counted in its unit, is at least its bound."""
        unit, open_splits, derived = unit_of(part.costs), list[_Split](), (0, ZERO)
        cost = _sparse((part.variables[v], each / unit) for v, each in part.costs.items())
        for step in part.proof.tree:
            if isinstance(step, Branched):
                variable = f"1 {part.variables[step.vertex]} 1"
                sides = self.add(f"G 1 {variable}", "asm"), self.add(f"L 0 {variable}", "asm")
                open_splits.append(_Split(step.vertex, sides, []))
                continue
            sums = self._sums(part, step, first_row, open_splits)
            reason = f"rnd {_sparse((i, each / unit) for i, each in sums.items())}"
            derived = self.add(f"G {step.lower_bound / unit} {cost}", reason), step.lower_bound
            while open_splits and open_splits[-1].halves:
                _, (taken, kept), ((one, bound),) = open_splits.pop()
                bound, reason = min(bound, derived[1]), f"uns {one} {taken} {derived[0]} {kept}"
                derived = self.add(f"G {bound / unit} {cost}", reason), bound
            if open_splits:
                open_splits[-1].halves.append(derived)
        return derived[0]

    def _sums(
        self, part: PartVariables, leaf: Leaf, first_row: int, splits: list[_Split]
    ) -> dict[int, Exact]:
        """The multipliers that add up to the part's cost."""
        sums: dict[int, Exact] = defaultdict(Exact)
        left = dict(part.costs)
        for number, y in leaf.prices:
            sums[first_row + number - 1] += y
            for v, a in part.proof.cuts[number - 1].coefficients.items():
                left[v] -= a * y
        decided = {(s.node, len(s.halves)): s.assumptions[len(s.halves)] for s in splits}
        for v, rest in left.items():
            usual = part.variables[v] + self._variables * (rest < 0)
            sums[decided.get((v, int(rest < 0)), usual)] += rest
        return sums


def _sparse(terms: Iterable[tuple[int, Exact]]) -> str:
    shown = [f"{i} {value}" for i, value in sorted(terms) if value]
    return "  ".join([str(len(shown)), *shown])
