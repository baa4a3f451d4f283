"""The working LP, the answer and the proof of the lower bound as a VIPR 1.1 certificate.

A VIPR file states an integer program (VAR, INT, OBJ, CON), a range for its optimum (RTP), a
solution (SOL), and a list of derived constraints (DER), each of which cites earlier ones by their
number. With n variables, the numbers 0 to n - 1 are the bounds x >= 0 and n to 2n - 1 are x <= 1.
Then come the constraints outside the parts, those of the merged nodes, and the cuts of each part.

The last derivation is the lower bound. It obtains the objective as the sum of y times each
constraint, of each part's bound, and of what is left of each cost times x >= 0. A part's bound is
derived from its branch-and-bound tree: each branching makes two assumptions (`asm`), each leaf is a
rounded sum (`rnd`), and the bounds of two children are joined by discharging those (`uns`).

viprchk needs a constraint, and an objective that is not 0. If no vertex has a cost, one more
variable of cost 1, which occurs only in its own bounds, provides both and leaves the optimum at 0.
"""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.events import Branched, Exact, Label
from tracer.render.exports.linear_program import PartVariables, constraints_of, parts_of
from tracer.state.fold import State
from tracer.state.improvement import Leaf, cost_gcd
from tracer.state.ledger import ZERO

_ONE = Exact(1)


def vipr(state: State) -> Iterator[bytes]:
    """Yield the lines of the certificate for the final state of a verified trace."""
    return (f"{line}\n".encode() for line in _ViprWriter(state).lines())


class _ViprWriter:
    """Writes the sections in order, and collects the multipliers of the last derivation."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._variable_of = {v: i for i, v in enumerate(state.costs)}
        self._parts = parts_of(state)
        self._merged = [(part, node) for part in self._parts for node in part.merged_nodes]
        self._objective = dict(enumerate(state.costs.values()))
        self._variables = len(state.costs) + len(self._merged)
        self._has_dummy = not any(self._objective.values())
        if self._has_dummy:
            self._objective[self._variables] = _ONE
            self._variables += 1

        proof = state.improvement.proof
        self._constraints = (
            2 * self._variables
            + len(state.ledger.inequalities)
            + sum(1 for _ in proof.all_cuts())
            + (len(proof.closing.upper) if proof.closing else 0)
            + len(self._merged)
        )
        self._derivations = _Derivations(self._variables, self._constraints)
        self._multipliers = dict(self._objective)
        """By the number of the constraint. That of x >= 0 is the part of x's cost not yet paid."""
        self._dual_objective = ZERO

    def lines(self) -> Iterator[str]:
        """Yield the lines of the file. This can be done only once."""
        yield from self._comments()
        n = self._variables
        yield from ("VER 1.1", f"VAR {n}", " ".join(f"x{i}" for i in range(n)))
        yield from (f"INT {n}", " ".join(map(str, range(n))))
        yield from ("OBJ min", _sparse(self._objective.items()))
        yield f"CON {self._constraints} {2 * n}"
        yield from (f"lower{i} G 0 1 {i} 1" for i in range(n))
        yield from (f"upper{i} L 1 1 {i} 1" for i in range(n))
        yield from self._constraint_lines()
        yield from self._range_and_solution()

        bound = self._state.lower_bound
        rule = "lin" if self._dual_objective == bound else "rnd"
        self._derivations.add(f"G {bound} OBJ", f"{rule} {_sparse(self._multipliers.items())}")
        yield f"DER {len(self._derivations.lines)}"
        yield from self._derivations.lines

    def _comments(self) -> Iterator[str]:
        yield "% A hitting set for diamonds, and a lower bound on the cost of any other."
        yield "% This file takes its constraints on trust: `diamonds check` proves them valid."
        for v, i in self._variable_of.items():
            yield f"% x{i} is the vertex {json.dumps(v)}"
        for part, node in self._merged:
            yield f"% x{part.variables[node[0]]} is the node {json.dumps(node)}"
        if self._has_dummy:
            yield f"% x{self._variables - 1} is not a vertex: it keeps the objective from being 0"

    def _constraint_lines(self) -> Iterator[str]:
        """Yield the constraints after the bounds, note their multipliers, and bound the parts."""
        variable_of, multipliers = self._variable_of, self._multipliers
        number = 2 * self._variables
        for constraint in constraints_of(self._state):
            terms = [(variable_of[v], a) for v, a in constraint.coefficients.items()]
            yield f"{constraint.name} G {constraint.rhs} {_sparse(terms)}"
            for i, a in terms:
                multipliers[i] -= a * constraint.y
            multipliers[number] = constraint.y
            self._dual_objective += constraint.rhs * constraint.y
            number += 1
        for part, node in self._merged:
            # The variable of a merged node is at most the sum of those of its vertices.
            terms = [*((variable_of[v], _ONE) for v in node), (part.variables[node[0]], -_ONE)]
            yield f"node{part.variables[node[0]]} G 0 {_sparse(terms)}"
            multipliers[number] = part.costs[node[0]]
            number += 1
        for part in self._parts:
            for cut in part.proof.cuts:
                terms = [(part.variables[v], a) for v, a in cut.coefficients.items()]
                yield f"seq{cut.seq} G {cut.rhs} {_sparse(terms)}"
            part_bound = self._derivations.derive_part_bound(part, first_cut=number)
            multipliers[part_bound] = cost_gcd(part.costs)
            for node in part.proof.opened.nodes:
                for v in node:
                    multipliers[variable_of[v]] -= part.costs[node[0]]
            self._dual_objective += part.proof.lower_bound
            number += len(part.proof.cuts)

    def _range_and_solution(self) -> Iterator[str]:
        state = self._state
        answer = set(state.answer)
        ones = [self._variable_of[v] for v in answer]
        ones += [part.variables[node[0]] for part, node in self._merged if answer & set(node)]
        yield f"RTP range {state.lower_bound} {sum(state.costs[v] for v in answer)}"
        yield "SOL 1"
        yield f"answer {_sparse((i, _ONE) for i in ones)}"


class _DerivedBound(NamedTuple):
    """The number of a derived constraint, and the bound on a part's cost that it states."""

    number: int
    bound: Exact


class _OpenBranching(NamedTuple):
    """A branching on the path from the root of a tree to the current subproblem."""

    node: Label
    taken: int
    """The number of the assumption x >= 1, under which the first child is bounded."""
    not_taken: int
    """The number of the assumption x <= 0, for the second child."""
    first_child: _DerivedBound | None = None
    """The bound of the first child, once it has been derived."""


class _Derivations:
    """The DER section, as it is being built."""

    def __init__(self, variables: int, constraints: int) -> None:
        self._variables = variables
        self._first_number = constraints
        self.lines: list[str] = []

    def add(self, constraint: str, reason: str) -> int:
        """Append a derived constraint, and return its number."""
        number = self._first_number + len(self.lines)
        self.lines.append(f"derived{number} {constraint} {{ {reason} }} -1")
        return number

    def derive_part_bound(self, part: PartVariables, first_cut: int) -> int:
        """Derive that a part costs at least its bound, and return the number of that constraint.

        Costs are divided by their greatest common divisor, so that rounding up is valid.
        `first_cut` is the number of the part's first cut.
        """
        unit = cost_gcd(part.costs)
        objective = _sparse((part.variables[v], cost / unit) for v, cost in part.costs.items())

        def derive(bound: Exact, reason: str) -> _DerivedBound:
            return _DerivedBound(self.add(f"G {bound / unit} {objective}", reason), bound)

        path: list[_OpenBranching] = []
        latest = _DerivedBound(0, ZERO)
        for step in part.proof.tree:
            if isinstance(step, Branched):
                variable = f"1 {part.variables[step.vertex]} 1"
                taken = self.add(f"G 1 {variable}", "asm")
                not_taken = self.add(f"L 0 {variable}", "asm")
                path.append(_OpenBranching(step.vertex, taken, not_taken))
                continue
            multipliers = self._leaf_multipliers(part, step, first_cut, path)
            scaled = _sparse((i, multiplier / unit) for i, multiplier in multipliers.items())
            latest = derive(step.lower_bound, f"rnd {scaled}")
            # The leaf completes each branching above it whose second child it ends.
            while path and (first := path[-1].first_child) is not None:
                branching = path.pop()
                latest = derive(
                    min(first.bound, latest.bound),
                    f"uns {first.number} {branching.taken} {latest.number} {branching.not_taken}",
                )
            if path:
                path[-1] = path[-1]._replace(first_child=latest)
        return latest.number

    def _leaf_multipliers(
        self, part: PartVariables, leaf: Leaf, first_cut: int, path: list[_OpenBranching]
    ) -> dict[int, Exact]:
        """Return the multipliers with which a leaf's constraints add up to the part's costs."""
        multipliers: dict[int, Exact] = defaultdict(Exact)
        reduced_costs = dict(part.costs)
        for number, y in leaf.dual_values:
            multipliers[first_cut + number - 1] += y
            for v, a in part.proof.cuts[number - 1].coefficients.items():
                reduced_costs[v] -= a * y
        # A reduced cost multiplies a bound of its variable, or the assumption that tightens it.
        lower = {b.node: b.taken for b in path if b.first_child is None}
        upper = {b.node: b.not_taken for b in path if b.first_child is not None}
        for v, reduced_cost in reduced_costs.items():
            if reduced_cost < 0:
                multipliers[upper.get(v, self._variables + part.variables[v])] += reduced_cost
            else:
                multipliers[lower.get(v, part.variables[v])] += reduced_cost
        return multipliers


def _sparse(terms: Iterable[tuple[int, Exact]]) -> str:
    """Return a vector in VIPR's notation: the number of non-zeros, then each index and value."""
    entries = [f"{i} {value}" for i, value in sorted(terms) if value]
    return "  ".join([str(len(entries)), *entries])
