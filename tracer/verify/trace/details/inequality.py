"""Explains a wrong coefficient or right-hand side (Sections 5.2.3, 6.3 and 6.4).

A trace states only the values of the sparsity formulas, and not their terms. So each formula is
spelled out, and then solved for one term at a time, to find a single slip that gives those values.
"""

from collections import Counter
from collections.abc import Iterable, Iterator

from core.events import Exact, InequalityKind, Label
from tracer.log.text import count
from tracer.state.fold import State
from tracer.state.graph import Bond, Cycle, VertexGroup
from tracer.state.ledger import ZERO
from tracer.verify.rules import quote, quote_list, shown
from tracer.verify.trace.details.phrases import between, cycle_phrase, listed, top_first
from tracer.verify.trace.loads import DENSITY, LAMBDA, RHS_SHARE, Loads

_HANDLE_RULES: dict[InequalityKind, str] = {
    "blended": "The top and the bottom handle have 0 and 1 if t(C) < b(C), 1/2 each if "
    "t(C) = b(C), and 1 each in the one special cycle of the necklace.",
    "sparsity": "The top and the bottom handle have 0 and 2 if t(C) < b(C), and 1 each if "
    "t(C) = b(C) or the cycle is the special one of its double piece.",
    "diamond": "A diamond has both handles of one cycle, and one handle of each other cycle: the "
    "single edge if there is one. Its vertices have 1, and all others 0.",
}

_SPECIAL_RULES: dict[InequalityKind, str] = {
    "blended": "Exactly one cycle of the whole necklace is special, and has 1 on both handles. It "
    "must be a cycle with t(C) = b(C) if there is one. Other such cycles have 1/2 on both.",
    "sparsity": "Exactly one cycle of each double piece is special, and has 1 on both handles. It "
    "must be a cycle with t(C) = b(C) if the piece has one.",
    "diamond": _HANDLE_RULES["diamond"],
}

_LARGEST_LIKELY_DENOMINATOR = 20
"""A slip is suggested for the right-hand side only if it gives a fraction as simple as this."""


def handle_coefficient(state: State, kind: InequalityKind, v: Label, cycle: Cycle) -> Iterator[str]:
    """Explain the coefficient of a vertex inside a handle of the support."""
    group = state.graph.group_of[v]
    handles = top_first(state, cycle)
    least = {state.ledger.residual(handle.cheapest) for handle in handles}
    side = "the top" if group is handles[0] else "the bottom"
    if len(least) < len(handles):
        side = "a tied"
    yield f"{quote(v)} is inside {side} handle of {cycle_phrase(state, cycle)}."
    yield f"The trace gives this cycle {_claimed_on(state, kind, handles)}."
    yield _HANDLE_RULES[kind]
    if kind != "diamond":
        yield "t(C) and b(C) are the least residual costs inside the two handles, before y rises."


def other_coefficient(state: State, kind: InequalityKind, v: Label, paper: Exact) -> Iterator[str]:
    """Explain the coefficient `paper` of a vertex that is inside no handle of the support."""
    group = state.graph.group_of.get(v)
    if v in state.x:
        place = "is in X already"
    elif v not in state.graph:
        place = "lies in no diamond, and has been shaved"
    elif not paper:
        place = "is outside the support S"
    elif group is None or not isinstance(group.owner, Bond):
        place = "is an end of a piece of S"
    elif group.owner.cycles:
        place = f"is a cut vertex of the double piece {between(group.owner.ends)}"
    else:
        place = f"is inside the simple bond {between(group.owner.ends)}"
    yield f"{quote(v)} {place}. Such a vertex has {paper} in a {kind} inequality."


def special_cycle(state: State, kind: InequalityKind, cycles: Iterable[Cycle]) -> Iterator[str]:
    """Explain a wrong choice among these cycles of the special one."""
    claimed = state.ledger.series[kind].coefficients

    def is_irrelevant(cycle: Cycle) -> bool:
        least = [state.ledger.residual(handle.cheapest) for handle in cycle.handles]
        is_tied = len(least) == 2 and least[0] == least[1]
        return not is_tied and any(claimed.get(h.representative) != 1 for h in cycle.handles)

    yield _SPECIAL_RULES[kind]
    claims = [
        f"{cycle_phrase(state, cycle)} has {_claimed_on(state, kind, top_first(state, cycle))}"
        for cycle in sorted(cycles, key=is_irrelevant)
        if cycle.handles
    ]
    yield f"In the trace, {listed(claims)}."


def load_coefficient(state: State, loads: Loads, v: Label) -> Iterator[str]:
    """Explain the coefficient of a branch vertex in a sparsity inequality."""
    graph = state.graph
    cycles = loads.short_cycles()
    terms = [f"degree {graph.degree[v]}"]
    terms += [
        f"{LAMBDA[len(cycle)]} for the {len(cycle)}-cycle ({quote_list(cycle)})"
        for cycle in cycles
        if v in cycle
    ]
    yield (
        f"{quote(v)} is a branch vertex, and has its load less {DENSITY}: "
        f"{listed(terms, ' - ')} - {DENSITY} = {loads.coefficient(v)}."
    )
    claimed = state.ledger.series["sparsity"].coefficients
    excess = {w: claimed.get(w, ZERO) - loads.coefficient(w) for w in graph.branch}
    slips = []
    if (change := _common_factor(excess, Counter(graph.branch.keys()))) is not None:
        slips.append(f"{shown(DENSITY - change)} were subtracted in place of {DENSITY}")
    for length, share in LAMBDA.items():
        times = Counter(w for cycle in cycles if len(cycle) == length for w in cycle)
        if (change := _common_factor(excess, times)) is None:
            continue
        if length == 2 and change == -1:
            slips.append("the degree counted two parallel edges, or twins, as one edge")
        else:
            slips.append(f"a {length}-cycle took {shown(share - change)} in place of {share}")
    wrong = sum(map(bool, excess.values()))
    text = f"The coefficient is wrong at {wrong:,} of the {len(excess):,} branch vertices."
    yield (
        f"{text} The trace's values would all follow if {' or if '.join(slips)}." if slips else text
    )


def sparsity_rhs(state: State, loads: Loads, claimed: Exact) -> Iterator[str]:
    """Explain the right-hand side of a sparsity inequality."""
    m, n = state.graph.edge_count, len(state.graph.branch)
    counts = sorted(Counter(map(len, loads.short_cycles())).items())
    terms = [f"{m} edges", f"{DENSITY} x ({n} branch vertices - 1)"]
    terms += [f"{RHS_SHARE[i]} x {count(k, 'cycle')} of length {i}" for i, k in counts]
    yield f"In the reduced graph, it is {' - '.join(terms)} = {loads.rhs()}."
    excess = claimed - loads.rhs()
    slips = []
    if excess.denominator == 1:
        slips.append(f"{shown(m + excess)} edges in place of {m} (a double piece counts as two)")
    if (vertices := n - 1 - excess / DENSITY).denominator == 1:
        slips.append(f"{DENSITY} x {shown(vertices)} in place of {DENSITY} x {n - 1}")
    for length, k in counts:
        share = RHS_SHARE[length] - excess / k
        if 0 <= share <= 1 and share.denominator <= _LARGEST_LIKELY_DENOMINATOR:
            slips.append(f"{share} in place of {RHS_SHARE[length]} for each {length}-cycle")
    if slips:
        yield f"The trace's value would follow from {', or from '.join(slips)}."


def _claimed_on(state: State, kind: InequalityKind, handles: list[VertexGroup]) -> str:
    claimed = state.ledger.series[kind].coefficients
    named = [handle.representative for handle in handles]
    return " and ".join(f"{shown(claimed.get(v, ZERO))} at {quote(v)}" for v in named)


def _common_factor(excess: dict[Label, Exact], times: Counter[Label]) -> Exact | None:
    """Return the c with excess[v] = c * times[v] for every v, or None if there is none."""
    if not times:
        return None
    v = next(iter(times))
    factor = excess[v] / times[v]
    return factor if all(each == factor * times[w] for w, each in excess.items()) else None
